#include "start.h"

#include "base/memory.h"
#include "base/sort.h"
#include "demand.h"
#include "models/lots/allocation/allocate.h"
#include "models/lots/solve.h"

#include <math.h>

// Returns each branch's place among the hints, or NONE.
static size_t *lots_of_groups(const Instance *instance, const Task *task, Lots *hints)
{
    size_t *lot_of = NEW(size_t, instance->branches);
    for (size_t b = 0; b < instance->branches; b++)
        lot_of[b] = task->start[instance->places[b]];
    Buckets groups = buckets_of(lot_of, instance->branches, instance->branches);
    for (size_t g = 0; g < groups.count; g++) {
        const size_t *members = bucket_members(&groups, g), count = bucket_size(&groups, g);
        uint8_t lot[MOST_SIZES];
        if (count > 0 && !parse_lot(task->start_names[g], lot, instance->sizes))
            find_best_lot(instance, members, count, &task->budget, lot);
        for (size_t m = 0; m < count; m++)
            lot_of[members[m]] = add_lot(hints, lot, instance->sizes);
    }
    buckets_free(&groups);
    return lot_of;
}

double resume_order(const Instance *instance, const Task *task, Lots *hints, Plan *best)
{
    size_t *only_lot = lots_of_groups(instance, task, hints);
    Lot *lots = pick_lots(hints, NULL, hints->count);
    bool is_allowed = hints->count <= instance->rules.k;
    for (size_t l = 0; l < hints->count; l++)
        is_allowed = is_allowed && space_has(&instance->rules.space, lots[l]);
    Plan plan = {0};
    if (hints->count > 0)
        plan = allocate_lots(instance, lots, hints->count, only_lot, INFINITY, &task->budget).plan;
    const double cost = plan.lot_of ? plan.cost : NAN;
    if (is_allowed)
        keep_closer(best, &plan);
    lot_plan_free(&plan);
    free(lots);
    free(only_lot);
    return cost;
}

// False if the group's cell in the column `lot` is empty. There, unlike in a name, 3 is a lot.
static bool read_lot(const GivenPlan *given, size_t group, size_t sizes, uint8_t *lot)
{
    Scratch scratch;
    const Text text = group_text(given, group, "lot", &scratch);
    uint64_t pieces = 0;
    if (sizes == 1 && whole_number_parse(text, &pieces) && pieces > 0 && pieces <= MOST_PER_SIZE)
        *lot = (uint8_t)pieces;
    else if (text.length > 0 && !parse_lot(text, lot, sizes))
        refuse_cell(given->table, given->group_rows[group],
                    detail_column(given, given->group_rows[group], "lot"),
                    "is not a lot with a count for each size of the demand, such as 1-2-2-1");
    return text.length > 0;
}

// -1 if the row has none.
static int64_t read_multiplier(const GivenPlan *given, size_t row)
{
    const size_t table_row = given->table_rows[row],
                 column = detail_column(given, table_row, "multiplier");
    const double value = column == NONE ? -1 : table_number(given->table, table_row, column);
    if (column != NONE && (value < 0 || value != floor(value) || value > LARGEST_TOTAL))
        refuse_cell(given->table, table_row, column, "is not a whole number from 0 to 1e9");
    return (int64_t)value;
}

Plan given_order(const Instance *instance, const GivenPlan *given, const Budget *budget)
{
    Plan plan = {.lot_of = NEW(size_t, instance->branches),
                 .multipliers = NEW(int64_t, instance->branches)};
    for (size_t b = 0; b < instance->branches; b++) {
        plan.lot_of[b] = given->group_of[instance->places[b]];
        plan.multipliers[b] =
            plan.lot_of[b] == NONE ? 0 : read_multiplier(given, instance->places[b]);
    }
    Buckets groups = buckets_of(plan.lot_of, instance->branches, given->groups);
    for (size_t g = 0; g < given->groups; g++) {
        uint8_t lot[MOST_SIZES];
        if (!parse_lot(given->names[g], lot, instance->sizes) &&
            !read_lot(given, g, instance->sizes, lot))
            find_best_lot(instance, bucket_members(&groups, g), bucket_size(&groups, g), budget,
                          lot);
        for (size_t m = 0; m < bucket_size(&groups, g); m++)
            plan.lot_of[bucket_members(&groups, g)[m]] = add_lot(&plan.lots, lot, instance->sizes);
    }
    buckets_free(&groups);
    complete_multipliers(instance, budget, &plan);
    return plan;
}
