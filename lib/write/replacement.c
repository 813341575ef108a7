#include "replacement.h"

#include "base/memory.h"
#include "base/message.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/xattr.h>
#endif

enum { MOST_LINKS = 40, LONGEST_PATH = 4096, SPARE_NAME_ROOM = 100, BLOCK = 1 << 16 };

static Text folder_of(const char *path)
{
    return (Text){path, (size_t)(file_name_of(path) - path)};
}

// As the shell does, this follows a link to a file that is not there yet.
static void follow_links(Buffer *path)
{
    char target[LONGEST_PATH];
    for (size_t links = 0;; links++) {
        const ssize_t length = readlink(buffer_string(path), target, sizeof target);
        if (length <= 0)
            return;
        if (links == MOST_LINKS)
            die("%s: %s", buffer_string(path), strerror(ELOOP));
        path->length = *target == '/' ? 0 : folder_of(path->bytes).length;
        buffer_add(path, (Text){target, (size_t)length});
    }
}

char *resolve_path(const char *path)
{
    char *resolved = realpath(path, NULL);
    if (resolved)
        return resolved;
    Buffer followed = {0}, joined = {0};
    buffer_add(&followed, text_of(path));
    follow_links(&followed);
    const char *name = file_name_of(buffer_string(&followed));
    buffer_add(&joined, folder_of(followed.bytes));
    buffer_add_char(&joined, '.');
    char *folder = realpath(buffer_string(&joined), NULL);
    if (!folder || !*name)
        die("%s: %s", path, strerror(folder ? ENOENT : errno));
    joined.length = 0;
    buffer_printf(&joined, "%s/%s", folder, name);
    free(folder);
    buffer_free(&followed);
    return joined.bytes;
}

// Returns -1 unless the system can give the file a name later.
static int open_nameless(const char *target, mode_t mode)
{
    int descriptor = -1;
#ifdef O_TMPFILE
    Buffer folder = {0};
    buffer_add(&folder, folder_of(target));
    if (access("/proc/self/fd", F_OK) == 0)
        descriptor = open(buffer_string(&folder), O_TMPFILE | O_RDWR, mode);
    buffer_free(&folder);
#else
    (void)target;
    (void)mode;
#endif
    return descriptor;
}

// Links the nameless file, or with -1 creates one, under a name that is free. mkstemp would not let
// the folder's default ACL decide who may read it.
static int take_spare_name(Replacement *replacement, int nameless, mode_t mode)
{
    char source[32];
    snprintf(source, sizeof source, "/proc/self/fd/%d", nameless);
    char *name = replacement->spare_name;
    const Text folder = folder_of(replacement->target);
    int result = -1;
    size_t attempt = 0;
    do {
        snprintf(name, folder.length + SPARE_NAME_ROOM, "%.*s.%.40s-%ld-%zu", (int)folder.length,
                 folder.bytes, program_name, (long)getpid(), attempt++);
        result = nameless < 0 ? open(name, O_CREAT | O_EXCL | O_RDWR, mode)
                              : linkat(AT_FDCWD, source, AT_FDCWD, name, AT_SYMLINK_FOLLOW);
    } while (result < 0 && errno == EEXIST);
    replacement->has_spare_name = result >= 0;
    return result;
}

static void copy_acl(const char *from, int to)
{
#ifdef __linux__
    static const char ACL[] = "system.posix_acl_access";
    char entries[BLOCK];
    const ssize_t length = getxattr(from, ACL, entries, sizeof entries);
    if (length > 0)
        fsetxattr(to, ACL, entries, (size_t)length, 0);
    else
        fremovexattr(to, ACL);
#else
    (void)from;
    (void)to;
#endif
}

// Only root may give a file away, but anyone may choose among their own groups.
static bool copy_owners(const struct stat *old, int descriptor)
{
    struct stat file;
    return fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
           (fstat(descriptor, &file) == 0 && file.st_gid == old->st_gid) ||
           fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
}

int replacement_open(Replacement *replacement, const char *path, const struct stat *old)
{
    const mode_t mode = old ? 0600 : 0666;
    *replacement = (Replacement){.target = resolve_path(path)};
    // Once one file is in place, the others must follow, and so need no more memory.
    replacement->spare_name = NEW(char, strlen(replacement->target) + SPARE_NAME_ROOM);
    int descriptor = open_nameless(replacement->target, mode);
    if (descriptor < 0)
        descriptor = take_spare_name(replacement, -1, mode);
    if (descriptor >= 0 && old) {
        replacement->is_in_place = !copy_owners(old, descriptor);
        copy_acl(replacement->target, descriptor);
        fchmod(descriptor, old->st_mode & 0777);
    }
    return descriptor;
}

bool write_all(int descriptor, Text text)
{
    while (text.length > 0) {
        const ssize_t count = write(descriptor, text.bytes, text.length);
        if (count < 0 && errno != EINTR)
            return false;
        text = text_after(text, count > 0 ? (size_t)count : 0);
    }
    return true;
}

static bool overwrite(const char *target, int source)
{
    const int descriptor = open(target, O_WRONLY | O_TRUNC);
    if (descriptor < 0)
        return false;
    char block[BLOCK];
    off_t done = 0;
    ssize_t count = pread(source, block, sizeof block, done);
    while (count > 0 && write_all(descriptor, (Text){block, (size_t)count})) {
        done += count;
        count = pread(source, block, sizeof block, done);
    }
    return close(descriptor) == 0 && count == 0;
}

// A file that is mounted by itself, or is another's in a folder such as /tmp, cannot lose its name.
static bool put_in_place(Replacement *replacement, int descriptor)
{
    if (replacement->is_in_place)
        return overwrite(replacement->target, descriptor);
    // A link cannot replace a file, so it takes a spare name first.
    if (!replacement->has_spare_name && take_spare_name(replacement, descriptor, 0) < 0)
        return false;
    if (rename(replacement->spare_name, replacement->target) != 0)
        return (errno == EBUSY || errno == EPERM || errno == EXDEV) &&
               overwrite(replacement->target, descriptor);
    replacement->has_spare_name = false;
    return true;
}

bool replacement_finish(Replacement *replacement, int descriptor)
{
    return put_in_place(replacement, descriptor) && close(descriptor) == 0;
}

void replacement_free(Replacement *replacement)
{
    if (replacement->has_spare_name)
        unlink(replacement->spare_name);
    FREE_ALL(replacement->target, replacement->spare_name);
}
