#include "partition.h"

#include "base/memory.h"
#include "models/partition/slots.h"

// Work for each bundle: to add a stored row to a link, and to compute a row.
static const double ADDING_WORK = 0.08, COMPUTING_WORK = 1.2;

Partition partition_new(const Costs *costs, const Budget *budget)
{
    const Instance *instance = costs->instance;
    const size_t padded_rows = MAX(instance->rows, costs->stride);
    const Partition partition = {.instance = instance,
                                 .costs = costs,
                                 .budget = budget,
                                 .group = NEW_ALIGNED(Label, padded_rows),
                                 .size = NEW_ALIGNED(size_t, instance->slots),
                                 .links = NEW_ALIGNED(Cost, instance->slots * costs->stride),
                                 .own = NEW_ALIGNED(Cost, costs->stride),
                                 .no_row = NEW_ALIGNED(Cost, costs->stride),
                                 .changed = NEW_ALIGNED(bool, instance->slots),
                                 .buffers = {row_buffer(costs), row_buffer(costs)}};
    for (size_t row = 0; row < padded_rows; row++)
        partition.group[row] = row < instance->rows ? UNPLACED : (Label)instance->slots;
    return partition;
}

void partition_free(Partition *partition)
{
    FREE_ALL(partition->group, partition->size, partition->links, partition->own, partition->no_row,
             partition->changed);
    row_buffer_free(&partition->buffers[0]);
    row_buffer_free(&partition->buffers[1]);
}

const Cost *partition_row(Partition *partition, size_t bundle, size_t buffer)
{
    if (!partition->costs->matrix)
        partition->work += COMPUTING_WORK * (double)partition->costs->bundles;
    return cost_row(partition->costs, bundle, &partition->buffers[buffer]);
}

// Unsigned, because a link may pass its limit for a moment while rows come and go.
VECTORIZED static void add_multiple(Cost *restrict links, const Cost *restrict row, Cost times,
                                    size_t stride)
{
    for (size_t j = 0; j < whole_vectors(stride); j++)
        links[j] = (Cost)((uint32_t)links[j] + (uint32_t)times * (uint32_t)row[j]);
}

static void add_members(Partition *partition, Label group, const Cost *row, Cost count)
{
    partition->size[group] += (size_t)count;
    partition->changed[group] = true;
    partition->work += ADDING_WORK * (double)partition->costs->stride;
    if (group < partition->instance->k)
        add_multiple(links_of(partition, group), row, count, partition->costs->stride);
}

void partition_place(Partition *partition, size_t row, Label group)
{
    partition->group[row] = group;
    add_members(partition, group, partition_row(partition, partition->costs->bundle_of[row], 0), 1);
}

void partition_refresh(Partition *partition)
{
    for (size_t row = 0; row < partition->instance->rows && !is_coarse(partition->costs); row++) {
        const Label group = partition->group[row];
        partition->own[row] = group == UNPLACED ? 0 : links_of(partition, group)[row];
    }
}

// `gains` is all zeros before and after.
static void assign_bundle(Partition *partition, size_t bundle, const Label *labels, Cost *gains)
{
    const size_t begin = partition->costs->first_row[bundle],
                 end = partition->costs->first_row[bundle + 1];
    const Label *const sides[] = {partition->group, labels};
    const Cost *costs = NULL;
    for (size_t side = 0; side < 2; side++)
        for (size_t row = begin; row < end; row++)
            if (sides[side][row] != UNPLACED)
                gains[sides[side][row]] += side ? 1 : -1;
    for (size_t side = 0; side < 2; side++)
        for (size_t row = begin; row < end; row++) {
            const Label group = sides[side][row];
            if (group == UNPLACED || gains[group] == 0)
                continue;
            costs = costs ? costs : partition_row(partition, bundle, 0);
            add_members(partition, group, costs, gains[group]);
            gains[group] = 0;
        }
    COPY(partition->group + begin, labels + begin, end - begin);
}

bool partition_assign(Partition *partition, const Label *labels)
{
    const Costs *costs = partition->costs;
    const size_t rows = partition->instance->rows;
    Cost *gains = NEW(Cost, partition->instance->slots);
    bool is_whole = true;
    for (size_t row = 0; row < rows && is_whole; row++) {
        if (partition->group[row] == labels[row])
            continue;
        assign_bundle(partition, costs->bundle_of[row], labels, gains);
        is_whole = !must_hurry(partition);
    }
    partition_refresh(partition);
    partition->work += (double)rows;
    free(gains);
    return is_whole;
}

// One row goes from a to b and one comes back, in a single pass.
VECTORIZED static void trade(Partition *partition, Label a, Label b, const Cost *restrict going,
                             const Cost *restrict coming)
{
    Cost *restrict links_a = links_of(partition, a), *restrict links_b = links_of(partition, b);
    Cost *restrict own = partition->own;
    const Label *restrict group = partition->group;
    const Cost mask_a = pair_mask(partition, a), mask_b = pair_mask(partition, b);
    const size_t stride = whole_vectors(partition->costs->stride);
    INDEPENDENT_ITERATIONS
    for (size_t j = 0; j < stride; j++) {
        const Cost change = going[j] - coming[j];
        const Cost to_a = links_a[j] - (change & mask_a), to_b = links_b[j] + (change & mask_b);
        const Cost old = own[j];
        links_a[j] = to_a;
        links_b[j] = to_b;
        own[j] = (group[j] == a ? to_a : 0) | (group[j] == b ? to_b : 0) |
                 (group[j] != a && group[j] != b ? old : 0);
    }
    partition->changed[a] = partition->changed[b] = true;
    partition->work += 2 * ADDING_WORK * (double)stride;
}

void partition_move(Partition *partition, size_t row, size_t count, Label to)
{
    const Label from = partition->group[row];
    const Cost *costs = partition_row(partition, partition->costs->bundle_of[row], 0);
    for (size_t r = row; r < row + count; r++)
        partition->group[r] = to;
    if (is_coarse(partition->costs)) {
        add_members(partition, from, costs, -(Cost)count);
        add_members(partition, to, costs, (Cost)count);
    } else {
        partition->size[from]--;
        partition->size[to]++;
        trade(partition, from, to, costs, partition->no_row);
    }
}

void partition_swap(Partition *partition, size_t first, size_t second)
{
    const Label a = partition->group[first], b = partition->group[second];
    partition->group[first] = b;
    partition->group[second] = a;
    trade(partition, a, b, partition_row(partition, first, 0), partition_row(partition, second, 1));
}

int64_t partition_cost(const Partition *partition)
{
    int64_t total = 0;
    for (size_t row = 0; row < partition->instance->rows; row++)
        total += links_of(partition, partition->group[row])[partition->costs->bundle_of[row]];
    return total;
}

bool meets_sizes(const Partition *partition)
{
    const Instance *instance = partition->instance;
    size_t placed = 0;
    for (size_t g = 0; g < instance->slots; g++) {
        if (partition->size[g] < instance->sizes[g].least ||
            partition->size[g] > instance->sizes[g].most)
            return false;
        placed += partition->size[g];
    }
    return placed == instance->rows;
}

bool has_true_links(const Partition *partition, size_t row)
{
    const Instance *instance = partition->instance;
    const size_t *bundle_of = partition->costs->bundle_of;
    RowBuffer buffer = row_buffer(partition->costs);
    const Cost *costs = cost_row(partition->costs, bundle_of[row], &buffer);
    int64_t *links = NEW(int64_t, instance->slots);
    size_t *sizes = count_members(instance, partition->group);
    for (size_t other = 0; other < instance->rows; other++)
        if (partition->group[other] < instance->k)
            links[partition->group[other]] += costs[bundle_of[other]];
    bool are_true =
        is_coarse(partition->costs) || partition->own[row] == links[partition->group[row]];
    for (size_t g = 0; g < instance->slots; g++)
        are_true = are_true && sizes[g] == partition->size[g] &&
                   links[g] == links_of(partition, g)[bundle_of[row]];
    row_buffer_free(&buffer);
    FREE_ALL(links, sizes);
    return are_true;
}
