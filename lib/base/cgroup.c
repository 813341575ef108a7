#include "cgroup.h"

#include "text.h"

#include <math.h>
#include <stdio.h>

enum { LONGEST_LINE = 4096 };

// The file's first two numbers. What is not a positive number, such as "max" or -1, is infinite.
static void read_numbers(Text folder, const char *name, double numbers[2])
{
    Buffer path = {0};
    buffer_add(&path, folder);
    buffer_printf(&path, "/%s", name);
    char line[64] = "", *rest = line;
    FILE *file = fopen(buffer_string(&path), "r");
    if (file && !fgets(line, sizeof line, file))
        *line = '\0';
    if (file)
        fclose(file);
    for (size_t n = 0; n < 2; n++) {
        const double number = strtod(rest, &rest);
        numbers[n] = number > 0 ? number : INFINITY;
    }
    buffer_free(&path);
}

static double memory_in(Text folder, bool is_unified)
{
    double numbers[2];
    read_numbers(folder, is_unified ? "memory.max" : "memory.limit_in_bytes", numbers);
    return *numbers;
}

static double cores_in(Text folder, bool is_unified)
{
    double times[3]; // the quota, and its period
    read_numbers(folder, is_unified ? "cpu.max" : "cpu.cfs_quota_us", times);
    if (!is_unified)
        read_numbers(folder, "cpu.cfs_period_us", times + 1);
    return isfinite(times[1]) ? times[0] / times[1] : INFINITY;
}

typedef double ReadLimit(Text folder, bool is_unified);

// Any group above the process's own may have the limit. In a container, the lower ones may be
// missing.
static double least_on_path(const char *root, const char *mount, Text group, ReadLimit *read_limit)
{
    Buffer path = {0};
    buffer_printf(&path, "%s/sys/fs/cgroup/%s", root, mount);
    const size_t top = path.length;
    buffer_add(&path, group);
    buffer_add_char(&path, '/');
    double least = INFINITY;
    for (size_t end = top; end < path.length; end++)
        if (path.bytes[end] == '/')
            least = fmin(least, read_limit((Text){path.bytes, end}, !*mount));
    buffer_free(&path);
    return least;
}

// Each line is NUMBER:CONTROLLERS:GROUP. Version 2 has one hierarchy for all, and names no
// controller.
static double least_limit(const char *root, const char *controller, ReadLimit *read_limit)
{
    char line[LONGEST_LINE];
    snprintf(line, sizeof line, "%s/proc/self/cgroup", root);
    FILE *file = fopen(line, "r");
    double least = least_on_path(root, "", text_of(""), read_limit);
    while (file && fgets(line, sizeof line, file)) {
        line[strcspn(line, "\n")] = '\0';
        char *controllers = strchr(line, ':'),
             *group = controllers ? strchr(controllers + 1, ':') : NULL;
        if (!group)
            continue;
        controllers++;
        *group++ = '\0';
        if (!*controllers || text_is_among(text_of(controller), controllers))
            least = fmin(least, least_on_path(root, controllers, text_of(group), read_limit));
    }
    if (file)
        fclose(file);
    return least;
}

double cgroup_memory_limit(const char *root)
{
    return least_limit(root, "memory", memory_in);
}

double cgroup_core_limit(const char *root)
{
    return least_limit(root, "cpu", cores_in);
}
