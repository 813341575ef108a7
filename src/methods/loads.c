#include "loads.h"

#include "base/memory.h"

#include <float.h>
#include <math.h>

static const double LARGEST_TOTAL = 1e15, LARGEST_SCALE = 1e290;

// Rounds down, but not what is whole except for the error of reading and scaling it.
static double whole_part(double value)
{
    return floor(value * (1 + 2 * DBL_EPSILON));
}

int64_t *whole_demands(const double *demands, size_t count, LoadUnit *unit)
{
    double total = 0, scale = 1;
    for (size_t i = 0; i < count; i++)
        total += demands[i];
    while (total * scale > LARGEST_TOTAL)
        scale /= 10;
    for (size_t i = 0; i < count; i++)
        while (10 * total * scale <= LARGEST_TOTAL && scale < LARGEST_SCALE &&
               whole_part(demands[i] * scale) < demands[i] * scale * (1 - 2 * DBL_EPSILON))
            scale *= 10;
    int64_t *wholes = NEW(int64_t, count), divisor = 0;
    for (size_t i = 0; i < count; i++) {
        wholes[i] = (int64_t)whole_part(demands[i] * scale);
        divisor = common_divisor(wholes[i], divisor);
    }
    *unit = (LoadUnit){scale, MAX(divisor, 1), 0};
    for (size_t i = 0; i < count; i++) {
        wholes[i] /= unit->divisor;
        unit->total += wholes[i];
    }
    return wholes;
}

int64_t whole_capacity(double capacity, LoadUnit unit)
{
    return (int64_t)fmin(whole_part(capacity * unit.scale), (double)(unit.total * unit.divisor)) /
           unit.divisor;
}

double program_unit(int64_t largest)
{
    enum { LARGEST_WHOLE = 100000, LARGEST_DIVIDED = 1000 };

    int64_t unit = 1;
    while (largest > LARGEST_WHOLE && largest / unit >= LARGEST_DIVIDED)
        unit *= 10;
    return (double)unit;
}
