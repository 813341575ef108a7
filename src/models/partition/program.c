#include "program.h"

#include "base/memory.h"

#include <math.h>

// The variables x come first, row by row.
static void add_assignments(const Instance *instance, Model *model)
{
    for (size_t row = 0; row < instance->rows; row++) {
        add_constraint(model, instance->slots > instance->k ? AT_MOST : EXACTLY, 1, "placed%zu",
                       row + 1);
        for (size_t g = 0; g < instance->k; g++)
            add_term(model, add_variable(model, BINARY, 0, "x%zu_%zu", row + 1, g + 1), 1);
    }
}

static void keep_apart(const Instance *instance, size_t i, size_t j, Model *model)
{
    for (size_t g = 0; g < instance->k; g++) {
        add_constraint(model, AT_MOST, 1, "apart%zu_%zu_%zu", i + 1, j + 1, g + 1);
        add_term(model, i * instance->k + g, 1);
        add_term(model, j * instance->k + g, 1);
    }
}

// Its y may be 1 only if the two rows' group numbers are the same, and not 0.
static void add_pair(const Instance *instance, size_t i, size_t j, double cost, Model *model)
{
    const size_t k = instance->k, y = add_variable(model, BINARY, cost, "y%zu_%zu", i + 1, j + 1);
    const size_t ends[] = {i, j};
    for (size_t end = 0; end < 2; end++) {
        add_constraint(model, AT_MOST, (double)k, "same%zu_%zu", ends[end] + 1, ends[!end] + 1);
        add_term(model, y, (double)k);
        for (size_t g = 0; g < k; g++) {
            add_term(model, ends[end] * k + g, (double)(g + 1));
            add_term(model, ends[!end] * k + g, -(double)(g + 1));
        }
    }
    if (instance->slots == k)
        return;
    add_constraint(model, AT_MOST, 0, "kept%zu_%zu", i + 1, j + 1);
    add_term(model, y, 1);
    for (size_t g = 0; g < k; g++)
        add_term(model, i * k + g, -1);
}

// A size that is not fixed has a variable u for each of its values.
static void add_size(const Instance *instance, size_t group, Model *model)
{
    const Size size = instance->sizes[group];
    const bool is_fixed = size.least == size.most;
    add_constraint(model, EXACTLY, is_fixed ? (double)size.least : 0, "size%zu", group + 1);
    for (size_t row = 0; row < instance->rows; row++)
        add_term(model, row * instance->k + group, 1);
    if (is_fixed)
        return;
    const size_t first = model->variable_count;
    for (size_t s = size.least; s <= size.most; s++)
        add_term(model, add_variable(model, BINARY, 0, "u%zu_%zu", s, group + 1), -(double)s);
    add_constraint(model, EXACTLY, 1, "one_size%zu", group + 1);
    for (size_t u = first; u < model->variable_count; u++)
        add_term(model, u, 1);
}

static double pairs_in(size_t size)
{
    return (double)size * (double)(size - 1) / 2;
}

// There are as many y as the groups have pairs, so that none can be 0 that may be 1.
static void count_pairs(const Instance *instance, size_t first_u, Model *model)
{
    const Size *sizes = instance->sizes;
    double fixed = 0;
    for (size_t g = 0; g < instance->k; g++)
        fixed += sizes[g].least == sizes[g].most ? pairs_in(sizes[g].least) : 0;
    add_constraint(model, EXACTLY, fixed, "pairs");
    for (size_t y = instance->rows * instance->k; y < first_u; y++)
        add_term(model, y, 1);
    for (size_t g = 0, u = first_u; g < instance->k; g++)
        for (size_t s = sizes[g].least; sizes[g].least < sizes[g].most && s <= sizes[g].most; s++)
            add_term(model, u++, -pairs_in(s));
}

void write_partition_program(const Instance *instance, Model *model)
{
    const double pairs = pairs_in(instance->rows), k = (double)instance->k;
    require_model_memory(4 * pairs, pairs * (5 * k + 4), "take fewer rows or groups");
    add_assignments(instance, model);
    double *means = NEW(double, instance->rows);
    for (size_t i = 0; i < instance->rows; i++) {
        mean_distances_from(instance->distances, i, instance->distances, means);
        for (size_t j = i + 1; j < instance->rows; j++)
            if (isinf(means[j]))
                keep_apart(instance, i, j, model);
            else
                add_pair(instance, i, j, 2 * badness(instance, means[j]), model);
    }
    free(means);
    const size_t first_u = model->variable_count;
    for (size_t g = 0; g < instance->k; g++)
        add_size(instance, g, model);
    if (first_u > instance->rows * instance->k)
        count_pairs(instance, first_u, model);
}
