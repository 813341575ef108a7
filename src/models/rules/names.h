// Which group inherits which name of the start.
#pragma once

#include "instance.h"

// For each group a name or NONE, so that pins hold and the fewest rows move. A row whose group is
// `groups` or more is in none. Names that are left go to groups that have rows but no name.
size_t *inherit_names(const Rules *rules, const size_t *group_of, size_t groups);

// Under SLOT_NAMES: for each group, a new place among those of its kind, to the same end.
size_t *inherit_slots(const Rules *rules, const size_t *group_of, const size_t *kind_of,
                      size_t groups);
