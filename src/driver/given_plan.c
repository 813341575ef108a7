#include "given_plan.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/sort.h"
#include "table/ids.h"
#include "table/r_and_pandas.h"

#include <math.h>
#include <stdio.h>

const char *stand_in_for_group(PlanDetails details)
{
    return details.of_groups && !strchr(details.of_groups, ',') ? details.of_groups : NULL;
}

static bool is_among_details(const Header *header, size_t column, const char *names)
{
    bool is_among = false;
    for (Text rest = text_of(names ? names : ""), name;
         names && text_next_item(&rest, ',', &name);) {
        char role[32];
        snprintf(role, sizeof role, "%.*s", SHOWN(name));
        is_among = is_among || plays_role(header, column, role);
    }
    return is_among;
}

static bool is_detail(const Header *header, size_t column, PlanDetails details)
{
    return is_among_details(header, column, details.of_groups) ||
           is_among_details(header, column, details.of_rows);
}

// Beside a column `group`, the details are of that grouping, and of no other.
static bool details_apply(const Header *header, size_t column, PlanDetails details)
{
    const size_t group = find_column(header, text_of("group"));
    return group == NONE || group == column || is_detail(header, column, details);
}

size_t take_plan_columns(Table *table, const char *start, PlanDetails details)
{
    Header *header = &table->header;
    const char *stand_in = stand_in_for_group(details);
    // One that -c names is meant, even beside the groups of an older plan.
    if (!start && stand_in && assigned_name(header, stand_in) && has_role(header, stand_in))
        start = assigned_name(header, stand_in);
    if (!start && find_column(header, text_of("group")) != NONE)
        start = "group";
    if (!start && stand_in && first_with_role(header, stand_in) != NONE)
        start = header->names[first_with_role(header, stand_in)];
    if (!start)
        die("%s: there is no column \"group\" for --evaluate to judge; give the plan with --start "
            "or --start-from",
            header->file);
    const size_t column = named_column(header, text_of(start), "--start");
    for (size_t c = 0; c < header->width && details_apply(header, column, details); c++)
        header->taken[c] |= is_detail(header, c, details);
    return column;
}

size_t detail_column(const GivenPlan *plan, size_t table_row, const char *name)
{
    const size_t column =
        plan->table && table_row != NONE ? first_with_role(&plan->table->header, name) : NONE;
    return column == NONE || table_is_blank(plan->table, table_row, column) ? NONE : column;
}

Text group_text(const GivenPlan *plan, size_t group, const char *name, Scratch *scratch)
{
    const size_t row = plan->group_rows[group], column = detail_column(plan, row, name);
    return column == NONE ? text_of("") : row_id(plan->table, column, row, scratch);
}

double group_number(const GivenPlan *plan, size_t group, const char *name)
{
    const size_t row = plan->group_rows[group], column = detail_column(plan, row, name);
    return column == NONE ? NAN : table_number(plan->table, row, column);
}

// The row of the table whose values in these columns most of the members have, or NONE.
static size_t majority_row(const GivenPlan *plan, const size_t *members, size_t count,
                           const size_t *columns, size_t width, bool *do_agree)
{
    Dictionary seen = {0};
    Buffer key = {0};
    size_t *votes = NEW(size_t, count), winner = NONE, most = 0;
    for (size_t m = 0; m < count; m++) {
        const size_t row = plan->table_rows[members[m]];
        if (table_is_blank(plan->table, row, *columns))
            continue;
        key.length = 0;
        add_row_key(&key, plan->table, row, columns, width);
        const size_t value = dictionary_add(&seen, buffer_text(&key));
        votes[value]++;
        winner = votes[value] > most ? row : winner;
        most = MAX(most, votes[value]);
    }
    *do_agree = seen.count <= 1;
    dictionary_free(&seen);
    buffer_free(&key);
    free(votes);
    return winner;
}

// One who moves a row to another group in a spreadsheet leaves its other cells as they were.
static void find_group_rows(GivenPlan *plan, const char *names, Buffer *warning)
{
    const Header *header = &plan->table->header;
    size_t *columns = NEW(size_t, header->width), width = 0;
    for (size_t c = 0; c < header->width; c++)
        if (is_among_details(header, c, names))
            columns[width++] = c;
    Buckets groups = buckets_of(plan->group_of, plan->rows, plan->groups);
    for (size_t g = 0; g < plan->groups && width > 0; g++) {
        bool do_agree = true;
        plan->group_rows[g] = majority_row(plan, bucket_members(&groups, g),
                                           bucket_size(&groups, g), columns, width, &do_agree);
        if (!do_agree && warning->length == 0)
            buffer_printf(warning,
                          "the rows of group \"%.*s\" differ in \"%s\", and what most of them have "
                          "holds for all",
                          SHOWN(plan->names[g]), header->names[*columns]);
        if (!do_agree && width == 1 && !strstr(buffer_string(warning), "--start"))
            buffer_printf(warning, "; %s%s judges that column as it is",
                          *header->side ? "-c start.group=" : "--start ", header->names[*columns]);
    }
    buckets_free(&groups);
    free(columns);
}

static void check_detail_names(const Header *header, const char *role)
{
    const char *name = role ? assigned_name(header, role) : NULL;
    if (name && *name && find_column(header, text_of(name)) == NONE)
        die("%s: -c: there is no column \"%s\"", header->file, name);
}

static size_t *numbers_in(const Text *names, size_t count)
{
    size_t *numbers = NEW(size_t, count);
    Dictionary seen = {0};
    for (size_t g = 0; g == seen.count && g < count; g++) {
        Scratch scratch;
        uint64_t number = 0;
        if (whole_number_parse(original_integer(names[g], &scratch), &number) && number > 0 &&
            number <= UINT32_MAX)
            dictionary_add(&seen, text_of(number_string((double)number, &scratch)));
        numbers[g] = number;
    }
    const bool are_distinct = seen.count == count;
    dictionary_free(&seen);
    if (!are_distinct)
        free(numbers);
    return are_distinct ? numbers : NULL;
}

GivenPlan given_plan(const Starts *starts, const Table *input, const size_t *rows, size_t count,
                     size_t k, PlanDetails details, Buffer *warning)
{
    const Table *source = starts->earlier ? starts->earlier : input;
    const size_t first = nearest_start(starts, k) * starts->rows;
    GivenPlan plan = {
        .rows = count,
        .group_of = NEW(size_t, count),
        .names = NEW(Text, count),
        .is_earlier = starts->earlier != NULL,
        .column = source->header.names[starts->column],
        .has_own_names =
            !text_is_among(text_of(source->header.names[starts->column]), "group,old_group"),
        .table = details_apply(&source->header, starts->column, details) ? source : NULL,
        .table_rows = NEW(size_t, count),
        .group_rows = NEW(size_t, count)};
    Dictionary seen = {0};
    for (size_t r = 0; r < count; r++) {
        const size_t label = starts->labels[first + rows[r]];
        plan.table_rows[r] = starts->earlier ? starts->source_rows[first + rows[r]] : rows[r];
        plan.group_rows[r] = plan.group_of[r] = NONE;
        if (label == NONE)
            continue;
        const Text name = dictionary_text(&starts->names, label);
        plan.group_of[r] = dictionary_add(&seen, name);
        plan.names[plan.group_of[r]] = name;
    }
    plan.groups = seen.count;
    plan.numbers = numbers_in(plan.names, plan.groups);
    check_detail_names(&source->header, details.of_groups);
    check_detail_names(&source->header, details.of_rows);
    if (plan.table && details.of_groups)
        find_group_rows(&plan, details.of_groups, warning);
    dictionary_free(&seen);
    return plan;
}

void given_plan_free(const GivenPlan *plan)
{
    FREE_ALL(plan->group_of, plan->names, plan->numbers, plan->table_rows, plan->group_rows);
}

bool follows_list(const GivenPlan *plan, size_t length, const char *measures, Buffer *warning)
{
    size_t g = 0;
    while (g < plan->groups && plan->numbers && plan->numbers[g] <= length)
        g++;
    if (g < plan->groups && length > 1 && warning->length == 0)
        buffer_printf(warning,
                      "the groups are not numbered 1 to %zu, so they are matched with the list by "
                      "their %s",
                      length, measures);
    return g == plan->groups;
}

void doubt_names(const GivenPlan *plan, const char *detail, Buffer *warning)
{
    const bool has_detail = plan->table && first_with_role(&plan->table->header, detail) != NONE;
    if (plan->has_own_names && !has_detail && warning->length == 0)
        buffer_printf(warning,
                      "\"%s\" only names the groups, and each gets its best %s; -c %s%s=NAME takes "
                      "that from a column",
                      plan->column, detail, plan->is_earlier ? "start." : "", detail);
}

size_t *regroup(const GivenPlan *plan, const size_t *places)
{
    size_t *group_of = NEW(size_t, plan->rows);
    for (size_t row = 0; row < plan->rows; row++)
        group_of[row] = plan->group_of[row] == NONE ? NONE : places[plan->group_of[row]];
    return group_of;
}
