// The judge of partitions passes a valid plan, and names just the rule that a broken one breaks.
#include "expect.h"
#include "models/partition/evaluate.h"

#include <math.h>

static void expect_verdict(const char *name, const Instance *instance, const Label *labels,
                           size_t groups, const char *rule, double objective)
{
    PartitionEvaluation evaluation = evaluate_partition(instance, labels, groups, 1);
    EXPECT(breaks_only(&evaluation.violations, rule), "%s", name);
    EXPECT(evaluation.objective == objective, "%s: %g", name, evaluation.objective);
    partition_evaluation_free(&evaluation);
}

int main(void)
{
    double values[] = {0, 1, 10, INFINITY, 2, 0, 20, 30, 10, 20, 0, 4, 40, 30, 4, 0};
    const Distances distances = {.count = 4, .matrix = matrix_of(values, 4)};
    Instance instance = {&distances, 4, 2, 2, (Size[]){{1, 2}, {1, 3}}, .maximize = false};
    expect_verdict("valid", &instance, (Label[]){0, 0, 1, 1}, 2, NULL, 11);
    expect_verdict("no group", &instance, (Label[]){0, 0, UNPLACED, 1}, 2, "group", 3);
    expect_verdict("too large", &instance, (Label[]){0, 0, 0, 1}, 2, "size", 63);
    expect_verdict("too many groups", &instance, (Label[]){0, 0, 1, 2}, 3, "k", 3);
    expect_verdict("no way", &instance, (Label[]){0, 1, 1, 0}, 2, "reach", INFINITY);

    instance.sizes = (Size[]){{2, 3}, {2, 3}};
    instance.slots = 3;
    expect_verdict("too small", &instance, (Label[]){0, 0, 1, 2}, 2, "size", 3);
    expect_verdict("too few groups", &instance, (Label[]){0, 0, 2, 2}, 2, "k", 3);
    instance.k = 1;
    instance.slots = 2;
    expect_verdict("left out", &instance, (Label[]){0, 0, 1, 1}, 1, NULL, 3);
}
