#include "resources.h"

#include "base/memory.h"
#include "methods/loads.h"

// A low limit or a balance gives way by this share of the total: more than whole numbers drop of
// the amounts, and less than the judge allows.
static const double LEEWAY = 1e-12;

typedef struct {
    RuledProblem *problem;
    size_t capacity;
    // Each use, resource by resource, with its block.
    Use *uses;
    size_t *users, use_count, use_capacity, user_capacity;
    const double **sources; // of each resource, the stated amounts or NULL
    size_t source_capacity;
    size_t *latest_uses; // of each block
} Builder;

static Resource *add_resource(Builder *builder, Resource resource, const double *source)
{
    RuledProblem *problem = builder->problem;
    RESERVE(problem->resources, builder->capacity, problem->resource_count + 1);
    RESERVE(builder->sources, builder->source_capacity, problem->resource_count + 1);
    builder->sources[problem->resource_count] = source;
    problem->resources[problem->resource_count] = resource;
    problem->is_floating |= resource.is_floating;
    return &problem->resources[problem->resource_count++];
}

// Of the latest resource.
static void add_use(Builder *builder, size_t row, double amount)
{
    const RuledProblem *problem = builder->problem;
    const size_t block = problem->block_of[row], resource = problem->resource_count - 1;
    size_t *latest = &builder->latest_uses[block];
    if (amount == 0)
        return;
    if (*latest == NONE || builder->uses[*latest].resource != resource) {
        RESERVE(builder->uses, builder->use_capacity, builder->use_count + 1);
        RESERVE(builder->users, builder->user_capacity, builder->use_count + 1);
        *latest = builder->use_count++;
        builder->uses[*latest] = (Use){resource, 0};
        builder->users[*latest] = block;
    }
    builder->uses[*latest].amount += amount;
}

// Where all rows are placed, the shares are of a known total, and become plain limits.
static void settle_shares(const Builder *builder, Resource *resource)
{
    for (size_t g = 0; g < resource->allowance_count; g++) {
        Allowance *allowance = &resource->allowances[g];
        const Span span = span_at(resource, g, resource->total);
        if (builder->problem->rules->leaving == NEVER_OUT ||
            (allowance->low_share == 0 && allowance->high_share == 0))
            *allowance = (Allowance){CLAMP(ceil(span.low), 0, resource->total + 1),
                                     MIN(floor(span.high), resource->total), 0, 0};
        else
            resource->is_floating = true;
    }
}

static bool binds(const Resource *resource)
{
    for (size_t g = 0; g < resource->allowance_count; g++)
        if (resource->allowances[g].low > 0 || resource->allowances[g].high < resource->total)
            return true;
    return resource->is_floating;
}

// Two rules on one column are one resource. False if there is no other.
static bool merge(const Builder *builder, const Resource *resource, const double *amounts)
{
    const RuledProblem *problem = builder->problem;
    for (size_t r = 0; r < problem->resource_count && !resource->is_floating; r++) {
        ASSERT(builder->sources);
        Resource *other = &problem->resources[r];
        if (other->is_floating || !builder->sources[r] ||
            memcmp(builder->sources[r], amounts, problem->rules->rows * sizeof *amounts) != 0)
            continue;
        const size_t count = MAX(resource->allowance_count, other->allowance_count);
        Allowance *both = NEW(Allowance, count);
        for (size_t g = 0; g < count; g++)
            both[g] = (Allowance){
                MAX(allowance_of(resource, g)->low, allowance_of(other, g)->low),
                MIN(allowance_of(resource, g)->high, allowance_of(other, g)->high), 0, 0};
        free(other->allowances);
        other->allowances = both;
        other->allowance_count = count;
        other->is_merged |= strcmp(other->option, resource->option) != 0;
        return true;
    }
    return false;
}

static Allowance allowance_for(const Builder *builder, const LimitedSum *sum, size_t group,
                               LoadUnit unit)
{
    const double total = (double)unit.total, k = (double)builder->problem->k;
    if (isfinite(sum->tolerance))
        return (Allowance){-LEEWAY * total, LEEWAY * total, MAX(1 - sum->tolerance, 0) / k,
                           (1 + sum->tolerance) / k};
    const Span span = span_for(&sum->spans, group);
    const double low = span.low * unit.scale / (double)unit.divisor - LEEWAY * total;
    return (Allowance){MIN(low, total + 1), (double)whole_capacity(span.high, unit), 0, 0};
}

// The capacities of sites may be NULL.
static void add_sum(Builder *builder, const LimitedSum *sum, const double *site_capacities)
{
    RuledProblem *problem = builder->problem;
    LoadUnit unit;
    int64_t *wholes = whole_demands(sum->amounts, problem->rules->rows, &unit);
    Resource resource = {.option = sum->option,
                         .column = sum->column,
                         .unit = (double)unit.divisor / unit.scale,
                         .total = (double)unit.total,
                         .allowance_count = sum->spans.count > 1 ? problem->k : 1};
    resource.allowances = NEW(Allowance, resource.allowance_count);
    for (size_t g = 0; g < resource.allowance_count; g++)
        resource.allowances[g] = allowance_for(builder, sum, g, unit);
    settle_shares(builder, &resource);
    if (site_capacities)
        problem->rooms = NEW(double, problem->model->centers);
    for (size_t s = 0; site_capacities && s < problem->model->centers; s++)
        problem->rooms[s] = (double)whole_capacity(site_capacities[s], unit);
    if (site_capacities || (binds(&resource) && !merge(builder, &resource, sum->amounts))) {
        add_resource(builder, resource, sum->amounts);
        for (size_t row = 0; row < problem->rules->rows; row++)
            add_use(builder, row, (double)wholes[row]);
    } else {
        free(resource.allowances);
    }
    free(wholes);
}

// For whole numbers, n >= floor(c p / w) is n > c p / w - 1, which is linear; and so for the
// ceiling.
static void add_category(Builder *builder, const Category *category)
{
    const Rules *rules = builder->problem->rules;
    const size_t count = rules->shares ? builder->problem->k : 1;
    Allowance *allowances = NEW(Allowance, count);
    for (size_t g = 0; g < count; g++) {
        const Share share = share_of(rules, g);
        const double room = (double)category->slack + 1 - 0.5 / share.whole;
        allowances[g] =
            (Allowance){-room, room, share.part / share.whole, share.part / share.whole};
    }
    Buckets rows = buckets_of(category->values, rules->rows, category->count);
    for (size_t value = 0; value < category->count; value++) {
        Resource resource = {.option = category->option,
                             .column = category->column,
                             .category = category,
                             .value = category->names[value],
                             .unit = 1,
                             .total = (double)bucket_size(&rows, value),
                             .allowances = CLONE(allowances, count),
                             .allowance_count = count};
        settle_shares(builder, &resource);
        if (!binds(&resource) || resource.total <= 1) {
            free(resource.allowances);
            continue;
        }
        add_resource(builder, resource, NULL);
        for (size_t m = 0; m < bucket_size(&rows, value); m++)
            add_use(builder, bucket_members(&rows, value)[m], 1);
    }
    buckets_free(&rows);
    free(allowances);
}

static void add_apart(Builder *builder, const LinkSet *set)
{
    add_resource(builder,
                 (Resource){.option = set->option,
                            .apart = set,
                            .unit = 1,
                            .total = (double)set->count,
                            .allowances = CLONE(&(Allowance){.high = 1}, 1),
                            .allowance_count = 1},
                 NULL);
    for (size_t m = 0; m < set->count; m++)
        add_use(builder, set->rows[m], 1);
}

static void hand_out_uses(const Builder *builder)
{
    RuledProblem *problem = builder->problem;
    Buckets by_block = buckets_of(builder->users, builder->use_count, problem->block_count);
    size_t *users = NEW(size_t, problem->resource_count);
    problem->all_uses = NEW(Use, builder->use_count);
    for (size_t b = 0; b < problem->block_count; b++) {
        Block *block = &problem->blocks[b];
        block->uses = problem->all_uses + by_block.starts[b];
        block->use_count = bucket_size(&by_block, b);
        for (size_t u = by_block.starts[b]; u < by_block.starts[b + 1]; u++) {
            const Use use = builder->uses[by_block.members[u]];
            problem->all_uses[u] = use;
            users[use.resource]++;
            problem->resources[use.resource].least_placed +=
                isinf(block->out_cost) ? use.amount : 0;
        }
    }
    for (size_t r = 0; r < problem->resource_count; r++)
        problem->resources[r].typical =
            users[r] ? problem->resources[r].total / (double)users[r] : 1;
    buckets_free(&by_block);
    free(users);
}

void make_resources(RuledProblem *problem)
{
    const Rules *rules = problem->rules;
    Builder builder = {.problem = problem, .latest_uses = new_nones(problem->block_count)};
    add_sum(&builder, &problem->model->limit, problem->model->site_capacities);
    for (size_t s = 0; s < rules->sum_count; s++)
        add_sum(&builder, &rules->sums[s], NULL);
    for (size_t c = 0; c < rules->category_count; c++)
        add_category(&builder, &rules->categories[c]);
    problem->sum_count = problem->resource_count;
    for (size_t l = 0; l < rules->link_count; l++)
        if (rules->links[l].is_apart)
            add_apart(&builder, &rules->links[l]);
    hand_out_uses(&builder);
    FREE_ALL(builder.uses, builder.users, builder.sources, builder.latest_uses);
}
