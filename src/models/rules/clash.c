#include "clash.h"

#include "base/memory.h"
#include "base/message.h"
#include "methods/union_find.h"
#include "neighbors.h"
#include "plan.h"

static bool blame(Clash *clash, const size_t *rows, size_t count)
{
    clash->rows = CLONE(rows, count);
    clash->count = count;
    return true;
}

static bool blame_block(const RuledProblem *problem, size_t block, Clash *clash)
{
    return blame(clash, bucket_members(&problem->rows, block), bucket_size(&problem->rows, block));
}

// Such as "12.5 of volume", or "3 rows whose sex is "F"".
static void add_amount(Buffer *text, const Resource *resource, double amount)
{
    const double stated = amount * resource->unit;
    if (resource->column && resource->value.length == 0)
        buffer_printf(text, "%.10g of %s", stated, resource->column);
    else
        buffer_printf(text, "%.10g row%s", stated, stated == 1 ? "" : "s");
    if (resource->value.length > 0)
        buffer_printf(text, " whose %s is \"%.*s\"", resource->column, SHOWN(resource->value));
}

static void add_rule(Buffer *text, const Resource *resource)
{
    buffer_printf(text, "under --%s%s, ", resource->option,
                  resource->is_merged ? " and the other limits" : "");
}

static bool lacks_groups(const RuledProblem *problem, Clash *clash)
{
    const Rules *rules = problem->rules;
    const size_t k = rules->needs_k_groups ? rules->k : problem->k;
    if (!problem->uses_all_groups)
        return false;
    if (has_sites(problem->model) && problem->model->centers < k)
        buffer_printf(&clash->reason, "the rules need %zu groups, but there %s only %zu site%s", k,
                      problem->model->centers == 1 ? "is" : "are", problem->model->centers,
                      plural(problem->model->centers));
    else if (problem->block_count < k)
        buffer_printf(&clash->reason, "the rules need %zu groups, but %s only %zu", k,
                      problem->block_count < rules->rows ? "links and pins leave rows for"
                                                         : "there are rows for",
                      problem->block_count);
    return clash->reason.length > 0;
}

static bool has_two_pins(const RuledProblem *problem, Clash *clash)
{
    const Homes *homes = &problem->rules->homes;
    size_t *leaders = linked_leaders(problem->rules), *pinned = new_nones(problem->rules->rows);
    for (size_t row = 0; problem->counts_moves && row < problem->rules->rows && !clash->rows;
         row++) {
        if (!homes->is_pinned[row] || homes->name_of[row] == NONE)
            continue;
        size_t *first = &pinned[leader_of(leaders, row)];
        *first = MIN(*first, row);
        if (homes->name_of[*first] == homes->name_of[row])
            continue;
        buffer_printf(&clash->reason,
                      "--pin holds two rows in \"%.*s\" and \"%.*s\", but links put them together:",
                      SHOWN(homes->names[homes->name_of[*first]]),
                      SHOWN(homes->names[homes->name_of[row]]));
        blame(clash, (size_t[]){*first, row}, 2);
    }
    FREE_ALL(leaders, pinned);
    return clash->rows;
}

static bool needs_too_many_groups(const RuledProblem *problem, Clash *clash)
{
    const bool are_sites = problem->rules->homes.naming == SITE_NAMES;
    size_t pinned = 0, kept = 0, both = 0;
    for (const Block *block = problem->blocks; block < problem->blocks + problem->block_count;
         block++) {
        pinned += block->pin != NONE;
        both += are_sites && is_kept(problem, block->pin);
    }
    for (size_t site = 0; site < problem->model->centers; site++)
        kept += is_kept(problem, site);
    if (kept > problem->k)
        buffer_printf(&clash->reason, "--keep-open marks %zu sites", kept);
    else if (pinned > problem->k)
        buffer_printf(&clash->reason, "--pin holds rows in %zu groups", pinned);
    else if (are_sites && pinned + kept - both > problem->k)
        buffer_printf(&clash->reason, "--pin and --keep-open hold %zu sites open",
                      pinned + kept - both);
    else
        return false;
    buffer_printf(&clash->reason, ", but there may be only %zu", problem->k);
    return true;
}

// The high limits that groups may have, the greatest first.
static Ranked *greatest_limits(const RuledProblem *problem, size_t r)
{
    const size_t sites = r == 0 && problem->rooms ? problem->model->centers : 0;
    Ranked *limits = NEW(Ranked, problem->k), *rooms = NEW(Ranked, sites);
    for (size_t g = 0; g < problem->k; g++)
        limits[g] = (Ranked){-widest_span(&problem->resources[r], g).high, g};
    for (size_t site = 0; site < sites; site++)
        rooms[site] = (Ranked){-problem->rooms[site], site};
    sort_ranked(limits, problem->k);
    sort_ranked(rooms, sites);
    for (size_t g = 0; g < problem->k; g++)
        limits[g].key = sites ? -MAX(limits[g].key, g < sites ? rooms[g].key : 0) : -limits[g].key;
    free(rooms);
    return limits;
}

static double *greatest_loads(const RuledProblem *problem)
{
    double *loads = NEW(double, problem->resource_count);
    for (size_t r = 0; r < problem->resource_count; r++) {
        Ranked *limits = r < problem->sum_count ? greatest_limits(problem, r) : NULL;
        loads[r] = limits ? limits->key : 1;
        free(limits);
    }
    return loads;
}

static double room_for(const RuledProblem *problem, const Block *block, size_t r,
                       const double *greatest)
{
    const Naming naming = problem->rules->homes.naming;
    if (block->pin == NONE || naming == MATCHED_NAMES)
        return greatest[r];
    return naming == SLOT_NAMES
               ? MIN(greatest[r], widest_span(&problem->resources[r], block->pin).high)
               : at_site(problem, r, (Span){0, greatest[r]}, block->pin).high;
}

// The use for which the block fits in no group, or NULL.
static const Use *oversized_use(const RuledProblem *problem, const Block *block,
                                const double *greatest)
{
    for (const Use *use = block->uses; use < block->uses + block->use_count; use++)
        if (use->amount > room_for(problem, block, use->resource, greatest))
            return use;
    return NULL;
}

static bool blame_linked_pair(const RuledProblem *problem, size_t block, const LinkSet *set,
                              Clash *clash)
{
    size_t pair[2] = {0}, count = 0;
    for (size_t m = 0; m < set->count && count < 2; m++)
        if (problem->block_of[set->rows[m]] == block)
            pair[count++] = set->rows[m];
    buffer_printf(&clash->reason, "--%s parts two rows that %s together:", set->option,
                  problem->blocks[block].pin == NONE ? "are linked" : "pins or links hold");
    return blame(clash, pair, 2);
}

static bool blame_heavy_block(const RuledProblem *problem, size_t b, const Use *use, double room,
                              Clash *clash)
{
    const Resource *resource = &problem->resources[use->resource];
    const size_t pin = problem->blocks[b].pin;
    add_rule(&clash->reason, resource);
    if (pin == NONE)
        buffer_printf(&clash->reason, "no group has room for more than ");
    else
        buffer_printf(&clash->reason, "\"%.*s\" has room for only ",
                      SHOWN(problem->rules->homes.names[pin]));
    add_amount(&clash->reason, resource, room);
    buffer_printf(&clash->reason, ", but there are %.10g in %s", use->amount * resource->unit,
                  pin != NONE                          ? "what is pinned there:"
                  : bucket_size(&problem->rows, b) > 1 ? "the linked rows"
                                                       : "the row");
    return blame_block(problem, b, clash);
}

static bool has_oversized_block(const RuledProblem *problem, Clash *clash)
{
    double *greatest = greatest_loads(problem);
    for (size_t b = 0; b < problem->block_count && !clash->rows; b++) {
        const Block *block = &problem->blocks[b];
        const Use *use = isinf(block->out_cost) ? oversized_use(problem, block, greatest) : NULL;
        if (use && problem->resources[use->resource].apart)
            blame_linked_pair(problem, b, problem->resources[use->resource].apart, clash);
        else if (use)
            blame_heavy_block(problem, b, use, room_for(problem, block, use->resource, greatest),
                              clash);
    }
    free(greatest);
    return clash->rows;
}

static double room_in_all(const RuledProblem *problem, size_t r)
{
    Ranked *limits = greatest_limits(problem, r);
    double room = 0;
    for (size_t g = 0; g < problem->k; g++)
        room += limits[g].key;
    free(limits);
    return room;
}

// The fewest groups that have room for the total need no less than their low limits.
static bool misses_total(const RuledProblem *problem, size_t r, Clash *clash)
{
    const Resource *resource = &problem->resources[r];
    Ranked *highs = greatest_limits(problem, r), *lows = NEW(Ranked, problem->k);
    for (size_t g = 0; g < problem->k; g++)
        lows[g] = (Ranked){MAX(widest_span(resource, g).low, 0), g};
    sort_ranked(lows, problem->k);
    double room = 0, need = 0;
    size_t groups = 0;
    for (; groups < problem->k && (problem->uses_all_groups || room < resource->least_placed);
         groups++) {
        room += highs[groups].key;
        need += lows[groups].key;
    }
    FREE_ALL(highs, lows);
    const bool is_short = room < resource->least_placed;
    if (!is_short && need <= resource->total)
        return false;
    add_rule(&clash->reason, resource);
    if (!is_short && !problem->uses_all_groups && groups > 1)
        buffer_printf(&clash->reason, "%zu would be too few, and ", groups - 1);
    buffer_printf(&clash->reason, "%zu group%s %s ", groups, plural(groups),
                  is_short      ? "can take only"
                  : groups == 1 ? "needs"
                                : "need");
    add_amount(&clash->reason, resource, is_short ? room : need);
    buffer_printf(&clash->reason, ", but there are %s%.10g", is_short ? "" : "only ",
                  (is_short ? resource->least_placed : resource->total) * resource->unit);
    return true;
}

static bool has_too_many_apart(const RuledProblem *problem, const Resource *resource, Clash *clash)
{
    if (resource->least_placed <= (double)problem->k)
        return false;
    buffer_printf(&clash->reason, "--%s needs %.0f groups, not %zu, for", resource->option,
                  resource->least_placed, problem->k);
    return blame(clash, resource->apart->rows, resource->apart->count);
}

static bool misses_any_total(const RuledProblem *problem, Clash *clash)
{
    for (size_t r = 0; r < problem->resource_count; r++)
        if (r < problem->sum_count ? misses_total(problem, r, clash)
                                   : has_too_many_apart(problem, &problem->resources[r], clash))
            return true;
    return false;
}

static bool moves_too_many(const RuledProblem *problem, Clash *clash)
{
    const double least = least_moves(problem);
    if (least > problem->rules->most_moves)
        buffer_printf(&clash->reason,
                      "--max-moves allows %.0f, but %sthe number of groups make%s %.0f rows move",
                      problem->rules->most_moves, has_links(problem) ? "the links and " : "",
                      has_links(problem) ? "" : "s", least);
    return least > problem->rules->most_moves;
}

// Whether the block's own rows are too far apart, or from every site that it may have.
static bool is_out_of_reach(const RuledProblem *problem, size_t b)
{
    const RuledModel *model = problem->model;
    const size_t *rows = bucket_members(&problem->rows, b), count = bucket_size(&problem->rows, b);
    if (!has_sites(model))
        return model->pairs && count > 1 && model->measure(problem, rows, count, NONE).bans > 0;
    const size_t pin = problem->rules->homes.naming == SITE_NAMES ? problem->blocks[b].pin : NONE;
    for (size_t site = 0; site < model->centers; site++)
        if ((pin == NONE || site == pin) && model->measure(problem, rows, count, site).bans == 0)
            return false;
    return true;
}

// For larger problems, a look at every site for every block would take too long.
static bool can_scan_sites(const RuledProblem *problem)
{
    enum { MOST_PAIRS = 4000000 };

    return !has_sites(problem->model) ||
           problem->block_count * problem->model->centers <= MOST_PAIRS;
}

static bool has_stranded_block(const RuledProblem *problem, Clash *clash)
{
    for (size_t b = 0; b < problem->block_count && can_scan_sites(problem); b++) {
        if (isfinite(problem->blocks[b].out_cost) || !is_out_of_reach(problem, b))
            continue;
        const char *limit = isfinite(problem->reach) ? "--max-distance" : "reach";
        if (!has_sites(problem->model))
            buffer_printf(&clash->reason,
                          "links or pins join rows that are not within %s of each other:", limit);
        else
            buffer_printf(&clash->reason, "no site that is allowed is within %s of%s", limit,
                          bucket_size(&problem->rows, b) > 1 ? " all the joined rows" : "");
        return blame_block(problem, b, clash);
    }
    return false;
}

// The least that a group which is used may have of the resource.
static double least_load(const RuledProblem *problem, size_t r)
{
    double least = INFINITY;
    for (size_t g = 0; g < problem->k; g++)
        least = fmin(least, widest_span(&problem->resources[r], g).low);
    return least;
}

// The first resource of which these rows have too little for a group, or NULL.
static const Resource *lacking_resource(const RuledProblem *problem, const size_t *rows,
                                        size_t count)
{
    for (size_t r = 0; r < problem->sum_count; r++) {
        double lack = least_load(problem, r);
        for (size_t m = 0; m < count && lack > 0; m++)
            lack -= amount_of(&problem->blocks[problem->block_of[rows[m]]], r);
        if (lack > 0)
            return &problem->resources[r];
    }
    return NULL;
}

// Each piece of the map needs a group of its own. The smallest that cannot have one is blamed.
static bool has_lost_island(const RuledProblem *problem, Clash *clash)
{
    const Rules *rules = problem->rules;
    if (!rules->neighbors.starts || rules->leaving != NEVER_OUT)
        return false;
    size_t *firsts = pieces_of(&rules->neighbors), count = 0, smallest = NONE;
    Buckets pieces = buckets_of(firsts, rules->rows, rules->rows);
    for (size_t row = 0; row < rules->rows; row++) {
        count += firsts[row] == row;
        smallest = firsts[row] == row && (smallest == NONE || bucket_size(&pieces, row) <
                                                                  bucket_size(&pieces, smallest))
                       ? row
                       : smallest;
    }
    const size_t *rows = bucket_members(&pieces, smallest), size = bucket_size(&pieces, smallest);
    const Resource *lacking = count > 1 ? lacking_resource(problem, rows, size) : NULL;
    if (count > problem->k)
        buffer_printf(&clash->reason, "the neighbours leave the rows in %zu pieces, but k is %zu",
                      count, problem->k);
    else if (lacking)
        buffer_printf(&clash->reason, "under --%s, an island is too small for a group",
                      lacking->option);
    if (count > problem->k || lacking) {
        buffer_printf(&clash->reason, "; with --neighbors, give a neighbour to the island of");
        blame(clash, rows, size);
    }
    buckets_free(&pieces);
    free(firsts);
    return clash->rows;
}

bool find_clash(const RuledProblem *problem, Clash *clash)
{
    return has_two_pins(problem, clash) || has_oversized_block(problem, clash) ||
           lacks_groups(problem, clash) || needs_too_many_groups(problem, clash) ||
           misses_any_total(problem, clash) || moves_too_many(problem, clash) ||
           has_stranded_block(problem, clash) || has_lost_island(problem, clash);
}

void clash_free(Clash *clash)
{
    buffer_free(&clash->reason);
    free(clash->rows);
}

// What of a resource has no room stays out, at best in the blocks that are worth least for it: a
// fractional knapsack.
static double worth_without_room(const RuledProblem *problem, size_t r, const bool *is_out)
{
    Ranked *order = NEW(Ranked, problem->block_count);
    double *amounts = NEW(double, problem->block_count), lack = -room_in_all(problem, r), worth = 0;
    size_t count = 0;
    for (size_t b = 0; b < problem->block_count; b++) {
        amounts[b] = is_out[b] ? 0 : amount_of(&problem->blocks[b], r);
        lack += amounts[b];
        if (amounts[b] > 0)
            order[count++] = (Ranked){problem->blocks[b].worth / amounts[b], b};
    }
    sort_ranked(order, count);
    for (size_t o = 0; o < count && lack > 0; o++) {
        worth += order[o].key * MIN(lack, amounts[order[o].index]);
        lack -= amounts[order[o].index];
    }
    FREE_ALL(order, amounts);
    return worth;
}

double least_out(const RuledProblem *problem)
{
    double *greatest = greatest_loads(problem), certain = 0, further = 0;
    bool *is_out = NEW(bool, problem->block_count);
    for (size_t b = 0; b < problem->block_count; b++) {
        is_out[b] = oversized_use(problem, &problem->blocks[b], greatest) ||
                    (can_scan_sites(problem) && is_out_of_reach(problem, b));
        certain += is_out[b] ? problem->blocks[b].worth : 0;
    }
    for (size_t r = 0; r < problem->sum_count; r++)
        further = fmax(further, worth_without_room(problem, r, is_out));
    FREE_ALL(greatest, is_out);
    return certain + further;
}
