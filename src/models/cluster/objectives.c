#include "objective.h"

const Objective *const OBJECTIVES[] = {&MEDIAN_OBJECTIVE, &DIAMETER_OBJECTIVE, &CENTROID_OBJECTIVE,
                                       NULL};
