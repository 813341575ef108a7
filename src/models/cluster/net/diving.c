#include "diving.h"

#include "base/memory.h"
#include "dual_ascent.h"
#include "locate.h"
#include "models/cluster/value.h"

enum { ROUNDS = 5 };

// Each turn opens this part of what is left, where at most that part of the customers is taken.
static const double OPENED_PART = 0.2, SHARED_PART = 0.1;

typedef struct {
    Ascent ascent;
    size_t *sample_of; // each facility, or NONE
    size_t *opened;    // of each kind
    int64_t lack;      // of room
} Dive;

static bool is_taken_at(const SmoothedDual *smoothed, size_t sample, size_t kind, size_t arc)
{
    return (float)smoothed->samples[sample].bands[arc] >=
           smoothed->thresholds[sample * smoothed->kinds.count + kind];
}

// Whether the facility would take mostly customers that no other has claimed. If so, it claims
// them.
static bool claim_customers(const SmoothedDual *smoothed, size_t sample, size_t kind,
                            bool *is_claimed)
{
    const Sample *own = &smoothed->samples[sample];
    double taken = 0, shared = 0;
    for (size_t arc = 0; arc < own->count; arc++) {
        taken += is_taken_at(smoothed, sample, kind, arc);
        shared += is_taken_at(smoothed, sample, kind, arc) && is_claimed[own->rows[arc]];
    }
    for (size_t arc = 0; arc < own->count && shared <= SHARED_PART * taken; arc++)
        is_claimed[own->rows[arc]] |= is_taken_at(smoothed, sample, kind, arc);
    return shared <= SHARED_PART * taken;
}

// Of those that have facilities left, the likeliest at the sample; NONE if none would go there.
static size_t likeliest_kind(const SmoothedDual *smoothed, size_t sample)
{
    Ranked best = {0, NONE};
    for (size_t kind = 0; kind < smoothed->kinds.count; kind++) {
        const double share = smoothed->counts[kind] > 0 ? facilities_at(smoothed, sample, kind) : 0;
        best = share > best.key ? (Ranked){share, kind} : best;
    }
    return best.index;
}

static void open_facility(Dive *dive, size_t sample, size_t kind)
{
    SmoothedDual *smoothed = &dive->ascent.smoothed;
    const size_t facility = bucket_members(&smoothed->kinds.groups, kind)[dive->opened[kind]++];
    smoothed->counts[kind]--;
    smoothed->samples[sample].fixed_kind = kind;
    dive->sample_of[facility] = sample;
    dive->lack -= dive->lack > 0 ? smoothed->instance->capacities[facility] : 0;
}

// False if the relaxation wants no more.
static bool open_likeliest(Dive *dive)
{
    const SmoothedDual *smoothed = &dive->ascent.smoothed;
    Ranked *samples = NEW(Ranked, smoothed->sample_count);
    bool *is_claimed = NEW(bool, smoothed->instance->rows);
    double wanted = 0, opened = 0;
    for (size_t s = 0; s < smoothed->sample_count; s++) {
        samples[s].index = s;
        for (size_t kind = 0; kind < smoothed->kinds.count; kind++)
            samples[s].key -= facilities_at(smoothed, s, kind);
        wanted -= samples[s].key;
    }
    sort_ranked(samples, smoothed->sample_count);
    for (size_t s = 0; s < smoothed->sample_count && opened < OPENED_PART * wanted &&
                       (wanted > 0.5 || dive->lack > 0);
         s++) {
        const size_t sample = samples[s].index, kind = likeliest_kind(smoothed, sample);
        if (kind != NONE && smoothed->samples[sample].fixed_kind == NONE &&
            claim_customers(smoothed, sample, kind, is_claimed)) {
            open_facility(dive, sample, kind);
            opened++;
        }
    }
    free(samples);
    free(is_claimed);
    return opened > 0;
}

// A customer's cost counts the room that it takes, at the capacity's dual.
static Plan plan_around(const Dive *dive)
{
    const SmoothedDual *smoothed = &dive->ascent.smoothed;
    const Instance *instance = smoothed->instance;
    Plan plan = new_plan(instance);
    double *least = NEW(double, instance->rows);
    for (size_t row = 0; row < instance->rows; row++)
        least[row] = INFINITY;
    for (size_t g = 0; g < instance->k; g++) {
        if (dive->sample_of[g] == NONE)
            continue;
        const Sample *sample = &smoothed->samples[dive->sample_of[g]];
        const Point at = point_at(instance->net, sample->spot);
        const double capacity_dual =
            sample->width *
            (smoothed->thresholds[dive->sample_of[g] * smoothed->kinds.count + sample->fixed_kind] -
             1);
        for (size_t row = 0; row < instance->rows; row++) {
            const double cost =
                cost_from(instance, row, at) + capacity_dual * smoothed->demands[row];
            plan.group_of[row] = cost < least[row] ? g : plan.group_of[row];
            least[row] = MIN(cost, least[row]);
        }
    }
    free(least);
    value_plan(instance, &plan, NULL);
    return plan;
}

Plan dive_for_facilities(const Instance *instance, const Plan *plan, double work,
                         const Budget *budget)
{
    Dive dive = {new_gradient_ascent(instance, plan, 0, budget), NEW(size_t, instance->k),
                 NEW(size_t, instance->k), 0};
    memset(dive.sample_of, 0xff, instance->k * sizeof *dive.sample_of);
    dive.lack = total_demand(instance);
    const double turns = 5 + 3 * ilogb((double)instance->k);
    for (size_t round = 0; round < ROUNDS && !budget_is_spent(budget); round++)
        raise_duals(&dive.ascent, work / 3 / ROUNDS, false);
    while (!budget_is_spent(budget) && open_likeliest(&dive))
        take_gradient_steps(&dive.ascent, work / turns);
    const Plan found = budget_is_spent(budget) || dive.lack > 0 ? (Plan){0} : plan_around(&dive);
    gradient_ascent_free(&dive.ascent);
    free(dive.sample_of);
    free(dive.opened);
    return found;
}
