#include "pricing_dominance.h"

#include "base/memory.h"

enum { PASSES = 3 };

// How far a threshold moves to pass one more difference, in their mean excess over their number.
static const double STRIDE = 7;

// One side of a trade: a row, or NONE for nobody.
typedef struct {
    size_t row;
    double margin;
    int32_t *ticks; // to the candidates
    int32_t total;  // of those
} Party;

typedef struct {
    PricingTree *tree;
    const Level *level;
    size_t length; // of a party's ticks
    Party *rivals; // those who may come in
    size_t rival_count;
} Trading;

// One who would go is so far from the padding, and from itself, that these never count.
static Party party_of(const Trading *trading, size_t row, size_t line)
{
    const Level *level = trading->level;
    const PricingTables *tables = trading->tree->pricer->tables;
    Party party = {row, 0, trading->tree->lines + line * trading->length, 0};
    const int32_t *ticks = row == NONE ? NULL : tables->ticks + row * tables->scaled->rows;
    for (size_t a = 0; a < level->count; a++) {
        party.ticks[a] = ticks ? ticks[level->candidates[a].index] : 0;
        party.total += party.ticks[a];
    }
    for (size_t a = level->count; a < trading->length; a++)
        party.ticks[a] = line < trading->rival_count ? 0 : 3 * tables->most_ticks;
    party.margin = ticks ? level->partial.margins[row] : 0;
    return party;
}

// What cuts may take from the trade, beyond what the margins have.
INLINE double risk_of(const Trading *trading, size_t out, size_t in, bool is_member)
{
    const Pricer *pricer = trading->tree->pricer;
    const size_t rows = pricer->scaled->rows, *overlaps = trading->level->partial.overlaps;
    double risk = 0;
    for (size_t c = 0; c < pricer->pricing->cuts->count; c++) {
        const bool loses = out != NONE && pricer->is_in_cut[c * rows + out],
                   gains = in != NONE && pricer->is_in_cut[c * rows + in];
        if (gains ? !loses && overlaps[c] < pricer->remainders[c]
                  : loses && is_member && overlaps[c] == pricer->remainders[c])
            risk -= pricer->pricing->duals[rows + c];
    }
    return risk;
}

typedef struct {
    int32_t count, sum; // of the differences above a threshold, and of how far they are above it
} Tail;

INLINE Tail tail_of(const int32_t *in, const int32_t *out, size_t length, int32_t threshold)
{
    int32_t count = 0, sum = 0;
    for (size_t a = 0; a < length / LINE_UNIT * LINE_UNIT; a++) {
        const int32_t excess = in[a] - out[a] - threshold;
        count += excess > 0;
        sum += MAX(excess, 0);
    }
    return (Tail){count, sum};
}

// In ticks. The newcomer pays more than the leaver to `wanted` of the others, and by `mean` to all.
typedef struct {
    double wanted, others, mean, lead;
} Trade;

// Whether the lead covers the worst case. For any threshold, that is at most the threshold for each
// who joins, plus all that is above it. The best threshold has `wanted` above it.
INLINE bool lead_holds(const Trading *trading, const Party *out, const Party *in, Trade trade)
{
    const double reach = 2.0 * trading->tree->pricer->tables->most_ticks;
    double aim = trade.mean, stride = 0;
    for (size_t pass = 0; pass < PASSES; pass++) {
        const int32_t threshold = (int32_t)CLAMP(aim, -reach, reach);
        const Tail tail = tail_of(in->ticks, out->ticks, trading->length, threshold);
        trading->tree->work += (double)trading->length / 4 + 15;
        if (trade.wanted * threshold + tail.sum < trade.lead)
            return true;
        const double above = tail.sum + (double)tail.count * threshold,
                     lacking = trade.wanted - tail.count;
        const bool is_lost = lacking <= 0 ? above * trade.wanted > trade.lead * tail.count
                                          : (trade.others * trade.mean - above) * lacking >
                                                (trade.lead - above) * (trade.others - tail.count);
        if (is_lost)
            return false;
        stride = pass == 0 ? STRIDE * tail.sum / (trade.others * trade.others) : stride;
        aim -= stride * lacking;
    }
    return false;
}

// Rounding may hide a tick for each who joins.
static bool is_outdone(const Trading *trading, const Party *out, bool is_of_candidate)
{
    const PricingTree *tree = trading->tree;
    const PricingTables *tables = tree->pricer->tables;
    Trade trade = {(double)(vacancies(tree, trading->level) - is_of_candidate),
                   (double)(trading->level->count - is_of_candidate), 0, 0};
    const double per_tick = 1 / tables->tick, per_other = 1 / trade.others;
    for (size_t r = trading->rival_count; r-- > 0;) {
        const Party *in = &trading->rivals[r];
        const int32_t between = out->row == NONE || in->row == NONE
                                    ? 0
                                    : tables->ticks[out->row * tables->scaled->rows + in->row];
        trade.mean = (in->total - (is_of_candidate ? between : 0) - out->total) * per_other;
        trade.lead = (in->margin - out->margin) * per_tick + (is_of_candidate ? 0 : between) -
                     trade.wanted - 1;
        if (trade.lead < trade.wanted * trade.mean || in->row == out->row)
            continue;
        trade.lead -= risk_of(trading, out->row, in->row, !is_of_candidate) * per_tick;
        if (lead_holds(trading, out, in, trade))
            return true;
    }
    return false;
}

static bool has_outdone_member(const Trading *trading)
{
    const Pricer *pricer = trading->tree->pricer;
    const PartialGroup *partial = &trading->level->partial;
    const size_t size = trading->tree->size;
    Party nobody = party_of(trading, NONE, trading->rival_count);
    nobody.margin = kind_dual_for(pricer, size) - kind_dual_for(pricer, size + 1);
    if (is_outdone(trading, &nobody, false))
        return true;
    for (size_t m = 0; m < partial->count; m++) {
        const Party member = party_of(trading, partial->rows[m], trading->rival_count);
        if (!pricer->has_decision[member.row] && is_outdone(trading, &member, false))
            return true;
    }
    return false;
}

// Nobody's margin is what the other size changes in the kind dual.
bool drop_dominated(PricingTree *tree, Level *level)
{
    const Pricer *pricer = tree->pricer;
    Trading trading = {tree, level, (level->count + LINE_UNIT - 1) / LINE_UNIT * LINE_UNIT,
                       NEW(Party, tree->excluded_count + 1), tree->excluded_count + 1};
    for (size_t r = 0; r < trading.rival_count; r++)
        trading.rivals[r] =
            party_of(&trading, r < tree->excluded_count ? tree->excluded[r] : NONE, r);
    trading.rivals[tree->excluded_count].margin =
        kind_dual_for(pricer, tree->size - 1) - kind_dual_for(pricer, tree->size);
    const bool may_be_best = !has_outdone_member(&trading);
    for (size_t a = 0; a < level->count && may_be_best; a++) {
        const Party candidate = party_of(&trading, level->candidates[a].index, trading.rival_count);
        candidate.ticks[a] = 3 * pricer->tables->most_ticks;
        if (!pricer->has_decision[candidate.row] && is_outdone(&trading, &candidate, true))
            level->is_candidate[candidate.row] = false;
    }
    tree->work +=
        (double)((trading.rival_count + level->partial.count + level->count) * level->count +
                 3 * trading.rival_count * level->count);
    keep_candidates(level, level->candidates, level->count);
    free(trading.rivals);
    return may_be_best;
}
