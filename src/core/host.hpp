// What this process can know of the machine that it runs on.
#pragma once

#include <string>

namespace mobiq {

std::string host_name();

/// The machine's memory, or the limit on this process or its job if that is lower.
double available_bytes();

/// The lowest limit on the memory of a control group or its parents, by which Slurm enforces --mem.
/// `membership` is as in /proc/self/cgroup, and `mount` like /sys/fs/cgroup. It may be infinite.
double control_group_bytes(const std::string& membership, const std::string& mount);

}  // namespace mobiq
