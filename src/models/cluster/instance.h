// Capacitated clustering (Negreiros, Batista and Rodrigues), and a plan for it. Facilities on a net
// are the same problem with another kind of centre.
#pragma once

#include "geo/distances.h"
#include "geo/net.h"

typedef struct Objective Objective;
typedef struct Rules Rules;

// A distance from here up is one of inf.
#define UNREACHABLE (10 * LARGEST_INPUT)

typedef struct {
    size_t count; // 0 if the centres are rows
    Distances places;
    double *distances; // site by site, to each row, if they are given; else NULL
    int64_t *capacities;
    double *stated_capacities; // infinite where the group's holds
    bool limits_groups;        // any site may have a capacity, and so groups have none of their own
    double *fees;
    const bool *is_kept_open; // NULL for none; only the whole problem has it
} Sites;

// Loads are whole numbers, for the search. The judge reads the stated ones, which are the user's.
typedef struct {
    const Objective *objective;
    size_t rows, k;
    size_t stated_k; // the most groups in use; 0 for any number
    Distances places;
    double *weights;               // by which a row's distance counts
    int64_t *demands, *capacities; // of rows, and of groups
    double *stated_demands, *stated_capacities;
    double fee;         // for each group in use
    double *group_fees; // on top of that; NULL unless centres lie on a net
    Sites sites;
    const Net *net;     // NULL unless centres lie on one
    double far;         // the cost of a distance of inf: more than any plan that has none
    bool is_integral;   // every cost is a whole number
    bool may_leave_out; // rows, under the user's rules or uncovered
    const Rules *rules; // those; may be NULL unless the objective has `keeps_rules`
    double cover_share; // of the demand, for covering with no k
} Instance;

// All zeros is no plan. A centre is a row or a site; NONE for an empty group, and for any other
// kind of centre.
typedef struct {
    size_t *group_of, *centers;
    double objective;
} Plan;

// Makes the whole loads from the stated ones.
void count_loads(Instance *instance);

// A choice of rows, groups and sites. Such a part is for the search alone, and has no stated loads.
typedef struct {
    size_t *rows, *groups, *sites;
    size_t row_count, group_count, site_count;
} Part;

Instance instance_part(const Instance *instance, const Part *part);
// A copy in which every group and site has room for all rows.
Instance without_capacities(const Instance *instance);
// For a part, so that the judge can read it.
void state_whole_loads(Instance *part);
void instance_free(Instance *instance);

static inline size_t center_count(const Instance *instance)
{
    return instance->sites.count ? instance->sites.count : instance->rows;
}

static inline int64_t capacity_of(const Instance *instance, size_t group, size_t center)
{
    const int64_t own = instance->capacities[group];
    return instance->sites.count ? MIN(own, instance->sites.capacities[center]) : own;
}

// The site may be NONE.
static inline double stated_capacity(const Instance *instance, size_t group, size_t site)
{
    const bool is_of_site =
        site < instance->sites.count && isfinite(instance->sites.stated_capacities[site]);
    return is_of_site ? instance->sites.stated_capacities[site]
                      : instance->stated_capacities[group];
}

static inline double fee_of(const Instance *instance, size_t center)
{
    return instance->fee + (instance->sites.count ? instance->sites.fees[center] : 0);
}

static inline double group_fee(const Instance *instance, size_t group)
{
    return instance->group_fees ? instance->group_fees[group] : 0;
}

// Every row's distance to a centre, and its cost there. With no centres, the longer way counts.
void distances_to_center(const Instance *instance, size_t center, double *distances);
void costs_at_center(const Instance *instance, size_t center, double *costs);
// One row's distance to every centre.
void distances_to_centers(const Instance *instance, size_t row, double *distances);
double cost_at(const Instance *instance, size_t row, double distance);

// That of each row, if all have the same; else 0.
int64_t common_demand(const Instance *instance);
int64_t total_demand(const Instance *instance);
// By which an integer program divides the whole loads.
double program_load_unit(const Instance *instance);
// Whether every group and site has room for all rows.
bool is_uncapacitated(const Instance *instance);
// Whether it has no rule but those two.
bool has_only_capacity_and_reach(const Instance *instance);
// How many groups have rows.
size_t count_open(const Instance *instance, const Plan *plan);
// For any group or site.
bool charges_fees(const Instance *instance);
// In capacity and fee.
bool groups_are_alike(const Instance *instance);
bool fits(const Instance *instance, const Plan *plan);
Plan new_plan(const Instance *instance);
Plan copy_plan(const Instance *instance, const Plan *plan);
void plan_free(Plan *plan);
// The groups that have rows, in order.
size_t *open_groups(const Instance *instance, const Plan *plan, size_t *count);
// Frees the worse one. True if that was `best`.
bool keep_better(Plan *best, Plan *other);
