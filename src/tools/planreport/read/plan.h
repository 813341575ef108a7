// A solver's plan, with what its side files add. All of it is in the arena.
#pragma once

#include "base/dictionary.h"
#include "driver/places/axes.h"
#include "geo/geometry.h"
#include "geo/roads/roads.h"
#include "table/table.h"

// By the solver: none of ours, grasp-part, capclust, netfac, kcenter-line and lotfit.
typedef enum { PLAIN, DIVISIONS, TERRITORIES, FACILITIES, PRICES, LOTS } Kind;

typedef struct Group {
    const char *name; // from the start, or its site's, or else its number
    const size_t *rows;
    size_t count;
    size_t line;      // in the table of groups, or NONE
    bool is_of_start; // then what the plan says of its rows' centres and costs is not about it
    const struct Group *predecessor; // the start's group of this name, or NULL
} Group;

// One problem of a sweep or of --by.
typedef struct Part {
    const char *label; // the values of --by; empty if there are none
    size_t series;     // the same for parts that differ in k alone
    double k;          // NaN unless this is a sweep
    const size_t *rows, *out_rows;
    size_t count, left_out;
    Group *groups;
    size_t group_count;
    size_t line;           // in the summary, or NONE
    const char *objective; // its name
    const char *failed_ks; // those of the series for which the summary has no plan, or NULL
    struct Part *start;    // the same rows as the start had grouped them, or NULL
} Part;

typedef struct {
    const char *by, *columns, *unit, *sums;
    size_t k; // 0 for all
} PlanOptions;

// A column whose sum is shown for each group.
typedef struct {
    const char *name, *key;   // for a reader, and for a program
    size_t column;            // of the plan, or NONE
    const double *amounts;    // of each row; NULL if the plan has none
    size_t listed, low, high; // the columns of the groups with the sum and its limits, or NONE
} Sum;

// The list of capclust --sites.
typedef struct {
    Dictionary ids;      // empty if there is no list
    const Point *places; // NULL if they are not known
    const bool *is_kept; // NULL if none is marked
} Sites;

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
    size_t input_rows;                               // which a sweep repeats
    size_t chosen_k;                                 // or 0
    size_t start_column, heir_column, reason_column; // start_group, group_name and reason, or NONE
    Sites sites;
    Sum *sums;
    size_t *features, *categories; // columns that tell what the rows are like
    size_t sum_count, feature_count, category_count;

    // For each row; NULL where the plan has none.
    const double *costs; // its cost, distance, offset or deviation
    const double *weights, *old_prices;
    const Point *places;    // for degrees, x is the longitude; NaN for some rows with no group
    const Geometry *shapes; // in the coordinates of the places; empty for a row with no polygon
    size_t shape_column;
    Axes axes; // of the places
    bool is_in_degrees, has_relative_offsets, sums_words;
    size_t *size_columns, size_count;
} Plan;

// Fills in a plan that has its tables.
void read_plan(Plan *plan, const PlanOptions *options);

const char *row_name(const Plan *plan, size_t row);
// What the plan calls the group in its column `group`.
const char *number_of_group(const Plan *plan, const Group *group);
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
