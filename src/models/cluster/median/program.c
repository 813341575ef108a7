#include "program.h"

#include "base/memory.h"
#include "models/cluster/kinds.h"

#include <math.h>

static const char ADVICE[] = "take fewer rows";

static void add_opening(Model *model, size_t center, size_t kinds, double factor)
{
    for (size_t kind = 0; kind < kinds; kind++)
        add_term(model, center * kinds + kind, factor);
}

// Sets the centre's variable for each row, or NONE where the distance is inf.
static void add_center(const Problem *problem, const Kinds *kinds, size_t center, size_t *serves,
                       Model *model)
{
    double *costs = NEW(double, problem->rows);
    costs_at_center(problem, center, costs);
    for (size_t row = 0; row < problem->rows; row++) {
        serves[row] = costs[row] < problem->far
                          ? add_variable(model, BINARY, costs[row], "x%zu_%zu", row + 1, center + 1)
                          : NONE;
        if (serves[row] == NONE)
            continue;
        add_constraint(model, !problem->sites.count && row == center ? EXACTLY : AT_MOST, 0,
                       "open%zu_%zu", row + 1, center + 1);
        add_term(model, serves[row], 1);
        add_opening(model, center, kinds->count, -1);
    }
    add_constraint(model, AT_MOST, 0, "capacity%zu", center + 1);
    for (size_t row = 0; row < problem->rows; row++)
        if (serves[row] != NONE && problem->demands[row] > 0)
            add_term(model, serves[row], (double)problem->demands[row]);
    for (size_t kind = 0; kind < kinds->count; kind++)
        add_term(model, center * kinds->count + kind,
                 -(double)capacity_of(problem, *bucket_members(&kinds->groups, kind), center));
    if (kinds->count > 1) {
        add_constraint(model, AT_MOST, 1, "one_capacity%zu", center + 1);
        add_opening(model, center, kinds->count, 1);
    }
    free(costs);
}

// (1) to (7), and (8) to (15), with a variable y for each centre and capacity.
static void write_median(const Problem *problem, Model *model)
{
    const size_t rows = problem->rows, centers = center_count(problem);
    Kinds kinds = kinds_of(problem, problem->k);
    require_model_memory(2 * (double)rows * (double)centers,
                         (double)rows * (double)centers * (double)(kinds.count + 3), ADVICE);
    for (size_t y = 0; y < centers * kinds.count; y++)
        add_variable(model, BINARY, fee_of(problem, y / kinds.count), "y%zu_%zu",
                     y / kinds.count + 1, y % kinds.count + 1);
    for (size_t kind = 0; kind < kinds.count; kind++) {
        add_constraint(model, AT_MOST, (double)bucket_size(&kinds.groups, kind), "groups%zu",
                       kind + 1);
        for (size_t center = 0; center < centers; center++)
            add_term(model, center * kinds.count + kind, 1);
    }
    size_t *serves = NEW(size_t, rows * centers);
    for (size_t center = 0; center < centers; center++)
        add_center(problem, &kinds, center, serves + center * rows, model);
    for (size_t row = 0; row < rows; row++) {
        add_constraint(model, EXACTLY, 1, "served%zu", row + 1);
        const size_t before = model->term_count;
        for (size_t center = 0; center < centers; center++)
            if (serves[center * rows + row] != NONE)
                add_term(model, serves[center * rows + row], 1);
        if (model->term_count == before)
            add_term(model, 0, 0);
    }
    kinds_free(&kinds);
    free(serves);
}

// (16) to (21), with a variable u for each group that is used.
static void write_diameter(const Problem *problem, Model *model)
{
    const size_t rows = problem->rows, k = problem->k;
    const double pairs = (double)rows * (double)rows / 2 * (double)k;
    require_model_memory(pairs, 3 * pairs, ADVICE);
    for (size_t row = 0; row < rows; row++) {
        add_constraint(model, EXACTLY, 1, "served%zu", row + 1);
        for (size_t g = 0; g < k; g++)
            add_term(model, add_variable(model, BINARY, 0, "x%zu_%zu", row + 1, g + 1), 1);
    }
    for (size_t g = 0; g < k; g++) {
        add_constraint(model, AT_MOST, (double)problem->capacities[g], "capacity%zu", g + 1);
        for (size_t row = 0; row < rows; row++)
            add_term(model, row * k + g, (double)problem->demands[row]);
        const size_t used =
            problem->fee > 0 ? add_variable(model, BINARY, problem->fee, "u%zu", g + 1) : NONE;
        for (size_t row = 0; row < rows && used != NONE; row++) {
            add_constraint(model, AT_MOST, 0, "used%zu_%zu", row + 1, g + 1);
            add_term(model, row * k + g, 1);
            add_term(model, used, -1);
        }
    }
    const size_t diameter = add_variable(model, CONTINUOUS, 1, "z");
    double *distances = NEW(double, rows);
    for (size_t row = 0; row < rows; row++) {
        distances_to_center(problem, row, distances);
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

void write_cluster_program(const Problem *problem, Model *model)
{
    (problem->objective == MEDIAN ? write_median : write_diameter)(problem, model);
}
