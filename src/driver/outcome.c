#include "outcome.h"

#include "base/memory.h"
#include "base/message.h"

#include <math.h>

// The search and the judge add up in different orders.
static const double ROUNDING = 1e-9;

Outcome blank_outcome(int digits)
{
    const Writer writer = {.digits = digits};
    return (Outcome){.objective = NAN,
                     .claimed_objective = NAN,
                     .proof = NO_BOUND,
                     .bound = NAN,
                     .start_objective = NAN,
                     .plan = writer,
                     .groups = writer,
                     .summary = writer,
                     .later_summary = writer,
                     .named_rows = writer,
                     .ruled_groups = writer};
}

void finish_outcome(Outcome *outcome, size_t rows, bool wants_plan)
{
    if (!outcome->group)
        return;
    outcome->numbers = shown_numbers(outcome, rows, &outcome->used);
    size_t *counts = NEW(size_t, outcome->group_count);
    for (size_t row = 0; row < rows; row++)
        ++*(outcome->group[row] == NONE ? &outcome->rows_out : &counts[outcome->group[row]]);
    FREE_ALL(outcome->counts ? counts : NULL, outcome->distances, outcome->row_numbers);
    outcome->counts = outcome->counts ? outcome->counts : counts;
    outcome->distances = NULL;
    outcome->row_numbers = NULL;
    if (wants_plan)
        return;
    free(outcome->group);
    outcome->group = NULL;
    buffer_free(&outcome->plan.text);
    buffer_free(&outcome->named_rows.text);
}

void outcome_free(Outcome *outcome)
{
    FREE_ALL(outcome->group, outcome->numbers, outcome->counts, outcome->row_numbers,
             outcome->sites, outcome->distances);
    violations_free(&outcome->violations);
    buffer_free(&outcome->reason);
    buffer_free(&outcome->warning);
    buffer_free(&outcome->broken_rules);
    buffer_free(&outcome->plan.text);
    buffer_free(&outcome->groups.text);
    buffer_free(&outcome->summary.text);
    buffer_free(&outcome->later_summary.text);
    buffer_free(&outcome->named_rows.text);
    buffer_free(&outcome->ruled_groups.text);
}

void blame_row(Outcome *outcome, size_t row)
{
    Culprits *culprits = &outcome->culprits;
    if (culprits->count < MOST_CULPRITS)
        culprits->first[culprits->count] = row;
    culprits->count++;
}

// A tool may order or join a given plan's groups as it needs, and they still keep their numbers.
size_t *shown_numbers(const Outcome *outcome, size_t rows, size_t *used)
{
    size_t *numbers = NEW(size_t, outcome->group_count);
    *used = 0;
    for (size_t row = 0; has_plan(outcome) && row < rows; row++) {
        const size_t group = outcome->group[row];
        if (group == NONE || numbers[group] > 0)
            continue;
        ++*used;
        numbers[group] = outcome->keeps_numbers ? group + 1 : *used;
        numbers[group] = outcome->row_numbers ? outcome->row_numbers[row] : numbers[group];
    }
    return numbers;
}

const char *status_name(Status status)
{
    static const char *const NAMES[] = {"unknown", "infeasible", "invalid", "feasible", "optimal"};
    return NAMES[status];
}

const char *find_fault(const Outcome *outcome, Buffer *text)
{
    const Bound *proof = &outcome->proof;
    const double objective = outcome->objective, sign = outcome->maximizes ? -1 : 1;
    const double highest = fmax(proof->root, proof->value);
    if (outcome->violations.count > 0)
        buffer_printf(text, "the plan breaks the rule \"%s\": %s", outcome->violations.items->rule,
                      outcome->violations.items->text);
    else if (!isfinite(objective))
        buffer_printf(text, "the plan's objective is %g", objective);
    else if (fabs(outcome->claimed_objective - objective) >
             ROUNDING * fabs(objective) + proof->noise)
        buffer_printf(text, "the plan's objective is %.17g, not %.17g", objective,
                      outcome->claimed_objective);
    else if (highest - sign * objective > OPTIMAL_GAP * fabs(objective) + proof->noise)
        buffer_printf(text, "a plan of %.17g beats the bound of %.17g", objective, sign * highest);
    return text->length > 0 ? buffer_string(text) : NULL;
}

void conclude(Outcome *outcome)
{
    const Bound *proof = &outcome->proof;
    if (!has_plan(outcome)) {
        outcome->status = proof->is_exhausted ? INFEASIBLE : UNKNOWN;
        return;
    }
    require_no_fault(find_fault(outcome, &(Buffer){0}));
    // The two agree, and the search's digits are those that its bound was closed against.
    if (!isnan(outcome->claimed_objective))
        outcome->objective = outcome->claimed_objective;
    const double sign = outcome->maximizes ? -1 : 1, cost = sign * outcome->objective;
    // By now, a bound is over the plan by no more than OPTIMAL_GAP and the noise.
    const bool is_tight = proof->value > cost || (isnan(proof->value) && proof->is_exhausted);
    const double bound = is_tight ? cost : proof->value;
    outcome->bound = isfinite(bound) ? sign * bound + 0.0 : NAN;
    outcome->status = gap_is_closed(cost, bound) && !outcome->is_in_doubt ? OPTIMAL : FEASIBLE;
}
