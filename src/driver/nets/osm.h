// Reads the roads in a file of OpenStreetMap, as PBF or XML.
#pragma once

#include "base/text.h"
#include "netfile.h"

// By its name, which is what the library goes by.
bool is_osm_file(const char *path);
// Refuses a file that is cut or corrupt. Unless they are for routes, the roads have no ferries.
Roads read_osm(const char *path, NetUse use);
