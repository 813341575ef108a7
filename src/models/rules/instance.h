// The rules of one problem, as the user stated them. They hold beside those of its model.
#pragma once

#include <math.h>

#include "base/sort.h"
#include "base/text.h"

typedef struct {
    double low, high;
} Span;

// None, one for all groups, or one for each.
typedef struct {
    Span *items;
    size_t count;
} Spans;

static inline Span span_for(const Spans *spans, size_t group)
{
    const size_t place = spans->count > 1 ? group : 0;
    return place < spans->count ? spans->items[place] : (Span){0, INFINITY};
}

// In each group that is used, the sum keeps to its span, and is so near to the mean of k groups.
typedef struct {
    const char *option; // without its dashes
    const char *column; // NULL if it counts rows
    double *amounts;    // from 0 up
    Spans spans;
    double tolerance; // a share of the mean; infinite for any
} LimitedSum;

// The rows of each value are spread evenly.
typedef struct {
    const char *option;
    const char *column; // NULL if all rows have one value
    size_t *values;     // NONE for a row with none
    Text *names;        // of the values
    size_t count, slack;
} Category;

// Rows that share a group, or of which no two do.
typedef struct {
    const char *option;
    bool is_apart;
    size_t *rows, count;
} LinkSet;

// What gives a group its name.
typedef enum {
    MATCHED_NAMES, // its rows, so that pins hold and the fewest move
    SITE_NAMES,    // its site, whose number is the name's
    SLOT_NAMES,    // its place in a list, likewise
} Naming;

// Where the rows are in the start. All zeros is no start.
typedef struct {
    size_t *name_of; // each row, or NONE
    size_t
        *likely_name_of; // the same, with a guess for rows that have none, which only breaks ties
    bool *is_pinned;
    const Text *names;
    size_t count; // of the names
    Naming naming;
} Homes;

typedef enum { NEVER_OUT, OUT_AT_PENALTY, OUT_IF_NEEDED, OUT_UP_TO_SHARE } Leaving;

typedef struct Rules {
    size_t rows, k;
    bool binds;          // else there is only a start, and the model's own solver does the work
    bool needs_k_groups; // and not just at most k
    LimitedSum *sums;
    Category *categories;
    LinkSet *links;
    size_t sum_count, category_count, link_count;
    double *shares; // whole numbers, by which k groups share each value's rows; NULL for evenly
    Homes homes;
    double move_cost, most_moves;
    double max_distance;
    Leaving leaving;
    double *out_amounts; // each row's penalty; or its demand, of which the least is to stay out
    double out_share;    // of that demand, for OUT_UP_TO_SHARE
    Buckets neighbors;   // see neighbors.h; all zeros unless each group must be connected
} Rules;

// A distance may pass the limit by this share, which is what rounding adds.
#define DISTANCE_ROUNDING 1e-12

// Start from these, and set the rows and k.
static const Rules NO_RULES = {.most_moves = INFINITY, .max_distance = INFINITY};

// A group's part of all rows of a value is part / whole.
typedef struct {
    double part, whole;
} Share;

Share share_of(const Rules *rules, size_t group);
// Whether the start is more than a place to begin.
bool limits_moves(const Rules *rules);
// Whether any rule but a greatest distance tells one row from another with the same amounts.
bool binds_single_rows(const Rules *rules);

static inline bool is_about_sizes(const char *option)
{
    return strcmp(option, "sizes") == 0;
}

// Whether the demand that stays out matters before all costs.
static inline bool weighs_what_is_out(const Rules *rules)
{
    return rules->leaving == OUT_IF_NEEDED || rules->leaving == OUT_UP_TO_SHARE;
}

// All but the spans, and the names of the start.
void rules_free(Rules *rules);
