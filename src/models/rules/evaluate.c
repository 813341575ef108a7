#include "evaluate.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/sort.h"

// A sum may pass its limit by this share of all rows' total, for decimals are rounded when read.
static const double SUM_ROUNDING = 4e-12;

typedef struct {
    const Rules *rules;
    const JudgedPlan *plan;
    Buckets members;
    Violations *violations;
} Judgement;

static void judge_count(const Judgement *judgement)
{
    size_t used = 0;
    for (size_t g = 0; g < judgement->plan->groups; g++)
        used += bucket_size(&judgement->members, g) > 0;
    if (judgement->rules->needs_k_groups && used < judgement->rules->k)
        plan_breaks(judgement->violations, "all groups", "the plan has %zu group%s, not %zu", used,
                    plural(used), judgement->rules->k);
}

static Span allowed_span(const LimitedSum *sum, size_t group, double mean)
{
    const Span span = span_for(&sum->spans, group);
    return isfinite(sum->tolerance) ? (Span){fmax(span.low, mean * (1 - sum->tolerance)),
                                             fmin(span.high, mean * (1 + sum->tolerance))}
                                    : span;
}

static void judge_sum(const Judgement *judgement, size_t index, GroupSum *sums)
{
    const LimitedSum *sum = &judgement->rules->sums[index];
    double *loads = NEW(double, judgement->plan->groups);
    const char *name = sum->column ? sum->column : "size";
    long double total = 0, placed = 0;
    for (size_t row = 0; row < judgement->rules->rows; row++)
        total += sum->amounts[row];
    for (size_t g = 0; g < judgement->plan->groups; g++) {
        long double load = 0;
        for (size_t m = 0; m < bucket_size(&judgement->members, g); m++)
            load += sum->amounts[bucket_members(&judgement->members, g)[m]];
        loads[g] = (double)load;
        placed += load;
    }
    const double noise = SUM_ROUNDING * (double)total,
                 mean = (double)placed / (double)MAX(judgement->rules->k, 1);
    for (size_t g = 0; g < judgement->plan->groups; g++) {
        const Span span = span_for(&sum->spans, g);
        sums[g * judgement->rules->sum_count + index] =
            (GroupSum){loads[g], allowed_span(sum, g, mean)};
        if (bucket_size(&judgement->members, g) == 0)
            continue;
        if (loads[g] > span.high + noise)
            group_breaks(judgement->violations, g, "high limit",
                         "its %.40s is %.15g, over the %.15g of --%s", name, loads[g], span.high,
                         sum->option);
        if (loads[g] < span.low - noise)
            group_breaks(judgement->violations, g, "low limit",
                         "its %.40s is %.15g, under the %.15g of --%s", name, loads[g], span.low,
                         sum->option);
        if (isfinite(sum->tolerance) && fabs(loads[g] - mean) > sum->tolerance * mean + noise)
            group_breaks(
                judgement->violations, g, "balance",
                "its %.40s is %.10g, which is %.4g%% %s the mean of %.10g; --%s allows %.10g%%",
                name, loads[g], 100 * fabs(loads[g] - mean) / mean,
                loads[g] > mean ? "over" : "under", mean < 10 ? mean : round(100 * mean) / 100,
                sum->option, 100 * sum->tolerance);
    }
    free(loads);
}

static void judge_spread(const Judgement *judgement, const Category *category, size_t group,
                         const size_t *totals)
{
    const Share share = share_of(judgement->rules, group);
    size_t *counts = NEW(size_t, category->count);
    for (size_t m = 0; m < bucket_size(&judgement->members, group); m++) {
        const size_t value = category->values[bucket_members(&judgement->members, group)[m]];
        if (value != NONE)
            counts[value]++;
    }
    for (size_t value = 0; value < category->count; value++) {
        const double due = (double)totals[value] * share.part / share.whole,
                     count = (double)counts[value];
        const double least = floor(due) - (double)category->slack,
                     most = ceil(due) + (double)category->slack;
        if (count >= least && count <= most)
            continue;
        const char *demand = count < least ? "needs at least" : "may have at most";
        if (category->column)
            group_breaks(judgement->violations, group, "spread",
                         "it has %zu of the %zu rows whose %.30s is \"%.*s\", but %s %.0f",
                         counts[value], totals[value], category->column,
                         SHOWN(category->names[value]), demand, count < least ? least : most);
        else
            group_breaks(judgement->violations, group, "spread", "it has %zu row%s, but %s %.0f",
                         counts[value], plural(counts[value]), demand,
                         count < least ? least : most);
    }
    free(counts);
}

static void judge_category(const Judgement *judgement, const Category *category)
{
    size_t *totals = NEW(size_t, category->count);
    for (size_t row = 0; row < judgement->rules->rows; row++)
        if (category->values[row] != NONE && judgement->plan->group_of[row] != NONE)
            totals[category->values[row]]++;
    for (size_t g = 0; g < judgement->plan->groups; g++)
        if (bucket_size(&judgement->members, g) > 0)
            judge_spread(judgement, category, g, totals);
    free(totals);
}

static void judge_links(const Judgement *judgement)
{
    const size_t *group_of = judgement->plan->group_of;
    size_t *latest_rows = NEW(size_t, judgement->plan->groups),
           *latest_sets = new_nones(judgement->plan->groups);
    for (size_t l = 0; l < judgement->rules->link_count; l++) {
        const LinkSet *set = &judgement->rules->links[l];
        for (const size_t *row = set->rows; row < set->rows + set->count; row++) {
            const size_t group = group_of[*row];
            if (!set->is_apart && group != group_of[*set->rows]) {
                pair_breaks(judgement->violations, *set->rows, *row, "together",
                            "they are apart, against --%s", set->option);
                break;
            }
            if (!set->is_apart || group == NONE)
                continue;
            if (latest_sets[group] == l)
                pair_breaks(judgement->violations, latest_rows[group], *row, "apart",
                            "they share a group, against --%s", set->option);
            latest_sets[group] = l;
            latest_rows[group] = *row;
        }
    }
    FREE_ALL(latest_rows, latest_sets);
}

static void judge_pieces(const Judgement *judgement)
{
    const Buckets *neighbors = &judgement->rules->neighbors;
    const size_t *group_of = judgement->plan->group_of;
    bool *is_seen = NEW(bool, neighbors->count);
    size_t *stack = NEW(size_t, neighbors->count), *pieces = NEW(size_t, judgement->plan->groups);
    for (size_t first = 0; first < neighbors->count; first++) {
        if (is_seen[first] || group_of[first] == NONE)
            continue;
        pieces[group_of[first]]++;
        is_seen[first] = true;
        *stack = first;
        for (size_t height = 1; height > 0;) {
            const size_t row = stack[--height];
            for (const size_t *other = bucket_members(neighbors, row);
                 other < bucket_members(neighbors, row + 1); other++)
                if (!is_seen[*other] && group_of[*other] == group_of[row]) {
                    is_seen[*other] = true;
                    stack[height++] = *other;
                }
        }
    }
    for (size_t g = 0; g < judgement->plan->groups; g++)
        if (pieces[g] > 1)
            group_breaks(judgement->violations, g, "connected", "it is in %zu pieces", pieces[g]);
    FREE_ALL(is_seen, stack, pieces);
}

static size_t judge_moves(const Judgement *judgement)
{
    const Rules *rules = judgement->rules;
    size_t moves = 0;
    for (size_t row = 0; rules->homes.name_of && row < rules->rows; row++) {
        const size_t home = rules->homes.name_of[row], group = judgement->plan->group_of[row];
        if (home == NONE || (group != NONE && judgement->plan->names[group] == home))
            continue;
        moves++;
        if (rules->homes.is_pinned[row])
            row_breaks(judgement->violations, row, "pin", "it is pinned to \"%.*s\", but has moved",
                       SHOWN(rules->homes.names[home]));
    }
    if ((double)moves > rules->most_moves)
        plan_breaks(judgement->violations, "moves", "%zu row%s moved, but --max-moves allows %.0f",
                    moves, moves == 1 ? " has" : "s have", rules->most_moves);
    return moves;
}

static void judge_distances(const Judgement *judgement)
{
    const double *distances = judgement->plan->distances, most = judgement->rules->max_distance;
    for (size_t row = 0; distances && row < judgement->rules->rows; row++)
        if (isfinite(distances[row]) && distances[row] > most * (1 + 2 * DISTANCE_ROUNDING))
            row_breaks(judgement->violations, row, "distance",
                       "its distance is %.10g, over the %.10g of --max-distance", distances[row],
                       most);
}

RulesEvaluation evaluate_rules(const Rules *rules, const JudgedPlan *plan)
{
    RulesEvaluation evaluation = {.sums = NEW(GroupSum, rules->sum_count * plan->groups)};
    Judgement judgement = {rules, plan, buckets_of(plan->group_of, rules->rows, plan->groups),
                           &evaluation.violations};
    judge_count(&judgement);
    for (size_t s = 0; s < rules->sum_count; s++)
        judge_sum(&judgement, s, evaluation.sums);
    for (size_t c = 0; c < rules->category_count; c++)
        judge_category(&judgement, &rules->categories[c]);
    judge_links(&judgement);
    judge_pieces(&judgement);
    judge_distances(&judgement);
    evaluation.moves = judge_moves(&judgement);
    evaluation.cost = rules->move_cost * (double)evaluation.moves;
    for (size_t row = 0; rules->leaving == OUT_AT_PENALTY && row < rules->rows; row++)
        evaluation.cost += plan->group_of[row] == NONE ? rules->out_amounts[row] : 0;
    buckets_free(&judgement.members);
    return evaluation;
}

void rules_evaluation_free(RulesEvaluation *evaluation)
{
    free(evaluation->sums);
    violations_free(&evaluation->violations);
}
