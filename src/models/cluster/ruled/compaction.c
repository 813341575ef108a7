#include "compaction.h"

#include "base/memory.h"
#include "models/cluster/instance.h"

enum { MOST_PASSES = 30 };

typedef struct {
    size_t *blocks, count, capacity;
} Members;

typedef struct {
    const RuledProblem *problem;
    RuledPlan *plan;
    Members *members;
    GroupScore *scores;
    double *distances; // of each block's rows to its centre, in all
    Outside outside;
} Compaction;

static void add_member(Members *members, size_t block)
{
    RESERVE(members->blocks, members->capacity, members->count + 1);
    members->blocks[members->count++] = block;
}

static BlockGroup group_of(const Compaction *compaction, size_t g)
{
    const Members *members = &compaction->members[g];
    return (BlockGroup){g, compaction->plan->centers[g], compaction->plan->names[g],
                        members->blocks, members->count};
}

static void move_to(Compaction *compaction, size_t block, size_t to)
{
    const size_t from = compaction->plan->group_of[block];
    for (size_t m = 0; from != NONE && m < compaction->members[from].count; m++)
        if (compaction->members[from].blocks[m] == block)
            compaction->members[from].blocks[m] =
                compaction->members[from].blocks[--compaction->members[from].count];
    if (to != NONE)
        add_member(&compaction->members[to], block);
    compaction->plan->group_of[block] = to;
    if (from == NONE || to == NONE)
        count_outside(compaction->problem, block, to == NONE ? 1 : -1, &compaction->outside);
}

static void rescore(Compaction *compaction, size_t g)
{
    if (g == NONE)
        return;
    const BlockGroup group = group_of(compaction, g);
    compaction->scores[g] = score_group(compaction->problem, &group, compaction->outside.placed);
}

static bool may_leave(const Compaction *compaction, size_t block)
{
    const RuledProblem *problem = compaction->problem;
    const size_t from = compaction->plan->group_of[block];
    if (from == NONE)
        return !problem->is_floating;
    return compaction->members[from].count > 1 &&
           !(problem->model->centers_are_rows &&
             problem->block_of[compaction->plan->centers[from]] == block);
}

static bool try_move(Compaction *compaction, size_t block, size_t to)
{
    const RuledProblem *problem = compaction->problem;
    const size_t from = compaction->plan->group_of[block];
    const GroupScore before[] = {compaction->scores[to],
                                 compaction->scores[from == NONE ? to : from]};
    move_to(compaction, block, to);
    const BlockGroup group = group_of(compaction, to);
    if (overrun_of(problem, &group, compaction->outside.placed) == 0) {
        rescore(compaction, from);
        rescore(compaction, to);
        Score score = total_score(problem, compaction->scores, &compaction->outside);
        score.cost -= 1e-13 * fabs(score.cost);
        if (!is_better_score(compaction->plan->score, score))
            return true;
    }
    move_to(compaction, block, from);
    compaction->scores[to] = before[0];
    compaction->scores[from == NONE ? to : from] = before[1];
    return false;
}

// Of each block, to the group's centre; infinite if a row is out of reach.
static void measure_blocks(const Compaction *compaction, size_t g, double *of_rows,
                           double *of_blocks)
{
    const RuledProblem *problem = compaction->problem;
    distances_to_center(problem->model->context, compaction->plan->centers[g], of_rows);
    CLEAR(of_blocks, problem->block_count);
    for (size_t row = 0; row < problem->rules->rows; row++)
        of_blocks[problem->block_of[row]] +=
            of_rows[row] <= problem->reach ? of_rows[row] : INFINITY;
}

// The first pass only measures.
static bool make_pass(Compaction *compaction, bool is_first)
{
    const RuledProblem *problem = compaction->problem;
    double *of_rows = NEW(double, problem->rules->rows),
           *of_blocks = NEW(double, problem->block_count);
    bool has_moved = is_first;
    for (size_t g = 0; g < problem->k; g++) {
        if (compaction->members[g].count == 0)
            continue;
        measure_blocks(compaction, g, of_rows, of_blocks);
        for (size_t b = 0; b < problem->block_count; b++) {
            if (is_first ? compaction->plan->group_of[b] != g
                         : of_blocks[b] >= compaction->distances[b] || !may_leave(compaction, b) ||
                               !try_move(compaction, b, g))
                continue;
            compaction->distances[b] = of_blocks[b];
            has_moved = true;
        }
    }
    FREE_ALL(of_rows, of_blocks);
    return has_moved;
}

void compact_plan(const RuledProblem *problem, RuledPlan *plan)
{
    Compaction compaction = {problem,
                             plan,
                             NEW(Members, problem->k),
                             NEW(GroupScore, problem->k),
                             NEW(double, problem->block_count),
                             outside_of(problem, plan->group_of)};
    name_and_score(problem, plan, compaction.scores);
    for (size_t b = 0; b < problem->block_count; b++) {
        compaction.distances[b] = INFINITY;
        if (plan->group_of[b] != NONE)
            add_member(&compaction.members[plan->group_of[b]], b);
    }
    for (size_t pass = 0; pass < MOST_PASSES && make_pass(&compaction, pass == 0); pass++)
        continue;
    name_and_score(problem, plan, NULL);
    for (size_t g = 0; g < problem->k; g++)
        free(compaction.members[g].blocks);
    FREE_ALL(compaction.members, compaction.scores, compaction.distances,
             compaction.outside.placed);
}
