#include "grid.h"

#include <math.h>

static bool is_whole(double value)
{
    return fabs(value - round(value)) <= 1e-15 * value;
}

Grid grid_of(double step, double ending)
{
    for (int decimals = 0; decimals <= 12; decimals++) {
        const double scale = pow(10, decimals);
        if (is_whole(step * scale) && is_whole(ending * scale))
            return (Grid){
                .step = round(step * scale), .ending = round(ending * scale), .scale = scale};
    }
    return (Grid){.step = step, .ending = ending, .scale = 1};
}

static double grid_point(const Grid *grid, double n)
{
    return (n * grid->step + grid->ending) / grid->scale;
}

static double steps_up_to(const Grid *grid, double price)
{
    const double n = round((price * grid->scale - grid->ending) / grid->step);
    return grid_point(grid, n) <= price ? n : n - 1;
}

static size_t rungs_up_to(const Grid *grid, double price)
{
    size_t low = 0, high = grid->rung_count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (grid->rungs[middle] <= price)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

double grid_floor(const Grid *grid, double price)
{
    if (grid->step > 0)
        return MIN(grid_point(grid, steps_up_to(grid, price)), price);
    if (!grid->rungs)
        return price;
    const size_t count = rungs_up_to(grid, price);
    return count > 0 ? grid->rungs[count - 1] : -INFINITY;
}

double grid_next(const Grid *grid, double price)
{
    if (grid->step > 0)
        return grid_point(grid, steps_up_to(grid, price) + 1);
    if (!grid->rungs)
        return price;
    const size_t count = rungs_up_to(grid, price);
    return count < grid->rung_count ? grid->rungs[count] : INFINITY;
}

double grid_ceiling(const Grid *grid, double price)
{
    return grid_floor(grid, price) == price ? price : grid_next(grid, price);
}
