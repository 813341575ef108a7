#include "construct.h"

#include "base/memory.h"
#include "base/message.h"
#include "totals.h"

#include <inttypes.h>

bool has_no_lots(const Space *space, Buffer *reason)
{
    if (space->pieces.low <= space->pieces.high)
        return false;
    if (space->list)
        buffer_printf(reason, "each lot of --lots has pieces in a size that is absent here");
    else
        buffer_printf(reason,
                      "by --per-size a lot has %" PRId64 " to %" PRId64
                      " pieces, which --lot-size rules out",
                      MAX(space->per_size.low * (int64_t)space->sizes, 1),
                      space->per_size.high * (int64_t)space->sizes);
    return true;
}

static void describe_total(Range total, Buffer *text)
{
    if (total.low == total.high || total.high >= UNLIMITED)
        buffer_printf(text, "%s%" PRId64, total.low < total.high ? "at least " : "", total.low);
    else if (total.low == 0)
        buffer_printf(text, "at most %" PRId64, total.high);
    else
        buffer_printf(text, "%" PRId64 " to %" PRId64, total.low, total.high);
}

static void explain_reach(const Instance *instance, const Budget *budget, Buffer *reason)
{
    const LotRules *rules = &instance->rules;
    const Range all = narrow_total((Range){0, UNLIMITED}, &rules->space.pieces.low, 1,
                                   (int64_t)instance->branches, rules->multiplier);
    const double most = (double)instance->branches * (double)rules->multiplier.high *
                        (double)rules->space.pieces.high;
    if (fewest_takers(rules) > (int64_t)instance->branches) {
        buffer_printf(reason,
                      "--min-lots is %" PRId64
                      ", but by --multiplier the branches take at most %" PRId64 " lots",
                      rules->min_lots, (int64_t)instance->branches * rules->multiplier.high);
        return;
    }
    buffer_printf(reason, "the total must be ");
    describe_total(rules->total, reason);
    buffer_printf(reason, "; with %zu lot type%s", rules->k, plural(rules->k));
    if (rules->min_lots > 1)
        buffer_printf(reason, " and --min-lots %" PRId64, rules->min_lots);
    buffer_printf(reason, ", totals in reach run from %" PRId64,
                  all.low > 0 ? MAX(all.low, rules->min_lots * rules->space.pieces.low) : 0);
    if (rules->multiplier.high < UNLIMITED)
        buffer_printf(reason, " to %.0f", most);
    else
        buffer_printf(reason, " up");
    if (rules->total.high < all.low || (double)rules->total.low > most)
        return;
    const Reach below =
        reach_total(instance, (Range){0, rules->total.low - 1}, GREATEST_TOTAL, budget);
    const Reach above =
        reach_total(instance, (Range){rules->total.high + 1, UNLIMITED}, LEAST_TOTAL, budget);
    if (below.is_found && above.is_found)
        buffer_printf(reason, ", and %s %" PRId64 " and %" PRId64,
                      below.is_sure && above.is_sure ? "the nearest are" : "include", below.total,
                      above.total);
    reach_free(&below);
    reach_free(&above);
}

// Each lot has the proportions of the whole demand.
static Plan plan_from(const Instance *instance, const Reach *reach)
{
    double profile[MOST_SIZES] = {0};
    for (size_t s = 0; s < instance->sizes; s++)
        for (size_t b = 0; b < instance->branches; b++)
            profile[s] += instance->demand[s * instance->stride + b];
    uint8_t *counts = NEW(uint8_t, reach->count * instance->sizes);
    Lot *lots = NEW(Lot, reach->count);
    size_t *lot_of = NEW(size_t, instance->branches), b = 0;
    int64_t *multipliers = NEW(int64_t, instance->branches);
    for (size_t l = 0; l < reach->count; l++) {
        const Share share = reach->shares[l];
        lots[l] = counts + l * instance->sizes;
        shape_lot(&instance->rules.space, profile, share.size, counts + l * instance->sizes);
        for (int64_t member = 0; member < share.branches; member++, b++) {
            lot_of[b] = l;
            multipliers[b] = (share.lots + member) / share.branches;
        }
    }
    const Plan plan = plan_of(instance, lots, lot_of, multipliers);
    free(lots);
    free(counts);
    return plan;
}

bool is_impossible(const Instance *instance, const Budget *budget, Plan *plan, Buffer *reason)
{
    if (has_no_lots(&instance->rules.space, reason))
        return true;
    const Reach reach = reach_total(instance, instance->rules.total, ANY_TOTAL, budget);
    if (reach.is_found)
        *plan = plan_from(instance, &reach);
    else if (reach.is_sure)
        explain_reach(instance, budget, reason);
    else
        buffer_printf(reason, "none was found that meets the total; widen --total%s",
                      more_search(budget));
    reach_free(&reach);
    return !reach.is_found && reach.is_sure;
}
