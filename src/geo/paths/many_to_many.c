#include "many_to_many.h"

#include "base/pipeline.h"
#include "ordering.h"

enum { MOST_STRETCH_CELLS = 1 << 25 };

// For each node, and in the time that Dijkstra's method has for one: a contraction takes this, and
// more with the root of their number; and a source then takes that.
static const double CONTRACTION_WORK = 15, ROOT_CONTRACTION_WORK = 0.1, SWEEP_WORK = 0.04;
// Contraction is given up past so many steps for each node of each search, or so many arcs for each
// node.
static const double MOST_STEPS = 4, MOST_ARCS = 150;

void trips_free(const Trips *trips)
{
    graph_free(&trips->graph);
    FREE_ALL(trips->positions, trips->sources.nodes, trips->targets.nodes);
}

static size_t stretch_rows(const Trips *trips)
{
    return MIN(trips->sources.count, MOST_STRETCH_CELLS / MAX(trips->targets.count, 1));
}

static bool is_backward(const Trips *trips)
{
    return 2 * trips->targets.count < stretch_rows(trips);
}

static double count_searches(const Trips *trips)
{
    const double sources = (double)trips->sources.count;
    return is_backward(trips)
               ? (double)trips->targets.count * ceil(sources / (double)stretch_rows(trips))
               : sources;
}

// For each node.
static double work_by_hierarchy(const Trips *trips)
{
    return CONTRACTION_WORK + ROOT_CONTRACTION_WORK * sqrt((double)trips->graph.node_count) +
           SWEEP_WORK * count_searches(trips);
}

double work_for_all(const Trips *trips)
{
    return (double)trips->graph.node_count * fmin(count_searches(trips), work_by_hierarchy(trips));
}

static Hierarchy contract_if_it_pays(const Trips *trips)
{
    const double nodes = (double)trips->graph.node_count, searches = count_searches(trips);
    if (searches < work_by_hierarchy(trips))
        return (Hierarchy){0};
    size_t *order =
        trips->positions
            ? nested_dissection_order(&trips->graph, trips->positions)
            : minimum_degree_order(&trips->graph, MOST_STEPS * nodes * searches, MOST_ARCS * nodes);
    const Hierarchy hierarchy =
        order ? contract_graph(&trips->graph, order, MOST_ARCS * nodes) : (Hierarchy){0};
    free(order);
    return hierarchy;
}

ManyToMany new_many_to_many(const Trips *trips, size_t threads)
{
    ManyToMany paths = {.trips = trips,
                        .threads = MIN(threads, MOST_PATH_WORKERS),
                        .is_backward = is_backward(trips),
                        .hierarchy = contract_if_it_pays(trips)};
    if (paths.is_backward) {
        paths.hierarchy.upward = reversed(&paths.hierarchy.upward);
        paths.columns = NEW(double, stretch_rows(trips) * trips->targets.count);
    } else if (paths.hierarchy.ranks) {
        paths.ranks = ranks_above(&paths.hierarchy, trips->targets);
    }
    return paths;
}

void many_to_many_free(const ManyToMany *paths)
{
    for (size_t worker = 0; worker < MOST_PATH_WORKERS; worker++) {
        sweep_free(&paths->sweeps[worker]);
        dijkstra_free(&paths->searches[worker]);
    }
    hierarchy_free(&paths->hierarchy);
    FREE_ALL(paths->ranks.nodes, paths->columns);
}

// Gives a line of distances for each start.
static void search(ManyToMany *paths, size_t worker, Nodes starts, Nodes ends, double *distances)
{
    const Hierarchy *hierarchy = &paths->hierarchy;
    if (hierarchy->ranks) {
        Sweep *sweep = &paths->sweeps[worker];
        sweep_hierarchy(hierarchy, starts, paths->ranks, sweep);
        for (size_t e = 0; e < ends.count; e++)
            for (size_t s = 0; s < starts.count; s++)
                distances[s * ends.count + e] =
                    sweep->nodes[hierarchy->ranks[ends.nodes[e]]].from[s];
        return;
    }
    const Graph *graph = &paths->trips->graph;
    Dijkstra dijkstra = paths->searches[worker]; // a copy, because neighbours share a cache line
    for (size_t s = 0; s < starts.count; s++) {
        begin_dijkstra(&dijkstra, paths->is_backward ? reversed(graph) : *graph, starts.nodes[s]);
        double settled = 0;
        for (size_t e = 0; e < ends.count; e++) {
            while (settled < dijkstra.distances[ends.nodes[e]])
                settled = settle_next(&dijkstra).key;
            distances[s * ends.count + e] = dijkstra.distances[ends.nodes[e]];
        }
    }
    paths->searches[worker] = dijkstra;
}

static Nodes stretch_of(const ManyToMany *paths)
{
    return (Nodes){paths->trips->sources.nodes + paths->first_row, paths->row_count};
}

static void fill_columns(void *context, size_t worker, size_t end)
{
    (void)end;
    ManyToMany *paths = context;
    const Nodes targets = paths->trips->targets;
    const size_t batch = paths->hierarchy.ranks ? SOURCES : 1;
    for (size_t first = worker * batch; first < targets.count; first += paths->threads * batch)
        search(paths, worker, (Nodes){targets.nodes + first, MIN(batch, targets.count - first)},
               stretch_of(paths), paths->columns + first * paths->row_count);
}

size_t prepare_rows(ManyToMany *paths, size_t first)
{
    const size_t rows = paths->trips->sources.count;
    if (!paths->is_backward)
        return rows;
    paths->first_row = first;
    paths->row_count = MIN(stretch_rows(paths->trips), rows - first);
    if (paths->hierarchy.ranks) {
        free(paths->ranks.nodes);
        paths->ranks = ranks_above(&paths->hierarchy, stretch_of(paths));
    }
    parallel_for(paths->threads, 1, paths->threads, fill_columns, paths);
    return first + paths->row_count;
}

void find_rows(ManyToMany *paths, size_t worker, size_t first, size_t count, double *distances)
{
    const Trips *trips = paths->trips;
    if (!paths->is_backward) {
        search(paths, worker, (Nodes){trips->sources.nodes + first, count}, trips->targets,
               distances);
        return;
    }
    for (size_t t = 0; t < trips->targets.count; t++)
        for (size_t r = 0; r < count; r++)
            distances[r * trips->targets.count + t] =
                paths->columns[t * paths->row_count + first - paths->first_row + r];
}
