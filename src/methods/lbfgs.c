#include "lbfgs.h"

#include "base/memory.h"
#include "dot_product.h"

enum { MEMORY = 5, MOST_TRIES = 12 };

static const double LEAST_FALL = 1e-4; // of what the slope promises

// The last few steps, and how each changed the gradient.
typedef struct {
    size_t length, count;
    double *steps, *changes;
    double curvatures[MEMORY];
} History;

VECTORIZED static double dot(const double *a, const double *b, size_t length)
{
    return dot_product(a, b, length);
}

static void add_scaled(double *sum, const double *base, double factor, const double *term,
                       size_t length)
{
    INDEPENDENT_ITERATIONS
    for (size_t i = 0; i < length; i++)
        sum[i] = base[i] + factor * term[i];
}

// Turns the gradient into the way up, by Nocedal's two loops.
static void bend(const History *history, double first_step, double *way)
{
    const size_t length = history->length, oldest = history->count - MIN(history->count, MEMORY);
    double parts[MEMORY] = {0};
    for (size_t h = history->count; h-- > oldest;) {
        const size_t at = h % MEMORY;
        parts[at] = dot(history->steps + at * length, way, length) / history->curvatures[at];
        add_scaled(way, way, -parts[at], history->changes + at * length, length);
    }
    for (size_t i = 0; i < length; i++)
        way[i] *= first_step;
    for (size_t h = oldest; h < history->count; h++) {
        const size_t at = h % MEMORY;
        const double back =
            dot(history->changes + at * length, way, length) / history->curvatures[at];
        add_scaled(way, way, parts[at] - back, history->steps + at * length, length);
    }
}

// A state is a point and then its gradient.
static void remember(History *history, const double *old, const double *new, double *first_step)
{
    const size_t length = history->length, at = history->count % MEMORY;
    double *step = history->steps + at * length, *change = history->changes + at * length;
    add_scaled(step, new, -1, old, length);
    add_scaled(change, new + length, -1, old + length, length);
    const double curvature = dot(step, change, length), square = dot(change, change, length);
    const bool is_convex = curvature > 1e-200 && square > 1e-200;
    history->curvatures[at] = curvature;
    history->count = is_convex ? history->count + 1 : 0;
    *first_step = is_convex ? curvature / square : *first_step;
}

double lbfgs_minimize(Lbfgs *lbfgs, double *point, size_t steps, const Budget *budget)
{
    const size_t length = lbfgs->length;
    double *room = NEW_ALIGNED(double, (2 * MEMORY + 5) * length);
    double *way = room, *now = room + length, *next = room + 3 * length;
    History history = {length, 0, room + 5 * length, room + (5 + MEMORY) * length, {0}};
    COPY(now, point, length);
    double value = lbfgs->evaluate(lbfgs->context, now, now + length);
    for (size_t step = 0; step < steps && !budget_is_spent(budget); step++) {
        COPY(way, now + length, length);
        bend(&history, lbfgs->first_step, way);
        const double promise = dot(way, now + length, length);
        double stretch = 3, reached = value;
        bool has_fallen = false;
        for (size_t try = 0; try < MOST_TRIES && !has_fallen; try++) {
            stretch /= 3;
            add_scaled(next, now, -stretch, way, length);
            reached = lbfgs->evaluate(lbfgs->context, next, next + length);
            has_fallen = reached < value - LEAST_FALL * stretch * promise;
        }
        if (!has_fallen) {
            lbfgs->evaluate(lbfgs->context, now, now + length);
            break;
        }
        remember(&history, now, next, &lbfgs->first_step);
        double *const old = now;
        now = next;
        next = old;
        value = reached;
    }
    COPY(point, now, length);
    free(room);
    return value;
}
