#include "demands.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/sort.h"
#include "table/ids.h"

#include <math.h>

static const double LARGEST_DEMAND = 1e30;
// A list of two that differ so much, such as 1,200, may be meant as one number.
static const double UNLIKELY_RATIO = 30;

// In 1,000 the second item shows that no list was meant.
static void take_amounts(const Option *option, const char *text, bool allows_inf,
                         const char *expected)
{
    Amounts *amounts = option->target;
    *amounts = (Amounts){reallocate(amounts->values, strlen(text) + 1, sizeof(double)), 0};
    for (Text rest = text_of(text), item; text_next_item(&rest, ',', &item);) {
        double *amount = &amounts->values[amounts->count++];
        if (allows_inf && number_is_infinity(item))
            *amount = INFINITY;
        else if (!plain_number_parse(item, amount) || *amount < 0 ||
                 (item.length == 3 && *item.bytes == '0' && *amount == floor(*amount) &&
                  is_digit(item.bytes[1])))
            refuse_option(option, text, expected);
    }
    const double *values = amounts->values;
    if (amounts->count == 2 && strlen(strchr(text, ',')) == 4 && values[0] >= 1 &&
        values[1] >= UNLIKELY_RATIO * values[0] && isfinite(values[1]))
        warn("--%s: %s is a list of two; write one number without a comma", option->name, text);
}

void take_capacities(const Option *option, const char *text)
{
    take_amounts(option, text, true, "a capacity such as 1200, or a list such as 60,80,100");
}

void take_costs(const Option *option, const char *text)
{
    take_amounts(option, text, false, "a cost such as 1200, or a list such as 500,200,150");
}

Demands read_demands(Table *table)
{
    const size_t column = optional_column(&table->header, "demand");
    double *values = column == NONE ? NULL : table_amounts(table, column);
    for (size_t row = 0; values && row < table->rows; row++)
        if (values[row] > LARGEST_DEMAND)
            refuse_cell(table, row, column, "is over the limit of 1e30 for a demand");
    return (Demands){table, id_column(table), values};
}

double *optional_amounts(Table *table, const char *role, double otherwise)
{
    const size_t column = optional_column(&table->header, role);
    const bool allows_inf = strcmp(role, "capacity") == 0;
    double *amounts = NEW(double, table->rows);
    if (column != NONE)
        table_mark_read(table, column);
    for (size_t row = 0; row < table->rows; row++) {
        const bool is_given = column != NONE && !table_is_blank(table, row, column);
        Scratch scratch;
        amounts[row] = !is_given ? otherwise
                       : allows_inf && number_is_infinity(table_text(table, row, column, &scratch))
                           ? INFINITY
                           : table_number(table, row, column);
        if (amounts[row] < 0)
            refuse_cell(table, row, column, "is negative");
    }
    return amounts;
}

void warn_of_no_demand(const Demands *demands, size_t likely)
{
    suggest_column(&demands->table->header, "demand", ", so each row counts 1", likely);
}

void warn_of_no_capacity_or_cost(const Table *table)
{
    const Header *header = &table->header;
    const bool knows_capacity = has_role(header, "capacity") || assigned_name(header, "capacity");
    suggest_column(header, knows_capacity ? "cost" : "capacity", "", unused_number_column(table));
}

size_t *look_up_start(const Task *task, const Dictionary *ids, Buffer *warning)
{
    size_t *places = NEW(size_t, task->count), unknown = NONE;
    bool is_any_known = false;
    for (size_t row = 0; row < task->count && ids->count > 0; row++) {
        const size_t group = task->start[row];
        if (group == NONE)
            continue;
        places[group] = dictionary_find(ids, task->start_names[group]);
        is_any_known |= places[group] != NONE;
        unknown = places[group] == NONE ? group : unknown;
    }
    if (is_any_known && unknown == NONE)
        return places;
    if (is_any_known)
        buffer_printf(warning,
                      "the start's \"%.*s\" is not among the listed ids, so all its names count as "
                      "mere groups",
                      SHOWN(task->start_names[unknown]));
    free(places);
    return NULL;
}

bool lacks_room(const Demands *demands, const size_t *rows, const Bins *bins,
                const double *capacities, size_t usable, Buffer *reason)
{
    size_t *order = largest_first(bins->capacities, bins->groups), heaviest = 0;
    double demand = 0, capacity = 0;
    int64_t lack = 0;
    for (size_t row = 0; row < bins->rows; row++) {
        heaviest = bins->demands[row] > bins->demands[heaviest] ? row : heaviest;
        demand += demand_of(demands, rows[row]);
        lack += bins->demands[row];
    }
    for (size_t g = 0; g < usable; g++) {
        capacity += capacities[order[g]];
        lack -= lack > 0 ? bins->capacities[order[g]] : 0;
    }
    Scratch texts[3];
    if (bins->demands[heaviest] > bins->capacities[*order])
        buffer_printf(reason, "row %.*s needs %s, the largest capacity is %s",
                      SHOWN(row_id(demands->table, demands->id_column, rows[heaviest], texts + 2)),
                      number_string(demand_of(demands, rows[heaviest]), texts),
                      number_string(capacities[*order], texts + 1));
    else if (lack > 0 && demand > capacity)
        buffer_printf(reason, "the rows need %s in all, but %zu group%s can take only %s",
                      number_string(demand, texts), usable, plural(usable),
                      number_string(capacity, texts + 1));
    free(order);
    return reason->length > 0;
}

Status explain_packing(Packing packing, const Budget *budget, Buffer *reason)
{
    if (packing == UNPACKABLE) {
        buffer_printf(reason, "there is room in all, but no way to pack the rows into the groups");
        return INFEASIBLE;
    }
    buffer_printf(reason, "no way was found to pack the rows into the groups; add room%s",
                  more_search(budget));
    return UNKNOWN;
}

double load_of(const Demands *demands, const Task *task, const size_t *members, size_t count)
{
    long double load = 0;
    for (size_t m = 0; m < count; m++)
        load += demand_of(demands, task->rows[members[m]]);
    return (double)load;
}

const char *broken_capacity_rule(const Demands *demands, const Task *task, const size_t *group_of,
                                 const double *capacities, size_t groups)
{
    Buckets members = buckets_of(group_of, task->count, groups);
    const char *broken = members.starts[groups] < task->count ? "a row has no group"
                         : task->k && groups > task->k        ? "there are too many groups"
                                                              : NULL;
    const double total = load_of(demands, task, members.members, members.starts[groups]);
    for (size_t g = 0; g < groups && !broken; g++) {
        const size_t count = bucket_size(&members, g);
        if (load_of(demands, task, bucket_members(&members, g), count) >
            capacities[g] + 2e-14 * total * (double)count)
            broken = "a group is over its capacity";
    }
    buckets_free(&members);
    return broken;
}
