// A plan of blocks, and its score as the search works it out.
#pragma once

#include "problem.h"

// Each of these matters more than the next.
typedef struct {
    double excess; // how far the rules are broken, in about rows
    double out;    // the worth of the blocks that stay out, beyond the rules' share
    double cost;
} Score;

// Worths that differ by no more are the same.
#define SAME_WORTH 1e-12

static inline bool is_better_score(Score score, Score other)
{
    if (fabs(score.excess - other.excess) > 1e-9 * MIN(score.excess, other.excess))
        return score.excess < other.excess;
    return fabs(score.out - other.out) > SAME_WORTH ? score.out < other.out
                                                    : score.cost < other.cost;
}

static inline double worth_beyond(double worth, double share)
{
    return worth > share + SAME_WORTH ? worth - share : 0;
}

// All zeros is no plan. A site that is kept open is always some group's centre, even an empty
// one's.
struct RuledPlan {
    size_t *group_of;        // each block; NONE if it stays out
    size_t *centers, *names; // of the groups, or NONE
    Score score;
};

static inline bool is_valid_plan(const RuledPlan *plan)
{
    return plan->group_of && plan->score.excess == 0;
}

// The worth that a plan may leave out, if it is to be as good as this one in that.
static inline double most_out_beside(const RuledProblem *problem, const RuledPlan *plan)
{
    return plan->score.out + problem->rules->out_share;
}

// With all blocks out.
RuledPlan new_ruled_plan(const RuledProblem *problem);
RuledPlan copy_ruled_plan(const RuledProblem *problem, const RuledPlan *plan);
void ruled_plan_free(RuledPlan *plan);
// Frees the worse one. True if that was `best`.
bool keep_better_plan(RuledPlan *best, RuledPlan *other);
size_t *groups_of_rows(const RuledProblem *problem, const RuledPlan *plan);

typedef struct {
    size_t number, center, name;
    const size_t *blocks;
    size_t count;
} BlockGroup;

typedef struct {
    double cost, fees, moves;
    double bans;    // of distances, pins and pieces, and for being empty
    double overrun; // of its limits
} GroupScore;

// The blocks that stay out.
typedef struct {
    double cost, worth, moves;
    double *placed; // of each resource, all the rest
} Outside;

// With a sign of -1, takes it away.
void count_outside(const RuledProblem *problem, size_t block, double sign, Outside *outside);
Outside outside_of(const RuledProblem *problem, const size_t *group_of);
double overrun_of(const RuledProblem *problem, const BlockGroup *group, const double *placed);
GroupScore score_group(const RuledProblem *problem, const BlockGroup *group, const double *placed);
double count_moves(const RuledProblem *problem, const GroupScore *groups, const Outside *outside);
Score total_score(const RuledProblem *problem, const GroupScore *groups, const Outside *outside);

static inline BlockGroup group_in(const RuledPlan *plan, const Buckets *members, size_t group)
{
    return (BlockGroup){group, plan->centers[group], plan->names[group],
                        bucket_members(members, group), bucket_size(members, group)};
}

// Gives the groups their best names, and the plan its score. The groups' scores may be NULL.
void name_and_score(const RuledProblem *problem, RuledPlan *plan, GroupScore *groups);
