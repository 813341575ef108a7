// capclust: which customers go to which depot, van or team of limited capacity?
#include "base/memory.h"
#include "base/message.h"
#include "driver/rules/polygons.h"
#include "driver/solver.h"
#include "driver/start_areas.h"
#include "models/cluster/objective.h"
#include "request.h"
#include "solve.h"
#include "table/number.h"
#include "table/numeric.h"

#include <math.h>

typedef struct {
    SolverOptions solver;
    DistanceOptions distance;
    Request request;
    const char *path;
    SiteOptions sites;
} Settings;

// Such as "median|diameter": of all objectives, or of those that take sites.
static const char *list_objectives(bool with_sites, Buffer *names)
{
    for (const Objective *const *objective = OBJECTIVES; *objective; objective++)
        if (!with_sites || (*objective)->center == CHOSEN_CENTER)
            buffer_printf(names, "%s%s", names->length ? "|" : "", (*objective)->name);
    return buffer_string(names);
}

static void take_cover_share(const Option *option, const char *text)
{
    double *share = option->target;
    if (!percentage_parse(text_of(text), '.', share) || !(*share > 0 && *share <= 1))
        refuse_option(option, text, "a share of the demand, such as 95%");
}

static void check_cover(const Settings *settings)
{
    const Request *request = &settings->request;
    const RuleOptions *rules = &settings->solver.rules;
    const char *other = request->is_weighted       ? "--weighted"
                        : rules->penalty           ? "--penalty"
                        : rules->leaves_out        ? "--leave-out"
                        : !isnan(rules->move_cost) ? "--move-cost"
                                                   : NULL;
    if (other)
        die("%s is not for --model %s", other, request->objective->name);
    if (isnan(rules->max_distance))
        die("--model %s needs the --max-distance within which a centre covers a row",
            request->objective->name);
    if (settings->solver.ks.count > 0 && (!isnan(request->cover_share) || !isnan(request->fee)))
        die("with k groups, the most demand is covered; %s is for the fewest or cheapest, with no "
            "-k and no list",
            isnan(request->fee) ? "--cover" : "--open-cost");
}

static void check_settings(Settings *settings)
{
    const Request *request = &settings->request;
    const Objective *objective = request->objective;
    const RuleOptions *rules = &settings->solver.rules;
    settle_k_by_rules(&settings->solver);
    if (objective->is_covering)
        check_cover(settings);
    else if (!isnan(request->cover_share))
        die("--cover goes with --model cover");
    if (lacks_k(&settings->solver) && !objective->is_covering && isnan(request->fee) &&
        !settings->sites.path)
        ask_for_k("groups", "a --capacity for each, or an --open-cost");
    settle_k(&settings->solver.ks, 0, NULL);
    if (settings->sites.path && objective->center != CHOSEN_CENTER)
        die("--sites is for --model %s", list_objectives(true, &(Buffer){0}));
    if (settings->sites.kept_column && !settings->sites.path)
        die("--keep-open marks a column of --sites, and there are none");
    const char *summed = request->is_weighted       ? "--weighted"
                         : rules->penalty           ? "--penalty"
                         : !isnan(rules->move_cost) ? "--move-cost"
                                                    : NULL;
    if (summed && objective->aggregate != SUM)
        die("%s is not for --model %s", summed, objective->name);
    if (settings->solver.lp_path && !is_linear_objective(objective))
        die("--model %s is not linear, so --write-lp has nothing to write", objective->name);
}

static void parse_settings(Settings *settings, int argc, char **argv)
{
    Command command = {.name = "capclust",
                       .purpose = "Split rows into k compact groups of limited capacity.",
                       .example = "capclust -k 12 --capacity 900 customers.csv > territories.tsv"};
    Request *request = &settings->request;
    *request = (Request){.fee = NAN, .cover_share = NAN};
    RuleOptions *rules = &settings->solver.rules;
    unsigned model = 1;
    Buffer models = {0};
    const Option options[] = {
        {"capacity", 0, "[LO:]HI", take_capacities, &rules->capacities,
         "of each group; a list sets -k"},
        {"model", 0, list_objectives(false, &models), take_choice, &model,
         "what is made least or greatest; default median"},
        {"cover", 0, "P%", take_cover_share, &request->cover_share,
         "with no -k, the fewest groups that cover so much"},
        {"sites", 0, "FILE", take_input, &settings->sites.path, "centres come from this table"},
        {"weighted", 0, NULL, take_flag, &request->is_weighted,
         "multiply each distance by the row's demand"},
        {"open-cost", 0, "C", take_amount, &request->fee,
         "for each group used; -k is then optional"},
    };
    add_solver_options(&command, &settings->solver,
                       DISTANCE_ROLES ",demand,center," POINT_ROLES(
                           "sites.") ",sites.capacity,sites.cost,start.center," SOLVER_ROLES
                                     "," RULE_ROLES ",neighbors.from,neighbors.to");
    add_proof_options(&command, &settings->solver);
    command_add(&command, options, LENGTH(options));
    add_rule_options(&command, rules,
                     OWN_CAPACITY | DISTANCE_RULE | LEAVING_RULES | CONNECTION_RULES);
    rules->link_polygons = link_polygons;
    command_add_listed(
        &command,
        &(Option){"keep-open", 0, "COLUMN", take_string, &settings->sites.kept_column, NULL}, 1);
    add_distance_options(&command, &settings->distance, &settings->solver.input);
    settings->distance.forbids_negatives = true;
    settings->path = command_parse(&command, argc, argv);
    request->objective = OBJECTIVES[model - 1];
    request->capacities = rules->capacities;
    request->listed = listed_groups(rules, NULL);
    rules->has_own_rule = settings->sites.kept_column || request->objective->keeps_rules;
    settings->solver.details.of_groups =
        request->objective->center == CHOSEN_CENTER ? "center" : NULL;
    buffer_free(&models);
    check_settings(settings);
    request->fee = isnan(request->fee) ? 0 : request->fee;
}

// An unused column, or else the last of three or more coordinates that were taken for being
// numbers.
static size_t likely_demand(const Input *input)
{
    const Table *table = input->demands.table;
    const bool are_guessed = input->places.distances.points.dimensions > 2 &&
                             input->places.axes.kind == PLAIN_AXES && !input->is_in_degrees &&
                             !has_role(&table->header, "z");
    size_t found = unused_number_column(table);
    for (size_t c = table->header.width; found == NONE && are_guessed && c-- > 0;)
        found = table->columns[c].was_read ? c : NONE;
    return found;
}

// The groups have the first two of x, y and z anyway, and degrees too.
static void choose_mean_columns(Request *request, const Header *header)
{
    const Axes *axes = &request->input.places.axes;
    request->mean_columns = NEW(size_t, axes->count);
    request->mean_axes = NEW(size_t, axes->count);
    if (request->objective->center != MEAN_CENTER ||
        request->input.places.distances.metric.kind == HAVERSINE || is_in_one_cell(axes))
        return;
    for (size_t axis = 0; axis < axes->count; axis++) {
        const char *shown = axis > 1                       ? ""
                            : request->input.is_in_degrees ? (axis ? "lon" : "lat")
                            : axis                         ? "y"
                                                           : "x";
        if (request->input.positions.xs &&
            text_same_name(text_of(header->names[axes->columns[axis]]), text_of(shown)))
            continue;
        request->mean_columns[request->mean_count] = axes->columns[axis];
        request->mean_axes[request->mean_count++] = axis;
    }
}

static void check_input(const Request *request, const KList *ks)
{
    const Input *input = &request->input;
    const Distances *places = &input->places.distances;
    if (request->objective->center == MEAN_CENTER &&
        (places->matrix.values || places->rounding || places->is_squared || places->pair_weight ||
         (places->metric.kind != EUCLIDEAN && places->metric.kind != HAVERSINE)))
        die("--model %s needs coordinates (see --columns), with plain euclidean or haversine "
            "distances",
            request->objective->name);
    if (input->has_site_capacities && request->capacities.count > 1)
        die("the sites have capacities, so --capacity takes no list");
    if (request->capacities.count > 0 || input->has_site_capacities || request->is_weighted ||
        (request->objective->is_covering && unused_number_column(input->demands.table) != NONE))
        warn_of_no_demand(&input->demands, likely_demand(input));
    bool has_site_fees = false;
    for (size_t site = 0; site < input->site_ids.count; site++)
        has_site_fees |= input->site_fees[site] > 0;
    if (has_site_fees && request->objective->is_covering && *ks->values > 0)
        warn("with -k, the most demand is covered, and the sites' costs change nothing");
}

int main(int argc, char **argv)
{
    static Settings settings;
    parse_settings(&settings, argc, argv);
    Request *request = &settings.request;
    Table table = solver_read_input(&settings.solver, settings.path);
    request->input = read_input(&table, settings.sites, &settings.distance, settings.solver.by);
    check_input(request, &settings.solver.ks);
    choose_mean_columns(request, &table.header);
    const Input *input = &request->input;

    const Solver solver = {
        .plan_columns = "center,distance",
        .groups_columns = request->input.is_in_degrees
                              ? "load,capacity,center,center_lat,center_lon,cost,*"
                              : "load,capacity,center,center_x,center_y,cost,*",
        .summary_columns = request->objective->is_covering ? "sense" : "",
        .echoed_columns = request->mean_columns,
        .echoed_count = request->mean_count,
        .echo_prefix = "center_",
        .out_reason = request->objective->is_covering ? "it is not covered" : NULL,
        .objective_name = request->objective->name,
        .distance_unit = distance_unit(&request->input.places.distances, &settings.distance),
        .solve = solve_capclust,
        .evaluate = evaluate_capclust,
        .context = request,
        .formulate = formulate_capclust,
        .group_namer = settings.sites.path && !request->listed ? "center" : NULL,
        .later_summary_columns = input->is_kept_open ? "idle_sites" : NULL,
        .listed = request->listed,
        .site_ids = settings.sites.path ? &input->site_ids : NULL,
        .axes = &input->places.axes,
        .scales = input->places.scales,
        .guess_labels = guess_labels_by_area};
    const int status = solver_run(&solver, &settings.solver, &table);

    FREE_ALL(request->mean_columns, request->mean_axes);
    input_free(&request->input);
    rule_options_free(&settings.solver.rules);
    table_free(&table);
    return status;
}
