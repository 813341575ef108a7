// What a group gains at the prices of the moment, as rows join it and leave.
#pragma once

#include "base/sort.h"
#include "pricing_tables.h"

typedef struct {
    const Catalogue *catalogue;
    const Claim *claim;
    Pricing *pricing;
    double *prices;      // less the offset, and the same for rows that are tied
    uint32_t *next_tied; // a ring through each leader's rows
    bool *is_bound;      // whether a rule names the row
    size_t *kind_of;     // for each size, the kind with the greatest bonus; or NONE
    Buckets cuts;        // of each row, those that have a price
    bool *is_in_cut;     // for each cut, each row
    size_t *remainders;  // of the cuts
    double best_gain;
} Market;

typedef struct {
    uint32_t *rows;
    size_t count;
    double gain;      // with no bonus
    double *margins;  // what each row would add to that
    size_t *overlaps; // with each cut
} Team;

Market open_market(const Catalogue *catalogue, Pricing *pricing);
void pricer_free(Market *market);

Team new_team(const Market *market);
void copy_team(const Market *market, Team *to, const Team *from);
void team_free(Team *team);
void enlist(const Market *market, Team *team, uint32_t row);
void discharge(const Market *market, Team *team, uint32_t row);

// Minus infinity for a size that no group has.
double bonus_for(const Market *market, size_t size);
// Adds a group that gains to those found, and keeps the best gain up to date.
void offer(Market *market, const uint32_t *rows, size_t count, double gain);
// With the rows' part of the offset.
double worth_of(const Claim *claim, const uint32_t *rows, size_t count);
