// lotdemand: what will each branch sell in each size, judging by past products?
#include "base/message.h"
#include "base/pipeline.h"
#include "intake.h"
#include "sheet.h"
#include "table/missing.h"
#include "window.h"

typedef struct {
    IntakeOptions intake;
    Window window;
    const char *path, *supply_path, *branches_path, *totals_path, *sizes;
    double total;
    Method method;
    int digits;
} Settings;

static void take_percent(const Option *option, const char *text)
{
    double *percent = option->target;
    Text number = text_of(text);
    const bool has_sign = text_take_suffix(&number, "%");
    if (!plain_number_parse(number, percent) || *percent <= 0 || *percent > 100)
        refuse_option(option, text, "a percentage above 0 and up to 100");
    if (*percent < 1 && !has_sign)
        warn("--%s %s is under one percent; for %g%% write %g", option->name, text, 100 * *percent,
             100 * *percent);
}

static void parse_settings(Settings *settings, int argc, char **argv)
{
    Command command = {.name = "lotdemand",
                       .purpose = "Estimate each branch's demand in each size from past sales.",
                       .example = "lotdemand --total 11000 sales.csv | lotfit -k 4 --total 5%"};
    IntakeOptions *intake = &settings->intake;
    intake->threads = core_count();
    const Option options[] = {
        {"total", 0, "N", take_positive, &settings->total,
         "scale to N; default: a product's mean sales"},
        {"totals", 0, "FILE", take_input, &settings->totals_path,
         "or to a total for each value of --by"},
        {"supply", 0, "FILE", take_input, &settings->supply_path,
         "what was offered: product branch size supplied"},
        {"in-stock", 0, NULL, take_flag, &settings->window.is_in_stock,
         "judge a size by the days before it sold out"},
        {"shrink", 0, NULL, take_flag, &settings->method.shrinks,
         "pull thin branches towards the chain's curve"},
        {"from", 0, "DATE", take_string, &intake->from, "only the sales from this day on"},
        {"until", 0, "DATE", take_string, &intake->until, "and up to the end of this one"},
        {"days", 0, "D", take_count, &settings->window.days, "count each product's first D days"},
        {"sell-through", 0, "P", take_percent, &settings->window.sell_through,
         "or until P percent of its supply had sold"},
        {"branches", 0, "FILE", take_input, &settings->branches_path,
         "the new product goes only to these branches"},
        {"sizes", 0, "A,B,...", take_string, &settings->sizes, "and only in these sizes"},
        {"separate", 0, NULL, take_flag, &settings->method.is_separate,
         "estimate volumes and size profiles apart"},
        {"by", 0, "COLUMNS", take_string, &intake->by, "a separate estimate for each value"},
        {"date-order", 0, "dmy|mdy|ymd", take_choice, &intake->date_order,
         "how to read a date such as 4/3/22"},
        {"threads", 'j', "N", take_count, &intake->threads, NULL},
        digits_option(&settings->digits),
    };
    command_add(&command, options, LENGTH(options));
    add_input_options(&command, &intake->input,
                      "product,branch,size,day,sold,supply.product,supply.branch,supply.size,"
                      "supply.supplied,branches.branch,totals.total");
    add_missing_option(&command, &intake->input, false);
    settings->path = command_parse(&command, argc, argv);

    if (settings->window.days > 0 && settings->window.sell_through > 0)
        die("give either --days or --sell-through");
    if (settings->total > 0 && settings->totals_path)
        die("give either --total or --totals");
    if (settings->window.is_in_stock && !settings->supply_path)
        die("--in-stock needs --supply, to know when a size sold out");
    settings->method.has_lost_sales = settings->window.is_in_stock;
    intake->days_matter = settings->window.days > 0 || settings->window.sell_through > 0 ||
                          settings->window.is_in_stock || intake->from || intake->until;
}

int main(int argc, char **argv)
{
    Settings settings = {0};
    parse_settings(&settings, argc, argv);
    Ledger ledger = {0};
    Writer writer = {.digits = settings.digits};
    TotalsFile file =
        settings.totals_path
            ? read_totals_file(settings.totals_path, &settings.intake.input, settings.intake.by)
            : (TotalsFile){0};
    settings.window.period = read_sales(&ledger, settings.path, &settings.intake, &writer);
    if (settings.supply_path)
        read_supplies(&ledger, settings.supply_path, &settings.intake);
    Scope scope = read_scope(&ledger, settings.branches_path, settings.sizes, &settings.intake);
    Sheet sheet =
        fill_sheet(&ledger, &scope, counted_sales(&ledger, settings.window), settings.method);
    double *totals = totals_of_groups(&sheet, settings.totals_path ? &file : NULL, settings.total);
    write_sheet(&sheet, totals, &writer);

    free(totals);
    totals_file_free(&file);
    buffer_free(&writer.text);
    sheet_free(&sheet);
    scope_free(&scope);
    ledger_free(&ledger);
    return EXIT_SUCCESS;
}
