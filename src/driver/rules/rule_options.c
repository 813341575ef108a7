#include "rule_options.h"

#include <math.h>

#include "base/memory.h"
#include "base/message.h"

void take_sizes(const Option *option, const char *text)
{
    RuleOptions *options = option->target;
    SizeRule *rule = &options->sizes;
    options->has_sizes = true;
    rule->is_equal = strcmp(text, "equal") == 0;
    rule->count = 0;
    if (rule->is_equal || strcmp(text, "free") == 0)
        return;
    rule->list = reallocate(rule->list, strlen(text) + 1, sizeof *rule->list);
    for (Text rest = text_of(text), item; text_next_item(&rest, ',', &item);) {
        Size *size = &rule->list[rule->count++];
        if (!range_parse(item, &size->least, &size->most) || size->most == 0)
            refuse_option(option, text,
                          "equal, free, or a list of sizes from 1 such as 5,4,3 or 9:14,8:12");
        size->least = MAX(size->least, 1);
    }
}

static void require_room(const Option *option, size_t count)
{
    if (count == MOST_REPEATS)
        die("--%s: the limit is %d of these", option->name, MOST_REPEATS);
}

static void take_repeat(const Option *option, const char *text)
{
    Repeats *repeats = option->target;
    require_room(option, repeats->count);
    repeats->texts[repeats->count++] = text;
}

// A column's limits end where the next column's name begins.
static void take_limits(const Option *option, const char *text)
{
    static const char EXPECTED[] =
        "a column and its limit, such as volume=12, volume=8:12 or volume=10,12,14";
    RuleOptions *options = option->target;
    for (const char *start = text, *end = NULL; start; start = end ? end + 1 : NULL) {
        const char *equals = strchr(start, '='), *next = equals ? strchr(equals + 1, '=') : NULL;
        end = next ? memrchr(equals, ',', (size_t)(next - equals)) : NULL;
        if (!equals || equals == start || (next && !end))
            refuse_option(option, text, EXPECTED);
        require_room(option, options->limit_count);
        ColumnLimit *limit = &options->limits[options->limit_count++];
        limit->column = (Text){start, (size_t)(equals - start)};
        if (!limits_parse(
                option, end ? (Text){equals + 1, (size_t)(end - equals - 1)} : text_of(equals + 1),
                &limit->limits))
            refuse_option(option, text, EXPECTED);
    }
}

static void take_slack(const Option *option, const char *text)
{
    uint64_t slack = 0;
    if (!whole_number_parse(text_of(text), &slack) || slack > UINT32_MAX)
        refuse_option(option, text, "a number of rows from 0");
    *(size_t *)option->target = slack;
}

static void take_most_moves(const Option *option, const char *text)
{
    RuleOptions *options = option->target;
    Text number = text_trim(text_of(text));
    options->are_moves_a_share = text_take_suffix(&number, "%");
    double *most = &options->most_moves;
    if (!plain_number_parse(number, most) || *most < 0 ||
        (options->are_moves_a_share ? *most > 100 : *most != floor(*most)))
        refuse_option(option, text, "a number of rows from 0, or a share such as 10%");
}

void add_rule_options(Command *command, RuleOptions *options, unsigned traits)
{
    *options = (RuleOptions){.is_offered = true,
                             .traits = traits,
                             .slack = NONE,
                             .move_cost = NAN,
                             .most_moves = NAN,
                             .max_distance = NAN};
    const Option capacity = {"capacity", 0, "[LO:]HI", take_capacities, &options->capacities, NULL},
                 sizes = {"sizes", 0, "equal|LIST", take_sizes, options, NULL},
                 distance = {"max-distance", 0, "D", take_amount, &options->max_distance, NULL};
    const Option shared[] = {
        {"limit", 0, "COLUMN=[LO:]HI", take_limits, options, NULL},
        {"balance", 0, "COLUMN[=P%],...", take_repeat, &options->balances, NULL},
        {"slack", 0, "N", take_slack, &options->slack, NULL},
        {"together", 0, "COLUMN", take_repeat, &options->together, NULL},
        {"apart", 0, "COLUMN", take_repeat, &options->apart, NULL},
        {"links", 0, "FILE", take_input, &options->links, NULL},
        {"pin", 0, "COLUMN", take_string, &options->pin, NULL},
        {"move-cost", 0, "C", take_amount, &options->move_cost, NULL},
        {"max-moves", 0, "N|P%", take_most_moves, options, NULL},
    };
    const Option leaving[] = {
        {"leave-out", 0, NULL, take_flag, &options->leaves_out, NULL},
        {"penalty", 0, "C|COLUMN", take_string, &options->penalty, NULL},
    };
    const Option connection[] = {
        {"neighbors", 0, "FILE", take_input, &options->neighbors, NULL},
        {"connected", 0, NULL, take_flag, &options->is_connected, NULL},
    };
    command->list_heading = "Rules, explained in allot-rules(7):";
    command_add_listed(command, &capacity, !(traits & OWN_CAPACITY));
    command_add_listed(command, &sizes, !(traits & OWN_SIZES));
    command_add_listed(command, shared, LENGTH(shared));
    command_add_listed(command, &distance, (traits & DISTANCE_RULE) != 0);
    command_add_listed(command, leaving, traits & LEAVING_RULES ? LENGTH(leaving) : 0);
    command_add_listed(command, connection, traits & CONNECTION_RULES ? LENGTH(connection) : 0);
    command_allow_repeats(command, "limit,balance,together,apart");
}

void rule_options_free(RuleOptions *options)
{
    for (size_t l = 0; l < options->limit_count; l++)
        amounts_free(&options->limits[l].limits);
    amounts_free(&options->capacities);
    free(options->sizes.list);
}

size_t listed_groups(const RuleOptions *options, const char **option)
{
    const char *first = "--capacity";
    size_t listed = options->capacities.count > 1 ? options->capacities.count : 0;
    for (size_t l = 0; l <= options->limit_count; l++) {
        const size_t count =
            l < options->limit_count ? options->limits[l].limits.count : options->sizes.count;
        const char *name = l < options->limit_count ? "--limit" : "--sizes";
        if (count > 1 && listed > 0 && count != listed)
            die("%s lists %zu groups, but %s %zu", first, listed, name, count);
        first = listed == 0 && count > 1 ? name : first;
        listed = count > 1 ? count : listed;
    }
    if (option)
        *option = first;
    return listed;
}

const char *move_rule(const RuleOptions *options)
{
    if (!options->is_offered)
        return NULL;
    return options->pin                  ? "--pin"
           : !isnan(options->move_cost)  ? "--move-cost"
           : !isnan(options->most_moves) ? "--max-moves"
                                         : NULL;
}

bool has_rules(const RuleOptions *options)
{
    const bool has_capacity = options->traits & OWN_CAPACITY ? options->capacities.lows != NULL
                                                             : options->capacities.count > 0;
    return options->is_offered &&
           (has_capacity || (options->has_sizes && !(options->traits & OWN_SIZES)) ||
            options->limit_count > 0 || options->balances.count > 0 ||
            options->together.count > 0 || options->apart.count > 0 || options->links ||
            move_rule(options) || !isnan(options->max_distance) || rules_leave_out(options) ||
            needs_connected_groups(options) || options->has_own_rule);
}
