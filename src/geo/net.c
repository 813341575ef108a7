#include "net.h"

#include "base/memory.h"
#include "base/sort.h"

// Halves the segments by their middles, along the axis on which those spread most.
static void grow_subtree(Net *net, size_t box_node, Ranked *segments, size_t count)
{
    Box box = EMPTY_BOX, middles = EMPTY_BOX;
    for (size_t s = 0; s < count; s++) {
        const Box own = box_around(net->segments[segments[s].index]);
        box = box_with(box_with(box, own.low), own.high);
        middles = box_with(middles, middle_of(own));
    }
    const size_t half = count / 2;
    net->box_nodes[box_node] =
        (BoxNode){box, half ? (uint32_t)(box_node + 2 * half) : 0, (uint32_t)segments->index};
    if (half == 0)
        return;
    const Point spread = minus(middles.high, middles.low);
    for (size_t s = 0; s < count; s++) {
        const Point middle = middle_of(box_around(net->segments[segments[s].index]));
        segments[s].key = spread.x > spread.y ? middle.x : middle.y;
    }
    select_least(segments, count, half);
    grow_subtree(net, box_node + 1, segments, half);
    grow_subtree(net, box_node + 2 * half, segments + half, count - half);
}

Net new_net(Segment *segments, size_t count, MetricKind metric)
{
    Net net = {metric, segments, count, NEW(BoxNode, 2 * count), false};
    Ranked *order = NEW(Ranked, count);
    for (size_t s = 0; s < count; s++)
        order[s].index = s;
    grow_subtree(&net, 0, order, count);
    free(order);
    return net;
}

void net_free(Net *net)
{
    free(net->segments);
    free(net->box_nodes);
}
