// Spots, plans, bounds and verdicts agree with trying every segment and every partition.
#include "base/memory.h"
#include "base/rng.h"
#include "base/sort.h"
#include "expect.h"
#include "models/cluster/net/locate.h"
#include "tools/netfac/request.h"
#include "tools/netfac/solve.h"

enum { TRIALS = 700, MOST_ROWS = 9, MOST_K = 4, MOST_SEGMENTS = 5, SUBSETS = 1 << MOST_ROWS };
enum { LARGE_TRIALS = 60, LARGE_CROWD = 40, LARGE_NET = 200 };

static double draw(Rng *rng, size_t limit)
{
    return (double)rng_below(rng, limit);
}

// On a coarse grid many things coincide.
static Point draw_point(Rng *rng, size_t variety, double offset)
{
    const double x = draw(rng, variety);
    return (Point){offset + x, offset + draw(rng, variety)};
}

static double cost_at_position(const Customers *customers, Segment road, double position,
                               MetricKind metric)
{
    double cost = 0;
    for (size_t c = 0; c < customers->count; c++) {
        const double dx = fabs(road.from.x - customers->xs[c] +
                               position * (road.to.x - road.from.x)),
                     dy = fabs(road.from.y - customers->ys[c] +
                               position * (road.to.y - road.from.y));
        cost += customers->weights[c] * (metric == EUCLIDEAN   ? sqrt(dx * dx + dy * dy)
                                         : metric == MANHATTAN ? dx + dy
                                                               : fmax(dx, dy));
    }
    return cost;
}

// By ternary search on each segment.
static double least_cost(const Customers *customers, const Segment *roads, size_t count,
                         MetricKind metric)
{
    double least = INFINITY;
    for (const Segment *road = roads; road < roads + count; road++) {
        double low = 0, high = 1;
        while (high - low > 1e-12) {
            const double a = 0.51 * low + 0.49 * high, b = 0.49 * low + 0.51 * high;
            const bool is_left = cost_at_position(customers, *road, a, metric) <
                                 cost_at_position(customers, *road, b, metric);
            low = is_left ? low : a;
            high = is_left ? b : high;
        }
        least = fmin(least, cost_at_position(customers, *road, low, metric));
    }
    return least;
}

static void test_large_net(size_t number)
{
    Rng rng = rng_seeded(number);
    const MetricKind metric = number % 2 ? EUCLIDEAN : MANHATTAN;
    Segment *roads = NEW(Segment, LARGE_NET);
    double xs[LARGE_CROWD], ys[LARGE_CROWD], weights[LARGE_CROWD];
    for (size_t s = 0; s < LARGE_NET; s++) {
        roads[s].from = draw_point(&rng, 1000, 0);
        roads[s].to = minus(roads[s].from, draw_point(&rng, 100, -50));
    }
    for (size_t c = 0; c < LARGE_CROWD; c++) {
        xs[c] = draw(&rng, 1000);
        ys[c] = draw(&rng, 1 + 20 * number);
        weights[c] = 1 + draw(&rng, 5);
    }
    const Customers customers = {xs, ys, weights, 1 + rng_below(&rng, LARGE_CROWD)};
    Net net = new_net(roads, LARGE_NET, metric);
    const double least = least_cost(&customers, roads, LARGE_NET, metric);
    const Spot spot =
        locate(&net, &customers, number % 3 ? NOWHERE : (Spot){number, 0.5, 0}, 1e-12).spot;
    EXPECT(cost_at_position(&customers, roads[spot.segment], spot.position, metric) <=
               least * (1 + 1e-10) + 1e-10,
           "net %zu", number);
    net_free(&net);
}

typedef struct {
    size_t number, rows, k; // the last is 0 for any
    Request request;
    size_t start[MOST_ROWS];
} Trial;

// Demands are tenths, so that capacities are often met exactly, and only in decimals.
static void draw_facilities(Trial *trial, Rng *rng, size_t k)
{
    Request *request = &trial->request;
    double total = 0;
    static const Table UNNAMED;
    request->demands =
        (Demands){.table = &UNNAMED, .id_column = NONE, .values = NEW(double, trial->rows)};
    for (size_t row = 0; row < trial->rows; row++) {
        const double tenths = draw(rng, 9);
        request->demands.values[row] = tenths / 10;
        total += tenths;
    }
    request->capacities =
        (Amounts){NEW(double, k), (size_t[]){0, 1, 1, k, k}[rng_below(rng, 5)], NULL};
    request->fees = (Amounts){NEW(double, k), (size_t[]){0, 0, 1, k}[rng_below(rng, 4)], NULL};
    const size_t dearest = rng_chance(rng, 0.2) ? 2000 : 20;
    for (size_t g = 0; g < k; g++) {
        request->capacities.values[g] =
            fmax(ceil(total / (double)k) +
                     (request->capacities.count > 1 ? draw(rng, 16) - 4 : draw(rng, 5)),
                 0) /
            10;
        request->fees.values[g] = draw(rng, dearest);
    }
    trial->k = !listed_facilities(request) && rng_chance(rng, 0.2) ? 0 : k;
}

static void draw_trial(Trial *trial, Rng *rng)
{
    Request *request = &trial->request;
    const size_t variety = rng_chance(rng, 0.3) ? 4 : 50;
    const double offset = rng_chance(rng, 0.2) ? 6e6 : 0;
    trial->rows = 1 + rng_below(rng, MOST_ROWS);
    request->customers = NEW(Point, trial->rows);
    request->unit_cost = rng_chance(rng, 0.7) ? 1 : 2.5;
    for (size_t row = 0; row < trial->rows; row++) {
        request->customers[row] = draw_point(rng, variety, offset);
        trial->start[row] = rng_chance(rng, 0.1) ? NONE : rng_below(rng, trial->rows);
    }
    for (size_t s = rng_below(rng, MOST_SEGMENTS); s < MOST_SEGMENTS; s++) {
        const Point from = draw_point(rng, variety, offset);
        add_segment(
            &request->roads,
            (Segment){from, rng_chance(rng, 0.1) ? from : draw_point(rng, variety, offset)});
    }
    request->frame.metric = (MetricKind[]){EUCLIDEAN, MANHATTAN, CHEBYSHEV}[rng_below(rng, 3)];
    center_frame(&request->frame, request->customers, trial->rows);
    request->net = lay_net(&request->frame, &request->roads, &request->pieces);
    draw_facilities(trial, rng, 1 + rng_below(rng, MOST_K));
}

static double subset_cost(const Request *request, size_t subset, double *load)
{
    double xs[MOST_ROWS], ys[MOST_ROWS], weights[MOST_ROWS];
    Customers customers = {xs, ys, weights, 0};
    *load = 0;
    for (size_t row = 0; subset >> row; row++)
        if (subset >> row & 1) {
            xs[customers.count] = request->customers[row].x;
            ys[customers.count] = request->customers[row].y;
            *load += weights[customers.count++] = request->demands.values[row];
        }
    return request->unit_cost * least_cost(&customers, request->roads.segments,
                                           request->roads.count, request->frame.metric);
}

// Each facility in turn takes any of the rows that the earlier ones have left.
static double brute_force(const Trial *trial)
{
    const Request *request = &trial->request;
    const size_t all = ((size_t)1 << trial->rows) - 1;
    double costs[SUBSETS] = {0}, loads[SUBSETS] = {0}, least[SUBSETS] = {0};
    for (size_t subset = 1; subset <= all; subset++) {
        costs[subset] = subset_cost(request, subset, &loads[subset]);
        least[subset] = INFINITY;
    }
    for (size_t g = 0; g < (trial->k ? trial->k : trial->rows); g++)
        for (size_t served = all; served > 0; served--)
            for (size_t own = served; own > 0; own = (own - 1) & served)
                if (loads[own] <= amount_for(&request->capacities, g, INFINITY) + 1e-9)
                    least[served] = fmin(least[served], least[served ^ own] + costs[own] +
                                                            amount_for(&request->fees, g, 0));
    return least[all];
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
    solve_netfac(&trial->request, &task, &outcome);
    conclude(&outcome);
    const double slack = 1e-6 * optimum + 1e-8;
    EXPECT(isinf(optimum) ? !has_plan(&outcome) : outcome.status != INFEASIBLE, "trial %zu",
           trial->number);
    EXPECT(!is_exact || outcome.status == (isinf(optimum) ? INFEASIBLE : OPTIMAL),
           "trial %zu: %s, %.9g with bound %.9g", trial->number, status_name(outcome.status),
           outcome.objective, outcome.bound);
    if (has_plan(&outcome))
        EXPECT(outcome.bound <= optimum * (1 + 1e-9) + 1e-9 &&
                   outcome.objective >= optimum - slack &&
                   (outcome.status != OPTIMAL || outcome.objective <= optimum + slack),
               "trial %zu: %.9g with bound %.9g, not %.9g", trial->number, outcome.objective,
               outcome.bound, optimum);
    outcome_free(&outcome);
    free(rows);
}

int main(void)
{
    for (size_t number = 0; number < LARGE_TRIALS; number++)
        test_large_net(number);
    for (size_t number = 0; number < trial_count(TRIALS); number++) {
        Rng rng = rng_seeded(number);
        Trial trial = {.number = number};
        draw_trial(&trial, &rng);
        const double optimum = brute_force(&trial);
        test_run(&trial, optimum, 1e-6, true);
        test_run(&trial, optimum, number % 2 ? 1e-1 : 1e-4, false);
        request_free(&trial.request);
    }
}
