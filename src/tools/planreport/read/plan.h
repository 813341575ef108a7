// A solver's plan, with what its side files add. All of it is in the arena.
#pragma once

#include "geo/roads/roads.h"
#include "table/table.h"

// By the solver: none of ours, grasp-part, capclust, netfac, kcenter-line and lotfit.
typedef enum { PLAIN, DIVISIONS, TERRITORIES, FACILITIES, PRICES, LOTS } Kind;

typedef struct {
    const char *name;
    const size_t *rows;
    size_t count;
    size_t line; // in the table of groups, or NONE
} Group;

// One problem of a sweep or of --by.
typedef struct {
    const char *label; // the values of --by; empty if there are none
    size_t series;     // the same for parts that differ in k alone
    double k;          // NaN unless this is a sweep
    const size_t *rows;
    size_t count, left_out;
    Group *groups;
    size_t group_count;
    size_t line;           // in the summary, or NONE
    const char *objective; // its name
    const char *failed_ks; // those of the series for which the summary has no plan, or NULL
} Part;

typedef struct {
    const char *by, *columns, *unit;
} PlanOptions;

typedef struct {
    Table *table;
    const Table *summary, *groups;          // either may be NULL
    const Roads *roads;                     // and so may this
    const struct NamedObjective *objective; // and this
    const char *unit;                       // and this
    const char *doubt;                      // and this, which the reader must be told
    Kind kind;
    size_t id_column, name_column, weight_column, group_column, k_column;
    size_t *by_columns, by_count;
    Part *parts; // by series, and then by k
    size_t part_count, series_count;
    size_t input_rows; // which a sweep repeats

    // For each row; NULL where the plan has none.
    const double *costs; // its cost, distance, offset or deviation
    const double *weights, *old_prices;
    const Point *places; // for degrees, x is the longitude; NaN for some rows with no group
    bool is_in_degrees, has_relative_offsets;
    size_t *size_columns, size_count;
} Plan;

// Fills in a plan that has its tables.
void read_plan(Plan *plan, const PlanOptions *options);

const char *row_name(const Plan *plan, size_t row);
// The column in which a plan repeats something of each group, such as its lot; else NONE.
size_t trait_column(const Plan *plan);
// From the table of groups, or else from the group's first row. NaN if neither has it.
double trait_of(const Plan *plan, const Group *group, const char *name);

typedef struct {
    double sum, weighted_sum, weight, low, high;
    double squares, weighted_squares;
} Statistics;

// Of the values that are not NaN. With no values, only the weight is known.
Statistics statistics_of(const Plan *plan, const double *values, const size_t *rows, size_t count);
