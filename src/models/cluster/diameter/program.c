#include "program.h"

#include "base/memory.h"

// (16) to (21), with a variable u for each group that is used.
void write_diameter_program(const Instance *instance, Model *model)
{
    const size_t rows = instance->rows, k = instance->k;
    const double pairs = (double)rows * (double)rows / 2 * (double)k;
    const double unit = program_load_unit(instance);
    require_model_memory(pairs, 3 * pairs, "take fewer rows");
    for (size_t row = 0; row < rows; row++) {
        add_constraint(model, instance->may_leave_out ? AT_MOST : EXACTLY, 1, "served%zu", row + 1);
        for (size_t g = 0; g < k; g++)
            add_term(model, add_variable(model, BINARY, 0, "x%zu_%zu", row + 1, g + 1), 1);
    }
    for (size_t g = 0; g < k; g++) {
        add_constraint(model, AT_MOST, (double)instance->capacities[g] / unit, "capacity%zu",
                       g + 1);
        for (size_t row = 0; row < rows; row++)
            add_term(model, row * k + g, (double)instance->demands[row] / unit);
        const size_t used =
            instance->fee > 0 ? add_variable(model, BINARY, instance->fee, "u%zu", g + 1) : NONE;
        for (size_t row = 0; row < rows && used != NONE; row++) {
            add_constraint(model, AT_MOST, 0, "used%zu_%zu", row + 1, g + 1);
            add_term(model, row * k + g, 1);
            add_term(model, used, -1);
        }
    }
    const size_t diameter = add_variable(model, CONTINUOUS, 1, "z");
    double *distances = NEW(double, rows);
    for (size_t row = 0; row < rows; row++) {
        distances_to_center(instance, row, distances);
        for (size_t cell = 0; cell < row * k; cell++) {
            const double distance = distances[cell / k], factor = isinf(distance) ? 1 : distance;
            add_constraint(model, AT_MOST, factor, "pair%zu_%zu_%zu", cell / k + 1, row + 1,
                           cell % k + 1);
            add_term(model, cell, factor);
            add_term(model, row * k + cell % k, factor);
            if (isfinite(distance))
                add_term(model, diameter, -1);
        }
    }
    free(distances);
}
