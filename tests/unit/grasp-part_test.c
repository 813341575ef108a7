// grasp-part agrees with brute force on small random problems, over all its options.
#include "../../src/grasp-part/solve.h"
#include "expect.h"
#include "memory.h"
#include "rng.h"
#include "sort.h"

#include <math.h>

enum { TRIALS = 1500, MOST_ROWS = 8, MOST_K = 4 };

typedef enum {
    PLANE,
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

static void draw_distances(Trial *trial, Kind kind, Rng *rng)
{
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

static void draw_trial(Trial *trial, Rng *rng)
{
    trial->rows = 1 + MAX(rng_below(rng, MOST_ROWS), trial->number % MOST_ROWS);
    trial->k = 1 + rng_below(rng, MOST_K);
    draw_distances(trial, (Kind)rng_below(rng, KINDS), rng);
    const size_t form = rng_below(rng, 5), counts[] = {0, 0, 1, trial->k, trial->k};
    trial->request.rule = (SizeRule){form == 1, rng_chance(rng, 0.3), trial->list, counts[form]};
    for (size_t g = 0; g < trial->k; g++) {
        const size_t least = 1 + rng_below(rng, 1 + trial->rows / trial->k);
        trial->list[g] = (Size){least, least + (form == 4 ? 0 : rng_below(rng, 4))};
    }
    trial->request.maximize = rng_chance(rng, 0.3);
    trial->request.method = rng_chance(rng, 0.2) ? METHOD_GRASP : METHOD_BEST;
    trial->request.restarts = 5;
    trial->has_start = rng_chance(rng, 0.3);
    const double gaps = rng_chance(rng, 0.5) ? 0 : 0.3;
    const size_t groups = 1 + rng_below(rng, trial->rows);
    for (size_t row = 0; row < trial->rows; row++)
        trial->start[row] = rng_chance(rng, gaps) ? NONE : rng_below(rng, groups);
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
    for (size_t g = 0; g < trial->k; g++) {
        const size_t even = trial->rows / trial->k;
        const Size size = rule->count      ? rule->list[g % rule->count]
                          : rule->is_equal ? (Size){even, even + !rule->leaves_out}
                                           : (Size){1, trial->rows};
        obeys = obeys && sizes[g] > 0 && sizes[g] >= size.least && sizes[g] <= size.most;
    }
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

// NaN if no plan obeys the rule.
static double brute_force(const Trial *trial, size_t *group, size_t row)
{
    if (row == trial->rows)
        return obeys_rule(trial, group) ? score(trial, group) : NAN;
    double best = NAN;
    for (size_t g = 0; g < trial->k + trial->request.rule.leaves_out; g++) {
        group[row] = g < trial->k ? g : NONE;
        best = fmin(best, brute_force(trial, group, row + 1));
    }
    return best;
}

static bool is_close(double a, double b)
{
    return fabs(a - b) <= 1e-6 * (1 + fabs(b));
}

static void judge(const Trial *trial, const Outcome *outcome)
{
    size_t group[MOST_ROWS] = {0};
    const size_t n = trial->number;
    const double best = brute_force(trial, group, 0), sense = trial->request.maximize ? -1 : 1;
    const bool is_grasp = trial->request.method == METHOD_GRASP;
    if (!has_plan(outcome)) {
        EXPECT(outcome->reason.length > 0, "trial %zu", n);
        EXPECT(!isfinite(best) || (is_grasp && outcome->status == UNKNOWN), "trial %zu", n);
        EXPECT(!isnan(best) || outcome->status == INFEASIBLE, "trial %zu", n);
        return;
    }
    const double found = score(trial, outcome->group);
    EXPECT(obeys_rule(trial, outcome->group), "trial %zu", n);
    EXPECT(is_close(sense * outcome->objective, found), "trial %zu", n);
    EXPECT(is_close(found, best) || (is_grasp && outcome->status == FEASIBLE),
           "trial %zu: %g for %g", n, found, best);
    EXPECT(outcome->status == OPTIMAL ? is_close(sense * outcome->bound, best)
                                      : isnan(outcome->bound),
           "trial %zu", n);
    if (trial->has_start && obeys_rule(trial, trial->start) &&
        isfinite(score(trial, trial->start))) {
        EXPECT(is_close(sense * outcome->start_objective, score(trial, trial->start)), "trial %zu",
               n);
        EXPECT(sense * outcome->objective <= sense * outcome->start_objective, "trial %zu", n);
    }
}

int main(void)
{
    Rng rng = rng_seeded(1);
    size_t *rows = new_sequence(MOST_ROWS), plans = 0;
    for (size_t number = 0; number < TRIALS; number++) {
        Trial trial = {.number = number};
        draw_trial(&trial, &rng);
        const Task task = {
            .rows = rows,
            .count = trial.rows,
            .k = trial.k,
            .start = trial.has_start ? trial.start : NULL,
            .budget = {.deadline = INFINITY, .effort = 1, .seed = number, .threads = 1}};
        Outcome outcome = blank_outcome(DEFAULT_DIGITS);
        solve_task(&trial.request, &task, &outcome);
        judge(&trial, &outcome);
        plans += has_plan(&outcome);
        outcome_free(&outcome);
        distances_free(&trial.request.distances);
    }
    EXPECT(plans > TRIALS / 2 && plans < TRIALS, "%zu trials had plans", plans);
    free(rows);
    return EXIT_SUCCESS;
}
