// Sends a solver's tables to their files, their pipes and standard output.
#pragma once

#include "results.h"

// `files` has a path or NULL for each table. With no plan at all, older plans stay as they are.
void deliver_tables(const Results *results, const char *const files[RESULT_TABLES],
                    ResultTable printed, bool any_plan);
