#include "solve.h"

#include "base/memory.h"
#include "base/sort.h"
#include "explain.h"
#include "models/bands/price_list.h"
#include "models/bands/solve.h"
#include "report.h"
#include "table/number.h"

static const double FAR_ABOVE = 1.25;

// A task as the user put it, with its rows in order of price.
typedef struct {
    size_t *order; // for each of those, the task's row
    double *prices, *weights;
    PriceLimits *limits;
    PriceRules rules;
    Instance instance;
} Sorted;

static double revenue_today(const Instance *instance)
{
    long double revenue = 0;
    for (size_t row = 0; row < instance->rows; row++)
        revenue += (long double)instance->prices[row] * instance->weights[row];
    return (double)revenue;
}

static void set_revenue(const Request *request, Sorted *sorted)
{
    const bool is_absolute = !isnan(request->revenue.low);
    const Wanted wanted = is_absolute ? request->revenue : request->alpha;
    const double unit = is_absolute ? 1 : revenue_today(&sorted->instance);
    sorted->rules.target = wanted.low * unit;
    sorted->rules.cap = isnan(wanted.high) ? INFINITY : wanted.high * unit;
}

static void sort_rows(const Request *request, const Task *task, Sorted *sorted)
{
    const size_t count = task->count;
    *sorted = (Sorted){NEW(size_t, count), NEW(double, count), NEW(double, count),
                       request->limits ? NEW(PriceLimits, count) : NULL, .rules = request->rules};
    Ranked *ranked = NEW(Ranked, count);
    for (size_t row = 0; row < count; row++)
        ranked[row] = (Ranked){request->prices[task->rows[row]], row};
    sort_ranked(ranked, count);
    for (size_t r = 0; r < count; r++) {
        const size_t row = task->rows[ranked[r].index];
        sorted->order[r] = ranked[r].index;
        sorted->prices[r] = ranked[r].key;
        sorted->weights[r] = request->weights[row];
        if (request->limits)
            sorted->limits[r] = request->limits[row];
    }
    free(ranked);
    const size_t k = task->k ? MIN(task->k, count) : count;
    sorted->instance =
        (Instance){&sorted->rules, sorted->prices, sorted->weights, count, k, sorted->limits};
    set_revenue(request, sorted);
}

static void sorted_free(Sorted *sorted)
{
    FREE_ALL(sorted->order, sorted->prices, sorted->weights, sorted->limits);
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

// A row with no group joins that of the next cheaper row, or at the start the next dearer one.
// Returns NULL unless the rules allow the groups.
static size_t *take_start(const Posed *posed, const Task *task, const size_t *order, size_t *count,
                          double *objective)
{
    const Instance *instance = &posed->instance;
    size_t *groups = NEW(size_t, instance->rows), latest = 0;
    for (size_t r = instance->rows; r-- > 0;) {
        groups[r] = task->start[order[given_row(posed, r)]];
        latest = groups[r] == NONE ? latest : groups[r];
    }
    for (size_t r = 0; r < instance->rows; r++)
        groups[r] = latest = groups[r] == NONE ? latest : groups[r];
    *count = task->count;
    free(bands_of(instance, groups, count));
    const bool in_order = !instance->rules->may_overlap && are_runs(instance, groups);
    Band *bands = bands_of(instance, groups, count);
    if (in_order)
        pass_on_limits(bands, *count);
    const Fit fit = fit_bands(instance->rules, bands, *count, in_order, INFINITY, &task->budget);
    *objective = isinf(fit.offset) ? NAN : fit.offset;
    free(bands);
    if (in_order || instance->rules->may_overlap)
        return groups;
    free(groups);
    return NULL;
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

// Gives the rows that the search did not get no group.
static void restore_rows(const Posed *posed, size_t rows, PriceList *list)
{
    if (!posed->rows)
        return;
    size_t *groups = new_nones(rows);
    for (size_t row = 0; row < posed->instance.rows; row++)
        groups[posed->rows[row]] = list->groups[row];
    free(list->groups);
    list->groups = groups;
}

static Grouping search(const Sorted *sorted, Posed *posed, const Task *task, Outcome *outcome)
{
    Instance *instance = &posed->instance;
    Line line = line_of(instance);
    Setting setting = {.line = &line, .budget = &task->budget};
    size_t *start = task->start ? take_start(posed, task, sorted->order, &setting.start_count,
                                             &outcome->start_objective)
                                : NULL;
    setting.start = start;
    bool is_fewest = true;
    const Grouping best =
        task->k ? best_grouping(instance, &setting)
                : fewest_groups(instance, &setting, instance->rules->max_offset, &is_fewest);
    outcome->is_in_doubt = !is_fewest;
    if (isinf(best.offset)) {
        instance->k = MIN(instance->k, instance->rows);
        outcome->proof.is_exhausted = task->k ? isinf(best.bound) : is_fewest;
        explain_failure(posed, sorted->order, &line, outcome);
    }
    line_free(&line);
    free(start);
    return best;
}

// Both return the revenue, or NaN if there is no plan.
static double solve_posed(const Sorted *sorted, Posed *posed, const Task *task, Outcome *outcome)
{
    const Instance *instance = &posed->instance;
    Grouping best = search(sorted, posed, task, outcome);
    double revenue = NAN;
    if (isfinite(best.offset)) {
        if (task->k)
            warn_of_outliers(posed, sorted->order, best.offset, &task->budget, outcome);
        outcome->k = task->k ? task->k : instance->k;
        PriceList list = price_list_for(instance, &best, outcome->plan.digits);
        restore_rows(posed, task->count, &list);
        Instance judged = sorted->instance;
        judged.k = instance->k;
        revenue = report_kcenter_line(&judged, sorted->order, &list, outcome);
        outcome->proof = bound_of(instance, &best, outcome->objective);
        FREE_ALL(list.groups, list.prices);
    }
    grouping_free(&best);
    return revenue;
}

static double keep_all_prices(const Sorted *sorted, Outcome *outcome)
{
    const double revenue = revenue_today(&sorted->instance);
    outcome->proof.is_exhausted = true;
    if (!meets_target(&sorted->rules, revenue) || !meets_cap(&sorted->rules, revenue)) {
        buffer_printf(&outcome->reason, "no allowed price fits any row, so revenue cannot change");
        return NAN;
    }
    const PriceList list = {.groups = new_nones(sorted->instance.rows)};
    report_kcenter_line(&sorted->instance, sorted->order, &list, outcome);
    free(list.groups);
    return revenue;
}

static void put_revenue(double revenue, const PriceRules *rules, Outcome *outcome)
{
    put_numbers(&outcome->summary, (double[]){revenue, rules->target}, 2);
    end_row(&outcome->summary);
    if (isinf(rules->cap))
        return;
    put_number(&outcome->later_summary, rules->cap);
    end_row(&outcome->later_summary);
}

void solve_kcenter_line(const void *context, const Task *task, Outcome *outcome)
{
    Sorted sorted;
    sort_rows(context, task, &sorted);
    const PriceRules *rules = &sorted.rules;
    Posed posed = pose_for_search(&sorted.instance);
    const double revenue = posed.instance.rows > 0 ? solve_posed(&sorted, &posed, task, outcome)
                                                   : keep_all_prices(&sorted, outcome);
    put_revenue(revenue, rules, outcome);
    if (!rules->is_relative && rules->target > 0 && isinf(rules->cap) &&
        outcome->warning.length == 0 &&
        revenue > FAR_ABOVE * fmax(rules->target, revenue_today(&sorted.instance)))
        buffer_printf(&outcome->warning,
                      "revenue is %.3g times the target, because cheap rows that sell much share a "
                      "wide band; --relative keeps them closer",
                      revenue / rules->target);
    posed_free(&posed);
    sorted_free(&sorted);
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
    Sorted sorted;
    sort_rows(context, task, &sorted);
    // Groups count from the one with the cheapest row.
    size_t *groups = NEW(size_t, task->count), *numbers = NEW(size_t, given->groups), count = 0;
    bool *has_no_group = NEW(bool, task->count);
    for (size_t r = 0, grouped = 0; r < task->count; r++) {
        const size_t group = given->group_of[sorted.order[r]];
        has_no_group[r] = group == NONE;
        if (group != NONE && numbers[group] == 0)
            numbers[group] = ++count;
        if (group != NONE)
            groups[grouped++] = numbers[group] - 1;
    }
    if (is_named_after_prices(given))
        doubt_names(given, "new_price", &outcome->warning);
    Posed posed = pose_without(&sorted.instance, has_no_group);
    PriceList list =
        price_given_groups(&posed.instance, groups, count, outcome->plan.digits, &task->budget);
    restore_rows(&posed, task->count, &list);
    for (size_t g = 0; g < given->groups; g++) {
        const double price = group_number(given, g, "new_price");
        list.prices[numbers[g] - 1] = isnan(price) ? list.prices[numbers[g] - 1] : price;
    }
    put_revenue(report_kcenter_line(&sorted.instance, sorted.order, &list, outcome), &sorted.rules,
                outcome);
    FREE_ALL(list.groups, list.prices, numbers, has_no_group);
    posed_free(&posed);
    sorted_free(&sorted);
}
