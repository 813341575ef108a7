#include "pricing.h"

#include "base/memory.h"
#include "methods/colgen/cuts.h"

#include <math.h>

static void read_rules(Market *market)
{
    const Rules *rules = market->pricing->rules;
    for (uint32_t row = 0; row < market->claim->rows; row++)
        market->next_tied[row] = row;
    for (uint32_t row = 0; row < market->claim->rows; row++) {
        const uint32_t leader = rules->leaders[row];
        if (leader == row)
            continue;
        market->next_tied[row] = market->next_tied[leader];
        market->next_tied[leader] = row;
        market->is_bound[row] = market->is_bound[leader] = true;
    }
    for (const RowPair *apart = rules->aparts; apart < rules->aparts + rules->apart_count; apart++)
        market->is_bound[apart->first] = market->is_bound[apart->second] = true;
}

static void level_prices(Market *market)
{
    const size_t rows = market->claim->rows;
    const uint32_t *leaders = market->pricing->rules->leaders;
    double *sums = NEW(double, rows), *counts = NEW(double, rows);
    for (size_t row = 0; row < rows; row++) {
        sums[leaders[row]] += market->pricing->prices[row];
        counts[leaders[row]]++;
    }
    for (size_t row = 0; row < rows; row++)
        market->prices[row] =
            sums[leaders[row]] / counts[leaders[row]] - market->claim->offset / (double)rows;
    free(sums);
    free(counts);
}

static void choose_kinds(Market *market)
{
    const Catalogue *catalogue = market->catalogue;
    for (size_t size = 0; size <= market->claim->rows + 1; size++) {
        market->kind_of[size] = NONE;
        for (size_t kind = 0; kind < catalogue->kinds; kind++)
            if (size >= catalogue->sizes[kind].least && size <= catalogue->sizes[kind].most &&
                market->pricing->bonuses[kind] > bonus_for(market, size))
                market->kind_of[size] = kind;
    }
}

static void list_cuts(Market *market)
{
    const Pool *cuts = market->pricing->cuts;
    const size_t rows = market->claim->rows;
    size_t *row_of = NEW(size_t, cuts->row_count), *cut_of = NEW(size_t, cuts->row_count),
           count = 0;
    for (size_t c = 0; c < cuts->count; c++) {
        const Candidate cut = candidate_at(cuts, c);
        for (size_t r = 0; r < cut.count && market->pricing->prices[rows + c] < 0; r++) {
            row_of[count] = cut.rows[r];
            cut_of[count++] = c;
        }
    }
    market->cuts = buckets_of(row_of, count, rows);
    for (size_t m = 0; m < count; m++)
        market->cuts.members[m] = cut_of[market->cuts.members[m]];
    market->remainders = NEW(size_t, cuts->count);
    for (size_t c = 0; c < cuts->count; c++)
        market->remainders[c] = candidate_at(cuts, c).count % market->claim->most;
    free(row_of);
    free(cut_of);
}

Market open_market(const Catalogue *catalogue, Pricing *pricing)
{
    const size_t rows = catalogue->claim->rows;
    Market market = {.catalogue = catalogue,
                     .claim = catalogue->claim,
                     .pricing = pricing,
                     .prices = NEW(double, rows),
                     .next_tied = NEW(uint32_t, rows),
                     .kind_of = NEW(size_t, rows + 2),
                     .is_bound = NEW(bool, rows),
                     .is_in_cut = members_of_cuts(pricing->cuts, rows),
                     .best_gain = pricing->tolerance};
    read_rules(&market);
    level_prices(&market);
    choose_kinds(&market);
    list_cuts(&market);
    return market;
}

void pricer_free(Market *market)
{
    FREE_ALL(market->prices, market->next_tied, market->kind_of, market->is_bound,
             market->is_in_cut, market->remainders);
    buckets_free(&market->cuts);
}

Team new_team(const Market *market)
{
    const size_t rows = market->claim->rows;
    return (Team){.rows = NEW(uint32_t, rows),
                  .margins = CLONE(market->prices, rows),
                  .overlaps = NEW(size_t, market->pricing->cuts->count)};
}

void copy_team(const Market *market, Team *to, const Team *from)
{
    COPY(to->rows, from->rows, from->count);
    COPY(to->margins, from->margins, market->claim->rows);
    COPY(to->overlaps, from->overlaps, market->pricing->cuts->count);
    to->count = from->count;
    to->gain = from->gain;
}

void team_free(Team *team)
{
    FREE_ALL(team->rows, team->margins, team->overlaps);
}

static void add_costs(double *restrict margins, const double *restrict costs, double sign,
                      size_t rows)
{
    for (size_t row = 0; row < rows; row++)
        margins[row] += sign * costs[row];
}

static void charge_cut(const Market *market, Team *team, size_t c, double sign)
{
    const Candidate cut = candidate_at(market->pricing->cuts, c);
    const double price = sign * market->pricing->prices[market->claim->rows + c];
    for (size_t r = 0; r < cut.count; r++)
        team->margins[cut.rows[r]] += price;
}

void enlist(const Market *market, Team *team, uint32_t row)
{
    team->rows[team->count++] = row;
    team->gain += team->margins[row];
    add_costs(team->margins, costs_from(market->claim, row), -1, market->claim->rows);
    const size_t *cuts = bucket_members(&market->cuts, row);
    for (size_t c = 0; c < bucket_size(&market->cuts, row); c++)
        if (++team->overlaps[cuts[c]] == market->remainders[cuts[c]])
            charge_cut(market, team, cuts[c], 1);
}

void discharge(const Market *market, Team *team, uint32_t row)
{
    size_t place = 0;
    while (team->rows[place] != row)
        place++;
    team->rows[place] = team->rows[--team->count];
    add_costs(team->margins, costs_from(market->claim, row), 1, market->claim->rows);
    const size_t *cuts = bucket_members(&market->cuts, row);
    for (size_t c = 0; c < bucket_size(&market->cuts, row); c++)
        if (team->overlaps[cuts[c]]-- == market->remainders[cuts[c]])
            charge_cut(market, team, cuts[c], -1);
    team->gain -= team->margins[row];
}

double bonus_for(const Market *market, size_t size)
{
    const size_t kind = market->kind_of[size];
    return kind == NONE ? -INFINITY : market->pricing->bonuses[kind];
}

void offer(Market *market, const uint32_t *rows, size_t count, double gain)
{
    if (gain <= market->pricing->tolerance)
        return;
    market->best_gain = fmax(market->best_gain, gain);
    add_candidate(&market->pricing->found, (Candidate){rows, count, market->kind_of[count],
                                                       worth_of(market->claim, rows, count)});
}

double worth_of(const Claim *claim, const uint32_t *rows, size_t count)
{
    double worth = claim->offset * (double)count / (double)claim->rows;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++)
            worth += costs_from(claim, rows[i])[rows[j]];
    return worth;
}
