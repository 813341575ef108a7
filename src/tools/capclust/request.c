#include "request.h"

#include "base/memory.h"
#include "models/cluster/loads.h"

#include <math.h>

double plain_capacity(const Request *request, size_t group, size_t site)
{
    const Input *input = &request->input;
    if (input->site_ids.count && site != NONE && isfinite(input->site_capacities[site]))
        return input->site_capacities[site];
    return amount_for(&request->capacities, group, INFINITY);
}

static bool are_whole(const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (values[i] != floor(values[i]))
            return false;
    return true;
}

// Only given distances can be infinite, or whole without being rounded.
static void survey_costs(Problem *problem)
{
    const bool are_given = problem->places.matrix.values || problem->sites.axes;
    double *distances = NEW(double, problem->rows), longest = 0, most = 0;
    bool has_gaps = false;
    problem->is_integral =
        (are_given || (problem->places.rounding && !problem->places.pair_weight)) &&
        are_whole(&problem->fee, 1) && are_whole(problem->weights, problem->rows) &&
        are_whole(problem->sites.fees, problem->sites.count);
    for (size_t c = 0; are_given && c < center_count(problem); c++) {
        if (problem->sites.count)
            distances_to_center(problem, c, distances);
        else
            distances_to_centers(problem, c, distances);
        problem->is_integral = problem->is_integral && are_whole(distances, problem->rows);
        for (size_t row = 0; row < problem->rows; row++) {
            has_gaps |= distances[row] >= UNREACHABLE;
            longest = distances[row] < UNREACHABLE ? MAX(longest, distances[row]) : longest;
        }
        most += fee_of(problem, c);
    }
    for (size_t row = 0; row < (problem->objective == DIAMETER ? 1 : problem->rows); row++)
        most += problem->weights[row] * longest;
    problem->far = has_gaps ? scalbn(4, ilogb(most > 0 ? most : 1)) : INFINITY;
    free(distances);
}

static Sites sites_of(const Request *request, LoadUnit unit)
{
    const Input *input = &request->input;
    const size_t count = input->site_ids.count;
    size_t *all = new_sequence(count);
    const Sites sites = {count, distances_subset(&input->site_places, all, count),
                         input->site_axes ? CLONE(all, count) : NULL, NEW(int64_t, count),
                         CLONE(input->site_fees, count)};
    for (size_t s = 0; s < count; s++)
        sites.capacities[s] = whole_capacity(
            input->has_site_capacities ? plain_capacity(request, 0, s) : INFINITY, unit);
    free(all);
    return sites;
}

Problem pose_capclust(const Request *request, const Task *task)
{
    const Input *input = &request->input;
    const size_t rows = task->count,
                 most = input->site_ids.count ? MIN(input->site_ids.count, rows) : rows;
    Problem problem = {.objective = request->objective,
                       .rows = rows,
                       .k = request->capacities.count > 1 ? request->capacities.count
                            : task->k                     ? MIN(task->k, most)
                                                          : most,
                       .places = distances_subset(&input->places, task->rows, rows),
                       .weights = NEW(double, rows),
                       .fee = request->fee};
    for (size_t row = 0; row < rows; row++)
        problem.weights[row] = demand_of(&input->demands, task->rows[row]);
    LoadUnit unit;
    problem.demands = whole_demands(problem.weights, rows, &unit);
    for (size_t row = 0; row < rows && !request->is_weighted; row++)
        problem.weights[row] = 1;
    problem.sites = sites_of(request, unit);
    int64_t largest = input->has_site_capacities ? 0 : INT64_MAX;
    for (size_t s = 0; s < problem.sites.count; s++)
        largest = MAX(largest, problem.sites.capacities[s]);
    problem.capacities = NEW(int64_t, problem.k);
    for (size_t g = 0; g < problem.k; g++)
        problem.capacities[g] = input->has_site_capacities
                                    ? largest
                                    : whole_capacity(plain_capacity(request, g, NONE), unit);
    survey_costs(&problem);
    return problem;
}
