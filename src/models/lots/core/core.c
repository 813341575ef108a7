#include "core.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "models/lots/allocation/lot_dual.h"
#include "models/lots/allocation/total_dual.h"
#include "models/lots/deviation.h"
#include "models/lots/parameters.h"

#include <float.h>
#include <math.h>

enum { ROWS_PER_JOB = 32 };

Core new_core(const Instance *instance, size_t threads)
{
    return (Core){.instance = instance, .threads = threads, .bases = NEW(double, instance->stride)};
}

void core_free(Core *core)
{
    dictionary_free(&core->lots);
    FREE_ALL(core->bases, core->rows, core->fees, core->guide);
}

VECTORIZED static void store_row(const double *restrict costs, const double *restrict bases,
                                 size_t count, float *restrict row)
{
    for (size_t b = 0; b < count; b++) {
        const double entry = costs[b] - bases[b];
        row[b] = (float)(entry - fabs(entry) * FLT_EPSILON);
    }
}

typedef struct {
    const Core *core, *known; // the second may have some of the rows
} Filling;

static void fill_rows(void *context, size_t begin, size_t end)
{
    const Filling *filling = context;
    const Core *core = filling->core;
    const Instance *instance = core->instance;
    double *costs = NEW_ALIGNED(double, 2 * instance->stride);
    for (size_t l = begin; l < end; l++) {
        const Lot lot = lot_at(&core->lots, l);
        const size_t known = find_lot(&filling->known->lots, lot, instance->sizes);
        float *row = core->rows + l * instance->stride;
        if (known != NONE) {
            COPY(row, core_row(filling->known, known), instance->stride);
            core->fees[l] = filling->known->fees[known];
            continue;
        }
        const double dual = core->guide && is_usable(instance, lot)
                                ? best_lot_dual(instance, lot, core->total_dual, core->guide,
                                                LOT_DUAL_TOLERANCE, costs)
                                      .dual
                                : 0;
        core->fees[l] = fee_of(&instance->rules, dual);
        fit_lot_at(instance, lot, core->total_dual, dual, costs, NULL);
        store_row(costs, core->bases, instance->branches, row);
    }
    free(costs);
}

static void fill_table(Core *core, const Core *known)
{
    if (!core->rows) {
        core->rows = NEW_ALIGNED(float, core->lots.count * core->instance->stride);
        core->fees = NEW(double, core->lots.count);
    }
    parallel_for(core->lots.count, ROWS_PER_JOB, core->threads, fill_rows, &(Filling){core, known});
}

void core_set_total_dual(Core *core, double total_dual, const size_t *typical, size_t count)
{
    const Instance *instance = core->instance;
    double *costs = NEW_ALIGNED(double, instance->stride);
    for (size_t t = 0; t < count; t++) {
        fit_lot(instance, lot_at(&core->lots, typical[t]), total_dual, costs, NULL);
        for (size_t b = 0; b < instance->branches; b++)
            core->bases[b] = t ? MIN(core->bases[b], costs[b]) : costs[b];
    }
    free(costs);
    // The guide is of no use at another total dual.
    free(core->guide);
    core->guide = NULL;
    core->total_dual = total_dual;
    core->offset = -total_dual_term(instance->rules.total, total_dual);
    for (size_t b = 0; b < instance->branches; b++)
        core->offset += core->bases[b];
    fill_table(core, &(Core){0});
}

void core_set_guide(Core *core, double *guide)
{
    free(core->guide);
    core->guide = guide;
    fill_table(core, &(Core){0});
}

void core_set_lots(Core *core, Lots lots)
{
    Core old = *core;
    core->lots = lots;
    core->rows = NULL;
    fill_table(core, &old);
    dictionary_free(&old.lots);
    FREE_ALL(old.rows, old.fees);
}

double summing_error(size_t stride)
{
    return FLT_EPSILON / 2 * ((double)stride / BLOCK + 8);
}

// A sum for each lane, so that the order is the same with any width of vector.
VECTORIZED double sum_of_least(const float *a, const float *b, size_t stride)
{
    float sums[BLOCK] = {0};
    for (size_t start = 0; start < stride; start += BLOCK)
        for (size_t i = 0; i < BLOCK; i++)
            sums[i] += MIN(a[start + i], b[start + i]);
    return add_lanes(sums);
}

VECTORIZED void keep_least(float *restrict least, const float *restrict row, size_t stride)
{
    for (size_t b = 0; b < stride; b++)
        least[b] = MIN(least[b], row[b]);
}

void least_among(const Core *core, const size_t *lots, size_t count, float *least)
{
    const size_t stride = core->instance->stride;
    for (size_t b = 0; count == 0 && b < stride; b++)
        least[b] = b < core->instance->branches ? INFINITY : 0;
    if (count > 0)
        COPY(least, core_row(core, *lots), stride);
    for (size_t l = 1; l < count; l++)
        keep_least(least, core_row(core, lots[l]), stride);
}

double fees_of(const Core *core, const size_t *lots, size_t count)
{
    double sum = 0;
    for (size_t l = 0; l < count; l++)
        sum += core->fees[lots[l]];
    return sum;
}

double dualized_value(const Core *core, const size_t *lots, size_t count)
{
    float *least = NEW_ALIGNED(float, core->instance->stride);
    least_among(core, lots, count, least);
    const double value = core->offset + sum_of_least(least, least, core->instance->stride);
    free(least);
    return value + fees_of(core, lots, count);
}
