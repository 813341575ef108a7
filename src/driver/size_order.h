// Puts the sizes of clothes and shoes in the order in which they grow.
#pragma once

#include "base/dictionary.h"

// The size's number, whatever its case. Refuses a total, and more sizes than can be meant.
size_t add_size(Dictionary *sizes, Text name);
// The sizes' numbers: first those such as XS, M and 3XL; then those with a number, such as 38,
// 7.5 and W32L34; then all others, in the order in which they came.
size_t *order_of_sizes(const Dictionary *sizes);
// Whether the name can only be a size: one such as XL, or a bare number.
bool is_size_name(Text name);
