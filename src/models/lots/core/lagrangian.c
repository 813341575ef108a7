#include "lagrangian.h"

#include "base/memory.h"
#include "methods/volume.h"

#include <math.h>

enum { PATIENCE = 3, STEPS_BETWEEN_LOOKS = 10, LEAST_ACTIVE = 32, ACTIVE_PART = 16 };

static const double FIRST_SHARE = 0.5;
// Steps aim past the target by this share.
static const double OVERSHOOT = 1e-4;

static float *clone_row(const float *row, size_t stride)
{
    return memcpy(NEW_ALIGNED(float, stride), row, stride * sizeof *row);
}

Node root_node(const Core *core, const float *duals)
{
    return (Node){new_sequence(core->lots.count), 0, core->lots.count,
                  clone_row(duals, core->instance->stride), -INFINITY};
}

Node copy_lot_node(const Node *node, size_t stride)
{
    return (Node){CLONE(node->lots, node->count), node->fixed, node->count,
                  clone_row(node->duals, stride), node->bound};
}

void lot_node_free(Node *node)
{
    free(node->lots);
    free(node->duals);
}

Ascent new_lot_ascent(const Core *core, const Budget *budget)
{
    const Instance *instance = core->instance;
    const size_t stride = instance->stride, count = core->lots.count;
    float *arrays = NEW_ALIGNED(float, 6 * stride);
    const Ascent ascent = {.core = core,
                           .budget = budget,
                           .savings = NEW(Ranked, count),
                           .shares = NEW(float, count),
                           .limits = arrays,
                           .weights = arrays + stride,
                           .trial = arrays + 2 * stride,
                           .direction = arrays + 3 * stride,
                           .subgradient = arrays + 4 * stride,
                           .kept = arrays + 5 * stride,
                           .trial_savings = NEW(Ranked, count)};
    // A large branch's costs differ more from lot to lot, and so must its dual.
    for (size_t b = 0; b < instance->branches; b++)
        ascent.weights[b] = (float)(instance->volumes[b] + (double)instance->sizes);
    return ascent;
}

void lot_ascent_free(Ascent *ascent)
{
    FREE_ALL(ascent->savings, ascent->shares, ascent->limits, ascent->trial_savings);
}

static double sum_of_magnitudes(const float *values, size_t stride)
{
    float sums[BLOCK] = {0};
    for (size_t start = 0; start < stride; start += BLOCK)
        for (size_t i = 0; i < BLOCK; i++)
            sums[i] += fabsf(values[start + i]);
    return add_lanes(sums);
}

VECTORIZED static double negated_saving(const float *duals, const float *row, size_t stride)
{
    float sums[BLOCK] = {0};
    for (size_t start = 0; start < stride; start += BLOCK)
        for (size_t i = 0; i < BLOCK; i++) {
            const float difference = row[start + i] - duals[start + i];
            sums[i] += MIN(difference, 0);
        }
    return add_lanes(sums);
}

// The bound at these duals, if there were only the `count` lots of `savings`. Brings them up to
// date, with the `wanted` best in front.
static double evaluate(Ascent *ascent, const float *duals, Ranked *savings, size_t count,
                       size_t wanted)
{
    const Core *core = ascent->core;
    const size_t stride = core->instance->stride;

    for (size_t l = 0; l < count; l++)
        savings[l].key = negated_saving(duals, core_row(core, savings[l].index), stride) +
                         core->fees[savings[l].index];
    select_least(savings, count, wanted);
    double bound = core->offset + ascent->paid + sum_of_least(duals, duals, stride);
    for (size_t l = 0; l < wanted; l++)
        bound += MIN(savings[l].key, 0);
    ascent->work += (double)(count + 2 * wanted + 8);
    return bound;
}

// The same for all free lots, in order, and less what rounding may have added. That margin also
// covers an exchange of one saving for another.
static double evaluate_all(Ascent *ascent, const float *duals, Ranked *savings, size_t count,
                           size_t wanted)
{
    const size_t stride = ascent->core->instance->stride;
    const double bound = evaluate(ascent, duals, savings, count, wanted);
    sort_ranked(savings, count);
    ascent->work += (double)count / 2;
    double greatest = 0, chosen = 0;
    for (size_t l = 0; l < count; l++) {
        const double gross = ascent->core->fees[savings[l].index] - savings[l].key;
        greatest = MAX(greatest, gross);
        chosen += l < wanted && savings[l].key <= summing_error(stride) * gross ? gross : 0;
    }
    const double magnitude = sum_of_magnitudes(duals, stride) + 2 * greatest + chosen;
    return bound - summing_error(stride) * magnitude;
}

// A branch that no chosen lot serves needs a higher dual, and one that several serve a lower.
VECTORIZED static void find_subgradient(const Ascent *ascent, const float *restrict duals,
                                        const Ranked *chosen, size_t count)
{
    const size_t stride = ascent->core->instance->stride;
    float *restrict subgradient = ascent->subgradient;
    for (size_t b = 0; b < stride; b++)
        subgradient[b] = 1;
    for (size_t l = 0; l < count; l++) {
        const float *restrict row = core_row(ascent->core, chosen[l].index);
        if (chosen[l].key > 0)
            continue;
        for (size_t b = 0; b < stride; b++)
            subgradient[b] -= row[b] < duals[b] ? 1.0F : 0.0F;
    }
}

// Blends the subgradient into the direction. Returns that direction's squared length, as far as the
// limits let the duals follow it, and its product with the subgradient.
VECTORIZED static double turn(const Ascent *ascent, const float *restrict duals, float share,
                              double *agreement)
{
    float squares[BLOCK] = {0}, products[BLOCK] = {0};
    const float *restrict subgradient = ascent->subgradient, *restrict limits = ascent->limits,
                          *restrict weights = ascent->weights;
    float *restrict direction = ascent->direction;
    for (size_t start = 0; start < ascent->core->instance->stride; start += BLOCK) {
        INDEPENDENT_ITERATIONS
        for (size_t i = 0; i < BLOCK; i++) {
            const size_t b = start + i;
            const float way = direction[b] + share * (subgradient[b] - direction[b]),
                        weight = weights[b];
            const float move = ((way < 0) | (duals[b] < limits[b])) ? weight * way : 0;
            direction[b] = way;
            squares[i] += move * way;
            products[i] += move * subgradient[b];
        }
    }
    *agreement = add_lanes(products);
    return add_lanes(squares);
}

VECTORIZED static void step_from(const Ascent *ascent, const float *restrict duals, float length)
{
    float *restrict trial = ascent->trial;
    INDEPENDENT_ITERATIONS
    for (size_t b = 0; b < ascent->core->instance->stride; b++) {
        const float dual = duals[b] + length * ascent->weights[b] * ascent->direction[b];
        trial[b] = MIN(dual, ascent->limits[b]);
    }
}

static void blend_shares(Ascent *ascent, size_t count, size_t wanted)
{
    for (size_t l = 0; l < count; l++) {
        float *held = &ascent->shares[ascent->trial_savings[l].index];
        *held += (float)RECENCY *
                 ((l < wanted && ascent->trial_savings[l].key <= 0 ? 1.0F : 0.0F) - *held);
    }
}

typedef struct {
    StepRule rule;
    double squared_norm; // of the direction
} Pace;

// Takes steps as if there were only the first `count` lots of the trial savings. Returns the best
// bound with them, whose duals it leaves in `kept`.
static double take_steps(Ascent *ascent, Pace *pace, size_t count, size_t wanted, double best,
                         double target, size_t steps)
{
    const double aim = target + OVERSHOOT * fabs(target);
    for (; steps > 0 && best < target && pace->squared_norm > 1e-6; steps--) {
        step_from(ascent, ascent->kept,
                  (float)step_length(&pace->rule, aim, best, pace->squared_norm));
        const double bound = evaluate(ascent, ascent->trial, ascent->trial_savings, count, wanted);
        const bool is_better = bound > best;
        if (is_better) {
            best = bound;
            COPY(ascent->kept, ascent->trial, ascent->core->instance->stride);
        }
        double agreement = 0;
        blend_shares(ascent, count, wanted);
        find_subgradient(ascent, ascent->trial, ascent->trial_savings, wanted);
        pace->squared_norm = turn(ascent, ascent->kept, (float)RECENCY, &agreement);
        adapt_steps(&pace->rule, is_better, agreement);
    }
    return best;
}

// Returns the bound at the kept duals, which become the node's if it is the best so far.
static double look_at_all(Ascent *ascent, Node *node)
{
    const size_t count = node->count - node->fixed, wanted = room_in(ascent->core, node);
    const double bound = evaluate_all(ascent, ascent->kept, ascent->trial_savings, count, wanted);
    if (bound > ascent->bound) {
        ascent->bound = bound;
        node->bound = MAX(node->bound, bound);
        COPY(node->duals, ascent->kept, ascent->core->instance->stride);
        COPY(ascent->savings, ascent->trial_savings, count);
    }
    return bound;
}

// The volume algorithm (Barahona and Anbil, 2000): steps from the best duals along an average of
// subgradients. No dual need exceed the branch's cost with the fixed lots. Most lots save too
// little to matter, and are looked at only now and then.
void raise_lot_bound(Ascent *ascent, Node *node, double target, size_t steps)
{
    const Core *core = ascent->core;
    const size_t stride = core->instance->stride, count = node->count - node->fixed;
    const size_t wanted = room_in(core, node);
    ascent->paid = fees_of(core, node->lots, node->fixed);
    least_among(core, node->lots, node->fixed, ascent->limits);
    if (wanted == 1 && node->fixed > 0) { // the bound is then exact
        COPY(node->duals, ascent->limits, stride);
        steps = 0;
    }
    keep_least(node->duals, ascent->limits, stride);
    COPY(ascent->kept, node->duals, stride);
    Ranked *savings = ascent->trial_savings;
    for (size_t l = 0; l < count; l++)
        savings[l].index = node->lots[node->fixed + l];
    ascent->bound = -INFINITY;
    double bound = look_at_all(ascent, node);
    // Nothing of an earlier node may stay, not even as a rounding error: it depends on the threads.
    CLEAR(ascent->direction, stride);
    for (size_t l = 0; l < count; l++)
        ascent->shares[savings[l].index] = l < wanted && savings[l].key <= 0 ? 1 : 0;
    find_subgradient(ascent, node->duals, savings, wanted);
    Pace pace = {{.share = FIRST_SHARE, .patience = PATIENCE},
                 turn(ascent, node->duals, 1, &(double){0})};
    size_t active = LEAST_ACTIVE + 4 * wanted + count / ACTIVE_PART;
    for (size_t step = 0; step < steps && bound < target && !budget_is_spent(ascent->budget);
         step += STEPS_BETWEEN_LOOKS) {
        const double hope = take_steps(ascent, &pace, MIN(active, count), wanted, bound, target,
                                       STEPS_BETWEEN_LOOKS);
        if (hope == bound)
            continue;
        const double before = bound;
        bound = look_at_all(ascent, node);
        if (active < count && bound - before < (hope - before) / 2)
            active *= 2;
    }
    // Where k hardly binds, each branch's least cost is its best dual, and steps only come close.
    if (node->fixed == 0 && ascent->bound < target) {
        least_among(core, node->lots, count, ascent->kept);
        look_at_all(ascent, node);
    }
}
