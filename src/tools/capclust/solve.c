#include "solve.h"

#include "base/sort.h"
#include "driver/clustering.h"
#include "models/cluster/best_centers.h"
#include "models/cluster/objective.h"
#include "report.h"
#include "table/ids.h"
#include "table/r_and_pandas.h"

void solve_capclust(const void *context, const Task *task, Outcome *outcome)
{
    const Request *request = context;
    Instance instance = pose_capclust(request, task, 0);
    const ClusterTask posed = {&instance, &request->input.demands, NULL};
    Plan plan = find_clustering(&posed, task, outcome);
    if (plan.group_of)
        report_capclust(request, task, &instance, &plan, outcome);
    report_sense(&instance, outcome);
    plan_free(&plan);
    instance_free(&instance);
}

// The row with this id, or NONE. Of several, one in the group is meant.
static size_t find_row(const Demands *demands, const Task *task, const Buckets *groups,
                       size_t group, Text id)
{
    Scratch scratch;
    for (const size_t *row = bucket_members(groups, group); row < bucket_members(groups, group + 1);
         row++)
        if (text_equal(id, row_key(demands->table, demands->id_column, task->rows[*row], &scratch)))
            return *row;
    for (size_t row = 0; row < task->count; row++)
        if (text_equal(id, row_key(demands->table, demands->id_column, task->rows[row], &scratch)))
            return row;
    return NONE;
}

static bool is_named_after_sites(const GivenPlan *given, const Dictionary *sites)
{
    for (size_t g = 0; g < given->groups && given->has_own_names; g++)
        if (dictionary_find(sites, given->names[g]) != NONE)
            return true;
    return false;
}

static bool is_named_after_rows(const Demands *demands, const Task *task, const GivenPlan *given)
{
    size_t count = 0;
    for (size_t row = 0; row < task->count; row++) {
        Scratch scratch;
        const Text id = row_id(demands->table, demands->id_column, task->rows[row], &scratch);
        count += given->group_of[row] != NONE && text_equal(id, given->names[given->group_of[row]]);
    }
    return count >= given->groups;
}

// From the column `center`, or else from names that are those of sites.
static void take_centers(const Input *input, const Task *task, const GivenPlan *given,
                         const size_t *places, Plan *plan, Outcome *outcome)
{
    const bool has_sites = input->site_ids.count > 0,
               names_sites = is_named_after_sites(given, &input->site_ids);
    Buckets groups = buckets_of(given->group_of, given->rows, given->groups);
    for (size_t g = 0; g < given->groups; g++) {
        Scratch texts[2];
        const Text id = names_sites ? given->names[g] : group_text(given, g, "center", texts);
        if (id.length == 0)
            continue;
        const Text key = original_integer(id, texts + 1);
        size_t center = has_sites ? dictionary_find(&input->site_ids, id) : NONE;
        if (center == NONE)
            center = has_sites ? dictionary_find(&input->site_ids, key)
                               : find_row(&input->demands, task, &groups, g, key);
        if (center == NONE)
            group_breaks(&outcome->violations, places[g], "known center",
                         "its centre \"%.*s\" is not among the %s", SHOWN(id),
                         has_sites ? "sites" : "rows");
        else if (!has_sites && given->group_of[center] != g && outcome->warning.length == 0)
            buffer_printf(&outcome->warning,
                          "the centre \"%.*s\" has left its group; with -c %scenter= each group "
                          "gets its best",
                          SHOWN(id), given->is_earlier ? "start." : "");
        plan->centers[places[g]] = center;
    }
    if (!has_sites && is_named_after_rows(&input->demands, task, given))
        doubt_names(given, "center", &outcome->warning);
    buckets_free(&groups);
}

void evaluate_capclust(const void *context, const Task *task, const GivenPlan *given,
                       Outcome *outcome)
{
    const Request *request = context;
    size_t *places = places_in_list(given, &request->input.demands, task, &request->capacities,
                                    &(Amounts){0}, request->listed, &outcome->warning);
    Instance instance = pose_capclust(request, task, given->groups);
    Plan plan = new_plan(&instance);
    free(plan.group_of);
    plan.group_of = regroup(given, places);
    if (chooses_centers(&instance)) {
        take_centers(&request->input, task, given, places, &plan, outcome);
        complete_centers(&instance, given->is_start ? ROUGH_CENTER_SAMPLE : instance.rows, &plan);
    }
    report_capclust(request, task, &instance, &plan, outcome);
    report_sense(&instance, outcome);
    plan_free(&plan);
    instance_free(&instance);
    free(places);
}

bool formulate_capclust(const void *context, const Task *task, Model *model, Outcome *outcome)
{
    const Request *request = context;
    Instance instance = pose_capclust(request, task, 0);
    const bool is_possible = formulate_clustering(
        &(ClusterTask){&instance, &request->input.demands, NULL}, task, model, outcome);
    instance_free(&instance);
    return is_possible;
}
