#include "output.h"

#include "base/memory.h"
#include "base/message.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_CHECKED = 8 };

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

// The absolute path with links followed, of a file that need not exist yet.
static char *resolve(const char *path)
{
    char *resolved = realpath(path, NULL);
    if (resolved)
        return resolved;
    char *for_folder = CLONE(path, strlen(path) + 1), *for_name = CLONE(path, strlen(path) + 1);
    char *folder = realpath(dirname(for_folder), NULL);
    if (!folder || !*path || path[strlen(path) - 1] == '/')
        die("%s: %s", path, strerror(folder ? ENOENT : errno));
    Buffer joined = {0};
    buffer_printf(&joined, "%s/%s", folder, basename(for_name));
    FREE_ALL(folder, for_folder, for_name);
    return joined.bytes;
}

static _Noreturn void fail(const Output *output)
{
    const int error = errno;
    if (output->temporary && !output->is_nameless)
        unlink(output->temporary);
    die("%s: %s", output->name, strerror(error));
}

// Returns -1 unless the system can give the file a name later.
static int open_nameless(const char *folder)
{
#ifdef O_TMPFILE
    if (access("/proc/self/fd", F_OK) == 0)
        return open(folder, O_TMPFILE | O_WRONLY, 0600);
#endif
    (void)folder;
    return -1;
}

static void open_temporary(Output *output, const struct stat *old)
{
    output->target = resolve(output->name);
    Buffer name = {0};
    buffer_add(&name,
               (Text){output->target, (size_t)(strrchr(output->target, '/') + 1 - output->target)});
    const int nameless = open_nameless(buffer_string(&name));
    buffer_printf(&name, ".%s-XXXXXX", program_name);
    output->temporary = name.bytes;
    output->is_nameless = nameless >= 0;
    output->descriptor = output->is_nameless ? nameless : mkstemp(output->temporary);
    const mode_t mask = umask(0);
    umask(mask);
    if (output->descriptor >= 0)
        fchmod(output->descriptor, old ? old->st_mode & 0777 : 0666 & ~mask);
}

// A link cannot replace a file, so it takes a spare name first.
static void give_name(Output *output)
{
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", output->descriptor);
    const int spare = mkstemp(output->temporary);
    if (spare < 0 || close(spare) != 0 || unlink(output->temporary) != 0 ||
        linkat(AT_FDCWD, path, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) != 0)
        fail(output);
    output->is_nameless = false;
}

Output output_open(const char *path)
{
    if (is_standard_stream(path))
        return (Output){.name = "standard output", .descriptor = STDOUT_FILENO};
    Output output = {.name = path};
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && stream_to(&old) >= 0)
        output.descriptor = dup(stream_to(&old));
    else if (exists && !S_ISREG(old.st_mode))
        output.descriptor = open(path, O_WRONLY);
    else
        open_temporary(&output, exists ? &old : NULL);
    if (output.descriptor < 0)
        fail(&output);
    return output;
}

void output_write(Output *output, Text text)
{
    while (text.length > 0) {
        const ssize_t count = write(output->descriptor, text.bytes, text.length);
        if (count < 0 && errno != EINTR)
            fail(output);
        text = text_after(text, count > 0 ? (size_t)count : 0);
    }
}

// Some file systems tell of a full disk only here, and some cannot sync.
void output_settle(Output *output)
{
    if (output->temporary && fsync(output->descriptor) != 0 && errno != EINVAL)
        fail(output);
}

void output_close(Output *output)
{
    output_settle(output);
    if (output->is_nameless)
        give_name(output);
    if (close(output->descriptor) != 0 ||
        (output->temporary && rename(output->temporary, output->target) != 0))
        fail(output);
    free(output->target);
    free(output->temporary);
}

void output_check(const char *path)
{
    struct stat old;
    if (is_standard_stream(path))
        return;
    if (stat(path, &old) == 0) {
        if (S_ISDIR(old.st_mode) || access(path, W_OK) != 0)
            die("%s: %s", path, strerror(S_ISDIR(old.st_mode) ? EISDIR : errno));
        if (!S_ISREG(old.st_mode) || stream_to(&old) >= 0)
            return;
        if (checked_count < MOST_CHECKED)
            checked[checked_count++] = old;
    }
    Output trial = output_open(path);
    close(trial.descriptor);
    if (trial.temporary && !trial.is_nameless)
        unlink(trial.temporary);
    free(trial.target);
    free(trial.temporary);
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
    struct stat file;
    if (is_standard_stream(a) || is_standard_stream(b) ||
        (stat(a, &file) == 0 && (!S_ISREG(file.st_mode) || stream_to(&file) >= 0)))
        return false;
    char *first = resolve(a), *second = resolve(b);
    const bool clash = strcmp(first, second) == 0;
    free(first);
    free(second);
    return clash;
}
