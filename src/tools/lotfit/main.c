// lotfit: which few pre-packs should be ordered, and how many go to each branch?
#include "base/message.h"
#include "catalog.h"
#include "driver/solver.h"
#include "solve.h"
#include "table/number.h"
#include "totals.h"

#include <math.h>

typedef struct {
    SolverOptions solver;
    Request request;
    const char *path, *columns, *lots_path, *totals_path;
} Settings;

static const char TOTAL_FORMS[] = "a range such as 900:1100, or a percentage such as 5%";

// LO:HI or one number for both. An end that is left out stays as it is.
static void take_range(const Option *option, const char *text, int64_t limit, Range *range)
{
    Text high = text_of(text), low;
    text_next_item(&high, ':', &low);
    high = high.bytes ? high : low;
    uint64_t from = (uint64_t)range->low, to = (uint64_t)range->high;
    if (low.length + high.length == 0 || (low.length > 0 && !whole_number_parse(low, &from)) ||
        (high.length > 0 && !whole_number_parse(high, &to)))
        refuse_option(option, text,
                      limit == LARGEST_TOTAL ? TOTAL_FORMS
                                             : "a whole number, or a range such as 1:3 or 2:");
    if (from > (uint64_t)limit || (high.length > 0 && to > (uint64_t)limit))
        die("--%s: the limit is %lld", option->name, (long long)limit);
    if (from > to)
        refuse_option(option, text, "a range from low to high");
    *range = (Range){(int64_t)from, (int64_t)to};
}

static void take_total(const Option *option, const char *text)
{
    Request *request = option->target;
    Text percent = text_of(text);
    request->total = (Range){0, UNLIMITED};
    request->tolerance = NAN;
    if (!text_take_suffix(&percent, "%"))
        take_range(option, text, LARGEST_TOTAL, &request->total);
    else if (!plain_number_parse(percent, &request->tolerance) || request->tolerance < 0)
        refuse_option(option, text, TOTAL_FORMS);
}

static void take_counts(const Option *option, const char *text, int64_t limit, Range widest)
{
    take_range(option, text, limit, &widest);
    if (widest.high == 0)
        refuse_option(option, text, "a range that reaches 1 or more");
    *(Range *)option->target = widest;
}

static void take_per_size(const Option *option, const char *text)
{
    take_counts(option, text, MOST_PER_SIZE, (Range){0, MOST_PER_SIZE});
}

static void take_from_one(const Option *option, const char *text)
{
    take_counts(option, text, LARGEST_DEMAND, (Range){1, UNLIMITED});
}

static void take_norm(const Option *option, const char *text)
{
    double *norm = option->target;
    if (number_is_infinity(text_of(text)))
        *norm = INFINITY;
    else if (!plain_number_parse(text_of(text), norm) || *norm < 1)
        refuse_option(option, text, "inf, or a number from 1 up");
}

// Within these limits, the search's floats keep their range.
static void take_weight(const Option *option, const char *text)
{
    double *weight = option->target;
    if (!plain_number_parse(text_of(text), weight) || *weight > 1e6 ||
        (*weight != 0 && *weight < 1e-6))
        refuse_option(option, text, "0, or a number from 1e-6 to 1e6");
}

static void take_open_cost(const Option *option, const char *text)
{
    double *cost = option->target;
    if (!plain_number_parse(text_of(text), cost) || *cost < 0 || *cost > 1e15)
        refuse_option(option, text, "a number from 0 to 1e15");
}

static void take_min_lots(const Option *option, const char *text)
{
    uint64_t lots = 0;
    if (!whole_number_parse(text_of(text), &lots) || lots > LARGEST_DEMAND)
        refuse_option(option, text, "a whole number from 0 to 10000000");
    *(size_t *)option->target = lots;
}

static void check_settings(const Settings *settings)
{
    const Request *request = &settings->request;
    if (settings->solver.is_evaluation && request->method)
        die("--evaluate does not search, so it takes no --method");
    if (settings->lots_path && (request->per_size.high || request->lot_size.high))
        die("--lots takes the place of --per-size and --lot-size");
    if (request->method == SCORE_METHOD && settings->solver.is_exact)
        die("--method score proves nothing, so it cannot be --exact");
    if (request->method == SCORE_METHOD && (request->open_cost > 0 || request->min_lots > 1))
        die("--method score cannot keep %s; the default method does",
            request->open_cost > 0 ? "--open-cost" : "--min-lots");
    if (request->under == 0 && request->over == 0)
        die("with --under 0 and --over 0, no delivery deviates at all");
    if (settings->totals_path && (request->total.low > 0 || request->total.high < UNLIMITED))
        die("beside --totals, --total can only be a percentage");
}

static void parse_settings(Settings *settings, int argc, char **argv)
{
    Command command = {.name = "lotfit",
                       .purpose = "Choose k pre-packs, and how many of which each branch gets.",
                       .example = "lotfit -k 4 --total 5% -p groups demand.csv"};
    Request *request = &settings->request;
    *request = (Request){.total = {0, UNLIMITED},
                         .tolerance = NAN,
                         .multiplier = {1, UNLIMITED},
                         .norm = 1,
                         .under = 1,
                         .over = 1,
                         .open_cost = NAN};
    const Option options[] = {
        {"total", 0, "LO:HI|P%", take_total, request, "pieces in all, or within P% of the demand"},
        {"totals", 0, "FILE", take_input, &settings->totals_path, "a total for each value of --by"},
        {"per-size", 0, "LO:HI", take_per_size, &request->per_size,
         "pieces of each size in a lot; default 0:3"},
        {"lot-size", 0, "LO:HI", take_from_one, &request->lot_size, "pieces in a lot"},
        {"lots", 0, "FILE", take_input, &settings->lots_path, "the allowed lot types instead"},
        {"multiplier", 0, "LO:HI", take_from_one, &request->multiplier,
         "lots for a branch; default 1 or more"},
        {"min-lots", 0, "N", take_min_lots, &request->min_lots,
         "a lot type is ordered N times or more, if at all"},
        {"open-cost", 0, "C", take_open_cost, &request->open_cost,
         "for each lot type ordered; -k is then optional"},
        {"under", 0, "W", take_weight, &request->under, "the weight of a piece too few; default 1"},
        {"over", 0, "W", take_weight, &request->over, "the weight of a piece too many; default 1"},
        {"norm", 0, "1|2|inf|P", take_norm, &request->norm, "of a branch's misses; default 1"},
        {"columns", 0, "A,B,...", take_string, &settings->columns,
         "the sizes; default: every numeric column"},
        {"method", 0, "best|score", take_choice, &request->method,
         "score is the paper's heuristic"},
    };
    add_solver_options(&command, &settings->solver,
                       "id,branch,size,demand,lot,multiplier,totals.total,start.lot,start."
                       "multiplier," SOLVER_ROLES);
    add_proof_options(&command, &settings->solver);
    command_add(&command, options, LENGTH(options));
    settings->path = command_parse(&command, argc, argv);

    settings->solver.details = (PlanDetails){.of_groups = "lot", .of_rows = "multiplier"};
    if (lacks_k(&settings->solver) && isnan(request->open_cost))
        ask_for_k("lot types", "or an --open-cost");
    settle_k(&settings->solver.ks, 0, "");
    request->open_cost = isnan(request->open_cost) ? 0 : request->open_cost;
    check_settings(settings);
    request->doubts_single_pieces = !settings->lots_path && !request->lot_size.high;
    request->per_size = request->per_size.high ? request->per_size : (Range){0, 3};
    request->lot_size = request->lot_size.high ? request->lot_size : (Range){1, UNLIMITED};
}

int main(int argc, char **argv)
{
    static Settings settings;
    parse_settings(&settings, argc, argv);
    Request *request = &settings.request;
    Table table = solver_read_input(&settings.solver, settings.path);
    table_refuse_short_rows(&table);
    request->demand = read_demand(&table, settings.columns, settings.solver.by);
    if (settings.lots_path)
        request->catalog =
            read_catalog(settings.lots_path, &table.header, &request->demand, settings.solver.by);
    if (settings.totals_path)
        request->totals =
            read_totals(settings.totals_path, &table, settings.solver.by, request->tolerance);

    const Solver solver = {.plan_columns = "lot,multiplier,pieces,deviation",
                           .groups_columns = "lot,*,lots,pieces,deviation",
                           .summary_columns = "pieces",
                           .later_columns = "short,surplus",
                           .later_summary_columns =
                               request->open_cost > 0 ? "short,surplus,open_cost" : "short,surplus",
                           .objective_name = "deviation",
                           .solve = solve_lotfit,
                           .evaluate = evaluate_lotfit,
                           .context = request,
                           .formulate = formulate_lotfit,
                           .echoed_columns = request->demand.columns,
                           .echoed_count = request->demand.sizes,
                           .group_namer = "lot"};
    const int status = solver_run(&solver, &settings.solver, &table);

    dictionary_free(&request->catalog);
    free(request->totals);
    demand_free(&request->demand);
    table_free(&table);
    return status;
}
