#include "network.h"

#include <float.h>

#include "models/cluster/ruled/center_costs.h"

enum { MOST_KINDS = 40 };

static void measure_costs(RuledNetwork *network, double dearest)
{
    const RuledProblem *problem = network->problem;
    const Instance *instance = problem->model->context;
    double *distances = NEW(double, instance->rows);
    network->costs = NEW(double, network->centers * network->blocks);
    for (size_t c = 0; c < network->centers; c++) {
        double *costs = network->costs + c * network->blocks;
        distances_to_center(instance, c, distances);
        for (size_t row = 0; row < instance->rows; row++) {
            const BannedCost own = banned_cost_at(instance, row, distances[row], problem->reach);
            costs[problem->block_of[row]] += own.bans > 0 ? INFINITY : own.cost;
        }
        for (size_t b = 0; b < network->blocks; b++) {
            const size_t pin = problem->blocks[b].pin;
            costs[b] =
                costs[b] > dearest || (network->naming == SITE_NAMES && pin != NONE && pin != c)
                    ? INFINITY
                    : costs[b];
        }
    }
    free(distances);
}

static void take_resources(RuledNetwork *network)
{
    const RuledProblem *problem = network->problem;
    const size_t resources = problem->resource_count;
    network->amounts = NEW(double, network->dualized * network->blocks);
    for (size_t cell = 0; cell < network->dualized * network->blocks; cell++)
        network->amounts[cell] =
            amount_of(&problem->blocks[cell % network->blocks], cell / network->blocks);
    network->spans = NEW(Span, network->kinds * resources);
    for (size_t kind = 0; kind < problem->kinds.count; kind++)
        for (size_t r = 0; r < resources; r++) {
            const Span own =
                widest_span(&problem->resources[r], *bucket_members(&problem->kinds, kind));
            Span *span = &network->spans[kind % network->kinds * resources + r];
            *span = kind < network->kinds
                        ? own
                        : (Span){MIN(span->low, own.low), MAX(span->high, own.high)};
        }
}

static void list_namesakes(RuledNetwork *network)
{
    const RuledProblem *problem = network->problem;
    Namesake *all = NEW(Namesake, problem->rules->rows);
    size_t *names = NEW(size_t, problem->rules->rows), count = 0;
    for (size_t b = 0; b < network->blocks; b++)
        for (const Stay *stay = problem->blocks[b].stays;
             stay < problem->blocks[b].stays + problem->blocks[b].stay_count; stay++)
            if (problem->blocks[b].pin == NONE || problem->blocks[b].pin == stay->name) {
                all[count] = (Namesake){b, stay->rows};
                names[count++] = stay->name;
            }
    network->pinned = NEW(size_t, network->blocks);
    for (size_t b = 0; b < network->blocks; b++)
        if (problem->blocks[b].pin != NONE)
            network->pinned[network->pinned_count++] = b;
    const Buckets by_name = buckets_of(names, count, network->names);
    network->namesakes = NEW(Namesake, count);
    for (size_t n = 0; n < count; n++)
        network->namesakes[n] = all[by_name.members[n]];
    network->first_namesakes = by_name.starts;
    FREE_ALL(all, names, by_name.members);
}

// A block's dual moves as fast as its costs are high. One that all blocks feel moves slowly, and
// one that a whole group shares quickly.
static void guess_duals(RuledNetwork *network, const RuledPlan *best, double *duals)
{
    const double blocks = (double)network->blocks;
    double level = DBL_MIN;
    for (size_t b = 0; b < network->blocks; b++) {
        double sum = 0, count = 0;
        for (const double *cost = network->costs + b;
             cost < network->costs + network->centers * network->blocks; cost += network->blocks) {
            sum += isfinite(*cost) ? *cost : 0;
            count += isfinite(*cost);
        }
        network->step_scales[b] = sum / MAX(count, 1);
        level += network->step_scales[b] / blocks;
    }
    for (size_t b = 0; b < network->blocks; b++) {
        const size_t group = best->group_of[b];
        const double own = group == NONE
                               ? network->problem->blocks[b].out_cost
                               : network->costs[best->centers[group] * network->blocks + b];
        network->step_scales[b] = 0.2 + network->step_scales[b] / level;
        network->ceilings[b] = INFINITY;
        duals[b] = isfinite(own) && is_valid_plan(best)
                       ? own + network->step_scales[b] * best->score.cost / blocks / 3
                       : 0;
    }
    for (size_t d = network->blocks; d < network->dual_count; d++)
        network->step_scales[d] =
            d < network->moves_dual ? blocks / (double)network->problem->k : 3 / blocks;
}

RuledNode *lay_ruled_network(RuledNetwork *network, const RuledProblem *problem,
                             const RuledPlan *best)
{
    const Homes *homes = &problem->rules->homes;
    const size_t blocks = problem->block_count, centers = problem->model->centers,
                 kinds = problem->kinds.count <= MOST_KINDS ? problem->kinds.count : 1;
    *network = (RuledNetwork){
        .problem = problem,
        .centers = centers,
        .blocks = blocks,
        .dualized = MIN(problem->sum_count, MOST_DUALIZED),
        .kinds = kinds,
        .naming = homes->naming == SLOT_NAMES && kinds < problem->kinds.count ? MATCHED_NAMES
                                                                              : homes->naming,
        .names = problem->counts_moves ? homes->count : 0,
        .move_cost =
            MIN(problem->rules->move_cost, is_valid_plan(best) ? 2 * best->score.cost : INFINITY),
        .most_out = is_valid_plan(best)
                        ? (most_out_beside(problem, best) + SAME_WORTH) * (double)blocks
                        : INFINITY,
        .first_kind = blocks,
        .first_name = blocks + kinds};
    network->moves_dual =
        network->first_name + (network->naming == MATCHED_NAMES ? network->names : 0);
    network->out_dual = network->moves_dual + 1;
    network->dual_count = network->out_dual + 1;
    network->step_scales = NEW(double, network->dual_count);
    network->ceilings = NEW(float, network->dual_count);
    measure_costs(network, is_valid_plan(best) ? best->score.cost * (1 + 1e-9) : INFINITY);
    take_resources(network);
    list_namesakes(network);

    RuledNode *root = NEW(RuledNode, 1);
    *root = (RuledNode){NEW(uint8_t, centers * blocks),
                        NEW(uint8_t, centers),
                        new_nones(blocks),
                        NEW(double, network->dual_count),
                        NEW(double, centers * network->dualized),
                        0};
    for (size_t cell = 0; cell < centers * blocks; cell++)
        root->is_barred[cell] = network->costs[cell] == INFINITY;
    for (size_t c = 0; c < centers; c++)
        root->states[c] = is_kept(problem, c) ? OPEN_CENTER : UNDECIDED_CENTER;
    guess_duals(network, best, root->duals);
    return root;
}

void ruled_network_free(const RuledNetwork *network)
{
    FREE_ALL(network->costs, network->amounts, network->spans, network->namesakes,
             network->first_namesakes, network->pinned, network->step_scales, network->ceilings);
}

double beyond_all_plans(const RuledNetwork *network)
{
    const RuledProblem *problem = network->problem;
    double total = problem->rules->move_cost * (double)problem->rules->rows, fee = 0;
    for (size_t b = 0; b < network->blocks; b++) {
        double dearest = isfinite(problem->blocks[b].out_cost) ? problem->blocks[b].out_cost : 0;
        for (const double *cost = network->costs + b;
             cost < network->costs + network->centers * network->blocks; cost += network->blocks)
            dearest = isfinite(*cost) ? MAX(dearest, *cost) : dearest;
        total += dearest;
    }
    for (size_t c = 0; c < network->centers; c++)
        fee = MAX(fee, fees_at(problem, 0, c));
    total += fee * (double)problem->k;
    return total > 0 ? 1.01 * total : 1;
}

RuledNode *copy_ruled_node(const RuledNetwork *network, const RuledNode *node)
{
    const RuledNode copy = {CLONE(node->is_barred, network->centers * network->blocks),
                            CLONE(node->states, network->centers),
                            CLONE(node->owners, network->blocks),
                            CLONE(node->duals, network->dual_count),
                            CLONE(node->limit_duals, network->centers * network->dualized),
                            node->bound};
    return CLONE(&copy, 1);
}

size_t ruled_node_bytes(const RuledNetwork *network)
{
    return network->centers * (network->blocks + 1 + 8 * network->dualized) +
           8 * (network->blocks + network->dual_count);
}

void free_ruled_node(void *node)
{
    RuledNode *own = node;
    if (own)
        FREE_ALL(own->is_barred, own->states, own->owners, own->duals, own->limit_duals, own);
}

void give_block(const RuledNetwork *network, RuledNode *node, size_t block, size_t center)
{
    node->owners[block] = center;
    node->states[center] = OPEN_CENTER;
    for (size_t c = 0; c < network->centers; c++)
        node->is_barred[c * network->blocks + block] =
            c != center || node->is_barred[c * network->blocks + block];
}

// A row that is a centre serves its own block, and no more than k centres are open.
static bool settle_centers(const RuledNetwork *network, RuledNode *node)
{
    const RuledProblem *problem = network->problem;
    size_t open = 0;
    for (size_t c = 0; c < network->centers; c++) {
        const size_t own = problem->model->centers_are_rows ? problem->block_of[c] : NONE;
        const bool lacks_itself = own != NONE && node->is_barred[c * network->blocks + own];
        if (lacks_itself && node->states[c] == OPEN_CENTER)
            return false;
        if (lacks_itself)
            node->states[c] = SHUT_CENTER;
        if (own != NONE && node->states[c] == OPEN_CENTER && node->owners[own] == NONE)
            give_block(network, node, own, c);
        open += node->states[c] == OPEN_CENTER;
    }
    for (size_t c = 0; c < network->centers; c++) {
        if (open == problem->k && node->states[c] == UNDECIDED_CENTER)
            node->states[c] = SHUT_CENTER;
        if (node->states[c] == SHUT_CENTER)
            memset(node->is_barred + c * network->blocks, true, network->blocks);
    }
    return open <= problem->k;
}

bool propagate(const RuledNetwork *network, RuledNode *node)
{
    for (bool has_given = true; has_given;) {
        has_given = false;
        if (!settle_centers(network, node))
            return false;
        for (size_t b = 0; b < network->blocks; b++) {
            size_t ways = 0, way = NONE;
            for (size_t c = 0; c < network->centers && ways < 2; c++) {
                way = node->is_barred[c * network->blocks + b] ? way : c;
                ways += !node->is_barred[c * network->blocks + b];
            }
            const bool must_be_placed = node->owners[b] != NONE || !may_stay_out(network, b);
            if (ways == 0 && must_be_placed)
                return false;
            if (ways != 1 || !must_be_placed || node->owners[b] != NONE)
                continue;
            give_block(network, node, b, way);
            has_given = true;
        }
    }
    return true;
}
