// Who uses a net.
#pragma once

#include "base/options.h"

typedef enum { ANY_TRAVEL, BY_CAR, BY_BIKE, ON_FOOT } Travel;

static inline Option travel_option(Travel *travel)
{
    return (Option){"travel",    0,      "car|bike|foot",
                    take_choice, travel, "whose roads count; default car"};
}

// In km/h, where a net has no speed.
static const double USUAL_CAR_SPEED = 30;
