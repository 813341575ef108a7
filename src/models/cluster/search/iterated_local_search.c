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
// It may outlast the walk by so many looks at all costs.
static const double LONGEST_DESCENT = 2000;

typedef struct {
    Sketch sketch;
    const Budget *budget;
    Plan held, best; // the first is the one that kicks start from
    double most_work, held_value, held_overload;
    bool has_fees, has_mixed_groups;
} Walker;

static double value_of(const Sketch *sketch)
{
    double value = 0;
    for (size_t g = 0; g < sketch->problem->k; g++)
        value += sketch->values[g];
    return value;
}

static bool is_settled(const Assignment *assignment)
{
    return !memchr(assignment->is_dirty, true, assignment->groups) &&
           !memchr(assignment->is_stale, true, assignment->groups);
}

static void settle(Walker *walker)
{
    Assignment *assignment = &walker->sketch.assignment;
    if (assignment->hooks.change)
        refresh_groups(assignment);
    for (size_t turn = 0; turn < MOST_SETTLINGS && !is_settled(assignment); turn++) {
        const double pause = assignment->work + STRETCH;
        improve_assignment(assignment, pause);
        refresh_groups(assignment);
        if (assignment->work >= walker->most_work ||
            (assignment->work >= pause && budget_is_spent(walker->budget)))
            return;
    }
}

static void note_plan(const Sketch *sketch, Plan *plan)
{
    COPY(plan->group_of, sketch->assignment.group_of, sketch->problem->rows);
    COPY(plan->centers, sketch->centers, sketch->problem->k);
}

static void hold(Walker *walker)
{
    note_plan(&walker->sketch, &walker->held);
    walker->held_value = value_of(&walker->sketch);
    walker->held_overload = (double)total_overload(&walker->sketch.assignment);
}

static void go_back(Walker *walker)
{
    Sketch *sketch = &walker->sketch;
    Assignment *assignment = &sketch->assignment;
    for (size_t row = 0; row < assignment->rows; row++)
        if (assignment->group_of[row] != walker->held.group_of[row])
            move_row(assignment, row, walker->held.group_of[row]);
    for (size_t g = 0; g < assignment->groups; g++)
        if (assignment->is_stale[g] || sketch->centers[g] != walker->held.centers[g])
            sketch->shape->restore(sketch, g, walker->held.centers[g]);
    CLEAR(assignment->is_stale, assignment->groups);
    CLEAR(assignment->is_dirty, assignment->groups);
    assignment->work += (double)assignment->rows;
}

// The cheapest in this group, or the dearest in its own, of a few rows.
static size_t draw_row(Sketch *sketch, size_t group, size_t draws)
{
    const Assignment *assignment = &sketch->assignment;
    Ranked best = {INFINITY, 0};
    for (; draws > 0; draws--) {
        const size_t row = rng_below(sketch->rng, assignment->rows);
        const double key = group == NONE ? -assignment->costs[assignment->group_of[row]][row]
                                         : assignment->costs[group][row];
        best = key < best.key && !assignment->is_pinned[row] ? (Ranked){key, row} : best;
    }
    return best.index;
}

// The row stays in the group for one descent, so that the others adapt.
static void force_row(Walker *walker, size_t group)
{
    Sketch *sketch = &walker->sketch;
    Assignment *assignment = &sketch->assignment;
    Ranked best = {INFINITY, NONE};
    for (size_t draws = 2 + rng_below(sketch->rng, MIN(assignment->rows, 4 * assignment->groups));
         draws > 0; draws--) {
        const size_t row = rng_below(sketch->rng, assignment->rows),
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

static void trade_groups(Sketch *sketch, size_t a, size_t b)
{
    Assignment *assignment = &sketch->assignment;
    const size_t centers[] = {sketch->centers[a], sketch->centers[b]};
    for (size_t row = 0; row < assignment->rows; row++)
        if (assignment->group_of[row] == a || assignment->group_of[row] == b)
            move_row(assignment, row, a + b - assignment->group_of[row]);
    sketch->shape->restore(sketch, a, centers[1]);
    sketch->shape->restore(sketch, b, centers[0]);
}

static size_t count_in_use(const Assignment *assignment)
{
    size_t open = 0;
    for (size_t g = 0; g < assignment->groups; g++)
        open += assignment->costs[g] != NULL;
    return open;
}

static void kick(Walker *walker)
{
    Sketch *sketch = &walker->sketch;
    Assignment *assignment = &sketch->assignment;
    Rng *rng = sketch->rng;
    const size_t group = rng_below(rng, assignment->groups),
                 other = rng_below(rng, assignment->groups);
    const double luck = rng_unit(rng);
    if (walker->has_mixed_groups && rng_chance(rng, 0.15) && group != other) {
        trade_groups(sketch, group, other);
    } else if (assignment->counts[group] == 0) {
        sketch->shape->seed(sketch, group, draw_row(sketch, NONE, 2));
    } else if (luck < MOVING_SHARE && count_in_use(assignment) > 1) {
        const size_t row = draw_row(sketch, NONE, 2);
        evict_rows(assignment, group);
        sketch->shape->restore(sketch, group, NONE);
        if (!walker->has_fees || rng_chance(rng, 0.6))
            sketch->shape->seed(sketch, group, row);
    } else if (luck < 1 - FORCING_SHARE) {
        sketch->shape->seed(sketch, group,
                            draw_row(sketch, group, 1 + rng_below(rng, 2 * assignment->groups)));
    } else {
        force_row(walker, group);
    }
    assignment->work += 100 + 10 * (double)assignment->groups;
}

// It insists only while there is no plan that fits.
static void repair(Walker *walker)
{
    Assignment *assignment = &walker->sketch.assignment;
    const double penalty = assignment->penalty;
    for (size_t left = isinf(walker->sketch.goal) ? MOST_REPAIRS : 1;
         left > 0 && total_overload(assignment) > 0; left--) {
        assignment->penalty *= REPAIR_FACTOR;
        for (size_t g = 0; g < assignment->groups; g++)
            assignment->is_dirty[g] = assignment->loads[g] > assignment->capacities[g];
        settle(walker);
    }
    assignment->penalty = penalty;
}

// Keeps the plan if it meets the goal. Returns whether it fitted at once.
static bool appraise(Walker *walker)
{
    Sketch *sketch = &walker->sketch;
    const bool has_fitted = total_overload(&sketch->assignment) == 0;
    if (!has_fitted && value_of(sketch) + sketch->assignment.penalty *
                                              (double)total_overload(&sketch->assignment) <
                           sketch->goal)
        repair(walker);
    while (value_of(sketch) < sketch->goal && total_overload(&sketch->assignment) == 0) {
        if (!walker->best.group_of)
            walker->best = new_plan(sketch->problem);
        note_plan(sketch, &walker->best);
        sketch->goal = value_of(sketch) - sketch->assignment.tolerance;
        if (sketch->shape->tighten && sketch->assignment.work < walker->most_work &&
            !budget_is_spent(walker->budget)) {
            sketch->shape->tighten(sketch);
            settle(walker);
        }
        hold(walker);
    }
    return has_fitted;
}

static void set_out(Walker *walker, Walk walk)
{
    Sketch *sketch = &walker->sketch;
    const Problem *problem = sketch->problem;
    Assignment *assignment = &sketch->assignment;
    double demand = 0;
    for (size_t row = 0; row < problem->rows; row++)
        demand += (double)problem->demands[row] / (double)problem->rows;
    walker->has_fees = problem->fee > 0;
    walker->has_mixed_groups = !groups_are_alike(problem);
    for (size_t g = 0; g < problem->k; g++)
        walker->has_fees |= group_fee(problem, g) > 0;
    for (size_t s = 0; s < problem->sites.count; s++)
        walker->has_fees |= problem->sites.fees[s] > 0;
    const double size = (double)problem->rows / (double)problem->k;
    sketch->shape = walk.shape;
    sketch->limit = walk.limit;
    sketch->unit = sqrt(size) / 2;
    assignment->tolerance = 2e-6 * (1 + size);
    sketch->shape->begin(sketch);
    assignment->penalty = walk.penalty / MAX(demand, 1e-9);
    if (isnan(sketch->goal))
        sketch->goal =
            total_overload(assignment) > 0 ? INFINITY : value_of(sketch) - assignment->tolerance;
    hold(walker);
}

Plan wander(const Problem *problem, const Plan *start, Walk *walk, Rng *rng, const Budget *budget)
{
    Walker walker = {
        .sketch = new_sketch(problem, start, rng), .budget = budget, .held = new_plan(problem)};
    Sketch *sketch = &walker.sketch;
    Assignment *assignment = &sketch->assignment;
    set_out(&walker, *walk);
    const double end = assignment->work + walk->work;
    walker.most_work = end + LONGEST_DESCENT * (double)(problem->rows * (problem->k + 10));
    size_t fitting = 0;
    for (size_t turn = 0; turn == 0 || (assignment->work < end && sketch->goal > 0); turn++) {
        if (turn > 0)
            kick(&walker);
        settle(&walker);
        fitting += appraise(&walker);
        const double rise =
            value_of(sketch) - walker.held_value +
            assignment->penalty * ((double)total_overload(assignment) - walker.held_overload);
        const double temperature =
            walk->heat * sketch->unit * (end - assignment->work) / MAX(walk->work, 1);
        // An exponential draw, nearly, and with no library function to differ among machines.
        const double luck = rng_unit(rng);
        if (turn == 0 || rise <= temperature * luck / (1.2 - luck))
            hold(&walker);
        else
            go_back(&walker);
        if (turn % KICKS_PER_PENALTY == KICKS_PER_PENALTY - 1) {
            const double factor = (double)fitting < FITTING_SHARE * KICKS_PER_PENALTY
                                      ? PENALTY_STEP
                                      : 1 / PENALTY_STEP;
            const double penalty = CLAMP(walk->penalty * factor, LEAST_PENALTY, GREATEST_PENALTY);
            assignment->penalty *= penalty / walk->penalty;
            walk->penalty = penalty;
            fitting = 0;
        }
        if ((turn % KICKS_PER_PENALTY == 0 || problem->rows > 1000) && budget_is_spent(budget))
            break;
    }
    walk->work = assignment->work + 200 * (double)problem->rows;
    sketch->shape->end(sketch);
    sketch_free(sketch);
    plan_free(&walker.held);

    return walker.best;
}
