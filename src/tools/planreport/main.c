// planreport: what does this plan look like?
#include "arena.h"
#include "base/message.h"
#include "driver/geometry/feature_table.h"
#include "driver/nets/netfile.h"
#include "driver/places/axes_choice.h"
#include "driver/places/distance_options.h"
#include "table/r_and_pandas.h"
#include "table/stream.h"
#include "table/utf8.h"
#include "tools/planreport/read/cells.h"
#include "tools/planreport/read/kind.h"
#include "tools/planreport/read/places.h"
#include "tools/planreport/read/rows.h"
#include "tools/planreport/read/sites.h"
#include "tools/planreport/tell/reports.h"
#include "tools/planreport/write/formats.h"
#include "words.h"
#include "write/output.h"

#include <unistd.h>

typedef enum { HTML = 1, SVG, TEXT, CSV, GEOJSON } Format;

enum { PAGE_LIMIT = 4000000 };

typedef struct {
    InputOptions input;
    PlanOptions plan;
    ObjectiveLists objectives;
    Format format;
    GeojsonOptions geojson;
    const char *path, *output, *summary, *groups, *net, *sites, *kept_column, *series, *title;
    bool has_semicolons;
} Settings;

typedef struct {
    Table table, summary, groups, sites;
    Roads roads;
    TableKind shape;
    Plan plan;
    const Choices *choices;
    size_t choice_count, series_column;
} Input;

static void take_words(const Option *option, const char *text)
{
    Buffer mended = {0};
    utf8_mend(text_of(text), &mended);
    take_string(option, name_of(buffer_text(&mended)));
    buffer_free(&mended);
}

static void take_crs(const Option *option, const char *text)
{
    Text rest = text_of(text), authority;
    uint64_t number = 0;
    text_next_item(&rest, ':', &authority);
    if (!text_is_among(authority, "EPSG") || !rest.bytes || !whole_number_parse(rest, &number) ||
        number == 0 || number > UINT32_MAX)
        refuse_option(option, text, "a coordinate system such as EPSG:3067");
    *(uint32_t *)option->target = (uint32_t)number;
}

static Format usual_format(const char *path)
{
    static const char *const ENDINGS[] = {
        [SVG] = ".svg", [TEXT] = ".txt", [CSV] = ".csv", [GEOJSON] = ".geojson,.json"};
    if (is_standard_stream(path))
        return isatty(STDOUT_FILENO) ? TEXT : HTML;
    const char *ending = strrchr(path, '.');
    for (Format format = SVG; ending && format <= GEOJSON; format++)
        if (text_is_among(text_of(ending), ENDINGS[format]))
            return format;
    if (ending && text_is_among(text_of(ending), ".pdf,.png,.jpg,.xls,.xlsx,.ods,.docx,.tsv"))
        die("%s: the formats are .html, .svg, .txt, .csv and .geojson", path);
    ending = strrchr(file_name_of(path), '.');
    if (ending && !text_is_among(text_of(ending), ".html,.htm"))
        warn("%s: the ending is none of .html, .svg, .txt, .csv and .geojson, so this is HTML; "
             "choose with --format",
             path);
    return HTML;
}

static void check_settings(const Settings *settings)
{
    const Format format = settings->format;
    if (settings->has_semicolons && format != CSV)
        die("--semicolons goes only with --format csv");
    if ((settings->geojson.layer || settings->geojson.srid) && format != GEOJSON)
        die("%s goes only with --format geojson", settings->geojson.layer ? "--layer" : "--crs");
    if (settings->kept_column && !settings->sites)
        die("--keep-open marks a column of --sites, and there are none");
    if (format == CSV && (settings->summary || settings->groups || settings->net))
        warn("csv is the table itself, so --summary, --groups and --net are not read");
    if (format == CSV && (settings->sites || settings->plan.sums || settings->series))
        die("csv is the table itself, so it takes no --sites, --sum or --series");
    output_check(settings->output);
}

static void parse_settings(Settings *settings, int argc, char **argv)
{
    Command command = {.name = "planreport",
                       .purpose = "Show a plan, a summary or a front as a page to send on.",
                       .example =
                           "grasp-part -k 6 --summary s.tsv a.csv | planreport --summary s.tsv"};
    const Option options[] = {
        {"format", 0, "html|svg|text|csv|geojson", take_choice, &settings->format,
         "default html, or text on a terminal"},
        {"output", 'o', "FILE", take_string, &settings->output,
         "replace this file, whole or not at all"},
        {"summary", 0, "FILE", take_input, &settings->summary,
         "the solver's: say how close to the best it is"},
        {"groups", 0, "FILE", take_input, &settings->groups,
         "the solver's: add capacities, centres and costs"},
        {NULL, 'k', "N", take_count, &settings->plan.k, "this plan of a sweep"},
        {"sum", 0, "COLUMNS", take_string, &settings->plan.sums, "show these sums for each group"},
        {"series", 0, "COLUMN", take_string, &settings->series,
         "one curve for each value, such as a method"},
        {"title", 0, "TEXT", take_words, &settings->title, "the report's title"},
        {"unit", 0, "TEXT", take_words, &settings->plan.unit, "what distances or prices are in"},
        {"semicolons", 0, NULL, take_flag, &settings->has_semicolons,
         "csv with semicolons and decimal commas"},
        {"layer", 0, "rows|centers|outlines|lines", take_choice, &settings->geojson.layer,
         "geojson with only these"},
        {"crs", 0, "EPSG:N", take_crs, &settings->geojson.srid,
         "the coordinate system that geojson states"},
    };
    const Option repeated[] = {
        {"sites", 0, "FILE", take_input, &settings->sites, NULL},
        {"keep-open", 0, "COLUMN", take_string, &settings->kept_column, NULL},
        {"net", 0, "FILE", take_input, &settings->net, NULL},
        {"by", 0, "COLUMNS", take_string, &settings->plan.by, NULL},
        {"columns", 0, "COLUMNS", take_string, &settings->plan.columns, NULL},
        {"min", 0, "COLUMNS", take_objectives, &settings->objectives, NULL},
        {"max", 0, "COLUMNS", take_objectives, &settings->objectives, NULL},
    };
    command_add(&command, options, LENGTH(options));
    command.list_heading = "As the earlier tools had them:";
    command_add_listed(&command, repeated, LENGTH(repeated));
    add_input_options(
        &command, &settings->input,
        "id,lat,lon,x,y," CELL_ROLES("") ",weight,price," POINT_ROLES("sites.") "," NET_ROLES);
    command_allow_repeats(&command, "min,max");
    settings->input.read_json = read_feature_table;
    settings->path = command_parse(&command, argc, argv);
    if (!settings->format)
        settings->format = settings->has_semicolons ? CSV : usual_format(settings->output);
    check_settings(settings);
}

// The row numbers of R or pandas would pass for a column of --by.
static Table read_table(const char *path, const InputOptions *options, const char *side)
{
    Table table = table_read(path, options, side);
    table_refuse_short_rows(&table);
    if (kind_of_table(&table) != CHOICES_TABLE)
        drop_repeated_headers(&table);
    if (kind_of_table(&table) == SUMMARY_TABLE || kind_of_table(&table) == GROUPS_TABLE) {
        bool *is_index = KEPT(bool, table.header.width);
        memset(is_index, true, count_index_columns(&table));
        table_drop_columns(&table, is_index);
    }
    return table;
}

static const Table *read_side_table(const Settings *settings, Table *table, TableKind shape)
{
    const char *path = shape == SUMMARY_TABLE ? settings->summary : settings->groups,
               *name = shape == SUMMARY_TABLE ? "summary" : "groups";
    if (!path)
        return NULL;
    *table = read_table(path, &settings->input, phrase("%s.", name));
    if (kind_of_table(table) != shape)
        die("%s: this is not what a solver writes with --%s", table->header.file, name);
    if (shape == SUMMARY_TABLE)
        check_statuses(table);
    return table;
}

static void read_whole_plan(const Settings *settings, Input *input)
{
    Plan *plan = &input->plan;
    *plan = (Plan){.table = &input->table,
                   .summary = read_side_table(settings, &input->summary, SUMMARY_TABLE),
                   .groups = read_side_table(settings, &input->groups, GROUPS_TABLE)};
    read_plan(plan, &settings->plan);
    if (plan->sums_words && settings->format == GEOJSON)
        die("--sum: \"%s\" has no numbers, and only a report counts rows by their values",
            plan->table->header.names[*plan->categories]);
    if (settings->kept_column && plan->summary &&
        later_column_named(plan->summary, "idle_sites") == NONE)
        warn("%s: the solver had no --keep-open, so a site that is shown as kept may be closed",
             plan->summary->header.file);
    if (settings->sites) {
        input->sites = table_read_list(settings->sites, &settings->input, "sites.", "sites");
        read_sites(plan, &input->sites, settings->kept_column);
    }
    if (!settings->net)
        return;
    input->roads = read_roads(settings->net, &settings->input, (NetUse){.travel = ANY_TRAVEL});
    add_roads(plan, &input->roads);
}

// The solver may still be writing its side files until the main table has ended.
static void read_input(const Settings *settings, Input *input)
{
    Table *table = &input->table;
    *table = read_table(settings->path, &settings->input, "");
    input->shape = settings->objectives.count > 0 ? CHOICES_TABLE : kind_of_table(table);
    if (table->rows == 0) {
        complain("%s: no plan: there is a header, but no rows", table->header.file);
        exit(EXIT_NO_PLAN);
    }
    if (settings->plan.k && (settings->format == CSV || input->shape != PLAN_TABLE))
        drop_other_ks(table, settings->plan.k);
    if (settings->format == CSV)
        return;
    if (settings->series && (input->shape == PLAN_TABLE || input->shape == GROUPS_TABLE))
        die("%s: --series goes with summaries or a front, and this is neither", table->header.file);
    input->series_column = settings->series
                               ? named_column(&table->header, text_of(settings->series), "--series")
                               : NONE;
    if (input->shape != PLAN_TABLE && (settings->sites || settings->plan.sums))
        die("%s: --sites and --sum go with a plan, and this is none", table->header.file);
    if (input->shape == PLAN_TABLE)
        read_whole_plan(settings, input);
    else if (settings->summary || settings->groups || settings->net)
        die("%s: --summary, --groups and --net go with a plan, and this is none",
            table->header.file);
    if (settings->format == GEOJSON && !input->plan.places)
        die("%s: GeoJSON needs a plan with coordinates; name them with -c or --columns",
            table->header.file);
    if (input->shape == SUMMARY_TABLE)
        check_statuses(table);
    if (input->shape == CHOICES_TABLE)
        input->choices = read_choices(table, &settings->objectives, settings->plan.by,
                                      input->series_column, &input->choice_count);
}

static Report report_of(const Input *input, const Detail *detail)
{
    switch (input->shape) {
    case PLAN_TABLE: return report_plan(&input->plan, detail);
    case GROUPS_TABLE: return report_groups(&input->table, detail);
    case SUMMARY_TABLE:
        return input->series_column != NONE || has_seeds(&input->table)
                   ? report_experiment(&input->table, input->series_column, detail)
                   : report_summary(&input->table, detail);
    default: return report_choices(&input->table, input->choices, input->choice_count, detail);
    }
}

// Each level shows about half as much. Sections are the last to go.
static Detail detail_at(unsigned level, Format format)
{
    return (Detail){.sections = MAX(MIN(1600U >> level, 100), 1),
                    .rows = MAX(2000U >> level, 10),
                    .member_bytes = (format == TEXT ? 2000U : 2000000U) >> level,
                    .marks = format == TEXT ? 0 : MAX(5000U >> level, 10),
                    .grain = ceil(pow(M_SQRT2, level))};
}

static void write_report(const Settings *settings, const Input *input, Buffer *page)
{
    unsigned level = 0;
    do {
        const size_t mark = arena_mark();
        const Detail detail = detail_at(level++, settings->format);
        Report report = report_of(input, &detail);
        report.title = settings->title ? settings->title : report.title;
        page->length = 0;
        (settings->format == HTML  ? write_html
         : settings->format == SVG ? write_svg
                                   : write_text)(&report, page);
        arena_release(mark);
    } while (page->length > PAGE_LIMIT && level < 16);
}

int main(int argc, char **argv)
{
    static Settings settings;
    static Input input;
    parse_settings(&settings, argc, argv);
    read_input(&settings, &input);
    Buffer page = {0};
    if (settings.format == CSV)
        write_csv(&input.table, settings.has_semicolons, &page);
    else if (settings.format == GEOJSON)
        write_geojson(&input.plan, settings.geojson, &page);
    else
        write_report(&settings, &input, &page);
    Output output = output_open(settings.output);
    output_write(&output, buffer_text(&page));
    output_close(&output);
    buffer_free(&page);
    return EXIT_SUCCESS;
}
