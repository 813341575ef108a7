// Lets a reader zoom and pan the large maps of a page, and find a group or a row by its name.
#pragma once

// Its lines, and then NULL.
extern const char *const MAP_SCRIPT[];
// The page's policy lets nothing else run. A test prints the new hash if the script changes.
extern const char MAP_SCRIPT_HASH[];
