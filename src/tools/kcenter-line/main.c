// kcenter-line: which K prices replace thousands, with revenue kept and no price moved far?
#include "base/message.h"
#include "driver/solver.h"
#include "solve.h"

typedef struct {
    SolverOptions solver;
    PriceOptions options;
    Request request;
    const char *path;
} Settings;

static void parse_settings(Settings *settings, int argc, char **argv)
{
    Command command = {
        .name = "kcenter-line",
        .purpose = "Replace many prices with k, keeping revenue and moving none far.",
        .example = "kcenter-line -k 20 --alpha 1.03 --relative --ending 0.99 parts.csv"};
    add_solver_options(&command, &settings->solver,
                       "id,price,weight,new_price,prices.price,start.new_price," SOLVER_ROLES);
    add_price_options(&command, &settings->options, &settings->request);
    settings->path = command_parse(&command, argc, argv);

    settings->solver.details.of_groups = "new_price";
    KList *ks = &settings->solver.ks;
    const bool has_max_offset = !isnan(settings->options.max_offset);
    if (lacks_k(&settings->solver) && !has_max_offset)
        ask_for_k("prices", "or a --max-offset");
    if (ks->count > 0 && has_max_offset)
        die("give either -k or --max-offset");
    ks->count = MAX(ks->count, 1);
    settle_price_options(&settings->options, &settings->request);
}

int main(int argc, char **argv)
{
    static Settings settings;
    parse_settings(&settings, argc, argv);
    Request *request = &settings.request;
    Table table = solver_read_input(&settings.solver, settings.path);
    read_request(&settings.options, settings.solver.by, &table, request);

    const Solver solver = {
        .plan_columns = "new_price,offset",
        .groups_columns = "min_price,max_price,new_price,weight,revenue,offset",
        .summary_columns = "revenue,target",
        .later_summary_columns = has_cap(request) ? "max_revenue" : NULL,
        .objective_name = request->rules.is_relative ? "relative_offset" : "offset",
        .out_reason = request->rules.leaves_out ? "no allowed price fits it" : NULL,
        .solve = solve_kcenter_line,
        .evaluate = evaluate_kcenter_line,
        .context = request};
    const int status = solver_run(&solver, &settings.solver, &table);

    price_request_free(request);
    table_free(&table);
    return status;
}
