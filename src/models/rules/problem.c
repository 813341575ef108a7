#include "problem.h"

#include "base/dictionary.h"
#include "base/memory.h"
#include "methods/union_find.h"
#include "resources.h"

// So that a row with little or no demand stays out only if it must.
static const double LEAST_WORTH = 1e-8;

size_t *linked_leaders(const Rules *rules)
{
    size_t *leaders = new_sequence(rules->rows);
    for (const LinkSet *set = rules->links; set < rules->links + rules->link_count; set++)
        for (size_t m = 1; m < set->count && !set->is_apart; m++)
            unite(leaders, set->rows[m], *set->rows);
    return leaders;
}

// Rows that are pinned to one name share a group too.
static void form_blocks(RuledProblem *problem)
{
    const Rules *rules = problem->rules;
    size_t *leaders = linked_leaders(rules), *pinned = new_nones(rules->homes.count),
           *numbers = new_nones(rules->rows);
    for (size_t row = 0; problem->counts_moves && row < rules->rows; row++) {
        const size_t name = rules->homes.is_pinned[row] ? rules->homes.name_of[row] : NONE;
        if (name != NONE && pinned[name] != NONE)
            unite(leaders, row, pinned[name]);
        else if (name != NONE)
            pinned[name] = row;
    }
    for (size_t row = 0; row < rules->rows; row++) {
        size_t *number = &numbers[leader_of(leaders, row)];
        *number = *number == NONE ? problem->block_count++ : *number;
        problem->block_of[row] = *number;
    }
    problem->rows = buckets_of(problem->block_of, rules->rows, problem->block_count);
    problem->blocks = NEW(Block, problem->block_count);
    FREE_ALL(leaders, pinned, numbers);
}

static void count_stays(RuledProblem *problem)
{
    const Homes *homes = &problem->rules->homes;
    Stay **latest = NEW(Stay *, homes->count), *next = problem->all_stays;
    for (size_t b = 0; b < problem->block_count; b++) {
        Block *block = &problem->blocks[b];
        block->stays = next;
        block->pin = NONE;
        for (size_t m = 0; problem->counts_moves && m < bucket_size(&problem->rows, b); m++) {
            const size_t row = bucket_members(&problem->rows, b)[m], name = homes->name_of[row];
            if (name == NONE)
                continue;
            if (!latest[name] || latest[name] < block->stays) {
                latest[name] = next++;
                *latest[name] = (Stay){name, 0};
                block->stay_count++;
            }
            latest[name]->rows++;
            block->homed++;
            block->pin = homes->is_pinned[row] ? name : block->pin;
        }
    }
    free(latest);
}

static void cost_leaving(RuledProblem *problem)
{
    const Rules *rules = problem->rules;
    double total = 0;
    for (size_t row = 0; weighs_what_is_out(rules) && row < rules->rows; row++)
        total += rules->out_amounts[row];
    for (size_t row = 0; row < rules->rows; row++) {
        Block *block = &problem->blocks[problem->block_of[row]];
        if (rules->leaving == NEVER_OUT || block->pin != NONE)
            block->out_cost = INFINITY;
        if (rules->leaving == OUT_AT_PENALTY)
            block->out_cost += rules->out_amounts[row];
        if (rules->leaving == OUT_IF_NEEDED)
            block->worth += fmax(rules->out_amounts[row] / total, LEAST_WORTH);
        if (rules->leaving == OUT_UP_TO_SHARE && rules->out_amounts[row] > 0)
            block->worth +=
                fmax(rules->out_amounts[row] / total, rules->out_share > 0 ? 0 : LEAST_WORTH);
    }
}

static void sort_into_kinds(RuledProblem *problem)
{
    const bool are_named = problem->counts_moves && problem->rules->homes.naming == SLOT_NAMES;
    Dictionary seen = {0};
    Buffer traits = {0};
    for (size_t g = 0; g < problem->k; g++) {
        const double own[] = {are_named ? (double)g : 0, fees_at(problem, g, NONE)};
        traits.length = 0;
        buffer_add(&traits, (Text){(const char *)own, sizeof own});
        for (size_t r = 0; r < problem->sum_count; r++)
            if (problem->resources[r].allowance_count > 1)
                buffer_add(&traits, (Text){(const char *)allowance_of(&problem->resources[r], g),
                                           sizeof(Allowance)});
        problem->kind_of[g] = dictionary_add(&seen, buffer_text(&traits));
    }
    problem->kinds = buckets_of(problem->kind_of, problem->k, seen.count);
    dictionary_free(&seen);
    buffer_free(&traits);
}

RuledProblem contract_rules(const Rules *rules, const RuledModel *model)
{
    RuledProblem problem = {.rules = rules,
                            .model = model,
                            .k = model->k,
                            .block_of = NEW(size_t, rules->rows),
                            .kind_of = NEW(size_t, model->k),
                            .uses_all_groups = model->uses_all_groups || rules->needs_k_groups,
                            .counts_moves = limits_moves(rules),
                            .reach = rules->max_distance * (1 + DISTANCE_ROUNDING),
                            .all_stays = NEW(Stay, rules->rows)};
    form_blocks(&problem);
    count_stays(&problem);
    cost_leaving(&problem);
    make_resources(&problem);
    sort_into_kinds(&problem);
    return problem;
}

void ruled_problem_free(RuledProblem *problem)
{
    for (size_t r = 0; r < problem->resource_count; r++)
        free(problem->resources[r].allowances);
    buckets_free(&problem->rows);
    buckets_free(&problem->kinds);
    FREE_ALL(problem->blocks, problem->block_of, problem->resources, problem->rooms,
             problem->kind_of, problem->all_uses, problem->all_stays);
}

size_t *rows_of_blocks(const RuledProblem *problem, const size_t *blocks, size_t count,
                       size_t *row_count)
{
    *row_count = 0;
    for (size_t b = 0; b < count; b++)
        *row_count += bucket_size(&problem->rows, blocks[b]);
    size_t *rows = NEW(size_t, *row_count), *next = rows;
    for (size_t b = 0; b < count; b++)
        for (size_t m = 0; m < bucket_size(&problem->rows, blocks[b]); m++)
            *next++ = bucket_members(&problem->rows, blocks[b])[m];
    return rows;
}

bool are_parted(const RuledProblem *problem, size_t a, size_t b)
{
    const Block *first = &problem->blocks[a], *second = &problem->blocks[b];
    for (const Use *use = first->uses; a != b && use < first->uses + first->use_count; use++)
        if (use->resource >= problem->sum_count && amount_of(second, use->resource) > 0)
            return true;
    return a != b && first->pin != NONE && second->pin != NONE;
}

// A block keeps one name at most, and a plan keeps k.
double least_moves(const RuledProblem *problem)
{
    const size_t names = problem->rules->homes.count;
    Ranked *staying = NEW(Ranked, names);
    double in_blocks = 0, in_names = 0;
    for (const Block *block = problem->blocks; block < problem->blocks + problem->block_count;
         block++) {
        double least = block->homed;
        for (const Stay *stay = block->stays; stay < block->stays + block->stay_count; stay++) {
            const double rows = block->pin == NONE || block->pin == stay->name ? stay->rows : 0;
            least = MIN(least, block->homed - rows);
            staying[stay->name].key -= rows;
        }
        in_blocks += least;
        in_names += block->homed;
    }
    sort_ranked(staying, names);
    for (size_t n = 0; n < MIN(names, problem->k); n++)
        in_names += staying[n].key;
    free(staying);
    return MAX(in_blocks, in_names);
}
