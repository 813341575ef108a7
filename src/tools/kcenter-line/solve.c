#include "solve.h"

#include "base/memory.h"
#include "base/sort.h"
#include "models/bands/dynamic_program.h"
#include "models/bands/new_prices.h"
#include "models/bands/runs.h"
#include "models/bands/solve.h"
#include "report.h"
#include "table/number.h"

#include <math.h>

static const double FAR_ABOVE = 1.25;

// A task's rows in order of price.
typedef struct {
    size_t *order;
    double *prices, *weights;
} Sorted;

static Sorted sort_rows(const Request *request, const Task *task)
{
    const Sorted sorted = {NEW(size_t, task->count), NEW(double, task->count),
                           NEW(double, task->count)};
    Ranked *ranked = NEW(Ranked, task->count);
    for (size_t row = 0; row < task->count; row++)
        ranked[row] = (Ranked){request->prices[task->rows[row]], row};
    sort_ranked(ranked, task->count);
    for (size_t r = 0; r < task->count; r++) {
        sorted.order[r] = ranked[r].index;
        sorted.prices[r] = ranked[r].key;
        sorted.weights[r] = request->weights[task->rows[ranked[r].index]];
    }
    free(ranked);
    return sorted;
}

static double revenue_today(const Instance *instance)
{
    long double revenue = 0;
    for (size_t row = 0; row < instance->rows; row++)
        revenue += (long double)instance->prices[row] * instance->weights[row];
    return (double)revenue;
}

// A row with no group joins that of the next cheaper row, or at the start the next dearer one.
static size_t *take_start(const Instance *instance, const Task *task, const size_t *order,
                          size_t *count, double *objective)
{
    size_t *groups = NEW(size_t, instance->rows), latest = 0;
    for (size_t r = instance->rows; r-- > 0;)
        latest = task->start[order[r]] == NONE ? latest : task->start[order[r]];
    for (size_t r = 0; r < instance->rows; r++) {
        latest = task->start[order[r]] == NONE ? latest : task->start[order[r]];
        groups[r] = latest;
    }
    *count = instance->rows;
    Band *bands = bands_of(instance->prices, instance->weights, instance->rows, groups, count);
    const double offset = least_offset(instance->rules, bands, *count);
    *objective = isinf(offset) ? NAN : offset;
    free(bands);
    return groups;
}

// Those that have no allowed price even in a band of their own, or under --bounded in one that just
// reaches the next step down or up.
static void blame_unpriced_rows(const Instance *instance, const size_t *order, double offset,
                                Outcome *outcome)
{
    const PriceRules *rules = instance->rules;
    const double *prices = instance->prices;
    for (size_t r = 0, below = 0, above = 0; r < instance->rows; r++) {
        const double lower = grid_floor(&rules->grid, prices[r]),
                     higher = grid_next(&rules->grid, prices[r]);
        while (below < r && prices[below + 1] <= lower)
            below++;
        while (above + 1 < instance->rows && (above < r || prices[above] < higher))
            above++;
        const Band down = {.low = prices[below], .high = prices[r]},
                   up = {.low = prices[r], .high = prices[above]},
                   own = {.low = prices[r], .high = prices[r]};
        if (isnan(top_price(rules, own, offset)) && isnan(top_price(rules, down, offset)) &&
            isnan(top_price(rules, up, offset)))
            blame_row(outcome, order[r]);
    }
    if (outcome->culprits.count > 0)
        buffer_printf(&outcome->reason, "; there is none for");
}

static void explain_failure(const Instance *instance, const size_t *order, const Line *line,
                            Outcome *outcome)
{
    Buffer *reason = &outcome->reason;
    const PriceRules *rules = instance->rules;
    const double weight = (double)(0 - line->marks[0]);
    const double dearest = grid_floor(&rules->grid, line->prices[line->places - 1]);
    Scratch texts[2];
    const char *target = number_string(rules->target, texts);
    if (rules->is_bounded && dearest < line->prices[0]) {
        buffer_printf(
            reason,
            "--bounded needs an allowed price between the old ones, and the steps have none");
    } else if (!meets_target(rules,
                             weight > 0 && !rules->is_bounded ? INFINITY : weight * dearest)) {
        buffer_printf(reason, "the target is %s, but the most revenue that %s is %s", target,
                      weight > 0 ? "--bounded allows" : "zero weights bring",
                      number_string(weight * dearest, texts + 1));
    } else {
        DynamicProgram program = program_new(line, rules);
        Breaks breaks = {0};
        program_set_offset(&program, with_binary_slack(line, rules, instance->rules->max_offset));
        const double most = best_with_dual(&program, 0, &breaks);
        if (isinf(most))
            buffer_printf(reason,
                          "within --max-offset, no runs of prices give every row an allowed price");
        else
            buffer_printf(
                reason,
                "the target is %s, but within --max-offset, runs of prices bring at most %s",
                target, number_string(most, texts + 1));
        if (isinf(most))
            blame_unpriced_rows(instance, order, program.offset, outcome);
        program_free(&program);
        free(breaks.ends);
    }
}

static bool are_runs(const Instance *instance, size_t *groups)
{
    size_t *in_order = NEW(size_t, instance->rows), changes = 0, last = 0;
    bool keeps_ties = true;
    for (size_t r = 1; r < instance->rows; r++) {
        const bool is_cut = groups[r] != groups[r - 1];
        keeps_ties = keeps_ties && !(is_cut && instance->prices[r] == instance->prices[r - 1]);
        changes += is_cut;
        in_order[r] = changes;
        last = MAX(last, groups[r]);
    }
    const bool is_runs = keeps_ties && changes == MAX(last, groups[0]);
    if (is_runs)
        COPY(groups, in_order, instance->rows);
    free(in_order);
    return is_runs;
}

// The judge has the objective from the prices as they are written. It is proven if it is the
// search's proven offset, but for their digits.
static Bound bound_of(const Instance *instance, const Grouping *best, double objective)
{
    const double dearest = instance->rules->is_relative ? 1 : instance->prices[instance->rows - 1];
    const double noise = 1e-12 * dearest;
    const bool is_proven =
        best->bound >= best->offset && objective <= best->offset * (1 + 1e-9) + noise;
    return (Bound){.value = is_proven ? NAN : best->bound,
                   .root = best->root_bound,
                   .noise = noise,
                   .is_exhausted = is_proven};
}

// Returns the revenue, or NaN if there is no plan.
static double solve_sorted(Instance *instance, const size_t *order, const Task *task,
                           Outcome *outcome)
{
    Line line = line_of(instance->prices, instance->weights, instance->rows);
    Setting setting = {&line, &task->budget,
                       instance->rules->may_overlap && instance->rules->is_bounded, NULL, 0};
    size_t *start = task->start ? take_start(instance, task, order, &setting.start_count,
                                             &outcome->start_objective)
                                : NULL;
    if (start && (setting.may_overlap || are_runs(instance, start)))
        setting.start = start;
    bool is_fewest = true;
    Grouping best =
        task->k ? best_grouping(instance, &setting)
                : fewest_groups(instance, &setting, instance->rules->max_offset, &is_fewest);
    double revenue = NAN;
    if (best.groups) {
        outcome->k = task->k ? task->k : instance->k;
        const PriceList list = price_list_for(instance, best.groups, instance->k,
                                              !setting.may_overlap, outcome->plan.digits);
        revenue = report_kcenter_line(instance, order, &list, outcome);
        outcome->proof = bound_of(instance, &best, outcome->objective);
        outcome->is_in_doubt = !is_fewest;
        free(list.prices);
    } else {
        outcome->proof.is_exhausted = is_fewest;
        explain_failure(instance, order, &line, outcome);
    }
    free(best.groups);
    line_free(&line);
    free(start);
    return revenue;
}

// Completes the rules with their target.
static Instance pose_prices(const Request *request, const Task *task, const Sorted *sorted,
                            PriceRules *rules)
{
    const Instance instance = {rules, sorted->prices, sorted->weights, task->count,
                               task->k ? MIN(task->k, task->count) : task->count};
    *rules = request->rules;
    rules->target =
        isnan(request->revenue) ? request->alpha * revenue_today(&instance) : request->revenue;
    return instance;
}

static void put_revenue(double revenue, const PriceRules *rules, Outcome *outcome)
{
    put_numbers(&outcome->summary, (double[]){revenue, rules->target}, 2);
    end_row(&outcome->summary);
}

void solve_kcenter_line(const void *context, const Task *task, Outcome *outcome)
{
    const Sorted sorted = sort_rows(context, task);
    PriceRules rules;
    Instance instance = pose_prices(context, task, &sorted, &rules);
    const double revenue = solve_sorted(&instance, sorted.order, task, outcome);
    put_revenue(revenue, &rules, outcome);
    if (!rules.is_relative && rules.target > 0 &&
        revenue > FAR_ABOVE * fmax(rules.target, revenue_today(&instance)))
        buffer_printf(&outcome->warning,
                      "revenue is %.3g times the target, because cheap rows that sell much share a "
                      "wide band; --relative keeps them closer",
                      revenue / rules.target);
    FREE_ALL(sorted.order, sorted.prices, sorted.weights);
}

static bool is_named_after_prices(const GivenPlan *given)
{
    bool are_prices = true, only_count = given->numbers != NULL;
    for (size_t g = 0; g < given->groups; g++) {
        are_prices = are_prices && number_form(given->names[g]) != NOT_A_NUMBER;
        only_count = only_count && given->numbers[g] <= given->groups;
    }
    return are_prices && !only_count;
}

void evaluate_kcenter_line(const void *context, const Task *task, const GivenPlan *given,
                           Outcome *outcome)
{
    const Sorted sorted = sort_rows(context, task);
    PriceRules rules;
    const Instance instance = pose_prices(context, task, &sorted, &rules);
    // Groups count from the one with the cheapest row.
    size_t *groups = NEW(size_t, task->count), *numbers = NEW(size_t, given->groups), count = 0;
    for (size_t r = 0; r < task->count; r++) {
        const size_t group = given->group_of[sorted.order[r]];
        if (group != NONE && numbers[group] == 0)
            numbers[group] = ++count;
        groups[r] = group == NONE ? NONE : numbers[group] - 1;
    }
    if (is_named_after_prices(given))
        doubt_names(given, "new_price", &outcome->warning);
    const PriceList list = price_given_groups(&instance, groups, count, outcome->plan.digits);
    for (size_t g = 0; g < given->groups; g++) {
        const double price = group_number(given, g, "new_price");
        list.prices[numbers[g] - 1] = isnan(price) ? list.prices[numbers[g] - 1] : price;
    }
    put_revenue(report_kcenter_line(&instance, sorted.order, &list, outcome), &rules, outcome);
    FREE_ALL(sorted.order, sorted.prices, sorted.weights, groups, numbers, list.prices);
}
