#include "assignment.h"

#include "base/memory.h"

#include <math.h>

// So many rows of a group are tried in swaps, as the start of an ejection, and two at a time.
enum { SWAPPED = 10, EJECTING = 4, TRADED = 6, MOVE_WORK = 20 };

// A group to which a row may be pushed on, and its overload, which may be negative.
typedef struct Exit {
    const float *costs;
    size_t group;
    int64_t excess;
} Exit;

static void join(Assignment *assignment, size_t row, size_t group)
{
    assignment->group_of[row] = group;
    assignment->place_of[row] = (uint32_t)assignment->counts[group];
    assignment->members[group * assignment->rows + assignment->counts[group]++] = (uint32_t)row;
    assignment->loads[group] += assignment->demands[row];
    assignment->is_stale[group] = assignment->is_dirty[group] = true;
}

Assignment new_assignment(size_t rows, size_t groups, const int64_t *demands,
                          const size_t *group_of)
{
    Assignment assignment = {.rows = rows,
                             .groups = groups,
                             .demands = demands,
                             .group_of = NEW(size_t, rows),
                             .counts = NEW(size_t, groups),
                             .loads = NEW(int64_t, groups),
                             .members = NEW(uint32_t, groups * rows),
                             .place_of = NEW(uint32_t, rows),
                             .is_stale = NEW(bool, groups),
                             .lists = NEW(Ranked, rows + 1),
                             .losses = NEW(float, rows),
                             .exits = NEW(Exit, groups),
                             .capacities = NEW(int64_t, groups),
                             .costs = NEW(const float *, groups),
                             .is_pinned = NEW(bool, rows),
                             .is_dirty = NEW(bool, groups)};
    for (size_t row = 0; row < rows; row++) {
        join(&assignment, row, group_of[row]);
        assignment.largest_demand = MAX(assignment.largest_demand, demands[row]);
    }
    return assignment;
}

void assignment_free(Assignment *assignment)
{
    FREE_ALL(assignment->group_of, assignment->counts, assignment->loads, assignment->members,
             assignment->place_of, assignment->is_stale, assignment->lists, assignment->losses,
             assignment->exits, assignment->capacities, assignment->costs, assignment->is_pinned,
             assignment->is_dirty);
}

void move_row(Assignment *assignment, size_t row, size_t group)
{
    ASSERT(row < assignment->rows && group < assignment->groups);
    const size_t from = assignment->group_of[row], place = assignment->place_of[row];
    if (from == group)
        return;
    uint32_t *members = assignment->members + from * assignment->rows;
    members[place] = members[--assignment->counts[from]];
    assignment->place_of[members[place]] = (uint32_t)place;
    assignment->loads[from] -= assignment->demands[row];
    assignment->is_stale[from] = assignment->is_dirty[from] = true;
    join(assignment, row, group);
    assignment->work += MOVE_WORK;
    if (assignment->hooks.moved)
        assignment->hooks.moved(assignment->hooks.context, row, from, place);
}

// Of all open groups but two. Returns their number.
static size_t list_exits(const Assignment *assignment, size_t own, size_t barred)
{
    size_t count = 0;
    for (size_t g = 0; g < assignment->groups; g++) {
        assignment->exits[count] =
            (Exit){assignment->costs[g], g, assignment->loads[g] - assignment->capacities[g]};
        count += (assignment->costs[g] != NULL) & (g != own) & (g != barred);
    }
    return count;
}

// The row's best of those, with its cost and penalty there; or NONE if none is under the limit.
// That rules most out at a glance, four at a time.
INLINE Ranked best_exit(const Assignment *assignment, size_t count, size_t row, double limit)
{
    Ranked best = {limit, NONE};
    const Exit *exit = assignment->exits, *end = exit + count;
    for (; exit < end; exit++) {
        while (exit + 4 < end) {
            const float first = MIN(exit[0].costs[row], exit[1].costs[row]),
                        second = MIN(exit[2].costs[row], exit[3].costs[row]);
            if (MIN(first, second) < best.key)
                break;
            exit += 4;
        }
        if (exit->costs[row] >= best.key)
            continue;
        const int64_t overload =
            MAX(exit->excess + assignment->demands[row], 0) - MAX(exit->excess, 0);
        const double cost = exit->costs[row] + assignment->penalty * (double)overload;
        best = cost < best.key ? (Ranked){cost, exit->group} : best;
    }
    return best;
}

void evict_rows(Assignment *assignment, size_t group)
{
    while (assignment->counts[group] > 0) {
        const size_t row = members_of(assignment, group)[assignment->counts[group] - 1];
        move_row(assignment, row,
                 best_exit(assignment, list_exits(assignment, group, NONE), row, INFINITY).index);
        assignment->work += (double)assignment->groups;
    }
}

int64_t total_overload(const Assignment *assignment)
{
    int64_t overload = 0;
    for (size_t g = 0; g < assignment->groups; g++)
        overload += MAX(assignment->loads[g] - assignment->capacities[g], 0);
    return overload;
}

bool is_consistent(const Assignment *assignment)
{
    size_t rows = 0;
    for (size_t g = 0; g < assignment->groups; g++) {
        int64_t load = 0;
        for (size_t m = 0; m < assignment->counts[g]; m++, rows++) {
            const size_t row = members_of(assignment, g)[m];
            if (assignment->group_of[row] != g || assignment->place_of[row] != m)
                return false;
            load += assignment->demands[row];
        }
        if (load != assignment->loads[g])
            return false;
    }
    return rows == assignment->rows;
}

void refresh_groups(Assignment *assignment)
{
    for (size_t g = 0; g < assignment->groups; g++)
        if (assignment->is_stale[g]) {
            assignment->is_stale[g] = false;
            assignment->hooks.refresh(assignment->hooks.context, g);
        }
}

// A row goes to a group, and another of that one, unless it is NONE, goes on.
typedef struct {
    size_t row, group, other, other_group;
} Chain;

static double penalty_of(const Assignment *assignment, Chain chain)
{
    const size_t from = assignment->group_of[chain.row];
    const int64_t first = assignment->demands[chain.row];
    const int64_t second = chain.other == NONE ? 0 : assignment->demands[chain.other];
    const double middle = penalty_for(assignment, chain.group, first - second);
    if (chain.other == NONE || chain.other_group == from)
        return middle + penalty_for(assignment, from, second - first);
    return middle + penalty_for(assignment, from, -first) +
           penalty_for(assignment, chain.other_group, second);
}

static double true_change(const Assignment *assignment, Chain chain)
{
    const GroupHooks *hooks = &assignment->hooks;
    const size_t from = assignment->group_of[chain.row];
    const bool is_swap = chain.other != NONE && chain.other_group == from;
    const double change =
        hooks->change(hooks->context, from, chain.row, is_swap ? chain.other : NONE) +
        hooks->change(hooks->context, chain.group, chain.other, chain.row);
    return is_swap || chain.other == NONE
               ? change
               : change + hooks->change(hooks->context, chain.other_group, NONE, chain.other);
}

static double margin_of(const Assignment *assignment)
{
    return assignment->hooks.change ? assignment->margin : -assignment->tolerance;
}

// Makes the moves if they gain. By the costs alone, they lose so much.
static bool try_chain(Assignment *assignment, Chain chain, double loss)
{
    const double penalty = penalty_of(assignment, chain);
    assignment->work += 4;
    if (loss + penalty >= margin_of(assignment) ||
        (assignment->hooks.change &&
         true_change(assignment, chain) + penalty >= -assignment->tolerance))
        return false;
    move_row(assignment, chain.row, chain.group);
    if (chain.other != NONE)
        move_row(assignment, chain.other, chain.other_group);
    return true;
}

// One of two groups, and its rows by what they would lose in the other.
typedef struct {
    size_t group, count;
    Ranked *rows;
    const float *losses;  // of all its members
    double least, relief; // the least loss, and the most penalty that one move can save
} Side;

INLINE Side side_of(const Assignment *assignment, size_t group, size_t other, size_t room)
{
    const float *here = assignment->costs[group], *there = assignment->costs[other];
    const uint32_t *members = members_of(assignment, group);
    float *restrict losses = assignment->losses + room, even = INFINITY, odd = INFINITY;
    size_t m = assignment->counts[group];
    for (; m >= 2; m -= 2) {
        losses[m - 1] = there[members[m - 1]] - here[members[m - 1]];
        losses[m - 2] = there[members[m - 2]] - here[members[m - 2]];
        odd = MIN(odd, losses[m - 1]);
        even = MIN(even, losses[m - 2]);
    }
    if (m > 0) {
        *losses = there[*members] - here[*members];
        odd = MIN(odd, *losses);
    }
    return (Side){group,
                  0,
                  assignment->lists + room,
                  losses,
                  MIN(even, odd),
                  -penalty_for(assignment, group, -assignment->largest_demand)};
}

static void list_rows(const Assignment *assignment, Side *side, const Side *other)
{
    const double limit =
        margin_of(assignment) + MAX(side->relief, other->relief) - MIN(other->least, 0);
    const uint32_t *members = members_of(assignment, side->group);
    Ranked *restrict rows = side->rows;
    size_t count = 0;
    for (size_t m = 0, end = side->least < limit ? assignment->counts[side->group] : 0; m < end;
         m++) {
        rows[count] = (Ranked){side->losses[m], members[m]};
        count += (side->losses[m] < limit) & !assignment->is_pinned[members[m]];
    }
    side->count = count;
    sort_ranked(rows, count);
}

static bool shift_rows(Assignment *assignment, const Side *side, size_t to)
{
    bool has_moved = false;
    for (size_t r = 0; r < side->count && side->rows[r].key < margin_of(assignment) + side->relief;
         r++)
        has_moved |=
            try_chain(assignment, (Chain){side->rows[r].index, to, NONE, NONE}, side->rows[r].key);
    return has_moved;
}

static bool swap_rows(Assignment *assignment, const Side *a, const Side *b)
{
    const double limit = margin_of(assignment) + MAX(a->relief, b->relief);
    bool has_moved = false;
    size_t first = 0; // those before it have gone
    for (size_t i = 0, misses = 0; i < a->count && misses < SWAPPED; i++) {
        bool is_swapped = false;
        for (size_t j = first; j < MIN(b->count, first + SWAPPED) && !is_swapped &&
                               a->rows[i].key + b->rows[j].key < limit;
             j++)
            is_swapped = assignment->group_of[b->rows[j].index] == b->group &&
                         try_chain(assignment,
                                   (Chain){a->rows[i].index, b->group, b->rows[j].index, a->group},
                                   a->rows[i].key + b->rows[j].key);
        while (first < b->count && assignment->group_of[b->rows[first].index] != b->group)
            first++;
        has_moved |= is_swapped;
        misses += !is_swapped;
    }
    return has_moved;
}

// A row that the group has no room for pushes one of its rows on to a third.
static bool eject_row(Assignment *assignment, const Side *side, size_t to)
{
    const size_t count = MIN(side->count, EJECTING);
    const double gain = count ? margin_of(assignment) + side->relief - side->rows->key : 0;
    if (gain <= 0 || penalty_for(assignment, to, assignment->largest_demand) == 0)
        return false;
    assignment->work += (double)(assignment->counts[to] * assignment->groups);
    const size_t exits = list_exits(assignment, to, side->group);
    int64_t least_demand = INT64_MAX;
    for (size_t r = 0; r < count; r++)
        least_demand = MIN(least_demand, assignment->demands[side->rows[r].index]);
    for (size_t m = 0; m < assignment->counts[to]; m++) {
        const size_t other = members_of(assignment, to)[m];
        const double limit =
            gain - penalty_for(assignment, to, least_demand - assignment->demands[other]);
        if (assignment->is_pinned[other])
            continue;
        const Ranked exit =
            best_exit(assignment, exits, other, assignment->costs[to][other] + MIN(gain, limit));
        for (size_t r = 0; r < count && exit.index != NONE; r++)
            if (try_chain(assignment, (Chain){side->rows[r].index, to, other, exit.index},
                          side->rows[r].key + assignment->costs[exit.index][other] -
                              assignment->costs[to][other]))
                return true;
    }
    return false;
}

// Two rows for one, which tight capacities often need. It must lower the overload, and is
// only for costs that need no hook.
static bool trade_two_for_one(Assignment *assignment, const Side *a, const Side *b)
{
    const int64_t *demands = assignment->demands;
    const size_t ours = MIN(a->count, TRADED), theirs = MIN(b->count, TRADED);
    const Ranked *best[3] = {NULL};
    double least = -assignment->tolerance;
    for (const Ranked *first = a->rows; first < a->rows + ours; first++)
        for (const Ranked *second = a->rows; second < first; second++)
            for (const Ranked *other = b->rows; other < b->rows + theirs; other++) {
                const int64_t net =
                    demands[first->index] + demands[second->index] - demands[other->index];
                const double penalty = penalty_for(assignment, a->group, -net) +
                                       penalty_for(assignment, b->group, net);
                if (penalty < 0 && first->key + second->key + other->key + penalty < least) {
                    least = first->key + second->key + other->key + penalty;
                    best[0] = first;
                    best[1] = second;
                    best[2] = other;
                }
            }
    assignment->work += (double)(ours * ours * theirs);
    for (size_t r = 0; r < 3 && *best; r++)
        move_row(assignment, best[r]->index, r < 2 ? b->group : a->group);
    return *best;
}

static bool improve_pair(Assignment *assignment, size_t first, size_t second)
{
    Side a = side_of(assignment, first, second, 0);
    Side b = side_of(assignment, second, first, assignment->counts[first]);
    const double rows = (double)(assignment->counts[first] + assignment->counts[second]);
    assignment->work += rows + 10;
    if (MIN(a.least - a.relief, b.least - b.relief) >= margin_of(assignment))
        return false;
    list_rows(assignment, &a, &b);
    list_rows(assignment, &b, &a);
    assignment->work += 2 * rows + 15 * (double)(a.count + b.count);
    const bool has_shifted = shift_rows(assignment, &a, second);
    return shift_rows(assignment, &b, first) || has_shifted || swap_rows(assignment, &a, &b) ||
           eject_row(assignment, &a, second) || eject_row(assignment, &b, first) ||
           (!assignment->hooks.change && (a.relief > 0) != (b.relief > 0) &&
            (trade_two_for_one(assignment, &a, &b) || trade_two_for_one(assignment, &b, &a)));
}

// A pair of dirty groups waits for the turn of the second.
void improve_assignment(Assignment *assignment, double most_work)
{
    const size_t groups = assignment->groups;
    for (size_t g = 0, clean = 0; clean < groups && assignment->work < most_work;
         g = (g + 1) % groups, clean++) {
        if (!assignment->is_dirty[g])
            continue;
        clean = 0;
        assignment->is_dirty[g] = false;
        for (size_t other = 0; other < groups && assignment->costs[g]; other++)
            if (other != g && assignment->costs[other] && !assignment->is_dirty[other] &&
                improve_pair(assignment, g, other) && assignment->hooks.change)
                refresh_groups(assignment);
    }
}
