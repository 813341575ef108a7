#include "dynamic_program.h"

#include "base/memory.h"

#include <math.h>

DynamicProgram program_new(const Line *line, const PriceRules *rules)
{
    const size_t size = line->places + 1, bounded_size = rules->is_bounded ? size : 0;
    const DynamicProgram program = {.line = line,
                                    .rules = rules,
                                    .marks = NEW(double, size),
                                    .tops = NEW(double, size),
                                    .minus_lasts = NEW(double, bounded_size),
                                    .first = NEW(uint32_t, size),
                                    .middle = NEW(uint32_t, size),
                                    .end = NEW(uint32_t, bounded_size),
                                    .values = NEW(double, size),
                                    .usable = NEW(double, size),
                                    .parents = NEW(uint32_t, size)};
    for (size_t j = 0; j < size; j++) {
        program.marks[j] = (double)line->marks[j];
        if (rules->is_bounded && j > 0)
            program.minus_lasts[j] = -grid_floor(&rules->grid, line->prices[j - 1]);
    }
    return program;
}

void program_free(DynamicProgram *program)
{
    FREE_ALL(program->marks, program->tops, program->minus_lasts, program->first, program->middle,
             program->end, program->values, program->usable, program->parents);
    envelope_free(&program->at_top);
    envelope_free(&program->at_last);
}

void program_set_offset(DynamicProgram *program, double offset)
{
    const PriceRules *rules = program->rules;
    const double *prices = program->line->prices;
    double *tops = program->tops;
    for (uint32_t j = 1, first = 0, middle = 0, end = 0; j <= program->line->places; j++) {
        const PriceLimits limits = limits_at(program->line->limits, j - 1);
        const double lowest = lowest_for(rules, prices[j - 1], limits, offset);
        tops[j - 1] = highest_for(rules, prices[j - 1], limits, offset);
        while (first < j && tops[first] < lowest)
            first++;
        while (middle < j && (!rules->is_bounded || tops[middle] <= -program->minus_lasts[j]))
            middle++;
        program->first[j] = first;
        program->middle[j] = middle;
        if (!rules->is_bounded)
            continue;
        while (end < j && prices[end] <= -program->minus_lasts[j])
            end++;
        program->end[j] = end;
    }
    program->offset = offset;
}

// Fills in the best values from `begin` to `last` with one band more than `earlier` has. If those
// are the same array, bands are as many as pay their dual.
static void add_band(DynamicProgram *program, const double *earlier, double *values,
                     uint32_t *parents, size_t begin, size_t last, double dual)
{
    const PriceRules *rules = program->rules;
    const double *marks = program->marks, *prices = program->line->prices, *tops = program->tops;
    // With a step, the top price of a place may lie below it, where --bounded forbids it.
    const double *usable = rules->is_bounded ? program->usable : earlier;
    envelope_start(&program->at_top,
                   (Lines){tops, marks, usable, marks, program->first, program->middle}, last);
    if (rules->is_bounded)
        envelope_start(
            &program->at_last,
            (Lines){marks, NULL, earlier, program->minus_lasts, program->middle, program->end},
            last);
    for (size_t j = begin, known = program->first[begin]; j <= last; j++) {
        for (; rules->is_bounded && known < j; known++)
            program->usable[known] = tops[known] >= prices[known] ? earlier[known] : -INFINITY;
        uint32_t parent = envelope_best(&program->at_top, j);
        double best = parent == NO_LINE
                          ? -INFINITY
                          : earlier[parent] + tops[parent] * (marks[j] - marks[parent]);
        const uint32_t other = rules->is_bounded ? envelope_best(&program->at_last, j) : NO_LINE;
        if (other != NO_LINE &&
            -program->minus_lasts[j] >= lowest_for(rules, prices[j - 1],
                                                   limits_at(program->line->limits, j - 1),
                                                   program->offset)) {
            const double value =
                earlier[other] - program->minus_lasts[j] * (marks[j] - marks[other]);
            parent = value > best ? other : parent;
            best = MAX(value, best);
        }
        values[j] = best - dual;
        parents[j] = parent;
    }
}

double revenue_of(const DynamicProgram *program, const Breaks *breaks)
{
    long double revenue = 0;
    for (size_t b = 0; b < breaks->count; b++) {
        const Band band = band_of(program->line, breaks, b);
        revenue += (long double)band.weight * top_price(program->rules, band, program->offset);
    }
    return breaks->count == 0 || isnan(revenue) ? -INFINITY : (double)revenue;
}

static void reverse(Breaks *breaks)
{
    for (size_t a = 0, b = breaks->count; a + 1 < b--; a++) {
        const uint32_t end = breaks->ends[a];
        breaks->ends[a] = breaks->ends[b];
        breaks->ends[b] = end;
    }
}

double best_with_dual(DynamicProgram *program, double dual, Breaks *breaks)
{
    const size_t places = program->line->places;
    program->values[0] = 0;
    add_band(program, program->values, program->values, program->parents, 1, places, dual);
    breaks->count = 0;
    for (size_t j = places; j > 0 && isfinite(program->values[places]); j = program->parents[j])
        breaks_add(breaks, j);
    reverse(breaks);
    return revenue_of(program, breaks);
}

// The values of every `stretch`-th layer are kept, and the parents of one stretch at a time.
typedef struct {
    size_t size, stretch;
    size_t *begins, *lasts; // of each layer, the places that a whole plan can pass through
    double *checkpoints, *rows[2];
    uint32_t *parents;
} Layers;

// A layer has plans with that many bands. Returns the value of the last place.
static double compute_layer(DynamicProgram *program, Layers *layers, size_t layer)
{
    const size_t size = layers->size, within = (layer - 1) % layers->stretch;
    const double *checkpoint = layers->checkpoints + (layer - 1) / layers->stretch * size;
    double *values = layers->rows[layer % 2];
    for (size_t j = 0; j < size; j++)
        values[j] = -INFINITY;
    if (layers->begins[layer] <= layers->lasts[layer])
        add_band(program, within ? layers->rows[(layer - 1) % 2] : checkpoint, values,
                 layers->parents + within * size, layers->begins[layer], layers->lasts[layer], 0);
    if (layer % layers->stretch == 0)
        COPY(layers->checkpoints + layer / layers->stretch * size, values, size);
    return values[size - 1];
}

static Layers layers_new(const DynamicProgram *program, size_t k)
{
    enum { PARENTS_TO_SPARE = 1 << 24 };
    const size_t size = program->line->places + 1;
    const size_t stretch = CLAMP(PARENTS_TO_SPARE / size, (size_t)sqrt(2 * (double)k), k);
    require_memory((double)size * (12 * (double)stretch + 16), "the proof for so many bands",
                   "give a smaller -k");
    const Layers layers = {size,
                           stretch,
                           NEW(size_t, k + 1),
                           NEW(size_t, k + 1),
                           NEW(double, (k / stretch + 1) * size),
                           {NEW(double, size), NEW(double, size)},
                           NEW(uint32_t, stretch * size)};
    for (size_t j = 1; j < size; j++)
        layers.checkpoints[j] = -INFINITY;
    for (size_t layer = k, begin = size - 1; layer > 0; layer--, begin = program->first[begin])
        layers.begins[layer] = MAX(begin, layer);
    for (size_t layer = 1, last = 0; layer <= k; layer++) {
        while (last + 1 < size && program->first[last + 1] <= layers.lasts[layer - 1])
            last++;
        layers.lasts[layer] = last;
    }
    return layers;
}

double best_with_count(DynamicProgram *program, size_t k, const Budget *budget, Breaks *breaks)
{
    Layers layers = layers_new(program, k);
    size_t best_layer = 0, done = 0;
    for (double best = -INFINITY; done < k && !budget_is_spent(budget);) {
        const double value = compute_layer(program, &layers, ++done);
        best_layer = value > best ? done : best_layer;
        best = MAX(value, best);
    }
    breaks->count = 0;
    size_t held = done == k ? (k - 1) / layers.stretch : NONE;
    for (size_t layer = best_layer, j = layers.size - 1; layer > 0 && done == k; layer--) {
        const size_t stretch = (layer - 1) / layers.stretch;
        for (size_t again = stretch * layers.stretch + 1; stretch != held && again <= layer;
             again++)
            compute_layer(program, &layers, again);
        held = stretch;
        breaks_add(breaks, j);
        j = layers.parents[(layer - 1) % layers.stretch * layers.size + j];
    }
    reverse(breaks);
    FREE_ALL(layers.begins, layers.lasts, layers.checkpoints, layers.rows[0], layers.rows[1],
             layers.parents);
    return done == k ? revenue_of(program, breaks) : NAN;
}
