// The columns `oneway` and `speed` of a net that is not OpenStreetMap, and where its lines join.
#pragma once

#include "netfile.h"
#include "table/table.h"

#include <jansson.h>

typedef struct {
    const char *assigned; // by -c, or NULL
    bool is_found;
} Property;

// It starts with only the first two.
typedef struct {
    Roads *roads;
    NetUse use;
    size_t count, capacity;            // of the passages so far
    size_t speedless;                  // segments
    bool has_letters, has_both_letter; // F or T; and B
    bool has_hint;                     // of one-way streets under another name
    Property oneway, speed;
} Traffic;

typedef struct {
    size_t oneway, speed; // either may be NONE
} TrafficColumns;

// Unless the net is for routes, these read nothing. The second and the third are for the segments
// that the roads have gained since.
TrafficColumns find_traffic_columns(Traffic *traffic, Table *table);
void take_traffic_of_row(Traffic *traffic, const Table *table, TrafficColumns columns, size_t row);
void take_traffic_of_feature(Traffic *traffic, json_t *feature, size_t number,
                             const InputOptions *options);
// Those that are left lead both ways. Segments are joined at equal points.
void finish_traffic(Traffic *traffic);
