#include "lagrangian.h"

#include "methods/dot_product.h"

// Of the duals' sizes, what rounding may add to a bound.
static const double ROUNDING = 1e-13;

RuledLagrangian new_ruled_lagrangian(const RuledNetwork *network)
{
    return (RuledLagrangian){
        .network = network,
        .values = NEW(CenterValue, network->centers),
        .chosen = NEW(size_t, network->centers),
        .shifts = NEW(double, network->blocks),
        .reduced = NEW(double, network->blocks),
        .roles = NEW(Ranked, network->kinds * (network->names + 1)),
        .knapsack = new_ruled_knapsack(network->problem, network->amounts, network->dualized)};
}

void ruled_lagrangian_free(const RuledLagrangian *lagrangian)
{
    ruled_knapsack_free(&lagrangian->knapsack);
    FREE_ALL(lagrangian->values, lagrangian->chosen, lagrangian->blocks, lagrangian->shifts,
             lagrangian->reduced, lagrangian->roles, lagrangian->heap.items);
}

typedef struct {
    RuledLagrangian *lagrangian;
    RuledNode *node;
    const double *duals;
} Round;

// Returns the sum of those below 0.
VECTORIZED static double reduce_costs(const RuledLagrangian *lagrangian, size_t center,
                                      const uint8_t *restrict is_barred, const double *limit_duals,
                                      double *restrict reduced)
{
    const RuledNetwork *network = lagrangian->network;
    const size_t count = network->blocks;
    const double *restrict costs = network->costs + center * count, *restrict shifts =
                                                                        lagrangian->shifts;
    for (size_t b = 0; b < count; b++)
        reduced[b] = costs[b] + shifts[b] + (is_barred[b] ? INFINITY : 0);
    for (size_t d = 0; d < network->dualized; d++) {
        const double *restrict amounts = network->amounts + d * count, dual = limit_duals[d];
        for (size_t b = 0; b < count && dual != 0; b++)
            reduced[b] += dual * amounts[b];
    }
    double sums[LANES] = {0};
    size_t b = 0;
    for (; b + LANES <= count; b += LANES)
        for (size_t lane = 0; lane < LANES; lane++)
            sums[lane] += MIN(reduced[b + lane], 0);
    for (; b < count; b++)
        sums[b % LANES] += MIN(reduced[b], 0);
    return sum_of_lanes(sums);
}

// What a centre's linear value changes by under a name. A pinned block counts only here.
static double name_gain(const Round *round, size_t name)
{
    RuledLagrangian *lagrangian = round->lagrangian;
    const RuledNetwork *network = lagrangian->network;
    if (name >= network->names)
        return 0;
    double gain = network->naming == MATCHED_NAMES ? -round->duals[network->first_name + name] : 0;
    for (const Namesake *own = network->namesakes + network->first_namesakes[name];
         own < network->namesakes + network->first_namesakes[name + 1]; own++) {
        const double reduced = lagrangian->reduced[own->block];
        gain += MIN(reduced - lagrangian->move_price * own->rows, 0) -
                (network->problem->blocks[own->block].pin == NONE ? MIN(reduced, 0) : 0);
    }
    lagrangian->work +=
        2 * (double)(network->first_namesakes[name + 1] - network->first_namesakes[name]) + 3;
    return gain;
}

static Span span_of_kind(const RuledNetwork *network, size_t center, size_t kind, size_t r)
{
    return at_site(network->problem, r, network->spans[kind * network->problem->resource_count + r],
                   center);
}

static double fixed_cost(const Round *round, size_t center, size_t kind)
{
    const RuledNetwork *network = round->lagrangian->network;
    return fees_at(network->problem, 0, center) - round->duals[network->first_kind + kind];
}

// A role is a kind and a name, and numbered kind * (names + 1) + name. Lists those that the centre
// may have with their linear values, and leaves the blocks' reduced costs as they are under no
// name.
static size_t list_roles(const Round *round, size_t center)
{
    RuledLagrangian *lagrangian = round->lagrangian;
    const RuledNetwork *network = lagrangian->network;
    const double *limit_duals = round->node->limit_duals + center * network->dualized;
    double gains =
        reduce_costs(lagrangian, center, round->node->is_barred + center * network->blocks,
                     limit_duals, lagrangian->reduced);
    for (size_t p = 0; p < network->pinned_count; p++)
        gains -= MIN(lagrangian->reduced[network->pinned[p]], 0);
    lagrangian->work += 20 + 0.4 * (double)(network->blocks * (network->dualized + 2));
    size_t count = 0;
    for (size_t kind = 0; kind < network->kinds; kind++) {
        double value = fixed_cost(round, center, kind) + gains;
        for (size_t d = 0; d < network->dualized; d++) {
            const Span span = span_of_kind(network, center, kind, d);
            value -= limit_duals[d] * (limit_duals[d] > 0 ? span.high : span.low);
        }
        const size_t own = network->naming == SITE_NAMES
                               ? center
                               : *bucket_members(&network->problem->kinds, kind);
        const size_t first = network->naming == MATCHED_NAMES ? 0 : MIN(own, network->names),
                     last = network->naming == MATCHED_NAMES ? network->names : first;
        for (size_t name = first; name <= last; name++)
            lagrangian->roles[count++] =
                (Ranked){value + name_gain(round, name), kind * (network->names + 1) + name};
    }
    return count;
}

// A site that is kept open may have no rows.
static double idle_value(const Round *round, size_t center)
{
    const RuledProblem *problem = round->lagrangian->network->problem;
    for (size_t b = 0; is_kept(problem, center) && b < problem->block_count; b++)
        if (round->node->owners[b] == center)
            return INFINITY;
    return is_kept(problem, center) && !problem->uses_all_groups ? fees_at(problem, 0, center)
                                                                 : INFINITY;
}

static double linear_value(const Round *round, size_t center)
{
    double least = idle_value(round, center);
    for (size_t r = list_roles(round, center); r-- > 0;)
        least = MIN(least, round->lagrangian->roles[r].key);
    return least;
}

// Leaves the blocks in the knapsack.
static double fill_role(const Round *round, size_t center, size_t kind, size_t name, double ceiling)
{
    RuledLagrangian *lagrangian = round->lagrangian;
    const RuledNetwork *network = lagrangian->network;
    const RuledProblem *problem = network->problem;
    RuledKnapsack *knapsack = &lagrangian->knapsack;
    const size_t own = problem->model->centers_are_rows ? problem->block_of[center] : NONE;
    double value =
        fixed_cost(round, center, kind) - (network->naming == MATCHED_NAMES && name != NONE
                                               ? round->duals[network->first_name + name]
                                               : 0);
    knapsack->count = knapsack->chosen_count = 0;
    for (size_t b = 0; b < network->blocks; b++) {
        const Block *block = &problem->blocks[b];
        const bool is_barred = round->node->is_barred[center * network->blocks + b] ||
                               (block->pin != NONE && block->pin != name),
                   is_forced = b == own || round->node->owners[b] == center;
        if (is_barred && !is_forced)
            continue;
        const double cost = is_barred ? INFINITY
                                      : network->costs[center * network->blocks + b] +
                                            lagrangian->move_price * moves_under(block, name) -
                                            round->duals[b];
        value += is_forced ? cost : 0;
        if (is_forced)
            knapsack->chosen[knapsack->chosen_count++] = (uint32_t)b;
        else
            knapsack->candidates[knapsack->count++] = (Candidate){(uint32_t)b, cost, 0};
    }
    for (size_t r = 0; r < problem->resource_count; r++)
        knapsack->spans[r] = span_of_kind(network, center, kind, r);
    COPY(knapsack->duals, round->node->limit_duals + center * network->dualized, network->dualized);
    lagrangian->work += 30 + 4 * (double)network->blocks;
    return isinf(value) ? INFINITY : value + fill_ruled_knapsack(knapsack, ceiling - value);
}

// Above the ceiling, the value is only a bound, and has no blocks that count.
static void fill_center(const Round *round, size_t center, double ceiling)
{
    RuledLagrangian *lagrangian = round->lagrangian;
    const RuledNetwork *network = lagrangian->network;
    const RuledKnapsack *knapsack = &lagrangian->knapsack;
    const size_t count = list_roles(round, center);
    CenterValue *best = &lagrangian->values[center];
    *best = (CenterValue){
        idle_value(round, center), NONE, NONE, lagrangian->block_count, 0, true, false};
    double duals[MOST_DUALIZED];
    COPY(duals, round->node->limit_duals + center * network->dualized, network->dualized);
    sort_ranked(lagrangian->roles, count);
    RESERVE(lagrangian->blocks, lagrangian->block_capacity,
            lagrangian->block_count + network->blocks);
    for (size_t r = 0; r < count && lagrangian->roles[r].key < best->value; r++) {
        const size_t kind = lagrangian->roles[r].index / (network->names + 1),
                     name = lagrangian->roles[r].index % (network->names + 1);
        const double value = fill_role(round, center, kind, name < network->names ? name : NONE,
                                       MIN(ceiling, best->value));
        if (value >= best->value)
            continue;
        *best = (CenterValue){MAX(value, lagrangian->roles[r].key),
                              kind,
                              name < network->names ? name : NONE,
                              lagrangian->block_count,
                              knapsack->chosen_count,
                              true,
                              false};
        COPY(lagrangian->blocks + lagrangian->block_count, knapsack->chosen,
             knapsack->chosen_count);
        COPY(duals, knapsack->duals, network->dualized);
    }
    COPY(round->node->limit_duals + center * network->dualized, duals, network->dualized);
    lagrangian->block_count += best->block_count;
}

static void choose(RuledLagrangian *lagrangian, size_t center)
{
    lagrangian->chosen[lagrangian->chosen_count++] = center;
    lagrangian->values[center].is_chosen = true;
    lagrangian->bound += lagrangian->values[center].value;
}

// A centre's knapsacks are filled only when its linear value is the best of all.
static void choose_centers(const Round *round)
{
    RuledLagrangian *lagrangian = round->lagrangian;
    const RuledNetwork *network = lagrangian->network;
    const double worst = network->problem->uses_all_groups ? INFINITY : 0;
    lagrangian->heap.count = lagrangian->chosen_count = lagrangian->block_count = 0;
    for (size_t c = 0; c < network->centers; c++) {
        const CenterState state = round->node->states[c];
        lagrangian->values[c] =
            (CenterValue){.value = state == UNDECIDED_CENTER ? linear_value(round, c) : INFINITY};
        if (lagrangian->values[c].value < worst)
            heap_push(&lagrangian->heap, (Ranked){lagrangian->values[c].value, c});
        if (state != OPEN_CENTER)
            continue;
        fill_center(round, c, INFINITY);
        choose(lagrangian, c);
    }
    lagrangian->last_value = -INFINITY;
    while (lagrangian->chosen_count < network->problem->k && lagrangian->heap.count > 0) {
        const Ranked best = heap_pop(&lagrangian->heap);
        if (lagrangian->values[best.index].is_filled) {
            choose(lagrangian, best.index);
            lagrangian->last_value = MAX(lagrangian->last_value, best.key);
            continue;
        }
        fill_center(round, best.index, worst);
        CenterValue *valued = &lagrangian->values[best.index];
        valued->value = MAX(valued->value, best.key);
        if (valued->value < worst)
            heap_push(&lagrangian->heap, (Ranked){valued->value, best.index});
    }
    const bool is_short = lagrangian->chosen_count < network->problem->k;
    lagrangian->bound += is_short ? worst : 0;
    lagrangian->last_value = is_short ? 0 : lagrangian->last_value;
    lagrangian->next_value = lagrangian->heap.count > 0 ? lagrangian->heap.items[1].key : worst;
}

// The right side of each dualised constraint.
static void list_limits(const RuledNetwork *network, double *limits)
{
    const RuledProblem *problem = network->problem;
    for (size_t d = 0; d < network->dual_count; d++)
        limits[d] = 1;
    for (size_t kind = 0; kind < network->kinds; kind++)
        limits[network->first_kind + kind] =
            (double)(network->kinds > 1 ? bucket_size(&problem->kinds, kind) : problem->k);
    limits[network->moves_dual] = MIN(problem->rules->most_moves, (double)problem->rules->rows);
    limits[network->out_dual] = MIN(network->most_out, 2 * (double)network->blocks);
}

static void leave_out_blocks(const Round *round, double *subgradient)
{
    RuledLagrangian *lagrangian = round->lagrangian;
    const RuledNetwork *network = lagrangian->network;
    for (size_t b = 0; b < network->blocks; b++) {
        const Block *block = &network->problem->blocks[b];
        const double worth = block->worth * (double)network->blocks,
                     value = block->out_cost + lagrangian->shifts[b] -
                             round->duals[network->out_dual] * worth;
        if (value >= 0 || !may_stay_out(network, b) || round->node->owners[b] != NONE)
            continue;
        lagrangian->bound += value;
        subgradient[b]--;
        subgradient[network->moves_dual] -= block->homed;
        subgradient[network->out_dual] -= worth;
    }
}

static void subtract_chosen(const RuledLagrangian *lagrangian, double *subgradient)
{
    const RuledNetwork *network = lagrangian->network;
    for (size_t c = 0; c < lagrangian->chosen_count; c++) {
        const CenterValue *valued = &lagrangian->values[lagrangian->chosen[c]];
        if (valued->kind != NONE)
            subgradient[network->first_kind + valued->kind]--;
        if (valued->name != NONE && network->naming == MATCHED_NAMES)
            subgradient[network->first_name + valued->name]--;
        for (const uint32_t *b = lagrangian->blocks + valued->first_block;
             b < lagrangian->blocks + valued->first_block + valued->block_count; b++) {
            subgradient[*b]--;
            subgradient[network->moves_dual] -=
                moves_under(&network->problem->blocks[*b], valued->name);
        }
    }
}

double solve_ruled_lagrangian(RuledLagrangian *lagrangian, RuledNode *node, const double *duals,
                              double *subgradient)
{
    const RuledNetwork *network = lagrangian->network;
    const Round round = {lagrangian, node, duals};
    lagrangian->move_price = network->move_cost - duals[network->moves_dual];
    for (size_t b = 0; b < network->blocks; b++)
        lagrangian->shifts[b] =
            lagrangian->move_price * network->problem->blocks[b].homed - duals[b];
    list_limits(network, subgradient);
    lagrangian->bound = -ROUNDING * lagrangian->move_price * (double)network->problem->rules->rows;
    for (size_t d = 0; d < network->dual_count; d++)
        lagrangian->bound +=
            (duals[d] - ROUNDING * (double)network->problem->k * fabs(duals[d])) * subgradient[d];
    if (network->problem->rules->leaving != NEVER_OUT)
        leave_out_blocks(&round, subgradient);
    choose_centers(&round);
    subtract_chosen(lagrangian, subgradient);
    lagrangian->work += lagrangian->knapsack.work + 15 * (double)network->dual_count;
    lagrangian->knapsack.work = 0;
    return lagrangian->bound;
}

// The centre's value must stay under the room. A name saves a block no more than all its moves.
static void bar_dear_blocks(const Round *round, size_t center, double room)
{
    const RuledLagrangian *lagrangian = round->lagrangian;
    const RuledNetwork *network = lagrangian->network;
    const double spare = room - linear_value(round, center);
    for (size_t b = 0; b < network->blocks; b++) {
        const Block *block = &network->problem->blocks[b];
        const double staying = network->naming == SITE_NAMES
                                   ? block->homed - moves_under(block, center)
                                   : block->homed;
        round->node->is_barred[center * network->blocks + b] |=
            lagrangian->reduced[b] - lagrangian->move_price * staying >= spare;
    }
}

void fix_by_bound(RuledLagrangian *lagrangian, RuledNode *node, const double *duals, double cutoff)
{
    const Round round = {lagrangian, node, duals};
    const double gap = cutoff - lagrangian->bound;
    for (size_t c = 0; c < lagrangian->network->centers; c++) {
        const CenterValue *valued = &lagrangian->values[c];
        if (node->states[c] == SHUT_CENTER)
            continue;
        const double room = gap + (valued->is_chosen ? valued->value : lagrangian->last_value);
        if (!valued->is_chosen && valued->value < room && !valued->is_filled)
            fill_center(&round, c, room);
        if (!valued->is_chosen && valued->value >= room)
            node->states[c] = SHUT_CENTER;
        else
            bar_dear_blocks(&round, c, room);
        if (valued->is_chosen && lagrangian->next_value - valued->value >= gap)
            node->states[c] = OPEN_CENTER;
    }
}
