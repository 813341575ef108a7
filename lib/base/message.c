#include "message.h"

#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

const char *program_name = "allot";
Verbosity verbosity = NORMAL;

static atomic_bool progress_is_shown;

static bool someone_is_watching(void)
{
    return verbosity != QUIET && isatty(STDERR_FILENO);
}

void clear_progress(void)
{
    if (progress_is_shown)
        fputs("\r\033[K", stderr);
    progress_is_shown = false;
}

__attribute__((format(printf, 2, 0))) static void say(const char *label, const char *format,
                                                      va_list arguments, const char *ending)
{
    char line[2048];
    vsnprintf(line, sizeof line, format, arguments);
    // Messages quote the input, which must not steer the terminal.
    for (char *c = line; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7f')
            *c = '?';
    clear_progress();
    fprintf(stderr, "%s: %s%s%s", program_name, label, line, ending);
}

#define SAY(label, ending)                                                                         \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        say(label, format, arguments, ending);                                                     \
        va_end(arguments);                                                                         \
    } while (0)

void die(const char *format, ...)
{
    SAY("", "\n");
    _Exit(EXIT_TROUBLE); // nothing is buffered, and other threads may be at work
}

void require_no_fault(const char *fault)
{
    if (fault)
        die("internal error: %s; please report this", fault);
}

void complain(const char *format, ...)
{
    SAY("", "\n");
}

void warn(const char *format, ...)
{
    if (verbosity != QUIET)
        SAY("warning: ", "\n");
}

void inform(const char *format, ...)
{
    if (verbosity == VERBOSE || someone_is_watching())
        SAY("", "\n");
}

void show_progress(const char *format, ...)
{
    if (!someone_is_watching())
        return;
    SAY("", "");
    progress_is_shown = true;
}

const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}
