// How large groups may be.
#pragma once

#include "base/text.h"
#include "instance.h"

// Fills in k sizes, whether or not a plan can meet them.
void stated_sizes(const SizeRule *rule, size_t rows, size_t k, Size *sizes);
// Fills in k + 1 sizes, the last for the rows left out. False, with the arithmetic that shows why,
// if no plan can meet the rule.
bool settle_sizes(const SizeRule *rule, size_t rows, size_t k, Size *sizes, Buffer *reason);
// Takes k sizes that can be met, and narrows them to what the others leave possible.
void tighten_sizes(Size *sizes, size_t k, size_t rows, bool leaves_out);

Size total_size(const Size *sizes, size_t k);
size_t smallest_size(const Instance *instance);
size_t largest_size(const Instance *instance);
bool sizes_are_alike(const Instance *instance);
bool sizes_are_free(const Instance *instance);
