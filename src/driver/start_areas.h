// A start for rows of which an earlier plan has none, by where its groups were.
#pragma once

#include "driver/places/axes.h"
#include "start.h"

// Gives each row a likely label: that of the earlier group whose mean is nearest, among those with
// its values of --by. The scales may be NULL. With no places and no id in common, labels that are
// sites take the rows in turn, and others are refused.
void guess_labels_by_area(Starts *starts, Table *table, const Axes *axes, const double *scales,
                          const size_t *by_columns, size_t by_count, bool are_sites);
