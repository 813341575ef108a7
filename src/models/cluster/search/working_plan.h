// A plan of a few groups while the local search works on it, in floats near 1.
#pragma once

#include "assignment.h"
#include "methods/rng.h"
#include "models/cluster/instance.h"

typedef struct Sketch Sketch;

// What differs from one objective to the next.
typedef struct {
    // Sets the assignment's hooks, whose context is the sketch, and brings all groups up to date.
    void (*begin)(Sketch *sketch);
    // Draws the group towards the row.
    void (*seed)(Sketch *sketch, size_t group, size_t row);
    // Brings the group up to date, with this centre if it has one.
    void (*restore)(Sketch *sketch, size_t group, size_t center);
    // Sets a new goal once the last is met; may be NULL, and the goal is then to do better.
    void (*tighten)(Sketch *sketch);
    void (*end)(Sketch *sketch);
    bool keeps_limit; // the objective stays, and the sum of the groups' costs falls
} Shape;

struct Sketch {
    const Problem *problem;
    const Shape *shape;
    void *state; // the shape's
    Rng *rng;
    Assignment assignment;
    size_t *centers;
    double *values; // of the groups
    double scale;   // from costs to values
    double limit;   // on a group's diameter, unscaled
    double goal;    // a plan that fits is better if its value is below this
    double unit;    // about what a small change does to the value

    float **columns; // for each centre, if there is room to keep them
    float *spares;   // else one for each group, and one more
    double *exact;
};

Sketch new_sketch(const Problem *problem, const Plan *plan, Rng *rng);
void sketch_free(Sketch *sketch);
// Every row's scaled cost at a centre. It may last only until the next call for this group, which
// may be k, for none.
const float *column_at(Sketch *sketch, size_t center, size_t group);
