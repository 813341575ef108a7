#include "bisection.h"

#include "base/memory.h"
#include "geo/halving.h"
#include "methods/bin_packing.h"

#include <math.h>

// Rows so near to a cut may change sides; up to so many groups are packed together.
enum { NEAR_CUT = 24, BALANCING_SWAPS = 4, MOST_PACKED = 200 };

typedef struct {
    const Problem *problem;
    Rng *rng;
    size_t *group_of;
    double cost;
} Splitter;

static double capacity_of_all(const Problem *problem, const size_t *groups, size_t count)
{
    double capacity = 0;
    for (size_t g = 0; g < count; g++)
        capacity += (double)problem->capacities[groups[g]];
    return capacity;
}

static double demand_of_all(const Problem *problem, const size_t *rows, size_t count)
{
    double demand = 0;
    for (size_t r = 0; r < count; r++)
        demand += (double)problem->demands[rows[r]];
    return demand;
}

// With m groups, rows at a sum of distances s cost about s / sqrt(m), and so deserve groups in
// proportion to s^(2/3). For the diameter only their extent counts.
static double share_of_groups(const Problem *problem, Cut cut, size_t rows)
{
    double needs[2] = {cut.spreads[0], cut.spreads[1]};
    const double counts[2] = {(double)cut.near_count, (double)(rows - cut.near_count)};
    for (size_t side = 0; side < 2; side++)
        needs[side] = problem->objective == DIAMETER
                          ? needs[side] / fmax(counts[side], 1)
                          : sqrt(needs[side]) * sqrt(sqrt(sqrt(needs[side])));
    return needs[0] + needs[1] > 0 ? needs[0] / (needs[0] + needs[1]) : counts[0] / (double)rows;
}

// Swaps rows across the cut until the first side's demand is within the range, if they can.
static void balance(const Problem *problem, size_t *rows, size_t count, size_t end, double least,
                    double most)
{
    double sum = demand_of_all(problem, rows, end);
    for (size_t swap = 0; swap < BALANCING_SWAPS && (sum < least || sum > most); swap++) {
        size_t best[2] = {0, 0};
        double miss = fmax(least - sum, sum - most), change = 0;
        for (size_t i = end; i-- > end - MIN(end, NEAR_CUT);)
            for (size_t j = end; j < MIN(end + NEAR_CUT, count); j++) {
                const double own = (double)(problem->demands[rows[j]] - problem->demands[rows[i]]);
                if (miss > 0 && fmax(least - sum - own, sum + own - most) < miss) {
                    miss = fmax(least - sum - own, sum + own - most);
                    change = own;
                    best[0] = i;
                    best[1] = j;
                }
            }
        const size_t row = rows[best[0]];
        rows[best[0]] = rows[best[1]];
        rows[best[1]] = row;
        sum += change;
    }
}

// Returns how many rows go to the `first` groups, which it also chooses. Each side keeps a part of
// the free room.
static size_t cut_rows(const Problem *problem, Cut cut, size_t *rows, size_t row_count,
                       const size_t *groups, size_t count, size_t *first)
{
    const double demand = demand_of_all(problem, rows, row_count),
                 capacity = capacity_of_all(problem, groups, count);
    const double filled = capacity > 0 ? demand / capacity : 1,
                 fill = fmax(filled, (2 * filled + 1) / 3);
    const double near_demand = demand_of_all(problem, rows, cut.near_count),
                 each = fmax(fill * capacity / (double)count, 1e-9);
    const double share =
        fmin(fmax(share_of_groups(problem, cut, row_count) * (double)count, near_demand / each),
             (double)count - (demand - near_demand) / each);
    const size_t margin = (count + 15) / 16;
    *first = (size_t)CLAMP(round(share), (double)margin, (double)(count - margin));
    const double room = fill * capacity_of_all(problem, groups, *first),
                 least = demand - (fill * capacity - room);
    size_t end = 0;
    for (double sum = 0; end < row_count - (count - *first); end++) {
        const double middle = sum + (double)problem->demands[rows[end]] / 2;
        if (end >= *first && (middle > room || (end >= cut.near_count && middle >= least)))
            break;
        sum += (double)problem->demands[rows[end]];
    }
    balance(problem, rows, row_count, end, floor(least), ceil(room));
    return end;
}

// Packing takes no notice of distances, so it does least harm among few groups.
static bool pack_few(const Splitter *splitter, const size_t *rows, size_t row_count,
                     const size_t *groups, size_t count)
{
    int64_t *demands = NEW(int64_t, row_count), capacities[MOST_PACKED];
    size_t *places = NEW(size_t, row_count);
    for (size_t g = 0; g < count; g++)
        capacities[g] = splitter->problem->capacities[groups[g]];
    for (size_t r = 0; r < row_count; r++) {
        demands[r] = splitter->problem->demands[rows[r]];
        while (groups[places[r]] != splitter->group_of[rows[r]])
            places[r]++;
    }
    const bool is_packed = pack_briefly(&(Bins){row_count, count, demands, capacities}, places,
                                        rng_next(splitter->rng));
    for (size_t r = 0; is_packed && r < row_count; r++)
        splitter->group_of[rows[r]] = groups[places[r]];
    free(demands);
    free(places);
    return is_packed;
}

// Returns whether the rows fit.
static bool split(Splitter *splitter, size_t *rows, size_t row_count, const size_t *groups,
                  size_t count)
{
    const Problem *problem = splitter->problem;
    const Cut cut = line_up(&problem->places, rows, row_count, splitter->rng);
    const bool has_room =
        demand_of_all(problem, rows, row_count) <= capacity_of_all(problem, groups, count);
    if (count == 1) {
        for (size_t r = 0; r < row_count; r++) {
            splitter->group_of[rows[r]] = *groups;
            splitter->cost += problem->weights[rows[r]] / (double)row_count * cut.spread / 2.5;
        }
        return has_room;
    }
    size_t first = 0;
    const size_t end = cut_rows(problem, cut, rows, row_count, groups, count, &first);
    const bool first_fits = split(splitter, rows, end, groups, first);
    return (split(splitter, rows + end, row_count - end, groups + first, count - first) &&
            first_fits) ||
           (has_room && count <= MOST_PACKED && pack_few(splitter, rows, row_count, groups, count));
}

double split_rows(const Problem *problem, const size_t *groups, size_t count, Rng *rng,
                  size_t *group_of)
{
    size_t *rows = new_sequence(problem->rows);
    Splitter splitter = {.problem = problem, .rng = rng};
    splitter.group_of = group_of;
    split(&splitter, rows, problem->rows, groups, count);
    free(rows);
    return splitter.cost;
}
