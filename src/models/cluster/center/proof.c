#include "proof.h"

#include "base/memory.h"
#include "base/sort.h"
#include "models/cluster/covering/program.h"
#include "parameters.h"

#include <math.h>

// A round of the proof counts as so many nodes.
static const double ROUND_NODES = 10;

void radius_proof_free(const RadiusProof *proof)
{
    coverage_free(&proof->coverage);
    cover_duals_free(&proof->duals);
    FREE_ALL(proof->rows.items, proof->is_critical);
}

static double *new_ones(size_t count)
{
    double *ones = NEW(double, count);
    for (size_t i = 0; i < count; i++)
        ones[i] = 1;
    return ones;
}

// False if the budget has ended.
static bool cover_below(RadiusProof *proof, double radius, const Budget *budget)
{
    const Instance *instance = proof->instance;
    if (!proof->coverage.distances) {
        const Subset all = {new_sequence(center_count(instance)), center_count(instance)};
        const double pairs = rows_per_center(instance, radius) * (double)all.count;
        proof->rows.count =
            MIN(proof->rows.count,
                (size_t)((double)instance->rows * MOST_BOUND_PAIRS / (pairs + 1)) + 1);
        proof->coverage = find_coverage(instance, proof->rows, all, radius, budget);
        free(all.items);
    } else if (radius < proof->radius) {
        const Coverage narrow = narrow_coverage(&proof->coverage, radius, NULL, NULL);
        coverage_free(&proof->coverage);
        proof->coverage = narrow;
    }
    proof->radius = radius;
    return proof->coverage.distances;
}

// A plan's radius is one of the distances, and so the bound is the least from this one on.
static void note_proven(RadiusProof *proof, double radius)
{
    double next = proof->radius;
    for (size_t p = 0; p < pair_count(&proof->coverage); p++)
        next =
            proof->coverage.distances[p] >= radius ? MIN(next, proof->coverage.distances[p]) : next;
    proof->bound = MAX(proof->bound, next);
}

static bool needs_more_centers(RadiusProof *proof, double radius, double work, const Budget *budget)
{
    const Coverage narrow = narrow_coverage(&proof->coverage, radius, NULL, NULL);
    double *ones = new_ones(MAX(proof->rows.count, narrow.rows_of.count));
    const double k = (double)proof->instance->k;
    bool has_stranded = false;
    for (size_t row = 0; row < proof->rows.count; row++)
        has_stranded |= length_of_list(&narrow.centers_of, row) == 0;
    if (!has_stranded)
        raise_cover_bound(&(CoverProblem){&narrow, ones, ones, 0, 0}, &proof->duals,
                          (CoverAim){k, true}, work, budget);
    coverage_free(&narrow);
    free(ones);
    return has_stranded || proof->duals.bound > k;
}

// Each call bisects anew, since more work may prove what less could not.
void bound_radius(RadiusProof *proof, double radius, double work, const Budget *budget)
{
    if (!cover_below(proof, radius, budget))
        return;
    double high =
        proof->failed > proof->bound ? fmin(3 * proof->failed - 2 * proof->bound, radius) : radius;
    for (size_t turn = 0; turn < BOUND_RADII && proof->bound < radius && !budget_is_spent(budget);
         turn++) {
        high = high > proof->bound ? high : radius;
        const double trial =
            turn + 1 == BOUND_RADII && high == radius ? high : (proof->bound + high) / 2;
        if (needs_more_centers(proof, trial, work / BOUND_RADII, budget))
            note_proven(proof, trial);
        else
            high = trial;
    }
    proof->failed = high;
}

// Of the uncovered rows, the subset gains those that share no centre, the hardest to cover first.
// False if none is.
static bool grow_subset(const RadiusProof *proof, Subset centers, double *demands)
{
    const Lists *centers_of = &proof->coverage.centers_of;
    uint32_t *counts = count_covers(&proof->coverage, centers);
    Ranked *uncovered = NEW(Ranked, centers_of->count);
    bool *is_taken = NEW(bool, proof->coverage.rows_of.count);
    size_t count = 0;
    for (size_t row = 0; row < centers_of->count; row++)
        if (counts[row] == 0)
            uncovered[count++] = (Ranked){(double)length_of_list(centers_of, row), row};
    sort_ranked(uncovered, count);
    for (const Ranked *row = uncovered; row < uncovered + count; row++) {
        size_t shared = 0;
        for (const uint32_t *c = list_of(centers_of, row->index);
             c < list_of(centers_of, row->index + 1); c++)
            shared += is_taken[*c];
        if (2 * shared > length_of_list(centers_of, row->index))
            continue;
        demands[row->index] = proof->is_critical[row->index] = true;
        for (const uint32_t *c = list_of(centers_of, row->index);
             c < list_of(centers_of, row->index + 1); c++)
            is_taken[*c] = true;
    }
    FREE_ALL(counts, uncovered, is_taken);
    return count > 0;
}

Subset prove_radius(RadiusProof *proof, double radius, double most_nodes, const Budget *budget)
{
    if (!cover_below(proof, radius, budget))
        return (Subset){0};
    const size_t rows = proof->rows.count, centers = proof->coverage.rows_of.count;
    const double cutoff = (double)proof->instance->k + 0.5;
    if (needs_more_centers(proof, radius, 200 * (double)(pair_count(&proof->coverage) + 10 * rows),
                           budget)) {
        proof->bound = radius;
        return (Subset){0};
    }
    proof->is_critical = proof->is_critical ? proof->is_critical : NEW(bool, rows);
    double *demands = NEW(double, rows), *ones = new_ones(centers);
    bool *is_possible = NEW(bool, centers), is_open = true;
    for (size_t row = 0; row < rows; row++)
        demands[row] = proof->is_critical[row] || proof->duals.duals[row] > 0;
    for (size_t c = 0; c < centers; c++)
        is_possible[c] =
            proof->duals.bound + proof->duals.excesses[c] <= (double)proof->instance->k;
    Selection found = {0};
    for (size_t round = 0; is_open && ROUND_NODES * (double)round < most_nodes + ROUND_NODES;
         round++) {
        double critical = 0;
        for (size_t row = 0; row < rows; row++)
            critical += demands[row];
        proof->asked += critical * critical;
        if (!budget_is_open_ended(budget) && proof->asked > USUAL_ASKING * budget->effort)
            break;
        free(found.centers.items);
        const double least =
            solve_cover_exactly(&(CoverProblem){&proof->coverage, demands, ones, 0, 0}, is_possible,
                                cutoff, most_nodes, budget, &found);
        proof->bound = !found.centers.items && least > (double)proof->instance->k + 0.01
                           ? radius
                           : proof->bound;
        is_open = found.centers.items && grow_subset(proof, found.centers, demands);
    }
    FREE_ALL(demands, ones, is_possible, is_open ? found.centers.items : NULL);
    return is_open ? (Subset){0} : found.centers;
}
