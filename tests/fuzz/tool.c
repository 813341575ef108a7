// Stands between a whole tool and the system, through the linker's --wrap. A case comes on standard
// input: a line of options, the main input, and after each form feed the next side file. No file is
// opened by name, and searches are cut short.
#include "base/memory.h"
#include "base/message.h"
#include "base/options.h"
#include "methods/budget.h"
#include "table/source.h"
#include "write/output.h"

#include <stdatomic.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#define WRAPS(name) __asm__("__wrap_" #name)
#define IS_REAL(name) __asm__("__real_" #name)

const char *real_parse(Command *command, int argc, char **argv) IS_REAL(command_parse);
Source *real_open(const char *path, const char *encoding) IS_REAL(source_open);

const char *parse_case(Command *command, int argc, char **argv) WRAPS(command_parse);
Source *open_next_file(const char *path, const char *encoding) WRAPS(source_open);
void check_nothing(const char *path) WRAPS(output_check);
Output open_nowhere(const char *path) WRAPS(output_open);
void count_output(Output *output, Text text) WRAPS(output_write);
bool is_spent_soon(const Budget *budget) WRAPS(budget_is_spent);
size_t one_core(void) WRAPS(core_count);
_Noreturn void die_or_abort(const char *format, ...) WRAPS(die) PRINTF_LIKE(1);

enum { LONGEST_CASE = 1 << 16, MOST_WORDS = 40, MOST_OUTPUT = 1 << 20, MOST_LOOKS = 200 };

static Text files;

const char *parse_case(Command *command, int argc, char **argv)
{
    static char bytes[LONGEST_CASE + 1], *words[MOST_WORDS + 1];
    const size_t length = fread(bytes, 1, LONGEST_CASE, stdin), first = strcspn(bytes, "\n");
    bytes[first] = '\0';
    files = text_after((Text){bytes, length}, MIN(first + 1, length));
    *words = *argv;
    for (argc = 1; argc < MOST_WORDS && (words[argc] = strtok(argc > 1 ? NULL : bytes, " "));)
        argc++;
    if (command->paths)
        command->paths = reallocate(command->paths, MOST_WORDS, sizeof *command->paths);
    return real_parse(command, argc, words);
}

Source *open_next_file(const char *path, const char *encoding)
{
    (void)path;
    Text file = text_of("");
    text_next_item(&files, '\f', &file);
    const int descriptor = memfd_create("case", 0);
    if (pwrite(descriptor, file.bytes, file.length, 0) < 0 || dup2(descriptor, STDIN_FILENO) < 0)
        abort();
    return real_open(NULL, encoding);
}

void check_nothing(const char *path)
{
    (void)path;
}

Output open_nowhere(const char *path)
{
    (void)path;
    return (Output){.name = "nowhere", .descriptor = memfd_create("nowhere", 0)};
}

void count_output(Output *output, Text text)
{
    static size_t written;
    (void)output;
    written += text.length;
    if (written > MOST_OUTPUT)
        _Exit(EXIT_SUCCESS);
}

bool is_spent_soon(const Budget *budget)
{
    static atomic_int looks;
    (void)budget;
    return ++looks > MOST_LOOKS;
}

size_t one_core(void)
{
    return 1;
}

void die_or_abort(const char *format, ...)
{
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&message, format, arguments);
    va_end(arguments);
    complain("%s", buffer_string(&message));
    if (strncmp(format, "internal error", strlen("internal error")) == 0)
        abort();
    _Exit(EXIT_TROUBLE);
}
