// Plans of lotfit.
#include "section.h"
#include "story.h"
#include "tools/planreport/arena.h"
#include "tools/planreport/draw/bars.h"
#include "tools/planreport/draw/profiles.h"
#include "tools/planreport/figures.h"
#include "tools/planreport/read/cells.h"
#include "tools/planreport/read/sizes.h"
#include "tools/planreport/words.h"

enum { MOST_PROFILES = 23 };

// An entry for each group, and then one for all.
typedef struct {
    const char **lots;
    double *counts, *pieces, *deviations, *takers;
    double *delivered, *demand; // of each size
    Look *looks;
} Order;

static Order order_of(const Story *story)
{
    const Plan *plan = story->plan;
    const size_t count = story->part->group_count, sizes = plan->size_count,
                 multipliers = column_named(plan->table, "multiplier");
    const Order order = {KEPT(const char *, count),         KEPT(double, count + 1),
                         KEPT(double, count + 1),           KEPT(double, count + 1),
                         KEPT(double, count + 1),           KEPT(double, (count + 1) * sizes),
                         KEPT(double, (count + 1) * sizes), KEPT(Look, count)};
    double *lot = KEPT(double, sizes);
    for (size_t g = 0; g < count; g++) {
        const Group *group = &story->part->groups[g];
        order.lots[g] = cell_name(plan->table, *group->rows, trait_column(plan));
        order.looks[g] = (Look)(g % COLOURS);
        read_lot(plan, *group->rows, lot);
        for (const size_t *row = group->rows; row < group->rows + group->count; row++) {
            const double lots =
                multipliers == NONE ? NAN : table_number(plan->table, *row, multipliers);
            const size_t entries[] = {g, count};
            for (const size_t *e = entries; e < entries + LENGTH(entries); e++) {
                order.counts[*e] += lots;
                order.takers[*e] += lots != 0;
                order.pieces[*e] += number_in(plan->table, *row, "pieces");
                order.deviations[*e] += plan->costs[*row];
                for (size_t s = 0; s < sizes; s++) {
                    order.delivered[*e * sizes + s] += lots * lot[s];
                    order.demand[*e * sizes + s] +=
                        table_optional_number(plan->table, *row, plan->size_columns[s]);
                }
            }
        }
    }
    return order;
}

static const char *size_list(const Story *story, const Order *order)
{
    const Plan *plan = story->plan;
    Buffer list = {0};
    for (size_t s = 0; s < plan->size_count; s++)
        if (!isnan(order->demand[s]))
            buffer_printf(&list, "%s%s", list.length ? "-" : "",
                          column_name(plan->table, plan->size_columns[s]));
    return kept_string(&list);
}

// NaN if the plan has no such column.
static double column_sum(const Story *story, const char *name)
{
    const Table *table = story->plan->table;
    const size_t column = later_column_named(table, name);
    if (column == NONE || column < story->plan->group_column)
        return NAN;
    return statistics_of(story->plan, numbers_of(table, column), story->part->rows,
                         story->part->count)
        .sum;
}

static void tell_result(const Story *story, const Order *order)
{
    const size_t all = story->part->group_count, sizes = story->plan->size_count;
    double demand = sizes ? 0 : NAN;
    for (size_t s = 0; s < sizes; s++)
        demand += isnan(order->demand[s]) ? 0 : order->demand[all * sizes + s];
    const size_t served = (size_t)order->takers[all];
    story->section->headline =
        phrase("Order %s lots of %s: %s pieces for %s.", amount(order->counts[all]),
               counted(all, "type"), amount(order->pieces[all]), counted(served, "branch"));
    add_fact(story->section, "Branches with none",
             served < story->part->count ? amount((double)(story->part->count - served)) : NULL);
    add_fact(story->section, "Pieces", amount(order->pieces[all]));
    add_fact(story->section, "Demand", amount(demand));
    add_fact(story->section, "Deviation from demand", amount(order->deviations[all]));
    add_fact(story->section, "Pieces short", amount(column_sum(story, "short")));
    add_fact(story->section, "Pieces left over", amount(column_sum(story, "surplus")));
    add_fact(story->section, "Mean for a branch",
             amount(order->deviations[all] / (double)story->part->count));
}

static Picture draw_order(const Story *story, const Order *order)
{
    const Plan *plan = story->plan;
    const size_t all = story->part->group_count, sizes = plan->size_count,
                 shown = MIN(all, MIN(MOST_PROFILES, story->detail->marks / sizes));
    Profile *profiles = KEPT(Profile, shown + 1);
    const char **names = KEPT(const char *, sizes);
    for (size_t s = 0; s < sizes; s++)
        names[s] = column_name(plan->table, plan->size_columns[s]);
    for (size_t p = 0; p <= shown; p++) {
        const size_t e = p < shown ? p : all;
        const Group *group = &story->part->groups[e < all ? e : 0];
        profiles[p] = (Profile){
            e < all ? phrase("Type %s: %s", group->name, order->lots[e]) : "The whole order",
            phrase("%s lots, %s pieces, %s", amount(order->counts[e]), amount(order->pieces[e]),
                   counted((size_t)order->takers[e], "branch")),
            order->delivered + e * sizes, order->demand + e * sizes,
            e < all ? order->looks[e] : COLOURS - 1};
    }
    return draw_profiles(
        profiles, all == 1 ? 1 : shown + 1, names, sizes,
        phrase("Bars and bold numbers are the pieces delivered in each size. Lines and grey "
               "numbers are the demand of the same branches.%s",
               shown < all ? phrase(" The first %zu types are shown.", shown) : ""));
}

void tell_lots(const Story *story)
{
    const Order order = order_of(story);
    const size_t count = story->part->group_count;
    tell_result(story, &order);
    Sheet *sheet = begin_sheet(story->section, NULL, count, story->detail);
    add_texts(sheet, "Type", group_names(story));
    add_texts(sheet, story->plan->size_count ? shortened(size_list(story, &order), 60) : "Lot",
              order.lots);
    add_bars(sheet, "Lots", order.counts, AMOUNTS, 0);
    add_numbers(sheet, "Pieces", order.pieces, AMOUNTS);
    add_numbers(sheet, "Branches", order.takers, AMOUNTS);
    add_numbers(sheet, "Deviation", order.deviations, AMOUNTS);
    add_sums(story, sheet);
    add_members(story, sheet);
    if (story->detail->marks == 0)
        return;
    sheet->looks = order.looks;
    const Bars bars = {"Type", order.lots, order.looks, count};
    const Series series[] = {{.name = "Lots", .values = order.counts},
                             {.name = "Deviation", .values = order.deviations}};
    add_picture(story->section, story->plan->size_count
                                    ? draw_order(story, &order)
                                    : draw_bars(&bars, series, LENGTH(series), NULL));
}
