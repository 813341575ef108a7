// grasp-part: which rows form a group, so that distances inside groups are least?
#include "base/memory.h"
#include "base/message.h"
#include "driver/places/places.h"
#include "driver/solver.h"
#include "qap.h"
#include "solve.h"

typedef struct {
    SolverOptions solver;
    DistanceOptions distance;
    Request request;
    const char *path, *qap_path;
} Settings;

static void take_sizes(const Option *option, const char *text)
{
    SizeRule *rule = option->target;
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

static void parse_settings(Settings *settings, int argc, char **argv)
{
    Command command = {.name = "grasp-part",
                       .purpose = "Split rows into k groups with the least distances inside them.",
                       .example = "grasp-part -k 6 --sizes equal teams.csv > divisions.tsv"};
    Request *request = &settings->request;
    const Option options[] = {
        {"sizes", 0, "equal|free|LIST", take_sizes, &request->rule,
         "such as 5,4,3 or 9:14,8:12; default free"},
        {"leave-out", 0, NULL, take_flag, &request->rule.leaves_out,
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
    add_solver_options(&command, &settings->solver, DISTANCE_ROLES "," SOLVER_ROLES);
    add_proof_options(&command, &settings->solver);
    command_add(&command, options, LENGTH(options));
    add_distance_options(&command, &settings->distance);
    settings->path = command_parse(&command, argc, argv);

    if (settings->solver.ks.count == 0 && request->rule.count == 0)
        ask_for_k("groups", "or a list of --sizes");
    settle_k(&settings->solver.ks, request->rule.count, "--sizes");
    if (request->rule.leaves_out && !request->rule.count && !request->rule.is_equal &&
        !request->maximize)
        warn("with free sizes, --leave-out leaves one row in each group; give --sizes");
    if (request->restarts && request->method != GRASP_METHOD)
        die("--restarts goes with --method grasp");
    if (settings->qap_path && settings->solver.lp_path)
        die("give either --write-qap or --write-lp");
    check_export(&settings->solver, "--write-qap", settings->qap_path);
}

static int export_qap(const Settings *settings)
{
    const Distances *distances = &settings->request.distances;
    const size_t k = settings->solver.ks.values[0];
    Size *sizes = NEW(Size, MIN(k, distances->count) + 1);
    Problem problem;
    Buffer reason = {0};
    const bool is_possible =
        pose_grasp_part(&settings->request, distances, k, sizes, &problem, &reason);
    if (is_possible)
        write_qap(&problem, settings->qap_path, settings->solver.digits);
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
    request->distances = read_distances(&table, &settings.distance, settings.solver.by);

    const Solver solver = {.plan_columns = "cost",
                           .groups_columns = "cost,diameter",
                           .summary_columns = "sense",
                           .solve = solve_grasp_part,
                           .context = request,
                           .formulate = formulate_grasp_part};
    const int status =
        settings.qap_path ? export_qap(&settings) : solver_run(&solver, &settings.solver, &table);

    distances_free(&request->distances);
    free(request->rule.list);
    table_free(&table);
    return status;
}
