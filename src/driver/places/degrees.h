// Reads places as people write them: in degrees and minutes, with letters, or as a pair in one
// cell.
#pragma once

#include "base/text.h"

typedef enum { EITHER_AXIS, LATITUDE, LONGITUDE } AngleAxis;

typedef struct {
    double degrees;
    AngleAxis axis; // that its letter tells
} Angle;

// Such as 10°30'15"N, W 20 30.5 or -10.5.
bool angle_parse(Text text, Angle *angle);
// Such as (33.75, -84.39), perhaps after an address, or 33°45'N 84°23'W.
bool angle_pair_parse(Text text, Angle pair[2]);
