// grasp-part: which rows form a group, so that distances inside groups are least?
#include "base/memory.h"
#include "base/message.h"
#include "driver/places/places.h"
#include "driver/solver.h"
#include "driver/start_areas.h"
#include "qap.h"
#include "solve.h"
#include "table/numeric.h"

typedef struct {
    SolverOptions solver;
    DistanceOptions distance;
    Request request;
    const char *path, *qap_path;
} Settings;

// Of two groups, the larger has more pairs for each row, and so draws the rows that lie farthest
// out.
static bool has_unequal_sizes(const SizeRule *rule)
{
    for (size_t g = 1; g < rule->count; g++)
        if (rule->list[g].least > rule->list->most + 1 ||
            rule->list[g].most + 1 < rule->list->least)
            return true;
    return false;
}

static void check_rules(const Settings *settings)
{
    const Request *request = &settings->request;
    const RuleOptions *rules = &settings->solver.rules;
    if (has_rules(rules) && request->method == GRASP_METHOD)
        die("--method grasp is the published heuristic, which keeps no rule but --sizes");
    if (has_rules(rules) && settings->qap_path)
        die("--write-qap can write no rule but --sizes; try --write-lp");
    if (request->maximize && rules->balances.count > 0 && has_unequal_sizes(&request->rule) &&
        !settings->solver.is_evaluation)
        warn("with unequal --sizes, the most diverse groups are not alike: the large ones get the "
             "extreme rows, and the small ones the middling");
}

static void parse_settings(Settings *settings, int argc, char **argv)
{
    Command command = {.name = "grasp-part",
                       .purpose = "Split rows into k groups with the least distances inside them.",
                       .example = "grasp-part -k 6 --sizes equal teams.csv > divisions.tsv"};
    Request *request = &settings->request;
    RuleOptions *rules = &settings->solver.rules;
    const Option options[] = {
        {"sizes", 0, "equal|free|LIST", take_sizes, rules,
         "such as 5,4,3 or 9:14,8:12; default free"},
        {"leave-out", 0, NULL, take_flag, &rules->sizes.leaves_out,
         "let rows stay out of all groups"},
        {"maximize", 0, NULL, take_flag, &request->maximize,
         "find the most diverse groups instead"},
        {"method", 0, "best|grasp", take_choice, &request->method,
         "grasp is the published heuristic"},
        {"restarts", 0, "N", take_count, &request->restarts,
         "how often that starts anew; default 1000"},
        {"write-qap", 0, "FILE", take_string, &settings->qap_path,
         "write the problem for a QAP solver, and stop"},
    };
    add_solver_options(&command, &settings->solver,
                       DISTANCE_ROLES ",demand," SOLVER_ROLES "," RULE_ROLES);
    add_proof_options(&command, &settings->solver);
    command_add(&command, options, LENGTH(options));
    add_rule_options(&command, rules, OWN_SIZES | DISTANCE_RULE);
    add_distance_options(&command, &settings->distance, &settings->solver.input);
    settings->path = command_parse(&command, argc, argv);

    request->rule = rules->sizes;
    request->listed = listed_groups(rules, NULL);
    if (request->listed)
        settle_k_by_rules(&settings->solver);
    if (lacks_k(&settings->solver) && request->rule.count == 0)
        ask_for_k("groups", "or a list of --sizes");
    // One size alone stands for one group, but a given plan may have any number of that size.
    const bool is_evaluation = settings->solver.is_evaluation;
    settle_k(&settings->solver.ks,
             is_evaluation && request->rule.count == 1 ? 0 : request->rule.count, "--sizes");
    if (is_evaluation && request->method)
        die("--evaluate does not search, so it takes no --method");
    if (request->rule.leaves_out && !request->rule.count && !request->rule.is_equal &&
        !request->maximize && !is_evaluation)
        warn("with free sizes, --leave-out leaves one row in each group; give --sizes");
    if (request->restarts && request->method != GRASP_METHOD)
        die("--restarts goes with --method grasp");
    if (settings->qap_path && settings->solver.lp_path)
        die("give either --write-qap or --write-lp");
    check_export(&settings->solver, "--write-qap", settings->qap_path);
    check_rules(settings);
}

static int export_qap(const Settings *settings)
{
    const Distances *distances = &settings->request.distances;
    const size_t k = settings->solver.ks.values[0];
    Size *sizes = NEW(Size, MIN(k, distances->count) + 1);
    Instance instance;
    Buffer reason = {0};
    const bool is_possible =
        pose_grasp_part(&settings->request, distances, k, sizes, &instance, &reason);
    if (is_possible)
        write_qap(&instance, settings->qap_path, settings->solver.digits);
    else
        complain("no plan: %s", buffer_string(&reason));
    buffer_free(&reason);
    free(sizes);
    return is_possible ? EXIT_SUCCESS : EXIT_NO_PLAN;
}

int main(int argc, char **argv)
{
    static Settings settings;
    parse_settings(&settings, argc, argv);
    Request *request = &settings.request;
    Table table = solver_read_input(&settings.solver, settings.path);
    Places places = read_places(&table, &settings.distance, settings.solver.by);
    // A model has no row that is left out.
    if (settings.qap_path || settings.solver.lp_path)
        drop_left_out_places(&table, &places);
    request->distances = places.distances;
    if (settings.solver.rules.capacities.count > 0 && !has_role(&table.header, "demand"))
        suggest_column(&table.header, "demand", ", so each row counts 1",
                       unused_number_column(&table));

    const Solver solver = {.plan_columns = "cost",
                           .groups_columns = "cost,diameter",
                           .summary_columns = "sense",
                           .objective_name = "pair_sum",
                           .distance_unit = distance_unit(&request->distances, &settings.distance),
                           .solve = solve_grasp_part,
                           .evaluate = evaluate_grasp_part,
                           .context = request,
                           .formulate = formulate_grasp_part,
                           .listed = request->listed,
                           .axes = &places.axes,
                           .scales = places.scales,
                           .guess_labels = guess_labels_by_area};
    const int status =
        settings.qap_path ? export_qap(&settings) : solver_run(&solver, &settings.solver, &table);

    places_free(&places);
    rule_options_free(&settings.solver.rules);
    table_free(&table);
    return status;
}
