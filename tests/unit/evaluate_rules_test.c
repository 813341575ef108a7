// The judge of the user's rules passes a valid plan, and names just the rule that a broken one
// breaks.
#include "expect.h"
#include "models/rules/evaluate.h"
#include "models/rules/neighbors.h"

static void expect_verdict(const Rules *rules, const size_t *group_of, const char *rule,
                           double cost)
{
    const JudgedPlan plan = {group_of, 2, (size_t[]){0, 1}, (double[]){1, 2, 3, 4}};
    RulesEvaluation evaluation = evaluate_rules(rules, &plan);
    EXPECT(breaks_only(&evaluation.violations, rule), "%s", rule ? rule : "valid");
    EXPECT(evaluation.cost == cost, "%s: %g", rule ? rule : "valid", evaluation.cost);
    rules_evaluation_free(&evaluation);
}

static const size_t HALVES[] = {0, 0, 1, 1}, CROSSED[] = {0, 1, 0, 1}, LOPSIDED[] = {0, 1, 1, 1},
                    ONE_OUT[] = {0, 0, 1, NONE};

static void test_sums(Rules rules)
{
    LimitedSum sum = {"limit", "volume", (double[]){1, 2, 3, 4}, {&(Span){4, 7}, 1}, INFINITY};
    rules.sums = &sum;
    rules.sum_count = 1;
    expect_verdict(&rules, CROSSED, NULL, 0);
    expect_verdict(&rules, HALVES, "low limit", 0);
    sum.spans = (Spans){(Span[]){{0, 9}, {0, 6}}, 2};
    expect_verdict(&rules, HALVES, "high limit", 0);
    sum.spans.count = 0;
    sum.tolerance = 0.2;
    expect_verdict(&rules, CROSSED, NULL, 0);
    expect_verdict(&rules, HALVES, "balance", 0);
    expect_verdict(&rules, ONE_OUT, NULL, 0);
}

static void test_categories(Rules rules)
{
    Category category = {
        "balance", "sex", (size_t[]){0, 0, 1, 1}, (Text[]){text_of("f"), text_of("m")}, 2, 0};
    rules.categories = &category;
    rules.category_count = 1;
    expect_verdict(&rules, CROSSED, NULL, 0);
    expect_verdict(&rules, HALVES, "spread", 0);
    category.slack = 1;
    expect_verdict(&rules, HALVES, NULL, 0);
}

static void test_links(Rules rules)
{
    LinkSet set = {"links", false, (size_t[]){2, 3}, 2};
    rules.links = &set;
    rules.link_count = 1;
    expect_verdict(&rules, HALVES, NULL, 0);
    expect_verdict(&rules, CROSSED, "together", 0);
    expect_verdict(&rules, ONE_OUT, "together", 0);
    set.is_apart = true;
    expect_verdict(&rules, CROSSED, NULL, 0);
    expect_verdict(&rules, HALVES, "apart", 0);
}

static void test_moves(Rules rules)
{
    rules.homes = (Homes){.name_of = (size_t[]){0, 0, 1, 1},
                          .is_pinned = (bool[]){false, false, false, true},
                          .names = (Text[]){text_of("Ann"), text_of("Bo")},
                          .count = 2};
    rules.move_cost = 5;
    rules.most_moves = 1;
    expect_verdict(&rules, LOPSIDED, NULL, 5);
    expect_verdict(&rules, CROSSED, "moves", 10);
    expect_verdict(&rules, ONE_OUT, "pin", 5);
}

// On the path 0 1 2 3.
static void test_pieces(Rules rules)
{
    rules.neighbors = neighbors_from_pairs((size_t[]){0, 1, 1, 2, 2, 3}, 3, 4);
    expect_verdict(&rules, LOPSIDED, NULL, 0);
    expect_verdict(&rules, CROSSED, "connected", 0);
    expect_verdict(&rules, (size_t[]){0, NONE, 0, 1}, "connected", 0);
    buckets_free(&rules.neighbors);
}

int main(void)
{
    Rules rules = NO_RULES;
    rules.rows = 4;
    rules.k = 2;
    test_sums(rules);
    test_categories(rules);
    test_links(rules);
    test_moves(rules);
    test_pieces(rules);
    rules.needs_k_groups = true;
    expect_verdict(&rules, (size_t[]){1, 1, 1, 1}, "all groups", 0);
    rules.leaving = OUT_AT_PENALTY;
    rules.out_amounts = (double[]){1, 2, 3, 40};
    expect_verdict(&rules, ONE_OUT, NULL, 40);
    rules.max_distance = 3.5;
    expect_verdict(&rules, HALVES, "distance", 0);
}
