#include "facilities.h"

#include "base/memory.h"
#include "methods/heap.h"
#include "models/cluster/value.h"

// What fits one group fits all smaller ones, so the largest may take the cheapest.
Plan give_facilities(const Instance *instance, const size_t *group_of)
{
    const size_t k = instance->k;
    int64_t *loads = NEW(int64_t, k); // plus one, if the group has rows
    for (size_t row = 0; row < instance->rows; row++)
        loads[group_of[row]] += instance->demands[row] + (loads[group_of[row]] == 0);
    size_t *groups = largest_first(loads, k), *facilities = largest_first(instance->capacities, k),
           *facility_of = NEW(size_t, k);
    Heap fitting = {0};
    bool do_fit = true;
    for (size_t g = 0, f = 0; g < k && loads[groups[g]] > 0 && do_fit; g++) {
        for (; f < k && instance->capacities[facilities[f]] >= loads[groups[g]] - 1; f++)
            heap_push(&fitting, (Ranked){group_fee(instance, facilities[f]), facilities[f]});
        do_fit = fitting.count > 0;
        facility_of[groups[g]] = do_fit ? heap_pop(&fitting).index : NONE;
    }
    Plan plan = do_fit ? new_plan(instance) : (Plan){0};
    for (size_t row = 0; row < instance->rows && do_fit; row++)
        plan.group_of[row] = facility_of[group_of[row]];
    if (do_fit)
        value_plan(instance, &plan, NULL);
    FREE_ALL(loads, groups, facilities, facility_of, fitting.items);
    return plan;
}
