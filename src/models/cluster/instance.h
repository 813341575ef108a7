// Capacitated clustering (Negreiros, Batista and Rodrigues), and a plan for it.
#pragma once

#include "base/sort.h"
#include "geo/distances.h"

// A located centre is wherever the problem's
// locator finds it best.
typedef enum { MEDIAN = 1, DIAMETER, CENTROID, LOCATED } Objective;

// A given distance of inf, as a coordinate.
#define UNREACHABLE 1e101

// If the input gives the distances to the sites, those are the rows' coordinates.
typedef struct {
    size_t count; // 0 if the centres are rows
    Distances places;
    size_t *axes; // each site's among those coordinates; else NULL
    int64_t *capacities;
    double *fees;
} Sites;

typedef struct Problem Problem;

typedef struct {
    const void *context;
    // Gives each row's distance to the best centre for them all.
    void (*measure)(const Problem *group, double *distances);
} Locator;

struct Problem {
    Objective objective;
    size_t rows, k;
    Distances places;
    double *weights;               // by which a row's distance counts
    int64_t *demands, *capacities; // of rows, and of groups
    double fee;                    // for each group in use
    double *group_fees;            // on top of that; NULL unless centres are located
    Sites sites;
    Locator locator;
    double far;       // the cost of a distance of inf: more than any plan that has none
    double reach;     // if above 0, a row costs the fourth power of its distance as a share of this
    bool is_integral; // every cost is a whole number
};

// All zeros is no plan. Only the median model has centres; an empty group's is NONE.
typedef struct {
    size_t *group_of, *centers;
    double objective;
} Plan;

// A choice of rows, groups and sites.
typedef struct {
    size_t *rows, *groups, *sites;
    size_t row_count, group_count, site_count;
} Part;

Problem problem_part(const Problem *problem, const Part *part);
void problem_free(Problem *problem);

static inline size_t center_count(const Problem *problem)
{
    return problem->sites.count ? problem->sites.count : problem->rows;
}

static inline int64_t capacity_of(const Problem *problem, size_t group, size_t center)
{
    const int64_t own = problem->capacities[group];
    return problem->sites.count ? MIN(own, problem->sites.capacities[center]) : own;
}

static inline double fee_of(const Problem *problem, size_t center)
{
    return problem->fee + (problem->sites.count ? problem->sites.fees[center] : 0);
}

static inline double group_fee(const Problem *problem, size_t group)
{
    return problem->group_fees ? problem->group_fees[group] : 0;
}

// Every row's distance to a centre, and its cost there. For the diameter, the longer way counts.
void distances_to_center(const Problem *problem, size_t center, double *distances);
void costs_at_center(const Problem *problem, size_t center, double *costs);
// One row's distance to every centre.
void distances_to_centers(const Problem *problem, size_t row, double *distances);
double cost_at(const Problem *problem, size_t row, double distance);

int64_t total_demand(const Problem *problem);
// Whether every group and site has room for all rows.
bool is_unlimited(const Problem *problem);
// The groups that have rows.
size_t count_open(const Problem *problem, const Plan *plan);
// In capacity and fee.
bool groups_are_alike(const Problem *problem);
bool fits(const Problem *problem, const Plan *plan);
Plan new_plan(const Problem *problem);
Plan copy_plan(const Problem *problem, const Plan *plan);
void plan_free(Plan *plan);
// Frees the worse one. True if that was `best`.
bool keep_better(Plan *best, Plan *other);
