// Groups around their means. Distance is convex, so the tangent at the mean bounds what a move can
// gain; the costs hold that bound, and only moves that pass it are worked out.
#include "moves.h"
#include "base/memory.h"
#include "methods/lanes.h"

#include <math.h>

// In a huge group the bound is as good as exact.
enum { LANES = 16, HUGE_GROUP = 600 };

// The bound is for single moves; in a chain, two rows may pull a mean the same way.
static const double MARGIN = 0.3;

typedef struct {
    size_t dimensions, stride;
    float *points, *weights; // axis by axis, with the weights as one more
    float *packed;           // the same for each group's members, padded with weights of 0
    double *sums;            // of each group's coordinates
    float *costs, *spans;    // for each group and row; and each row's distance to its own mean
    float *mean, *gradient, *squares;
} Centroid;

static float *packed_of(const Centroid *centroid, size_t group)
{
    return centroid->packed + group * (centroid->dimensions + 1) * centroid->stride;
}

INLINE float gap_at(const Centroid *centroid, const float *points, size_t axis, size_t place)
{
    return points[axis * centroid->stride + place] - centroid->mean[axis];
}

// Sums start with their first term: zeros would be stored in narrow vectors, and stall wide loads.
INLINE void square_distances(const Centroid *centroid, const float *points, size_t start,
                             float *squares)
{
    AS_VECTORS
    for (size_t i = 0; i < LANES; i++)
        squares[i] =
            gap_at(centroid, points, 0, start + i) * gap_at(centroid, points, 0, start + i);
    for (size_t axis = 1; axis < centroid->dimensions; axis++) {
        AS_VECTORS
        for (size_t i = 0; i < LANES; i++)
            squares[i] += gap_at(centroid, points, axis, start + i) *
                          gap_at(centroid, points, axis, start + i);
    }
}

VECTORIZED static double sum_from_mean(const Centroid *centroid, const float *points, size_t count)
{
    const float *weights = points + centroid->dimensions * centroid->stride;
    float sums[LANES] = {0}, squares[LANES];
    for (size_t start = 0; start < count; start += LANES) {
        square_distances(centroid, points, start, squares);
        AS_VECTORS
        for (size_t i = 0; i < LANES; i++)
            sums[i] += weights[start + i] * sqrtf(squares[i]);
    }
    return add_sixteen(sums);
}

static double cost_of_row(const Centroid *centroid, size_t row)
{
    float square = 0;
    for (size_t axis = 0; row != NONE && axis < centroid->dimensions; axis++) {
        const float gap = centroid->points[axis * centroid->stride + row] - centroid->mean[axis];
        square += gap * gap;
    }
    return row == NONE ? 0 : centroid->weights[row] * sqrtf(square);
}

// Leaves the mean that the group would then have.
static double value_after(WorkingPlan *working, size_t group, size_t leaving, size_t joining)
{
    const Centroid *centroid = working->state;
    const size_t count = working->assignment.counts[group],
                 after = count - (leaving != NONE) + (joining != NONE);
    if (after == 0)
        return 0;
    for (size_t axis = 0; axis < centroid->dimensions; axis++) {
        const float *values = centroid->points + axis * centroid->stride;
        const double change = (double)(joining == NONE ? 0 : values[joining]) -
                              (leaving == NONE ? 0 : values[leaving]);
        centroid->mean[axis] =
            (float)((centroid->sums[group * centroid->dimensions + axis] + change) / (double)after);
    }
    working->assignment.work += ((double)count / LANES + 4) * (double)(centroid->dimensions + 3);
    return sum_from_mean(centroid, packed_of(centroid, group), count) -
           cost_of_row(centroid, leaving) + cost_of_row(centroid, joining) +
           working->scale * working->instance->fee;
}

static double change(void *context, size_t group, size_t leaving, size_t joining)
{
    WorkingPlan *working = context;
    if (isnan(working->values[group]))
        working->values[group] = value_after(working, group, NONE, NONE);
    return value_after(working, group, leaving, joining) - working->values[group];
}

static void add_member(WorkingPlan *working, size_t row)
{
    const Centroid *centroid = working->state;
    const size_t group = working->assignment.group_of[row], stride = centroid->stride;
    for (size_t axis = 0; axis <= centroid->dimensions; axis++)
        packed_of(centroid, group)[axis * stride + working->assignment.place_of[row]] =
            centroid->points[axis * stride + row];
    for (size_t axis = 0; axis < centroid->dimensions; axis++)
        centroid->sums[group * centroid->dimensions + axis] +=
            centroid->points[axis * stride + row];
    working->values[group] = NAN;
}

static void moved(void *context, size_t row, size_t from, size_t place)
{
    WorkingPlan *working = context;
    const Centroid *centroid = working->state;
    const size_t last = working->assignment.counts[from], stride = centroid->stride;
    for (size_t axis = 0; axis <= centroid->dimensions; axis++) {
        float *values = packed_of(centroid, from) + axis * stride;
        values[place] = values[last];
        values[last] = 0;
    }
    for (size_t axis = 0; axis < centroid->dimensions; axis++)
        centroid->sums[from * centroid->dimensions + axis] -= centroid->points[axis * stride + row];
    working->values[from] = NAN;
    add_member(working, row);
}

// The gradient of the group's cost at the mean.
VECTORIZED static void find_gradient(const Centroid *centroid, const float *points, size_t count)
{
    const float *weights = points + centroid->dimensions * centroid->stride;
    for (size_t start = 0; start < count; start += LANES) {
        float squares[LANES];
        square_distances(centroid, points, start, squares);
        AS_VECTORS
        for (size_t i = 0; i < LANES; i++)
            centroid->squares[start + i] = weights[start + i] / (sqrtf(squares[i]) + 1e-9F);
    }
    for (size_t axis = 0; axis < centroid->dimensions; axis++) {
        float sums[LANES] = {0};
        for (size_t start = 0; start < count; start += LANES) {
            AS_VECTORS
            for (size_t i = 0; i < LANES; i++)
                sums[i] -= centroid->squares[start + i] * gap_at(centroid, points, axis, start + i);
        }
        centroid->gradient[axis] = add_sixteen(sums);
    }
}

// The costs of rows that join a group of this size; `squares` gets their plain distances.
VECTORIZED static void fill_costs(const Centroid *centroid, size_t rows, float size,
                                  float *restrict costs)
{
    for (size_t start = 0; start < rows; start += LANES) {
        float squares[LANES], slopes[LANES];
        square_distances(centroid, centroid->points, start, squares);
        AS_VECTORS
        for (size_t i = 0; i < LANES; i++)
            slopes[i] = centroid->gradient[0] * gap_at(centroid, centroid->points, 0, start + i);
        for (size_t axis = 1; axis < centroid->dimensions; axis++) {
            AS_VECTORS
            for (size_t i = 0; i < LANES; i++)
                slopes[i] +=
                    centroid->gradient[axis] * gap_at(centroid, centroid->points, axis, start + i);
        }
        INDEPENDENT_ITERATIONS
        AS_VECTORS
        for (size_t i = 0; i < LANES; i++) {
            const float distance = sqrtf(squares[i]);
            centroid->squares[start + i] = distance;
            costs[start + i] =
                (size * centroid->weights[start + i] * distance + slopes[i]) * (1 / (size + 1));
        }
    }
}

static void refresh(void *context, size_t group)
{
    WorkingPlan *working = context;
    Assignment *assignment = &working->assignment;
    const Centroid *centroid = working->state;
    const size_t count = assignment->counts[group];
    float *costs = centroid->costs + group * centroid->stride;
    working->values[group] = value_after(working, group, NONE, NONE);
    assignment->costs[group] = count ? costs : NULL;
    if (count == 0)
        return;
    find_gradient(centroid, packed_of(centroid, group), count);
    fill_costs(centroid, assignment->rows, (float)count, costs);
    for (size_t m = 0; m < count; m++) {
        const size_t row = members_of(assignment, group)[m];
        costs[row] = count > 1 ? costs[row] * (float)(count + 1) / (float)(count - 1)
                               : (float)working->values[group];
        centroid->spans[row] = centroid->squares[row];
    }
    assignment->work +=
        (double)(2 * count + 20) + (double)(assignment->rows * (centroid->dimensions + 2)) / 10;
}

static void restore(WorkingPlan *working, size_t group, size_t center)
{
    (void)center;
    refresh(working, group);
}

// On a sphere, chords stand in for arcs. Weights are scaled to a mean of 1.
static void place_points(WorkingPlan *working, const Centroid *centroid)
{
    const Instance *instance = working->instance;
    const Metric *metric = &instance->places.metric;
    double weight = 0;
    for (size_t row = 0; row < instance->rows; row++)
        weight += instance->weights[row] / (double)instance->rows;
    const double scale = working->scale * weight * (metric->kind == HAVERSINE ? metric->radius : 1);
    for (size_t row = 0; row < instance->rows; row++) {
        centroid->weights[row] = weight > 0 ? (float)(instance->weights[row] / weight) : 0;
        for (size_t axis = 0; axis < centroid->dimensions; axis++) {
            const double *values = instance->places.points.coordinates + axis * instance->rows;
            centroid->points[axis * centroid->stride + row] =
                (float)CLAMP((values[row] - values[0]) * scale, -1e15, 1e15);
        }
        add_member(working, row);
    }
}

static void begin(WorkingPlan *working)
{
    const Instance *instance = working->instance;
    const size_t dimensions = instance->places.points.dimensions,
                 stride = (instance->rows / LANES + 1) * LANES;
    Centroid *centroid = NEW(Centroid, 1);
    working->state = centroid;
    *centroid =
        (Centroid){.dimensions = dimensions,
                   .stride = stride,
                   .points = NEW_ALIGNED(float, (dimensions + 1) * stride),
                   .packed = NEW_ALIGNED(float, instance->k *(dimensions + 1) * stride),
                   .sums = NEW(double, instance->k *dimensions),
                   .costs = NEW_ALIGNED(float, (instance->k + 2) * stride + 2 * dimensions)};
    centroid->weights = centroid->points + dimensions * stride;
    centroid->spans = centroid->costs + instance->k * stride;
    centroid->squares = centroid->spans + stride;
    centroid->mean = centroid->squares + stride;
    centroid->gradient = centroid->mean + dimensions;
    place_points(working, centroid);
    working->assignment.hooks = (GroupHooks){
        working, instance->rows > HUGE_GROUP * instance->k ? NULL : change, moved, refresh};
    working->assignment.margin = MARGIN * (double)instance->k / (double)instance->rows;
    refresh_groups(&working->assignment);
}

// The group takes the rows that are nearer to this one than to their own mean.
static void seed(WorkingPlan *working, size_t group, size_t row)
{
    Assignment *assignment = &working->assignment;
    const Centroid *centroid = working->state;
    refresh_groups(assignment);
    for (size_t axis = 0; axis < centroid->dimensions; axis++)
        centroid->mean[axis] = centroid->points[axis * centroid->stride + row];
    fill_costs(centroid, assignment->rows, 1, centroid->costs + group * centroid->stride);
    for (size_t other = 0; other < assignment->rows; other++)
        if (other == row || centroid->squares[other] < centroid->spans[other])
            move_row(assignment, other, group);
    assignment->is_stale[group] = true;
    assignment->work += (double)assignment->rows;
}

static bool has_true_sums(const WorkingPlan *working)
{
    const Centroid *centroid = working->state;
    const Assignment *assignment = &working->assignment;
    for (size_t axis = 0; axis < centroid->dimensions; axis++) {
        const float *values = centroid->points + axis * centroid->stride;
        double size = 0;
        for (size_t row = 0; row < assignment->rows; row++)
            size += fabsf(values[row]);
        for (size_t g = 0; g < assignment->groups; g++) {
            double sum = 0;
            for (size_t m = 0; m < assignment->counts[g]; m++)
                sum += values[members_of(assignment, g)[m]];
            if (fabs(sum - centroid->sums[g * centroid->dimensions + axis]) > 1e-9 * size)
                return false;
        }
    }
    return true;
}

static void end(WorkingPlan *working)
{
    ASSERT(has_true_sums(working));
    Centroid *centroid = working->state;
    FREE_ALL(centroid->points, centroid->packed, centroid->sums, centroid->costs, centroid);
}

const Moves CENTROID_MOVES = {.begin = begin, .seed = seed, .restore = restore, .end = end};
