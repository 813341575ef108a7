#include "coarsening.h"

#include "base/memory.h"
#include "base/sort.h"
#include "geo/halving.h"
#include "geo/plane.h"
#include "models/cluster/value.h"

// Coarsening of several sizes fill a capacity better. Returns the number for the next.
static size_t cut_bundles(const Instance *instance, size_t *rows, size_t count, size_t size,
                          Rng *rng, size_t *bundle_of, size_t next)
{
    if (count <= 1 + (size > 1 ? size / 2 + rng_below(rng, 2 * size) : 0)) {
        for (size_t r = 0; r < count; r++)
            bundle_of[rows[r]] = next;
        return next + (count > 0);
    }
    line_up(&instance->places, rows, count, rng);
    next = cut_bundles(instance, rows, count / 2, size, rng, bundle_of, next);
    return cut_bundles(instance, rows + count / 2, count - count / 2, size, rng, bundle_of, next);
}

// A bundle lies at its customers' weighted mean.
static Instance coarse_instance(const Instance *instance, const size_t *bundle_of, size_t count)
{
    size_t *all = new_sequence(MAX(count, instance->k));
    Instance coarse = instance_part(
        instance,
        &(Part){.rows = all, .groups = all, .row_count = count, .group_count = instance->k});
    double *xs = coarse.places.points.coordinates, *ys = xs + count;
    CLEAR(coarse.weights, count);
    CLEAR(coarse.demands, count);
    CLEAR(xs, 2 * count);
    for (size_t row = 0; row < instance->rows; row++) {
        const size_t bundle = bundle_of[row];
        coarse.weights[bundle] += instance->weights[row];
        const double weight = coarse.weights[bundle];
        const Point mean = point_on(
            (Segment){{xs[bundle], ys[bundle]}, point_among(&instance->places.points, row)},
            weight > 0 ? instance->weights[row] / weight : 1);
        xs[bundle] = mean.x;
        ys[bundle] = mean.y;
        coarse.demands[bundle] += instance->demands[row];
    }
    free(all);
    return coarse;
}

Coarsening coarsen(const Instance *instance, const Plan *plan, size_t size, Rng *rng)
{
    Buckets groups = buckets_of(plan->group_of, instance->rows, instance->k);
    Coarsening coarsening = {.bundle_of = NEW(size_t, instance->rows)};
    size_t count = 0;
    for (size_t g = 0; g < instance->k; g++)
        count = cut_bundles(instance, groups.members + groups.starts[g], bucket_size(&groups, g),
                            size, rng, coarsening.bundle_of, count);
    coarsening.instance = coarse_instance(instance, coarsening.bundle_of, count);
    coarsening.plan = new_plan(&coarsening.instance);
    for (size_t row = 0; row < instance->rows; row++)
        coarsening.plan.group_of[coarsening.bundle_of[row]] = plan->group_of[row];
    buckets_free(&groups);
    return coarsening;
}

Plan uncoarsen(const Instance *instance, const Coarsening *coarsening)
{
    Plan plan = new_plan(instance);
    for (size_t row = 0; row < instance->rows; row++)
        plan.group_of[row] = coarsening->plan.group_of[coarsening->bundle_of[row]];
    value_plan(instance, &plan, NULL);
    return plan;
}

void coarsening_free(Coarsening *coarsening)
{
    instance_free(&coarsening->instance);
    plan_free(&coarsening->plan);
    free(coarsening->bundle_of);
}
