#include "center_costs.h"

#include "base/memory.h"
#include "models/cluster/objective.h"

// So many centres are tried for a group at a time; a row of a large group is the most central of a
// few; each block knows so many sites.
enum { TRIED_CENTERS = 8, ROWS_PER_DRAW = 8, NEAR_SITES = 4 };

// Beyond so many blocks times centres, their costs are not kept.
static const double MOST_KEPT_COSTS = 4e6;

typedef struct {
    Instance part;
    // A column has every block's cost at a centre, and then its bans.
    double **kept;  // for each centre, once it is needed; NULL if there is no room
    double *spares; // else one for each group, and one more
    double *distances;
    size_t *members;
    size_t *near_sites; // for each block, or NONE until they are needed
    bool has_bans;
    double reach;
} CenterTable;

static void fill_column(Workspace *workspace, double *column)
{
    const CenterTable *table = workspace->table_state;
    const size_t count = workspace->block_count;
    CLEAR(column, (table->has_bans ? 2 : 1) * count);
    for (size_t row = 0; row < workspace->row_count; row++) {
        const BannedCost own =
            banned_cost_at(&table->part, row, table->distances[row], table->reach);
        column[workspace->block_of[row]] += own.cost;
        if (table->has_bans)
            column[count + workspace->block_of[row]] += own.bans;
    }
    workspace->work += 8 * (double)workspace->row_count;
}

// It may last only until the next call for this group, which may be k, for none.
static const double *column_at(Workspace *workspace, size_t center, size_t group)
{
    CenterTable *table = workspace->table_state;
    const size_t length = (table->has_bans ? 2 : 1) * workspace->block_count;
    if (table->kept && table->kept[center])
        return table->kept[center];
    if (table->kept)
        table->kept[center] = NEW(double, length);
    double *column = table->kept ? table->kept[center] : table->spares + group * length;
    distances_to_center(&table->part, center, table->distances);
    fill_column(workspace, column);
    return column;
}

static void give_column(Workspace *workspace, size_t g, const double *column)
{
    const CenterTable *table = workspace->table_state;
    workspace->groups[g].costs = column;
    workspace->groups[g].bans =
        table->has_bans ? column + workspace->block_count : workspace->zeros;
}

static void place_at_chosen(Workspace *workspace, size_t g)
{
    give_column(workspace, g, column_at(workspace, workspace->groups[g].center, g));
}

static void place_at_best(Workspace *workspace, size_t g)
{
    const CenterTable *table = workspace->table_state;
    const WorkingGroup *group = &workspace->groups[g];
    double *column = table->spares + g * (table->has_bans ? 2 : 1) * workspace->block_count;
    size_t count = 0;
    for (size_t m = 0; m < group->count; m++)
        for (size_t row = workspace->first_rows[group->members[m]];
             row < workspace->first_rows[group->members[m] + 1]; row++)
            table->members[count++] = row;
    table->part.objective->measure_around(&table->part, table->members, count, table->distances);
    workspace->work += table->part.net ? 3000 + 100 * (double)count : 100;
    fill_column(workspace, column);
    give_column(workspace, g, column);
}

// A row that costs nothing anywhere should still go to a near centre.
static void give_all_weight(const Instance *part)
{
    double least = INFINITY;
    for (size_t row = 0; row < part->rows; row++)
        least = part->weights[row] > 0 ? MIN(least, part->weights[row]) : least;
    for (size_t row = 0; row < part->rows; row++)
        part->weights[row] = part->weights[row] > 0 ? part->weights[row]
                             : isinf(least)         ? 1
                                                    : 1e-6 * least;
}

static void begin(Workspace *workspace)
{
    const Instance *instance = workspace->problem->model->context;
    const RuledRegion *region = workspace->region;
    const size_t count = workspace->block_count;
    CenterTable *table = NEW(CenterTable, 1);
    workspace->table_state = table;
    *table =
        (CenterTable){.part = instance_part(instance, &(Part){.rows = workspace->rows,
                                                              .row_count = workspace->row_count,
                                                              .sites = region->sites,
                                                              .site_count = region->site_count}),
                      .distances = NEW(double, MAX(workspace->row_count, region->site_count)),
                      .members = NEW(size_t, workspace->row_count),
                      .near_sites = new_nones(region->site_count ? count * NEAR_SITES : 0),
                      .reach = workspace->problem->reach,
                      .has_bans = workspace->problem->model->is_widest ||
                                  isfinite(workspace->problem->reach) || isfinite(instance->far)};
    give_all_weight(&table->part);
    if (chooses_centers(instance) &&
        (double)count * (double)center_count(&table->part) <= MOST_KEPT_COSTS)
        table->kept = NEW(double *, center_count(&table->part));
    else
        table->spares = NEW(double, 2 * (workspace->k + 1) * count);
    for (size_t g = 0; g < workspace->k; g++)
        set_center(workspace, g, workspace->groups[g].center);
}

static void end(Workspace *workspace)
{
    CenterTable *table = workspace->table_state;
    for (size_t c = 0; table->kept && c < center_count(&table->part); c++)
        free(table->kept[c]);
    instance_free(&table->part);
    FREE_ALL(table->kept, table->spares, table->distances, table->members, table->near_sites,
             table);
}

static const size_t *sites_near(Workspace *workspace, size_t block)
{
    const CenterTable *table = workspace->table_state;
    const size_t sites = table->part.sites.count;
    ASSERT(sites > 0);
    size_t *near = table->near_sites + block * NEAR_SITES;
    if (*near != NONE)
        return near;
    Ranked *order = NEW(Ranked, sites);
    distances_to_centers(&table->part, workspace->first_rows[block], table->distances);
    for (size_t site = 0; site < sites; site++)
        order[site] = (Ranked){table->distances[site], site};
    select_least(order, sites, NEAR_SITES);
    for (size_t n = 0; n < NEAR_SITES; n++)
        near[n] = order[n % sites].index;
    workspace->work += 100 + 15 * (double)sites;
    free(order);
    return near;
}

// Any site may be the one with the right room or fee.
static size_t center_near(Workspace *workspace, size_t block)
{
    const size_t sites = workspace->region->site_count, first = workspace->first_rows[block];
    if (!sites)
        return first + rng_below(workspace->rng, workspace->first_rows[block + 1] - first);
    const size_t site = rng_chance(workspace->rng, 0.15)
                            ? rng_below(workspace->rng, sites)
                            : sites_near(workspace, block)[rng_below(workspace->rng, NEAR_SITES)];
    for (size_t g = 0; g < workspace->k; g++)
        if (workspace->groups[g].center == site)
            return NONE;
    return site;
}

static double value_of_column(Workspace *workspace, const WorkingGroup *group, const double *column)
{
    const CenterTable *table = workspace->table_state;
    double cost = 0, bans = 0;
    for (size_t m = 0; m < group->count; m++)
        cost += column[group->members[m]];
    for (size_t m = 0; table->has_bans && m < group->count; m++)
        bans += column[workspace->block_count + group->members[m]];
    workspace->work += 25 + (double)group->count;
    return cost + workspace->ban_weight * bans;
}

static size_t draw_central_block(Workspace *workspace, const WorkingGroup *group)
{
    const CenterTable *table = workspace->table_state;
    Ranked best = {INFINITY, group->members[rng_below(workspace->rng, group->count)]};
    for (size_t draws = 1 + rng_below(workspace->rng, MIN(1 + group->count / ROWS_PER_DRAW, 200));
         draws > 0; draws--) {
        const size_t b = group->members[rng_below(workspace->rng, group->count)];
        const double distance =
            group->costs[b] / MAX(table->part.weights[workspace->first_rows[b]], 1e-30);
        best = distance < best.key && distance > 0 ? (Ranked){distance, b} : best;
        workspace->work += 5;
    }
    return best.index;
}

static void recenter_among_chosen(Workspace *workspace, size_t g, double slack)
{
    const CenterTable *table = workspace->table_state;
    const WorkingGroup *group = &workspace->groups[g];
    const bool are_rows = workspace->region->site_count == 0;
    Ranked best = {value_of_column(workspace, group, group->costs) + slack, group->center};
    const size_t tries = table->kept ? MIN(TRIED_CENTERS, 2 * group->count) : 1,
                 first = rng_below(workspace->rng, group->count);
    for (size_t t = 0; t < tries; t++) {
        const size_t center =
            center_near(workspace, group->count <= TRIED_CENTERS + ROWS_PER_DRAW
                                       ? group->members[(first + t) % group->count]
                                       : draw_central_block(workspace, group));
        const double change = center == NONE || center == group->center ? INFINITY
                              : are_rows                                ? 0
                                         : site_change(workspace, g, center);
        const double value =
            isinf(change) ? INFINITY
                          : change + value_of_column(workspace, group,
                                                     column_at(workspace, center, workspace->k));
        best = value < best.key ? (Ranked){value, center} : best;
    }
    if (best.index != group->center)
        set_center(workspace, g, best.index);
}

static void recenter_at_best(Workspace *workspace, size_t g, double slack)
{
    (void)slack;
    if (workspace->groups[g].is_stale)
        set_center(workspace, g, NONE);
}

static double widest(Workspace *workspace)
{
    const CenterTable *table = workspace->table_state;
    double width = 0;
    for (size_t g = 0; g < workspace->k; g++) {
        const WorkingGroup *group = &workspace->groups[g];
        if (group->count > 0)
            distances_to_center(&table->part, group->center, table->distances);
        for (const uint32_t *b = group->members; b < group->members + group->count; b++)
            for (size_t row = workspace->first_rows[*b]; row < workspace->first_rows[*b + 1]; row++)
                width = MAX(width, table->distances[row]);
    }
    workspace->work += 2 * (double)(workspace->k * workspace->row_count);
    return width;
}

static void set_reach(Workspace *workspace, double reach)
{
    CenterTable *table = workspace->table_state;
    if (reach == table->reach)
        return;
    table->reach = reach;
    for (size_t c = 0; table->kept && c < center_count(&table->part); c++) {
        if (!table->kept[c])
            continue;
        distances_to_center(&table->part, c, table->distances);
        fill_column(workspace, table->kept[c]);
    }
    for (size_t g = 0; g < workspace->k; g++)
        set_center(workspace, g, workspace->groups[g].center);
}

const Costing CHOSEN_CENTER_COSTS = {.widest = widest,
                                     .set_reach = set_reach,
                                     .begin = begin,
                                     .end = end,
                                     .place = place_at_chosen,
                                     .recenter = recenter_among_chosen,
                                     .center_near = center_near};
const Costing FREE_CENTER_COSTS = {
    .begin = begin, .end = end, .place = place_at_best, .recenter = recenter_at_best};
