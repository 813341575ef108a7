#include "posed.h"

#include "base/memory.h"
#include "base/sort.h"
#include "methods/loads.h"
#include "models/cluster/covering/lagrangian.h"
#include "models/cluster/objective.h"
#include "parameters.h"

// Coverage is of distances below this.
static double radius_of(const Instance *instance)
{
    return nextafter(instance->rules->max_distance * (1 + DISTANCE_ROUNDING), INFINITY);
}

// Each row that the marked centres leave uncovered adds its nearest.
static void complete_sample(const Instance *instance, const Coverage *coverage, bool *is_taken)
{
    const double radius = radius_of(instance);
    bool *is_covered = NEW(bool, instance->rows);
    double *distances = NEW(double, MAX(instance->rows, center_count(instance)));
    for (size_t row = 0; row < instance->rows; row++) {
        if (is_covered[row] || length_of_list(&coverage->centers_of, row) > 0)
            continue;
        size_t nearest = 0;
        distances_to_centers(instance, row, distances);
        for (size_t c = 1; c < center_count(instance); c++)
            nearest = distances[c] < distances[nearest] ? c : nearest;
        if (distances[nearest] >= radius)
            continue;
        is_taken[nearest] = true;
        distances_to_center(instance, nearest, distances);
        for (size_t other = 0; other < instance->rows; other++)
            is_covered[other] |= distances[other] < radius;
    }
    FREE_ALL(is_covered, distances);
}

static void cover_with(PosedCover *posed, const bool *is_taken)
{
    const Instance *instance = posed->instance;
    const Subset rows = {new_sequence(instance->rows), instance->rows};
    posed->centers.count = 0;
    for (size_t c = 0; c < center_count(instance); c++)
        if (is_taken[c])
            posed->centers.items[posed->centers.count++] = c;
    coverage_free(&posed->coverage);
    posed->coverage = find_coverage(instance, rows, posed->centers, radius_of(instance), NULL);
    posed->has_all_centers = posed->centers.count == center_count(instance);
    free(rows.items);
}

static Subset choose_centers(PosedCover *posed, const Plan *start, double most_pairs)
{
    const Instance *instance = posed->instance;
    const size_t centers = center_count(instance),
                 wanted = (size_t)fmin(
                     (double)centers,
                     1 + most_pairs / (rows_per_center(instance, radius_of(instance)) + 1));
    bool *is_taken = NEW(bool, centers), *is_started = NEW(bool, centers);
    for (size_t c = 0; c < wanted; c++)
        is_taken[c * centers / wanted] = true;
    for (size_t g = 0; start->group_of && g < instance->k; g++)
        if (start->centers[g] != NONE)
            is_taken[start->centers[g]] = is_started[start->centers[g]] = true;
    cover_with(posed, is_taken);
    if (!posed->has_all_centers) {
        complete_sample(instance, &posed->coverage, is_taken);
        cover_with(posed, is_taken);
    }
    Subset started = {NEW(size_t, instance->k), 0};
    for (size_t c = 0; c < posed->centers.count; c++)
        if (is_started[posed->centers.items[c]])
            started.items[started.count++] = c;
    FREE_ALL(is_taken, is_started);
    return started;
}

// If the amounts are decimals with few digits.
static double grain_of(const double *amounts, size_t count)
{
    LoadUnit unit;
    free(whole_demands(amounts, count, &unit));
    return unit.total > 0 && (double)unit.total < 1e9 ? (double)unit.divisor / unit.scale : 0;
}

// Of all centres, and not only the sample's.
static double *new_fees(const Instance *instance)
{
    double *fees = NEW(double, center_count(instance));
    for (size_t c = 0; c < center_count(instance); c++)
        fees[c] = fee_of(instance, c);
    return fees;
}

Subset pose_cover(PosedCover *posed, const Instance *instance, const Plan *start, double most_pairs)
{
    *posed =
        (PosedCover){.instance = instance, .centers.items = NEW(size_t, center_count(instance))};
    const Subset started = choose_centers(posed, start, most_pairs);
    double total = 0;
    bool has_idle_rows = false;
    for (size_t row = 0; row < instance->rows; row++) {
        total += instance->stated_demands[row];
        has_idle_rows |= instance->stated_demands[row] == 0;
    }
    posed->problem =
        (CoverProblem){&posed->coverage, instance->stated_demands, NULL, instance->k, 0};
    if (maximizes_cover(instance)) {
        posed->baseline = cover_baseline(instance);
        posed->grain = grain_of(instance->stated_demands, instance->rows);
        return started;
    }
    posed->problem.fees = posed->fees = NEW(double, posed->centers.count);
    posed->problem.spare =
        instance->cover_share < 1 ? (1 - instance->cover_share + 1e-12) * total : 0;
    posed->is_unicost_set_cover = posed->problem.spare == 0 && !has_idle_rows;
    for (size_t c = 0; c < posed->centers.count; c++) {
        posed->fees[c] = fee_of(instance, posed->centers.items[c]);
        posed->is_unicost_set_cover = posed->is_unicost_set_cover && posed->fees[c] == *posed->fees;
    }
    double *fees = new_fees(instance);
    posed->grain = grain_of(fees, center_count(instance));
    free(fees);
    return started;
}

double bound_for_all_centers(const PosedCover *posed, const double *duals, const Budget *budget)
{
    const Instance *instance = posed->instance;
    const size_t centers = center_count(instance),
                 batch = posed->centers.count / BATCHES_PER_SAMPLE + 1;
    if (centers > MOST_BATCHES * batch)
        return NAN;
    const Subset rows = {new_sequence(instance->rows), instance->rows};
    size_t *all = new_sequence(centers);
    double *sums = NEW(double, centers), *fees = posed->fees ? new_fees(instance) : NULL;
    bool is_whole = true;
    for (size_t first = 0; first < centers && is_whole; first += batch) {
        const Coverage part =
            find_coverage(instance, rows, (Subset){all + first, MIN(batch, centers - first)},
                          radius_of(instance), budget);
        is_whole = part.distances;
        for (size_t c = 0; is_whole && c < part.rows_of.count; c++)
            sums[first + c] = sum_over_list(&part.rows_of, c, duals);
        coverage_free(&part);
    }
    const double bound = is_whole ? bound_among(&posed->problem, duals, sums, fees, centers) : NAN;
    FREE_ALL(rows.items, all, sums, fees);
    return bound;
}

void posed_cover_free(const PosedCover *posed)
{
    coverage_free(&posed->coverage);
    FREE_ALL(posed->centers.items, posed->fees);
}

// As the instance numbers them. CBC may open more free sites than there are rows, and so than k.
static Subset useful_centers(const PosedCover *posed, Subset open)
{
    const Lists *rows_of = &posed->coverage.rows_of;
    bool *is_covered = NEW(bool, posed->instance->rows);
    Subset useful = {NEW(size_t, open.count), 0};
    for (const size_t *c = open.items; c < open.items + open.count; c++) {
        bool is_useful = open.count <= posed->instance->k;
        for (const uint32_t *row = list_of(rows_of, *c); row < list_of(rows_of, *c + 1); row++) {
            is_useful |= !is_covered[*row];
            is_covered[*row] = true;
        }
        if (is_useful && useful.count < posed->instance->k)
            useful.items[useful.count++] = posed->centers.items[*c];
    }
    free(is_covered);
    return useful;
}

// A site whose rows all have a nearer one stays closed, and its fee is saved.
Plan plan_of_selection(const PosedCover *posed, const Selection *selection)
{
    const Instance *instance = posed->instance;
    const Subset centers = useful_centers(posed, selection->centers);
    Plan plan = plan_around(instance, centers, radius_of(instance), NULL);
    plan.objective = posed->fees && isfinite(selection->value) ? 0 : selection->value;
    for (size_t g = 0; posed->fees && g < instance->k; g++)
        plan.objective += plan.centers[g] == NONE ? 0 : fee_of(instance, plan.centers[g]);
    free(centers.items);
    return plan;
}
