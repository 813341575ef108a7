#include "poorest.h"

#include "base/memory.h"
#include "runs.h"

typedef struct {
    PriceRules rules;
    double *prices, *weights;
    PriceLimits *limits;
    Instance instance;
    Line line;
} Mirror;

static double *reversed(const double *values, size_t count, double sign)
{
    double *image = NEW(double, count);
    for (size_t i = 0; i < count; i++)
        image[i] = sign * values[count - 1 - i];
    return image;
}

static PriceLimits mirrored(PriceLimits limits)
{
    return (PriceLimits){-limits.ceiling, -limits.floor};
}

static void mirror_start(Mirror *mirror, const Instance *instance)
{
    const size_t rows = instance->rows;
    const Grid *grid = &instance->rules->grid;
    PriceRules *rules = &mirror->rules;
    *rules = *instance->rules;
    rules->grid.ending = -grid->ending;
    rules->grid.rungs = grid->rungs ? reversed(grid->rungs, grid->rung_count, -1) : NULL;
    rules->limits = mirrored(rules->limits);
    rules->target = -rules->cap;
    rules->cap = INFINITY;
    mirror->prices = reversed(instance->prices, rows, -1);
    mirror->weights = reversed(instance->weights, rows, 1);
    mirror->limits = instance->limits ? NEW(PriceLimits, rows) : NULL;
    for (size_t row = 0; instance->limits && row < rows; row++)
        mirror->limits[row] = mirrored(instance->limits[rows - 1 - row]);
    mirror->instance =
        (Instance){rules, mirror->prices, mirror->weights, rows, instance->k, mirror->limits};
    mirror->line = line_of(&mirror->instance);
}

static void mirror_free(Mirror *mirror)
{
    line_free(&mirror->line);
    FREE_ALL(mirror->prices, mirror->weights, mirror->limits, mirror->rules.grid.rungs);
}

Grouping poorest_by(ExactMethod *method, const Instance *instance, const Budget *budget)
{
    Mirror mirror;
    mirror_start(&mirror, instance);
    Grouping best = method(&mirror.instance, &mirror.line, budget);
    mirror_free(&mirror);
    size_t *groups = NEW(size_t, instance->rows);
    for (size_t row = 0; row < instance->rows; row++)
        groups[row] = instance->k - 1 - best.groups[instance->rows - 1 - row];
    free(best.groups);
    best.groups = groups;
    return best;
}

double least_revenue(const Instance *instance, double offset, const Budget *budget)
{
    Mirror mirror;
    mirror_start(&mirror, instance);
    const double most = most_revenue(&mirror.line, &mirror.rules, instance->k, offset, budget);
    mirror_free(&mirror);
    return -most;
}
