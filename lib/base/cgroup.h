// The limits that Linux's control groups set on this process, as under Slurm, systemd or Docker.
#pragma once

#include "base.h"

// Both are infinite if there is none. `root` stands before each path, and is empty but in tests.
double cgroup_memory_limit(const char *root);
double cgroup_core_limit(const char *root);
