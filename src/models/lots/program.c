#include "program.h"

#include "deviation.h"

#include <inttypes.h>

// Solvers refuse long names, so a lot with more sizes goes by its number.
enum { MOST_NAMED_SIZES = 16 };

static const char *name_lot(const Instance *instance, const Lots *lots, size_t number, Buffer *name)
{
    name->length = 0;
    if (instance->sizes > MOST_NAMED_SIZES)
        buffer_printf(name, "_%zu", number + 1);
    for (size_t s = 0; instance->sizes <= MOST_NAMED_SIZES && s < instance->sizes; s++)
        buffer_printf(name, "_%d", lot_at(lots, number)[s]);
    return buffer_string(name);
}

static Range multipliers_of(const Instance *instance, Lot lot)
{
    return useful_multipliers(instance, pieces_in(lot, instance->sizes));
}

// The variables x of one branch follow each other, lot by lot and multiplier by multiplier.
static void add_branch(const Instance *instance, const Lots *lots, size_t branch, Model *model)
{
    const size_t first = model->variable_count, row = instance->places[branch] + 1;
    Buffer name = {0};
    for (size_t l = 0; l < lots->count; l++) {
        const Range each = multipliers_of(instance, lot_at(lots, l));
        add_constraint(model, AT_MOST, 0, "ordered%zu%s", row, name_lot(instance, lots, l, &name));
        for (int64_t m = each.low; m <= each.high; m++) {
            const double deviation = deviation_of(instance, branch, lot_at(lots, l), m);
            const size_t x = add_variable(model, BINARY, deviation, "x%zu%s_m%" PRId64, row,
                                          buffer_string(&name), m);
            if (m > 0 || !has_fees(&instance->rules))
                add_term(model, x, 1);
        }
        add_term(model, l, -1);
    }
    add_constraint(model, EXACTLY, 1, "served%zu", row);
    for (size_t x = first; x < model->variable_count; x++)
        add_term(model, x, 1);
    buffer_free(&name);
}

static void add_total(const Instance *instance, const Lots *lots, Relation relation, int64_t limit,
                      Model *model)
{
    add_constraint(model, relation, (double)limit, "total_%s",
                   relation == AT_MOST ? "high" : "low");
    for (size_t x = lots->count; x < model->variable_count;)
        for (size_t l = 0; l < lots->count; l++) {
            const Range each = multipliers_of(instance, lot_at(lots, l));
            for (int64_t m = each.low; m <= each.high; m++)
                add_term(model, x++, (double)(m * pieces_in(lot_at(lots, l), instance->sizes)));
        }
}

// The first branch's variables for this lot start at `first`.
static void add_minimum(const Instance *instance, const Lots *lots, size_t lot, size_t first,
                        Model *model)
{
    ASSERT(instance->branches > 0);
    const size_t width = (model->variable_count - lots->count) / instance->branches;
    const Range each = multipliers_of(instance, lot_at(lots, lot));
    Buffer name = {0};
    add_constraint(model, AT_LEAST, 0, "min_lots%s", name_lot(instance, lots, lot, &name));
    for (size_t x = first; x < model->variable_count; x += width)
        for (int64_t m = MAX(each.low, 1); m <= each.high; m++)
            add_term(model, x + (size_t)(m - each.low), (double)m);
    add_term(model, lot, -(double)instance->rules.min_lots);
    buffer_free(&name);
}

void write_lot_program(const Instance *instance, Model *model)
{
    const LotRules *rules = &instance->rules;
    const Range widest = useful_multipliers(instance, rules->space.pieces.low);
    const double variables = (double)instance->branches * count_lots(&rules->space) *
                             (double)(widest.high - widest.low + 1);
    require_model_memory(variables, 5 * variables, "narrow --per-size, --lot-size or --multiplier");
    Lots lots = list_lots(&rules->space);
    Buffer name = {0};
    add_constraint(model, AT_MOST, (double)rules->k, "lot_types");
    for (size_t l = 0; l < lots.count; l++)
        add_term(model,
                 add_variable(model, BINARY, rules->open_cost, "y%s",
                              name_lot(instance, &lots, l, &name)),
                 1);
    for (size_t b = 0; b < instance->branches; b++)
        add_branch(instance, &lots, b, model);
    for (size_t l = 0, first = lots.count; rules->min_lots > 1 && l < lots.count; l++) {
        const Range each = multipliers_of(instance, lot_at(&lots, l));
        add_minimum(instance, &lots, l, first, model);
        first += (size_t)(each.high - each.low + 1);
    }
    if (rules->total.high < UNLIMITED)
        add_total(instance, &lots, AT_MOST, rules->total.high, model);
    if (rules->total.low > 0)
        add_total(instance, &lots, AT_LEAST, rules->total.low, model);
    buffer_free(&name);
    dictionary_free(&lots);
}
