#include "sdp.h"

#include "base/memory.h"
#include "methods/dot_product.h"
#include "methods/lbfgs.h"
#include "separation.h"

// How hard a pair's limit pushes back, in the best plan's cost for a pair. A limit on many pairs
// has that much among them all.
static const double STIFFNESS = 2.5;
#include <math.h>

// The least and the most that the squares of the sizes add up to. Chords lie above a square.
static void count_pairs(Lagrangian *lagrangian)
{
    const Problem *problem = lagrangian->claim->problem;
    const Size *sizes = problem->sizes;
    size_t *even = NEW(size_t, problem->k), *uneven = NEW(size_t, problem->k), placed = 0;
    for (size_t g = 0; g < problem->k; g++) {
        placed += even[g] = uneven[g] = sizes[g].least;
        lagrangian->fewest_pairs += (double)(even[g] * even[g]);
    }
    lagrangian->most_pairs = lagrangian->fewest_pairs;
    for (; placed < problem->rows; placed++) {
        Ranked least = {INFINITY, 0}, most = {0, 0};
        for (size_t g = 0; g < problem->k; g++) {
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
static void read_pairs(Lagrangian *lagrangian)
{
    const Rules *rules = &lagrangian->node->rules;
    const size_t rows = lagrangian->claim->rows;
    bool *is_apart = NEW(bool, rows *rows);
    for (const RowPair *apart = rules->aparts; apart < rules->aparts + rules->apart_count; apart++)
        is_apart[apart->first * rows + apart->second] =
            is_apart[apart->second * rows + apart->first] = true;
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < rows; j++)
            is_apart[rules->leaders[i] * rows + rules->leaders[j]] |=
                costs_from(lagrangian->claim, i)[j] >= BARRING_COST;
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < rows; j++) {
            const bool is_barred = is_apart[rules->leaders[i] * rows + rules->leaders[j]];
            const double cost = costs_from(lagrangian->claim, i)[j];
            lagrangian->costs[i * lagrangian->stride + j] = cost < BARRING_COST ? cost : 0;
            lagrangian->highs[i * lagrangian->stride + j] = is_barred ? 0 : 2;
        }
    free(is_apart);
}

Lagrangian new_augmented_lagrangian(const Claim *claim, Embedding *node)
{
    const size_t rows = claim->rows, stride = stride_for(rows), cells = rows * stride;
    Lagrangian lagrangian = {.claim = claim,
                             .node = node,
                             .stride = stride,
                             .stiffness =
                                 2 * STIFFNESS * (double)claim->problem->k / (double)(rows * rows),
                             .ones = NEW_ALIGNED(double, stride),
                             .costs = NEW_ALIGNED(double, cells),
                             .highs = NEW_ALIGNED(double, cells),
                             .units = NEW_ALIGNED(double, rows *RANK),
                             .columns = NEW_ALIGNED(double, stride *RANK),
                             .shares = NEW_ALIGNED(double, cells),
                             .slopes = NEW_ALIGNED(double, cells),
                             .pulls = NEW_ALIGNED(double, rows *RANK),
                             .pair_prices = NEW_ALIGNED(double, cells),
                             .size_prices = NEW(double, rows + 1)};

    for (size_t row = 0; row < rows; row++)
        lagrangian.ones[row] = 1;
    count_pairs(&lagrangian);
    read_pairs(&lagrangian);
    read_facets(&lagrangian);
    return lagrangian;
}

void augmented_lagrangian_free(Lagrangian *lagrangian)
{
    FREE_ALL(lagrangian->ones, lagrangian->costs, lagrangian->highs, lagrangian->limits,
             lagrangian->terms, lagrangian->units, lagrangian->columns, lagrangian->shares,
             lagrangian->slopes, lagrangian->pulls, lagrangian->pair_prices,
             lagrangian->size_prices);
}

// Each pair is two terms, one on each side of the diagonal.
void read_facets(Lagrangian *lagrangian)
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
                    .stiffness = lagrangian->stiffness * 2 / (double)(count - first),
                    .price = facet.cost};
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

VECTORIZED static void find_shares(Lagrangian *lagrangian, const double *vectors)
{
    const size_t rows = lagrangian->claim->rows, stride = lagrangian->stride;
    const double base = 1 / (double)lagrangian->claim->problem->k;
    for (size_t row = 0; row < rows; row++) {
        const double *vector = vectors + (size_t)lagrangian->node->rules.leaders[row] * RANK;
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

// Sets the next price, and returns the limit's part of the function.
INLINE double press(Limit *limit, double value, double *dues)
{
    const double price = limit->price, stiffness = limit->stiffness;
    const double next = MAX(price + stiffness * (value - limit->high), 0) +
                        MIN(price + stiffness * (value - limit->low), 0);
    limit->next_price = next;
    *dues += next * (next > 0 ? limit->high : limit->low);
    return (next - price) * (next + price) / (2 * stiffness);
}

VECTORIZED static double press_sizes(Lagrangian *lagrangian)
{
    const Claim *claim = lagrangian->claim;
    const double *prices = lagrangian->node->size_prices, rows = (double)claim->rows;
    Limit limit = {.low = (double)claim->least,
                   .high = (double)claim->most,
                   .stiffness = 2 * lagrangian->stiffness / rows};
    double value = 0, pairs = 0;
    for (size_t row = 0; row < claim->rows; row++) {
        const double size = dot_product(lagrangian->shares + row * lagrangian->stride,
                                        lagrangian->ones, lagrangian->stride);
        limit.price = prices[row];
        value += press(&limit, size, &lagrangian->dues);
        lagrangian->size_prices[row] = limit.next_price;
        pairs += size;
    }
    limit = (Limit){.low = lagrangian->fewest_pairs,
                    .high = lagrangian->most_pairs,
                    .stiffness = limit.stiffness / rows,
                    .price = prices[claim->rows]};
    value += press(&limit, pairs, &lagrangian->dues);
    lagrangian->size_prices[claim->rows] = limit.next_price;
    return value;
}

// The limits that hold here are 0, and so add nothing to the dues.
VECTORIZED static double press_pairs(Lagrangian *lagrangian, size_t row)
{
    const size_t rows = lagrangian->claim->rows, stride = lagrangian->stride, first = row * stride;
    const double *shares = lagrangian->shares + first, *costs = lagrangian->costs + first,
                 *highs = lagrangian->highs + first,
                 *prices = lagrangian->node->pair_prices + first,
                 *size_prices = lagrangian->size_prices;
    double *slopes = lagrangian->slopes + first, *next = lagrangian->pair_prices + first;
    const double stiffness = lagrangian->stiffness,
                 common = size_prices[row] + 2 * size_prices[rows];
    INDEPENDENT_ITERATIONS
    for (size_t j = 0; j < rows; j++) {
        const double price = prices[j] + stiffness * shares[j];
        next[j] = highs[j] > 0 ? MIN(price, 0) : price;
        slopes[j] = costs[j] + next[j] + size_prices[j] + common;
    }
    return dot_product(costs, shares, stride) / 2 +
           dot_product(next, next, stride) / (4 * stiffness);
}

static double press_facets(Lagrangian *lagrangian)
{
    const uint32_t *terms = lagrangian->terms;
    const double *shares = lagrangian->shares;
    double value = 0, dues = 0;
    for (Limit *limit = lagrangian->limits;
         limit < lagrangian->limits + lagrangian->node->facets.count; limit++) {
        double sum = limit->first_sign * shares[terms[limit->first_term]];
        for (size_t t = limit->first_term + 2; t < limit->end; t += 2)
            sum += shares[terms[t]];
        value += press(limit, sum, &dues);
        const double price = limit->next_price;
        for (size_t t = limit->first_term; t < limit->end && price != 0; t++)
            lagrangian->slopes[terms[t]] +=
                t < limit->first_term + 2 ? limit->first_sign * price : price;
        lagrangian->work += 6 + (double)(limit->end - limit->first_term);
    }
    lagrangian->dues += dues;
    return value;
}

// Only what is across a vector turns it.
VECTORIZED static void find_gradient(Lagrangian *lagrangian, const double *vectors,
                                     double *gradient)
{
    const size_t rows = lagrangian->claim->rows;
    const double weight = 1 - 1 / (double)lagrangian->claim->problem->k;
    CLEAR(gradient, rows * RANK);
    for (size_t row = 0; row < rows; row++) {
        const size_t leader = (size_t)lagrangian->node->rules.leaders[row] * RANK;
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
    Lagrangian *lagrangian = context;
    const size_t rows = lagrangian->claim->rows;
    lagrangian->dues = 0;
    find_shares(lagrangian, vectors);
    double value = press_sizes(lagrangian);
    for (size_t row = 0; row < rows; row++)
        value += press_pairs(lagrangian, row);
    value += press_facets(lagrangian);
    find_gradient(lagrangian, vectors, gradient);
    lagrangian->work += (double)(rows * (7 * lagrangian->stride + 300));
    return value;
}

double augmented_lagrangian_step(Lagrangian *lagrangian, size_t steps, const Budget *budget)
{
    Embedding *node = lagrangian->node;
    const size_t rows = lagrangian->claim->rows, cells = rows * lagrangian->stride;
    Slope slope = {evaluate, lagrangian, rows * RANK, node->first_step};
    const double value =
        minimize(&slope, node->vectors, steps, budget) -
        dot_product(node->pair_prices, node->pair_prices, cells) / (4 * lagrangian->stiffness);
    node->first_step = slope.first_step;
    COPY(node->pair_prices, lagrangian->pair_prices, cells);
    COPY(node->size_prices, lagrangian->size_prices, rows + 1);
    for (size_t f = 0; f < node->facets.count; f++)
        set_candidate_cost(&node->facets, f,
                           lagrangian->limits[f].price = lagrangian->limits[f].next_price);
    return lagrangian->claim->offset + value;
}
