// Everything that a tool says on standard error.
#pragma once

#include "base.h"

enum { EXIT_NO_PLAN = 1, EXIT_TROUBLE = 2 };

typedef enum { QUIET, NORMAL, VERBOSE } Verbosity;

extern const char *program_name;
extern Verbosity verbosity;

// Reports bad usage, bad input or a failed write, and exits.
_Noreturn void die(const char *format, ...) PRINTF_LIKE(1);
// Ends the program if a check has found a fault of its own; NULL is none.
void require_no_fault(const char *fault);
// Reports a failure and goes on.
void complain(const char *format, ...) PRINTF_LIKE(1);
// Shown unless --quiet.
void warn(const char *format, ...) PRINTF_LIKE(1);
// Shown on a terminal, or with --verbose.
void inform(const char *format, ...) PRINTF_LIKE(1);
// Shown on a terminal only, on a line that the next message overwrites.
void show_progress(const char *format, ...) PRINTF_LIKE(1);
void clear_progress(void);

// The ending of a regular noun after this count.
const char *plural(size_t count);
