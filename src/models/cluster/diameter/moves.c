// Groups in which no two rows are farther apart than a limit. A pair that is costs a fine, and a
// row's cost in a group is the sum of its fines there.
#include "models/cluster/median/moves.h"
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
    float limit, fine, slope, share; // the slope is for what is over the limit
    float step;                      // the share by which the limit falls
    float *costs;
    Span *spans; // NULL unless groups are made compact
    Ranked *near;
} Diameter;

INLINE float cost_of_pair(const Diameter *diameter, float distance)
{
    const float excess = distance - diameter->limit, counted = MIN(excess, diameter->limit);
    return (excess > 0 ? diameter->fine + diameter->slope * counted : 0) +
           diameter->share * MIN(distance, diameter->limit);
}

static void add_costs(const Diameter *diameter, const float *restrict distances, size_t rows,
                      float sign, float *restrict costs)
{
    const Diameter rule = *diameter;
    for (size_t row = 0; row < rows; row++)
        costs[row] += sign * cost_of_pair(&rule, distances[row]);
}

static void count_row(Sketch *sketch, size_t row, size_t group, float sign)
{
    const Diameter *diameter = sketch->state;
    const size_t rows = sketch->problem->rows;
    add_costs(diameter, column_at(sketch, row, sketch->problem->k), rows, sign,
              diameter->costs + group * rows);
    sketch->assignment.work += (double)rows / 8 + 5;
    if (diameter->spans)
        diameter->spans[group].is_known = false;
}

static void moved(void *context, size_t row, size_t from, size_t place)
{
    Sketch *sketch = context;
    (void)place;
    count_row(sketch, row, from, -1);
    count_row(sketch, row, sketch->assignment.group_of[row], 1);
}

static Ranked farthest_from(Sketch *sketch, size_t row, size_t group, size_t skipped, size_t count)
{
    const float *distances = column_at(sketch, row, sketch->problem->k);
    const uint32_t *members = members_of(&sketch->assignment, group);
    Ranked farthest = {0, row};
    for (size_t m = 0; m < count; m++)
        if (distances[members[m]] > farthest.key && members[m] != skipped)
            farthest = (Ranked){distances[members[m]], members[m]};
    sketch->assignment.work += (double)count + 2;
    return farthest;
}

// `ends` may be NULL.
static float diameter_without(Sketch *sketch, size_t group, size_t skipped, size_t *ends)
{
    double widest = 0;
    for (size_t m = 0; m < sketch->assignment.counts[group]; m++) {
        const size_t row = members_of(&sketch->assignment, group)[m];
        const Ranked farthest = farthest_from(sketch, row, group, skipped, row == skipped ? 0 : m);
        if (ends && farthest.key >= widest) {
            ends[0] = row;
            ends[1] = farthest.index;
        }
        widest = MAX(widest, farthest.key);
    }
    return (float)widest;
}

static Span *span_of(Sketch *sketch, size_t group)
{
    Span *span = &((Diameter *)sketch->state)->spans[group];
    if (!span->is_known) {
        *span = (Span){.is_known = true, .ends = {NONE, NONE}, .without = {NAN, NAN}};
        span->diameter = diameter_without(sketch, group, NONE, span->ends);
    }
    return span;
}

static double change_of_span(Sketch *sketch, size_t group, size_t leaving, size_t joining)
{
    Span *span = span_of(sketch, group);
    double after = span->diameter;
    for (size_t end = 0; end < 2; end++)
        if (leaving != NONE && leaving == span->ends[end]) {
            if (isnan(span->without[end]))
                span->without[end] = diameter_without(sketch, group, leaving, NULL);
            after = span->without[end];
        }
    if (joining != NONE)
        after = fmax(
            after,
            farthest_from(sketch, joining, group, leaving, sketch->assignment.counts[group]).key);
    return after - span->diameter;
}

static double change(void *context, size_t group, size_t leaving, size_t joining)
{
    Sketch *sketch = context;
    const Diameter *diameter = sketch->state;
    const float *costs = diameter->costs + group * sketch->problem->rows;
    double sum =
        (double)(joining == NONE ? 0 : costs[joining]) - (leaving == NONE ? 0 : costs[leaving]);
    if (leaving != NONE && joining != NONE)
        sum -= cost_of_pair(diameter, column_at(sketch, joining, sketch->problem->k)[leaving]);
    sketch->assignment.work += 5;
    return diameter->spans ? sum + change_of_span(sketch, group, leaving, joining) : sum;
}

// An empty group stays open, for it costs nothing.
static void refresh(void *context, size_t group)
{
    Sketch *sketch = context;
    Assignment *assignment = &sketch->assignment;
    const Diameter *diameter = sketch->state;
    const float *costs = assignment->costs[group] = diameter->costs + group * assignment->rows;
    double sum = 0;
    for (size_t m = 0; m < assignment->counts[group]; m++)
        sum += costs[members_of(assignment, group)[m]];
    sketch->values[group] = sum / 2 + (diameter->spans ? span_of(sketch, group)->diameter : 0);
    assignment->work += (double)assignment->counts[group];
}

static void restore(Sketch *sketch, size_t group, size_t center)
{
    (void)center;
    refresh(sketch, group);
}

static void count_all(Sketch *sketch)
{
    Assignment *assignment = &sketch->assignment;
    const Diameter *diameter = sketch->state;
    CLEAR(diameter->costs, assignment->groups * assignment->rows);
    for (size_t row = 0; row < assignment->rows; row++)
        count_row(sketch, row, assignment->group_of[row], 1);
    for (size_t g = 0; g < assignment->groups; g++) {
        refresh(sketch, g);
        assignment->is_dirty[g] = true;
    }
}

static void tighten(Sketch *sketch)
{
    Diameter *diameter = sketch->state;
    float widest = 0;
    for (size_t g = 0; g < sketch->problem->k; g++)
        widest = fmaxf(widest, diameter_without(sketch, g, NONE, NULL));
    diameter->limit = nextafterf(widest * (1 - diameter->step), 0);
    diameter->slope = diameter->limit > 0 ? 2 / diameter->limit : 0;
    diameter->step *= 0.8F;
    sketch->goal = widest > 0 ? diameter->fine / 2 : -1;
    count_all(sketch);
}

static Diameter *begin(Sketch *sketch)
{
    const Problem *problem = sketch->problem;
    Diameter *diameter = sketch->state = NEW(Diameter, 1);
    diameter->costs = NEW(float, problem->k * problem->rows);
    diameter->near = NEW(Ranked, problem->rows);
    sketch->assignment.hooks = (GroupHooks){sketch, change, moved, refresh};
    return diameter;
}

// Large groups have so many distances that the limit must skip most.
static void begin_narrow(Sketch *sketch)
{
    Diameter *diameter = begin(sketch);
    const double size = (double)sketch->problem->rows / (double)sketch->problem->k,
                 luck = rng_unit(sketch->rng);
    diameter->fine = 1;
    diameter->step = size > 25 || luck < 0.3 ? (float)(0.08 * luck * luck * luck) : 0;
    sketch->assignment.margin = 2;
    sketch->assignment.tolerance = 1e-3;
    sketch->unit = 1;
    tighten(sketch);
}

static void begin_compact(Sketch *sketch)
{
    Diameter *diameter = begin(sketch);
    const float size = (float)sketch->problem->rows / (float)sketch->problem->k;
    diameter->spans = NEW(Span, sketch->problem->k);
    diameter->limit = (float)(sketch->limit * sketch->scale);
    diameter->fine = 4 + diameter->limit;
    diameter->share = PAIR_SHARE / (size * size) * 4;
    sketch->assignment.margin = 1;
    sketch->unit = 0.1;
    count_all(sketch);
}

// An empty group takes its share of the nearest rows, and any other just a few.
static void seed(Sketch *sketch, size_t group, size_t row)
{
    Assignment *assignment = &sketch->assignment;
    Ranked *near = ((Diameter *)sketch->state)->near;
    const size_t most = assignment->counts[group] ? 3 : assignment->rows / assignment->groups + 1;
    const size_t drawn = 1 + rng_below(sketch->rng, most), count = MIN(drawn, assignment->rows);
    const float *distances = column_at(sketch, row, assignment->groups);
    for (size_t other = 0; other < assignment->rows; other++)
        near[other] = (Ranked){distances[other], other};
    select_least(near, assignment->rows, count);
    for (size_t n = 0; n < count; n++)
        move_row(assignment, near[n].index, group);
    assignment->work += 4 * (double)assignment->rows;
}

static void end(Sketch *sketch)
{
    Diameter *diameter = sketch->state;
    FREE_ALL(diameter->costs, diameter->spans, diameter->near, diameter);
}

const Shape NARROW_SHAPE = {begin_narrow, seed, restore, tighten, end, false};
const Shape COMPACT_SHAPE = {begin_compact, seed, restore, NULL, end, true};
