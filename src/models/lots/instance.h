// The lot-type design problem (Gaul, Kurz and Rambau), and a plan for it.
#pragma once

#include "space.h"

// Arrays over the branches are padded to whole blocks, for the vector loops.
enum { BLOCK = 64 };

// The end of a range that has none. Sums of a few of these still fit.
#define UNLIMITED ((int64_t)1 << 60)

typedef struct {
    Space space;
    Range multiplier, total;
    double norm;
    size_t k;
} LotRules;

// Branches ascend by volume, so that those of a block need much the same multipliers.
typedef struct {
    LotRules rules;
    size_t branches, sizes, stride;
    size_t *places;  // of the branches in the input
    double *demand;  // size by size, each `stride` long
    double *volumes; // each branch's demand in all
    double *peaks;   // the greatest demand for one size in each block
    double volume, peak;
    double grain; // every plan's deviation is a multiple of it; 0 if none is known
} Instance;

// All zeros is no plan.
typedef struct {
    Lots lots; // each is in use
    size_t *lot_of;
    int64_t *multipliers;
    double deviation;
} Plan;

// The demand comes branch by branch.
Instance new_lot_instance(const LotRules *rules, const double *demand, size_t branches);
// Of these branches alone, under other rules.
Instance instance_of_branches(const Instance *instance, const LotRules *rules,
                              const size_t *branches, size_t count);
void lot_instance_free(Instance *instance);

// The multipliers that a best plan may need with a lot of so many pieces. Never empty.
Range useful_multipliers(const Instance *instance, int64_t pieces);
// Whether the space has the lot, and for k = 1, whether it can make up the total.
bool is_usable(const Instance *instance, Lot lot);

// Takes over both arrays, whose numbers are places among `lots`.
Plan plan_of(const Instance *instance, const Lot *lots, size_t *lot_of, int64_t *multipliers);
void lot_plan_free(Plan *plan);
// Frees the worse one. True if that was `best`.
bool keep_closer(Plan *best, Plan *other);
// A plan with less deviation than this is also below the value returned.
double just_below(const Instance *instance, double deviation);
// The same for a plan; infinity for none.
double cutoff_of(const Instance *instance, const Plan *plan);

static inline int64_t divide_down(int64_t value, int64_t divisor)
{
    return value / divisor - (value % divisor < 0);
}

static inline int64_t divide_up(int64_t value, int64_t divisor)
{
    return -divide_down(-value, divisor);
}
