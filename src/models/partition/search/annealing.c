#include "annealing.h"

#include "base/memory.h"

#include <math.h>

enum { NOISE_SHIFTS = 2048, ROWS_PER_ROUND = 1024, HOTTEST = LINK_LIMIT / 16 };
static const double FINAL_HEAT = 0.02;

typedef struct {
    Partition *partition;
    Rng *rng;
    float *variates;         // exponential, with mean 1
    Cost *noise;             // the variates times the temperature: how much worse a change may be
    uint8_t *is_promising;   // for each row, whether a swap with it is worth working out
    int64_t cost, best_cost; // over unordered pairs, from the start
    Label *best;
    size_t row, uphill;
    double last_work;
} Annealer;

VECTORIZED static void set_temperature(Annealer *annealer, float temperature)
{
    const float *restrict variates = annealer->variates;
    Cost *restrict noise = annealer->noise;
    const size_t count = annealer->partition->costs->stride + NOISE_SHIFTS;
    for (size_t i = 0; i < count; i++)
        noise[i] = (Cost)(variates[i] * temperature);
}

// A swap's change has a term that needs a gather: the row's link to the other's group. With the
// least such link in its place, all loads are contiguous, and few swaps pass that should not.
VECTORIZED static void mark_promising(const Partition *partition, Label from, Cost least_change,
                                      const Cost *restrict costs, const Cost *restrict noise,
                                      uint8_t *restrict is_promising)
{
    const Cost *restrict links = links_of(partition, from), *restrict own = partition->own;
    const Label *restrict group = partition->group, k = (Label)partition->instance->k;
    const size_t stride = whole_vectors(partition->costs->stride);
    for (size_t j = 0; j < stride; j++) {
        const Cost rest = links[j] - own[j] - costs[j] - (costs[j] & -(Cost)(group[j] < k));
        is_promising[j] = (rest + least_change <= noise[j]) & (group[j] != from);
    }
}

static void note_change(Annealer *annealer, Cost change)
{
    if (change > 0 && annealer->cost < annealer->best_cost) {
        annealer->best_cost = annealer->cost;
        COPY(annealer->best, annealer->partition->group, annealer->partition->instance->rows);
    }
    annealer->uphill += change > 0;
    annealer->cost += change;
}

// Tries all of a row's swaps and moves at once, and makes the best of those that the noise admits.
static void sweep_row(Annealer *annealer, size_t row)
{
    Partition *partition = annealer->partition;
    const size_t rows = partition->instance->rows, slots = partition->instance->slots;
    const Label from = partition->group[row];
    const Cost own = partition->own[row];
    const Cost *noise = annealer->noise + rng_below(annealer->rng, NOISE_SHIFTS);
    const bool may_leave = can_spare(partition, from);
    Cost least = BARRED, best_margin = 1, best_change = 0;
    size_t partner = NONE, target = NONE;
    for (size_t g = 0; g < slots; g++) {
        const Cost change = g == from ? BARRED : links_of(partition, g)[row] - own;
        least = MIN(least, change);
        if (may_leave && change - noise[g] < best_margin && has_room(partition, g)) {
            best_margin = change - noise[g];
            best_change = change;
            target = g;
        }
    }
    if (pair_mask(partition, from)) {
        const Cost *costs = partition_row(partition, row, 0);
        const uint8_t *promising = annealer->is_promising;
        mark_promising(partition, from, least, costs, noise, annealer->is_promising);
        for (const uint8_t *at = memchr(promising, 1, rows); at;
             at = memchr(at + 1, 1, rows - (size_t)(at + 1 - promising))) {
            const size_t j = (size_t)(at - promising);
            const Cost change = swap_cost(partition, row, j, costs[j]);
            if (change - noise[j] < best_margin) {
                best_margin = change - noise[j];
                best_change = change;
                partner = j;
            }
            partition->work += 5;
        }
        partition->work += 20 + 0.08 * (double)rows;
    }
    partition->work += 2 + (double)slots;
    note_change(annealer, best_change);
    if (partner != NONE)
        partition_swap(partition, row, partner);
    else if (target != NONE)
        partition_move(partition, row, 1, (Label)target);
}

// Returns the heat.
static double sweep(Annealer *annealer, double temperature)
{
    const Partition *partition = annealer->partition;
    size_t swept = 0;
    annealer->uphill = 0;
    set_temperature(annealer, (float)temperature);
    for (size_t r = 0;
         r < MIN(ROWS_PER_ROUND, 16 * partition->instance->rows) && !must_hurry(partition); r++) {
        annealer->row = annealer->row + 1 < partition->instance->rows ? annealer->row + 1 : 0;
        swept += partition->group[annealer->row] < partition->instance->k;
        sweep_row(annealer, annealer->row);
    }
    return (double)annealer->uphill / (double)MAX(swept, 1);
}

static bool may_go_on(const Annealer *annealer)
{
    const Partition *partition = annealer->partition;
    return partition->work < annealer->last_work && !budget_is_spent(partition->budget);
}

// Returns the temperature that first causes this heat.
static double warm_up(Annealer *annealer, double temperature, double factor, double heat)
{
    while (temperature * factor < HOTTEST && may_go_on(annealer) &&
           sweep(annealer, temperature) < heat)
        temperature *= factor;
    return temperature;
}

// Kirkpatrick, Gelatt and Vecchi (1983). Warming up finds the temperatures that suit these costs.
// Cooling then ignores the heat, for steering by it would drive the plan out of every deep valley.
void anneal(Partition *partition, double heat, double work, Rng *rng)
{
    const size_t rows = partition->instance->rows, length = partition->costs->stride + NOISE_SHIFTS;
    Annealer annealer = {.partition = partition,
                         .rng = rng,
                         .variates = NEW_ALIGNED(float, length),
                         .noise = NEW_ALIGNED(Cost, length),
                         .is_promising = NEW_ALIGNED(uint8_t, partition->costs->stride),
                         .best = CLONE(partition->group, rows),
                         .last_work = partition->work + work};
    const int64_t first_cost = partition_cost(partition);
    for (size_t i = 0; i < length; i++)
        annealer.variates[i] = (float)-log(MAX(rng_unit(rng), 0x1p-20));
    const double lukewarm = warm_up(&annealer, 1, 4, FINAL_HEAT / 4);
    const double cold = warm_up(&annealer, lukewarm / 4, 1.15, FINAL_HEAT);
    const double hot = warm_up(&annealer, cold, 1.1, heat),
                 span = annealer.last_work - partition->work;
    while (may_go_on(&annealer))
        sweep(&annealer, cold * pow(hot / cold, (annealer.last_work - partition->work) / span));
    ASSERT(partition_cost(partition) == first_cost + 2 * annealer.cost);
    if (annealer.best_cost < annealer.cost)
        partition_assign(partition, annealer.best);
    FREE_ALL(annealer.variates, annealer.noise, annealer.is_promising, annealer.best);
}
