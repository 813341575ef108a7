// grasp-part agrees with brute force on small random problems, over all its options.
#include "base/memory.h"
#include "base/rng.h"
#include "base/sort.h"
#include "expect.h"
#include "models/partition/measure.h"
#include "models/partition/proof/bound.h"
#include "models/partition/proof/engine.h"
#include "models/partition/search/repair.h"
#include "tools/grasp-part/solve.h"

#include <math.h>

enum { TRIALS = 1200, PROOF_TRIALS = 400, FEW_ROWS = 8, MOST_ROWS = 13, MOST_K = 5 };

typedef enum {
    PLANE,
    POINTS,
    TIES,
    ASYMMETRIC,
    SIGNED,
    UNREACHABLE,
    OUTLIERS,
    SIGNED_OUTLIERS,
    KINDS
} Kind;

typedef struct {
    size_t number, rows, k;
    double distance[MOST_ROWS][MOST_ROWS];
    Size list[MOST_K];
    Request request;
    size_t start[MOST_ROWS];
    bool has_start;
} Trial;

static double any_distance(Kind kind, const double *a, const double *b, Rng *rng)
{
    switch (kind) {
    case TIES: return (double)rng_below(rng, 3);
    case ASYMMETRIC: return (double)rng_below(rng, 100);
    case SIGNED: return 100 * rng_unit(rng) - 50;
    case UNREACHABLE: return rng_chance(rng, 0.2) ? INFINITY : rng_unit(rng);
    case OUTLIERS: return rng_chance(rng, 0.2) ? 1e15 : rng_unit(rng);
    case SIGNED_OUTLIERS: return rng_chance(rng, 0.2) ? 1e12 : 100 * rng_unit(rng) - 50;
    default: return hypot(a[0] - b[0], a[1] - b[1]);
    }
}

static void draw_points(Trial *trial, Rng *rng)
{
    static const MetricKind METRICS[] = {EUCLIDEAN, SQEUCLIDEAN, MANHATTAN, CHEBYSHEV, MINKOWSKI};
    const size_t rows = trial->rows;
    Distances *distances = &trial->request.distances;
    *distances = (Distances){.count = rows, .points = {rows, 3, NEW(double, 3 * rows)}};
    distances->metric.kind = METRICS[rng_below(rng, LENGTH(METRICS))];
    distances->metric.power = 0.5 + 3 * rng_unit(rng);
    distances->rounding = (Rounding)rng_below(rng, 3);
    for (size_t c = 0; c < 3 * rows; c++)
        distances->points.coordinates[c] = 4 * rng_unit(rng);
    for (size_t row = 0; row < rows; row++)
        distances_from(distances, row, distances, trial->distance[row]);
}

static void draw_distances(Trial *trial, Kind kind, Rng *rng)
{
    if (kind == POINTS) {
        draw_points(trial, rng);
        return;
    }
    const size_t rows = trial->rows;
    double points[MOST_ROWS][2], *values = NEW(double, rows *rows);
    for (size_t i = 0; i < rows; i++) {
        points[i][0] = rng_unit(rng);
        points[i][1] = rng_unit(rng);
        for (size_t j = 0; j <= i; j++) {
            const double there = any_distance(kind, points[i], points[j], rng);
            const double back = kind == ASYMMETRIC ? any_distance(kind, NULL, NULL, rng) : there;
            values[i * rows + j] = trial->distance[i][j] = there;
            values[j * rows + i] = trial->distance[j][i] = back;
        }
    }
    trial->request.distances = (Distances){.count = rows, .matrix = matrix_of(values, rows)};
}

static void draw_trial(Trial *trial, size_t most_rows, Rng *rng)
{
    trial->rows = 1 + rng_below(rng, most_rows);
    trial->rows = MAX(trial->rows, 1 + trial->number % most_rows);
    trial->k = 1 + rng_below(rng, MOST_K);
    draw_distances(trial, (Kind)rng_below(rng, KINDS), rng);
    const size_t form = rng_below(rng, 5), counts[] = {0, 0, 1, trial->k, trial->k};
    trial->request.rule = (SizeRule){form == 1, rng_chance(rng, 0.3), trial->list, counts[form]};
    for (size_t g = 0; g < trial->k; g++) {
        const size_t least = 1 + rng_below(rng, 1 + trial->rows / trial->k);
        trial->list[g] = (Size){least, least + (form == 4 ? 0 : rng_below(rng, 4))};
    }
    trial->request.maximize = rng_chance(rng, 0.3);
    trial->request.method = rng_chance(rng, 0.2) ? GRASP_METHOD : BEST_METHOD;
    trial->request.restarts = 5;
    trial->has_start = rng_chance(rng, 0.3);
    const double gaps = rng_chance(rng, 0.5) ? 0 : 0.3;
    const size_t groups = 1 + rng_below(rng, trial->rows);
    for (size_t row = 0; row < trial->rows; row++)
        trial->start[row] = rng_chance(rng, gaps) ? NONE : rng_below(rng, groups);
}

static bool fits(const Trial *trial, size_t g, size_t count)
{
    const SizeRule *rule = &trial->request.rule;
    const size_t even = trial->rows / trial->k;
    const Size size = rule->count      ? rule->list[g % rule->count]
                      : rule->is_equal ? (Size){even, even + !rule->leaves_out}
                                       : (Size){1, trial->rows};
    return count > 0 && count >= size.least && count <= size.most;
}

static bool obeys_rule(const Trial *trial, const size_t *group)
{
    const SizeRule *rule = &trial->request.rule;
    size_t sizes[MOST_ROWS] = {0}, placed = 0;
    for (size_t row = 0; row < trial->rows; row++)
        if (group[row] < trial->k) {
            sizes[group[row]]++;
            placed++;
        } else if (group[row] != NONE) {
            return false;
        }
    bool obeys = rule->leaves_out || placed == trial->rows;
    for (size_t g = 0; g < trial->k; g++)
        obeys = obeys && fits(trial, g, sizes[g]);
    return obeys;
}

// Less is better, whatever the sense.
static double score(const Trial *trial, const size_t *group)
{
    double sum = 0;
    for (size_t i = 0; i < trial->rows; i++)
        for (size_t j = 0; j < trial->rows; j++)
            sum += i != j && group[i] == group[j] && group[i] != NONE ? trial->distance[i][j] : 0;
    return trial->request.maximize && isfinite(sum) ? -sum : sum;
}

// The best way to put each set of rows into the first groups, for more and more groups. NaN if no
// plan obeys the rule.
static double brute_force(const Trial *trial)
{
    const unsigned all = (1U << trial->rows) - 1;
    double *scores = NEW(double, all + 1), *best = NEW(double, all + 1);
    for (unsigned set = 0; set <= all; set++) {
        size_t group[MOST_ROWS] = {0};
        for (size_t row = 0; row < trial->rows; row++)
            group[row] = set >> row & 1 ? 0 : NONE;
        scores[set] = score(trial, group);
        best[set] = set == 0 || trial->request.rule.leaves_out ? 0 : NAN;
    }
    for (size_t g = 0; g < trial->k; g++) {
        unsigned sizes = 0;
        for (size_t count = 0; count <= trial->rows; count++)
            sizes |= (unsigned)fits(trial, g, count) << count;
        for (unsigned set = all + 1; set-- > 0;) {
            best[set] = NAN;
            for (unsigned last = set; last > 0; last = (last - 1) & set)
                if (sizes >> __builtin_popcount(last) & 1)
                    best[set] = fmin(best[set], best[set ^ last] + scores[last]);
        }
    }
    const double result = best[all];
    free(scores);
    free(best);
    return result;
}

static bool holds(double bound, double best)
{
    return bound <= best || bound <= best + 1e-13 * fabs(best);
}

static bool is_close(double a, double b)
{
    return fabs(a - b) <= 1e-6 * (1 + fabs(b));
}

static void judge(const Trial *trial, bool is_exact, const Outcome *outcome)
{
    const size_t n = trial->number;
    const double best = brute_force(trial), sense = trial->request.maximize ? -1 : 1;
    const bool is_grasp = trial->request.method == GRASP_METHOD && !is_exact;
    if (!has_plan(outcome)) {
        EXPECT(outcome->reason.length > 0, "trial %zu", n);
        EXPECT(!isfinite(best) || (is_grasp && outcome->status == UNKNOWN), "trial %zu", n);
        EXPECT(outcome->status == INFEASIBLE || (is_grasp && !isnan(best)), "trial %zu", n);
        return;
    }
    const double found = score(trial, outcome->group);
    EXPECT(obeys_rule(trial, outcome->group), "trial %zu", n);
    EXPECT(is_close(sense * outcome->objective, found), "trial %zu", n);
    EXPECT(is_close(found, best) || (is_grasp && outcome->status == FEASIBLE),
           "trial %zu: %g for %g", n, found, best);
    EXPECT(holds(sense * outcome->bound, best), "trial %zu: bound %g", n, outcome->bound);
    EXPECT(outcome->status == OPTIMAL || is_grasp, "trial %zu: bound %g", n, outcome->bound);
    if (trial->has_start && obeys_rule(trial, trial->start) &&
        isfinite(score(trial, trial->start))) {
        EXPECT(is_close(sense * outcome->start_objective, score(trial, trial->start)), "trial %zu",
               n);
        EXPECT(sense * outcome->objective <= sense * outcome->start_objective, "trial %zu", n);
    }
}

static void test_whole_solver(Rng *rng)
{
    size_t *rows = new_sequence(MOST_ROWS), plans = 0;
    for (size_t number = 0; number < trial_count(TRIALS); number++) {
        Trial trial = {.number = number};
        draw_trial(&trial, FEW_ROWS, rng);
        const Task task = {.rows = rows,
                           .count = trial.rows,
                           .k = trial.k,
                           .start = trial.has_start ? trial.start : NULL,
                           .budget = {.deadline = INFINITY,
                                      .effort = 1,
                                      .seed = number,
                                      .threads = 1,
                                      .is_exact = number % 3 == 0}};
        Outcome outcome = blank_outcome(DEFAULT_DIGITS);
        solve_grasp_part(&trial.request, &task, &outcome);
        conclude(&outcome);
        judge(&trial, task.budget.is_exact, &outcome);
        plans += has_plan(&outcome);
        outcome_free(&outcome);
        distances_free(&trial.request.distances);
    }
    EXPECT(plans > trial_count(TRIALS) / 2 && plans < trial_count(TRIALS), "%zu trials had plans",
           plans);
    free(rows);
}

// From a random plan, so that a bound that is too high cannot hide behind the best objective.
static void test_engine(const Engine *engine, const Instance *instance, double best, size_t number)
{
    const Budget budget = {.deadline = INFINITY, .threads = 1};
    Plan plan = {NEW(Label, instance->rows), 0};
    Rng rng = rng_seeded(number);
    memset(plan.labels, 0xff, instance->rows * sizeof *plan.labels);
    complete_plan(instance, plan.labels, &rng, &(Budget){.deadline = 0});
    plan.objective = objective_of(instance, plan.labels, 1);
    EXPECT(holds(cheapest_pairs_bound(instance, &budget), best), "trial %zu", number);
    double bound = -INFINITY;
    for (bool goes_on = true; goes_on;) {
        const ScaledInstance scaled = scale_instance(instance, &plan);
        void *proof = engine->begin(&scaled);
        for (size_t turn = 1; !engine->has_ended(proof) && !is_outdated(&scaled); turn++) {
            bound =
                badness_bound(&scaled, engine->go_on(proof, 2e4 * (double)(turn * turn), &budget));
            EXPECT(holds(bound, best), "trial %zu: bound %g for %g", number, bound, best);
        }
        goes_on = is_outdated(&scaled) && plan.objective != 0;
        engine->end(proof);
        free(scaled.costs);
    }
    const double found = badness(instance, plan.objective);
    EXPECT(found == best || is_close(found, best), "trial %zu: %g for %g", number, found, best);
    EXPECT(bound == best || best == 0 || is_close(bound, best), "trial %zu: bound %g for %g",
           number, bound, best);
    free(plan.labels);
}

static void test_engines(Rng *rng)
{
    const size_t trials = PROOF_TRIALS * trial_count(TRIALS) / TRIALS;
    size_t by_vectors = 0;
    for (size_t number = 0; number < trials; number++) {
        Trial trial = {.number = number};
        draw_trial(&trial, MOST_ROWS, rng);
        Size sizes[MOST_K + 1];
        Instance instance;
        Buffer reason = {0};
        if (pose_grasp_part(&trial.request, &trial.request.distances, trial.k, sizes, &instance,
                            &reason)) {
            const double best = brute_force(&trial);
            test_engine(&BRANCH_AND_PRICE, &instance, best, number);
            if (instance.slots == instance.k && instance.k > 1) {
                test_engine(&SEMIDEFINITE_BRANCH_AND_CUT, &instance, best, number);
                by_vectors++;
            }
        }
        buffer_free(&reason);
        distances_free(&trial.request.distances);
    }
    EXPECT(by_vectors > trials / 4, "%zu trials had vectors", by_vectors);
}

// With costs of both signs, the objective passes through 0 and grows again.
static void test_outdated_claim_stays_so(void)
{
    Plan plan = {NULL, 1};
    const ScaledInstance scaled = {
        .instance = &(Instance){0}, .best = &plan, .unit = 1, .offset = 0.05};
    EXPECT(!is_outdated(&scaled), "at first");
    for (int step = 1; step >= -2; step--) {
        plan.objective = 0.01 * step;
        EXPECT(is_outdated(&scaled), "at %g", plan.objective);
    }
}

int main(void)
{
    Rng rng = rng_seeded(1);
    test_whole_solver(&rng);
    test_engines(&rng);
    test_outdated_claim_stays_so();
    return EXIT_SUCCESS;
}
