// The limits of control groups, in a made-up tree below the folder at hand.
#include "base/cgroup.h"
#include "expect.h"

#include <math.h>
#include <sys/stat.h>

static void put_file(const char *path, const char *text)
{
    char folder[200];
    for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
        snprintf(folder, sizeof folder, "%.*s", (int)(slash - path), path);
        mkdir(folder, 0777);
    }
    FILE *file = fopen(path, "w");
    EXPECT(file && fputs(text, file) >= 0 && fclose(file) == 0, "%s", path);
}

int main(void)
{
    EXPECT(isinf(cgroup_memory_limit("none")) && isinf(cgroup_core_limit("none")), "no groups");

    put_file("v2/proc/self/cgroup", "0::/slurm/job_7/step_0\n");
    put_file("v2/sys/fs/cgroup/slurm/memory.max", "9000\n");
    put_file("v2/sys/fs/cgroup/slurm/job_7/memory.max", "5000\n");
    put_file("v2/sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n");
    put_file("v2/sys/fs/cgroup/slurm/job_8/memory.max", "1\n");
    put_file("v2/sys/fs/cgroup/slurm/cpu.max", "max 100000\n");
    put_file("v2/sys/fs/cgroup/slurm/job_7/step_0/cpu.max", "150000 100000\n");
    EXPECT(cgroup_memory_limit("v2") == 5000 && cgroup_core_limit("v2") == 1.5, "version 2");

    put_file("v1/proc/self/cgroup", "5:cpuset:/\n4:memory:/docker/a1\n3:cpu,cpuacct:/user\n0::/\n");
    put_file("v1/sys/fs/cgroup/memory/memory.limit_in_bytes", "7000\n");
    put_file("v1/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
    put_file("v1/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
    put_file("v1/sys/fs/cgroup/cpu,cpuacct/user/cpu.cfs_quota_us", "150000\n");
    put_file("v1/sys/fs/cgroup/cpu,cpuacct/user/cpu.cfs_period_us", "50000\n");
    EXPECT(cgroup_memory_limit("v1") == 7000 && cgroup_core_limit("v1") == 3, "version 1");
    return EXIT_SUCCESS;
}
