// The judge of orders passes a valid one, and names just the rule that a broken one breaks.
#include "expect.h"
#include "models/lots/evaluate.h"

#include <math.h>

// Two branches, of which the first gets the lot 1-2 once, and the second 3-1 twice.
static void expect_verdict(const char *name, LotRules rules, size_t second_lot, const char *rule,
                           double objective)
{
    Instance instance = new_lot_instance(&rules, (double[]){1, 3, 9, 6}, 2);
    Plan plan = {.lot_of = (size_t[]){0, second_lot}, .multipliers = (int64_t[]){1, 2}};
    add_lot(&plan.lots, (uint8_t[]){1, 2}, 2);
    add_lot(&plan.lots, (uint8_t[]){3, 1}, 2);
    LotEvaluation evaluation = evaluate_order(&instance, &plan);
    EXPECT(breaks_only(&evaluation.violations, rule), "%s", name);
    EXPECT(evaluation.objective == objective, "%s: %g", name, evaluation.objective);
    lot_evaluation_free(&evaluation);
    dictionary_free(&plan.lots);
    lot_instance_free(&instance);
}

int main(void)
{
    const Space space = space_of_ranges(2, (Range){1, 3}, (Range){3, 4});
    const Range one_or_two = {1, 2}, eleven = {11, 11};
    expect_verdict("valid", (LotRules){space, one_or_two, eleven, 1, 1, 1, 2, 0, 0}, 1, NULL, 8);
    expect_verdict("norm 2", (LotRules){space, one_or_two, eleven, 2, 1, 1, 2, 0, 0}, 1, NULL, 6);
    expect_verdict("norm inf", (LotRules){space, one_or_two, eleven, INFINITY, 1, 1, 2, 0, 0}, 1,
                   NULL, 5);
    expect_verdict("too many", (LotRules){space, one_or_two, eleven, 1, 1, 1, 1, 0, 0}, 1, "k", 8);
    expect_verdict("no lot", (LotRules){space, one_or_two, {0, 11}, 1, 1, 1, 2, 0, 0}, NONE,
                   "group", 1);
    expect_verdict("too few pieces", (LotRules){space, one_or_two, {12, 20}, 1, 1, 1, 2, 0, 0}, 1,
                   "total", 8);
    expect_verdict("too many pieces", (LotRules){space, one_or_two, {0, 10}, 1, 1, 1, 2, 0, 0}, 1,
                   "total", 8);
    expect_verdict("too few lots", (LotRules){space, {2, 5}, eleven, 1, 1, 1, 2, 0, 0}, 1,
                   "multiplier", 8);
    expect_verdict("too many lots", (LotRules){space, {1, 1}, eleven, 1, 1, 1, 2, 0, 0}, 1,
                   "multiplier", 8);

    expect_verdict("weights", (LotRules){space, one_or_two, eleven, 1, 3, 9, 2, 0, 0}, 1, NULL, 24);
    expect_verdict("opening costs", (LotRules){space, one_or_two, eleven, 1, 1, 1, 2, 10, 0}, 1,
                   NULL, 28);
    expect_verdict("a small order", (LotRules){space, one_or_two, eleven, 1, 1, 1, 2, 0, 2}, 1,
                   "min-lots", 8);

    const Space small_counts = space_of_ranges(2, (Range){1, 2}, (Range){1, 9});
    const Space small_lots = space_of_ranges(2, (Range){1, 3}, (Range){1, 3});
    expect_verdict("a large count", (LotRules){small_counts, one_or_two, eleven, 1, 1, 1, 2, 0, 0},
                   1, "per-size", 8);
    expect_verdict("a large lot", (LotRules){small_lots, one_or_two, eleven, 1, 1, 1, 2, 0, 0}, 1,
                   "lot-size", 8);
    Lots list = {0};
    add_lot(&list, (uint8_t[]){1, 2}, 2);
    expect_verdict("not listed",
                   (LotRules){space_of_list(2, &list), one_or_two, eleven, 1, 1, 1, 2, 0, 0}, 1,
                   "lots", 8);
    dictionary_free(&list);
}
