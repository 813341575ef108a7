#include "solve.h"

#include "base/memory.h"
#include "base/message.h"
#include "models/lots/construct.h"
#include "models/lots/program.h"
#include "models/lots/score_fix_adjust.h"
#include "models/lots/solve.h"
#include "report.h"
#include "start.h"
#include "totals.h"

#include <math.h>

// A task's rows, in the sizes that they have.
typedef struct {
    size_t places[MOST_SIZES], sizes; // among those of the input
    Lots catalog;
    Instance instance;
} Part;

// Lots with pieces in an absent size are not for this part.
static void narrow_catalog(const Request *request, Part *part)
{
    uint8_t lot[MOST_SIZES];
    for (size_t l = 0; l < request->catalog.count; l++) {
        const Lot whole = lot_at(&request->catalog, l);
        for (size_t s = 0; s < part->sizes; s++)
            lot[s] = whole[part->places[s]];
        if (pieces_in(lot, part->sizes) == pieces_in(whole, request->demand.sizes))
            add_lot(&part->catalog, lot, part->sizes);
    }
}

static void pose_part(const Request *request, const Task *task, Part *part)
{
    const Demand *all = &request->demand;
    *part = (Part){0};
    for (size_t s = 0; s < all->sizes; s++)
        if (!isnan(all->amounts[*task->rows * all->sizes + s]))
            part->places[part->sizes++] = s;
    double *demand = NEW(double, task->count * part->sizes), volume = 0;
    for (size_t b = 0; b < task->count; b++)
        for (size_t s = 0; s < part->sizes; s++) {
            demand[b * part->sizes + s] =
                all->amounts[task->rows[b] * all->sizes + part->places[s]];
            volume += demand[b * part->sizes + s];
        }
    narrow_catalog(request, part);
    const LotRules rules = {
        .space = request->catalog.count
                     ? space_of_list(part->sizes, &part->catalog)
                     : space_of_ranges(part->sizes, request->per_size, request->lot_size),
        .multiplier = request->multiplier,
        .total = request->totals             ? request->totals[*task->rows]
                 : isnan(request->tolerance) ? request->total
                                             : total_around(volume, request->tolerance),
        .norm = request->norm,
        .under = request->under,
        .over = request->over,
        .open_cost = request->open_cost,
        .min_lots = (int64_t)request->min_lots,
        .k = task->k ? task->k : task->count};
    part->instance = new_lot_instance(&rules, demand, task->count);
    free(demand);
}

static void part_free(Part *part)
{

    dictionary_free(&part->catalog);
    lot_instance_free(&part->instance);
}

// Replaces the opening plan with a better one, or for the heuristic with its own, if it has any.
static void improve(Method method, const Instance *instance, const Task *task, Plan *plan,
                    Outcome *outcome)
{
    Lots hints = {0};
    if (method == SCORE_METHOD)
        lot_plan_free(plan);
    if (task->start)
        outcome->start_objective = resume_order(instance, task, &hints, plan);
    if (method != SCORE_METHOD)
        outcome->proof = solve_lots(instance, &hints, &task->budget, plan);
    else if (!score_lots(instance, &task->budget, plan))
        buffer_printf(&outcome->reason,
                      "--method score met the total with none of the lots that it "
                      "tried; the default method does");
    dictionary_free(&hints);
}

static void warn_of_single_pieces(const Instance *instance, const Plan *plan, Outcome *outcome)
{
    for (size_t b = 0; instance->sizes > 1 && b < instance->branches; b++) {
        const Lot lot = lot_at(&plan->lots, plan->lot_of[b]);
        if (plan->multipliers[b] > 0 && pieces_in(lot, instance->sizes) == 1) {
            buffer_printf(&outcome->warning, "the lot ");
            format_lot(&outcome->warning, lot, instance->sizes);
            buffer_printf(
                &outcome->warning,
                " is a single piece; for real packs, give a least --lot-size, such as 4:");
            return;
        }
    }
}

// Frees the part and the plan, which may be none.
static void finish(const Request *request, Part *part, Plan *plan, Outcome *outcome)
{
    if (plan->lot_of)
        report_lotfit(&part->instance, plan, part->places, request->demand.sizes, outcome);
    else
        put_number(&outcome->summary, NAN);
    end_row(&outcome->summary);
    lot_plan_free(plan);
    part_free(part);
}

void solve_lotfit(const void *context, const Task *task, Outcome *outcome)
{
    const Request *request = context;
    Part part;
    pose_part(request, task, &part);
    Plan plan = {0};
    outcome->proof.is_exhausted =
        is_impossible(&part.instance, &task->budget, &plan, &outcome->reason);
    if (plan.lot_of)
        improve(request->method, &part.instance, task, &plan, outcome);
    if (plan.lot_of && request->doubts_single_pieces)
        warn_of_single_pieces(&part.instance, &plan, outcome);
    outcome->claimed_objective = plan.cost;
    finish(request, &part, &plan, outcome);
}

void evaluate_lotfit(const void *context, const Task *task, const GivenPlan *given,
                     Outcome *outcome)
{
    const Request *request = context;
    Part part;
    pose_part(request, task, &part);
    outcome->proof.is_exhausted = has_no_lots(&part.instance.rules.space, &outcome->reason);
    Plan plan =
        outcome->proof.is_exhausted ? (Plan){0} : given_order(&part.instance, given, &task->budget);
    finish(request, &part, &plan, outcome);
}

bool formulate_lotfit(const void *context, const Task *task, Model *model, Outcome *outcome)
{
    Part part;
    pose_part(context, task, &part);
    const bool is_possible = !has_no_lots(&part.instance.rules.space, &outcome->reason);
    if (is_possible)
        write_lot_program(&part.instance, model);
    part_free(&part);
    return is_possible;
}
