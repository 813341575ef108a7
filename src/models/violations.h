// The rules that a plan breaks, as a model's judge lists them.
#pragma once

#include "base/base.h"

// Whoever shows one knows the names of rows and groups, and puts them before the text.
typedef struct {
    const char *rule;  // such as "capacity"
    size_t row, group; // either or both may be NONE
    size_t partner;    // a second row, or NONE
    size_t other_rows; // that break it too
    char text[200];    // what is wrong, with its figures
} Violation;

// All zeros is none.
typedef struct {
    Violation *items;
    size_t count, capacity;
} Violations;

void plan_breaks(Violations *violations, const char *rule, const char *format, ...) PRINTF_LIKE(3);
void group_breaks(Violations *violations, size_t group, const char *rule, const char *format, ...)
    PRINTF_LIKE(4);
// Only the first row to break a rule is listed, and later ones are counted.
void row_breaks(Violations *violations, size_t row, const char *rule, const char *format, ...)
    PRINTF_LIKE(4);

// The same for two rows.
void pair_breaks(Violations *violations, size_t row, size_t partner, const char *rule,
                 const char *format, ...) PRINTF_LIKE(5);
// Takes over the second list.
void join_violations(Violations *violations, Violations *more);
// The first that breaks this rule, or NULL.
Violation *find_violation(const Violations *violations, const char *rule);
void violations_free(Violations *violations);
