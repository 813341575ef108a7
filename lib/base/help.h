// What a tool says of itself, from its table of options. Each of these prints and exits.
#pragma once

#include "options.h"

void take_version(const Option *option, const char *text);
// The target of these two is the Command.
void take_help(const Option *option, const char *text);
// A script for bash.
void take_completion(const Option *option, const char *text);
