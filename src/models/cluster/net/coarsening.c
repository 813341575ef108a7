#include "coarsening.h"

#include "base/memory.h"
#include "geo/halving.h"
#include "geo/plane.h"
#include "models/cluster/value.h"

// Parcels of several sizes fill a capacity better. Returns the number for the next.
static size_t cut_parcels(const Problem *problem, size_t *rows, size_t count, size_t size, Rng *rng,
                          size_t *parcel_of, size_t next)
{
    if (count <= 1 + (size > 1 ? size / 2 + rng_below(rng, 2 * size) : 0)) {
        for (size_t r = 0; r < count; r++)
            parcel_of[rows[r]] = next;
        return next + (count > 0);
    }
    line_up(&problem->places, rows, count, rng);
    next = cut_parcels(problem, rows, count / 2, size, rng, parcel_of, next);
    return cut_parcels(problem, rows + count / 2, count - count / 2, size, rng, parcel_of, next);
}

// A parcel lies at its customers' weighted mean.
static Problem problem_of_parcels(const Problem *problem, const size_t *parcel_of, size_t count)
{
    size_t *all = new_sequence(MAX(count, problem->k));
    Problem coarse = problem_part(
        problem,
        &(Part){.rows = all, .groups = all, .row_count = count, .group_count = problem->k});
    double *xs = coarse.places.points.coordinates, *ys = xs + count;
    CLEAR(coarse.weights, count);
    CLEAR(coarse.demands, count);
    CLEAR(xs, 2 * count);
    for (size_t row = 0; row < problem->rows; row++) {
        const size_t parcel = parcel_of[row];
        const double weight = coarse.weights[parcel] += problem->weights[row];
        const Point mean =
            point_on((Segment){{xs[parcel], ys[parcel]}, point_among(&problem->places.points, row)},
                     weight > 0 ? problem->weights[row] / weight : 1);
        xs[parcel] = mean.x;
        ys[parcel] = mean.y;
        coarse.demands[parcel] += problem->demands[row];
    }
    free(all);
    return coarse;
}

Parcels bundle(const Problem *problem, const Plan *plan, size_t size, Rng *rng)
{
    Buckets groups = buckets_of(plan->group_of, problem->rows, problem->k);
    Parcels parcels = {.parcel_of = NEW(size_t, problem->rows)};
    size_t count = 0;
    for (size_t g = 0; g < problem->k; g++)
        count = cut_parcels(problem, groups.members + groups.starts[g], bucket_size(&groups, g),
                            size, rng, parcels.parcel_of, count);
    parcels.problem = problem_of_parcels(problem, parcels.parcel_of, count);
    parcels.plan = new_plan(&parcels.problem);
    for (size_t row = 0; row < problem->rows; row++)
        parcels.plan.group_of[parcels.parcel_of[row]] = plan->group_of[row];
    buckets_free(&groups);
    return parcels;
}

Plan unbundle(const Problem *problem, const Parcels *parcels)
{
    Plan plan = new_plan(problem);
    for (size_t row = 0; row < problem->rows; row++)
        plan.group_of[row] = parcels->plan.group_of[parcels->parcel_of[row]];
    value_plan(problem, &plan, NULL);
    return plan;
}

void parcels_free(Parcels *parcels)
{
    problem_free(&parcels->problem);
    plan_free(&parcels->plan);
    free(parcels->parcel_of);
}
