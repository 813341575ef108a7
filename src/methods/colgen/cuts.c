#include "cuts.h"

#include "base/memory.h"
#include "base/sort.h"

enum { CUTS_PER_ROUND = 30, MOST_GROWTH = 120 };

static const double NO_SHARE = 1e-6, LEAST_EXCESS = 0.02;

bool *members_of_cuts(const Pool *cuts, size_t rows)
{
    bool *is_member = NEW(bool, cuts->count *rows);
    for (size_t c = 0; c < cuts->count; c++) {
        const Candidate cut = candidate_at(cuts, c);
        for (size_t r = 0; r < cut.count; r++)
            is_member[c * rows + cut.rows[r]] = true;
    }
    return is_member;
}

double *shared_parts(const Pool *groups, const double *shares, size_t rows)
{
    double *together = NEW(double, rows *rows);
    for (size_t g = 0; g < groups->count; g++) {
        const Candidate group = candidate_at(groups, g);
        for (size_t i = 0; i < group.count && shares[g] > NO_SHARE; i++)
            for (size_t j = 0; j < group.count; j++)
                together[group.rows[i] * rows + group.rows[j]] += shares[g];
    }
    return together;
}

// Of the groups, only those that have a share.
typedef struct {
    size_t rows, largest, groups;
    double *shares, *together;
    bool *has_row; // for each row, whether each group has it
    Pool found;    // a set's cost is its excess
    double work;
} Separation;

static double excess_of(const Separation *separation, const size_t *overlaps, size_t set)
{
    double sum = 0;
    for (size_t g = 0; g < separation->groups; g++)
        sum +=
            separation->shares[g] * (double)overlap_beyond(overlaps[g], set, separation->largest);
    return sum - (double)overlap_limit(set, separation->largest);
}

// The set takes in the row that shares most with it, and is noted at its most excessive.
static void grow_set(Separation *separation, size_t seed)
{
    const size_t rows = separation->rows, groups = separation->groups;
    size_t *overlaps = NEW(size_t, groups);
    double *pulls = NEW(double, rows);
    uint32_t *set = NEW(uint32_t, rows);
    Candidate best = {set, 0, 0, LEAST_EXCESS};
    for (size_t next = seed, count = 0; next != NONE && count < MOST_GROWTH;) {
        const size_t row = next;
        set[count++] = (uint32_t)row;
        pulls[row] = -(double)(2 * rows);
        for (size_t g = 0; g < groups; g++)
            overlaps[g] += separation->has_row[row * groups + g];
        const double excess = excess_of(separation, overlaps, count);
        if (excess > best.cost + NO_SHARE)
            best = (Candidate){set, count, 0, excess};
        next = NONE;
        for (size_t other = 0; other < rows; other++) {
            pulls[other] += separation->together[row * rows + other];
            next = pulls[other] > (next == NONE ? NO_SHARE : pulls[next]) ? other : next;
        }
        separation->work += (double)(2 * rows + 3 * groups);
    }
    if (best.count > 0 && !has_candidate(&separation->found, best))
        add_candidate(&separation->found, best);
    FREE_ALL(overlaps, pulls, set);
}

static void take_best_sets(const Pool *found, Pool *cuts)
{
    Ranked *order = NEW(Ranked, found->count);
    for (size_t c = 0; c < found->count; c++)
        order[c] = (Ranked){-candidate_at(found, c).cost, c};
    sort_ranked(order, found->count);
    for (size_t c = 0; c < MIN(found->count, CUTS_PER_ROUND); c++)
        add_candidate(cuts, candidate_at(found, order[c].index));
    free(order);
}

double find_cuts(const Pool *groups, const double *shares, size_t rows, size_t largest, Pool *cuts)
{
    Separation separation = {.rows = rows,
                             .largest = largest,
                             .shares = NEW(double, groups->count),
                             .together = shared_parts(groups, shares, rows)};
    for (size_t g = 0; g < groups->count; g++)
        separation.groups += shares[g] > NO_SHARE;
    separation.has_row = NEW(bool, rows *separation.groups);
    for (size_t g = 0, place = 0; g < groups->count; g++) {
        const Candidate group = candidate_at(groups, g);
        if (shares[g] <= NO_SHARE)
            continue;
        for (size_t r = 0; r < group.count; r++)
            separation.has_row[group.rows[r] * separation.groups + place] = true;
        separation.shares[place++] = shares[g];
    }
    for (size_t seed = 0; seed < rows; seed++)
        grow_set(&separation, seed);
    take_best_sets(&separation.found, cuts);
    pool_free(&separation.found);
    FREE_ALL(separation.shares, separation.together, separation.has_row);
    return separation.work;
}
