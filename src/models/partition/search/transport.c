#include "transport.h"

#include "base/memory.h"

enum { NODE_PADDING = 16 };

// The rows of one bundle that are in one group.
typedef struct {
    uint32_t bundle, amount;
} Piece;

// Surplus rows flow between groups by moving, and to or from the hub by changing a granted size.
typedef struct {
    Piece *pieces;
    size_t count, capacity;
    size_t granted_size;
    int64_t surplus;
    bool is_stale;  // its arcs must be found again
    size_t leaving; // on a path, the piece that goes to the next node
} Node;

struct Transport {
    const Costs *costs;
    const Size *sizes;
    size_t hub, width; // the hub comes after the slots
    Node *nodes;
    Cost *table; // for each bundle, its cost in each slot
    Cost *arcs;  // for each node, the least cost of sending a row to each other
    Cost *dual, *distance, *frontier;
    Label *previous;
    size_t *filled; // for each bundle, where its next label goes
    double work;
};

Transport *transport_new(const Costs *costs)
{
    const size_t hub = costs->instance->slots, width = padded_length(hub + 1, NODE_PADDING);
    const Transport transport = {.costs = costs,
                                 .hub = hub,
                                 .width = width,
                                 .nodes = NEW(Node, hub + 1),
                                 .table = NEW_ALIGNED(Cost, costs->stride * width),
                                 .arcs = NEW_ALIGNED(Cost, (hub + 1) * width),
                                 .dual = NEW_ALIGNED(Cost, width),
                                 .distance = NEW_ALIGNED(Cost, width),
                                 .frontier = NEW_ALIGNED(Cost, width),
                                 .previous = NEW_ALIGNED(Label, width),
                                 .filled = NEW(size_t, costs->bundles)};
    return CLONE(&transport, 1);
}

void transport_free(Transport *transport)
{
    for (size_t g = 0; g < transport->hub; g++)
        free(transport->nodes[g].pieces);
    FREE_ALL(transport->nodes, transport->table, transport->arcs, transport->dual,
             transport->distance, transport->frontier, transport->previous, transport->filled,
             transport);
}

void transport_forget(Transport *transport)
{
    CLEAR(transport->dual, transport->width);
}

static size_t width_of(const Transport *transport)
{
    return transport->width / NODE_PADDING * NODE_PADDING;
}

INLINE void lower_arcs(Transport *transport, size_t group, size_t bundle)
{
    const size_t width = width_of(transport);
    const Cost *row = transport->table + bundle * width, here = row[group];
    Cost *arcs = transport->arcs + group * width;
    INDEPENDENT_ITERATIONS
    for (size_t g = 0; g < width; g++)
        arcs[g] = MIN(arcs[g], row[g] - here);
}

INLINE const Cost *arcs_from(Transport *transport, size_t from)
{
    Node *node = &transport->nodes[from];
    const size_t hub = transport->hub;
    Cost *arcs = transport->arcs + from * transport->width;
    if (node->is_stale) {
        for (size_t g = 0; g < width_of(transport); g++)
            arcs[g] = BARRED;
        for (size_t p = 0; p < node->count; p++)
            lower_arcs(transport, from, node->pieces[p].bundle);
        transport->work += (double)node->count * (2 + 0.04 * (double)transport->width);
        node->is_stale = false;
    }
    for (size_t g = 0; from == hub && g < hub; g++)
        arcs[g] = transport->nodes[g].granted_size > transport->sizes[g].least ? 0 : BARRED;
    arcs[hub] = from < hub && node->granted_size < transport->sizes[from].most ? 0 : BARRED;
    return arcs;
}

// Dijkstra's search on reduced costs, up to the nearest node that lacks rows. The duals change so
// that the path costs nothing and no arc less.
VECTORIZED static size_t find_path(Transport *transport, size_t source)
{
    const size_t width = width_of(transport);
    const Label hub = (Label)transport->hub;
    Cost *dual = transport->dual, *distance = transport->distance, *frontier = transport->frontier;
    Label *previous = transport->previous;
    INDEPENDENT_ITERATIONS
    for (size_t g = 0; g < width; g++) {
        distance[g] = (Label)g <= hub ? BARRED / 2 : INT32_MIN;
        frontier[g] = INT32_MAX;
    }
    Label node = (Label)source;
    for (distance[node] = 0; transport->nodes[node].surplus >= 0;) {
        const Cost *arcs = arcs_from(transport, node), base = distance[node] + dual[node];
        Cost least = INT32_MAX;
        frontier[node] = INT32_MAX;
        INDEPENDENT_ITERATIONS
        for (size_t g = 0; g < width; g++) {
            const Cost through = base - dual[g] + arcs[g], nearer = -(Cost)(through < distance[g]);
            const Cost key = (through & nearer) | (frontier[g] & ~nearer);
            previous[g] = (node & (Label)nearer) | (previous[g] & ~(Label)nearer);
            distance[g] = MIN(distance[g], through);
            frontier[g] = key;
            least = MIN(least, key);
        }
        node = 0;
        for (Label g = 0; g < (Label)width; g++)
            node = MAX(node, g & -(Label)(frontier[g] == least));
        transport->work += 15 + 0.15 * (double)width;
    }
    const Cost length = distance[node];
    for (size_t g = 0; g <= hub; g++)
        dual[g] += MIN(distance[g], length) - length;
    return node;
}

static void add_piece(Transport *transport, size_t group, Piece piece)
{
    Node *node = &transport->nodes[group];
    RESERVE(node->pieces, node->capacity, node->count + 1);
    node->pieces[node->count++] = piece;
    if (!node->is_stale)
        lower_arcs(transport, group, piece.bundle);
}

// How many rows the arc takes at its dual.
static size_t open_arc(Transport *transport, size_t from, size_t to)
{
    Node *node = &transport->nodes[from];
    if (from == transport->hub)
        return transport->nodes[to].granted_size - transport->sizes[to].least;
    if (to == transport->hub)
        return transport->sizes[from].most - node->granted_size;
    const Cost wanted = transport->arcs[from * transport->width + to];
    for (node->leaving = node->count - 1;; node->leaving--) {
        const Cost *row = transport->table + node->pieces[node->leaving].bundle * transport->width;
        if (row[to] - row[from] == wanted)
            return node->pieces[node->leaving].amount;
    }
}

static void send_rows(Transport *transport, size_t from, size_t to, uint32_t amount)
{
    Node *giver = &transport->nodes[from], *taker = &transport->nodes[to];
    giver->surplus -= amount;
    taker->surplus += amount;
    if (from == transport->hub) {
        taker->granted_size -= amount;
    } else if (to == transport->hub) {
        giver->granted_size += amount;
    } else {
        Piece *piece = &giver->pieces[giver->leaving];
        size_t p = is_coarse(transport->costs) ? 0 : taker->count;
        while (p < taker->count && taker->pieces[p].bundle != piece->bundle)
            p++;
        if (p == taker->count)
            add_piece(transport, to, (Piece){piece->bundle, 0});
        taker->pieces[p].amount += amount;
        ASSERT(amount <= piece->amount);
        piece->amount -= amount;
        if (piece->amount == 0) {
            *piece = giver->pieces[--giver->count];
            giver->is_stale = true;
        }
    }
}

static void relieve(Transport *transport, size_t source)
{
    const size_t sink = find_path(transport, source);
    size_t amount = (size_t)MIN(transport->nodes[source].surplus, -transport->nodes[sink].surplus);
    for (size_t to = sink; to != source; to = transport->previous[to]) {
        const size_t capacity = open_arc(transport, transport->previous[to], to);
        amount = MIN(amount, capacity);
        transport->work += 40;
    }
    for (size_t to = sink; to != source; to = transport->previous[to])
        send_rows(transport, transport->previous[to], to, (uint32_t)amount);
}

// Fills the table, and finds each bundle's best slot at today's duals, a block of bundles at a
// time.
VECTORIZED static void choose_slots(Transport *transport, const Partition *partition,
                                    const float *scales, size_t first_bundle, Label *restrict slots)
{
    const size_t width = transport->width;
    Cost least[ROW_PADDING], scaled[ROW_PADDING], *table = transport->table + first_bundle * width;
    for (size_t s = 0; s < ROW_PADDING; s++)
        least[s] = INT32_MAX;
    for (Label g = 0; g < transport->hub; g++) {
        const Cost *links = links_of(partition, g) + first_bundle, dual = transport->dual[g];
        const float scale = scales[g];
        for (size_t s = 0; s < ROW_PADDING; s++) {
            scaled[s] = (Cost)((float)links[s] * scale);
            slots[s] = scaled[s] - dual < least[s] ? g : slots[s];
            least[s] = MIN(least[s], scaled[s] - dual);
        }
        for (size_t s = 0; s < ROW_PADDING; s++)
            table[s * width + g] = scaled[s];
    }
}

static void place_bundles(Transport *transport, const Partition *partition, const size_t *intended)
{
    const Costs *costs = transport->costs;
    float *scales = NEW(float, transport->hub);
    for (size_t g = 0; g < transport->hub; g++) {
        scales[g] = (float)intended[g] / (float)MAX(partition->size[g], 1);
        transport->nodes[g].count = 0;
        transport->nodes[g].surplus = 0;
        transport->nodes[g].is_stale = true;
    }
    Label slots[ROW_PADDING] = {0};
    for (uint32_t bundle = 0; bundle < costs->bundles; bundle++) {
        if (bundle % ROW_PADDING == 0)
            choose_slots(transport, partition, scales, bundle, slots);
        const Piece piece = {bundle,
                             (uint32_t)(costs->first_row[bundle + 1] - costs->first_row[bundle])};
        add_piece(transport, slots[bundle % ROW_PADDING], piece);
        transport->nodes[slots[bundle % ROW_PADDING]].surplus += piece.amount;
    }
    transport->work += (double)costs->stride * (8 + 0.4 * (double)transport->hub);
    free(scales);
}

// A group with a dual above 0 takes the fewest rows, and one below 0 the most.
static void set_granted_sizes(Transport *transport)
{
    Node *hub = &transport->nodes[transport->hub];
    Cost *dual = transport->dual, lowest = INT32_MAX, highest = INT32_MIN;
    for (size_t g = 0; g < transport->hub; g++) {
        lowest = MIN(lowest, dual[g]);
        highest = MAX(highest, dual[g]);
    }
    const Cost level = CLAMP(dual[transport->hub], lowest, highest);
    hub->surplus = 0;
    dual[transport->hub] = 0;
    for (size_t g = 0; g < transport->hub; g++) {
        Node *node = &transport->nodes[g];
        const Size size = transport->sizes[g];
        dual[g] -= level;
        node->granted_size = dual[g] > 0   ? size.least
                             : dual[g] < 0 ? size.most
                                           : CLAMP((size_t)node->surplus, size.least, size.most);
        node->surplus -= (int64_t)node->granted_size;
        hub->surplus -= node->surplus;
    }
}

// Successive shortest paths on the graph of the groups (Tokuyama and Nakano, 1995). Each path takes
// O(k^2), and the rows of the groups on it O(k) each.
bool transport_solve(Transport *transport, Partition *partition, const size_t *intended,
                     const Size *sizes, Label *labels)
{
    transport->sizes = sizes;
    transport->work = 0;
    place_bundles(transport, partition, intended);
    set_granted_sizes(transport);
    for (size_t source = 0, paths = 1; source <= transport->hub; source++)
        for (; transport->nodes[source].surplus > 0; paths++) {
            if (paths % 256 == 0 && budget_is_spent(partition->budget))
                return false;
            relieve(transport, source);
        }
    COPY(transport->filled, transport->costs->first_row, transport->costs->bundles);
    for (Label g = 0; g < transport->hub; g++)
        for (size_t p = 0; p < transport->nodes[g].count; p++) {
            const Piece piece = transport->nodes[g].pieces[p];
            for (uint32_t r = 0; r < piece.amount; r++)
                labels[transport->filled[piece.bundle]++] = g;
        }
    ASSERT(memcmp(transport->filled, transport->costs->first_row + 1,
                  transport->costs->bundles * sizeof(size_t)) == 0);
    partition->work += transport->work;
    return true;
}
