// The judge of price lists passes a valid one, and names just the rule that a broken one breaks.
#include "expect.h"
#include "models/bands/evaluate.h"

static size_t halves[] = {0, 0, 1, 1}, crossed[] = {0, 1, 0, 1}, gapped[] = {0, NONE, 1, 1};
static double prices[] = {11, 21};

// For the prices 10, 14, 20 and 22, of which the first sells twice.
static void expect_limited(const char *name, PriceRules rules, const PriceLimits *limits, size_t k,
                           PriceList list, const char *rule, double objective)
{
    const Instance instance = {&rules, (double[]){10, 14, 20, 22}, (double[]){2, 1, 1, 1}, 4, k,
                               limits};
    BandEvaluation evaluation = evaluate_prices(&instance, &list);
    EXPECT(breaks_only(&evaluation.violations, rule), "%s", name);
    EXPECT(evaluation.objective == objective, "%s: %g", name, evaluation.objective);
    band_evaluation_free(&evaluation);
}

static void expect_verdict(const char *name, PriceRules rules, size_t k, PriceList list,
                           const char *rule, double objective)
{
    expect_limited(name, rules, NULL, k, list, rule, objective);
}

// The halves at 11 and 21, under rules that differ from none in one field.
#define EXPECT_OF_HALVES(field, rule, ...)                                                         \
    do {                                                                                           \
        PriceRules rules = NO_PRICE_RULES;                                                         \
        rules.field = __VA_ARGS__;                                                                 \
        expect_verdict(#field, rules, 2, (PriceList){halves, 2, prices}, rule, 3);                 \
    } while (0)

static void judges_the_papers_rules(void)
{
    const PriceRules loose = NO_PRICE_RULES;
    PriceRules strict = loose, relative = loose, overlapping = loose;
    strict.is_bounded = relative.is_relative = overlapping.may_overlap = true;
    strict.max_offset = 3;
    strict.grid = grid_of(2, 1);
    strict.target = strict.cap = 75;
    expect_verdict("valid", strict, 2, (PriceList){halves, 2, prices}, NULL, 3);
    expect_verdict("relative", relative, 2, (PriceList){halves, 2, (double[]){15, 21}}, NULL, 0.5);
    expect_verdict("too many", strict, 1, (PriceList){halves, 2, prices}, "k", 3);
    expect_verdict("one price twice", loose, 1, (PriceList){halves, 2, (double[]){16, 16}}, NULL,
                   6);
    expect_verdict("no group", loose, 2, (PriceList){gapped, 2, prices}, "group", 1);
    strict.cap = INFINITY;
    expect_verdict("off the steps", strict, 2, (PriceList){halves, 2, (double[]){12, 21}}, "step",
                   2);
    expect_verdict("out of bounds", strict, 2, (PriceList){halves, 2, (double[]){11, 23}},
                   "bounded", 3);
    expect_verdict("negative", loose, 2, (PriceList){halves, 2, (double[]){-1, 21}}, "price", 15);
    EXPECT_OF_HALVES(max_offset, "max-offset", 2.5);
    EXPECT_OF_HALVES(target, "revenue", 75.01);
    expect_verdict("crossed", loose, 2, (PriceList){crossed, 2, prices}, "order", 9);
    expect_verdict("may cross", overlapping, 2, (PriceList){crossed, 2, prices}, NULL, 9);
}

static void judges_a_retailers_terms(void)
{
    EXPECT_OF_HALVES(cap, "revenue", 74.99);
    EXPECT_OF_HALVES(max_up, NULL, (Change){0, 0.1});
    EXPECT_OF_HALVES(max_up, "max-up", (Change){0, 0.09});
    EXPECT_OF_HALVES(max_down, NULL, (Change){3, 0});
    EXPECT_OF_HALVES(max_down, "max-down", (Change){2.9, 0});
    EXPECT_OF_HALVES(grid, NULL, (Grid){.rungs = prices, .rung_count = 2});
    EXPECT_OF_HALVES(grid, "prices", (Grid){.rungs = prices, .rung_count = 1});
    const PriceList list = {halves, 2, prices}, partial = {gapped, 2, prices};
    PriceLimits limits[] = {{11, 11}, {0, 20}, {0, 21}, {21, 30}};
    PriceRules rules = NO_PRICE_RULES;
    expect_limited("within limits", rules, limits, 2, list, NULL, 3);
    limits[1] = (PriceLimits){0, 10.9};
    expect_limited("too dear", rules, limits, 2, list, "ceiling", 3);
    limits[1] = (PriceLimits){11.1, 20};
    expect_limited("too cheap", rules, limits, 2, list, "floor", 3);
    rules.leaves_out = true;
    rules.target = rules.cap = 78;
    expect_limited("left out for nothing", rules, limits, 2, partial, "group", 1);
    rules.grid = grid_of(10, 1);
    expect_limited("left out", rules, limits, 2, partial, NULL, 1);
}

int main(void)
{
    judges_the_papers_rules();
    judges_a_retailers_terms();
}
