// For LD_PRELOAD. After ALLOCATIONS calls, no more memory is given; halfway through the write
// numbered AT_WRITE, SIGNAL is sent. Calls count from the first option, as the libraries'
// own start is not ours to guard.
#include <errno.h>
#include <getopt.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

void *real_malloc(size_t size) __asm__("__libc_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *real_realloc(void *memory, size_t size) __asm__("__libc_realloc");

void *fail_malloc(size_t size) __asm__("malloc");
void *fail_calloc(size_t count, size_t size) __asm__("calloc");
void *fail_realloc(void *memory, size_t size) __asm__("realloc");
ssize_t cut_write(int descriptor, const void *bytes, size_t length) __asm__("write");

static long setting(const char *name)
{
    const char *value = getenv(name);
    return value ? strtol(value, NULL, 10) : 0;
}

static bool is_out_of_memory(void)
{
    static atomic_long calls;
    const bool is_out =
        optind > 1 && setting("ALLOCATIONS") > 0 && ++calls >= setting("ALLOCATIONS");
    errno = is_out ? ENOMEM : errno;
    return is_out;
}

void *fail_malloc(size_t size)
{
    return is_out_of_memory() ? NULL : real_malloc(size);
}

void *fail_calloc(size_t count, size_t size)
{
    return is_out_of_memory() ? NULL : real_calloc(count, size);
}

void *fail_realloc(void *memory, size_t size)
{
    return is_out_of_memory() ? NULL : real_realloc(memory, size);
}

ssize_t cut_write(int descriptor, const void *bytes, size_t length)
{
    static long calls;
    const bool is_cut = ++calls == setting("AT_WRITE");
    const ssize_t written = syscall(SYS_write, descriptor, bytes, is_cut ? length / 2 : length);
    if (is_cut)
        kill(getpid(), (int)setting("SIGNAL"));
    return written;
}
