#include "program.h"

// Variables are at least 0, so coordinates count from the low corner of the net. Returns the first
// of the facility's two.
static size_t add_position(const Net *net, size_t facility, Model *model)
{
    const size_t first = model->variable_count;
    add_constraint(model, EXACTLY, 1, "one_segment%zu", facility);
    for (size_t s = 0; s < net->count; s++) {
        add_term(model, add_variable(model, BINARY, 0, "on%zu_%zu", facility, s + 1), 1);
        add_variable(model, CONTINUOUS, 0, "a%zu_%zu", facility, s + 1);
    }
    for (size_t s = 0; s < net->count; s++) {
        add_constraint(model, AT_MOST, 0, "along%zu_%zu", facility, s + 1);
        add_term(model, first + 2 * s + 1, 1);
        add_term(model, first + 2 * s, -1);
    }
    for (size_t axis = 0; axis < 2; axis++) {
        add_constraint(model, EXACTLY, 0, "at_%c%zu", "xy"[axis], facility);
        add_term(model, add_variable(model, CONTINUOUS, 0, "%c%zu", "xy"[axis], facility), -1);
        for (size_t s = 0; s < net->count; s++) {
            const Segment segment = net->segments[s];
            const Point start = minus(segment.from, net->box_nodes->box.low),
                        way = minus(segment.to, segment.from);
            add_term(model, first + 2 * s, axis ? start.y : start.x);
            add_term(model, first + 2 * s + 1, axis ? way.y : way.x);
        }
    }
    return model->variable_count - 2;
}

// The distance r counts only if z is 1. Each of its four sides has the least M that frees it.
static void add_distance(const Instance *instance, size_t facility, size_t row, size_t x,
                         Model *model)
{
    const Box box = instance->net->box_nodes->box;
    const Point customer = minus(point_among(&instance->places.points, row), box.low),
                size = minus(box.high, box.low);
    const size_t serves = row * instance->k + facility - 1;
    const size_t distance =
        add_variable(model, CONTINUOUS, instance->weights[row], "r%zu_%zu", facility, row + 1);
    for (size_t side = 0; side < 4; side++) {
        const Point signs = {side & 1 ? -1 : 1, side & 2 ? -1 : 1};
        const double farthest = MAX(signs.x * size.x, 0) + MAX(signs.y * size.y, 0);
        add_constraint(model, AT_MOST, farthest, "side%zu_%zu_%zu", facility, row + 1, side + 1);
        add_term(model, x, signs.x);
        add_term(model, x + 1, signs.y);
        add_term(model, distance, -1);
        add_term(model, serves, farthest - dot(signs, customer));
    }
}

static void add_facility(const Instance *instance, size_t facility, Model *model)
{
    const size_t group = facility - 1, x = add_position(instance->net, facility, model);
    const size_t opens =
        add_variable(model, BINARY, instance->fee + group_fee(instance, group), "o%zu", facility);
    const double unit = program_load_unit(instance);
    add_constraint(model, AT_MOST, 0, "capacity%zu", facility);
    add_term(model, opens, -(double)instance->capacities[group] / unit);
    for (size_t row = 0; row < instance->rows; row++)
        add_term(model, row * instance->k + group, (double)instance->demands[row] / unit);
    for (size_t row = 0; row < instance->rows; row++) {
        add_distance(instance, facility, row, x, model);
        // The capacity opens the facility for any demand that a solver can tell from 0.
        if (instance->demands[row] > instance->capacities[group] / 10000)
            continue;
        add_constraint(model, AT_MOST, 0, "open%zu_%zu", facility, row + 1);
        add_term(model, row * instance->k + group, 1);
        add_term(model, opens, -1);
    }
}

void write_net_program(const Instance *instance, Model *model)
{
    const double parts = (double)instance->k * (double)(instance->rows + instance->net->count);
    require_model_memory(6 * parts, 18 * parts, "take fewer customers or segments");
    for (size_t row = 0; row < instance->rows; row++) {
        add_constraint(model, EXACTLY, 1, "served%zu", row + 1);
        for (size_t facility = 1; facility <= instance->k; facility++)
            add_term(model, add_variable(model, BINARY, 0, "z%zu_%zu", facility, row + 1), 1);
    }
    for (size_t facility = 1; facility <= instance->k; facility++)
        add_facility(instance, facility, model);
}
