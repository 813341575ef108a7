#include "facilities.h"

#include "base/memory.h"
#include "methods/heap.h"
#include "models/cluster/value.h"

// What fits one group fits all smaller ones, so the largest may take the cheapest.
Plan give_facilities(const Problem *problem, const size_t *group_of)
{
    const size_t k = problem->k;
    int64_t *loads = NEW(int64_t, k); // plus one, if the group has rows
    for (size_t row = 0; row < problem->rows; row++)
        loads[group_of[row]] += problem->demands[row] + (loads[group_of[row]] == 0);
    size_t *groups = largest_first(loads, k), *facilities = largest_first(problem->capacities, k),
           *facility_of = NEW(size_t, k);
    Heap fitting = {0};
    bool do_fit = true;
    for (size_t g = 0, f = 0; g < k && loads[groups[g]] > 0 && do_fit; g++) {
        for (; f < k && problem->capacities[facilities[f]] >= loads[groups[g]] - 1; f++)
            heap_push(&fitting, (Ranked){group_fee(problem, facilities[f]), facilities[f]});
        do_fit = fitting.count > 0;
        facility_of[groups[g]] = do_fit ? heap_pop(&fitting).index : NONE;
    }
    Plan plan = do_fit ? new_plan(problem) : (Plan){0};
    for (size_t row = 0; row < problem->rows && do_fit; row++)
        plan.group_of[row] = facility_of[group_of[row]];
    if (do_fit)
        value_plan(problem, &plan, NULL);
    FREE_ALL(loads, groups, facilities, facility_of, fitting.items);
    return plan;
}
