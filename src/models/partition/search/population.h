// A few good plans that differ from each other.
#pragma once

#include "base/rng.h"
#include "models/partition/instance.h"

enum { MOST_MEMBERS = 128 };

typedef struct {
    Label *labels;
    Label *probed;    // the labels of the probes
    uint32_t *fellow; // for each probe, the one before it in its group
    int64_t cost;
} Member;

typedef struct {
    const Instance *instance;
    size_t *probes, probe_count; // the rows by which plans are compared
    Member members[MOST_MEMBERS];
    size_t count, best, worst;
} Population;

Population population_new(const Instance *instance, Rng *rng);
void population_free(Population *population);

Member member_new(const Population *population);
void member_free(Member *member);
// Finds the fellows, once the labels are set.
void member_describe(const Population *population, Member *member);

// The share of the probes that one plan separates from their fellows in the other.
double difference(const Population *population, const Member *a, const Member *b);
// Lets the newcomer in if there is room, or if it beats its rival: a member that differs by at most
// `radius`, or else the worst. It gets memory for the next newcomer in return.
void population_offer(Population *population, Member *newcomer, size_t room, double radius);
