// What lots deliver in each size, against the demand.
#pragma once

#include "tools/planreport/report.h"

typedef struct {
    const char *title, *order;
    const double *delivered, *demand; // for each size; NaN for one that is absent
    Look look;
} Profile;

// The last profile has the largest numbers.
Picture draw_profiles(const Profile *profiles, size_t count, const char *const *sizes,
                      size_t size_count, const char *caption);
