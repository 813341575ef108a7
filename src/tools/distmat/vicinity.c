#include "vicinity.h"

#include "base/memory.h"

#include <math.h>

enum { MOST_DIMENSIONS = 8 };

bool suits_vicinity(const Distances *to)
{
    return to->points.coordinates && to->points.dimensions <= MOST_DIMENSIONS && !to->pair_weight &&
           to->count > 8 * (size_t)LEAF;
}

// A run of leaves.
typedef struct {
    size_t number, first, count;
} Node;

static Node child_of(Node node, bool is_second)
{
    const size_t half = node.count / 2;
    return is_second ? (Node){2 * node.number + 2, node.first + half, node.count - half}
                     : (Node){2 * node.number + 1, node.first, half};
}

static double *box_of(const Vicinity *vicinity, Node node)
{
    return vicinity->boxes + 2 * vicinity->dimensions * node.number;
}

static void find_boxes(const Vicinity *vicinity, Node node)
{
    const Leaves *leaves = &vicinity->leaves;
    for (size_t axis = 0; axis < vicinity->dimensions; axis++) {
        double low = INFINITY, high = -INFINITY;
        for (size_t leaf = node.first; leaf < node.first + node.count; leaf++) {
            low = MIN(low, leaves->lows[axis * leaves->count + leaf]);
            high = MAX(high, leaves->highs[axis * leaves->count + leaf]);
        }
        box_of(vicinity, node)[axis] = low;
        box_of(vicinity, node)[vicinity->dimensions + axis] = high;
    }
    for (int child = 0; child < 2 && node.count > 1; child++)
        find_boxes(vicinity, child_of(node, child));
}

Vicinity vicinity_of(const Distances *to)
{
    const Leaves leaves = leaves_of(&to->points);
    const size_t dimensions = to->points.dimensions;
    const Vicinity vicinity = {leaves, NEW(Distances, leaves.count),
                               NEW(double, 8 * dimensions * leaves.count), dimensions};
    for (size_t leaf = 0; leaf < leaves.count; leaf++)
        vicinity.places[leaf] =
            distances_subset(to, leaves.order + leaf * LEAF, leaf_size(&leaves, leaf));
    find_boxes(&vicinity, (Node){0, 0, leaves.count});
    return vicinity;
}

void vicinity_free(Vicinity *vicinity)
{
    for (size_t leaf = 0; leaf < vicinity->leaves.count; leaf++)
        distances_free(&vicinity->places[leaf]);
    leaves_free(&vicinity->leaves);
    free(vicinity->places);
    free(vicinity->boxes);
}

static void visit(const Vicinity *vicinity, Node node, const Distances *from, size_t row,
                  Choice *choice)
{
    double distances[LEAF], gaps[2 * MOST_DIMENSIONS];
    if (node.count == 1) {
        distances_from(from, row, &vicinity->places[node.first], distances);
        offer_rows(choice, vicinity->leaves.order + node.first * LEAF, distances,
                   leaf_size(&vicinity->leaves, node.first));
        return;
    }
    const size_t dimensions = vicinity->dimensions;
    for (size_t cell = 0; cell < 2 * dimensions; cell++) {
        const size_t axis = cell / 2;
        const double *box = box_of(vicinity, child_of(node, cell % 2)),
                     own = from->points.coordinates[axis * from->count + row];
        gaps[cell] = MAX(MAX(box[axis] - own, own - box[dimensions + axis]), 0);
    }
    least_distances(from, &(Points){2, dimensions, gaps}, distances);
    const bool nearer = distances[1] < distances[0];
    if (distances[nearer] <= choice->limit)
        visit(vicinity, child_of(node, nearer), from, row, choice);
    if (distances[!nearer] <= choice->limit)
        visit(vicinity, child_of(node, !nearer), from, row, choice);
}

void offer_vicinity(const Vicinity *vicinity, const Distances *from, size_t row, Choice *choice)
{
    visit(vicinity, (Node){0, 0, vicinity->leaves.count}, from, row, choice);
}
