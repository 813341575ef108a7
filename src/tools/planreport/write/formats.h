// The formats of a report, and those of a table.
#pragma once

#include "tools/planreport/read/plan.h"
#include "tools/planreport/report.h"

void write_html(const Report *report, Buffer *page);
// All pictures, one under the other.
void write_svg(const Report *report, Buffer *page);
void write_text(const Report *report, Buffer *page);

// With semicolons, numbers get decimal commas.
void write_csv(const Table *table, bool has_semicolons, Buffer *page);

typedef enum { ALL_LAYERS, ROW_LAYER, CENTER_LAYER, OUTLINE_LAYER, LINE_LAYER } GeojsonLayer;

typedef struct {
    GeojsonLayer layer;
    uint32_t srid; // 0 if none is given
} GeojsonOptions;

// The plan must have places.
void write_geojson(const Plan *plan, GeojsonOptions options, Buffer *page);
