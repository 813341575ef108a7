#include "request.h"

#include "base/memory.h"
#include "base/message.h"
#include "base/sort.h"
#include "table/ids.h"
#include "table/missing.h"
#include "table/number.h"
#include "table/numeric.h"
#include "table/stream.h"

static bool is_percentage(Text text)
{
    text = text_trim(text);
    return text_take_suffix(&text, "%");
}

// From 0 up; 5% is 0.05.
static bool fraction_parse(Text text, double *value)
{
    const bool is_read = is_percentage(text) ? !memchr(text.bytes, ',', text.length) &&
                                                   percentage_parse(text, '.', value)
                                             : plain_number_parse(text, value);
    return is_read && *value >= 0 && *value <= LARGEST_INPUT;
}

static bool amount_parse(Text text, double *value)
{
    return plain_number_parse(text, value) && *value >= 0;
}

static bool wanted_parse(Text text, bool (*parse)(Text, double *), Wanted *wanted)
{
    Text low = text;
    text_next_item(&text, ':', &low);
    *wanted = (Wanted){0, NAN};
    if (!text.bytes)
        return parse(low, &wanted->low);
    return (low.length == 0 || parse(low, &wanted->low)) && parse(text, &wanted->high) &&
           wanted->low <= wanted->high;
}

static void take_alpha(const Option *option, const char *text)
{
    Wanted *alpha = option->target;
    if (!wanted_parse(text_of(text), fraction_parse, alpha))
        refuse_option(option, text, "a number from 0 up, such as 1.03, 103% or a range 1:1.01");
    const double most = fmax(alpha->low, alpha->high);
    if (strchr(text, '%') && most > 0 && most < 0.5)
        warn("--alpha %s is that share of today's revenue; for %g%% more, write %g%%", text,
             100 * most, 100 + 100 * most);
}

static void take_revenue(const Option *option, const char *text)
{
    if (!wanted_parse(text_of(text), amount_parse, option->target))
        refuse_option(option, text, "a number from 0 up, or a range such as 5000:5100");
}

static void take_change(const Option *option, const char *text)
{
    double value = 0;
    if (!fraction_parse(text_of(text), &value))
        refuse_option(option, text, "an amount from 0 up, or a percentage such as 15%");
    *(Change *)option->target =
        is_percentage(text_of(text)) ? (Change){0, value} : (Change){value, 0};
}

static void take_max_offset(const Option *option, const char *text)
{
    PriceOptions *options = option->target;
    options->is_offset_a_percentage = is_percentage(text_of(text));
    if (!fraction_parse(text_of(text), &options->max_offset))
        refuse_option(option, text, "a number from 0 up, or a percentage such as 10%");
}

void add_price_options(Command *command, PriceOptions *options, Request *request)
{
    *options = (PriceOptions){.max_offset = NAN, .ending = NAN};
    *request = (Request){.rules = NO_PRICE_RULES, .alpha = {NAN, NAN}, .revenue = {NAN, NAN}};
    PriceRules *rules = &request->rules;
    const Option table[] = {
        {"max-offset", 0, "Z", take_max_offset, options,
         "instead of -k: the fewest groups within Z"},
        {"alpha", 0, "A[:HI]", take_alpha, &request->alpha,
         "reach A times today's revenue; default 1"},
        {"revenue", 0, "R[:HI]", take_revenue, &request->revenue, "reach this revenue"},
        {"relative", 0, NULL, take_flag, &rules->is_relative,
         "offsets are fractions of the old price"},
        {"step", 0, "S", take_positive, &options->step, "new prices are multiples of S"},
        {"ending", 0, "E", take_amount, &options->ending,
         "plus E, such as 0.99; S is then 1 by default"},
        {"prices", 0, "FILE", take_input, &options->ladder, "new prices come from this ladder"},
        {"max-up", 0, "P%|A", take_change, &rules->max_up, "no price rises by more"},
        {"max-down", 0, "P%|A", take_change, &rules->max_down, "no price falls by more"},
        {"floor", 0, "COLUMN", take_string, &options->floor, "no new price is under this"},
        {"ceiling", 0, "COLUMN", take_string, &options->ceiling, "no new price is over this"},
        {"leave-out", 0, NULL, take_flag, &rules->leaves_out,
         "rows that no allowed price fits keep their own"},
        {"bounded", 0, NULL, take_flag, &rules->is_bounded,
         "a group's price lies within its old prices"},
        {"overlap", 0, NULL, take_flag, &rules->may_overlap, "a dearer row may get a lower price"},
    };
    command_add(command, table, LENGTH(table));
}

static void doubt_amount(const PriceRules *rules, Change change, const char *option)
{
    if (rules->is_relative && change.amount > 0 && change.amount < 1)
        warn("%s %g is an amount of money, even with --relative; for a share, write %g%%", option,
             change.amount, 100 * change.amount);
}

void settle_price_options(const PriceOptions *options, Request *request)
{
    PriceRules *rules = &request->rules;
    if (!isnan(request->alpha.low) && !isnan(request->revenue.low))
        die("give either --alpha or --revenue");
    if (isnan(request->alpha.low) && isnan(request->revenue.low))
        request->alpha.low = 1;
    rules->max_offset = options->max_offset;
    rules->is_relative |= options->is_offset_a_percentage;
    if (options->step > 0 || !isnan(options->ending))
        rules->grid = grid_of(options->step > 0 ? options->step : 1,
                              isnan(options->ending) ? 0 : options->ending);
    doubt_amount(rules, rules->max_up, "--max-up");
    doubt_amount(rules, rules->max_down, "--max-down");
    if (rules->leaves_out && isinf(rules->max_up.amount) && isinf(rules->max_down.amount) &&
        isnan(rules->max_offset) && !options->floor && !options->ceiling)
        warn("with no limit, any price fits any row, and --leave-out leaves none out; give "
             "--max-up or --max-down");
}

// Within these limits, no product in the search leaves the range of a double.
static void check_size(const Table *table, size_t row, size_t column, double value)
{
    if (value < 0)
        refuse_cell(table, row, column, "is negative");
    if (value > 1e30 || (value > 0 && value < 1e-30))
        refuse_cell(table, row, column, "is beyond the limits of 1e-30 and 1e30");
}

static double *read_amounts(Table *table, size_t column, bool may_be_zero)
{
    double *values = needed_amounts(table, column);
    for (size_t row = 0; row < table->rows; row++) {
        if (values[row] == 0 && !may_be_zero)
            refuse_cell(table, row, column, "is zero, so --relative has nothing to divide by");
        check_size(table, row, column, values[row]);
    }
    return values;
}

static double *read_weights(Table *table, bool revenue_matters)
{
    const size_t column = optional_column(&table->header, "weight");
    if (assigned_name(&table->header, "id"))
        id_column(table);
    if (column != NONE)
        return read_amounts(table, column, true);
    inform("there is no column \"weight\", so each row counts once");
    if (revenue_matters && unused_number_column(table) != NONE) {
        id_column(table);
        suggest_column(&table->header, "weight", ", so each row counts 1",
                       unused_number_column(table));
    }
    double *weights = NEW(double, table->rows);
    for (size_t row = 0; row < table->rows; row++)
        weights[row] = 1;
    return weights;
}

// NaN for a row that has none. The old price may be a limit too.
static double *read_limit(Table *table, const char *name, const char *option, size_t price_column)
{
    const size_t column = find_column(&table->header, text_of(name)) == price_column
                              ? price_column
                              : named_column(&table->header, text_of(name), option);
    double *values = NEW(double, table->rows);
    Misses misses = {.table = table};
    size_t blanks = 0, first = NONE;
    for (size_t row = 0; row < table->rows; row++) {
        const bool is_blank = table_is_blank(table, row, column);
        values[row] = is_blank ? NAN : needed_number(&misses, row, column);
        check_size(table, row, column, values[row]);
        if (is_blank && !is_left_out(table, row) && blanks++ == 0)
            first = row;
    }
    refuse_misses(&misses);
    table_mark_read(table, column);
    if (blanks > 0)
        warn("%s:%zu: column \"%s\" is empty in %zu row%s, where %s sets no limit",
             table->header.file, table->lines[first], table->header.names[column], blanks,
             plural(blanks), option);
    return values;
}

static PriceLimits *read_limits(const PriceOptions *options, Table *table, size_t price_column)
{
    if (!options->floor && !options->ceiling)
        return NULL;
    double *floors =
               options->floor ? read_limit(table, options->floor, "--floor", price_column) : NULL,
           *ceilings = options->ceiling
                           ? read_limit(table, options->ceiling, "--ceiling", price_column)
                           : NULL;
    PriceLimits *limits = NEW(PriceLimits, table->rows);
    for (size_t row = 0; row < table->rows; row++)
        limits[row] = (PriceLimits){fmax(floors ? floors[row] : NAN, -INFINITY),
                                    fmin(ceilings ? ceilings[row] : NAN, INFINITY)};
    FREE_ALL(floors, ceilings);
    return limits;
}

// With steps as well, a price must be on both.
static Grid read_ladder(const char *path, const char *by, const Table *input, const Grid *steps)
{
    Table table = table_read(path, input->header.options, "prices.");
    table_refuse_short_rows(&table);
    const size_t column = required_column(&table.header, "price");
    warn_of_by_columns(&table.header, by);
    Ranked *order = NEW(Ranked, table.rows);
    for (size_t row = 0; row < table.rows; row++) {
        order[row] = (Ranked){table_number(&table, row, column), row};
        check_size(&table, row, column, order[row].key);
    }
    sort_ranked(order, table.rows);
    double *rungs = NEW(double, table.rows);
    size_t count = 0;
    for (size_t r = 0; r < table.rows; r++)
        if ((r == 0 || order[r].key > order[r - 1].key) &&
            grid_floor(steps, order[r].key) == order[r].key)
            rungs[count++] = order[r].key;
    if (count == 0)
        die("%s: %s", table.header.file,
            table.rows ? "none of its prices keeps --step and --ending" : "there are no prices");
    free(order);
    table_free(&table);
    return (Grid){.rungs = rungs, .rung_count = count};
}

void read_request(const PriceOptions *options, const char *by, Table *table, Request *request)
{
    table_refuse_short_rows(table);
    const size_t column = required_column(&table->header, "price");
    request->prices = read_amounts(table, column, !request->rules.is_relative);
    request->limits = read_limits(options, table, column);
    request->weights = read_weights(table, request->alpha.low != 0 || !isnan(request->alpha.high));
    if (options->ladder)
        request->rules.grid = read_ladder(options->ladder, by, table, &request->rules.grid);
}

void price_request_free(Request *request)
{
    FREE_ALL(request->prices, request->weights, request->limits, request->rules.grid.rungs);
}
