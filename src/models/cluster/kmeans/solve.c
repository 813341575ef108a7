#include "solve.h"

#include "base/memory.h"
#include "descent.h"
#include "models/cluster/value.h"
#include "models/rules/instance.h"
#include "parameters.h"

static Span sizes_of_group(const Instance *instance, size_t g, int64_t demand)
{
    const Rules *rules = instance->rules;
    const double mean = (double)instance->rows / (double)instance->k;
    Span span = {rules->needs_k_groups,
                 (double)(demand ? instance->capacities[g] / demand : (int64_t)instance->rows)};
    for (size_t s = 0; s < rules->sum_count; s++)
        if (is_about_sizes(rules->sums[s].option))
            span = (Span){fmax(span.low, span_for(&rules->sums[s].spans, g).low),
                          fmin(span.high, span_for(&rules->sums[s].spans, g).high)};
    for (size_t c = 0; c < rules->category_count; c++)
        if (is_about_sizes(rules->categories[c].option))
            span = (Span){fmax(span.low, floor(mean)), fmin(span.high, ceil(mean))};
    return span;
}

// None if they are free, or cannot be met.
static SizeLimits size_limits(const Instance *instance, bool *can_be_met)
{
    const SizeLimits sizes = {NEW(size_t, instance->k), NEW(size_t, instance->k)};
    const int64_t demand = common_demand(instance);
    size_t least = 0, most = 0;
    bool is_free = true;
    *can_be_met = !instance->rules->needs_k_groups || instance->k == instance->rules->k;
    for (size_t g = 0; g < instance->k; g++) {
        const Span span = sizes_of_group(instance, g, demand);
        sizes.least[g] = (size_t)span.low;
        sizes.most[g] = (size_t)span.high;
        least += sizes.least[g];
        most += sizes.most[g];
        *can_be_met = *can_be_met && span.low <= span.high;
        is_free = is_free && span.low == 0 && sizes.most[g] >= instance->rows;
    }
    *can_be_met = *can_be_met && least <= instance->rows && most >= instance->rows;
    if (*can_be_met && !is_free)
        return sizes;
    FREE_ALL(sizes.least, sizes.most);
    return (SizeLimits){0};
}

bool limits_only_sizes(const Instance *instance)
{
    const Rules *rules = instance->rules;
    bool is_so = false;
    const SizeLimits sizes = size_limits(instance, &is_so);
    FREE_ALL(sizes.least, sizes.most);
    for (size_t s = 0; s < rules->sum_count; s++)
        is_so = is_so && is_about_sizes(rules->sums[s].option);
    for (size_t c = 0; c < rules->category_count; c++)
        is_so = is_so && is_about_sizes(rules->categories[c].option);
    return is_so && instance->fee == 0 && !binds_single_rows(rules) && isinf(rules->max_distance) &&
           (common_demand(instance) > 0 || is_uncapacitated(instance));
}

typedef struct {
    Means means;
    SizeLimits sizes;
    Rng *rng;
    // Of the best so far.
    double cost, *best_means;
    uint32_t *group_of;
    double *base_means;    // that trials start from: those, or some that are nearly as good
    double *errors, *uses; // of each group: its cost, and what its rows would lose without it
} Search;

static void rate_groups(Search *search)
{
    Means *means = &search->means;
    const size_t stride = 1 + means->rows / (200 * means->k);
    double *distances = NEW(double, means->width);
    CLEAR(search->errors, means->k);
    CLEAR(search->uses, means->k);
    for (size_t row = 0; row < means->rows; row += stride) {
        const size_t own = means->group_of[row];
        double second = INFINITY;
        distances_to_means(means, row, distances);
        for (size_t g = 0; g < means->k; g++)
            second = g == own ? second : MIN(second, distances[g]);
        search->errors[own] += means->weights[row] * distances[own];
        search->uses[own] += means->weights[row] * (second - distances[own]);
        means->work += look_work(means);
    }
    free(distances);
}

static bool keep_if_better(Search *search)
{
    Means *means = &search->means;
    const double cost = exact_cost(means),
                 tolerance = (double)(means->rows * means->k) <= MOST_TRIAL_CELLS
                                 ? DRIFT / (double)means->k
                                 : 0;
    if (cost < search->cost * (1 + tolerance))
        COPY(search->base_means, means->means, means->width * means->dimensions);
    if (!(cost < search->cost * (1 - 1e-12)))
        return false;
    search->cost = cost;
    COPY(search->best_means, means->means, means->width * means->dimensions);
    COPY(search->group_of, means->group_of, means->rows);
    if (means->k > 1 && !budget_is_spent(means->budget))
        rate_groups(search);
    return true;
}

static bool descend(Search *search, bool is_placed)
{
    Means *means = &search->means;
    run_lloyd(means, search->sizes, is_placed, (Patience){ROUGH_GAIN, search->cost});
    if ((double)(means->rows * means->k) <= MOST_TRIAL_CELLS &&
        rough_cost(means) < search->cost * (1 + PROMISING))
        move_exactly(means, search->sizes);
    return keep_if_better(search);
}

// The group with the greatest value, times the sign, among a few.
static size_t draw_group(const Search *search, const double *values, double sign)
{
    size_t best = rng_below(search->rng, search->means.k);
    for (size_t draws = rng_below(search->rng, 2 + MIN(search->means.k / 4, 30)); draws > 0;
         draws--) {
        const size_t g = rng_below(search->rng, search->means.k);
        best = sign * values[g] > sign * values[best] ? g : best;
    }
    return best;
}

// A group with other sizes trades its place instead.
static void relocate_group(Search *search)
{
    Means *means = &search->means;
    const SizeLimits sizes = search->sizes;
    const size_t idle = draw_group(search, search->uses, -1),
                 dear = draw_group(search, search->errors, 1);
    const bool trades = sizes.most && (sizes.least[idle] != sizes.least[dear] ||
                                       sizes.most[idle] != sizes.most[dear]);
    for (size_t axis = 0; trades && axis < means->dimensions; axis++)
        means->means[axis * means->width + dear] = means->means[axis * means->width + idle];
    size_t row = rng_below(search->rng, means->rows);
    for (size_t tries = 0; tries < 8 * means->k && search->group_of[row] != dear; tries++)
        row = rng_below(search->rng, means->rows);
    put_mean_at(means, idle, row);
}

static void iterate(Search *search, double work)
{
    Means *means = &search->means;
    for (double relocated = FIRST_RELOCATED * (double)means->k;
         means->k > 1 && search->cost > 0 && !budget_is_spent(means->budget) &&
         (means->work < work || budget_is_timed(means->budget));) {
        COPY(means->means, search->base_means, means->width * means->dimensions);
        if (means->k <= MOST_RESTARTED_GROUPS && rng_chance(search->rng, RESTART_SHARE))
            seed_means(means, search->rng);
        else
            for (size_t count = 1 + rng_below(search->rng, (size_t)relocated + 2); count > 0;
                 count--)
                relocate_group(search);
        relocated *= descend(search, false) ? 1 : RELOCATION_SHRINKAGE;
        means->work += 3000;
        show_progress_of(means->budget, search->cost, NAN);
    }
}

// A group that the start lacks begins at a random row.
static void resume(Search *search, const Plan *start)
{
    Means *means = &search->means;
    size_t *counts = NEW(size_t, means->k + 1);
    for (size_t row = 0; row < means->rows; row++) {
        means->group_of[row] = (uint32_t)MIN(start->group_of[row], means->k);
        counts[means->group_of[row]]++;
    }
    sum_groups(means);
    bool is_placed = counts[means->k] == 0;
    for (size_t g = 0; g < means->k; g++) {
        put_mean_at(means, g, rng_below(search->rng, means->rows));
        recenter_mean(means, g);
        is_placed = is_placed && search->sizes.most && counts[g] >= search->sizes.least[g] &&
                    counts[g] <= search->sizes.most[g];
    }
    descend(search, is_placed);
    free(counts);
}

static double default_kmeans_work(const Means *means, bool has_sizes)
{
    const double rows = (double)means->rows;
    const double work = BASE_WORK * fmin(rows * (double)means->k / FULL_BASE_CELLS, 1) +
                        LOOKS * rows * look_work(means);
    return means->budget->effort * fmin(work * (has_sizes ? SIZES_FACTOR : 1), MOST_WORK);
}

Bound solve_kmeans(const Instance *instance, Rng *rng, const Budget *budget, Plan *best)
{
    const Budget most = budget_share(budget, 0.95);
    Search search = {.means = new_means(instance, &most),
                     .sizes = size_limits(instance, &(bool){0}),
                     .rng = rng,
                     .cost = INFINITY};
    Means *means = &search.means;
    search.best_means = NEW(double, means->width * means->dimensions);
    search.base_means = NEW(double, means->width * means->dimensions);
    search.group_of = NEW(uint32_t, means->rows);
    search.errors = NEW(double, means->k);
    search.uses = NEW(double, means->k);

    if (best->group_of)
        resume(&search, best);
    seed_means(means, rng);
    descend(&search, false);
    iterate(&search, default_kmeans_work(means, search.sizes.most));
    means->budget = budget;
    COPY(means->means, search.best_means, means->width * means->dimensions);
    COPY(means->group_of, search.group_of, means->rows);
    run_lloyd(means, search.sizes, true, (Patience){FINE_GAIN, INFINITY});
    move_exactly(means, search.sizes);
    keep_if_better(&search);

    plan_free(best);
    *best = new_plan(instance);
    for (size_t row = 0; row < means->rows; row++)
        best->group_of[row] = search.group_of[row];
    value_plan(instance, best, NULL);
    means_free(means);
    FREE_ALL(search.sizes.least, search.sizes.most, search.best_means, search.base_means,
             search.group_of, search.errors, search.uses);
    return (Bound){
        .value = NAN, .root = NAN, .is_exhausted = instance->k == 1 || best->objective == 0};
}
