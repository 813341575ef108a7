#include "objective.h"

const Objective *const OBJECTIVES[] = {&MEDIAN_OBJECTIVE,
                                       &DIAMETER_OBJECTIVE,
                                       &CENTROID_OBJECTIVE,
                                       &CENTER_OBJECTIVE,
                                       &COVER_OBJECTIVE,
                                       &KMEANS_OBJECTIVE,
                                       NULL};
