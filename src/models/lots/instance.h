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
    double norm, under, over; // the last two weigh a piece too few, and one too many
    size_t k;
    // Of each lot type that is ordered at all.
    double open_cost;
    int64_t min_lots;
} LotRules;

// Whether ordering a lot type has a price, so that fewer may be better than more.
static inline bool has_fees(const LotRules *rules)
{
    return rules->open_cost > 0 || rules->min_lots > 1;
}

// Branches ascend by volume, so that those of a block need much the same multipliers.
typedef struct {
    LotRules rules;
    size_t branches, sizes, stride;
    size_t *places;  // of the branches in the input
    double *demand;  // size by size, each `stride` long
    double *volumes; // each branch's demand in all
    double *peaks;   // the greatest demand for one size in each block
    double volume, peak;
    double unit;  // the most that one piece changes a deviation
    double grain; // every plan's cost is a multiple of it; 0 if none is known
} Instance;

// All zeros is no plan.
typedef struct {
    Lots lots; // each is ordered, unless none is
    size_t *lot_of;
    int64_t *multipliers;
    double cost; // the deviation, and the lots' opening costs
} Plan;

// The demand comes branch by branch.
Instance new_lot_instance(const LotRules *rules, const double *demand, size_t branches);
// Of these branches alone, under other rules.
Instance instance_of_branches(const Instance *instance, const LotRules *rules,
                              const size_t *branches, size_t count);
void lot_instance_free(Instance *instance);

// The multipliers that a best plan may need with a lot of so many pieces. Never empty.
Range useful_multipliers(const Instance *instance, int64_t pieces);
// The fewest branches among which a lot's minimum can be shared.
int64_t fewest_takers(const LotRules *rules);
// No plan below the cutoff orders more lot types; at least 1.
size_t most_lot_types(const Instance *instance, double cutoff);
// Whether the space has the lot, its minimum fits in the total, and for k = 1, whether it can make
// up the total.
bool is_usable(const Instance *instance, Lot lot);

// Takes over both arrays, whose numbers are places among `lots`.
Plan plan_of(const Instance *instance, const Lot *lots, size_t *lot_of, int64_t *multipliers);
void lot_plan_free(Plan *plan);
// Frees the worse one. True if that was `best`.
bool keep_closer(Plan *best, Plan *other);
// A plan with less cost than this is also below the value returned.
double just_below(const Instance *instance, double cost);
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
