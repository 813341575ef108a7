// Plans, bounds and verdicts agree with trying every partition, for the models of the paper.
#include "base/rng.h"
#include "base/sort.h"
#include "expect.h"
#include "models/cluster/objective.h"
#include "tools/capclust/request.h"
#include "tools/capclust/solve.h"

#include <math.h>

enum { TRIALS = 900, MOST_ROWS = 10, MOST_K = 4, MOST_SITES = 5, SUBSETS = 1 << MOST_ROWS };

typedef struct {
    size_t number, rows, k, sites;
    Request request;
    double xs[2 * MOST_ROWS], site_xs[2 * MOST_SITES], demands[MOST_ROWS], capacities[MOST_K];
    double given[MOST_ROWS * MOST_ROWS], site_capacities[MOST_SITES], site_fees[MOST_SITES];
    double distances[MOST_ROWS][MOST_ROWS]; // from a row to a centre
    size_t start[MOST_ROWS];
} Trial;

static double draw(Rng *rng, size_t limit)
{
    return (double)rng_below(rng, limit);
}

static void draw_points(Trial *trial, Rng *rng)
{
    Input *input = &trial->request.input;
    const size_t rows = trial->rows, sites = trial->sites, variety = rng_chance(rng, 0.2) ? 3 : 50;
    const Rounding rounding =
        trial->request.objective != &CENTROID_OBJECTIVE && rng_chance(rng, 0.4) ? ROUND_FLOOR
                                                                                : UNROUNDED;
    for (size_t i = 0; i < 2 * (rows + sites); i++)
        *(i < 2 * rows ? &trial->xs[i] : &trial->site_xs[i - 2 * rows]) = draw(rng, variety);
    input->places.distances = (Distances){.count = rows,
                                          .metric.kind = EUCLIDEAN,
                                          .points = {rows, 2, trial->xs},
                                          .rounding = rounding};
    input->site_places.distances = (Distances){.count = sites,
                                               .metric.kind = EUCLIDEAN,
                                               .points = {sites, 2, trial->site_xs},
                                               .rounding = rounding};
    for (size_t row = 0; row < rows; row++)
        distances_from(&input->places.distances, row,
                       sites ? &input->site_places.distances : &input->places.distances,
                       trial->distances[row]);
}

// Neither symmetric nor metric, and with gaps: infinite, or a huge number in place of that.
static void draw_distances(Trial *trial, Rng *rng)
{
    Input *input = &trial->request.input;
    const size_t rows = trial->rows, sites = trial->sites;
    const double gaps = rng_chance(rng, 0.5) ? 0 : 0.2, unit = rng_chance(rng, 0.5) ? 1 : 0.37;
    const double gap = trial->number % 4 ? INFINITY : trial->number % 8 ? 1e20 : 1e99;
    for (size_t row = 0; row < rows; row++)
        for (size_t center = 0; center < (sites ? sites : rows); center++) {
            const double distance = rng_chance(rng, gaps) ? gap : unit * draw(rng, 30);
            trial->distances[row][center] = !sites && row == center ? 0 : distance;
            trial->given[sites ? center * rows + row : row * rows + center] = distance;
        }
    input->places.distances = (Distances){.count = rows};
    if (sites)
        input->site_distances = trial->given;
    else
        input->places.distances.matrix = matrix_of(trial->given, rows);
}

// Demands are tenths, so that capacities are often met exactly, and only in decimals.
static void draw_loads(Trial *trial, Rng *rng)
{
    Request *request = &trial->request;
    double total = 0;
    for (size_t row = 0; row < trial->rows; row++) {
        trial->demands[row] = draw(rng, 9);
        total += trial->demands[row];
        trial->demands[row] /= 10;
    }
    const double share = ceil(total / (double)trial->k);
    request->input.demands.values = trial->demands;
    request->input.has_site_capacities = trial->sites && rng_chance(rng, 0.5);
    request->capacities.values = trial->capacities;
    request->capacities.count = request->input.has_site_capacities
                                    ? 0
                                    : (size_t[]){0, 1, 1, trial->k, trial->k}[rng_below(rng, 5)];
    request->listed = request->capacities.count > 1 ? trial->k : 0;
    for (size_t g = 0; g < trial->k; g++)
        trial->capacities[g] =
            fmax(share + (request->capacities.count > 1 ? draw(rng, 12) - 4 : draw(rng, 4)), 0) /
            10;
    const bool has_fees = rng_chance(rng, 0.4);
    for (size_t s = 0; s < trial->sites; s++) {
        trial->site_capacities[s] =
            request->input.has_site_capacities ? fmax(share + draw(rng, 12) - 5, 0) / 10 : INFINITY;
        trial->site_fees[s] = has_fees ? draw(rng, 20) : 0;
        dictionary_add(&request->input.site_ids, (Text){&"abcde"[s], 1});
    }
    request->input.site_capacities = trial->site_capacities;
    request->input.site_fees = trial->site_fees;
}

static void draw_trial(Trial *trial, Rng *rng)
{
    Request *request = &trial->request;
    // The median has the most options. The other objectives need rules; see rules_test.c.
    request->objective = rng_chance(rng, 0.25)
                             ? &MEDIAN_OBJECTIVE
                             : (const Objective *[]){&MEDIAN_OBJECTIVE, &DIAMETER_OBJECTIVE,
                                                     &CENTROID_OBJECTIVE}[rng_below(rng, 3)];
    trial->sites = request->objective == &MEDIAN_OBJECTIVE && rng_chance(rng, 0.4)
                       ? 1 + rng_below(rng, MOST_SITES)
                       : 0;
    trial->rows = 1 + rng_below(rng, trial->sites ? MOST_ROWS - 2 : MOST_ROWS);
    trial->k = 1 + rng_below(rng, MOST_K);
    static const Table UNNAMED;
    request->input.demands = (Demands){.table = &UNNAMED, .id_column = NONE};
    request->fee = rng_chance(rng, 0.3) ? draw(rng, 15) : 0;
    request->is_weighted = request->objective != &DIAMETER_OBJECTIVE && rng_chance(rng, 0.3);
    (request->objective == &CENTROID_OBJECTIVE || rng_chance(rng, 0.6)
         ? draw_points
         : draw_distances)(trial, rng);
    draw_loads(trial, rng);
    for (size_t row = 0; row < trial->rows; row++)
        trial->start[row] = rng_chance(rng, 0.1) ? NONE : rng_below(rng, trial->rows);
}

static double cost_around(const Trial *trial, size_t subset, size_t center)
{
    double cost = 0, mean[2] = {0};
    for (size_t i = 0; i < 2 * trial->rows; i++)
        mean[i / trial->rows] +=
            subset >> i % trial->rows & 1 ? trial->xs[i] / __builtin_popcountll(subset) : 0;
    for (size_t row = 0; row < trial->rows; row++) {
        if (!(subset >> row & 1))
            continue;
        const double distance =
            trial->request.objective == &CENTROID_OBJECTIVE
                ? hypot(trial->xs[row] - mean[0], trial->xs[trial->rows + row] - mean[1])
                : trial->distances[row][center];
        const double weight =
            trial->request.is_weighted && isfinite(distance) ? trial->demands[row] : 1;
        cost = trial->request.objective == &DIAMETER_OBJECTIVE ? fmax(cost, distance)
                                                               : cost + weight * distance;
    }
    return cost;
}

// Without its fee; infinite if it does not fit.
static double group_cost(const Trial *trial, size_t subset, size_t group, size_t site)
{
    const bool is_diameter = trial->request.objective == &DIAMETER_OBJECTIVE;
    double load = 0, cost = trial->sites ? cost_around(trial, subset, site) + trial->site_fees[site]
                            : is_diameter ? 0
                                          : INFINITY;
    for (size_t row = 0; row < trial->rows; row++)
        if (subset >> row & 1) {
            load += trial->demands[row];
            cost = trial->sites
                       ? cost
                       : (is_diameter ? fmax : fmin)(cost, cost_around(trial, subset, row));
        }
    const double capacity = trial->request.input.has_site_capacities
                                ? trial->site_capacities[site]
                                : amount_for(&trial->request.capacities, group, INFINITY);
    return load > capacity + 1e-9 ? INFINITY : cost;
}

// Gives this group, at this site, any of the rows that others have left.
static void add_group(const Trial *trial, size_t group, size_t site, double (*before)[SUBSETS],
                      double (*after)[SUBSETS])
{
    const size_t all = ((size_t)1 << trial->rows) - 1;
    for (size_t subset = 1; subset <= all; subset++) {
        const double cost = group_cost(trial, subset, group, site);
        for (size_t used = 0;
             used < (size_t)1 << (trial->sites ? trial->k : group) && isfinite(cost); used++)
            for (size_t rest = all ^ subset; !(used >> group & 1);
                 rest = (rest - 1) & (all ^ subset)) {
                double *least = &after[used | (size_t)1 << group][rest | subset];
                *least = fmin(*least, trial->request.objective == &DIAMETER_OBJECTIVE
                                          ? fmax(before[used][rest], cost)
                                          : before[used][rest] + cost);
                if (rest == 0)
                    break;
            }
    }
}

static double brute_force(const Trial *trial)
{
    static double least[1 << MOST_K][SUBSETS], before[1 << MOST_K][SUBSETS];
    for (size_t used = 0; used < LENGTH(least); used++)
        for (size_t subset = 0; subset < SUBSETS; subset++)
            least[used][subset] = used || subset ? INFINITY : 0;
    for (size_t site = 0; site < MAX(trial->sites, 1); site++) {
        memcpy(before, least, sizeof least);
        for (size_t group = 0; group < trial->k; group++)
            add_group(trial, group, site, trial->sites ? before : least, least);
    }
    double best = INFINITY;
    for (size_t used = 0; used < LENGTH(least); used++)
        best = fmin(best, least[used][((size_t)1 << trial->rows) - 1] +
                              trial->request.fee * __builtin_popcountll(used));
    return best;
}

// With hardly any search, the proof has to find the optimum itself.
static void test_run(const Trial *trial, double optimum, double effort, bool is_exact)
{
    size_t *rows = new_sequence(trial->rows);
    const Task task = {.rows = rows,
                       .count = trial->rows,
                       .k = trial->k,
                       .start = trial->number % 3 ? NULL : trial->start,
                       .budget = {.deadline = INFINITY,
                                  .effort = effort,
                                  .seed = trial->number,
                                  .threads = 1 + trial->number % 2,
                                  .is_exact = is_exact}};
    Outcome outcome = blank_outcome(DEFAULT_DIGITS);
    solve_capclust(&trial->request, &task, &outcome);
    conclude(&outcome);
    const double slack = 1e-6 * optimum + 1e-9;
    EXPECT(isinf(optimum) ? !has_plan(&outcome) : outcome.status != INFEASIBLE, "trial %zu",
           trial->number);
    EXPECT(!is_exact || outcome.status == (isinf(optimum) ? INFEASIBLE : OPTIMAL), "trial %zu: %s",
           trial->number, status_name(outcome.status));
    if (has_plan(&outcome))
        EXPECT(!(outcome.bound > optimum * (1 + 1e-9) + 1e-9) &&
                   outcome.objective >= optimum - slack &&
                   (outcome.status != OPTIMAL || outcome.objective <= optimum + slack),
               "trial %zu: %.9g with bound %.9g, not %.9g", trial->number, outcome.objective,
               outcome.bound, optimum);
    outcome_free(&outcome);
    free(rows);
}

int main(void)
{
    for (size_t number = 0; number < trial_count(TRIALS); number++) {
        Rng rng = rng_seeded(number);
        Trial trial = {.number = number};
        draw_trial(&trial, &rng);
        const double optimum = brute_force(&trial);
        test_run(&trial, optimum, 1e-6, true);
        test_run(&trial, optimum, number % 2 ? 1e-2 : 1e-4, false);
        dictionary_free(&trial.request.input.site_ids);
    }
}
