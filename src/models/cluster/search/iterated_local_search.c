#include "iterated_local_search.h"

#include "base/memory.h"

#include <math.h>

enum { KICKS_PER_PENALTY = 8, MOST_SETTLINGS = 200, MOST_REPAIRS = 5 };

// Of the kicks, these move a whole group or force a row; the others nudge a group.
static const double MOVING_SHARE = 0.25, FORCING_SHARE = 0.35;
// The penalty keeps about this share of the plans within the capacities.
static const double FITTING_SHARE = 0.5, PENALTY_STEP = 1.25, REPAIR_FACTOR = 10;
static const double LEAST_PENALTY = 0.1, GREATEST_PENALTY = 1e9;
// A descent looks at the clock after so much work.
static const double STRETCH = 3e6;
// It may outlast the run by so many looks at all costs.
static const double LONGEST_DESCENT = 2000;

typedef struct {
    WorkingPlan working;
    const Budget *budget;
    Plan held, best; // the first is the one that kicks start from
    double most_work, held_value, held_overload;
    bool has_fees, has_mixed_groups;
} Ils;

static double value_of(const WorkingPlan *working)
{
    double value = 0;
    for (size_t g = 0; g < working->instance->k; g++)
        value += working->values[g];
    return value;
}

static bool is_settled(const Assignment *assignment)
{
    return !memchr(assignment->is_dirty, true, assignment->groups) &&
           !memchr(assignment->is_stale, true, assignment->groups);
}

static void settle(Ils *ils)
{
    Assignment *assignment = &ils->working.assignment;
    if (assignment->hooks.change)
        refresh_groups(assignment);
    for (size_t turn = 0; turn < MOST_SETTLINGS && !is_settled(assignment); turn++) {
        const double pause = assignment->work + STRETCH;
        improve_assignment(assignment, pause);
        refresh_groups(assignment);
        if (assignment->work >= ils->most_work ||
            (assignment->work >= pause && budget_is_spent(ils->budget)))
            return;
    }
}

static void note_plan(const WorkingPlan *working, Plan *plan)
{
    COPY(plan->group_of, working->assignment.group_of, working->instance->rows);
    COPY(plan->centers, working->centers, working->instance->k);
}

static void hold(Ils *ils)
{
    note_plan(&ils->working, &ils->held);
    ils->held_value = value_of(&ils->working);
    ils->held_overload = (double)total_overload(&ils->working.assignment);
}

static void go_back(Ils *ils)
{
    WorkingPlan *working = &ils->working;
    Assignment *assignment = &working->assignment;
    for (size_t row = 0; row < assignment->rows; row++)
        if (assignment->group_of[row] != ils->held.group_of[row])
            move_row(assignment, row, ils->held.group_of[row]);
    for (size_t g = 0; g < assignment->groups; g++)
        if (assignment->is_stale[g] || working->centers[g] != ils->held.centers[g])
            working->moves->restore(working, g, ils->held.centers[g]);
    CLEAR(assignment->is_stale, assignment->groups);
    CLEAR(assignment->is_dirty, assignment->groups);
    assignment->work += (double)assignment->rows;
}

// The cheapest in this group, or the dearest in its own, of a few rows.
static size_t draw_row(WorkingPlan *working, size_t group, size_t draws)
{
    const Assignment *assignment = &working->assignment;
    Ranked best = {INFINITY, 0};
    for (; draws > 0; draws--) {
        const size_t row = rng_below(working->rng, assignment->rows);
        const double key = group == NONE ? -assignment->costs[assignment->group_of[row]][row]
                                         : assignment->costs[group][row];
        best = key < best.key && !assignment->is_pinned[row] ? (Ranked){key, row} : best;
    }
    return best.index;
}

// The row stays in the group for one descent, so that the others adapt.
static void force_row(Ils *ils, size_t group)
{
    WorkingPlan *working = &ils->working;
    Assignment *assignment = &working->assignment;
    Ranked best = {INFINITY, NONE};
    for (size_t draws = 2 + rng_below(working->rng, MIN(assignment->rows, 4 * assignment->groups));
         draws > 0; draws--) {
        const size_t row = rng_below(working->rng, assignment->rows),
                     own = assignment->group_of[row];
        const double loss = assignment->costs[group][row] - assignment->costs[own][row];
        best = own != group && loss < best.key && !assignment->is_pinned[row] ? (Ranked){loss, row}
                                                                              : best;
    }
    if (best.index == NONE)
        return;
    move_row(assignment, best.index, group);
    if (assignment->hooks.change)
        refresh_groups(assignment);
    assignment->is_pinned[best.index] = true;
    improve_assignment(assignment, assignment->work + STRETCH);
    assignment->is_pinned[best.index] = false;
    assignment->is_dirty[group] = true;
}

static void trade_groups(WorkingPlan *working, size_t a, size_t b)
{
    Assignment *assignment = &working->assignment;
    const size_t centers[] = {working->centers[a], working->centers[b]};
    for (size_t row = 0; row < assignment->rows; row++)
        if (assignment->group_of[row] == a || assignment->group_of[row] == b)
            move_row(assignment, row, a + b - assignment->group_of[row]);
    working->moves->restore(working, a, centers[1]);
    working->moves->restore(working, b, centers[0]);
}

static size_t count_in_use(const Assignment *assignment)
{
    size_t open = 0;
    for (size_t g = 0; g < assignment->groups; g++)
        open += assignment->costs[g] != NULL;
    return open;
}

static void kick(Ils *ils)
{
    WorkingPlan *working = &ils->working;
    Assignment *assignment = &working->assignment;
    Rng *rng = working->rng;
    const size_t group = rng_below(rng, assignment->groups),
                 other = rng_below(rng, assignment->groups);
    const double luck = rng_unit(rng);
    if (ils->has_mixed_groups && rng_chance(rng, 0.15) && group != other) {
        trade_groups(working, group, other);
    } else if (assignment->counts[group] == 0) {
        working->moves->seed(working, group, draw_row(working, NONE, 2));
    } else if (luck < MOVING_SHARE && count_in_use(assignment) > 1) {
        const size_t row = draw_row(working, NONE, 2);
        evict_rows(assignment, group);
        working->moves->restore(working, group, NONE);
        if (!ils->has_fees || rng_chance(rng, 0.6))
            working->moves->seed(working, group, row);
    } else if (luck < 1 - FORCING_SHARE) {
        working->moves->seed(working, group,
                             draw_row(working, group, 1 + rng_below(rng, 2 * assignment->groups)));
    } else {
        force_row(ils, group);
    }
    assignment->work += 100 + 10 * (double)assignment->groups;
}

// It insists only while there is no plan that fits.
static void repair(Ils *ils)
{
    Assignment *assignment = &ils->working.assignment;
    const double penalty = assignment->penalty;
    for (size_t left = isinf(ils->working.goal) ? MOST_REPAIRS : 1;
         left > 0 && total_overload(assignment) > 0; left--) {
        assignment->penalty *= REPAIR_FACTOR;
        for (size_t g = 0; g < assignment->groups; g++)
            assignment->is_dirty[g] = assignment->loads[g] > assignment->capacities[g];
        settle(ils);
    }
    assignment->penalty = penalty;
}

// Keeps the plan if it meets the goal. Returns whether it fitted at once.
static bool appraise(Ils *ils)
{
    WorkingPlan *working = &ils->working;
    const bool has_fitted = total_overload(&working->assignment) == 0;
    if (!has_fitted && value_of(working) + working->assignment.penalty *
                                               (double)total_overload(&working->assignment) <
                           working->goal)
        repair(ils);
    while (value_of(working) < working->goal && total_overload(&working->assignment) == 0) {
        if (!ils->best.group_of)
            ils->best = new_plan(working->instance);
        note_plan(working, &ils->best);
        working->goal = value_of(working) - working->assignment.tolerance;
        if (working->moves->tighten && working->assignment.work < ils->most_work &&
            !budget_is_spent(ils->budget)) {
            working->moves->tighten(working);
            settle(ils);
        }
        hold(ils);
    }
    return has_fitted;
}

static void begin_run(Ils *ils, IlsRun run)
{
    WorkingPlan *working = &ils->working;
    const Instance *instance = working->instance;
    Assignment *assignment = &working->assignment;
    double demand = 0;
    for (size_t row = 0; row < instance->rows; row++)
        demand += (double)instance->demands[row] / (double)instance->rows;
    ils->has_fees = charges_fees(instance);
    ils->has_mixed_groups = !groups_are_alike(instance);
    const double size = (double)instance->rows / (double)instance->k;
    working->moves = run.moves;
    working->limit = run.limit;
    working->unit = sqrt(size) / 2;
    assignment->tolerance = 2e-6 * (1 + size);
    working->moves->begin(working);
    assignment->penalty = run.penalty / MAX(demand, 1e-9);
    if (isnan(working->goal))
        working->goal =
            total_overload(assignment) > 0 ? INFINITY : value_of(working) - assignment->tolerance;
    hold(ils);
}

Plan iterated_local_search(const Instance *instance, const Plan *start, IlsRun *run, Rng *rng,
                           const Budget *budget)
{
    Ils ils = {.working = new_working_plan(instance, start, rng),
               .budget = budget,
               .held = new_plan(instance)};
    WorkingPlan *working = &ils.working;
    Assignment *assignment = &working->assignment;
    begin_run(&ils, *run);
    const double end = assignment->work + run->work;
    ils.most_work = end + LONGEST_DESCENT * (double)(instance->rows * (instance->k + 10));
    size_t fitting = 0;
    for (size_t turn = 0; turn == 0 || (assignment->work < end && working->goal > 0); turn++) {
        if (turn > 0)
            kick(&ils);
        settle(&ils);
        fitting += appraise(&ils);
        const double rise =
            value_of(working) - ils.held_value +
            assignment->penalty * ((double)total_overload(assignment) - ils.held_overload);
        const double temperature =
            run->first_temperature * working->unit * (end - assignment->work) / MAX(run->work, 1);
        // An exponential draw, nearly, and with no library function to differ among machines.
        const double luck = rng_unit(rng);
        if (turn == 0 || rise <= temperature * luck / (1.2 - luck))
            hold(&ils);
        else
            go_back(&ils);
        if (turn % KICKS_PER_PENALTY == KICKS_PER_PENALTY - 1) {
            const double factor = (double)fitting < FITTING_SHARE * KICKS_PER_PENALTY
                                      ? PENALTY_STEP
                                      : 1 / PENALTY_STEP;
            const double penalty = CLAMP(run->penalty * factor, LEAST_PENALTY, GREATEST_PENALTY);
            assignment->penalty *= penalty / run->penalty;
            run->penalty = penalty;
            fitting = 0;
        }
        if ((turn % KICKS_PER_PENALTY == 0 || instance->rows > 1000) && budget_is_spent(budget))
            break;
    }
    run->work = assignment->work + 200 * (double)instance->rows;
    ASSERT(is_consistent(assignment));
    ASSERT(!ils.best.group_of || fits(instance, &ils.best));
    working->moves->end(working);
    working_plan_free(working);
    plan_free(&ils.held);

    return ils.best;
}
