// The options that state rules.
#pragma once

#include <math.h>

#include "driver/demands.h"
#include "links.h"
#include "models/partition/size_rule.h"

enum { MOST_REPEATS = 32 };

// The values of an option that may be given many times.
typedef struct {
    const char *texts[MOST_REPEATS];
    size_t count;
} Repeats;

typedef struct {
    Text column;
    Amounts limits;
} ColumnLimit;

// The rules that not every tool has. These are bits, to be gathered in a set.
typedef enum {
    DISTANCE_RULE = 1,
    LEAVING_RULES = 2, // --leave-out and --penalty
    OWN_CAPACITY = 4,  // the tool has the option, and its model keeps the high limits
    OWN_SIZES = 8,     // likewise, and it has exactly k groups
    CONNECTION_RULES = 16,
} RuleTraits;

// All zeros is a tool with no rules.
typedef struct {
    bool is_offered;
    unsigned traits;
    Amounts capacities;
    SizeRule sizes;
    bool has_sizes;
    ColumnLimit limits[MOST_REPEATS];
    size_t limit_count;
    Repeats balances, together, apart;
    size_t slack; // NONE if it is not given
    const char *links, *neighbors, *pin, *penalty;
    double move_cost, most_moves, max_distance; // NaN if they are not given
    bool are_moves_a_share, leaves_out, is_connected;
    LinkFile (*link_polygons)(
        Table *table); // that of polygons.h, which only tools with --connected link with
    bool has_own_rule; // one that the tool reads itself
} RuleOptions;

// The roles that -c may name in the file of --links.
#define RULE_ROLES "links.from,links.to,links.link"

// A tool's own --capacity and --sizes must have their targets here too.
void add_rule_options(Command *command, RuleOptions *options, unsigned traits);
// For an option whose target is RuleOptions.
void take_sizes(const Option *option, const char *text);
void rule_options_free(RuleOptions *options);

// How many groups the longest list has, which keep their numbers; else 0. Refuses lists that
// differ. `option` gets its name, unless it is NULL.
size_t listed_groups(const RuleOptions *options, const char **option);
// Whether there is a rule that the model's own solver does not keep.
bool has_rules(const RuleOptions *options);
// The first of --pin, --move-cost and --max-moves that is given, or NULL.
const char *move_rule(const RuleOptions *options);

static inline bool needs_k_groups(const RuleOptions *options)
{
    return options->has_sizes || options->balances.count > 0;
}

static inline bool needs_connected_groups(const RuleOptions *options)
{
    return options->neighbors || options->is_connected;
}

static inline bool has_rule_costs(const RuleOptions *options)
{
    return options->is_offered && (options->penalty || !isnan(options->move_cost));
}

static inline bool rules_leave_out(const RuleOptions *options)
{
    return options->leaves_out || options->penalty;
}
