#include "nearest_centers.h"

#include "base/memory.h"
#include "base/pipeline.h"
#include "base/sort.h"
#include "geo/spatial_index.h"
#include "models/cluster/objective.h"
#include "models/cluster/value.h"

#include <math.h>

enum { ROWS_PER_JOB = 1024 };

typedef struct {
    const Instance *instance;
    Distances centers;
    size_t *groups; // of those
    SpatialIndex index;
    Plan *plan;
} Sending;

static void offer_centers(void *context, const size_t *centers, const double *distances,
                          size_t count)
{
    Ranked *best = context;
    for (size_t c = 0; c < count; c++)
        *best = distances[c] < best->key ? (Ranked){distances[c], centers[c]} : *best;
}

static void send_by_index(const Sending *sending, size_t begin, size_t end)
{
    for (size_t row = begin; row < end; row++) {
        Ranked best = {INFINITY, 0};
        offer_near_rows(&sending->index, &sending->instance->places, row, &best.key, offer_centers,
                        &best);
        sending->plan->group_of[row] = sending->groups[best.index];
    }
}

static void send_by_scan(const Sending *sending, size_t begin, size_t end)
{
    size_t rows[ROWS_PER_JOB];
    double distances[ROWS_PER_JOB], least[ROWS_PER_JOB];
    for (size_t row = begin; row < end; row++)
        rows[row - begin] = row;
    Distances run = distances_subset(&sending->instance->places, rows, end - begin);
    for (size_t c = 0; c < sending->centers.count; c++) {
        distances_from(&sending->centers, c, &run, distances);
        for (size_t r = 0; r < run.count; r++)
            if (c == 0 || distances[r] < least[r]) {
                least[r] = distances[r];
                sending->plan->group_of[begin + r] = sending->groups[c];
            }
    }
    distances_free(&run);
}

static void send_rows(void *context, size_t begin, size_t end)
{
    const Sending *sending = context;
    (sending->index.leaves ? send_by_index : send_by_scan)(sending, begin, end);
}

bool suits_nearest_centers(const Instance *instance)
{
    return chooses_centers(instance) && suits_boxes(&instance->places) &&
           !instance->sites.distances && is_uncapacitated(instance);
}

void send_to_nearest_centers(const Instance *instance, size_t threads, Plan *plan)
{
    size_t *groups = NEW(size_t, instance->k), *centers = NEW(size_t, instance->k), count = 0;
    for (size_t g = 0; g < instance->k; g++)
        if (plan->centers[g] != NONE) {
            groups[count] = g;
            centers[count++] = plan->centers[g];
        }
    Sending sending = {
        instance,
        distances_subset(instance->sites.count ? &instance->sites.places : &instance->places,
                         centers, count),
        groups, .plan = plan};
    sending.index = index_rows(&sending.centers, 0);
    parallel_for(instance->rows, ROWS_PER_JOB, threads, send_rows, &sending);
    for (size_t c = 0; c < count && !instance->sites.count; c++)
        plan->group_of[centers[c]] = groups[c];
    value_plan(instance, plan, NULL);
    spatial_index_free(&sending.index);
    distances_free(&sending.centers);
    FREE_ALL(groups, centers);
}
