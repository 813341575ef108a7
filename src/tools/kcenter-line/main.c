// kcenter-line: which K prices replace thousands, with revenue kept and no price moved far?
#include "base/memory.h"
#include "base/message.h"
#include "driver/solver.h"
#include "solve.h"
#include "table/ids.h"
#include "table/missing.h"
#include "table/numeric.h"

#include <math.h>

typedef struct {
    SolverOptions solver;
    Request request;
    const char *path;
} Settings;

static void parse_settings(Settings *settings, int argc, char **argv)
{
    Command command = {
        .name = "kcenter-line",
        .purpose = "Replace many prices with k, keeping revenue and moving none far.",
        .example = "kcenter-line -k 20 --alpha 1.03 --relative --ending 0.99 parts.csv"};
    Request *request = &settings->request;
    PriceRules *rules = &request->rules;
    double step = 0, ending = NAN;
    *request =
        (Request){.rules = {.max_offset = NAN, .ceiling = INFINITY}, .alpha = NAN, .revenue = NAN};
    const Option options[] = {
        {"max-offset", 0, "Z", take_amount, &rules->max_offset,
         "instead of -k: the fewest groups within Z"},
        {"alpha", 0, "A", take_amount, &request->alpha, "reach A times today's revenue; default 1"},
        {"revenue", 0, "R", take_amount, &request->revenue, "reach this revenue"},
        {"relative", 0, NULL, take_flag, &rules->is_relative,
         "offsets are fractions of the old price"},
        {"bounded", 0, NULL, take_flag, &rules->is_bounded,
         "a group's price lies within its old prices"},
        {"overlap", 0, NULL, take_flag, &rules->may_overlap, "a dearer row may get a lower price"},
        {"step", 0, "S", take_positive, &step, "new prices are multiples of S"},
        {"ending", 0, "E", take_amount, &ending, "plus E, such as 0.99; S is then 1 by default"},
    };
    add_solver_options(&command, &settings->solver,
                       "id,price,weight,new_price,start.new_price," SOLVER_ROLES);
    command_add(&command, options, LENGTH(options));
    settings->path = command_parse(&command, argc, argv);

    settings->solver.details.of_groups = "new_price";
    KList *ks = &settings->solver.ks;
    if (lacks_k(&settings->solver) && isnan(rules->max_offset))
        ask_for_k("prices", "or a --max-offset");
    if (ks->count > 0 && !isnan(rules->max_offset))
        die("give either -k or --max-offset");
    if (!isnan(request->alpha) && !isnan(request->revenue))
        die("give either --alpha or --revenue");
    ks->count = MAX(ks->count, 1);
    request->alpha = isnan(request->alpha) ? 1 : request->alpha;
    if (step > 0 || !isnan(ending))
        rules->grid = grid_of(step > 0 ? step : 1, isnan(ending) ? 0 : ending);
}

// Within these limits, no product in the search leaves the range of a double.
static double *read_amounts(Table *table, size_t column, bool may_be_zero)
{
    double *values = needed_amounts(table, column);
    for (size_t row = 0; row < table->rows; row++) {
        if (values[row] == 0 && !may_be_zero)
            refuse_cell(table, row, column, "is zero, so --relative has nothing to divide by");
        if (values[row] > 1e30 || (values[row] > 0 && values[row] < 1e-30))
            refuse_cell(table, row, column, "is beyond the limits of 1e-30 and 1e30");
    }
    return values;
}

static double *read_weights(Table *table, bool has_target)
{
    const size_t column = optional_column(&table->header, "weight");
    if (assigned_name(&table->header, "id"))
        id_column(table);
    if (column != NONE)
        return read_amounts(table, column, true);
    inform("there is no column \"weight\", so each row counts once");
    if (has_target && unused_number_column(table) != NONE) {
        id_column(table);
        suggest_column(&table->header, "weight", ", so each row counts 1",
                       unused_number_column(table));
    }
    double *weights = NEW(double, table->rows);
    for (size_t row = 0; row < table->rows; row++)
        weights[row] = 1;
    return weights;
}

int main(int argc, char **argv)
{
    static Settings settings;
    parse_settings(&settings, argc, argv);
    Request *request = &settings.request;
    Table table = solver_read_input(&settings.solver, settings.path);
    table_refuse_short_rows(&table);
    double *prices =
        read_amounts(&table, required_column(&table.header, "price"), !request->rules.is_relative);
    double *weights = read_weights(&table, request->alpha > 0);
    request->prices = prices;
    request->weights = weights;

    const Solver solver = {.plan_columns = "new_price,offset",
                           .groups_columns = "min_price,max_price,new_price,weight,revenue,offset",
                           .summary_columns = "revenue,target",
                           .objective_name =
                               request->rules.is_relative ? "relative_offset" : "offset",
                           .solve = solve_kcenter_line,
                           .evaluate = evaluate_kcenter_line,
                           .context = request};
    const int status = solver_run(&solver, &settings.solver, &table);

    free(prices);
    free(weights);
    table_free(&table);
    return status;
}
