#include "relax.h"

#include "memory.h"

#include <math.h>
#include <stdio.h>

double knob(const char *name, double value);
static double FIRST_STEP = 0.3, MEMORY = 0.1, GROW = 1.1, SHRINK = 0.66, PATIENCE = 5, WEIGHT = 1,
              FULL = 10, ACTIVE = 16;
__attribute__((constructor)) static void knobs(void)
{
    FIRST_STEP = knob("FIRST_STEP", FIRST_STEP);
    MEMORY = knob("MEMORY", MEMORY);
    GROW = knob("GROW", GROW);
    SHRINK = knob("SHRINK", SHRINK);
    PATIENCE = knob("PATIENCE", PATIENCE);
    WEIGHT = knob("WEIGHT", WEIGHT);
    FULL = knob("FULL", FULL);
    ACTIVE = knob("ACTIVE", ACTIVE);
}
double knob(const char *name, double value)
{
    const char *s = getenv(name);
    return s ? atof(s) : value;
}

static float *clone_row(const float *row, size_t stride)
{
    return memcpy(NEW_ALIGNED(float, stride), row, stride * sizeof *row);
}

Node root_node(const Core *core, const float *bids)
{
    return (Node){new_sequence(core->lots.count), 0, core->lots.count,
                  clone_row(bids, core->problem->stride), -INFINITY};
}

Node copy_node(const Node *node, size_t stride)
{
    return (Node){CLONE(node->lots, node->count), node->fixed, node->count,
                  clone_row(node->bids, stride), node->bound};
}

void node_free(Node *node)
{
    free(node->lots);
    free(node->bids);
}

Ascent new_ascent(const Core *core, const Budget *budget)
{
    const Problem *problem = core->problem;
    const size_t stride = problem->stride, count = core->lots.count;
    float *arrays = NEW_ALIGNED(float, 5 * stride);
    const Ascent ascent = {.core = core,
                           .budget = budget,
                           .savings = NEW(Ranked, count),
                           .shares = NEW(float, count),
                           .limits = arrays,
                           .weights = arrays + stride,
                           .trial = arrays + 2 * stride,
                           .direction = arrays + 3 * stride,
                           .excess = arrays + 4 * stride,
                           .trial_savings = NEW(Ranked, count)};
    // A large branch's costs differ more from lot to lot, and so must its bid.
    for (size_t b = 0; b < problem->branches; b++)
        ascent.weights[b] = (float)pow(problem->volumes[b] + (double)problem->sizes, WEIGHT);
    return ascent;
}

void ascent_free(Ascent *ascent)
{
    free(ascent->savings);
    free(ascent->shares);
    free(ascent->limits);
    free(ascent->trial_savings);
}

VECTORIZED static double sum_of_magnitudes(const float *values, size_t stride)
{
    float sums[BLOCK] = {0};
    for (size_t start = 0; start < stride; start += BLOCK)
        for (size_t i = 0; i < BLOCK; i++)
            sums[i] += fabsf(values[start + i]);
    return add_lanes(sums);
}

// The bound at these bids, if there were only the `count` lots of `savings`. Brings them up to
// date, with the `wanted` best in front.
static double evaluate(Ascent *ascent, const float *bids, Ranked *savings, size_t count,
                       size_t wanted)
{
    const Core *core = ascent->core;
    const size_t stride = core->problem->stride;
    const double sum = sum_of_least(bids, bids, stride);
    for (size_t l = 0; l < count; l++)
        savings[l].key = sum_of_least(bids, core_row(core, savings[l].index), stride) - sum;
    select_least(savings, count, wanted);
    double bound = core->offset + sum;
    for (size_t l = 0; l < wanted; l++)
        bound += savings[l].key;
    ascent->work += (double)(count + 2 * wanted + 8);
    return bound;
}

// The same for all free lots, in order, and less what rounding may have added. That margin also
// covers an exchange of one saving for another.
static double evaluate_all(Ascent *ascent, const float *bids, Ranked *savings, size_t count,
                           size_t wanted)
{
    const size_t stride = ascent->core->problem->stride;
    const double bound = evaluate(ascent, bids, savings, count, wanted);
    sort_ranked(savings, count);
    ascent->work += (double)count / 2;
    return bound - summing_error(stride) * (double)(2 * wanted + 5) *
                       (sum_of_magnitudes(bids, stride) + fabs(savings->key));
}

// A branch that no chosen lot serves should bid more, and one that several serve less.
VECTORIZED static void find_excess(const Ascent *ascent, const float *restrict bids,
                                   const Ranked *chosen, size_t count)
{
    const size_t stride = ascent->core->problem->stride;
    float *restrict excess = ascent->excess;
    for (size_t b = 0; b < stride; b++)
        excess[b] = 1;
    for (size_t l = 0; l < count; l++) {
        const float *restrict row = core_row(ascent->core, chosen[l].index);
        for (size_t b = 0; b < stride; b++)
            excess[b] -= row[b] < bids[b] ? 1.0F : 0.0F;
    }
}

// Blends the excess into the direction. Returns that direction's squared length, as far as the
// limits let the bids follow it, and its product with the excess.
VECTORIZED static double turn(const Ascent *ascent, const float *restrict bids, float share,
                              double *agreement)
{
    float squares[BLOCK] = {0}, products[BLOCK] = {0};
    const float *restrict excess = ascent->excess, *restrict limits = ascent->limits,
                          *restrict weights = ascent->weights;
    float *restrict direction = ascent->direction;
    for (size_t start = 0; start < ascent->core->problem->stride; start += BLOCK)
        INDEPENDENT_ITERATIONS
    for (size_t i = 0; i < BLOCK; i++) {
        const size_t b = start + i;
        const float way = direction[b] + share * (excess[b] - direction[b]), weight = weights[b];
        const float move = (way < 0) | (bids[b] < limits[b]) ? weight * way : 0;
        direction[b] = way;
        squares[i] += move * way;
        products[i] += move * excess[b];
    }
    *agreement = add_lanes(products);
    return add_lanes(squares);
}

VECTORIZED static void step_from(const Ascent *ascent, const float *restrict bids, float length)
{
    float *restrict trial = ascent->trial;
    INDEPENDENT_ITERATIONS
    for (size_t b = 0; b < ascent->core->problem->stride; b++) {
        const float bid = bids[b] + length * ascent->weights[b] * ascent->direction[b];
        trial[b] = MIN(bid, ascent->limits[b]);
    }
}

static void blend_shares(Ascent *ascent, size_t count, size_t wanted, float share)
{
    for (size_t l = 0; l < count; l++) {
        float *held = &ascent->shares[ascent->trial_savings[l].index];
        *held += share * ((l < wanted ? 1.0F : 0.0F) - *held);
    }
}

// The volume algorithm (Barahona and Anbil, 2000): steps from the best bids along an average of
// subgradients. No bid need exceed the branch's cost with the fixed lots.
void ascend(Ascent *ascent, Node *node, double target, size_t steps)
{
    const Core *core = ascent->core;
    const size_t stride = core->problem->stride, count = node->count - node->fixed;
    const size_t wanted = core->problem->rules.k - node->fixed;
    least_among(core, node->lots, node->fixed, ascent->limits);
    if (wanted == 1 && node->fixed > 0) { // the bound is then exact
        COPY(node->bids, ascent->limits, stride);
        steps = 0;
    }
    keep_least(node->bids, ascent->limits, stride);
    Ranked *savings = ascent->trial_savings;
    for (size_t l = 0; l < count; l++)
        savings[l].index = node->lots[node->fixed + l];
    double best = ascent->bound = evaluate_all(ascent, node->bids, savings, count, wanted);
    COPY(ascent->savings, savings, count);
    blend_shares(ascent, count, wanted, 1);
    find_excess(ascent, node->bids, savings, wanted);
    double agreement = 0, length = turn(ascent, node->bids, 1, &agreement),
           stride_share = FIRST_STEP;
    const double aim = target + 1e-4 * fabs(target);
    for (size_t step = 0, misses = 0;
         step < steps && best < target && length > 1e-6 && !budget_is_spent(ascent->budget);
         step++) {
        step_from(ascent, node->bids, (float)(stride_share * (aim - best) / length));
        const double bound = evaluate(ascent, ascent->trial, savings, count, wanted);
        const bool is_better = bound > best;
        if (is_better) {
            best = bound;
            COPY(node->bids, ascent->trial, stride);
        }
        blend_shares(ascent, count, wanted, (float)MEMORY);
        find_excess(ascent, ascent->trial, savings, wanted);
        length = turn(ascent, node->bids, (float)MEMORY, &agreement);
        if (is_better) {
            misses = 0;
            stride_share = agreement > 0 ? MIN(stride_share * GROW, 2) : stride_share;
        } else if ((double)++misses >= PATIENCE) {
            misses = 0;
            stride_share *= SHRINK;
        }
    }
    if (best > ascent->bound)
        ascent->bound = evaluate_all(ascent, node->bids, ascent->savings, count, wanted);
    node->bound = MAX(node->bound, ascent->bound);
}
