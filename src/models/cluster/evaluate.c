#include "evaluate.h"

#include "base/memory.h"

static const char *broken_center_rule(const Request *request, const Task *task, const Plan *plan)
{
    const size_t sites = request->input.site_ids.count, centers = sites ? sites : task->count;
    size_t *served = NEW(size_t, centers); // each centre's group, plus one
    bool is_broken = false;
    for (size_t row = 0; row < task->count && !is_broken; row++) {
        const size_t group = plan->group_of[row], center = plan->centers[group];
        is_broken = center >= centers || (served[center] && served[center] != group + 1) ||
                    (!sites && plan->group_of[center] != group);
        served[is_broken ? 0 : center] = group + 1;
    }
    free(served);
    return is_broken ? "a group has no centre of its own" : NULL;
}

const char *broken_cluster_rule(const Request *request, const Task *task, const Plan *plan,
                                size_t groups)
{
    double *capacities = NEW(double, groups);
    for (size_t g = 0; g < groups; g++)
        capacities[g] = plain_capacity(request, g, plan->centers[g]);
    const char *broken =
        broken_capacity_rule(&request->input.demands, task, plan->group_of, capacities, groups);
    free(capacities);
    return broken || request->objective != MEDIAN ? broken
                                                  : broken_center_rule(request, task, plan);
}
