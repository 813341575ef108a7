#include "pair_costs.h"

#include "base/memory.h"

// Beyond so many pairs of blocks, they are measured whenever a block moves.
static const double MOST_KEPT_PAIRS = 2.5e6;

// Lines of values, each with one for every block.
typedef struct {
    double *costs, *bans, *longest;
} PairLines;

typedef struct {
    Distances rows;
    double reach;
    bool has_bans, keeps_all;
    PairLines pairs;      // a line for each block, or only one for the block at hand
    double *costs, *bans; // a line for each group
    BannedCost *inner;
    double *widths; // of each block by itself
    double *there, *back;
} PairTable;

// From one row to others: the cost of the two ways, and the longer one. Infinity is left to the
// bans.
static void measure_both_ways(const RuledModel *model, const Distances *from, size_t row,
                              const Distances *to, double *costs, double *longest)
{
    distances_from(from, row, to, costs);
    if (from->matrix.is_asymmetric)
        distances_to(from, row, to, longest);
    const double sign = model->is_maximized ? -1 : 1;
    for (size_t other = 0; other < to->count; other++) {
        const double back = from->matrix.is_asymmetric ? longest[other] : costs[other];
        longest[other] = MAX(costs[other], back);
        costs[other] = longest[other] < INFINITY ? sign * (costs[other] + back) : 0;
    }
}

BannedCost measure_pairs(const RuledProblem *problem, const size_t *rows, size_t count,
                         size_t center)
{
    (void)center;
    Distances group = distances_subset(problem->model->pairs, rows, count);
    double *costs = NEW(double, count), *longest = NEW(double, count);
    BannedCost total = {0};
    for (size_t row = 1; row < count; row++) {
        measure_both_ways(problem->model, &group, row, &group, costs, longest);
        for (size_t other = 0; other < row; other++) {
            total.bans += bans_for(longest[other], problem->reach);
            total.cost = problem->model->is_widest
                             ? MAX(total.cost, isinf(longest[other]) ? 0 : longest[other])
                             : total.cost + costs[other];
        }
    }
    distances_free(&group);
    FREE_ALL(costs, longest);
    return total;
}

// A block's own cell is for the pairs within it, and so 0 in the lines.
static PairLines measure_block(Workspace *workspace, size_t block, size_t line)
{
    PairTable *table = workspace->table_state;
    const size_t count = workspace->block_count;
    const PairLines lines = {table->pairs.costs + line * count, table->pairs.bans + line * count,
                             table->pairs.longest + line * count};
    CLEAR(lines.costs, count);
    CLEAR(lines.longest, count);
    for (size_t row = workspace->first_rows[block]; row < workspace->first_rows[block + 1]; row++) {
        measure_both_ways(workspace->problem->model, &table->rows, row, &table->rows, table->there,
                          table->back);
        table->there[row] = table->back[row] = 0;
        for (size_t other = 0; other < workspace->row_count; other++) {
            lines.costs[workspace->block_of[other]] += table->there[other];
            lines.longest[workspace->block_of[other]] =
                MAX(lines.longest[workspace->block_of[other]], table->back[other]);
        }
        workspace->work += 8 * (double)workspace->row_count;
    }
    table->inner[block].cost = lines.costs[block] / 2;
    table->widths[block] = lines.longest[block];
    lines.costs[block] = lines.longest[block] = 0;
    return lines;
}

static PairLines lines_of(Workspace *workspace, size_t block)
{
    const PairTable *table = workspace->table_state;
    const size_t first = block * workspace->block_count;
    if (table->keeps_all)
        return (PairLines){table->pairs.costs + first, table->pairs.bans + first,
                           table->pairs.longest + first};
    const PairLines lines = measure_block(workspace, block, 0);
    for (size_t other = 0; other < workspace->block_count && table->has_bans; other++)
        lines.bans[other] = bans_for(lines.longest[other], table->reach);
    return lines;
}

VECTORIZED static void add_line(double *restrict sums, const double *restrict line, double sign,
                                size_t count)
{
    for (size_t i = 0; i < count; i++)
        sums[i] += sign * line[i];
}

static void add_block(Workspace *workspace, PairLines lines, size_t group, double sign)
{
    const PairTable *table = workspace->table_state;
    const size_t count = workspace->block_count;
    if (group == workspace->k)
        return;
    add_line(table->costs + group * count, lines.costs, sign, count);
    if (table->has_bans)
        add_line(table->bans + group * count, lines.bans, sign, count);
    workspace->work += (double)count * (table->has_bans ? 0.7 : 0.35);
}

static void moved(Workspace *workspace, size_t block, size_t from, size_t to)
{
    const PairLines lines = lines_of(workspace, block);
    add_block(workspace, lines, from, -1);
    add_block(workspace, lines, to, 1);
}

static bool has_any(const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (values[i] != 0)
            return true;
    return false;
}

static void set_reach(Workspace *workspace, double reach)
{
    PairTable *table = workspace->table_state;
    const size_t count = workspace->block_count;
    if (reach == table->reach)
        return;
    table->reach = reach;
    table->has_bans = isfinite(reach) || table->rows.matrix.values;
    CLEAR(table->costs, workspace->k * count);
    CLEAR(table->bans, workspace->k * count);
    for (size_t cell = 0; table->keeps_all && cell < count * count; cell++)
        table->pairs.bans[cell] = bans_for(table->pairs.longest[cell], reach);
    table->has_bans = isfinite(reach) || !table->keeps_all
                          ? table->has_bans
                          : has_any(table->pairs.bans, count * count);
    for (size_t b = 0; b < count; b++) {
        add_block(workspace, lines_of(workspace, b), workspace->group_of[b], 1);
        table->inner[b].bans = bans_for(table->widths[b], reach);
    }
    for (size_t g = 0; g < workspace->k; g++)
        for (size_t b = 0; b < count; b++) {
            table->costs[g * count + b] += table->inner[b].cost;
            table->bans[g * count + b] += table->inner[b].bans;
        }
    workspace->work += 3 * (double)(count * count);
}

static void begin(Workspace *workspace)
{
    const size_t count = workspace->block_count;
    const bool keeps_all = (double)count * (double)count <= MOST_KEPT_PAIRS;
    const size_t cells = keeps_all ? count * count : count;
    PairTable *table = NEW(PairTable, 1);
    *table = (PairTable){.rows = distances_subset(workspace->problem->model->pairs, workspace->rows,
                                                  workspace->row_count),
                         .reach = NAN,
                         .keeps_all = keeps_all,
                         .pairs = {NEW(double, cells), NEW(double, cells), NEW(double, cells)},
                         .costs = NEW(double, workspace->k *count),
                         .bans = NEW(double, workspace->k *count),
                         .inner = NEW(BannedCost, count),
                         .widths = NEW(double, count),
                         .there = NEW(double, workspace->row_count),
                         .back = NEW(double, workspace->row_count)};
    workspace->table_state = table;
    workspace->inner = table->inner;
    for (size_t b = 0; keeps_all && b < count; b++)
        measure_block(workspace, b, b);
    for (size_t g = 0; g < workspace->k; g++) {
        workspace->groups[g].costs = table->costs + g * count;
        workspace->groups[g].bans = table->bans + g * count;
    }
    set_reach(workspace, workspace->problem->reach);
}

static void end(Workspace *workspace)
{
    PairTable *table = workspace->table_state;
    distances_free(&table->rows);
    FREE_ALL(table->pairs.costs, table->pairs.bans, table->pairs.longest, table->costs, table->bans,
             table->inner, table->widths, table->there, table->back, table);
}

static BannedCost pair(Workspace *workspace, size_t a, size_t b)
{
    const PairTable *table = workspace->table_state;
    if (table->keeps_all)
        return (BannedCost){table->pairs.costs[a * workspace->block_count + b],
                            table->has_bans ? table->pairs.bans[a * workspace->block_count + b]
                                            : 0};
    const size_t first = workspace->first_rows[b];
    Distances second = distances_subset(workspace->problem->model->pairs, workspace->rows + first,
                                        workspace->first_rows[b + 1] - first);
    double cost = 0, longest = 0;
    for (size_t row = workspace->first_rows[a]; row < workspace->first_rows[a + 1]; row++) {
        measure_both_ways(workspace->problem->model, &table->rows, row, &second, table->there,
                          table->back);
        for (size_t other = 0; other < second.count; other++) {
            cost += table->there[other];
            longest = MAX(longest, table->back[other]);
        }
    }
    distances_free(&second);
    workspace->work += 150;
    return (BannedCost){cost, bans_for(longest, table->reach)};
}

static double widest(Workspace *workspace)
{
    const PairTable *table = workspace->table_state;
    double width = 0;
    for (size_t b = 0; b < workspace->block_count; b++) {
        if (workspace->group_of[b] == workspace->k)
            continue;
        const WorkingGroup *group = &workspace->groups[workspace->group_of[b]];
        const double *longest = lines_of(workspace, b).longest;
        width = MAX(width, table->widths[b]);
        for (size_t m = 0; m < group->count; m++)
            width = MAX(width, longest[group->members[m]]);
        workspace->work += (double)group->count;
    }
    return width;
}

const Costing PAIR_COSTS = {.begin = begin,
                            .end = end,
                            .pair = pair,
                            .moved = moved,
                            .widest = widest,
                            .set_reach = set_reach};
