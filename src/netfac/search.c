#include "search.h"
#include "cluster/regions.h"
#include "shape.h"
double search_plan(const Problem *problem, Rng *rng, const Budget *budget, Plan *best)
{
    search_regions(problem, &NET_SHAPE, default_work(problem, budget), 0, rng, budget, best);
    return 0;
}
