#include "pricing.h"

#include "base/memory.h"
#include "methods/colgen/cuts.h"

#include <math.h>

static void read_decisions(Pricer *pricer)
{
    const Decisions *decisions = pricer->pricing->decisions;
    for (uint32_t row = 0; row < pricer->scaled->rows; row++)
        pricer->next_tied[row] = row;
    for (uint32_t row = 0; row < pricer->scaled->rows; row++) {
        const uint32_t leader = decisions->leaders[row];
        if (leader == row)
            continue;
        pricer->next_tied[row] = pricer->next_tied[leader];
        pricer->next_tied[leader] = row;
        pricer->has_decision[row] = pricer->has_decision[leader] = true;
    }
    for (const RowPair *apart = decisions->aparts;
         apart < decisions->aparts + decisions->apart_count; apart++)
        pricer->has_decision[apart->first] = pricer->has_decision[apart->second] = true;
}

static void level_duals(Pricer *pricer)
{
    const size_t rows = pricer->scaled->rows;
    const uint32_t *leaders = pricer->pricing->decisions->leaders;
    double *sums = NEW(double, rows), *counts = NEW(double, rows);
    for (size_t row = 0; row < rows; row++) {
        sums[leaders[row]] += pricer->pricing->duals[row];
        counts[leaders[row]]++;
    }
    for (size_t row = 0; row < rows; row++)
        pricer->duals[row] =
            sums[leaders[row]] / counts[leaders[row]] - pricer->scaled->offset / (double)rows;
    free(sums);
    free(counts);
}

static void choose_kinds(Pricer *pricer)
{
    const PricingTables *tables = pricer->tables;
    for (size_t size = 0; size <= pricer->scaled->rows + 1; size++) {
        pricer->kind_of[size] = NONE;
        for (size_t kind = 0; kind < tables->kinds; kind++)
            if (size >= tables->sizes[kind].least && size <= tables->sizes[kind].most &&
                pricer->pricing->kind_duals[kind] > kind_dual_for(pricer, size))
                pricer->kind_of[size] = kind;
    }
}

static void list_cuts(Pricer *pricer)
{
    const Pool *cuts = pricer->pricing->cuts;
    const size_t rows = pricer->scaled->rows;
    size_t *row_of = NEW(size_t, cuts->row_count), *cut_of = NEW(size_t, cuts->row_count),
           count = 0;
    for (size_t c = 0; c < cuts->count; c++) {
        const Candidate cut = candidate_at(cuts, c);
        for (size_t r = 0; r < cut.count && pricer->pricing->duals[rows + c] < 0; r++) {
            row_of[count] = cut.rows[r];
            cut_of[count++] = c;
        }
    }
    pricer->cuts = buckets_of(row_of, count, rows);
    for (size_t m = 0; m < count; m++)
        pricer->cuts.members[m] = cut_of[pricer->cuts.members[m]];
    pricer->remainders = NEW(size_t, cuts->count);
    for (size_t c = 0; c < cuts->count; c++)
        pricer->remainders[c] = candidate_at(cuts, c).count % pricer->scaled->most;
    free(row_of);
    free(cut_of);
}

Pricer new_pricer(const PricingTables *tables, Pricing *pricing)
{
    const size_t rows = tables->scaled->rows;
    Pricer pricer = {.tables = tables,
                     .scaled = tables->scaled,
                     .pricing = pricing,
                     .duals = NEW(double, rows),
                     .next_tied = NEW(uint32_t, rows),
                     .kind_of = NEW(size_t, rows + 2),
                     .has_decision = NEW(bool, rows),
                     .is_in_cut = members_of_cuts(pricing->cuts, rows),
                     .best_gain = pricing->tolerance};
    read_decisions(&pricer);
    level_duals(&pricer);
    choose_kinds(&pricer);
    list_cuts(&pricer);
    return pricer;
}

void pricer_free(Pricer *pricer)
{
    FREE_ALL(pricer->duals, pricer->next_tied, pricer->kind_of, pricer->has_decision,
             pricer->is_in_cut, pricer->remainders);
    buckets_free(&pricer->cuts);
}

PartialGroup new_partial(const Pricer *pricer)
{
    const size_t rows = pricer->scaled->rows;
    return (PartialGroup){.rows = NEW(uint32_t, rows),
                          .margins = CLONE(pricer->duals, rows),
                          .overlaps = NEW(size_t, pricer->pricing->cuts->count)};
}

void copy_partial(const Pricer *pricer, PartialGroup *to, const PartialGroup *from)
{
    COPY(to->rows, from->rows, from->count);
    COPY(to->margins, from->margins, pricer->scaled->rows);
    COPY(to->overlaps, from->overlaps, pricer->pricing->cuts->count);
    to->count = from->count;
    to->gain = from->gain;
}

void partial_free(PartialGroup *partial)
{
    FREE_ALL(partial->rows, partial->margins, partial->overlaps);
}

static void add_costs(double *restrict margins, const double *restrict costs, double sign,
                      size_t rows)
{
    for (size_t row = 0; row < rows; row++)
        margins[row] += sign * costs[row];
}

static void charge_cut(const Pricer *pricer, PartialGroup *partial, size_t c, double sign)
{
    const Candidate cut = candidate_at(pricer->pricing->cuts, c);
    const double dual = sign * pricer->pricing->duals[pricer->scaled->rows + c];
    for (size_t r = 0; r < cut.count; r++)
        partial->margins[cut.rows[r]] += dual;
}

void partial_add(const Pricer *pricer, PartialGroup *partial, uint32_t row)
{
    partial->rows[partial->count++] = row;
    partial->gain += partial->margins[row];
    add_costs(partial->margins, costs_from(pricer->scaled, row), -1, pricer->scaled->rows);
    const size_t *cuts = bucket_members(&pricer->cuts, row);
    for (size_t c = 0; c < bucket_size(&pricer->cuts, row); c++)
        if (++partial->overlaps[cuts[c]] == pricer->remainders[cuts[c]])
            charge_cut(pricer, partial, cuts[c], 1);
}

void partial_remove(const Pricer *pricer, PartialGroup *partial, uint32_t row)
{
    size_t place = 0;
    while (partial->rows[place] != row)
        place++;
    partial->rows[place] = partial->rows[--partial->count];
    add_costs(partial->margins, costs_from(pricer->scaled, row), 1, pricer->scaled->rows);
    const size_t *cuts = bucket_members(&pricer->cuts, row);
    for (size_t c = 0; c < bucket_size(&pricer->cuts, row); c++)
        if (partial->overlaps[cuts[c]]-- == pricer->remainders[cuts[c]])
            charge_cut(pricer, partial, cuts[c], -1);
    partial->gain -= partial->margins[row];
}

double kind_dual_for(const Pricer *pricer, size_t size)
{
    const size_t kind = pricer->kind_of[size];
    return kind == NONE ? -INFINITY : pricer->pricing->kind_duals[kind];
}

void offer_column(Pricer *pricer, const uint32_t *rows, size_t count, double gain)
{
    if (gain <= pricer->pricing->tolerance)
        return;
    pricer->best_gain = fmax(pricer->best_gain, gain);
    add_candidate(&pricer->pricing->found,
                  (Candidate){rows, count, pricer->kind_of[count],
                              scaled_cost_of(pricer->scaled, rows, count)});
}

double scaled_cost_of(const ScaledInstance *scaled, const uint32_t *rows, size_t count)
{
    double scaled_cost = scaled->offset * (double)count / (double)scaled->rows;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++)
            scaled_cost += costs_from(scaled, rows[i])[rows[j]];
    return scaled_cost;
}
