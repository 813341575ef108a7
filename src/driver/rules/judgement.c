#include "judgement.h"

#include "base/memory.h"
#include "group_sums.h"
#include "models/rules/evaluate.h"
#include "models/rules/names.h"

static size_t *names_of_groups(const Rules *rules, const Outcome *outcome)
{
    const Homes *homes = &rules->homes;
    if (homes->naming == MATCHED_NAMES)
        return inherit_names(rules, outcome->group, outcome->group_count);
    size_t *names = NEW(size_t, outcome->group_count);
    for (size_t g = 0; g < outcome->group_count; g++)
        names[g] = homes->naming == SITE_NAMES ? outcome->sites[g] : g < homes->count ? g : NONE;
    return names;
}

// Name n is the number n + 1. A group with no name gets a number beyond them.
static void keep_numbers(const Rules *rules, const size_t *names, Outcome *outcome)
{
    size_t *numbers = CLONE(names, outcome->group_count), next = rules->homes.count;
    outcome->row_numbers = NEW(size_t, rules->rows);
    for (size_t row = 0; row < rules->rows; row++) {
        const size_t g = outcome->group[row];
        if (g == NONE)
            continue;
        numbers[g] = numbers[g] == NONE ? next++ : numbers[g];
        outcome->row_numbers[row] = numbers[g] + 1;
    }
    free(numbers);
}

static void put_name(Writer *writer, const Homes *homes, size_t name)
{
    put_text(writer, name == NONE ? text_of("") : homes->names[name]);
}

static void put_columns(const RuleColumns *columns, const Rules *rules, const size_t *names,
                        const RulesEvaluation *evaluation, Outcome *outcome)
{
    for (size_t row = 0; names && row < rules->rows; row++) {
        put_name(&outcome->named_rows, &rules->homes, rules->homes.name_of[row]);
        put_name(&outcome->named_rows, &rules->homes,
                 outcome->group[row] == NONE ? NONE : names[outcome->group[row]]);
        end_row(&outcome->named_rows);
    }
    for (size_t g = 0; g < outcome->group_count; g++) {
        const size_t before = outcome->ruled_groups.text.length;
        if (names)
            put_name(&outcome->ruled_groups, &rules->homes, names[g]);
        put_sums(&outcome->ruled_groups, columns, evaluation->sums + g * rules->sum_count);
        if (outcome->ruled_groups.text.length > before)
            end_row(&outcome->ruled_groups);
    }
}

void judge_by_rules(const RuleColumns *columns, const Rules *rules, bool are_names_numbers,
                    Outcome *outcome)
{
    if (!rules->binds && !rules->homes.name_of)
        return;
    size_t *names = rules->homes.name_of ? names_of_groups(rules, outcome) : NULL;
    RulesEvaluation evaluation = evaluate_rules(
        rules, &(JudgedPlan){outcome->group, outcome->group_count, names, outcome->distances});
    outcome->objective += outcome->maximizes ? -evaluation.cost : evaluation.cost;
    outcome->rule_cost = evaluation.cost;
    outcome->moves = evaluation.moves;
    join_violations(&outcome->violations, &evaluation.violations);
    if (names && are_names_numbers && !outcome->keeps_numbers && !outcome->row_numbers)
        keep_numbers(rules, names, outcome);
    put_columns(columns, rules, names, &evaluation, outcome);
    rules_evaluation_free(&evaluation);
    free(names);
}
