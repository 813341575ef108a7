#include "program.h"

#include "base/memory.h"
#include "methods/loads.h"

// In place of a variable that is 1 in every plan.
#define ALWAYS (NONE - 1)

typedef struct {
    const RuledProblem *problem;
    Model *program;
    size_t holders;
    size_t kinds;      // that a holder may have
    size_t first_open; // variable; there is one for each holder and kind
} Layout;

static size_t x_of(const Layout *layout, size_t row, size_t holder)
{
    return row * layout->holders + holder;
}

static size_t open_of(const Layout *layout, size_t holder, size_t kind)
{
    return layout->first_open + holder * layout->kinds + kind;
}

// A group whose limits hold for the holder, if it has this kind.
static size_t group_for(const Layout *layout, size_t holder, size_t kind)
{
    return layout->problem->model->centers ? *bucket_members(&layout->problem->kinds, kind)
                                           : holder;
}

static void add_opening(const Layout *layout, size_t holder, double factor)
{
    for (size_t kind = 0; kind < layout->kinds; kind++)
        add_term(layout->program, open_of(layout, holder, kind), factor);
}

// A holder is open if, and only if, it has rows.
static void add_holders(const Layout *layout)
{
    const RuledProblem *problem = layout->problem;
    const RuledModel *model = problem->model;
    Model *program = layout->program;
    for (size_t h = 0; h < layout->holders; h++)
        for (size_t kind = 0; kind < layout->kinds; kind++)
            add_variable(program, BINARY,
                         model->centers ? fees_at(problem, group_for(layout, h, kind), h) : 0,
                         "open%zu_%zu", h + 1, kind + 1);
    for (size_t h = 0; h < layout->holders; h++) {
        for (size_t b = 0; b < problem->block_count; b++) {
            const bool is_own = model->centers_are_rows && problem->block_of[h] == b;
            add_constraint(program, is_own ? EXACTLY : AT_MOST, 0, "needs_open%zu_%zu",
                           first_row_of(problem, b) + 1, h + 1);
            add_term(program, x_of(layout, first_row_of(problem, b), h), 1);
            add_opening(layout, h, -1);
        }
        add_constraint(program, AT_LEAST, 0, "has_rows%zu", h + 1);
        for (size_t b = 0; b < problem->block_count; b++)
            add_term(program, x_of(layout, first_row_of(problem, b), h), 1);
        add_opening(layout, h, -1);
        add_constraint(program,
                       (problem->uses_all_groups && !model->centers) || is_kept(problem, h)
                           ? EXACTLY
                           : AT_MOST,
                       1, "once%zu", h + 1);
        add_opening(layout, h, 1);
        if (is_kept(problem, h))
            add_term(program,
                     add_variable(program, BINARY, fees_at(problem, 0, h), "idle%zu", h + 1), 1);
    }
}

// The variables of idle sites are the latest.
static void count_groups(const Layout *layout)
{
    const RuledProblem *problem = layout->problem;
    for (size_t kind = 0; kind < layout->kinds; kind++) {
        add_constraint(layout->program, problem->uses_all_groups ? EXACTLY : AT_MOST,
                       (double)bucket_size(&problem->kinds, kind), "groups%zu", kind + 1);
        for (size_t h = 0; h < layout->holders; h++)
            add_term(layout->program, open_of(layout, h, kind), 1);
    }
    add_constraint(layout->program, AT_MOST, (double)problem->k, "all_groups");
    for (size_t v = layout->first_open; v < layout->program->variable_count; v++)
        add_term(layout->program, v, 1);
}

static void join_blocks(const Layout *layout)
{
    const RuledProblem *problem = layout->problem;
    for (size_t row = 0; row < problem->rules->rows; row++) {
        const size_t first = first_row_of(problem, problem->block_of[row]);
        for (size_t h = 0; h < layout->holders && row != first; h++) {
            add_constraint(layout->program, EXACTLY, 0, "together%zu_%zu", row + 1, h + 1);
            add_term(layout->program, x_of(layout, row, h), 1);
            add_term(layout->program, x_of(layout, first, h), -1);
        }
    }
}

static void add_outs(const Layout *layout)
{
    const RuledProblem *problem = layout->problem;
    for (size_t b = 0; b < problem->block_count; b++) {
        const size_t row = first_row_of(problem, b);
        const double cost = problem->blocks[b].out_cost;
        add_constraint(layout->program, EXACTLY, 1, "in_or_out%zu", row + 1);
        for (size_t h = 0; h < layout->holders; h++)
            add_term(layout->program, x_of(layout, row, h), 1);
        if (isfinite(cost))
            add_term(layout->program,
                     add_variable(layout->program, BINARY, cost, "out%zu", row + 1), 1);
    }
}

static void add_load(const Layout *layout, const double *amounts, size_t holder, double unit)
{
    for (size_t b = 0; b < layout->problem->block_count; b++)
        if (amounts[b] > 0)
            add_term(layout->program, x_of(layout, first_row_of(layout->problem, b), holder),
                     amounts[b] / unit);
}

static void add_limits(const Layout *layout, size_t r, const double *amounts, double unit)
{
    const RuledProblem *problem = layout->problem;
    for (size_t side = 0; side < 2 * layout->holders; side++) {
        const size_t h = side / 2;
        const bool is_low = side % 2;
        double lowest = 0;
        for (size_t kind = 0; kind < layout->kinds; kind++)
            lowest =
                MAX(lowest, allowance_of(&problem->resources[r], group_for(layout, h, kind))->low);
        if (is_low && lowest == 0)
            continue;
        add_constraint(layout->program, is_low ? AT_LEAST : AT_MOST, 0, "%s%zu_%zu",
                       is_low ? "low" : "high", r + 1, h + 1);
        add_load(layout, amounts, h, unit);
        for (size_t kind = 0; kind < layout->kinds; kind++) {
            const Span span = at_site(
                problem, r, span_at(&problem->resources[r], group_for(layout, h, kind), 0), h);
            add_term(layout->program, open_of(layout, h, kind),
                     -(is_low ? span.low : span.high) / unit);
        }
    }
}

// The limits follow what is placed in all. They hold for the kind that a holder has, and else give
// way by all that there is.
static void add_floating_limits(const Layout *layout, size_t r, const double *amounts, double unit)
{
    const Resource *resource = &layout->problem->resources[r];
    const size_t placed = add_variable(layout->program, CONTINUOUS, 0, "placed_of%zu", r + 1);
    const double all = resource->total / unit;
    add_constraint(layout->program, EXACTLY, 0, "all_placed%zu", r + 1);
    add_term(layout->program, placed, -1);
    for (size_t h = 0; h < layout->holders; h++)
        add_load(layout, amounts, h, unit);
    for (size_t cell = 0; cell < 2 * layout->holders * layout->kinds; cell++) {
        const size_t h = cell / 2 / layout->kinds, kind = cell / 2 % layout->kinds;
        const Allowance *allowance = allowance_of(resource, group_for(layout, h, kind));
        const bool is_low = cell % 2;
        const double way = is_low ? -allowance->low_share * all : all;
        add_constraint(layout->program, is_low ? AT_LEAST : AT_MOST,
                       (is_low ? allowance->low : allowance->high) / unit + way, "%s%zu_%zu_%zu",
                       is_low ? "low" : "high", r + 1, h + 1, kind + 1);
        add_load(layout, amounts, h, unit);
        add_term(layout->program, placed, -(is_low ? allowance->low_share : allowance->high_share));
        add_term(layout->program, open_of(layout, h, kind), way);
    }
}

static void add_resources(const Layout *layout)
{
    const RuledProblem *problem = layout->problem;
    double *amounts = NEW(double, problem->block_count);
    for (size_t r = 0; r < problem->resource_count; r++) {
        double largest = 0;
        for (size_t b = 0; b < problem->block_count; b++) {
            amounts[b] = amount_of(&problem->blocks[b], r);
            largest = MAX(largest, amounts[b]);
        }
        (problem->resources[r].is_floating ? add_floating_limits : add_limits)(
            layout, r, amounts, program_unit((int64_t)largest));
    }
    free(amounts);
}

// For each holder and name, a variable that is 1 if it has the name, or NONE if it cannot.
static size_t *add_names(const Layout *layout)
{
    const RuledProblem *problem = layout->problem;
    const Homes *homes = &problem->rules->homes;
    Model *program = layout->program;
    // Groups that are alike may as well have the names in order.
    const bool is_by_place =
        homes->naming == SITE_NAMES ||
        (!problem->model->centers && (homes->naming == SLOT_NAMES ||
                                      (problem->kinds.count == 1 && homes->count <= problem->k)));
    size_t *variables = new_nones(layout->holders * homes->count);
    for (size_t h = 0; h < layout->holders; h++) {
        size_t *own = variables + h * homes->count;
        if (is_by_place && h < homes->count)
            own[h] = ALWAYS;
        for (size_t name = 0;
             !is_by_place && homes->naming == SLOT_NAMES && name < MIN(homes->count, problem->k);
             name++)
            own[name] = open_of(layout, h, problem->kind_of[name]);
        if (is_by_place || homes->naming == SLOT_NAMES)
            continue;
        add_constraint(program, AT_MOST, 0, "one_name%zu", h + 1);
        add_opening(layout, h, -1);
        for (size_t name = 0; name < homes->count; name++) {
            own[name] = add_variable(program, BINARY, 0, "name%zu_%zu", h + 1, name + 1);
            add_term(program, own[name], 1);
        }
    }
    for (size_t name = 0; !is_by_place && homes->naming == MATCHED_NAMES && name < homes->count;
         name++) {
        add_constraint(program, AT_MOST, 1, "one_heir%zu", name + 1);
        for (size_t h = 0; h < layout->holders; h++)
            add_term(program, variables[h * homes->count + name], 1);
    }
    return variables;
}

// A variable that is 1 only if the row has this holder, and that has this variable of a name.
static size_t add_stay(const Layout *layout, size_t row, size_t holder, size_t name)
{
    if (name == ALWAYS)
        return x_of(layout, row, holder);
    const size_t stay = add_variable(layout->program, CONTINUOUS, 0, "stay%zu_%zu", row + 1,
                                     holder + 1),
                 needs[] = {x_of(layout, row, holder), name};
    for (size_t n = 0; n < LENGTH(needs); n++) {
        add_constraint(layout->program, AT_MOST, 0, "stay_needs%zu_%zu_%zu", row + 1, holder + 1,
                       n + 1);
        add_term(layout->program, stay, 1);
        add_term(layout->program, needs[n], -1);
    }
    return stay;
}

static void add_moves(const Layout *layout)
{
    const Rules *rules = layout->problem->rules;
    size_t *names = add_names(layout), *stays = NEW(size_t, layout->holders),
           *moves = NEW(size_t, rules->rows), move_count = 0;
    for (size_t row = 0; row < rules->rows; row++) {
        const size_t home = rules->homes.name_of[row];
        size_t count = 0;
        if (home == NONE)
            continue;
        for (size_t h = 0; h < layout->holders; h++)
            if (names[h * rules->homes.count + home] != NONE)
                stays[count++] = add_stay(layout, row, h, names[h * rules->homes.count + home]);
        add_constraint(layout->program, EXACTLY, 1, "stays_or_moves%zu", row + 1);
        for (size_t s = 0; s < count; s++)
            add_term(layout->program, stays[s], 1);
        if (rules->homes.is_pinned[row])
            continue;
        moves[move_count] =
            add_variable(layout->program, CONTINUOUS, rules->move_cost, "moved%zu", row + 1);
        add_term(layout->program, moves[move_count++], 1);
    }
    if (isfinite(rules->most_moves) && move_count > 0)
        add_constraint(layout->program, AT_MOST, rules->most_moves, "moves");
    for (size_t m = 0; isfinite(rules->most_moves) && m < move_count; m++)
        add_term(layout->program, moves[m], 1);
    FREE_ALL(names, stays, moves);
}

static void part_far_pairs(const Layout *layout)
{
    const Distances *pairs = layout->problem->model->pairs;
    double *there = NEW(double, pairs->count), *back = NEW(double, pairs->count);
    for (size_t i = 0; i < pairs->count; i++) {
        distances_from(pairs, i, pairs, there);
        distances_to(pairs, i, pairs, back);
        for (size_t j = 0; j < i; j++)
            for (size_t h = 0;
                 h < layout->holders && MAX(there[j], back[j]) > layout->problem->reach; h++) {
                add_constraint(layout->program, AT_MOST, 1, "too_far%zu_%zu_%zu", j + 1, i + 1,
                               h + 1);
                add_term(layout->program, x_of(layout, i, h), 1);
                add_term(layout->program, x_of(layout, j, h), 1);
            }
    }
    FREE_ALL(there, back);
}

// Returns the first of the variables for the flows from each row to its neighbours, which need one
// holder at both ends.
static size_t add_flows(const Layout *layout)
{
    const Buckets *neighbors = &layout->problem->rules->neighbors;
    Model *program = layout->program;
    const size_t first = program->variable_count;
    const double most = (double)neighbors->count;
    for (size_t row = 0; row < neighbors->count; row++)
        for (size_t n = neighbors->starts[row]; n < neighbors->starts[row + 1]; n++) {
            const size_t other = neighbors->members[n],
                         flow = add_variable(program, CONTINUOUS, 0, "flow%zu_%zu", row + 1,
                                             other + 1);
            for (size_t h = 0; h < layout->holders; h++) {
                add_constraint(program, AT_MOST, most, "inside%zu_%zu_%zu", row + 1, other + 1,
                               h + 1);
                add_term(program, flow, 1);
                add_term(program, x_of(layout, other, h), most);
                add_term(program, x_of(layout, row, h), -most);
            }
        }
    return first;
}

// Each row that is placed draws a unit of flow from a root, and there are no more roots than groups
// (Shirabe, 2005).
static void connect_groups(const Layout *layout)
{
    const Buckets *neighbors = &layout->problem->rules->neighbors;
    Model *program = layout->program;
    const size_t flows = add_flows(layout), roots = program->variable_count;
    for (size_t row = 0; row < neighbors->count; row++) {
        add_constraint(program, AT_LEAST, 0, "fed%zu", row + 1);
        add_term(program, add_variable(program, BINARY, 0, "root%zu", row + 1),
                 (double)neighbors->count);
        for (size_t h = 0; h < layout->holders; h++)
            add_term(program, x_of(layout, row, h), -1);
        for (size_t n = neighbors->starts[row]; n < neighbors->starts[row + 1]; n++) {
            size_t back = neighbors->starts[neighbors->members[n]];
            while (neighbors->members[back] != row)
                back++;
            add_term(program, flows + n, -1);
            add_term(program, flows + back, 1);
        }
    }
    add_constraint(program, AT_MOST, 0, "roots");
    for (size_t row = 0; row < neighbors->count; row++)
        add_term(program, roots + row, 1);
    for (size_t h = 0; h < layout->holders; h++)
        add_opening(layout, h, -1);
}

void write_ruled_program(const RuledProblem *problem, Model *program)
{
    const RuledModel *model = problem->model;
    const double cells = (double)problem->rules->rows * (double)holder_count(problem);
    require_model_memory(4 * cells,
                         cells * (double)(8 + problem->kinds.count + 2 * problem->sum_count),
                         "take fewer rows");
    model->write_program(problem, program);
    const Layout layout = {problem, program, holder_count(problem),
                           model->centers ? problem->kinds.count : 1, program->variable_count};
    add_holders(&layout);
    if (model->centers)
        count_groups(&layout);
    join_blocks(&layout);
    if (problem->rules->leaving != NEVER_OUT)
        add_outs(&layout);
    add_resources(&layout);
    if (problem->counts_moves)
        add_moves(&layout);
    if (model->pairs)
        part_far_pairs(&layout);
    if (problem->rules->neighbors.starts)
        connect_groups(&layout);
}

double total_worth(const RuledProblem *problem)
{
    double worth = 0;
    for (size_t b = 0; b < problem->block_count; b++)
        worth += problem->blocks[b].worth;
    return worth;
}

void limit_what_is_out(const RuledProblem *problem, double most_out, Model *program)
{
    const size_t holders = holder_count(problem);
    add_constraint(program, AT_LEAST,
                   SCALED_WORTH * (total_worth(problem) - most_out) - WORTH_TOLERANCE, "worth");
    for (size_t b = 0; b < problem->block_count; b++)
        for (size_t h = 0; h < holders; h++)
            add_term(program, first_row_of(problem, b) * holders + h,
                     SCALED_WORTH * problem->blocks[b].worth);
}
