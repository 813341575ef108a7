// The median's bound and proof under rules: the volume algorithm on lagrangian.h, and a tree that
// branches on centres first, and then on which of them serves a block.
#pragma once

#include "models/rules/model.h"

extern const RuledProver RULED_MEDIAN_PROVER;
