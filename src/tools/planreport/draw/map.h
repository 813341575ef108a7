// A part's groups where they lie.
#pragma once

#include "tools/planreport/read/plan.h"
#include "tools/planreport/report.h"

typedef enum {
    WHOLE_MAP,
    MAP_BEFORE, // of the start. This and the next have half the width, and show who moves.
    MAP_AFTER,
    PROJECTION, // the plan's places stand for other columns, and have no scale
} MapKind;

typedef struct {
    MapKind kind;
    const Plan *plan;
    const Part *part;
    // For each group that is drawn, which before are those of the part's start.
    const Look *looks;
    const char *const *hints;
} Scene;

Picture draw_map(const Scene *scene, const Detail *detail);
