#include "descent.h"

#include "base/memory.h"

enum { LONGEST_CHAIN = 30 };

VECTORIZED static void find_least_links(Partition *partition, Cost *restrict least)
{
    const size_t stride = whole_vectors(partition->costs->stride);
    for (size_t j = 0; j < stride; j++)
        least[j] = BARRED;
    for (size_t g = 0; g < partition->instance->slots; g++) {
        const Cost *restrict links = links_of(partition, g);
        for (size_t j = 0; has_room(partition, g) && j < stride; j++)
            least[j] = MIN(least[j], links[j]);
    }
    partition->work += 0.04 * (double)(stride * partition->instance->slots);
}

// Moves as many as pays of a run of rows that share a bundle and a group. Each one that goes makes
// the next less eager, by its cost to the others of its bundle.
static bool move_run(Partition *partition, size_t bundle, size_t row, size_t count)
{
    const Instance *instance = partition->instance;
    const Label from = partition->group[row];
    Label to = from;
    for (Label g = 0; g < instance->slots; g++)
        if (links_of(partition, g)[bundle] < links_of(partition, to)[bundle] &&
            has_room(partition, g))
            to = g;
    const int64_t gain = links_of(partition, from)[bundle] - links_of(partition, to)[bundle];
    const int64_t inner =
        is_coarse(partition->costs) ? partition_row(partition, bundle, 0)[bundle] : 0;
    partition->work += 2 * (double)instance->slots;
    if (gain <= inner)
        return false;
    count = MIN(count, partition->size[from] - instance->sizes[from].least);
    count = MIN(count, instance->sizes[to].most - partition->size[to]);
    if (inner > 0)
        count = MIN(count, (size_t)((gain + inner) / (2 * inner)));
    partition_move(partition, row, count, to);
    return true;
}

// Hartigan's method (1975). A vector pass finds the few bundles that are worth a closer look.
void descend_by_moves(Partition *partition)
{
    const Costs *costs = partition->costs;
    Cost *least = NEW_ALIGNED(Cost, costs->stride);
    for (bool moved = true; moved && !budget_is_spent(partition->budget);) {
        moved = false;
        find_least_links(partition, least);
        for (size_t row = 0, end = 0; row < partition->instance->rows; row = end) {
            const size_t bundle = costs->bundle_of[row];
            const Label group = partition->group[row];
            for (end = row + 1;
                 end < costs->first_row[bundle + 1] && partition->group[end] == group;)
                end++;
            if (least[bundle] >= links_of(partition, group)[bundle] || !can_spare(partition, group))
                continue;
            moved |= move_run(partition, bundle, row, end - row);
            if (must_hurry(partition))
                break;
        }
        partition->work += (double)(partition->instance->rows + 3 * costs->bundles);
    }
    free(least);
}

// Each row of a chain takes the place of the next, and all are of different groups.
typedef struct {
    size_t rows[LONGEST_CHAIN + 1], length;
    int64_t change;          // with the last row in no group yet
    const Cost *first_costs; // of rows[0]
    Cost *entry;             // the last row's link to each slot, if the chain may go there
    Cost *opening, *closing; // for each row, the change if it comes next; and if it then ends it
} Chain;

typedef struct {
    Cost opening, closing;
} Least;

// A chain is worth extending only while it has gained (Lin and Kernighan, 1973).
VECTORIZED static Least evaluate_extensions(const Partition *partition, const Chain *chain,
                                            const Cost *restrict last_costs)
{
    const Label first_group = partition->group[chain->rows[0]], k = (Label)partition->instance->k;
    const Label *group = partition->group;
    const Cost *own = partition->own, *entry = chain->entry, *first_costs = chain->first_costs;
    const Cost *first_links = links_of(partition, first_group);
    const Cost first_mask = pair_mask(partition, first_group);
    const Cost gain = (Cost)CLAMP(-chain->change, -BARRED / 2, BARRED / 2);
    Cost *opening = chain->opening, *closing = chain->closing;
    Cost least_opening = BARRED, least_closing = BARRED;
    const size_t stride = whole_vectors(partition->costs->stride);
    INDEPENDENT_ITERATIONS
    for (size_t j = 0; j < stride; j++) {
        const Cost inserted = entry[(int32_t)group[j]] - (last_costs[j] & -(Cost)(group[j] < k));
        const Cost replaced = inserted - own[j];
        const Cost open = inserted < gain ? replaced : BARRED;
        const Cost closed = replaced + first_links[j] - (first_costs[j] & first_mask);
        opening[j] = open;
        closing[j] = closed;
        least_opening = MIN(least_opening, open);
        least_closing = MIN(least_closing, closed);
    }
    return (Least){least_opening, least_closing};
}

static size_t place_of(Cost value, const Cost *values)
{
    size_t place = 0;
    while (values[place] != value)
        place++;
    return place;
}

// The last row goes to `end`.
static void apply_chain(Partition *partition, const Chain *chain, Label end)
{
    for (size_t link = chain->length - 1; link > 0; link--) {
        const Label vacated = partition->group[chain->rows[link]];
        partition_move(partition, chain->rows[link], 1, end);
        end = vacated;
    }
    partition_move(partition, chain->rows[0], 1, end);
}

// Returns the best group with room for the last row, or UNPLACED.
static Label evaluate_entries(const Partition *partition, Chain *chain)
{
    const size_t slots = partition->instance->slots, last = chain->rows[chain->length - 1];
    for (size_t g = 0; g < slots; g++)
        chain->entry[g] = links_of(partition, g)[last];
    for (size_t link = 0; link < chain->length; link++)
        chain->entry[partition->group[chain->rows[link]]] = BARRED;
    chain->entry[slots] = BARRED;
    Label best = (Label)slots;
    if (can_spare(partition, partition->group[chain->rows[0]]))
        for (Label g = 0; g < slots; g++)
            if (chain->entry[g] < chain->entry[best] && has_room(partition, g))
                best = g;
    return best < slots ? best : UNPLACED;
}

// An ejection chain (Glover, 1996), grown greedily from one row. O(n) for each link.
static void try_chain(Partition *partition, Chain *chain, size_t row)
{
    chain->rows[0] = row;
    chain->change = -partition->own[row];
    chain->first_costs = partition_row(partition, row, 0);
    for (chain->length = 1; chain->length <= LONGEST_CHAIN; chain->length++) {
        const size_t last = chain->rows[chain->length - 1];
        const Label end = evaluate_entries(partition, chain);
        const Least least = evaluate_extensions(
            partition, chain, last == row ? chain->first_costs : partition_row(partition, last, 1));
        partition->work +=
            30 + 0.4 * (double)partition->costs->stride + (double)partition->instance->slots;
        if (end != UNPLACED && chain->entry[end] <= least.closing &&
            chain->change + chain->entry[end] < 0) {
            apply_chain(partition, chain, end);
            return;
        }
        if (least.closing < BARRED / 2 && chain->change + least.closing < 0) {
            chain->rows[chain->length++] = place_of(least.closing, chain->closing);
            apply_chain(partition, chain, partition->group[row]);
            return;
        }
        if (least.opening == BARRED)
            return;
        chain->rows[chain->length] = place_of(least.opening, chain->opening);
        chain->change += least.opening;
    }
}

static bool take_changes(Partition *partition, bool *pending)
{
    const size_t slots = partition->instance->slots;
    COPY(pending, partition->changed, slots);
    CLEAR(partition->changed, slots);
    return memchr(pending, true, slots) != NULL;
}

void descend_by_chains(Partition *partition)
{
    const size_t stride = partition->costs->stride, slots = partition->instance->slots;
    Chain chain = {.entry = NEW(Cost, slots + 1),
                   .opening = NEW_ALIGNED(Cost, stride),
                   .closing = NEW_ALIGNED(Cost, stride)};
    bool *pending = NEW(bool, slots);
    descend_by_moves(partition);
    for (; take_changes(partition, pending) && !budget_is_spent(partition->budget);
         descend_by_moves(partition))
        for (size_t row = 0; row < partition->instance->rows && !must_hurry(partition); row++)
            if (pending[partition->group[row]])
                try_chain(partition, &chain, row);
    FREE_ALL(chain.entry, chain.opening, chain.closing, pending);
}
