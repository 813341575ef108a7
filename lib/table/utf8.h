// Tells UTF-8 from Windows-1252, and makes the one of the other.
#pragma once

#include "base/text.h"

#include <iconv.h>

// How many leading bytes are well-formed UTF-8.
size_t utf8_valid_length(Text text);
// Appends the text, reading each byte that is not part of UTF-8 as Windows-1252. False if the
// result looks like no Western language, so that another code page is more likely.
bool utf8_mend(Text text, Buffer *mended);
// False if iconv does not know the encoding.
bool utf8_open_converter(const char *encoding, iconv_t *converter);
