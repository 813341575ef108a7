// The rules as the search, the bounds and the programs see them. All become three mechanisms:
//   - rows that must share a group are contracted into a block;
//   - sums, sizes, categories and rows that must be apart are resources, with a low and a high
//   limit;
//   - moves, penalties and distances are a cost or a ban for a block in a group, or for two blocks.
// The fourth, a veto on a move, keeps pinned blocks and centres in place during a search.
#pragma once

#include "base/sort.h"
#include "model.h"

// A group's load lies between low + low_share * placed and high + high_share * placed, where
// `placed` is the load of all groups. The shares are 0 unless rows may stay out.
typedef struct {
    double low, high, low_share, high_share;
} Allowance;

// Amounts are whole numbers, so that their sums are exact.
typedef struct {
    const char *option, *column; // as in the rule that it comes from
    const Category *category;    // or NULL
    Text value;                  // of that
    const LinkSet *apart;        // or NULL
    double unit;                 // what 1 is to the user
    double total, least_placed;
    double typical;        // the mean amount of the blocks that use it
    Allowance *allowances; // one for all groups, or one for each
    size_t allowance_count;
    bool is_floating; // it has shares
    bool is_merged;   // it keeps several rules
} Resource;

typedef struct {
    size_t resource;
    double amount;
} Use;

// So many of a block's rows have this name in the start.
typedef struct {
    size_t name;
    double rows;
} Stay;

typedef struct {
    const Use *uses;   // in order of resource
    const Stay *stays; // none unless moves matter
    size_t use_count, stay_count;
    double homed;    // the rows of its stays
    size_t pin;      // the name that its group must have, or NONE
    double out_cost; // infinite if it must be placed
    double worth;    // its share of the demand, if the rules weigh what is out
} Block;

struct RuledProblem {
    const Rules *rules;
    const RuledModel *model;
    size_t k, block_count;
    Block *blocks;
    Buckets rows;                     // of each block
    size_t *block_of;                 // each row
    Resource *resources;              // those for rows that must be apart come last
    size_t resource_count, sum_count; // the second is without those
    double *rooms;                    // the sites' high limits on the first resource; NULL for none
    Buckets kinds;                    // groups that are interchangeable
    size_t *kind_of;
    bool uses_all_groups, counts_moves, is_floating;
    double reach; // no distance may be longer
    Use *all_uses;
    Stay *all_stays;
};

// The sets of rows that links join, for union_find.h.
size_t *linked_leaders(const Rules *rules);
// Rules that clash are left for clash.h to find.
RuledProblem contract_rules(const Rules *rules, const RuledModel *model);
void ruled_problem_free(RuledProblem *problem);

static inline const Allowance *allowance_of(const Resource *resource, size_t group)
{
    return &resource->allowances[resource->allowance_count > 1 ? group : 0];
}

static inline Span span_at(const Resource *resource, size_t group, double placed)
{
    const Allowance *allowance = allowance_of(resource, group);
    return (Span){allowance->low + allowance->low_share * placed,
                  allowance->high + allowance->high_share * placed};
}

// What holds whichever rows stay out.
static inline Span widest_span(const Resource *resource, size_t group)
{
    return (Span){ceil(span_at(resource, group, resource->least_placed).low),
                  floor(span_at(resource, group, resource->total).high)};
}

// The span with the room of a site, which may be NONE.
static inline Span at_site(const RuledProblem *problem, size_t resource, Span span, size_t site)
{
    const bool is_limited = resource == 0 && problem->rooms && site != NONE;
    return (Span){span.low, is_limited ? MIN(span.high, problem->rooms[site]) : span.high};
}

static inline double beyond(Span span, double load)
{
    return MAX(MAX(load - span.high, span.low - load), 0);
}

static inline double amount_of(const Block *block, size_t resource)
{
    for (size_t u = 0; u < block->use_count; u++)
        if (block->uses[u].resource == resource)
            return block->uses[u].amount;
    return 0;
}

// How many of the block's rows move if its group has this name, which may be NONE.
static inline double moves_under(const Block *block, size_t name)
{
    for (size_t s = 0; s < block->stay_count; s++)
        if (block->stays[s].name == name)
            return block->homed - block->stays[s].rows;
    return block->homed;
}

static inline bool is_kept(const RuledProblem *problem, size_t center)
{
    return problem->model->is_kept_open && center != NONE && problem->model->is_kept_open[center];
}

// Of a group that is open, at a centre that may be NONE.
static inline double fees_at(const RuledProblem *problem, size_t group, size_t center)
{
    const RuledModel *model = problem->model;
    return (model->fees ? model->fees[group] : 0) +
           (model->site_fees && center != NONE ? model->site_fees[center] : 0);
}

static inline size_t first_row_of(const RuledProblem *problem, size_t block)
{
    return *bucket_members(&problem->rows, block);
}

// The rows of these blocks, in their order.
size_t *rows_of_blocks(const RuledProblem *problem, const size_t *blocks, size_t count,
                       size_t *row_count);

// Whether any rule joins or parts two rows.
static inline bool has_links(const RuledProblem *problem)
{
    return problem->block_count < problem->rules->rows ||
           problem->resource_count > problem->sum_count || isfinite(problem->reach) ||
           (problem->counts_moves &&
            memchr(problem->rules->homes.is_pinned, true, problem->rules->rows));
}

// Whether two blocks can never share a group, for their links or their pins.
bool are_parted(const RuledProblem *problem, size_t a, size_t b);
// The fewest rows that any plan moves.
double least_moves(const RuledProblem *problem);
