#include "site_search.h"

#include "base/memory.h"
#include "diving.h"
#include "models/cluster/search/iterated_local_search.h"
#include "models/cluster/value.h"
#include "moves.h"

// For each row: of a first run, and of a second if the plan has come within this factor of the
// best.
static const double FIRST_WORK = 1e4, SECOND_WORK = 2e5, PROMISING = 1.003;
static const double TEMPERATURE = 0.05;

// The problem with only the plan's groups, and its sites if there are any. The plan follows.
static Instance narrowed(const Instance *instance, Plan *plan, Part *part)
{
    size_t *place_of = NEW(size_t, instance->k);
    *part = (Part){new_sequence(instance->rows),
                   NEW(size_t, instance->k),
                   NEW(size_t, instance->k),
                   instance->rows,
                   0,
                   0};
    for (size_t g = 0; g < instance->k; g++)
        if (plan->centers[g] != NONE) {
            place_of[g] = part->group_count;
            part->groups[part->group_count] = g;
            part->sites[part->group_count] = plan->centers[g];
            plan->centers[part->group_count] =
                instance->sites.count ? part->group_count : plan->centers[g];
            part->group_count++;
        }
    for (size_t row = 0; row < instance->rows; row++)
        plan->group_of[row] = place_of[plan->group_of[row]];
    part->site_count = instance->sites.count ? part->group_count : 0;
    free(place_of);
    return instance_part(instance, part);
}

static Plan widened(const Instance *instance, const Part *part, const Plan *plan)
{
    Plan whole = new_plan(instance);
    for (size_t row = 0; row < instance->rows; row++)
        whole.group_of[row] = part->groups[plan->group_of[row]];
    for (size_t g = 0; g < part->group_count; g++)
        whole.centers[part->groups[g]] = part->site_count && plan->centers[g] != NONE
                                             ? part->sites[plan->centers[g]]
                                             : plan->centers[g];
    whole.objective = plan->objective;
    return whole;
}

void search_open_sites(Ascent *ascent, const Node *node)
{
    const Network *network = ascent->lagrangian.network;
    Plan rough = plan_of_node(network, node), best = {0};
    if (!rough.group_of)
        return;
    Part part;
    Instance fixed = narrowed(network->instance, &rough, &part);
    Rng rng = rng_seeded((uint64_t)(1e3 * fmin(node->bound, 1e15)));
    IlsRun run = {
        .moves = &MEDIAN_MOVES, .first_temperature = TEMPERATURE, .penalty = FIRST_PENALTY};
    if (fits(&fixed, &rough))
        best = copy_plan(&fixed, &rough);
    for (size_t turn = 0;
         turn == 0 || (turn == 1 && best.group_of &&
                       network->scale * best.objective < PROMISING * ascent->cutoff);
         turn++) {
        run.work = (turn == 0 ? FIRST_WORK : SECOND_WORK) * (double)fixed.rows;
        Plan found = iterated_local_search(&fixed, best.group_of ? &best : &rough, &run, &rng,
                                           ascent->budget);
        if (found.group_of)
            value_plan(&fixed, &found, NULL);
        keep_better(&best, &found);
        ascent->lagrangian.work += run.work;
    }
    if (best.group_of) {
        Plan plan = widened(network->instance, &part, &best);
        note_plan_found(ascent, &plan);
    }
    plan_free(&rough);
    plan_free(&best);
    instance_free(&fixed);
    FREE_ALL(part.rows, part.groups, part.sites);
}
