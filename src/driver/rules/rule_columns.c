#include "rule_columns.h"

#include "base/memory.h"
#include "base/message.h"
#include "driver/rules/marks.h"
#include "table/ids.h"
#include "table/missing.h"
#include "table/number.h"

static const double LARGEST_AMOUNT = 1e30;

// A column of numbers with more values than this is hardly a category.
enum { MOST_NUMBERED_VALUES = 10 };

// A role stands for its column, if none has that name.
static size_t rule_column(Header *header, Text name, const char *option)
{
    const bool is_role = find_column(header, name) == NONE &&
                         text_same_name(name, text_of("demand")) && has_role(header, "demand");
    return is_role ? optional_column(header, "demand") : named_column(header, name, option);
}

// With no column, each row counts 1.
static double *read_amounts(Table *table, size_t column)
{
    double *amounts = column == NONE ? NEW(double, table->rows) : needed_amounts(table, column);
    for (size_t row = 0; row < table->rows; row++) {
        amounts[row] = column == NONE ? 1 : amounts[row];
        if (amounts[row] > LARGEST_AMOUNT)
            refuse_cell(table, row, column, "is over the limit of 1e30 for an amount");
    }
    return amounts;
}

static LimitedSum *add_sum(RuleColumns *columns, const char *option, Table *table, size_t column)
{
    columns->sums = reallocate(columns->sums, columns->sum_count + 1, sizeof *columns->sums);
    columns->sums[columns->sum_count] =
        (LimitedSum){option,
                     column == NONE ? NULL : table->header.names[column],
                     read_amounts(table, column),
                     {0},
                     INFINITY};
    return &columns->sums[columns->sum_count++];
}

static Spans spans_of(const Amounts *limits, bool has_highs)
{
    const Spans spans = {NEW(Span, limits->count), limits->count};
    for (size_t g = 0; g < spans.count; g++)
        spans.items[g] =
            (Span){limits->lows ? limits->lows[g] : 0, has_highs ? limits->values[g] : INFINITY};
    return spans;
}

static void read_limits(RuleColumns *columns, Table *table)
{
    const RuleOptions *options = columns->options;
    const bool has_highs = !(options->traits & OWN_CAPACITY);
    if (has_highs ? options->capacities.count > 0 : options->capacities.lows != NULL)
        add_sum(columns, "capacity", table, optional_column(&table->header, "demand"))->spans =
            spans_of(&options->capacities, has_highs);
    for (const ColumnLimit *limit = options->limits; limit < options->limits + options->limit_count;
         limit++)
        add_sum(columns, "limit", table, rule_column(&table->header, limit->column, "--limit"))
            ->spans = spans_of(&limit->limits, true);
    if (options->traits & OWN_SIZES || options->sizes.count == 0)
        return;
    const Spans spans = {NEW(Span, options->sizes.count), options->sizes.count};
    for (size_t g = 0; g < spans.count; g++)
        spans.items[g] =
            (Span){(double)options->sizes.list[g].least, (double)options->sizes.list[g].most};
    add_sum(columns, "sizes", table, NONE)->spans = spans;
}

// With no column, all rows have one value.
static void add_values(ValueColumn **list, size_t *count, const char *option, const Table *table,
                       size_t column)
{
    ValueColumn added = {
        option, column == NONE ? NULL : table->header.names[column], NEW(size_t, table->rows), {0}};
    for (size_t row = 0; row < table->rows; row++) {
        Scratch scratch;
        added.value_of[row] =
            column == NONE ? dictionary_add(&added.values, text_of(""))
            : table_is_blank(table, row, column)
                ? NONE
                : dictionary_add(&added.values, row_key(table, column, row, &scratch));
    }
    *list = reallocate(*list, *count + 1, sizeof **list);
    (*list)[(*count)++] = added;
}

// COLUMN, or COLUMN=P%.
static void read_balance(RuleColumns *columns, Table *table, const char *entry)
{
    const char *equals =
        find_column(&table->header, text_of(entry)) == NONE ? strrchr(entry, '=') : NULL;
    const size_t column =
        rule_column(&table->header,
                    equals ? (Text){entry, (size_t)(equals - entry)} : text_of(entry), "--balance");
    double tolerance = 0;
    if (!equals)
        add_values(&columns->categories, &columns->category_count, "balance", table, column);
    else if (table->columns[column].words + table->columns[column].blanks == table->rows &&
             table->columns[column].percentages == 0)
        die("--balance: \"%s\" has no numbers; to spread its values, give it with no percentage",
            table->header.names[column]);
    else if (percentage_parse(text_of(equals + 1), '.', &tolerance) && tolerance >= 0)
        add_sum(columns, "balance", table, column)->tolerance = tolerance;
    else
        die("--balance: \"%s\" is not a column and a percentage, such as revenue=10%%", entry);
}

static void read_balances(RuleColumns *columns, Table *table)
{
    const RuleOptions *options = columns->options;
    for (size_t b = 0; b < options->balances.count; b++) {
        size_t count = 0;
        char **entries = listed_names(&table->header, options->balances.texts[b], &count);
        for (size_t e = 0; e < count; e++)
            read_balance(columns, table, entries[e]);
        free_names(entries, count);
    }
    if (options->slack != NONE && columns->category_count == 0)
        die("--slack goes with --balance and a column that has no percentage");
    if (options->sizes.is_equal && !(options->traits & OWN_SIZES))
        add_values(&columns->categories, &columns->category_count, "sizes", table, NONE);
}

static void read_penalties(RuleColumns *columns, Table *table)
{
    const Text penalty = text_of(columns->options->penalty);
    double cost = 0;
    const bool is_number = plain_number_parse(penalty, &cost);
    if (cost < 0)
        die("--penalty: \"%.*s\" is not a cost from 0 up, or a column", SHOWN(penalty));
    columns->out_amounts =
        read_amounts(table, is_number ? NONE : rule_column(&table->header, penalty, "--penalty"));
    for (size_t row = 0; is_number && row < table->rows; row++)
        columns->out_amounts[row] = cost;
}

static RuleColumns read_own_columns(const RuleOptions *options, Table *table)
{
    RuleColumns columns = {.options = options};
    read_limits(&columns, table);
    read_balances(&columns, table);
    for (size_t t = 0; t < options->together.count; t++)
        add_values(&columns.linking, &columns.linking_count, "together", table,
                   named_column(&table->header, text_of(options->together.texts[t]), "--together"));
    for (size_t a = 0; a < options->apart.count; a++)
        add_values(&columns.linking, &columns.linking_count, "apart", table,
                   named_column(&table->header, text_of(options->apart.texts[a]), "--apart"));
    if (options->pin)
        named_column(&table->header, text_of(options->pin), "--pin");
    if (options->penalty)
        read_penalties(&columns, table);
    if (options->leaves_out)
        columns.out_amounts = read_amounts(table, optional_column(&table->header, "demand"));
    return columns;
}

void take_rule_columns(const RuleOptions *options, Table *table)
{
    if (!has_rules(options))
        return;
    RuleColumns columns = read_own_columns(options, table);
    rule_columns_free(&columns);
}

static void doubt_categories(const RuleColumns *columns, const Table *table)
{
    for (const ValueColumn *category = columns->categories;
         category < columns->categories + columns->category_count; category++)
        if (category->column &&
            category->values.count > MIN(MOST_NUMBERED_VALUES, table->rows / 2) &&
            table_is_numeric(table, find_column(&table->header, text_of(category->column))))
            warn("--balance: each of the %zu numbers in \"%s\" is spread by itself; to balance "
                 "their sum, give %s=10%%",
                 category->values.count, category->column, category->column);
}

static void warn_of_island(const LinkFile *links, Table *table)
{
    size_t count = 0, *rows = kept_rows(table, &count), islands = 0, first = 0;
    Buckets neighbors = neighbors_of_rows(links, rows, count);
    for (size_t r = count; count > 1 && r-- > 0;)
        if (bucket_size(&neighbors, r) == 0) {
            islands++;
            first = rows[r];
        }
    Scratch scratch;
    if (islands > 0)
        warn("%s:%zu: \"%.*s\" is an island, and can only be a group by itself; give it a "
             "neighbour with --neighbors (%zu such row%s)",
             table->header.file, table->lines[first],
             SHOWN(row_id(table, id_column(table), first, &scratch)), islands, plural(islands));
    buckets_free(&neighbors);
    free(rows);
}

RuleColumns read_rule_columns(const RuleOptions *options, Table *table)
{
    if (!has_rules(options))
        return (RuleColumns){.options = options};
    RuleColumns columns = read_own_columns(options, table);
    doubt_categories(&columns, table);
    if (options->pin)
        columns.is_pinned = read_marks(table, options->pin, "--pin");
    if (options->links)
        columns.links = read_links(options->links, table, false);
    if (needs_connected_groups(options)) {
        columns.neighbors = options->neighbors ? read_links(options->neighbors, table, true)
                                               : options->link_polygons(table);
        warn_of_island(&columns.neighbors, table);
    }
    return columns;
}

static void free_values(ValueColumn *list, size_t count)
{
    for (size_t c = 0; c < count; c++) {
        free(list[c].value_of);
        dictionary_free(&list[c].values);
    }
    free(list);
}

void rule_columns_free(RuleColumns *columns)
{
    for (size_t s = 0; s < columns->sum_count; s++)
        FREE_ALL(columns->sums[s].amounts, columns->sums[s].spans.items);
    free_values(columns->categories, columns->category_count);
    free_values(columns->linking, columns->linking_count);
    link_file_free(&columns->links);
    link_file_free(&columns->neighbors);
    FREE_ALL(columns->sums, columns->is_pinned, columns->out_amounts);
}

static double *pick_amounts(const double *amounts, const size_t *rows, size_t count)
{
    double *picked = NEW(double, count);
    for (size_t r = 0; amounts && r < count; r++)
        picked[r] = amounts[rows[r]];
    return picked;
}

// With the values that these rows have, numbered anew.
static Category pick_values(const ValueColumn *column, const size_t *rows, size_t count)
{
    Category category = {column->option, column->column, new_nones(count), NEW(Text, count), 0, 0};
    Dictionary seen = {0};
    for (size_t r = 0; r < count; r++) {
        if (column->value_of[rows[r]] == NONE)
            continue;
        const Text name = dictionary_text(&column->values, column->value_of[rows[r]]);
        category.values[r] = dictionary_add(&seen, name);
        category.names[category.values[r]] = name;
    }
    category.count = seen.count;
    dictionary_free(&seen);
    return category;
}

static void add_link_sets(const ValueColumn *column, const size_t *rows, Rules *rules)
{
    const Category values = pick_values(column, rows, rules->rows);
    Buckets sets = buckets_of(values.values, rules->rows, values.count);
    rules->links = reallocate(rules->links, rules->link_count + values.count, sizeof *rules->links);
    for (size_t s = 0; s < values.count; s++)
        if (bucket_size(&sets, s) > 1)
            rules->links[rules->link_count++] = (LinkSet){
                column->option, strcmp(column->option, "apart") == 0,
                CLONE(bucket_members(&sets, s), bucket_size(&sets, s)), bucket_size(&sets, s)};
    buckets_free(&sets);
    FREE_ALL(values.values, values.names);
}

// A range of sizes counts as its middle.
static double *shares_of_sizes(const SizeRule *sizes, size_t rows)
{
    double *shares = sizes->count > 1 ? NEW(double, sizes->count) : NULL;
    for (size_t g = 0; shares && g < sizes->count; g++)
        shares[g] = (double)(sizes->list[g].least +
                             MAX(MIN(sizes->list[g].most, rows), sizes->list[g].least));
    return shares;
}

static void add_move_rules(const RuleColumns *columns, const size_t *rows, Rules *rules)
{
    const RuleOptions *options = columns->options;
    double homed = 0;
    for (size_t r = 0; rules->homes.name_of && r < rules->rows; r++) {
        homed += rules->homes.name_of[r] != NONE;
        rules->homes.is_pinned[r] =
            columns->is_pinned && columns->is_pinned[rows[r]] && rules->homes.name_of[r] != NONE;
    }
    if (options->move_cost > 0)
        rules->move_cost = options->move_cost;
    if (options->is_offered && !isnan(options->most_moves))
        rules->most_moves = options->are_moves_a_share
                                ? floor(options->most_moves * homed / 100 * (1 + 1e-12))
                                : options->most_moves;
}

Rules rules_for_rows(const RuleColumns *columns, const size_t *rows, size_t count, size_t k,
                     Homes homes)
{
    const RuleOptions *options = columns->options;
    Rules rules = NO_RULES;
    rules.rows = count;
    rules.k = k;
    rules.homes = homes;
    rules.binds = has_rules(options);
    add_move_rules(columns, rows, &rules);
    if (!rules.binds)
        return rules;
    rules.needs_k_groups = needs_k_groups(options) && !(options->traits & OWN_SIZES);
    rules.sums = NEW(LimitedSum, columns->sum_count);
    for (; rules.sum_count < columns->sum_count; rules.sum_count++) {
        rules.sums[rules.sum_count] = columns->sums[rules.sum_count];
        rules.sums[rules.sum_count].amounts =
            pick_amounts(columns->sums[rules.sum_count].amounts, rows, count);
    }
    rules.categories = NEW(Category, columns->category_count);
    for (; rules.category_count < columns->category_count; rules.category_count++) {
        Category *category = &rules.categories[rules.category_count];
        *category = pick_values(&columns->categories[rules.category_count], rows, count);
        category->slack = category->column && options->slack != NONE ? options->slack : 0;
    }
    rules.shares = shares_of_sizes(&options->sizes, count);
    for (size_t l = 0; l < columns->linking_count; l++)
        add_link_sets(&columns->linking[l], rows, &rules);
    add_linked_pairs(&columns->links, rows, &rules);
    if (needs_connected_groups(options))
        rules.neighbors = neighbors_of_rows(&columns->neighbors, rows, count);
    rules.max_distance = isnan(options->max_distance) ? INFINITY : options->max_distance;
    rules.leaving = options->leaves_out                             ? OUT_IF_NEEDED
                    : options->penalty || options->sizes.leaves_out ? OUT_AT_PENALTY
                                                                    : NEVER_OUT;
    rules.out_amounts = pick_amounts(columns->out_amounts, rows, count);
    return rules;
}
