#include "moves.h"

#include "base/memory.h"
#include "locate.h"

static const double TOLERANCE = 1e-6, LARGEST_COST = 1e25;

// A centre is a place in the list of all spots that the search has been at.
typedef struct {
    Spot *spots;
    size_t spot_count, spot_capacity;
    size_t *feet;   // for each row the centre nearest to it, or NONE until it is needed
    float *costs;   // for each group and row
    double *packed; // room for a group's coordinates and weights
} Trail;

static size_t add_spot(Trail *trail, Spot spot)
{
    RESERVE(trail->spots, trail->spot_capacity, trail->spot_count + 1);
    trail->spots[trail->spot_count] = spot;
    return trail->spot_count++;
}

VECTORIZED static void fill_costs(const Crowd *crowd, Point center, MetricKind metric, double scale,
                                  float *restrict costs)
{
    const Crowd all = *crowd;
    for (size_t row = 0; row < all.count; row++) {
        const double cost = scale * all.weights[row] *
                            length_of(minus((Point){all.xs[row], all.ys[row]}, center), metric);
        costs[row] = (float)MIN(cost, LARGEST_COST);
    }
}

static void value_group(Sketch *sketch, size_t group)
{
    const Assignment *assignment = &sketch->assignment;
    double value = sketch->scale * (sketch->problem->fee + group_fee(sketch->problem, group));
    for (size_t m = 0; m < assignment->counts[group]; m++)
        value += assignment->costs[group][members_of(assignment, group)[m]];
    sketch->values[group] = assignment->costs[group] ? value : 0;
}

static void set_center(Sketch *sketch, size_t group, size_t center)
{
    Assignment *assignment = &sketch->assignment;
    const Trail *trail = sketch->state;
    float *costs = trail->costs + group * assignment->rows;
    if (center != NONE && center != sketch->centers[group]) {
        const Net *net = net_of(sketch->problem);
        const Crowd all = crowd_of(sketch->problem);
        fill_costs(&all, point_at(net, trail->spots[center]), net->metric, sketch->scale, costs);
        assignment->work += (double)assignment->rows;
    }
    sketch->centers[group] = center;
    assignment->costs[group] = center == NONE ? NULL : costs;
    assignment->is_dirty[group] = true;
    value_group(sketch, group);
}

static Spot best_spot(Sketch *sketch, const uint32_t *members, size_t count, Spot hint)
{
    const Crowd crowd =
        gather_crowd(sketch->problem, members, count, ((Trail *)sketch->state)->packed);
    const Location best = locate(net_of(sketch->problem), &crowd, hint, TOLERANCE);
    sketch->assignment.work += best.work + 3 * (double)count;
    return best.spot;
}

static void recenter(void *context, size_t group)
{
    Sketch *sketch = context;
    Trail *trail = sketch->state;
    const size_t count = sketch->assignment.counts[group], center = sketch->centers[group];
    if (count == 0) {
        set_center(sketch, group, NONE);
        return;
    }
    const Spot old = center == NONE ? NOWHERE : trail->spots[center];
    const Spot spot = best_spot(sketch, members_of(&sketch->assignment, group), count, old);
    if (spot.segment == old.segment && spot.position == old.position)
        value_group(sketch, group);
    else
        set_center(sketch, group, add_spot(trail, spot));
}

static void begin(Sketch *sketch)
{
    const Problem *problem = sketch->problem;
    Trail *trail = sketch->state = NEW(Trail, 1);
    *trail = (Trail){.feet = NEW(size_t, problem->rows),
                     .costs = NEW(float, problem->k * problem->rows),
                     .packed = NEW(double, 3 * problem->rows)};
    for (size_t row = 0; row < problem->rows; row++)
        trail->feet[row] = NONE;
    sketch->assignment.hooks = (GroupHooks){.context = sketch, .refresh = recenter};
    refresh_groups(&sketch->assignment);
}

// The row goes along, or else a group with a fee could stay empty and never earn it.
static void seed(Sketch *sketch, size_t group, size_t row)
{
    Trail *trail = sketch->state;
    if (trail->feet[row] == NONE)
        trail->feet[row] =
            add_spot(trail, best_spot(sketch, &(uint32_t){(uint32_t)row}, 1, NOWHERE));
    set_center(sketch, group, trail->feet[row]);
    move_row(&sketch->assignment, row, group);
    sketch->assignment.is_stale[group] = true;
}

static void end(Sketch *sketch)
{
    Trail *trail = sketch->state;
    FREE_ALL(trail->spots, trail->feet, trail->costs, trail->packed, trail);
}

const Shape NET_SHAPE = {.begin = begin, .seed = seed, .restore = set_center, .end = end};
