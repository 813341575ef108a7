#include "population.h"

#include "base/memory.h"
#include "base/sort.h"

enum { LEAST_PROBES = 512, PROBES_PER_GROUP = 12 };

Population population_new(const Instance *instance, Rng *rng)
{
    const Population population = {
        .instance = instance,
        .probes = new_sequence(instance->rows),
        .probe_count = MIN(instance->rows, MAX(LEAST_PROBES, PROBES_PER_GROUP * instance->k))};
    rng_shuffle(rng, population.probes, instance->rows);
    return population;
}

void population_free(Population *population)
{
    for (size_t m = 0; m < population->count; m++)
        member_free(&population->members[m]);
    free(population->probes);
}

Member member_new(const Population *population)
{
    const size_t probes = population->probe_count;
    return (Member){NEW(Label, population->instance->rows), NEW(Label, probes),
                    NEW(uint32_t, probes), 0};
}

void member_free(Member *member)
{
    FREE_ALL(member->labels, member->probed, member->fellow);
}

void member_describe(const Population *population, Member *member)
{
    uint32_t *latest = NEW(uint32_t, population->instance->slots);
    for (uint32_t p = 0; p < population->probe_count; p++) {
        member->probed[p] = member->labels[population->probes[p]];
        latest[member->probed[p]] = p;
    }
    for (uint32_t p = 0; p < population->probe_count; p++) {
        member->fellow[p] = latest[member->probed[p]];
        latest[member->probed[p]] = p;
    }
    free(latest);
}

double difference(const Population *population, const Member *a, const Member *b)
{
    uint32_t separated = 0;
    for (size_t p = 0; p < population->probe_count; p++)
        separated += b->probed[p] != b->probed[a->fellow[p]];
    return separated / (double)population->probe_count;
}

static void find_extremes(Population *population)
{
    const Member *members = population->members;
    population->best = population->worst = 0;
    for (size_t m = 1; m < population->count; m++) {
        population->best = members[m].cost < members[population->best].cost ? m : population->best;
        population->worst =
            members[m].cost > members[population->worst].cost ? m : population->worst;
    }
}

void population_offer(Population *population, Member *newcomer, size_t room, double radius)
{
    Member *members = population->members;
    const bool is_full = population->count >= room;
    if (is_full && newcomer->cost >= members[population->worst].cost)
        return;
    size_t rival = NONE;
    for (size_t m = 0; m < population->count; m++) {
        if (difference(population, newcomer, &members[m]) > radius)
            continue;
        if (members[m].cost <= newcomer->cost)
            return;
        rival = rival == NONE || members[m].cost < members[rival].cost ? m : rival;
    }
    if (rival == NONE)
        rival = is_full ? population->worst : population->count;
    if (rival == population->count)
        members[population->count++] = member_new(population);
    const Member loser = members[rival];
    members[rival] = *newcomer;
    *newcomer = loser;
    find_extremes(population);
}
