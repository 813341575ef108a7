// capclust: which customers go to which depot, van or team of limited capacity?
#include "memory.h"
#include "message.h"
#include "solve.h"
#include "solver.h"

#include <math.h>

typedef struct {
    SolverOptions solver;
    DistanceOptions distance;
    Request request;
    const char *path, *sites_path;
} Settings;

static void take_capacities(const Option *option, const char *text)
{
    Request *request = option->target;
    request->capacities = reallocate(request->capacities, strlen(text) + 1, sizeof(double));
    request->capacity_count = 0;
    for (Text rest = text_of(text), item; text_next_item(&rest, ',', &item);) {
        double *capacity = &request->capacities[request->capacity_count++];
        if (number_is_infinity(item))
            *capacity = INFINITY;
        else if (!plain_number_parse(item, capacity) || *capacity < 0 ||
                 (item.length == 3 && *item.bytes == '0' && *capacity == floor(*capacity) &&
                  is_digit(item.bytes[1])))
            refuse_option(option, text, "a capacity such as 1200, or a list such as 60,80,100");
    }
}

static void check_settings(Settings *settings)
{
    const Request *request = &settings->request;
    KList *ks = &settings->solver.ks;
    if (ks->count == 0 && request->capacity_count < 2 && isnan(request->fee) &&
        !settings->sites_path)
        die("give the number of groups with -k, a list of capacities or an --open-cost; see "
            "capclust --help");
    if (ks->count == 0)
        ks->values[ks->count++] = request->capacity_count > 1 ? request->capacity_count : 0;
    for (size_t i = 0; request->capacity_count > 1 && i < ks->count; i++)
        if (ks->values[i] != request->capacity_count)
            die("-k is %zu, but --capacity lists %zu groups", ks->values[i],
                request->capacity_count);
    if (settings->sites_path && request->objective != MEDIAN)
        die("--sites is for --model median");
    if (settings->sites_path && is_standard_stream(settings->sites_path) &&
        is_standard_stream(settings->path))
        die("--sites and the input cannot both be standard input");
    if (request->is_weighted && request->objective == DIAMETER)
        die("--weighted is not for --model diameter");
    if (settings->solver.lp_path && request->objective == CENTROID)
        die("--model centroid is not linear, so --write-lp has nothing to write");
}

static void parse_settings(Settings *settings, int argc, char **argv)
{
    Command command = {.name = "capclust",
                       .purpose = "Split rows into k compact groups of limited capacity.",
                       .example = "capclust -k 12 --capacity 900 customers.csv > territories.tsv"};
    Request *request = &settings->request;
    *request = (Request){.objective = MEDIAN, .fee = NAN};
    const Option options[] = {
        {"capacity", 0, "Q|LIST", take_capacities, request, "of each group; a list sets -k"},
        {"model", 0, "median|diameter|centroid", take_choice, &request->objective,
         "least: distance to a row, width, distance to the mean"},
        {"sites", 0, "FILE", take_string, &settings->sites_path, "centres come from this table"},
        {"weighted", 0, NULL, take_flag, &request->is_weighted,
         "multiply each distance by the row's demand"},
        {"open-cost", 0, "C", take_amount, &request->fee,
         "for each group used; -k is then optional"},
    };
    add_solver_options(&command, &settings->solver,
                       DISTANCE_ROLES ",demand,sites.id,sites.lat,sites.lon,sites.x,sites.y,sites."
                                      "z,sites.weight,sites.capacity,sites.cost," SOLVER_ROLES);
    add_proof_options(&command, &settings->solver);
    command_add(&command, options, LENGTH(options));
    add_distance_options(&command, &settings->distance);
    settings->path = command_parse(&command, argc, argv);
    check_settings(settings);
    request->fee = isnan(request->fee) ? 0 : request->fee;
}

// An unused column, or else the last of three or more coordinates that were taken for being
// numbers.
static size_t likely_demand(const Input *input)
{
    const Table *table = input->table;
    const bool are_guessed = input->places.points.dimensions > 2 && !input->site_axes &&
                             !input->is_in_degrees && !has_role(&table->header, "z");
    size_t found = unused_number_column(table);
    for (size_t c = table->header.width; found == NONE && are_guessed && c-- > 0;)
        found = table->columns[c].was_read ? c : NONE;
    return found;
}

static void check_input(const Request *request)
{
    const Input *input = &request->input;
    const Distances *places = &input->places;
    const Header *header = &input->table->header;
    if (request->objective == CENTROID &&
        (places->matrix.values || places->rounding || places->pair_weight ||
         (places->metric.kind != EUCLIDEAN && places->metric.kind != HAVERSINE)))
        die("--model centroid needs coordinates (see --columns), with plain euclidean or haversine "
            "distances");
    if (input->has_site_capacities && request->capacity_count > 1)
        die("the sites have capacities, so --capacity takes no list");
    const bool needs_demand =
        request->capacity_count > 0 || input->has_site_capacities || request->is_weighted;
    const size_t unused = likely_demand(input);
    if (needs_demand && !input->demands && !assigned_name(header, "demand") && unused != NONE)
        warn("%s: there is no column \"demand\", so each row counts 1; if \"%s\" is meant, name it "
             "with -c demand=NAME",
             header->file, header->names[unused]);
}

int main(int argc, char **argv)
{
    static Settings settings;
    parse_settings(&settings, argc, argv);
    Request *request = &settings.request;
    Table table = solver_read_input(&settings.solver, settings.path);
    request->input =
        read_input(&table, settings.sites_path, &settings.distance, settings.solver.by);
    check_input(request);
    const char *start = settings.solver.start;
    request->start_names_sites =
        settings.sites_path &&
        (start ? !text_is_among(text_of(start), "group,old_group") : request->capacity_count < 2);

    const Solver solver = {.plan_columns = "center,distance",
                           .groups_columns = request->input.is_in_degrees
                                                 ? "load,capacity,center,center_lat,center_lon,cost"
                                                 : "load,capacity,center,center_x,center_y,cost",
                           .summary_columns = "",
                           .solve = solve_task,
                           .context = request,
                           .formulate = formulate_task,
                           .group_namer = request->start_names_sites ? "center" : NULL};
    const int status = solver_run(&solver, &settings.solver, &table);

    input_free(&request->input);
    free(request->capacities);
    table_free(&table);
    return status;
}
