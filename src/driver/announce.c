#include "announce.h"

#include "base/memory.h"
#include "base/message.h"
#include "table/ids.h"

enum { PROGRESS_DIGITS = 7, MOST_LISTED_VIOLATIONS = 50 };

static const double SECONDS_BETWEEN_PROGRESS = 0.25;

static double started_at, shown_at, latest_bound;

void begin_progress(void)
{
    shown_at = started_at = clock_seconds();
    latest_bound = NAN;
}

// Such as "1234.5, bound 1200 (gap 2.8%)", to so many digits.
static const char *describe_plan(double objective, double bound, int digits, Buffer *text)
{
    Scratch scratch;
    *format_number(scratch.bytes, objective, digits) = '\0';
    buffer_printf(text, "%s", isnan(objective) ? "none" : scratch.bytes);
    *format_number(scratch.bytes, bound, digits) = '\0';
    if (!isnan(bound))
        buffer_printf(text, ", bound %s", scratch.bytes);
    const double percent = 100 * fabs((objective - bound) / objective);
    if (isfinite(percent))
        buffer_printf(text, " (gap %.*f%%)", percent < 0.1 ? 3 : percent < 10 ? 2 : 0, percent);
    return buffer_string(text);
}

void show_best(double best, double bound)
{
    const double now = clock_seconds();
    latest_bound = isnan(bound) ? latest_bound : bound;
    if (now < shown_at + SECONDS_BETWEEN_PROGRESS)
        return;
    shown_at = now;
    Buffer text = {0};
    show_progress("best %s, %.1f s", describe_plan(best, latest_bound, PROGRESS_DIGITS, &text),
                  now - started_at);
    buffer_free(&text);
}

const char *name_problem(const Results *results, const Task *task, Buffer *name)
{
    for (size_t c = 0; c < results->by_count; c++) {
        Scratch scratch;
        const size_t column = results->by_columns[c];
        const Text value = row_id(results->table, column, task->rows[0], &scratch);
        buffer_printf(name, "%s%s \"%.*s\"", c ? ", " : "", results->table->header.names[column],
                      SHOWN(value));
    }
    if (results->is_sweep)
        buffer_printf(name, "%sk %zu", name->length ? ", " : "", task->k);
    buffer_printf(name, "%s", name->length ? ": " : "");
    return buffer_string(name);
}

static void add_group_name(const Task *task, const GivenPlan *given, const Outcome *outcome,
                           size_t group, Buffer *line)
{
    size_t row = 0, *numbers = shown_numbers(outcome, task->count, &(size_t){0});
    while (row + 1 < task->count && outcome->group[row] != group)
        row++;
    if (given)
        buffer_printf(line, "group \"%.*s\": ", SHOWN(given->names[given->group_of[row]]));
    else
        buffer_printf(line, "group %zu: ", numbers[group]);
    free(numbers);
}

void describe_violation(Table *table, const Task *task, const GivenPlan *given,
                        const Outcome *outcome, const Violation *violation, Buffer *line)
{
    Scratch texts[2];
    if (violation->group != NONE)
        add_group_name(task, given, outcome, violation->group, line);
    const Text id = violation->row == NONE
                        ? text_of("")
                        : row_id(table, id_column(table), task->rows[violation->row], texts);
    if (violation->partner != NONE)
        buffer_printf(
            line, "rows \"%.*s\" and \"%.*s\": ", SHOWN(id),
            SHOWN(row_id(table, id_column(table), task->rows[violation->partner], texts + 1)));
    else if (violation->row != NONE)
        buffer_printf(line, "row \"%.*s\": ", SHOWN(id));
    buffer_printf(line, "%s", violation->text);
    if (violation->other_rows > 0)
        buffer_printf(line, " (and %zu more %s%s)", violation->other_rows,
                      violation->partner == NONE ? "row" : "pair", plural(violation->other_rows));
}

void list_violations(Table *table, const Task *task, const GivenPlan *given, const Outcome *outcome,
                     Buffer *list)
{
    const size_t count = outcome->violations.count, listed = MIN(count, MOST_LISTED_VIOLATIONS);
    for (size_t v = 0; v < listed; v++) {
        buffer_printf(list, "%s", v > 0 ? " | " : "");
        describe_violation(table, task, given, outcome, &outcome->violations.items[v], list);
    }
    if (count > listed)
        buffer_printf(list, " | and %zu more", count - listed);
}

static void tell_violations(Table *table, const Task *task, const GivenPlan *given,
                            const char *problem, const Outcome *outcome)
{
    for (size_t v = 0; v < outcome->violations.count; v++) {
        Buffer line = {0};
        describe_violation(table, task, given, outcome, &outcome->violations.items[v], &line);
        complain("%sbroken rule: %s", problem, buffer_string(&line));
        buffer_free(&line);
    }
}

static const char *name_culprits(Table *table, const Task *task, const Culprits *culprits,
                                 Buffer *text)
{
    const size_t named = MIN(culprits->count, MOST_CULPRITS);
    for (size_t c = 0; c < named; c++) {
        Scratch scratch;
        const Text id = row_id(table, id_column(table), task->rows[culprits->first[c]], &scratch);
        buffer_printf(text, "%s\"%.*s\"",
                      c == 0                     ? " "
                      : c + 1 == culprits->count ? " and "
                                                 : ", ",
                      SHOWN(id));
    }
    if (culprits->count > named)
        buffer_printf(text, " and %zu more", culprits->count - named);
    return buffer_string(text);
}

const char *explain_no_plan(Table *table, const Task *task, Outcome *outcome)
{
    return name_culprits(table, task, &outcome->culprits, &outcome->reason);
}

void announce(Results *results, const Task *task, const GivenPlan *given, Outcome *outcome)
{
    Buffer buffer = {0}, plan = {0};
    const char *name = name_problem(results, task, &buffer);
    const bool is_open = outcome->status == FEASIBLE || outcome->status == UNKNOWN;
    if (is_open && task->budget.is_exact && !budget_is_spent(&task->budget) &&
        outcome->warning.length == 0)
        buffer_printf(&outcome->warning,
                      "--exact ends without a proof: the problem is beyond its limits");
    if (has_plan(outcome))
        name_culprits(results->table, task, &outcome->culprits, &outcome->warning);
    if (outcome->warning.length > 0 && results->warnings++ == 0)
        warn("%s%s", name, buffer_string(&outcome->warning));
    if (given && has_plan(outcome)) {
        tell_violations(results->table, task, given, name, outcome);
        inform("%sobjective %s, %s", name,
               describe_plan(outcome->objective, NAN, DEFAULT_DIGITS, &plan),
               outcome->status == INVALID ? "but the plan is invalid" : "and every rule holds");
    } else if (has_plan(outcome)) {
        inform("%sobjective %s%s, in %.2f s", name,
               describe_plan(outcome->objective, is_open ? outcome->bound : NAN, DEFAULT_DIGITS,
                             &plan),
               !is_open                ? ", optimal"
               : isnan(outcome->bound) ? ", no bound"
                                       : "",
               outcome->seconds);
    } else if (!results->is_sweep || verbosity != QUIET) {
        complain("%sno plan: %s", name, explain_no_plan(results->table, task, outcome));
    }
    buffer_free(&buffer);
    buffer_free(&plan);
}
