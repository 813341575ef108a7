// netfac: where on these roads should facilities open, and whom does each serve?
#include "base/message.h"
#include "driver/geometry/feature_table.h"
#include "driver/nets/netfile.h"
#include "driver/places/axes_choice.h"
#include "driver/places/distance_options.h"
#include "driver/solver.h"
#include "driver/start_areas.h"
#include "input.h"
#include "models/cluster/objective.h"
#include "solve.h"

static const double LARGEST_UNIT_COST = 1e30;

typedef struct {
    SolverOptions solver;
    Request request;
    const char *path, *net_path, *facilities_path, *columns;
    unsigned metric; // from 1
    Unit unit;
    Travel travel;
} Settings;

static void check_settings(const Settings *settings)
{
    const Request *request = &settings->request;
    if (!settings->net_path)
        die("give the roads with --net FILE; see %s --help", program_name);
    if (lacks_k(&settings->solver) && !listed_facilities(request) && !request->fees.count &&
        !settings->facilities_path)
        ask_for_k("facilities", "a --capacity for each, --facilities or an --open-cost");
    if (MIN(request->capacities.count, request->fees.count) > 1 &&
        request->capacities.count != request->fees.count)
        die("--capacity lists %zu facilities, but --open-cost %zu", request->capacities.count,
            request->fees.count);
    if (settings->facilities_path && MAX(request->capacities.count, request->fees.count) > 1)
        die("with --facilities, --capacity and --open-cost take no list");
    if (request->unit_cost > LARGEST_UNIT_COST)
        die("--unit-cost: the limit is 1e30");
    if (settings->solver.lp_path && request->frame.metric == EUCLIDEAN)
        die("euclidean distances are not linear; --write-lp needs --metric manhattan or chebyshev");
}

static void parse_settings(Settings *settings, int argc, char **argv)
{
    Command command = {
        .name = "netfac",
        .purpose = "Place facilities anywhere on a net of roads, and give each its customers.",
        .example = "netfac --net streets.geojson -k 8 -p groups homes.csv"};
    Request *request = &settings->request;
    request->unit_cost = 1;
    RuleOptions *rules = &settings->solver.rules;
    const Option options[] = {
        {"net", 0, "FILE", take_input, &settings->net_path,
         "OpenStreetMap, GeoJSON, WKT, or x1 y1 x2 y2 rows"},
        travel_option(&settings->travel),
        {"capacity", 0, "[LO:]HI", take_capacities, &rules->capacities,
         "of each facility; a list sets -k"},
        {"open-cost", 0, "C|LIST", take_costs, &request->fees,
         "of each that opens; -k is then optional"},
        {"facilities", 0, "FILE", take_input, &settings->facilities_path,
         "the same as a table: id capacity cost"},
        {"metric", 0, "euclidean|manhattan|chebyshev", take_choice, &settings->metric,
         "from a customer to a facility"},
        {"unit-cost", 0, "U", take_positive, &request->unit_cost,
         "of one demand over one distance; default 1"},
        {"unit", 0, "km|m|mi", take_choice, &settings->unit, NULL},
        {"columns", 0, "X,Y", take_string, &settings->columns, NULL},
    };
    add_solver_options(&command, &settings->solver,
                       "id,lat,lon,x,y," CELL_ROLES(
                           "") ",demand," NET_ROLES
                               ",facilities.id,facilities.capacity,facilities.cost," SOLVER_ROLES
                               "," RULE_ROLES);
    settings->solver.details.of_groups = "center_x,center_y,center_lat,center_lon";
    settings->solver.input.read_json = read_feature_table;
    add_proof_options(&command, &settings->solver);
    command_add(&command, options, LENGTH(options));
    add_rule_options(&command, rules, OWN_CAPACITY);
    settings->path = command_parse(&command, argc, argv);
    request->capacities = (Amounts){CLONE(rules->capacities.values, rules->capacities.count),
                                    rules->capacities.count, NULL};
    request->listed_by_rules = listed_groups(rules, NULL);
    request->frame = (Frame){
        .metric = (MetricKind[]){EUCLIDEAN, EUCLIDEAN, MANHATTAN, CHEBYSHEV}[settings->metric],
        .radius = earth_radius(settings->unit)};
    check_settings(settings);
}

static void read_side_files(Settings *settings, const Table *table)
{
    Request *request = &settings->request;
    if (settings->facilities_path)
        read_facilities(request, settings->facilities_path, &settings->solver.input);
    if (settings->facilities_path || request->fees.count > 1)
        settle_k(&settings->solver.ks,
                 settings->facilities_path ? request->facility_ids.count : request->fees.count,
                 settings->facilities_path ? "--facilities" : "--open-cost");
    settle_k_by_rules(&settings->solver);
    settle_k(&settings->solver.ks, 0, NULL);
    read_net(request, settings->net_path, settings->travel, table);
}

int main(int argc, char **argv)
{
    static Settings settings;
    parse_settings(&settings, argc, argv);
    Request *request = &settings.request;
    Table table = solver_read_input(&settings.solver, settings.path);
    read_customers(request, &table, settings.columns, settings.solver.by);
    const bool is_in_degrees = request->frame.is_in_degrees;
    if (settings.unit && !is_in_degrees)
        warn("--unit is for latitude and longitude, and changes nothing here");
    read_side_files(&settings, &table);

#define GROUPS_COLUMNS "facility,load,capacity,opening_cost,center_x,center_y,segment,position,cost"
    const Solver solver = {
        .plan_columns = is_in_degrees ? "center_x,center_y,distance,center_lat,center_lon"
                                      : "center_x,center_y,distance",
        .groups_columns = is_in_degrees ? GROUPS_COLUMNS ",center_lat,center_lon" : GROUPS_COLUMNS,
        .summary_columns = "",
        .objective_name = NET_OBJECTIVE.name,
        .distance_unit = is_in_degrees ? unit_name(settings.unit) : NULL,
        .solve = solve_netfac,
        .evaluate = evaluate_netfac,
        .context = request,
        .formulate = formulate_netfac,
        .listed = listed_facilities(request),
        .listed_ids = request->facility_ids.count ? &request->facility_ids : NULL,
        .axes = &request->axes,
        .guess_labels = guess_labels_by_area};
    const int status = solver_run(&solver, &settings.solver, &table);

    request_free(request);
    rule_options_free(&settings.solver.rules);
    table_free(&table);
    return status;
}
