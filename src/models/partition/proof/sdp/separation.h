// Limits that the shares of every plan keep. In a triangle, two pairs that share a row have at most
// 1 more than the third pair. In a clique of k + 1 rows, the pairs have at least 1.
#pragma once

#include "base/rng.h"
#include "sdp.h"

// A triangle's kind is its last row, which the two pairs share.
#define CLIQUE UINT32_MAX

// Drops the node's facets that have no dual, and adds some that the last shares break.
void renew_facets(AugmentedLagrangian *lagrangian, Rng *rng);
