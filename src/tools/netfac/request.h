// What the user asks for, and how that becomes a problem.
#pragma once

#include "base/dictionary.h"
#include "driver/demands.h"
#include "driver/places/axes.h"
#include "geo/frame.h"
#include "models/cluster/instance.h"

typedef struct {
    Point *customers; // as given
    Demands demands;
    Roads roads;
    Amounts capacities, fees;
    Dictionary facility_ids; // empty unless a table names them
    size_t listed_by_rules;  // groups
    Axes axes;               // of the customers
    double unit_cost;

    Frame frame;
    Net net;
    Piece *pieces;
} Request;

// How many facilities were listed one by one, and so keep their numbers; else 0.
static inline size_t listed_facilities(const Request *request)
{
    const size_t longest =
        MAX(MAX(request->capacities.count, request->fees.count), request->listed_by_rules);
    return MAX(longest > 1 ? longest : 0, request->facility_ids.count);
}

// For these rows of the table, and at most k facilities, or any number if that is 0. There is room
// for at least so many groups, be they allowed or not.
Instance pose_netfac(const Request *request, const size_t *rows, size_t count, size_t k,
                     size_t groups);
void request_free(Request *request);
