#include "output.h"

#include "base/memory.h"
#include "base/message.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_CHECKED = 8, LARGE_OUTPUT = 100000000 };

static struct stat checked[MOST_CHECKED];
static size_t checked_count;

bool is_standard_stream(const char *path)
{
    return !path || strcmp(path, "-") == 0;
}

static bool is_same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

// A path such as /dev/stderr must not replace the log that the stream leads to. Returns -1 if
// the file is neither stream's.
static int stream_to(const struct stat *file)
{
    struct stat stream;
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fstat(descriptor, &stream) == 0 && is_same_file(file, &stream))
            return descriptor;
    return -1;
}

// The same for a path such as /dev/fd/3 too. Returns -1 for one that has to be opened.
static int descriptor_for(const char *path)
{
    Text name = text_of(path);
    uint64_t number = 0;
    if ((text_take_prefix(&name, "/dev/fd/") || text_take_prefix(&name, "/proc/self/fd/")) &&
        whole_number_parse(name, &number) && number <= INT_MAX)
        return (int)number;
    struct stat file;
    return stat(path, &file) == 0 ? stream_to(&file) : -1;
}

OutputKind output_kind(const char *path)
{
    if (is_standard_stream(path))
        return STREAM;
    struct stat file;
    const bool is_open = descriptor_for(path) >= 0, exists = stat(path, &file) == 0;
    if (exists && (S_ISFIFO(file.st_mode) || S_ISSOCK(file.st_mode)))
        return is_open ? OPEN_PIPE : NAMED_PIPE;
    return is_open || (exists && !S_ISREG(file.st_mode)) ? STREAM : REPLACED_FILE;
}

bool lead_to_same_file(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && is_same_file(&first, &second);
}

static _Noreturn void fail(Output *output)
{
    const int error = errno;
    replacement_free(&output->replacement);
    die("%s: %s", output->name, strerror(error));
}

void warn_of_large_output(const char *path, double bytes)
{
    if (bytes >= LARGE_OUTPUT)
        warn("%s will take about %.0f MB", is_standard_stream(path) ? "standard output" : path,
             bytes / 1e6);
}

Output output_open(const char *path)
{
    if (is_standard_stream(path))
        return (Output){.name = "standard output", .descriptor = STDOUT_FILENO};
    Output output = {.name = path};
    struct stat old;
    if (descriptor_for(path) >= 0)
        output.descriptor = dup(descriptor_for(path));
    else if (output_kind(path) != REPLACED_FILE)
        output.descriptor = open(path, O_WRONLY);
    else
        output.descriptor =
            replacement_open(&output.replacement, path, stat(path, &old) == 0 ? &old : NULL);
    if (output.descriptor < 0)
        fail(&output);
    return output;
}

void output_write(Output *output, Text text)
{
    if (output->has_lost_reader || write_all(output->descriptor, text))
        return;
    output->has_lost_reader = errno == EPIPE && output->outlasts_reader;
    if (!output->has_lost_reader)
        fail(output);
}

// Some file systems tell of a full disk only here, and some cannot sync.
void output_settle(Output *output)
{
    if (output->replacement.target && fsync(output->descriptor) != 0 && errno != EINVAL)
        fail(output);
}

void output_close(Output *output)
{
    output_settle(output);
    if (output->replacement.target ? !replacement_finish(&output->replacement, output->descriptor)
                                   : close(output->descriptor) != 0)
        fail(output);
    replacement_free(&output->replacement);
}

void output_check(const char *path)
{
    if (is_standard_stream(path))
        return;
    const int descriptor = descriptor_for(path),
              flags = descriptor < 0 ? O_WRONLY : fcntl(descriptor, F_GETFL);
    if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY)
        die("%s: %s", path, strerror(EBADF));
    struct stat old;
    if (stat(path, &old) == 0) {
        if (S_ISDIR(old.st_mode) || (descriptor < 0 && access(path, W_OK) != 0))
            die("%s: %s", path, strerror(S_ISDIR(old.st_mode) ? EISDIR : errno));
        if (S_ISREG(old.st_mode) && stream_to(&old) < 0 && checked_count < MOST_CHECKED)
            checked[checked_count++] = old;
    }
    if (output_kind(path) != REPLACED_FILE)
        return;
    Output trial = output_open(path);
    close(trial.descriptor);
    replacement_free(&trial.replacement);
}

void refuse_output_as_input(int descriptor, const char *name)
{
    struct stat input;
    // With standard output closed, the input may have got its number.
    if (descriptor == STDOUT_FILENO || fstat(descriptor, &input) != 0 || !S_ISREG(input.st_mode))
        return;
    bool is_output = stream_to(&input) == STDOUT_FILENO;
    for (size_t c = 0; c < checked_count; c++)
        is_output = is_output || is_same_file(&input, &checked[c]);
    if (is_output)
        die("%s: this is both an input and an output; write to another file", name);
}

void forget_outputs(void)
{
    checked_count = 0;
}

bool output_paths_clash(const char *a, const char *b)
{
    const bool replaces_a = output_kind(a) == REPLACED_FILE,
               replaces_b = output_kind(b) == REPLACED_FILE;
    if (!replaces_a || !replaces_b)
        return a && b && replaces_a != replaces_b && lead_to_same_file(a, b);
    char *first = resolve_path(a), *second = resolve_path(b);
    const bool clash = strcmp(first, second) == 0;
    FREE_ALL(first, second);
    return clash;
}
