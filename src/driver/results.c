#include "results.h"

#include "base/memory.h"
#include "driver/rules/group_sums.h"
#include "table/ids.h"
#include "table/missing.h"
#include "table/numeric.h"

#include <math.h>

void find_parts_of_input(Results *results)
{
    const Table *table = results->table;
    size_t key_count = 0, count = 0,
           *keys = number_by_keys(table, results->by_columns, results->by_count, &key_count);
    size_t *numbers = NEW(size_t, key_count); // of each key's part, from 1
    results->part_of = NEW(size_t, table->rows);
    results->left_out = NEW(size_t, key_count);
    for (size_t row = 0; row < table->rows; row++) {
        if (!is_left_out(table, row) && numbers[keys[row]] == 0)
            numbers[keys[row]] = ++count;
        results->part_of[row] = is_left_out(table, row) ? NONE : numbers[keys[row]] - 1;
    }
    for (size_t row = 0; row < table->rows; row++)
        if (is_left_out(table, row) && numbers[keys[row]] > 0)
            results->left_out[numbers[keys[row]] - 1]++;
    results->parts = buckets_of(results->part_of, table->rows, count);
    FREE_ALL(keys, numbers);
}

static bool plans_leave_out(const Results *results)
{
    return rules_leave_out(results->rules->options) || results->solver->out_reason;
}

// The columns depend on the options alone, so that a script finds them with any input.
static bool may_leave_out(const Results *results)
{
    return results->table->header.options->missing == SKIP_MISSING || plans_leave_out(results);
}

static bool counts_left_out(const Results *results)
{
    return may_leave_out(results) || results->rules->options->sizes.leaves_out;
}

static const char *reason_for(const Results *results, size_t row, bool is_out_of_plan)
{
    if (results->part_of[row] == NONE)
        return results->table->reasons[row];
    const RuleOptions *options = results->rules->options;
    if (!is_out_of_plan || !plans_leave_out(results))
        return "";
    return results->is_evaluation        ? "the plan gives it no group"
           : results->solver->out_reason ? results->solver->out_reason
           : options->penalty            ? "its penalty is less than a place would cost"
                                         : "under the rules, no group can take it";
}

static size_t count_left_out(const Results *results, size_t part, const Outcome *outcome)
{
    const bool may_stay_out = plans_leave_out(results) || results->rules->options->sizes.leaves_out;
    return results->left_out[part] + (may_stay_out ? outcome->rows_out : 0);
}

static void put_blanks(Writer *writer, const char *names)
{
    for (Text rest = text_of(names ? names : ""), name;
         rest.length > 0 && text_next_item(&rest, ',', &name);)
        put_text(writer, text_of(""));
}

// The list may be NULL.
static void put_new_names(Writer *writer, const char *names, const Header *header,
                          const size_t *columns, size_t count)
{
    Buffer own = {0};
    for (Text rest = text_of(names ? names : ""), name;
         rest.length > 0 && text_next_item(&rest, ',', &name);) {
        own.length = 0;
        buffer_printf(&own, "%.*s", (int)name.length, name.bytes);
        put_new_name(writer, buffer_string(&own), header, columns, count);
    }
    buffer_free(&own);
}

// Moves the first of these lines into the row at hand.
static void put_line(Writer *writer, Text *lines)
{
    Text line;
    if (lines->length > 0 && text_next_item(lines, '\n', &line)) {
        put_fields(writer, line);
        put_fields(writer, text_of("\t"));
    }
}

// Rows of a part with no plan stay, with empty cells, unless no part has one.
static void put_plan_rows(const Results *results, size_t k_index, const bool *is_kept,
                          Writer *writer, Output *output)
{
    typedef struct {
        size_t row;
        Text lines, names;
    } Cursor;

    Cursor *cursors = NEW(Cursor, results->parts.count);
    bool any_plan = false;
    for (size_t part = 0; part < results->parts.count; part++) {
        const Outcome *outcome = outcome_of(results, k_index, part);
        cursors[part].lines = buffer_text(&outcome->plan.text);
        cursors[part].names = buffer_text(&outcome->named_rows.text);
        any_plan = any_plan || has_plan(outcome);
    }
    for (size_t row = 0; any_plan && row < results->table->rows; row++) {
        const size_t part = results->part_of[row];
        const Outcome *outcome = part == NONE ? NULL : outcome_of(results, k_index, part);
        Cursor *cursor = outcome && has_plan(outcome) ? &cursors[part] : NULL;
        const size_t group = cursor ? outcome->group[cursor->row++] : NONE;
        put_tag_values(writer, results->tags);
        put_kept_cells(writer, results->table, row, is_kept);
        if (results->is_sweep)
            put_count(writer, results->ks[k_index]);
        put_number(writer, group == NONE ? NAN : (double)outcome->numbers[group]);
        if (cursor) {
            put_line(writer, &cursor->lines);
            put_line(writer, &cursor->names);
        } else {
            put_blanks(writer, results->solver->plan_columns);
            put_blanks(writer, results->solver->later_columns);
            put_blanks(writer, results->has_names ? "start_group,group_name" : "");
        }
        if (may_leave_out(results))
            put_text(writer, text_of(reason_for(results, row, cursor && group == NONE)));
        end_row(writer);
        flush_if_full(writer, output);
    }
    free(cursors);
}

// An earlier plan's own later columns are replaced like its first ones, and do not keep their
// names.
static bool replaces_later_columns(const Header *header, const char *names)
{
    for (Text rest = text_of(names ? names : ""), name;
         rest.length > 0 && text_next_item(&rest, ',', &name);) {
        const size_t column = find_column(header, name);
        if (column == NONE || column < first_plan_column(header))
            return false;
    }
    return names != NULL;
}

static void put_plan(const Results *results, const char *added, Writer *writer, Output *output)
{
    const Header *header = &results->table->header;
    const char *own = results->solver->later_columns;
    const bool replaces_own = replaces_later_columns(header, own);
    Buffer replacing = {0};
    buffer_printf(&replacing, "%s%s%s", added, replaces_own ? "," : "", replaces_own ? own : "");
    bool *is_kept = put_kept_names(writer, header, NONE, buffer_string(&replacing));
    put_names(writer, buffer_string(&replacing));
    buffer_free(&replacing);
    size_t *all = new_sequence(header->width);
    const char *const later[] = {replaces_own ? NULL : own,
                                 results->has_names ? "start_group,group_name" : NULL,
                                 may_leave_out(results) ? "reason" : NULL};
    for (size_t n = 0; n < LENGTH(later); n++)
        put_new_names(writer, later[n], header, all, header->width);
    free(all);
    end_row(writer);
    for (size_t index = 0; index < results->k_count; index++)
        put_plan_rows(results, index, is_kept, writer, output);
    free(is_kept);
}

static void put_part(const Results *results, size_t part, Writer *writer)
{
    put_tag_values(writer, results->tags);
    for (size_t c = 0; c < results->by_count; c++)
        put_cell(writer, results->table, *bucket_members(&results->parts, part),
                 results->by_columns[c]);
}

// Where each of so many lines begins.
static Text *starts_of_lines(const Writer *writer, size_t count)
{
    Text *lines = NEW(Text, count), rest = buffer_text(&writer->text), line;
    for (size_t l = 0; l < count; l++) {
        lines[l] = rest;
        text_next_item(&rest, '\n', &line);
    }
    return lines;
}

static void put_groups(const Results *results, size_t k_index, size_t part, Writer *writer)
{
    const Outcome *outcome = outcome_of(results, k_index, part);
    if (!has_plan(outcome))
        return;
    const size_t count = outcome->group_count, used = outcome->used, *numbers = outcome->numbers;
    Ranked *order = NEW(Ranked, count);
    Text *lines = starts_of_lines(&outcome->groups, count),
         *later_lines = starts_of_lines(&outcome->ruled_groups, count);
    for (size_t group = 0; group < count; group++)
        order[group] = (Ranked){(double)numbers[group], group};
    sort_ranked(order, count);
    for (size_t place = count - used; place < count; place++) {
        const size_t group = order[place].index;
        put_part(results, part, writer);
        if (results->is_sweep)
            put_count(writer, results->ks[k_index]);
        put_count(writer, numbers[group]);
        put_count(writer, outcome->counts[group]);
        put_line(writer, &lines[group]);
        put_line(writer, &later_lines[group]);
        end_row(writer);
    }
    FREE_ALL(order, lines, later_lines);
}

// Of the plan that is judged, or else of the start. NULL if there is neither.
static const char *broken_rules_column(const Results *results)
{
    return results->is_evaluation ? "broken_rules"
           : results->has_start   ? "start_broken_rules"
                                  : NULL;
}

static void put_summary(const Results *results, size_t k_index, size_t part, Writer *writer)
{
    const Outcome *outcome = outcome_of(results, k_index, part);
    const double difference = fabs(outcome->objective - outcome->bound);
    const size_t used = outcome->used;
    Text line = buffer_text(&outcome->summary.text);
    put_part(results, part, writer);
    const size_t k = outcome->k ? outcome->k : used;
    put_number(writer, k ? (double)k : NAN);
    put_number(writer, has_plan(outcome) ? (double)used : NAN);
    put_number(writer, outcome->objective);
    put_number(writer, outcome->bound);
    put_number(writer, difference == 0 ? 0 : difference / fabs(outcome->objective));
    put_text(writer, text_of(status_name(outcome->status)));
    put_number(writer, round(outcome->seconds * 1000) / 1000);
    put_line(writer, &line);
    if (results->has_start)
        put_number(writer, outcome->start_objective);
    put_text(writer, text_of(results->solver->objective_name));
    put_text(writer, text_of(results->solver->distance_unit ? results->solver->distance_unit : ""));
    if (results->has_names)
        put_number(writer, has_plan(outcome) ? (double)outcome->moves : NAN);
    if (counts_left_out(results))
        put_count(writer, count_left_out(results, part, outcome));
    if (results->is_evaluation)
        put_number(writer, has_plan(outcome) ? (double)outcome->violations.count : NAN);
    if (has_rule_costs(results->rules->options))
        put_number(writer, has_plan(outcome) ? outcome->rule_cost : NAN);
    Text later_line = buffer_text(&outcome->later_summary.text);
    if (has_plan(outcome))
        put_line(writer, &later_line);
    else
        put_blanks(writer, results->solver->later_summary_columns);
    if (broken_rules_column(results))
        put_text(writer, buffer_text(&outcome->broken_rules));
    end_row(writer);
}

static void put_echoed_name(const Solver *solver, const char *name, const char *added,
                            Writer *writer)
{
    if (!solver->echo_prefix) {
        put_input_name(writer, name, added);
        return;
    }
    Buffer whole = {0};
    buffer_printf(&whole, "%s%s", solver->echo_prefix, name);
    put_unique_name(writer, buffer_string(&whole));
    buffer_free(&whole);
}

static void put_added_names(const Results *results, const char *added, Writer *writer)
{
    const Solver *solver = results->solver;
    char *const *input_names = results->table->header.names;
    for (Text rest = text_of(added), name; text_next_item(&rest, ',', &name);) {
        if (*name.bytes != '*')
            put_text(writer, name);
        for (size_t c = 0; *name.bytes == '*' && c < solver->echoed_count; c++)
            put_echoed_name(solver, input_names[solver->echoed_columns[c]], added, writer);
    }
}

// The summary's columns that came after the first release.
static void put_later_names(const Results *results, Writer *writer)
{
    const char *const names[] = {"objective_name",
                                 "distance_unit",
                                 results->has_names ? "moves" : NULL,
                                 counts_left_out(results) ? "left_out" : NULL,
                                 results->is_evaluation ? "broken" : NULL,
                                 has_rule_costs(results->rules->options) ? "rule_cost" : NULL,
                                 results->solver->later_summary_columns,
                                 broken_rules_column(results)};
    for (size_t n = 0; n < LENGTH(names); n++)
        put_new_names(writer, names[n], &results->table->header, results->by_columns,
                      results->by_count);
}

// The groups' columns that came after the first release.
static void put_ruled_names(const Results *results, Writer *writer)
{
    const Solver *solver = results->solver;
    size_t *shown = NEW(size_t, results->by_count + solver->echoed_count), count = 0;
    for (size_t c = 0; c < results->by_count; c++)
        shown[count++] = results->by_columns[c];
    for (size_t c = 0; c < solver->echoed_count; c++)
        shown[count++] = solver->echoed_columns[c];
    put_new_names(writer, solver->later_columns, &results->table->header, shown, count);
    free(shown);
    if (results->has_names)
        put_new_name(writer, "group_name", &results->table->header, results->by_columns,
                     results->by_count);
    put_sum_names(writer, results->rules);
}

static void put_problems(const Results *results, ResultTable which, const char *added,
                         Writer *writer, Output *output)
{
    for (size_t c = 0; c < results->by_count; c++)
        put_input_name(writer, results->table->header.names[results->by_columns[c]], added);
    put_added_names(results, added, writer);
    (which == SUMMARY ? put_later_names : put_ruled_names)(results, writer);
    end_row(writer);
    for (size_t part = 0; part < results->parts.count; part++)
        for (size_t index = 0; index < results->k_count; index++) {
            (which == GROUPS ? put_groups : put_summary)(results, index, part, writer);
            flush_if_full(writer, output);
        }
}

static const char *added_columns(const Results *results, ResultTable which, Buffer *names)
{
    static const char *const SHARED[] = {"group", "group,count",
                                         "groups,objective,bound,gap,status,seconds"};
    const Solver *solver = results->solver;
    const char *const own[] = {solver->plan_columns, solver->groups_columns,
                               solver->summary_columns};
    buffer_printf(names, "%s%s%s%s%s", which == SUMMARY || results->is_sweep ? "k," : "",
                  SHARED[which], *own[which] ? "," : "", own[which],
                  which == SUMMARY && results->has_start ? ",start_objective" : "");
    return buffer_string(names);
}

void check_tag_names(const Results *results)
{
    const Solver *solver = results->solver;
    Buffer names = {0};
    for (ResultTable which = PLAN; which < RESULT_TABLES; which++) {
        added_columns(results, which, &names);
        buffer_add_char(&names, ',');
    }
    buffer_printf(&names,
                  "%s,%s,start_group,group_name,reason,objective_name,distance_unit,moves,left_out,"
                  "broken,rule_cost,broken_rules,start_broken_rules",
                  solver->later_columns ? solver->later_columns : "",
                  solver->later_summary_columns ? solver->later_summary_columns : "");
    check_tags(results->tags, &results->table->header, buffer_string(&names));
    buffer_free(&names);
}

void write_results(const Results *results, ResultTable which, Output *output)
{
    Writer writer = {.digits = results->digits};
    Buffer names = {0};
    const char *added = added_columns(results, which, &names);
    put_tag_names(&writer, results->tags, &results->table->header);
    if (which == PLAN)
        put_plan(results, added, &writer, output);
    else
        put_problems(results, which, added, &writer, output);
    flush_writer(&writer, output);
    buffer_free(&writer.text);
    buffer_free(&names);
}

void results_free(Results *results)
{
    for (size_t o = 0; o < results->k_count * results->parts.count; o++)
        outcome_free(&results->outcomes[o]);
    FREE_ALL(results->outcomes, results->by_columns, results->part_of, results->left_out);
    buckets_free(&results->parts);
}
