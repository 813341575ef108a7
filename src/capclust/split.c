#include "split.h"

#include "halving.h"
#include "memory.h"

#include <math.h>

typedef struct {
    const Problem *problem;
    Rng *rng;
    size_t *group_of;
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

static double split(const Splitter *splitter, size_t *rows, size_t row_count, const size_t *groups,
                    size_t count)
{
    const Problem *problem = splitter->problem;
    const Cut cut = line_up(&problem->places, rows, row_count, splitter->rng);
    if (count == 1) {
        double weight = 0;
        for (size_t r = 0; r < row_count; r++) {
            splitter->group_of[rows[r]] = *groups;
            weight += problem->weights[rows[r]] / (double)row_count;
        }
        return weight * cut.spread / 2.5;
    }
    const double demand = demand_of_all(problem, rows, row_count),
                 capacity = capacity_of_all(problem, groups, count);
    const double filled = capacity > 0 ? demand / capacity : 1,
                 fill = fmax(filled, (2 * filled + 1) / 3);
    const double near_demand = demand_of_all(problem, rows, cut.near_count),
                 each = fmax(fill * capacity / (double)count, 1e-9);
    const double share =
        fmin(fmax(share_of_groups(problem, cut, row_count) * (double)count, near_demand / each),
             (double)count - (demand - near_demand) / each);
    const size_t margin = (count + 15) / 16,
                 first = (size_t)CLAMP(round(share), (double)margin, (double)(count - margin));
    const double room = fill * capacity_of_all(problem, groups, first);
    const double least = demand - (fill * capacity - room);
    size_t end = 0;
    for (double sum = 0; end < row_count - (count - first); end++) {
        const double middle = sum + (double)problem->demands[rows[end]] / 2;
        if (end >= first && (middle > room || (end >= cut.near_count && middle >= least)))
            break;
        sum += (double)problem->demands[rows[end]];
    }
    const double cost = split(splitter, rows, end, groups, first);
    return cost + split(splitter, rows + end, row_count - end, groups + first, count - first);
}

double split_rows(const Problem *problem, const size_t *groups, size_t count, Rng *rng,
                  size_t *group_of)
{
    size_t *rows = new_sequence(problem->rows);
    const double cost =
        split(&(Splitter){problem, rng, group_of}, rows, problem->rows, groups, count);
    free(rows);
    return cost;
}
