// The changes to whole groups that exchanges cannot make: to open, close, move or rename one.
#pragma once

#include "workspace.h"

void kick_groups(Workspace *workspace);
// Gives the groups the names that move the fewest rows, if those are matched and the region is the
// whole.
void rename_groups(Workspace *workspace);
