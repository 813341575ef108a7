#include "poorest.h"

#include "base/memory.h"
#include "mirror.h"
#include "runs.h"

typedef struct {
    PriceRules rules;
    double *prices, *weights;
    PriceLimits *limits;
    Instance instance;
    Line line;
} Mirror;

static void mirror_start(Mirror *mirror, const Instance *instance)
{
    const size_t rows = instance->rows;
    PriceRules *rules = &mirror->rules;
    *rules = mirrored_rules(instance->rules);
    rules->cap = INFINITY;
    mirror->prices = reversed(instance->prices, rows, -1);
    mirror->weights = reversed(instance->weights, rows, 1);
    mirror->limits = instance->limits ? NEW(PriceLimits, rows) : NULL;
    for (size_t row = 0; instance->limits && row < rows; row++)
        mirror->limits[row] = mirrored_limits(instance->limits[rows - 1 - row]);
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
