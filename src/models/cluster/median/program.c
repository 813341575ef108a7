#include "program.h"

#include "base/memory.h"
#include "models/cluster/kinds.h"
#include "models/rules/model.h"

static void add_opening(Model *model, size_t center, size_t kinds, double factor)
{
    for (size_t kind = 0; kind < kinds; kind++)
        add_term(model, center * kinds + kind, factor);
}

// Sets the centre's variable for each row, or NONE where the distance is inf.
static void add_center(const Instance *instance, const Kinds *kinds, size_t center, size_t *serves,
                       Model *model)
{
    const double unit = program_load_unit(instance);
    double *costs = NEW(double, instance->rows);
    costs_at_center(instance, center, costs);
    for (size_t row = 0; row < instance->rows; row++) {
        serves[row] = costs[row] < instance->far
                          ? add_variable(model, BINARY, costs[row], "x%zu_%zu", row + 1, center + 1)
                          : NONE;
        if (serves[row] == NONE)
            continue;
        add_constraint(model, !instance->sites.count && row == center ? EXACTLY : AT_MOST, 0,
                       "open%zu_%zu", row + 1, center + 1);
        add_term(model, serves[row], 1);
        add_opening(model, center, kinds->count, -1);
    }
    add_constraint(model, AT_MOST, 0, "capacity%zu", center + 1);
    for (size_t row = 0; row < instance->rows; row++)
        if (serves[row] != NONE && instance->demands[row] > 0)
            add_term(model, serves[row], (double)instance->demands[row] / unit);
    for (size_t kind = 0; kind < kinds->count; kind++)
        add_term(model, center * kinds->count + kind,
                 -(double)capacity_of(instance, *bucket_members(&kinds->groups, kind), center) /
                     unit);
    if (kinds->count > 1) {
        add_constraint(model, AT_MOST, 1, "one_capacity%zu", center + 1);
        add_opening(model, center, kinds->count, 1);
    }
    free(costs);
}

// (1) to (7), and (8) to (15), with a variable y for each centre and capacity.
void write_median_program(const Instance *instance, Model *model)
{
    const size_t rows = instance->rows, centers = center_count(instance);
    Kinds kinds = kinds_of(instance, instance->k);
    require_model_memory(2 * (double)rows * (double)centers,
                         (double)rows * (double)centers * (double)(kinds.count + 3),
                         "take fewer rows");
    for (size_t y = 0; y < centers * kinds.count; y++)
        add_variable(model, BINARY, fee_of(instance, y / kinds.count), "y%zu_%zu",
                     y / kinds.count + 1, y % kinds.count + 1);
    for (size_t kind = 0; kind < kinds.count; kind++) {
        add_constraint(model, AT_MOST, (double)bucket_size(&kinds.groups, kind), "groups%zu",
                       kind + 1);
        for (size_t center = 0; center < centers; center++)
            add_term(model, center * kinds.count + kind, 1);
    }
    size_t *serves = NEW(size_t, rows * centers);
    for (size_t center = 0; center < centers; center++)
        add_center(instance, &kinds, center, serves + center * rows, model);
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

void write_median_objective(const Instance *instance, double reach, Model *model)
{
    const size_t centers = center_count(instance);
    double *distances = NEW(double, centers);
    for (size_t row = 0; row < instance->rows; row++) {
        size_t barred = 0;
        distances_to_centers(instance, row, distances);
        add_constraint(model, instance->may_leave_out ? AT_MOST : EXACTLY, 1, "served%zu", row + 1);
        for (size_t c = 0; c < centers; c++) {
            const bool is_barred = bans_for(distances[c], reach) > 0;
            add_term(model,
                     add_variable(model, BINARY,
                                  is_barred ? 0 : cost_at(instance, row, distances[c]), "x%zu_%zu",
                                  row + 1, c + 1),
                     1);
            barred += is_barred;
        }
        if (barred > 0)
            add_constraint(model, AT_MOST, 0, "too_far%zu", row + 1);
        for (size_t c = 0; c < centers; c++)
            if (bans_for(distances[c], reach) > 0)
                add_term(model, row * centers + c, 1);
    }
    free(distances);
}
