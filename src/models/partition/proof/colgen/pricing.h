// The pricing problem: the group S with the greatest gain, which is its negated reduced cost,
//     sum_{i in S} u_i + w_kind - sum_{i < j in S} c_ij + sum_{cuts C} v_C max(|S and C| - r_C, 0)
// where v_C is a cut's dual, and r_C its remainder.
// This file keeps that gain up to date as rows join and leave; pricing_tabu.h guesses the best
// group, and pricing_exact.h finds it.
#pragma once

#include "base/sort.h"
#include "pricing_tables.h"

typedef struct {
    const PricingTables *tables;
    const ScaledInstance *scaled;
    Pricing *pricing;
    double *duals;       // less the offset, and the same for rows that are tied
    uint32_t *next_tied; // a ring through each leader's rows
    bool *has_decision;  // whether a decision names the row
    size_t *kind_of;     // for each size, the kind with the greatest kind dual; or NONE
    Buckets cuts;        // of each row, those that have a dual
    bool *is_in_cut;     // for each cut, each row
    size_t *remainders;  // of the cuts
    double best_gain;
} Pricer;

typedef struct {
    uint32_t *rows;
    size_t count;
    double gain;      // with no kind dual
    double *margins;  // what each row would add to that
    size_t *overlaps; // with each cut
} PartialGroup;

Pricer new_pricer(const PricingTables *tables, Pricing *pricing);
void pricer_free(Pricer *pricer);

PartialGroup new_partial(const Pricer *pricer);
void copy_partial(const Pricer *pricer, PartialGroup *to, const PartialGroup *from);
void partial_free(PartialGroup *partial);
void partial_add(const Pricer *pricer, PartialGroup *partial, uint32_t row);
void partial_remove(const Pricer *pricer, PartialGroup *partial, uint32_t row);

// Minus infinity for a size that no group has.
double kind_dual_for(const Pricer *pricer, size_t size);
// Adds a group that gains to those found, and keeps the best gain up to date.
void offer_column(Pricer *pricer, const uint32_t *rows, size_t count, double gain);
// With the rows' part of the offset.
double scaled_cost_of(const ScaledInstance *scaled, const uint32_t *rows, size_t count);
