#include "check.h"

#include "memory.h"

#include <math.h>

static const char *broken_center_rule(const Request *request, const Task *task, const Plan *plan,
                                      size_t group, bool *is_used)
{
    const size_t sites = request->input.site_ids.count, center = plan->centers[group];
    if (center >= (sites ? sites : task->count) || is_used[center] ||
        (!sites && plan->group_of[center] != group))
        return "a group has no centre of its own";
    is_used[center] = true;
    return NULL;
}

const char *broken_rule(const Request *request, const Task *task, const Plan *plan, size_t groups)
{
    Buckets members = buckets_of(plan->group_of, task->count, groups);
    bool *is_used = NEW(bool, task->count + request->input.site_ids.count);
    const char *broken = members.starts[groups] < task->count ? "a row has no group"
                         : task->k && groups > task->k        ? "there are too many groups"
                                                              : NULL;
    long double total = 0;
    for (size_t row = 0; row < task->count; row++)
        total += demand_of(request, task->rows[row]);
    for (size_t g = 0; g < groups && !broken; g++) {
        const size_t count = bucket_size(&members, g);
        long double load = 0;
        for (size_t m = 0; m < count; m++)
            load += demand_of(request, task->rows[bucket_members(&members, g)[m]]);
        if (count > 0 && request->objective == MEDIAN)
            broken = broken_center_rule(request, task, plan, g, is_used);
        if (!broken && load > plain_capacity(request, g, plan->centers[g]) + 2e-14L * total * count)
            broken = "a group is over its capacity";
    }
    buckets_free(&members);
    free(is_used);
    return broken;
}
