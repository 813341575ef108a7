#include "integer_proof.h"

#include "adoption.h"
#include "methods/linear/mip.h"
#include "program.h"

static const double MOST_CELLS = 3e5;
// CBC's tolerances are absolute, and so the best plan's cost is scaled to about
// this.
static const double SCALED_COST = 1e5;

// Beside the largest amounts, CBC takes smaller ones than this for nothing, and its proofs are
// false.
static const double LEAST_AMOUNT = 1e-8;

static bool has_tiny_amounts(const RuledProblem *problem)
{
    for (const Block *block = problem->blocks; block < problem->blocks + problem->block_count;
         block++)
        for (const Use *use = block->uses; use < block->uses + block->use_count; use++)
            if (use->amount < LEAST_AMOUNT * problem->resources[use->resource].total)
                return true;
    return false;
}

bool suits_integer_proof(const RuledProblem *problem)
{
    const double rows = (double)problem->rules->rows;
    return problem->model->write_program && !has_tiny_amounts(problem) &&
           rows * (double)holder_count(problem) * (problem->model->pairs ? rows / 2 : 1) <=
               MOST_CELLS;
}

static RuledPlan decode(const RuledProblem *problem, const double *values)
{
    const size_t holders = holder_count(problem);
    RuledPlan plan = new_ruled_plan(problem);
    for (size_t b = 0; b < problem->block_count; b++)
        for (size_t h = 0; h < holders; h++)
            if (values[first_row_of(problem, b) * holders + h] > 0.5)
                plan.group_of[b] = h;
    if (!problem->model->centers) {
        name_and_score(problem, &plan, NULL);
        return plan;
    }
    const RuledPlan centered = adopt_centers(problem, plan.group_of);
    ruled_plan_free(&plan);
    return centered;
}

// Returns CBC's bound, or minus infinity if its answer keeps the rules only within its tolerances.
static double ask_and_keep(const RuledProblem *problem, Model *program, double cutoff,
                           double most_nodes, const Budget *budget, RuledPlan *best)
{
    const MipResult result = solve_mip(program, cutoff, most_nodes, budget);
    RuledPlan found = result.values ? decode(problem, result.values) : (RuledPlan){0};
    const bool is_sound = !result.values || is_valid_plan(&found);
    keep_better_plan(best, &found);
    free(result.values);
    model_free(program);
    return is_sound ? result.bound : -INFINITY;
}

void prove_cost(const RuledProblem *problem, double most_nodes, const Budget *budget,
                RuledPlan *best, Bound *bound)
{
    Model program = {0};
    write_ruled_program(problem, &program);
    const bool is_valid = is_valid_plan(best);
    if (is_valid && weighs_what_is_out(problem->rules))
        limit_what_is_out(problem, most_out_beside(problem, best), &program);
    const double cost = best->score.cost,
                 scale = cost != 0 ? scalbn(1, ilogb(SCALED_COST / fabs(cost))) : 1;
    const double cutoff = is_valid ? cost - 2 * proven_gap(problem->model, cost) : INFINITY;
    for (size_t v = 0; v < program.variable_count; v++)
        program.variables[v].cost *= scale;
    const double proven =
        ask_and_keep(problem, &program, scale * cutoff, most_nodes, budget, best) / scale;
    if (isfinite(proven) || (proven > 0 && !is_valid_plan(best)))
        add_tree_bound(bound, proven,
                       is_valid_plan(best) ? MIN(cutoff, best->score.cost) : INFINITY);
}

bool prove_least_out(const RuledProblem *problem, double most_nodes, const Budget *budget,
                     RuledPlan *best)
{
    const size_t holders = holder_count(problem);
    const double all = total_worth(problem);
    Model program = {0};
    write_ruled_program(problem, &program);
    for (size_t v = 0; v < program.variable_count; v++)
        program.variables[v].cost = 0;
    for (size_t b = 0; b < problem->block_count; b++)
        for (size_t h = 0; h < holders; h++)
            program.variables[first_row_of(problem, b) * holders + h].cost =
                -SCALED_WORTH * problem->blocks[b].worth;
    const double proven = ask_and_keep(
        problem, &program, SCALED_WORTH * (most_out_beside(problem, best) - all) - WORTH_TOLERANCE,
        most_nodes, budget, best);
    return proven >= SCALED_WORTH * (most_out_beside(problem, best) - all) - 2 * WORTH_TOLERANCE;
}
