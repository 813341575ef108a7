#include "report.h"

#include "base/memory.h"
#include "base/message.h"
#include "models/cluster/evaluate.h"
#include "models/cluster/value.h"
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

static void put_position(Writer *writer, const Request *request, const Task *task, size_t center,
                         const double *mean)
{
    const Input *input = &request->input;
    const Positions *positions = input->site_ids.count ? &input->site_positions : &input->positions;
    double position[2] = {NAN, NAN};
    if (request->objective == CENTROID && positions->xs) {
        position_of(&input->places.metric, mean, 1, position);
    } else if (center != NONE && positions->xs) {
        const size_t place = input->site_ids.count ? center : task->rows[center];
        position[0] = positions->xs[place];
        position[1] = positions->ys[place];
    }
    put_numbers(writer, position, 2);
}

// Returns its cost, which has its fee unless it is a diameter.
static double put_group(const Request *request, const Task *task, const Problem *problem,
                        size_t group, size_t center, const Buckets *groups, double *distances,
                        Writer *writer)
{
    const size_t *members = bucket_members(groups, group), count = bucket_size(groups, group);
    double *own = NEW(double, count), *mean = NEW(double, problem->places.points.dimensions + 2);
    const double cost = measure_group(problem, members, count, center, own, mean) +
                        (problem->objective == DIAMETER ? 0 : fee_of(problem, center));
    const double capacity = plain_capacity(request, group, center);
    for (size_t m = 0; m < count; m++)
        distances[members[m]] = own[m];
    put_number(writer, load_of(&request->input.demands, task, members, count));
    put_number(writer, isinf(capacity) ? NAN : capacity);
    put_center(writer, &request->input, task, center);
    put_position(writer, request, task, center, mean);
    put_number(writer, cost);
    free(own);
    free(mean);
    return cost;
}

void report_capclust(const Request *request, const Task *task, const Problem *problem,
                     const Plan *plan, Outcome *outcome)
{
    require_no_fault(broken_cluster_rule(request, task, plan, problem->k));
    Buckets groups = buckets_of(plan->group_of, problem->rows, problem->k);
    double *distances = NEW(double, problem->rows), sum = 0, widest = 0;
    size_t used = 0;
    for (size_t g = 0; g < problem->k; g++) {
        const bool is_used = bucket_size(&groups, g) > 0;
        const double cost = is_used ? put_group(request, task, problem, g, plan->centers[g],
                                                &groups, distances, &outcome->groups)
                                    : 0;
        if (!is_used)
            put_text(&outcome->groups, text_of(""));
        end_row(&outcome->groups);
        sum += cost;
        widest = fmax(widest, cost);
        used += is_used;
    }
    const double objective =
        problem->objective == DIAMETER ? widest + problem->fee * (double)used : sum;
    if (fabs(objective - plan->objective) > 1e-9 * objective)
        require_no_fault("the objective is wrong");
    for (size_t row = 0; row < problem->rows; row++) {
        put_center(&outcome->plan, &request->input, task, plan->centers[plan->group_of[row]]);
        put_number(&outcome->plan, distances[row]);
        end_row(&outcome->plan);
    }
    outcome->objective = plan->objective;
    outcome->k = task->k ? task->k : used;
    outcome->group = CLONE(plan->group_of, problem->rows);
    outcome->group_count = problem->k;
    outcome->keeps_numbers = request->capacities.count > 1;
    buckets_free(&groups);
    free(distances);
}
