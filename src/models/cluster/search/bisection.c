#include "bisection.h"

#include "base/memory.h"
#include "base/sort.h"
#include "geo/halving.h"
#include "methods/bin_packing.h"
#include "models/cluster/objective.h"

#include <math.h>

// Rows so near to a cut may change sides; up to so many groups are packed together.
enum { NEAR_CUT = 24, BALANCING_SWAPS = 4, MOST_PACKED = 200 };

typedef struct {
    const Instance *instance;
    Rng *rng;
    size_t *group_of;
    double cost;
} Bisection;

static double capacity_of_all(const Instance *instance, const size_t *groups, size_t count)
{
    double capacity = 0;
    for (size_t g = 0; g < count; g++)
        capacity += (double)instance->capacities[groups[g]];
    return capacity;
}

static double demand_of_all(const Instance *instance, const size_t *rows, size_t count)
{
    double demand = 0;
    for (size_t r = 0; r < count; r++)
        demand += (double)instance->demands[rows[r]];
    return demand;
}

// With m groups, rows at a sum of distances s cost about s / sqrt(m), and so deserve groups in
// proportion to s^(2/3). For the diameter only their extent counts.
static double share_of_groups(const Instance *instance, Cut cut, size_t rows)
{
    double needs[2] = {cut.spreads[0], cut.spreads[1]};
    const double counts[2] = {(double)cut.near_count, (double)(rows - cut.near_count)};
    for (size_t side = 0; side < 2; side++)
        needs[side] = instance->objective->aggregate == MAXIMUM
                          ? needs[side] / fmax(counts[side], 1)
                          : sqrt(needs[side]) * sqrt(sqrt(sqrt(needs[side])));
    return needs[0] + needs[1] > 0 ? needs[0] / (needs[0] + needs[1]) : counts[0] / (double)rows;
}

// Swaps rows across the cut until the first side's demand is within the range, if they can.
static void balance(const Instance *instance, size_t *rows, size_t count, size_t end, double least,
                    double most)
{
    double sum = demand_of_all(instance, rows, end);
    for (size_t swap = 0; swap < BALANCING_SWAPS && (sum < least || sum > most); swap++) {
        size_t best[2] = {0, 0};
        double miss = fmax(least - sum, sum - most), change = 0;
        for (size_t i = end; i-- > end - MIN(end, NEAR_CUT);)
            for (size_t j = end; j < MIN(end + NEAR_CUT, count); j++) {
                const double own =
                    (double)(instance->demands[rows[j]] - instance->demands[rows[i]]);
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
static size_t cut_rows(const Instance *instance, Cut cut, size_t *rows, size_t row_count,
                       const size_t *groups, size_t count, size_t *first)
{
    const double demand = demand_of_all(instance, rows, row_count),
                 capacity = capacity_of_all(instance, groups, count);
    const double filled = capacity > 0 ? demand / capacity : 1,
                 fill = fmax(filled, (2 * filled + 1) / 3);
    const double near_demand = demand_of_all(instance, rows, cut.near_count),
                 each = fmax(fill * capacity / (double)count, 1e-9);
    const double share =
        fmin(fmax(share_of_groups(instance, cut, row_count) * (double)count, near_demand / each),
             (double)count - (demand - near_demand) / each);
    const size_t margin = (count + 15) / 16;
    *first = (size_t)CLAMP(round(share), (double)margin, (double)(count - margin));
    const double room = fill * capacity_of_all(instance, groups, *first),
                 least = demand - (fill * capacity - room);
    size_t end = 0;
    for (double sum = 0; end < row_count - (count - *first); end++) {
        const double middle = sum + (double)instance->demands[rows[end]] / 2;
        if (end >= *first && (middle > room || (end >= cut.near_count && middle >= least)))
            break;
        sum += (double)instance->demands[rows[end]];
    }
    balance(instance, rows, row_count, end, floor(least), ceil(room));
    return end;
}

// Packing takes no notice of distances, so it does least harm among few groups.
static bool pack_few(const Bisection *bisection, const size_t *rows, size_t row_count,
                     const size_t *groups, size_t count)
{
    int64_t *demands = NEW(int64_t, row_count), capacities[MOST_PACKED];
    size_t *places = NEW(size_t, row_count);
    for (size_t g = 0; g < count; g++)
        capacities[g] = bisection->instance->capacities[groups[g]];
    for (size_t r = 0; r < row_count; r++) {
        demands[r] = bisection->instance->demands[rows[r]];
        while (groups[places[r]] != bisection->group_of[rows[r]])
            places[r]++;
    }
    const bool is_packed = pack_briefly(&(Bins){row_count, count, demands, capacities}, places,
                                        rng_next(bisection->rng));
    for (size_t r = 0; is_packed && r < row_count; r++)
        bisection->group_of[rows[r]] = groups[places[r]];
    free(demands);
    free(places);
    return is_packed;
}

// Returns whether the rows fit.
static bool split(Bisection *bisection, size_t *rows, size_t row_count, const size_t *groups,
                  size_t count)
{
    const Instance *instance = bisection->instance;
    const Cut cut = line_up(&instance->places, rows, row_count, bisection->rng);
    const bool has_room =
        demand_of_all(instance, rows, row_count) <= capacity_of_all(instance, groups, count);
    if (count == 1) {
        for (size_t r = 0; r < row_count; r++) {
            bisection->group_of[rows[r]] = *groups;
            bisection->cost += instance->weights[rows[r]] / (double)row_count * cut.spread / 2.5;
        }
        return has_room;
    }
    size_t first = 0;
    const size_t end = cut_rows(instance, cut, rows, row_count, groups, count, &first);
    const bool first_fits = split(bisection, rows, end, groups, first);
    return (split(bisection, rows + end, row_count - end, groups + first, count - first) &&
            first_fits) ||
           (has_room && count <= MOST_PACKED &&
            pack_few(bisection, rows, row_count, groups, count));
}

double bisect_rows(const Instance *instance, const size_t *groups, size_t count, Rng *rng,
                   size_t *group_of)
{
    size_t *rows = new_sequence(instance->rows);
    Bisection bisection = {.instance = instance, .rng = rng};
    bisection.group_of = group_of;
    split(&bisection, rows, instance->rows, groups, count);
    free(rows);
    return bisection.cost;
}
