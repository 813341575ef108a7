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
} NetState;

static size_t add_spot(NetState *state, Spot spot)
{
    RESERVE(state->spots, state->spot_capacity, state->spot_count + 1);
    state->spots[state->spot_count] = spot;
    return state->spot_count++;
}

VECTORIZED static void fill_costs(const Customers *customers, Point center, MetricKind metric,
                                  double scale, float *restrict costs)
{
    const Customers all = *customers;
    for (size_t row = 0; row < all.count; row++) {
        const double cost = scale * all.weights[row] *
                            length_of(minus((Point){all.xs[row], all.ys[row]}, center), metric);
        costs[row] = (float)MIN(cost, LARGEST_COST);
    }
}

static void value_group(WorkingPlan *working, size_t group)
{
    const Assignment *assignment = &working->assignment;
    double value = working->scale * (working->instance->fee + group_fee(working->instance, group));
    for (size_t m = 0; m < assignment->counts[group]; m++)
        value += assignment->costs[group][members_of(assignment, group)[m]];
    working->values[group] = assignment->costs[group] ? value : 0;
}

static void set_center(WorkingPlan *working, size_t group, size_t center)
{
    Assignment *assignment = &working->assignment;
    const NetState *state = working->state;
    float *costs = state->costs + group * assignment->rows;
    if (center != NONE && center != working->centers[group]) {
        const Net *net = working->instance->net;
        const Customers all = customers_of(working->instance);
        fill_costs(&all, point_at(net, state->spots[center]), net->metric, working->scale, costs);
        assignment->work += (double)assignment->rows;
    }
    working->centers[group] = center;
    assignment->costs[group] = center == NONE ? NULL : costs;
    assignment->is_dirty[group] = true;
    value_group(working, group);
}

static Spot best_spot(WorkingPlan *working, const uint32_t *members, size_t count, Spot hint)
{
    const Customers customers =
        gather_customers(working->instance, members, count, ((NetState *)working->state)->packed);
    const Location best = locate(working->instance->net, &customers, hint, TOLERANCE);
    working->assignment.work += best.work + 3 * (double)count;
    return best.spot;
}

static void recenter(void *context, size_t group)
{
    WorkingPlan *working = context;
    NetState *state = working->state;
    const size_t count = working->assignment.counts[group], center = working->centers[group];
    if (count == 0) {
        set_center(working, group, NONE);
        return;
    }
    const Spot old = center == NONE ? NOWHERE : state->spots[center];
    const Spot spot = best_spot(working, members_of(&working->assignment, group), count, old);
    if (spot.segment == old.segment && spot.position == old.position)
        value_group(working, group);
    else
        set_center(working, group, add_spot(state, spot));
}

static void begin(WorkingPlan *working)
{
    const Instance *instance = working->instance;
    NetState *state = NEW(NetState, 1);
    working->state = state;
    *state = (NetState){.feet = NEW(size_t, instance->rows),
                        .costs = NEW(float, instance->k * instance->rows),
                        .packed = NEW(double, 3 * instance->rows)};
    for (size_t row = 0; row < instance->rows; row++)
        state->feet[row] = NONE;
    working->assignment.hooks = (GroupHooks){.context = working, .refresh = recenter};
    refresh_groups(&working->assignment);
}

// The row goes along, or else a group with a fee could stay empty and never make up for it.
static void seed(WorkingPlan *working, size_t group, size_t row)
{
    NetState *state = working->state;
    if (state->feet[row] == NONE)
        state->feet[row] =
            add_spot(state, best_spot(working, &(uint32_t){(uint32_t)row}, 1, NOWHERE));
    set_center(working, group, state->feet[row]);
    move_row(&working->assignment, row, group);
    working->assignment.is_stale[group] = true;
}

static void end(WorkingPlan *working)
{
    NetState *state = working->state;
    FREE_ALL(state->spots, state->feet, state->costs, state->packed, state);
}

const Moves NET_MOVES = {.begin = begin, .seed = seed, .restore = set_center, .end = end};
