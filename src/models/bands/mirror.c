#include "mirror.h"

#include "base/memory.h"

double *reversed(const double *values, size_t count, double sign)
{
    double *image = NEW(double, count);
    for (size_t i = 0; i < count; i++)
        image[i] = sign * values[count - 1 - i];
    return image;
}

PriceRules mirrored_rules(const PriceRules *rules)
{
    const Grid *grid = &rules->grid;
    PriceRules image = *rules;
    image.grid.ending = -grid->ending;
    image.grid.rungs = grid->rungs ? reversed(grid->rungs, grid->rung_count, -1) : NULL;
    image.limits = mirrored_limits(rules->limits);
    image.target = -rules->cap;
    image.cap = -rules->target;
    return image;
}
