// Groups around rows or sites. A group's costs are those at its centre, which moves when another
// serves its members better.
#include "moves.h"
#include "base/memory.h"

// A new centre is looked for among so many members, or near so many; each row knows so many sites.
enum { TRIED_ROWS = 12, ASKED_ROWS = 4, NEAR_SITES = 4 };

typedef struct {
    size_t *owners;     // each centre's group, or NONE
    Ranked *near_sites; // for each row
    Ranked *candidates;
} Median;

static double sum_over(const float *column, const uint32_t *members, size_t count)
{
    double sums[2] = {0};
    for (size_t m = 0; m + 1 < count; m += 2) {
        sums[0] += column[members[m]];
        sums[1] += column[members[m + 1]];
    }
    sums[0] += count % 2 ? column[members[count - 1]] : 0;
    return sums[0] + sums[1];
}

static double value_at(WorkingPlan *working, size_t group, size_t center, const float *column)
{
    Assignment *assignment = &working->assignment;
    assignment->work += (double)assignment->counts[group] / 2 + 4;
    return sum_over(column, members_of(assignment, group), assignment->counts[group]) +
           working->scale * fee_of(working->instance, center);
}

static void set_center(WorkingPlan *working, size_t group, size_t center)
{
    Assignment *assignment = &working->assignment;
    const Median *median = working->state;
    const size_t old = working->centers[group];
    const bool are_rows = working->instance->sites.count == 0;
    if (old != NONE && median->owners[old] == group) {
        median->owners[old] = NONE;
        if (are_rows)
            assignment->is_pinned[old] = false;
    }
    working->centers[group] = center;
    assignment->is_dirty[group] = true;
    assignment->costs[group] = center == NONE ? NULL : column_at(working, center, group);
    working->values[group] =
        center == NONE ? 0 : value_at(working, group, center, assignment->costs[group]);
    if (center == NONE)
        return;
    median->owners[center] = group;
    assignment->capacities[group] = capacity_of(working->instance, group, center);
    if (are_rows)
        assignment->is_pinned[center] = true;
}

// Those nearest to the centre. In a large group a few are drawn by chance, for longer steps.
static size_t list_members(WorkingPlan *working, size_t group, size_t most)
{
    Assignment *assignment = &working->assignment;
    Ranked *candidates = ((Median *)working->state)->candidates;
    const size_t count = assignment->counts[group];
    for (size_t m = 0; m < count; m++) {
        const size_t row = members_of(assignment, group)[m];
        candidates[m] = (Ranked){
            assignment->costs[group][row] / MAX(working->instance->weights[row], 1e-30), row};
    }
    for (size_t reach = count / 4; reach > 2 * most; reach /= 4) {
        select_least(candidates, MIN(4 * reach + 3, count), reach);
        candidates[rng_below(working->rng, reach)].key = -1;
    }
    select_least(candidates, count, most);
    assignment->work += count > most ? 4 * (double)count : 0;
    return MIN(count, most);
}

static void consider(WorkingPlan *working, size_t group, size_t center, Ranked *best)
{
    const Assignment *assignment = &working->assignment;
    if (((const Median *)working->state)->owners[center] != NONE)
        return;
    const int64_t loss =
        assignment->capacities[group] - capacity_of(working->instance, group, center);
    const double value =
        value_at(working, group, center, column_at(working, center, assignment->groups)) +
        penalty_for(assignment, group, loss);
    if (value < best->key - assignment->tolerance)
        *best = (Ranked){value, center};
}

static void recenter(void *context, size_t group)
{
    WorkingPlan *working = context;
    Assignment *assignment = &working->assignment;
    const Median *median = working->state;
    if (assignment->counts[group] == 0) {
        set_center(working, group, NONE);
        return;
    }
    const size_t center = working->centers[group];
    working->values[group] = value_at(working, group, center, assignment->costs[group]);
    Ranked best = {working->values[group], center};
    const size_t count = list_members(working, group, median->near_sites ? ASKED_ROWS : TRIED_ROWS);
    for (size_t c = 0; c < count; c++) {
        const size_t row = median->candidates[c].index;
        if (!median->near_sites)
            consider(working, group, row, &best);
        for (size_t s = 0;
             median->near_sites && s < MIN(NEAR_SITES, working->instance->sites.count); s++)
            consider(working, group, median->near_sites[row * NEAR_SITES + s].index, &best);
    }
    if (best.index != center) {
        set_center(working, group, best.index);
        assignment->is_stale[group] = assignment->counts[group] > TRIED_ROWS;
    }
}

static Ranked *find_near_sites(WorkingPlan *working)
{
    const Instance *instance = working->instance;
    const size_t sites = instance->sites.count;
    Ranked *near = NEW(Ranked, instance->rows * NEAR_SITES), *all = NEW(Ranked, sites);
    double *distances = NEW(double, sites);
    for (size_t row = 0; row < instance->rows; row++) {
        distances_to_centers(instance, row, distances);
        for (size_t s = 0; s < sites; s++)
            all[s] = (Ranked){distances[s], s};
        select_least(all, sites, NEAR_SITES);
        COPY(near + row * NEAR_SITES, all, MIN(sites, NEAR_SITES));
    }
    free(all);
    free(distances);
    return near;
}

static void begin(WorkingPlan *working)
{
    const Instance *instance = working->instance;
    Median *median = NEW(Median, 1);
    working->state = median;
    *median = (Median){NEW(size_t, center_count(instance)),
                       instance->sites.count ? find_near_sites(working) : NULL,
                       NEW(Ranked, instance->rows)};
    for (size_t c = 0; c < center_count(instance); c++)
        median->owners[c] = NONE;
    working->assignment.hooks = (GroupHooks){.context = working, .refresh = recenter};
    for (size_t g = 0; g < instance->k; g++)
        set_center(working, g, working->centers[g]);
}

// Any site may be the one with the right capacity or fee.
static void seed(WorkingPlan *working, size_t group, size_t row)
{
    const Median *median = working->state;
    const size_t sites = working->instance->sites.count;
    size_t center = row;
    if (sites)
        center = rng_chance(working->rng, 0.2)
                     ? rng_below(working->rng, sites)
                     : median
                           ->near_sites[row * NEAR_SITES +
                                        rng_below(working->rng, MIN(sites, NEAR_SITES))]
                           .index;
    if (median->owners[center] != NONE)
        return;
    if (!sites)
        move_row(&working->assignment, row, group);
    set_center(working, group, center);
    working->assignment.is_stale[group] = true;
}

static void end(WorkingPlan *working)
{
    Median *median = working->state;
    FREE_ALL(median->owners, median->near_sites, median->candidates, median);
}

const Moves MEDIAN_MOVES = {.begin = begin, .seed = seed, .restore = set_center, .end = end};
