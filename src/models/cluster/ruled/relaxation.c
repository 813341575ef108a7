#include "relaxation.h"

#include <float.h>

#include "base/memory.h"
#include "models/cluster/objective.h"
#include "models/cluster/solve.h"
#include "models/cluster/value.h"
#include "models/rules/parameters.h"

// A seed's groups have at least this much room to spare. Under a low limit, they have at most this
// part of the way from it to their mean.
static const double LEAST_SLACK = 0.01, LOW_SLACK_PART = 0.35;
// Its groups are so few that their mean is this share of a span above the low limit.
static const double ABOVE_LOW = 0.15;

// Up to so many rows, links become distances; and up to so many rows times centres, the median has
// a bound that knows all rules.
enum { MOST_LINKED_ROWS = 1500, MOST_RULED_CELLS = 3000000 };

static Span mean_span(const RuledProblem *problem, size_t r)
{
    Span mean = {0};
    for (size_t g = 0; g < problem->k; g++) {
        const Span span = span_at(&problem->resources[r], g, problem->resources[r].total);
        mean = (Span){mean.low + MAX(span.low, 0) / (double)problem->k,
                      mean.high + span.high / (double)problem->k};
    }
    return mean;
}

// NONE if no sum is limited. The sites' own limits come first.
static size_t tightest_resource(const RuledProblem *problem)
{
    Ranked best = {INFINITY, NONE};
    for (size_t r = 0; r < problem->sum_count && !problem->rooms; r++) {
        const double room = mean_span(problem, r).high / problem->resources[r].total;
        best =
            room < best.key && problem->resources[r].value.length == 0 ? (Ranked){room, r} : best;
    }
    return problem->rooms ? 0 : best.index;
}

// A block's rows share its amount, in whole numbers.
static double row_amount(const RuledProblem *problem, size_t row, size_t r)
{
    const size_t block = problem->block_of[row];
    const double amount = amount_of(&problem->blocks[block], r),
                 rows = (double)bucket_size(&problem->rows, block), each = floor(amount / rows);
    return row == first_row_of(problem, block) ? amount - each * (rows - 1) : each;
}

// The instance with this resource, which may be NONE, for its demand. It borrows all else.
static Instance with_resource(const RuledProblem *problem, size_t r)
{
    Instance relaxed = *(const Instance *)problem->model->context;
    relaxed.stated_k = relaxed.k;
    relaxed.may_leave_out = false;
    relaxed.stated_demands = NEW(double, relaxed.rows);
    relaxed.stated_capacities = NEW(double, relaxed.k);
    relaxed.sites.stated_capacities = NEW(double, relaxed.sites.count);
    relaxed.sites.is_kept_open = NULL;
    for (size_t row = 0; row < relaxed.rows; row++)
        relaxed.stated_demands[row] = r == NONE ? 1 : row_amount(problem, row, r);
    double highest = 0;
    for (size_t g = 0; g < relaxed.k; g++) {
        relaxed.stated_capacities[g] =
            r == NONE ? INFINITY : widest_span(&problem->resources[r], g).high;
        highest = MAX(highest, relaxed.stated_capacities[g]);
    }
    for (size_t site = 0; site < relaxed.sites.count; site++)
        relaxed.sites.stated_capacities[site] =
            problem->rooms ? MIN(problem->rooms[site], highest) : INFINITY;
    return relaxed;
}

static bool has_room(const Instance *instance)
{
    const bool by_sites = instance->sites.limits_groups;
    const int64_t *capacities = by_sites ? instance->sites.capacities : instance->capacities;
    size_t *order = largest_first(capacities, by_sites ? instance->sites.count : instance->k);
    int64_t lack = total_demand(instance), heaviest = 0;
    for (size_t g = 0; g < MIN(instance->k, center_count(instance)) && lack > 0; g++)
        lack -= capacities[order[g]];
    for (size_t row = 0; row < instance->rows; row++)
        heaviest = MAX(heaviest, instance->demands[row]);
    const bool is_so = lack <= 0 && heaviest <= capacities[*order];
    free(order);
    return is_so;
}

static void relaxed_free(const Instance *relaxed)
{
    FREE_ALL(relaxed->stated_demands, relaxed->stated_capacities, relaxed->sites.stated_capacities,
             relaxed->demands, relaxed->capacities, relaxed->sites.capacities);
}

// Frees what the relaxed instance owns. Returns its bound, or NaN.
static double solve_relaxed(const RuledProblem *problem, Instance *relaxed, const Budget *budget,
                            Seed *seed, bool *is_proven)
{
    count_loads(relaxed);
    const Clustering found = has_room(relaxed)
                                 ? solve_clustering(relaxed, NULL, budget)
                                 : (Clustering){.packing = UNPACKABLE, .bound = NO_BOUND};
    if (found.plan.group_of) {
        *seed = (Seed){found.plan.group_of, new_nones(problem->k)};
        COPY(seed->centers, found.plan.centers, relaxed->k);
    }
    free(found.plan.centers);
    relaxed_free(relaxed);
    const double bound = !found.plan.group_of ? (found.packing == UNPACKABLE ? INFINITY : NAN)
                         : found.bound.is_exhausted && isnan(found.bound.value)
                             ? found.plan.objective
                             : MIN(found.plan.objective, found.bound.value);
    *is_proven = !found.plan.group_of || gap_is_closed(found.plan.objective, bound);
    return bound > relaxed->far / 2 ? INFINITY : bound;
}

// Two rows are as far apart as any two of their blocks, and infinitely if those may not meet.
static void link_distances(const RuledProblem *problem, Instance *relaxed)
{
    const size_t rows = relaxed->rows, blocks = problem->block_count;
    double *values = NEW(double, rows *rows), *widths = NEW(double, blocks *blocks), longest = 1;
    for (size_t row = 0; row < rows; row++) {
        distances_to_center(relaxed, row, values);
        double *line = widths + problem->block_of[row] * blocks;
        for (size_t other = 0; other < rows; other++)
            line[problem->block_of[other]] = MAX(line[problem->block_of[other]], values[other]);
    }
    for (size_t cell = 0; cell < rows * rows; cell++) {
        const size_t a = problem->block_of[cell / rows], b = problem->block_of[cell % rows];
        const double width = cell / rows == cell % rows ? 0 : widths[a * blocks + b];
        values[cell] = width > problem->reach || are_parted(problem, a, b) ? INFINITY : width;
        longest = isfinite(values[cell]) ? MAX(longest, values[cell]) : longest;
    }
    relaxed->places = (Distances){.count = rows, .matrix = matrix_of(values, rows)};
    relaxed->far = scalbn(4, ilogb(longest + relaxed->fee * (double)relaxed->k));
    free(widths);
}

static double bound_by_one_limit(const RuledProblem *problem, const Budget *budget,
                                 RelaxedAnswer *answer)
{
    Instance relaxed = with_resource(problem, tightest_resource(problem));
    const bool is_linked =
        problem->model->pairs && relaxed.rows <= MOST_LINKED_ROWS && has_links(problem);
    if (is_linked)
        link_distances(problem, &relaxed);
    const double bound =
        solve_relaxed(problem, &relaxed, budget, &answer->seeds[1], &answer->is_proven);
    if (is_linked)
        distances_free(&relaxed.places);
    return bound;
}

// A root bound needs its whole default work to get anywhere, and no search beside it.
static double bound_from_seed(const RuledProblem *problem, const Seed *seed, Budget budget)
{
    Instance relaxed = with_resource(problem, tightest_resource(problem));
    count_loads(&relaxed);
    Plan plan = copy_plan(&relaxed, &(Plan){seed->group_of, seed->centers, 0});
    value_plan(&relaxed, &plan, NULL);
    budget.effort /= RELAXATION_SHARE;
    const double bound = plan.objective < relaxed.far
                             ? relaxed.objective->root_bound(&relaxed, &plan, &budget)
                             : NAN;
    const double least = MIN(plan.objective, bound);
    plan_free(&plan);
    relaxed_free(&relaxed);
    return least;
}

static size_t seed_groups(const RuledProblem *problem)
{
    double most = (double)problem->k, least = 1;
    for (size_t r = 0;
         r < problem->sum_count && problem->kinds.count == 1 && !problem->uses_all_groups; r++) {
        const Span span = mean_span(problem, r);
        if (span.low > 0)
            most = fmin(most,
                        floor(problem->resources[r].total /
                              (span.low + ABOVE_LOW * (MIN(span.high, 2 * span.low) - span.low))));
        least = fmax(least, ceil(problem->resources[r].total / fmax(span.high, 1)));
    }
    return (size_t)fmin(fmax(most, least), (double)problem->k);
}

// The share by which a seed's groups may be over their mean.
static double seed_slack(const RuledProblem *problem, size_t groups)
{
    const bool has_fees =
        fees_at(problem, 0, has_sites(problem->model) ? 0 : NONE) > 0 && !problem->uses_all_groups;
    double slack = (double)groups;
    for (size_t r = 0; r < problem->sum_count; r++) {
        const Span span = mean_span(problem, r);
        const double mean = fmax(problem->resources[r].total, 1) / (double)groups;
        slack = fmin(slack, span.high / mean - 1);
        slack =
            span.low > 0 && !has_fees ? fmin(slack, LOW_SLACK_PART * (1 - span.low / mean)) : slack;
    }
    return fmax(slack, LEAST_SLACK);
}

// A row's demand is the greatest share that it takes of any limit. Categories limit the number of
// rows.
static void find_seed(const RuledProblem *problem, const Budget *budget, Seed *seed)
{
    enum { STEPS = 1000 };

    const size_t tightest = tightest_resource(problem);
    Instance relaxed = with_resource(problem, tightest);
    relaxed.objective =
        relaxed.objective->seeded_by ? relaxed.objective->seeded_by : relaxed.objective;
    relaxed.k = relaxed.stated_k = seed_groups(problem);
    double *demands = relaxed.stated_demands, total = 0, room = 0, heaviest = 0;
    const double size = (double)relaxed.rows / (double)relaxed.k;
    for (size_t row = 0; row < relaxed.rows; row++)
        demands[row] = problem->rules->category_count > 0 || tightest == NONE;
    for (size_t r = 0; r < problem->sum_count; r++) {
        const double high = fmax(fmin(mean_span(problem, r).high, problem->resources[r].total), 1);
        for (size_t row = 0; row < relaxed.rows && problem->resources[r].value.length == 0; row++)
            demands[row] = fmax(demands[row], size * row_amount(problem, row, r) / high);
    }
    for (size_t row = 0; row < relaxed.rows; row++)
        heaviest = MAX(heaviest, demands[row]);
    for (size_t row = 0; row < relaxed.rows; row++) {
        demands[row] = ceil(STEPS * demands[row] / fmax(heaviest, DBL_MIN));
        total += demands[row];
    }
    for (size_t g = 0; g < relaxed.k; g++)
        room += tightest == NONE ? 1 : fmax(relaxed.stated_capacities[g], 1);
    const double wanted = total * (1 + seed_slack(problem, relaxed.k));
    for (size_t g = 0; g < relaxed.k; g++) {
        const double share = (tightest == NONE ? 1 : fmax(relaxed.stated_capacities[g], 1)) / room;
        // With that much to spare, any order of packing succeeds.
        relaxed.stated_capacities[g] = ceil(fmax(wanted * share, total * share + STEPS));
    }
    relaxed.sites.limits_groups = false;
    for (size_t site = 0; site < relaxed.sites.count; site++)
        relaxed.sites.stated_capacities[site] = INFINITY;
    solve_relaxed(problem, &relaxed, budget, seed, &(bool){0});
}

// Whether the one limit that a bound can keep is all that a seed needs to know.
static bool has_one_high_limit(const RuledProblem *problem)
{
    return problem->sum_count == 0 || (problem->sum_count == 1 && mean_span(problem, 0).low == 0 &&
                                       problem->resources->value.length == 0);
}

// For a solver that passes over what it cannot keep.
static RelaxedAnswer relax_by_itself(const RuledProblem *problem, const Budget *budget)
{
    const Instance *instance = problem->model->context;
    const bool needs_second =
        problem->sum_count > 0 && instance->objective->seeded_by && !problem->model->relaxes_little;
    const Budget first = budget_share(budget, needs_second ? 0.5 : 1);
    Rng rng = rng_seeded(budget->seed);
    Plan plan = {0};
    const Bound bound = instance->objective->solve(instance, &rng, &first, &plan);
    RelaxedAnswer answer = {
        .seeds[1] = {plan.group_of, plan.centers},
        .bound = problem->rules->leaving == OUT_AT_PENALTY && !instance->objective->is_covering
                     ? NAN
                     : bound.value,
        .is_proven = bound.is_exhausted || gap_is_closed(plan.objective, bound.value)};
    if (needs_second)
        find_seed(problem, budget, &answer.seeds[0]);
    return answer;
}

RelaxedAnswer relax_clustering(const RuledProblem *problem, const Budget *budget)
{
    const RuledModel *model = problem->model;
    const Instance *instance = model->context;
    if (instance->objective->keeps_rules)
        return relax_by_itself(problem, budget);
    const bool has_own_bound =
        model->prover && model->centers * problem->block_count <= MOST_RULED_CELLS;
    const bool wants_bound =
        !has_own_bound && problem->rules->leaving != OUT_AT_PENALTY &&
        (instance->objective->center != MEAN_CENTER || instance->objective->root_bound);
    const bool is_seed = has_one_high_limit(problem) || problem->rooms;
    const bool has_root_bound = wants_bound && instance->objective->root_bound;
    const Budget half = budget_share(budget, wants_bound && (!is_seed || has_root_bound) ? 0.5 : 1);
    RelaxedAnswer answer = {.bound = NAN};
    if (is_seed || (wants_bound && !has_root_bound))
        answer.bound = bound_by_one_limit(problem, &half, &answer);
    if (!is_seed || !answer.seeds[1].group_of)
        find_seed(problem, has_root_bound ? &half : budget, &answer.seeds[0]);
    const Seed *seed = &answer.seeds[!answer.seeds[0].group_of];
    if (has_root_bound && seed->group_of && !answer.is_proven)
        answer.bound = fmax(answer.bound, bound_from_seed(problem, seed, *budget));
    if (!is_seed && problem->block_count > MOST_LINKED_ROWS) {
        FREE_ALL(answer.seeds[1].group_of, answer.seeds[1].centers);
        answer.seeds[1] = (Seed){0};
    }
    answer.bound = problem->rules->leaving == OUT_AT_PENALTY ? NAN : answer.bound;
    answer.is_proven |= has_own_bound;
    return answer;
}
