// Reads the customers and the table of facilities into a request.
#pragma once

#include "driver/nets/travel.h"
#include "request.h"

// `columns` and `by` may be NULL. Settles whether the frame is in degrees, and its origin.
void read_customers(Request *request, Table *table, const char *columns, const char *by);
// What the table leaves open comes from the request's single capacity and cost.
void read_facilities(Request *request, const char *path, const InputOptions *options);
// After the customers. The travel may be left open.
void read_net(Request *request, const char *path, Travel travel, const Table *table);
