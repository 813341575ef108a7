// The judge of price lists passes a valid one, and names just the rule that a broken one breaks.
#include "expect.h"
#include "models/bands/evaluate.h"

#include <math.h>

// For the prices 10, 14, 20 and 22, of which the first sells twice.
static void expect_verdict(const char *name, PriceRules rules, size_t k, PriceList list,
                           const char *rule, double objective)
{
    const Instance instance = {&rules, (double[]){10, 14, 20, 22}, (double[]){2, 1, 1, 1}, 4, k};
    BandEvaluation evaluation = evaluate_prices(&instance, &list);
    EXPECT(breaks_only(&evaluation.violations, rule), "%s", name);
    EXPECT(evaluation.objective == objective, "%s: %g", name, evaluation.objective);
    band_evaluation_free(&evaluation);
}

int main(void)
{
    const PriceRules loose = {.max_offset = NAN};
    const PriceRules strict = {
        .is_bounded = true, .max_offset = 3, .grid = {2, 1, 1}, .target = 75};
    size_t halves[] = {0, 0, 1, 1}, crossed[] = {0, 1, 0, 1};
    double prices[] = {11, 21};
    expect_verdict("valid", strict, 2, (PriceList){halves, 2, prices}, NULL, 3);
    expect_verdict("relative", (PriceRules){.is_relative = true, .max_offset = NAN}, 2,
                   (PriceList){halves, 2, (double[]){15, 21}}, NULL, 0.5);
    expect_verdict("too many", strict, 1, (PriceList){halves, 2, prices}, "k", 3);
    expect_verdict("one price twice", loose, 1, (PriceList){halves, 2, (double[]){16, 16}}, NULL,
                   6);
    expect_verdict("no group", loose, 2, (PriceList){(size_t[]){0, NONE, 1, 1}, 2, prices}, "group",
                   1);
    expect_verdict("off the steps", strict, 2, (PriceList){halves, 2, (double[]){12, 21}}, "step",
                   2);
    expect_verdict("out of bounds", strict, 2, (PriceList){halves, 2, (double[]){11, 23}},
                   "bounded", 3);
    expect_verdict("negative", (PriceRules){.max_offset = NAN}, 2,
                   (PriceList){halves, 2, (double[]){-1, 21}}, "price", 15);
    expect_verdict("too far", (PriceRules){.max_offset = 2.5}, 2, (PriceList){halves, 2, prices},
                   "max-offset", 3);
    expect_verdict("too little", (PriceRules){.max_offset = NAN, .target = 75.01}, 2,
                   (PriceList){halves, 2, prices}, "revenue", 3);
    expect_verdict("crossed", loose, 2, (PriceList){crossed, 2, prices}, "order", 9);
    expect_verdict("may cross", (PriceRules){.may_overlap = true, .max_offset = NAN}, 2,
                   (PriceList){crossed, 2, prices}, NULL, 9);
}
