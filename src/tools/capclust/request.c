#include "request.h"

#include "base/memory.h"
#include "base/sort.h"
#include "models/cluster/objective.h"

#include <math.h>

static bool are_whole(const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (values[i] != floor(values[i]))
            return false;
    return true;
}

// Only given distances can be infinite, or whole without being rounded.
static void survey_costs(Instance *instance)
{
    const bool are_given = instance->places.matrix.values || instance->sites.distances;
    double *distances = NEW(double, instance->rows), longest = 0, most = 0;
    bool has_gaps = false;
    instance->is_integral =
        (are_given || (instance->places.rounding && !instance->places.pair_weight)) &&
        are_whole(&instance->fee, 1) && are_whole(instance->weights, instance->rows) &&
        are_whole(instance->sites.fees, instance->sites.count);
    // A pass over all cells of a large sparse matrix would take too long.
    const Matrix *matrix = &instance->places.matrix;
    const bool is_sparse = matrix->values && matrix->starts && !instance->places.pair_weight &&
                           instance->rows * instance->rows > matrix->starts[matrix->order];
    for (size_t cell = 0; is_sparse && cell < matrix->starts[matrix->order]; cell++) {
        double value = matrix->values[cell];
        adjust_distances(&instance->places, 0, &(Distances){.count = 1}, &value);
        instance->is_integral = instance->is_integral && are_whole(&value, 1);
        longest = value < UNREACHABLE ? MAX(longest, value) : longest;
    }
    has_gaps = is_sparse;
    most = is_sparse ? instance->fee * (double)instance->rows : 0;
    for (size_t c = 0; are_given && !is_sparse && c < center_count(instance); c++) {
        if (instance->sites.count)
            distances_to_center(instance, c, distances);
        else
            distances_to_centers(instance, c, distances);
        instance->is_integral = instance->is_integral && are_whole(distances, instance->rows);
        for (size_t row = 0; row < instance->rows; row++) {
            has_gaps |= distances[row] >= UNREACHABLE;
            longest = distances[row] < UNREACHABLE ? MAX(longest, distances[row]) : longest;
        }
        most += fee_of(instance, c);
    }
    for (size_t row = 0; row < (instance->objective->aggregate == MAXIMUM ? 1 : instance->rows);
         row++)
        most += instance->weights[row] * longest;
    instance->far = has_gaps ? scalbn(4, ilogb(most > 0 ? most : 1)) : INFINITY;
    free(distances);
}

static Sites sites_of(const Input *input, const Task *task)
{
    const size_t count = input->site_ids.count;
    size_t *all = new_sequence(count);
    const Sites sites = {.count = count,
                         .places = distances_subset(&input->site_places.distances, all, count),
                         .distances =
                             input->site_distances ? NEW(double, count * task->count) : NULL,
                         .stated_capacities = CLONE(input->site_capacities, count),
                         .limits_groups = input->has_site_capacities,
                         .fees = CLONE(input->site_fees, count),
                         .is_kept_open = input->is_kept_open};
    for (size_t s = 0; sites.distances && s < count; s++)
        for (size_t row = 0; row < task->count; row++)
            sites.distances[s * task->count + row] =
                input->site_distances[s * input->places.distances.count + task->rows[row]];
    free(all);
    return sites;
}

// With k, only the demand counts. Without, the groups are counted if they have no costs.
static void price_cover(Instance *instance)
{
    if (maximizes_cover(instance))
        CLEAR(instance->sites.fees, instance->sites.count);
    else if (!charges_fees(instance))
        instance->fee = 1;
}

Instance pose_capclust(const Request *request, const Task *task, size_t groups)
{
    const Input *input = &request->input;
    const size_t rows = task->count, listed = request->listed;
    const size_t centers = input->is_kept_open     ? input->site_ids.count
                           : input->site_ids.count ? MIN(input->site_ids.count, rows)
                                                   : rows;
    const size_t usable = listed ? listed : task->k ? MIN(task->k, centers) : centers;
    Instance instance = {.objective = request->objective,
                         .rows = rows,
                         .k = MAX(usable, groups),
                         .stated_k = task->k,
                         .weights = NEW(double, rows),
                         .stated_demands = demands_of_rows(&input->demands, task->rows, rows),
                         .fee = request->fee,
                         .may_leave_out = request->objective->is_covering ||
                                          (task->rules && task->rules->leaving != NEVER_OUT),
                         .rules = task->rules,
                         .cover_share = isnan(request->cover_share) ? 1 : request->cover_share,
                         .sites = sites_of(input, task)};
    // The search must know which rows are near each other, even if only their ways to sites are
    // given.
    instance.places = instance.sites.distances
                          ? frechet_embedding(instance.sites.distances, instance.sites.count, rows)
                          : distances_subset(&input->places.distances, task->rows, rows);
    instance.stated_capacities = amounts_for(&request->capacities, instance.k, INFINITY);
    for (size_t row = 0; row < rows; row++)
        instance.weights[row] = request->is_weighted ? instance.stated_demands[row] : 1;
    if (request->objective->is_covering)
        price_cover(&instance);
    count_loads(&instance);
    survey_costs(&instance);
    return instance;
}
