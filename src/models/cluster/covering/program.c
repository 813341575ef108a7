#include "program.h"

#include "base/memory.h"
#include "base/sort.h"
#include "methods/linear/mip.h"

#include <math.h>

// CBC's tolerances are absolute, and so the cutoff is scaled to about this.
static const double SCALED_CUTOFF = 1e5;

static bool must_be_covered(const CoverProblem *problem, size_t row)
{
    return problem->fees && problem->demands[row] > problem->spare;
}

// The variables from `first` on say of one row after another that it stays uncovered.
static void limit_uncovered(const CoverProblem *problem, size_t first, Model *program)
{
    add_constraint(program, AT_MOST, 1, "enough");
    for (size_t row = 0; row < problem->coverage->centers_of.count; row++)
        if (problem->demands[row] > 0 && !must_be_covered(problem, row))
            add_term(program, first++, problem->demands[row] / problem->spare);
}

void write_covering_program(const CoverProblem *problem, Model *program)
{
    const Coverage *coverage = problem->coverage;
    size_t *variables = NEW(size_t, coverage->rows_of.count);
    for (size_t c = 0; c < coverage->rows_of.count; c++)
        if (length_of_list(&coverage->rows_of, c) > 0)
            variables[c] =
                add_variable(program, BINARY, problem->fees ? problem->fees[c] : 0, "y%zu", c + 1);
    if (program->variable_count == 0)
        add_variable(program, BINARY, 0, "nothing");
    const size_t centers = program->variable_count;
    for (size_t row = 0; row < coverage->centers_of.count; row++) {
        if (problem->demands[row] == 0)
            continue;
        add_constraint(program, AT_LEAST, 1, "covered%zu", row + 1);
        for (const uint32_t *c = list_of(&coverage->centers_of, row);
             c < list_of(&coverage->centers_of, row + 1); c++)
            add_term(program, variables[*c], 1);
        if (!must_be_covered(problem, row))
            add_term(program,
                     add_variable(program, CONTINUOUS, problem->fees ? 0 : problem->demands[row],
                                  "out%zu", row + 1),
                     1);
        else if (length_of_list(&coverage->centers_of, row) == 0)
            add_term(program, 0, 0);
    }
    if (problem->fees && program->variable_count > centers)
        limit_uncovered(problem, centers, program);
    if (!problem->fees)
        add_constraint(program, AT_MOST, (double)problem->most_centers, "groups");
    for (size_t v = 0; v < centers && !problem->fees; v++)
        add_term(program, v, 1);
    free(variables);
}

// Dominated rows go only if every row that has demand must be covered, and then lose theirs.
static Coverage reduce(const CoverProblem *problem, const bool *has_center, double *demands)
{
    const size_t rows = problem->coverage->centers_of.count;
    bool *has_row = NEW(bool, rows), needs_all = true;
    for (size_t row = 0; row < rows; row++) {
        has_row[row] = demands[row] > 0;
        needs_all = needs_all && (!has_row[row] || must_be_covered(problem, row));
    }
    Coverage reduced = narrow_coverage(problem->coverage, INFINITY, has_row, has_center);
    free(has_row);
    for (size_t pairs = NONE; pair_count(&reduced) < pairs;) {
        pairs = pair_count(&reduced);
        bool *centers = undominated_centers(&reduced, problem->fees),
             *kept = needs_all ? undominated_rows(&reduced) : NULL;
        for (size_t row = 0; kept && row < rows; row++)
            demands[row] = kept[row] ? demands[row] : 0;
        const Coverage next = narrow_coverage(&reduced, INFINITY, kept, centers);
        coverage_free(&reduced);
        reduced = next;
        FREE_ALL(centers, kept);
    }
    return reduced;
}

static Selection decode(const CoverProblem *problem, const Coverage *reduced, const double *values)
{
    Subset chosen = {NEW(size_t, reduced->rows_of.count), 0};
    for (size_t c = 0; c < reduced->rows_of.count; c++)
        if (length_of_list(&reduced->rows_of, c) > 0 && *values++ > 0.5)
            chosen.items[chosen.count++] = c;
    const Selection selection = value_selection(problem, chosen);
    free(chosen.items);
    return selection;
}

double solve_cover_exactly(const CoverProblem *problem, const bool *has_center, double cutoff,
                           double most_nodes, const Budget *budget, Selection *found)
{
    double *demands = CLONE(problem->demands, problem->coverage->centers_of.count);
    const Coverage reduced = reduce(problem, has_center, demands);
    Model program = {0};
    write_covering_program(
        &(CoverProblem){&reduced, demands, problem->fees, problem->most_centers, problem->spare},
        &program);
    const double scale =
        cutoff > 0 && cutoff < INFINITY ? scalbn(1, ilogb(SCALED_CUTOFF / cutoff)) : 1;
    for (size_t v = 0; v < program.variable_count; v++)
        program.variables[v].cost *= scale;
    const MipResult result = solve_mip(&program, scale * cutoff, most_nodes, budget);
    *found = result.values ? decode(problem, &reduced, result.values) : (Selection){0};
    model_free(&program);
    coverage_free(&reduced);
    FREE_ALL(demands, result.values);
    // An answer that covers enough only within CBC's tolerances proves nothing.
    return result.values && isinf(found->value) ? -INFINITY : result.bound / scale;
}
