// A quick look at the distances, to choose how to search.
#pragma once

#include "models/partition/instance.h"

enum { MAGNITUDES = 2048 }; // the exponents of a double

typedef struct {
    double largest;          // no finite distance is farther from zero
    double largest_gain;     // the same for those that help a plan
    bool occurs[MAGNITUDES]; // whether any distance has this exponent
    bool has_infinity;
    bool has_outliers; // the largest distances dwarf those between neighbours
    bool is_clustered; // groups should be compact, and rows that are close share their neighbours
} Survey;

Survey survey_instance(const Instance *instance);
// The ceiling for costs, once there is a plan with this objective.
double ceiling_for(const Instance *instance, const Survey *survey, double objective);
