// The driver derives the status from the bound, and takes a false bound for a fault, not a proof.
#include "base/memory.h"
#include "driver/outcome.h"
#include "expect.h"

#include <math.h>

static Outcome with_plan(double objective, Bound proof)
{
    Outcome outcome = blank_outcome(DEFAULT_DIGITS);
    outcome.group = NEW(size_t, 1);
    outcome.objective = objective;
    outcome.proof = proof;
    return outcome;
}

static void expect_status(const char *name, Outcome outcome, Status status, double bound)
{
    conclude(&outcome);
    EXPECT(outcome.status == status, "%s: %s", name, status_name(outcome.status));
    EXPECT(isnan(bound) ? isnan(outcome.bound) : outcome.bound == bound, "%s: %g", name,
           outcome.bound);
    outcome_free(&outcome);
}

static void expect_fault(Outcome outcome, const char *words)
{
    Buffer text = {0};
    const char *fault = find_fault(&outcome, &text);
    EXPECT(fault && strstr(fault, words), "%s", words);
    buffer_free(&text);
    outcome_free(&outcome);
}

int main(void)
{
    const Bound exhausted = {.value = NAN, .root = 90, .is_exhausted = true};
    expect_status("a gap", with_plan(100, (Bound){.value = 99.9}), FEASIBLE, 99.9);
    expect_status("hardly any", with_plan(100, (Bound){.value = 99.99999}), OPTIMAL, 99.99999);
    expect_status("no bound", with_plan(100, NO_BOUND), FEASIBLE, NAN);
    expect_status("exhausted", with_plan(100, exhausted), OPTIMAL, 100);
    expect_status("rounding", with_plan(0, (Bound){.value = 1e-12, .noise = 1e-11}), OPTIMAL, 0);
    Outcome outcome = with_plan(100, exhausted);
    outcome.is_in_doubt = true;
    expect_status("fewer groups may do", outcome, FEASIBLE, 100);
    outcome = with_plan(100, (Bound){.value = -110, .root = -120});
    outcome.maximizes = true;
    expect_status("the greatest", outcome, FEASIBLE, 110);
    outcome = blank_outcome(DEFAULT_DIGITS);
    expect_status("nothing found", outcome, UNKNOWN, NAN);
    outcome.proof.is_exhausted = true;
    expect_status("nothing there", outcome, INFEASIBLE, NAN);

    expect_fault(with_plan(100, (Bound){.value = 100.01}), "beats the bound of 100.01");
    expect_fault(with_plan(100, (Bound){.value = 100, .root = 101, .is_exhausted = true}),
                 "beats the bound of 101");
    outcome = with_plan(100, (Bound){.value = -100, .root = -99});
    outcome.maximizes = true;
    expect_fault(outcome, "beats the bound of 99");
    expect_fault(with_plan(INFINITY, (Bound){.value = 1}), "objective is inf");
    Bound lost = NO_BOUND;
    add_tree_bound(&lost, NAN, 100);
    expect_status("a tree with no bound", with_plan(100, lost), FEASIBLE, NAN);
    outcome = with_plan(100, NO_BOUND);
    outcome.claimed_objective = 99;
    expect_fault(outcome, "is 100, not 99");
    outcome = with_plan(100, NO_BOUND);
    plan_breaks(&outcome.violations, "k", "too many");
    expect_fault(outcome, "breaks the rule \"k\"");
}
