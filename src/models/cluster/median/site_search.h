// With fees and tight capacities, the hard choice is which sites open, and a local search seldom
// gets from one full set to another. The tree lists the sets that may do, and this tries one.
#pragma once

#include "dual_ascent.h"

// All of the node's options must be decided. A better plan becomes the ascent's.
void search_open_sites(Ascent *ascent, const Node *node);
