#include "sdp.h"

#include "base/memory.h"
#include "base/sort.h"
#include "methods/dot_product.h"
#include "methods/lbfgs.h"
#include "separation.h"

// How hard a pair's limit pushes back, in the best plan's cost for a pair. A limit on many pairs
// has that much among them all.
static const double PENALTY = 2.5;
#include <math.h>

// The least and the most that the squares of the sizes add up to. Chords lie above a square.
static void count_pairs(AugmentedLagrangian *lagrangian)
{
    const Instance *instance = lagrangian->scaled->instance;
    const Size *sizes = instance->sizes;
    size_t *even = NEW(size_t, instance->k), *uneven = NEW(size_t, instance->k), placed = 0;
    for (size_t g = 0; g < instance->k; g++) {
        even[g] = uneven[g] = sizes[g].least;
        placed += sizes[g].least;
        lagrangian->fewest_pairs += (double)(even[g] * even[g]);
    }
    lagrangian->most_pairs = lagrangian->fewest_pairs;
    for (; placed < instance->rows; placed++) {
        Ranked least = {INFINITY, 0}, most = {0, 0};
        for (size_t g = 0; g < instance->k; g++) {
            const double step = (double)(2 * even[g] + 1),
                         chord = (double)(sizes[g].least + sizes[g].most);
            least = even[g] < sizes[g].most && step < least.key ? (Ranked){step, g} : least;
            most = uneven[g] < sizes[g].most && chord > most.key ? (Ranked){chord, g} : most;
        }
        even[least.index]++;
        uneven[most.index]++;
        lagrangian->fewest_pairs += least.key;
        lagrangian->most_pairs += most.key;
    }
    free(even);
    free(uneven);
}

// A barred pair is kept apart instead, for its cost would dwarf the others.
static void read_pairs(AugmentedLagrangian *lagrangian)
{
    const Decisions *decisions = &lagrangian->node->decisions;
    const size_t rows = lagrangian->scaled->rows;
    bool *is_apart = NEW(bool, rows *rows);
    for (const RowPair *apart = decisions->aparts;
         apart < decisions->aparts + decisions->apart_count; apart++)
        is_apart[apart->first * rows + apart->second] =
            is_apart[apart->second * rows + apart->first] = true;
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < rows; j++)
            is_apart[decisions->leaders[i] * rows + decisions->leaders[j]] |=
                costs_from(lagrangian->scaled, i)[j] >= BARRING_COST;
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < rows; j++) {
            const bool is_barred = is_apart[decisions->leaders[i] * rows + decisions->leaders[j]];
            const double cost = costs_from(lagrangian->scaled, i)[j];
            lagrangian->costs[i * lagrangian->stride + j] = cost < BARRING_COST ? cost : 0;
            lagrangian->highs[i * lagrangian->stride + j] = is_barred ? 0 : 2;
        }
    free(is_apart);
}

AugmentedLagrangian new_augmented_lagrangian(const ScaledInstance *scaled, SdpNode *node)
{
    const size_t rows = scaled->rows, stride = stride_for(rows), cells = rows * stride;
    AugmentedLagrangian lagrangian = {.scaled = scaled,
                                      .node = node,
                                      .stride = stride,
                                      .penalty = 2 * PENALTY * (double)scaled->instance->k /
                                                 (double)(rows * rows),
                                      .ones = NEW_ALIGNED(double, stride),
                                      .costs = NEW_ALIGNED(double, cells),
                                      .highs = NEW_ALIGNED(double, cells),
                                      .units = NEW_ALIGNED(double, rows *RANK),
                                      .columns = NEW_ALIGNED(double, stride *RANK),
                                      .shares = NEW_ALIGNED(double, cells),
                                      .slopes = NEW_ALIGNED(double, cells),
                                      .pulls = NEW_ALIGNED(double, rows *RANK),
                                      .pair_duals = NEW_ALIGNED(double, cells),
                                      .size_duals = NEW(double, rows + 1)};

    for (size_t row = 0; row < rows; row++)
        lagrangian.ones[row] = 1;
    count_pairs(&lagrangian);
    read_pairs(&lagrangian);
    read_facets(&lagrangian);
    return lagrangian;
}

void augmented_lagrangian_free(AugmentedLagrangian *lagrangian)
{
    FREE_ALL(lagrangian->ones, lagrangian->costs, lagrangian->highs, lagrangian->limits,
             lagrangian->terms, lagrangian->units, lagrangian->columns, lagrangian->shares,
             lagrangian->slopes, lagrangian->pulls, lagrangian->pair_duals, lagrangian->size_duals);
}

// Each pair is two terms, one on each side of the diagonal.
void read_facets(AugmentedLagrangian *lagrangian)
{
    const Pool *facets = &lagrangian->node->facets;
    size_t capacity = 0;
    uint32_t count = 0;
    lagrangian->limits = reallocate(lagrangian->limits, facets->count + 1, sizeof(Limit));
    for (size_t f = 0; f < facets->count; f++) {
        const Candidate facet = candidate_at(facets, f);
        const uint32_t first = count;
        RESERVE(lagrangian->terms, capacity, count + facet.count * facet.count);
        for (size_t i = 0; i < facet.count; i++)
            for (size_t j = 0; j < i; j++) {
                lagrangian->terms[count++] =
                    (uint32_t)(facet.rows[i] * lagrangian->stride + facet.rows[j]);
                lagrangian->terms[count++] =
                    (uint32_t)(facet.rows[j] * lagrangian->stride + facet.rows[i]);
            }
        const bool is_clique = facet.kind == CLIQUE;
        lagrangian->limits[f] =
            (Limit){.first_term = first,
                    .end = count,
                    .first_sign = is_clique ? 1 : -1,
                    .low = is_clique ? 1 : -3,
                    .high = is_clique ? (double)(count - first) : 1,
                    .penalty = lagrangian->penalty * 2 / (double)(count - first),
                    .dual = facet.cost};
    }
}

// RANK columns of a line times a matrix.
INLINE void combine(double *restrict sums, const double *restrict line,
                    const double *restrict matrix, size_t count, size_t stride)
{
    double parts[RANK] = {0};
    for (size_t i = 0; i < count; i++)
        for (size_t r = 0; r < RANK; r++)
            parts[r] += line[i] * matrix[i * stride + r];
    for (size_t r = 0; r < RANK; r++)
        sums[r] = parts[r];
}

VECTORIZED static void find_shares(AugmentedLagrangian *lagrangian, const double *vectors)
{
    const size_t rows = lagrangian->scaled->rows, stride = lagrangian->stride;
    const double base = 1 / (double)lagrangian->scaled->instance->k;
    for (size_t row = 0; row < rows; row++) {
        const double *vector = vectors + (size_t)lagrangian->node->decisions.leaders[row] * RANK;
        const double scale = 1 / sqrt(dot_product(vector, vector, RANK));
        for (size_t r = 0; r < RANK; r++)
            lagrangian->units[row * RANK + r] = scale * vector[r];
        for (size_t r = 0; r < RANK; r++)
            lagrangian->columns[r * stride + row] = (1 - base) * scale * vector[r];
    }
    for (size_t row = 0; row < rows; row++) {
        double *shares = lagrangian->shares + row * stride;
        for (size_t other = 0; other < stride; other += RANK)
            combine(shares + other, lagrangian->units + row * RANK, lagrangian->columns + other,
                    RANK, stride);
        for (size_t other = 0; other < rows; other++)
            shares[other] += base;
    }
}

// Sets the next dual, and returns the limit's part of the function.
INLINE double penalize(Limit *limit, double value, double *dual_terms)
{
    const double dual = limit->dual, penalty = limit->penalty;
    const double next = MAX(dual + penalty * (value - limit->high), 0) +
                        MIN(dual + penalty * (value - limit->low), 0);
    limit->next_dual = next;
    *dual_terms += next * (next > 0 ? limit->high : limit->low);
    return (next - dual) * (next + dual) / (2 * penalty);
}

VECTORIZED static double penalize_sizes(AugmentedLagrangian *lagrangian)
{
    const ScaledInstance *scaled = lagrangian->scaled;
    const double *duals = lagrangian->node->size_duals, rows = (double)scaled->rows;
    Limit limit = {.low = (double)scaled->least,
                   .high = (double)scaled->most,
                   .penalty = 2 * lagrangian->penalty / rows};
    double value = 0, pairs = 0;
    for (size_t row = 0; row < scaled->rows; row++) {
        const double size = dot_product(lagrangian->shares + row * lagrangian->stride,
                                        lagrangian->ones, lagrangian->stride);
        limit.dual = duals[row];
        value += penalize(&limit, size, &lagrangian->dual_terms);
        lagrangian->size_duals[row] = limit.next_dual;
        pairs += size;
    }
    limit = (Limit){.low = lagrangian->fewest_pairs,
                    .high = lagrangian->most_pairs,
                    .penalty = limit.penalty / rows,
                    .dual = duals[scaled->rows]};
    value += penalize(&limit, pairs, &lagrangian->dual_terms);
    lagrangian->size_duals[scaled->rows] = limit.next_dual;
    return value;
}

// The limits that hold here are 0, and so add nothing to the dual terms.
VECTORIZED static double penalize_pairs(AugmentedLagrangian *lagrangian, size_t row)
{
    const size_t rows = lagrangian->scaled->rows, stride = lagrangian->stride, first = row * stride;
    const double *shares = lagrangian->shares + first, *costs = lagrangian->costs + first,
                 *highs = lagrangian->highs + first, *duals = lagrangian->node->pair_duals + first,
                 *size_duals = lagrangian->size_duals;
    double *slopes = lagrangian->slopes + first, *next = lagrangian->pair_duals + first;
    const double penalty = lagrangian->penalty, common = size_duals[row] + 2 * size_duals[rows];
    INDEPENDENT_ITERATIONS
    for (size_t j = 0; j < rows; j++) {
        const double dual = duals[j] + penalty * shares[j];
        next[j] = highs[j] > 0 ? MIN(dual, 0) : dual;
        slopes[j] = costs[j] + next[j] + size_duals[j] + common;
    }
    return dot_product(costs, shares, stride) / 2 + dot_product(next, next, stride) / (4 * penalty);
}

static double penalize_facets(AugmentedLagrangian *lagrangian)
{
    const uint32_t *terms = lagrangian->terms;
    const double *shares = lagrangian->shares;
    double value = 0, dual_terms = 0;
    for (Limit *limit = lagrangian->limits;
         limit < lagrangian->limits + lagrangian->node->facets.count; limit++) {
        double sum = limit->first_sign * shares[terms[limit->first_term]];
        for (size_t t = limit->first_term + 2; t < limit->end; t += 2)
            sum += shares[terms[t]];
        value += penalize(limit, sum, &dual_terms);
        const double dual = limit->next_dual;
        for (size_t t = limit->first_term; t < limit->end && dual != 0; t++)
            lagrangian->slopes[terms[t]] +=
                t < limit->first_term + 2 ? limit->first_sign * dual : dual;
        lagrangian->work += 6 + (double)(limit->end - limit->first_term);
    }
    lagrangian->dual_terms += dual_terms;
    return value;
}

// Only what is across a vector turns it.
VECTORIZED static void find_gradient(AugmentedLagrangian *lagrangian, const double *vectors,
                                     double *gradient)
{
    const size_t rows = lagrangian->scaled->rows;
    const double weight = 1 - 1 / (double)lagrangian->scaled->instance->k;
    CLEAR(gradient, rows * RANK);
    for (size_t row = 0; row < rows; row++) {
        const size_t leader = (size_t)lagrangian->node->decisions.leaders[row] * RANK;
        const double *unit = lagrangian->units + row * RANK;
        double *pull = lagrangian->pulls + row * RANK;
        combine(pull, lagrangian->slopes + row * lagrangian->stride, lagrangian->units, rows, RANK);
        const double along = dot_product(pull, unit, RANK),
                     scale = weight / dot_product(vectors + leader, unit, RANK);
        for (size_t r = 0; r < RANK; r++)
            gradient[leader + r] += scale * (pull[r] - along * unit[r]);
    }
}

static double evaluate(void *context, const double *vectors, double *gradient)
{
    AugmentedLagrangian *lagrangian = context;
    const size_t rows = lagrangian->scaled->rows;
    lagrangian->dual_terms = 0;
    find_shares(lagrangian, vectors);
    double value = penalize_sizes(lagrangian);
    for (size_t row = 0; row < rows; row++)
        value += penalize_pairs(lagrangian, row);
    value += penalize_facets(lagrangian);
    find_gradient(lagrangian, vectors, gradient);
    lagrangian->work += (double)(rows * (7 * lagrangian->stride + 300));
    return value;
}

double augmented_lagrangian_step(AugmentedLagrangian *lagrangian, size_t steps,
                                 const Budget *budget)
{
    SdpNode *node = lagrangian->node;
    const size_t rows = lagrangian->scaled->rows, cells = rows * lagrangian->stride;
    Lbfgs lbfgs = {evaluate, lagrangian, rows * RANK, node->first_step};
    const double value =
        lbfgs_minimize(&lbfgs, node->vectors, steps, budget) -
        dot_product(node->pair_duals, node->pair_duals, cells) / (4 * lagrangian->penalty);
    node->first_step = lbfgs.first_step;
    COPY(node->pair_duals, lagrangian->pair_duals, cells);
    COPY(node->size_duals, lagrangian->size_duals, rows + 1);
    for (size_t f = 0; f < node->facets.count; f++) {
        lagrangian->limits[f].dual = lagrangian->limits[f].next_dual;
        set_candidate_cost(&node->facets, f, lagrangian->limits[f].dual);
    }
    return lagrangian->scaled->offset + value;
}
