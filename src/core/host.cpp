#include "core/host.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "core/text.hpp"

namespace mobiq {

std::string host_name() {
  std::array<char, 256> name{};
  return gethostname(name.data(), name.size() - 1) == 0 && name[0] != 0 ? name.data() : "unknown";
}

double control_group_bytes(const std::string& membership, const std::string& mount) {
  namespace fs = std::filesystem;
  double bytes = HUGE_VAL;
  for (std::string_view rest = membership; !rest.empty();) {
    // A line is NUMBER:CONTROLLERS:PATH. Version 2 has one for all, which names none.
    std::string_view line = take_line(rest);
    line.remove_prefix(line.find(':') + 1);
    const std::string_view controllers = line.substr(0, line.find(':'));
    if (controllers.size() == line.size() || !(controllers.empty() || controllers == "memory"))
      continue;
    const char* name = controllers.empty() ? "memory.max" : "memory.limit_in_bytes";
    for (fs::path group = fs::path(line.substr(controllers.size() + 1)).relative_path();;
         group = group.parent_path()) {
      double limit = 0;
      if (std::ifstream(fs::path(mount) / controllers / group / name) >> limit)
        bytes = std::min(bytes, limit);
      if (group.empty()) break;
    }
  }
  return bytes;
}

double available_bytes() {
  double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
  std::ostringstream membership;
  membership << std::ifstream("/proc/self/cgroup").rdbuf();
  return std::min(bytes, control_group_bytes(membership.str(), "/sys/fs/cgroup"));
}

}  // namespace mobiq
