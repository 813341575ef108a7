#include "report.h"

#include "base/memory.h"
#include "models/cluster/evaluate.h"
#include "models/cluster/objective.h"
#include "table/ids.h"

#include <math.h>

static void put_center(Writer *writer, const Input *input, const Task *task, size_t center)
{
    Scratch scratch;
    put_text(writer, center == NONE ? text_of("")
                     : input->site_ids.count
                         ? dictionary_text(&input->site_ids, center)
                         : row_id(input->demands.table, input->demands.id_column,
                                  task->rows[center], &scratch));
}

// The mean may be NULL.
static void put_position(Writer *writer, const Request *request, const Task *task, size_t center,
                         const double *mean)
{
    const Input *input = &request->input;
    const Positions *positions = input->site_ids.count ? &input->site_positions : &input->positions;
    double position[2] = {NAN, NAN};
    if (mean && positions->xs) {
        position_of(&input->places, mean, 1, position);
    } else if (center != NONE && positions->xs) {
        const size_t place = input->site_ids.count ? center : task->rows[center];
        position[0] = positions->xs[place];
        position[1] = positions->ys[place];
    }
    put_numbers(writer, position, 2);
}

static void put_group(const Request *request, const Task *task, const Evaluation *evaluation,
                      size_t group, size_t center, Writer *writer)
{
    const size_t dimensions = request->input.places.distances.points.dimensions;
    put_number(writer, evaluation->loads[group]);
    put_number(writer, isinf(evaluation->capacities[group]) ? NAN : evaluation->capacities[group]);
    put_center(writer, &request->input, task, center);
    put_position(writer, request, task, center,
                 evaluation->means ? evaluation->means + group * dimensions : NULL);
    put_number(writer, evaluation->costs[group]);
    ASSERT(evaluation->means || request->mean_count == 0);
    const double *scales = request->input.places.scales;
    for (const size_t *axis = request->mean_axes; axis < request->mean_axes + request->mean_count;
         axis++)
        put_number(writer,
                   evaluation->means[group * dimensions + *axis] * (scales ? scales[*axis] : 1));
}

// They have no line among the groups.
static void tell_idle_sites(const Input *input, const Evaluation *evaluation, Outcome *outcome)
{
    put_count(&outcome->later_summary, evaluation->idle_count);
    end_row(&outcome->later_summary);
    if (evaluation->idle_count > 0 && outcome->warning.length == 0)
        buffer_printf(&outcome->warning, "the site \"%.*s\" is kept open, but has no rows%s",
                      SHOWN(dictionary_text(&input->site_ids, *evaluation->idle_sites)),
                      evaluation->idle_count > 1 ? "; idle_sites in the summary counts all such"
                                                 : "");
}

void report_sense(const Instance *instance, Outcome *outcome)
{
    outcome->maximizes = maximizes_cover(instance);
    if (!instance->objective->is_covering)
        return;
    put_names(&outcome->summary, outcome->maximizes ? "max" : "min");
    end_row(&outcome->summary);
}

void report_capclust(const Request *request, const Task *task, const Instance *instance,
                     const Plan *plan, Outcome *outcome)
{
    Evaluation evaluation = evaluate_clustering(instance, plan);
    outcome->objective = evaluation.objective;
    join_violations(&outcome->violations, &evaluation.violations);
    outcome->group = CLONE(plan->group_of, instance->rows);
    outcome->group_count = instance->k;
    outcome->sites = instance->sites.count ? CLONE(plan->centers, instance->k) : NULL;
    outcome->distances = CLONE(evaluation.distances, instance->rows);
    if (instance->sites.is_kept_open)
        tell_idle_sites(&request->input, &evaluation, outcome);
    outcome->keeps_numbers = request->listed > 0;

    size_t *numbers = shown_numbers(outcome, instance->rows, &(size_t){0});
    for (size_t g = 0; g < instance->k; g++) {
        if (numbers[g] > 0)
            put_group(request, task, &evaluation, g, plan->centers[g], &outcome->groups);
        else
            put_text(&outcome->groups, text_of(""));
        end_row(&outcome->groups);
    }
    for (size_t row = 0; row < instance->rows; row++) {
        const size_t group = plan->group_of[row];
        put_center(&outcome->plan, &request->input, task,
                   group == NONE ? NONE : plan->centers[group]);
        put_number(&outcome->plan, evaluation.distances[row]);
        end_row(&outcome->plan);
    }
    free(numbers);
    evaluation_free(&evaluation);
}
