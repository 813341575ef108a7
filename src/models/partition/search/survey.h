// A quick look at the distances, to choose how to search.
#pragma once

#include "models/partition/instance.h"

enum { MAGNITUDES = 2048 }; // the exponents of a double

typedef struct {
    double largest;          // no finite distance is farther from zero
    double largest_gain;     // the same for those that help a plan
    double typical;          // the middle size of a distance, to a power of two
    bool occurs[MAGNITUDES]; // whether any distance has this exponent
    bool has_infinity;
    bool has_outliers; // the largest distances dwarf those between neighbours
    bool is_clustered; // groups should be compact, and rows that are close share their neighbours
} Survey;

Survey survey_instance(const Instance *instance);
// Where some distances dwarf the typical ones, integers cannot tell both kinds apart. So the empty
// stretches between them are squeezed, until one large distance just outweighs a group's small
// ones. Gives the factor for each exponent, and returns the ceiling; or 0 if there is no such
// stretch.
double find_squeezes(const Instance *instance, const Survey *survey, double squeezes[MAGNITUDES]);
void squeeze_distances(const Instance *instance, double *distances, size_t count);
// The ceiling for costs, once there is a plan with this objective.
double ceiling_for(const Instance *instance, const Survey *survey, double objective);
