// Each judge passes a valid plan, with figures that are worked out by hand here, and names just the
// rule that a broken one breaks.
#include "expect.h"
#include "models/cluster/net/evaluate.h"
#include "models/cluster/objective.h"

#include <math.h>

// The judge only reads it.
static Plan plan_of(size_t *groups, size_t *centers)
{
    Plan plan = {0};
    plan.group_of = groups;
    plan.centers = centers;
    return plan;
}

// The rule is NULL for none.
static void expect_verdict(const char *name, Evaluation evaluation, const char *rule,
                           double objective)
{
    EXPECT(breaks_only(&evaluation.violations, rule), "%s", name);
    EXPECT(isnan(objective) || evaluation.objective == objective, "%s: %g", name,
           evaluation.objective);
    evaluation_free(&evaluation);
}

// Four rows on a line, at 0, 2, 10 and 14, with demands of 0.1, 0.2, 0.1 and 0.2.
static Instance four_rows(const Objective *objective)
{
    static double coordinates[] = {0, 2, 10, 14, 0, 0, 0, 0}, weights[] = {1, 1, 1, 1};
    static double demands[] = {0.1, 0.2, 0.1, 0.2}, capacities[] = {0.3, 0.3, 0.3};
    return (Instance){
        .objective = objective,
        .rows = 4,
        .k = 3,
        .stated_k = 2,
        .places = {.count = 4, .metric.kind = EUCLIDEAN, .points = {4, 2, coordinates}},
        .weights = weights,
        .stated_demands = demands,
        .stated_capacities = capacities,
        .fee = 100};
}

static void expect_clustering(const char *name, const Instance *instance, size_t *groups,
                              size_t *centers, const char *rule, double objective)
{
    const Plan plan = plan_of(groups, centers);
    expect_verdict(name, evaluate_clustering(instance, &plan), rule, objective);
}

// The judge reads only an objective's definition.
static const Objective MEDIAN = {.center = CHOSEN_CENTER, .aggregate = SUM, .cost.power = 1};
static const Objective DIAMETER = {.center = NO_CENTER, .aggregate = MAXIMUM, .cost.power = 1};
static const Objective CENTROID = {.center = MEAN_CENTER, .aggregate = SUM, .cost.power = 1};
static const Objective SQUARES = {
    .center = MEAN_CENTER, .aggregate = SUM, .cost = {2, 1, INFINITY}};
static const Objective ON_NET = {.center = NET_CENTER, .aggregate = SUM, .cost.power = 1};

static size_t halves[] = {0, 0, 1, 1}, no_centers[] = {NONE, NONE, NONE};

static void test_rows(void)
{
    size_t centers[] = {0, 3, NONE};
    Instance instance = four_rows(&MEDIAN);
    expect_clustering("valid", &instance, halves, centers, NULL, 206);
    expect_clustering("no group", &instance, (size_t[]){0, NONE, 1, 1}, centers, "group", 204);
    expect_clustering("overloaded", &instance, (size_t[]){0, 0, 0, 1}, centers, "capacity", 212);
    expect_clustering("three groups", &instance, (size_t[]){0, 2, 1, 1}, (size_t[]){0, 3, 1}, "k",
                      304);
    expect_clustering("no centre", &instance, halves, (size_t[]){0, NONE, NONE}, "center", NAN);
    expect_clustering("another's centre", &instance, halves, (size_t[]){0, 1, NONE}, "own center",
                      222);

    instance.objective = &CENTROID;
    expect_clustering("centroid", &instance, halves, no_centers, NULL, 206);
    instance.objective = &SQUARES;
    expect_clustering("squares", &instance, halves, no_centers, NULL, 210);
    instance.objective = &DIAMETER;
    expect_clustering("diameter", &instance, halves, no_centers, NULL, 204);
    double one_way[] = {0, 1, 9, 9, 7, 0, INFINITY, 9, 9, 9, 0, 2, 9, 9, 3, 0};
    instance.places = (Distances){.count = 4, .matrix = matrix_of(one_way, 4)};
    expect_clustering("the longer way", &instance, halves, no_centers, NULL, 207);
    expect_clustering("no way", &instance, (size_t[]){0, 1, 1, 0}, no_centers, "reach", INFINITY);
}

static void test_sites(void)
{
    double distances[] = {1, 2, 3, 4, 50, 60, 7, 8, 5, 5, 5, 5},
           capacities[] = {INFINITY, INFINITY, 0.2}, fees[] = {0, 1000, 0};
    Instance instance = four_rows(&MEDIAN);
    instance.sites =
        (Sites){.count = 3, .distances = distances, .stated_capacities = capacities, .fees = fees};
    expect_clustering("sites", &instance, halves, (size_t[]){0, 1, NONE}, NULL, 1218);
    expect_clustering("one site twice", &instance, halves, (size_t[]){0, 0, NONE}, "own site", 210);
    expect_clustering("a small site", &instance, halves, (size_t[]){0, 2, NONE}, "capacity", 213);
}

// The judge may skip pairs that cannot be the farthest.
static void test_large_diameters(Rng *rng)
{
    enum { ROWS = 300 };
    double coordinates[2 * ROWS], ones[ROWS], room = INFINITY;
    size_t groups[ROWS] = {0};
    for (size_t i = 0; i < LENGTH(coordinates); i++) {
        coordinates[i] = (double)rng_below(rng, i < ROWS ? 1000 : 300);
        ones[i / 2] = 1;
    }
    const Instance instance = {
        .objective = &DIAMETER,
        .rows = ROWS,
        .k = 1,
        .places = {.count = ROWS, .metric.kind = MANHATTAN, .points = {ROWS, 2, coordinates}},
        .weights = ones,
        .stated_demands = ones,
        .stated_capacities = &room};
    Evaluation evaluation = evaluate_clustering(&instance, &(Plan){groups, no_centers, 0});
    for (size_t i = 0; i < ROWS; i++) {
        double farthest = 0;
        for (size_t j = 0; j < ROWS; j++)
            farthest = fmax(farthest, fabs(coordinates[i] - coordinates[j]) +
                                          fabs(coordinates[ROWS + i] - coordinates[ROWS + j]));
        EXPECT(evaluation.distances[i] == farthest, "row %zu", i);
    }
    evaluation_free(&evaluation);
}

static void expect_siting(const char *name, size_t *groups, Facility second, const char *rule,
                          double objective)
{
    static double demands[] = {1, 2, 1, 2}, capacities[] = {3, 3, 3};
    Instance instance = four_rows(&ON_NET);
    instance.stated_demands = instance.weights = demands;
    instance.stated_capacities = capacities;
    const Roads roads = {.segments = &(Segment){{0, 3}, {20, 3}}, .count = 1};
    const Facility first = {{0, 0, 0}, {0, 3}, {0, 3}};
    const Siting siting = {&(Frame){.metric = MANHATTAN}, &roads,
                           (Facility[]){first, second, first}, 10, 0};
    const Plan plan = plan_of(groups, no_centers);
    expect_verdict(name, evaluate_siting(&instance, &plan, &siting, &(double){0}), rule, objective);
}

static void test_net(void)
{
    const Facility on_road = {{0, 0.5, 0}, {10, 3}, {10, 3}};
    expect_siting("valid", halves, on_road, NULL, 500);
    expect_siting("no group", (size_t[]){NONE, 0, 1, 1}, on_road, "group", 470);
    expect_siting("overloaded", (size_t[]){1, 0, 1, 1}, on_road, "capacity", 600);
    expect_siting("three facilities", (size_t[]){2, 0, 1, 1}, on_road, "k", 600);
    expect_siting("beside the road", halves, (Facility){{0, 0.5, 0}, {10, 0}, {10, 0}}, "net", 410);
    expect_siting("past its end", halves, (Facility){{0, 1.5, 0}, {30, 3}, {30, 3}}, "net", NAN);
    expect_siting("on no road", halves, (Facility){{1, 0.5, 0}, {10, 3}, {10, 3}}, "net", NAN);
    expect_siting("measured from elsewhere", halves, (Facility){{0, 0.5, 0}, {10, 3}, {10, 0}},
                  "net", NAN);
}

int main(void)
{
    test_rows();
    test_sites();
    test_net();
    for (uint64_t seed = 0; seed < 10; seed++)
        test_large_diameters(&(Rng){seed});
}
