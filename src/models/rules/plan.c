#include "plan.h"

#include "base/memory.h"
#include "names.h"
#include "neighbors.h"

RuledPlan new_ruled_plan(const RuledProblem *problem)
{
    return (RuledPlan){new_nones(problem->block_count),
                       new_nones(problem->k),
                       new_nones(problem->k),
                       {INFINITY, 0, 0}};
}

RuledPlan copy_ruled_plan(const RuledProblem *problem, const RuledPlan *plan)
{
    return (RuledPlan){CLONE(plan->group_of, problem->block_count),
                       CLONE(plan->centers, problem->k), CLONE(plan->names, problem->k),
                       plan->score};
}

void ruled_plan_free(RuledPlan *plan)
{
    FREE_ALL(plan->group_of, plan->centers, plan->names);
    *plan = (RuledPlan){0};
}

bool keep_better_plan(RuledPlan *best, RuledPlan *other)
{
    const bool is_better =
        other->group_of && (!best->group_of || is_better_score(other->score, best->score));
    ruled_plan_free(is_better ? best : other);
    if (is_better)
        *best = *other;
    *other = (RuledPlan){0};
    return is_better;
}

size_t *groups_of_rows(const RuledProblem *problem, const RuledPlan *plan)
{
    size_t *group_of = NEW(size_t, problem->rules->rows);
    for (size_t row = 0; row < problem->rules->rows; row++)
        group_of[row] = plan->group_of[problem->block_of[row]];
    return group_of;
}

void count_outside(const RuledProblem *problem, size_t b, double sign, Outside *outside)
{
    const Block *block = &problem->blocks[b];
    ASSERT(isfinite(block->out_cost));
    outside->cost += sign * block->out_cost;
    outside->worth += sign * block->worth;
    outside->moves += sign * block->homed;
    for (size_t u = 0; u < block->use_count; u++)
        outside->placed[block->uses[u].resource] -= sign * block->uses[u].amount;
}

Outside outside_of(const RuledProblem *problem, const size_t *group_of)
{
    Outside outside = {.placed = NEW(double, problem->resource_count)};
    for (size_t r = 0; r < problem->resource_count; r++)
        outside.placed[r] = problem->resources[r].total;
    for (size_t b = 0; problem->rules->leaving != NEVER_OUT && b < problem->block_count; b++)
        if (group_of[b] == NONE)
            count_outside(problem, b, 1, &outside);
    return outside;
}

double overrun_of(const RuledProblem *problem, const BlockGroup *group, const double *placed)
{
    double *loads = NEW(double, problem->resource_count), overrun = 0;
    for (size_t m = 0; m < group->count; m++) {
        const Block *block = &problem->blocks[group->blocks[m]];
        for (size_t u = 0; u < block->use_count; u++)
            loads[block->uses[u].resource] += block->uses[u].amount;
    }
    for (size_t r = 0; r < problem->resource_count && group->count > 0; r++) {
        const Resource *resource = &problem->resources[r];
        if (r < problem->sum_count || loads[r] > 1)
            overrun += beyond(at_site(problem, r, span_at(resource, group->number, placed[r]),
                                      group->center),
                              loads[r]) /
                       resource->typical;
    }
    free(loads);
    return overrun;
}

GroupScore score_group(const RuledProblem *problem, const BlockGroup *group, const double *placed)
{
    if (group->count == 0)
        return (GroupScore){.fees = is_kept(problem, group->center)
                                        ? fees_at(problem, group->number, group->center)
                                        : 0,
                            .bans = problem->uses_all_groups ? (double)problem->block_count : 0};
    size_t count = 0, *rows = rows_of_blocks(problem, group->blocks, group->count, &count);
    const BannedCost measured = problem->model->measure(problem, rows, count, group->center);
    GroupScore score = {measured.cost, fees_at(problem, group->number, group->center), 0,
                        measured.bans, overrun_of(problem, group, placed)};
    for (size_t m = 0; m < group->count; m++) {
        const Block *block = &problem->blocks[group->blocks[m]];
        score.moves += moves_under(block, group->name);
        score.bans += block->pin != NONE && block->pin != group->name;
    }
    if (problem->rules->neighbors.starts)
        score.bans += (double)(count_pieces(&problem->rules->neighbors, rows, count) - 1);
    free(rows);
    return score;
}

double count_moves(const RuledProblem *problem, const GroupScore *groups, const Outside *outside)
{
    double moves = outside->moves;
    for (size_t g = 0; g < problem->k; g++)
        moves += groups[g].moves;
    return moves;
}

Score total_score(const RuledProblem *problem, const GroupScore *groups, const Outside *outside)
{
    const double moves = count_moves(problem, groups, outside);
    Score score = {MAX(moves - problem->rules->most_moves, 0),
                   worth_beyond(outside->worth, problem->rules->out_share),
                   outside->cost + problem->rules->move_cost * moves};
    double distances = 0;
    for (const GroupScore *group = groups; group < groups + problem->k; group++) {
        score.excess += group->bans + group->overrun;
        score.cost += group->fees;
        distances =
            problem->model->is_widest ? MAX(distances, group->cost) : distances + group->cost;
    }
    score.cost += distances;
    return score;
}

static void name_groups(const RuledProblem *problem, RuledPlan *plan)
{
    const Naming naming = problem->rules->homes.naming;
    for (size_t g = 0; g < problem->k; g++)
        plan->names[g] = naming == SITE_NAMES ? plan->centers[g] : g;
    if (naming != MATCHED_NAMES)
        return;
    size_t *group_of = groups_of_rows(problem, plan);
    free(plan->names);
    plan->names = inherit_names(problem->rules, group_of, problem->k);
    free(group_of);
}

void name_and_score(const RuledProblem *problem, RuledPlan *plan, GroupScore *groups)
{
    if (problem->counts_moves)
        name_groups(problem, plan);
    Buckets members = buckets_of(plan->group_of, problem->block_count, problem->k);
    Outside outside = outside_of(problem, plan->group_of);
    GroupScore *scores = NEW(GroupScore, problem->k);
    for (size_t g = 0; g < problem->k; g++) {
        const BlockGroup group = group_in(plan, &members, g);
        scores[g] = score_group(problem, &group, outside.placed);
    }
    plan->score = total_score(problem, scores, &outside);
    if (groups)
        COPY(groups, scores, problem->k);
    buckets_free(&members);
    FREE_ALL(outside.placed, scores);
}
