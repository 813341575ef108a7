// The objective that a plan was solved for: as its summary names it, and as far as its rows show
// it.
#pragma once

#include "plan.h"

// What the summaries' `objective_name` may say.
typedef struct NamedObjective {
    const char *name;
    Kind kind;
    bool is_worst_case;            // and no sum
    const char *noun, *group_noun; // for a summary alone, which does not tell of weights or fees
    const char *greatest_noun;     // if its `sense` may be max
} NamedObjective;

// What all rows of the summary, which may be NULL, agree on. Otherwise NULL, as for one of the
// first release, which has neither column.
const NamedObjective *named_objective(const Table *summary);
// That, or the cover if the plan's reasons show it.
const NamedObjective *objective_of_plan(const Plan *plan);
const char *named_unit(const Table *summary);
bool is_named(const NamedObjective *objective, const char *name);

typedef struct {
    const char *name;
    double value; // NaN for a part with no plan
} Measure;

bool is_cover(const Plan *plan);
// Whether more of the objective is better. With no summary, that is taken of a cover alone.
bool is_maximized(const Plan *plan);
// Whether the groups were made as diverse as can be, and so alike.
bool has_alike_groups(const Plan *plan);

// Of a cover. A row that --missing has skipped counts in neither.
typedef struct {
    double covered, whole; // demand
    size_t missed;         // rows
} Coverage;

Coverage coverage_of(const Plan *plan, const Part *part);

// Whether the distances of a plan of capclust are each row's to the farthest of its group.
bool has_diameters(const Plan *plan, const Part *part);
// Whether the objective is a greatest distance, so that the groups' costs do not add up to it.
bool is_worst_case(const Plan *plan, const Part *part);
// The objective with the solver's default options.
Measure usual_measure(const Plan *plan, const Part *part);
// What the objective in this line of the summary measures in the plan, or NULL if the rows do not
// lead to it.
const char *explain_objective(const Plan *plan, const Part *part, size_t line);
// Allows for the few --digits that the written number may show.
bool agrees(double written, double computed);
