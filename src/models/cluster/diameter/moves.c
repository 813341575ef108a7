// Groups in which no two rows are farther apart than a limit. A pair that is is a clash, and a
// row's cost in a group is the sum of its clashes' costs there.
#include "moves.h"
#include "base/memory.h"

#include <math.h>

// When groups are made compact, a pair's distance counts too, which sorts out the inner rows.
static const float PAIR_SHARE = 0.02F;

// A group's farthest pair, and its diameter without either of them.
typedef struct {
    bool is_known;
    size_t ends[2];
    float diameter, without[2];
} Span;

typedef struct {
    float limit, clash_cost, slope, share; // the slope is for what is over the limit
    float step;                            // the share by which the limit falls
    float *costs;
    Span *spans; // NULL unless groups are made compact
    Ranked *near;
} Diameter;

INLINE float cost_of_pair(const Diameter *diameter, float distance)
{
    const float excess = distance - diameter->limit, counted = MIN(excess, diameter->limit);
    return (excess > 0 ? diameter->clash_cost + diameter->slope * counted : 0) +
           diameter->share * MIN(distance, diameter->limit);
}

VECTORIZED static void add_costs(const Diameter *diameter, const float *restrict distances,
                                 size_t rows, float sign, float *restrict costs)
{
    const Diameter rule = *diameter;
    for (size_t row = 0; row < rows; row++)
        costs[row] += sign * cost_of_pair(&rule, distances[row]);
}

static void count_row(WorkingPlan *working, size_t row, size_t group, float sign)
{
    const Diameter *diameter = working->state;
    const size_t rows = working->instance->rows;
    add_costs(diameter, column_at(working, row, working->instance->k), rows, sign,
              diameter->costs + group * rows);
    working->assignment.work += (double)rows / 8 + 5;
    if (diameter->spans)
        diameter->spans[group].is_known = false;
}

static void moved(void *context, size_t row, size_t from, size_t place)
{
    WorkingPlan *working = context;
    (void)place;
    count_row(working, row, from, -1);
    count_row(working, row, working->assignment.group_of[row], 1);
}

static Ranked farthest_from(WorkingPlan *working, size_t row, size_t group, size_t skipped,
                            size_t count)
{
    const float *distances = column_at(working, row, working->instance->k);
    const uint32_t *members = members_of(&working->assignment, group);
    Ranked farthest = {0, row};
    for (size_t m = 0; m < count; m++)
        if (distances[members[m]] > farthest.key && members[m] != skipped)
            farthest = (Ranked){distances[members[m]], members[m]};
    working->assignment.work += (double)count + 2;
    return farthest;
}

// `ends` may be NULL.
static float diameter_without(WorkingPlan *working, size_t group, size_t skipped, size_t *ends)
{
    double widest = 0;
    for (size_t m = 0; m < working->assignment.counts[group]; m++) {
        const size_t row = members_of(&working->assignment, group)[m];
        const Ranked farthest = farthest_from(working, row, group, skipped, row == skipped ? 0 : m);
        if (ends && farthest.key >= widest) {
            ends[0] = row;
            ends[1] = farthest.index;
        }
        widest = MAX(widest, farthest.key);
    }
    return (float)widest;
}

static Span *span_of(WorkingPlan *working, size_t group)
{
    Span *span = &((Diameter *)working->state)->spans[group];
    if (!span->is_known) {
        *span = (Span){.is_known = true, .ends = {NONE, NONE}, .without = {NAN, NAN}};
        span->diameter = diameter_without(working, group, NONE, span->ends);
    }
    return span;
}

static double change_of_span(WorkingPlan *working, size_t group, size_t leaving, size_t joining)
{
    Span *span = span_of(working, group);
    double after = span->diameter;
    for (size_t end = 0; end < 2; end++)
        if (leaving != NONE && leaving == span->ends[end]) {
            if (isnan(span->without[end]))
                span->without[end] = diameter_without(working, group, leaving, NULL);
            after = span->without[end];
        }
    if (joining != NONE)
        after = fmax(
            after,
            farthest_from(working, joining, group, leaving, working->assignment.counts[group]).key);
    return after - span->diameter;
}

static double change(void *context, size_t group, size_t leaving, size_t joining)
{
    WorkingPlan *working = context;
    const Diameter *diameter = working->state;
    const float *costs = diameter->costs + group * working->instance->rows;
    double sum =
        (double)(joining == NONE ? 0 : costs[joining]) - (leaving == NONE ? 0 : costs[leaving]);
    if (leaving != NONE && joining != NONE)
        sum -= cost_of_pair(diameter, column_at(working, joining, working->instance->k)[leaving]);
    working->assignment.work += 5;
    return diameter->spans ? sum + change_of_span(working, group, leaving, joining) : sum;
}

// An empty group stays open, for it costs nothing.
static void refresh(void *context, size_t group)
{
    WorkingPlan *working = context;
    Assignment *assignment = &working->assignment;
    const Diameter *diameter = working->state;
    const float *costs = diameter->costs + group * assignment->rows;
    assignment->costs[group] = costs;
    double sum = 0;
    for (size_t m = 0; m < assignment->counts[group]; m++)
        sum += costs[members_of(assignment, group)[m]];
    working->values[group] = sum / 2 + (diameter->spans ? span_of(working, group)->diameter : 0);
    assignment->work += (double)assignment->counts[group];
}

static void restore(WorkingPlan *working, size_t group, size_t center)
{
    (void)center;
    refresh(working, group);
}

static void count_all(WorkingPlan *working)
{
    Assignment *assignment = &working->assignment;
    const Diameter *diameter = working->state;
    CLEAR(diameter->costs, assignment->groups * assignment->rows);
    for (size_t row = 0; row < assignment->rows; row++)
        count_row(working, row, assignment->group_of[row], 1);
    for (size_t g = 0; g < assignment->groups; g++) {
        refresh(working, g);
        assignment->is_dirty[g] = true;
    }
}

static void tighten(WorkingPlan *working)
{
    Diameter *diameter = working->state;
    float widest = 0;
    for (size_t g = 0; g < working->instance->k; g++)
        widest = fmaxf(widest, diameter_without(working, g, NONE, NULL));
    diameter->limit = nextafterf(widest * (1 - diameter->step), 0);
    diameter->slope = diameter->limit > 0 ? 2 / diameter->limit : 0;
    diameter->step *= 0.8F;
    working->goal = widest > 0 ? diameter->clash_cost / 2 : -1;
    count_all(working);
}

static Diameter *begin(WorkingPlan *working)
{
    const Instance *instance = working->instance;
    Diameter *diameter = NEW(Diameter, 1);
    working->state = diameter;
    diameter->costs = NEW(float, instance->k * instance->rows);
    diameter->near = NEW(Ranked, instance->rows);
    working->assignment.hooks = (GroupHooks){working, change, moved, refresh};
    return diameter;
}

// Large groups have so many distances that the limit must skip most.
static void begin_narrow(WorkingPlan *working)
{
    Diameter *diameter = begin(working);
    const double size = (double)working->instance->rows / (double)working->instance->k,
                 luck = rng_unit(working->rng);
    diameter->clash_cost = 1;
    diameter->step = size > 25 || luck < 0.3 ? (float)(0.08 * luck * luck * luck) : 0;
    working->assignment.margin = 2;
    working->assignment.tolerance = 1e-3;
    working->unit = 1;
    tighten(working);
}

static void begin_compact(WorkingPlan *working)
{
    Diameter *diameter = begin(working);
    const float size = (float)working->instance->rows / (float)working->instance->k;
    diameter->spans = NEW(Span, working->instance->k);
    diameter->limit = (float)(working->limit * working->scale);
    diameter->clash_cost = 4 + diameter->limit;
    diameter->share = PAIR_SHARE / (size * size) * 4;
    working->assignment.margin = 1;
    working->unit = 0.1;
    count_all(working);
}

// An empty group takes its share of the nearest rows, and any other just a few.
static void seed(WorkingPlan *working, size_t group, size_t row)
{
    Assignment *assignment = &working->assignment;
    Ranked *near = ((Diameter *)working->state)->near;
    const size_t most = assignment->counts[group] ? 3 : assignment->rows / assignment->groups + 1;
    const size_t drawn = 1 + rng_below(working->rng, most), count = MIN(drawn, assignment->rows);
    const float *distances = column_at(working, row, assignment->groups);
    for (size_t other = 0; other < assignment->rows; other++)
        near[other] = (Ranked){distances[other], other};
    select_least(near, assignment->rows, count);
    for (size_t n = 0; n < count; n++)
        move_row(assignment, near[n].index, group);
    assignment->work += 4 * (double)assignment->rows;
}

// Of the first row alone. Floats drift as pairs come and go.
static bool has_true_costs(WorkingPlan *working)
{
    const Diameter *diameter = working->state;
    const Assignment *assignment = &working->assignment;
    const float *distances = column_at(working, 0, assignment->groups);
    const double drift =
        1e-3 * (double)assignment->rows * cost_of_pair(diameter, 2 * diameter->limit + 1);
    for (size_t g = 0; g < assignment->groups; g++) {
        double sum = 0;
        for (size_t m = 0; m < assignment->counts[g]; m++)
            sum += cost_of_pair(diameter, distances[members_of(assignment, g)[m]]);
        if (fabs(sum - diameter->costs[g * assignment->rows]) > drift)
            return false;
    }
    return true;
}

static void end(WorkingPlan *working)
{
    ASSERT(has_true_costs(working));
    Diameter *diameter = working->state;
    FREE_ALL(diameter->costs, diameter->spans, diameter->near, diameter);
}

const Moves NARROWING_MOVES = {begin_narrow, seed, restore, tighten, end, false};
const Moves COMPACTING_MOVES = {begin_compact, seed, restore, NULL, end, true};
