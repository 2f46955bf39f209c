#include "parallel/roll_call.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "core/text.hpp"

namespace mobiq {

bool RollCall::hear(int rank) {
  members_[rank].quiet_seconds = 0;
  return std::exchange(members_[rank].is_silent, false);
}

std::vector<int> RollCall::newly_silent() {
  constexpr double looks_per_timeout = 20;
  const double interval = timeout_ / looks_per_timeout;
  if (since_look_.seconds() < interval) return {};
  // A long gap is this rank's own, as when the whole job was suspended.
  const double elapsed = std::min(since_look_.seconds(), 2 * interval);
  since_look_.restart();
  std::vector<int> silent;
  has_doubts_ = false;
  for (std::size_t rank = 1; rank < members_.size(); ++rank) {
    Member& member = members_[rank];
    member.quiet_seconds = member.owed > 0 ? member.quiet_seconds + elapsed : 0;
    has_doubts_ = has_doubts_ || member.is_silent || member.quiet_seconds > timeout_ / 3;
    if (member.quiet_seconds <= timeout_) continue;
    member.is_silent = true;
    member.owed = 0;
    silent.push_back(static_cast<int>(rank));
  }
  return silent;
}

std::string RollCall::names_of(const std::vector<int>& ranks) const {
  constexpr std::size_t most_named = 8;
  std::map<std::string, std::vector<std::string>> by_host;
  for (const int rank : ranks) by_host[members_[rank].host].push_back(concat(rank));
  std::vector<std::string> groups;
  for (auto& [host, numbers] : by_host) {
    const std::size_t count = numbers.size();
    numbers.resize(std::min(count, most_named));
    groups.push_back(concat(count > 1 ? "ranks " : "rank ", joined(numbers, ", "),
                            count > most_named ? concat(" and ", count - most_named, " more") : "",
                            " on ", host.empty() ? "an unknown host" : host));
  }
  if (groups.size() > most_named) {
    groups[most_named] = concat("more on ", groups.size() - most_named, " further hosts");
    groups.resize(most_named + 1);
  }
  return joined(groups, "; ");
}

}  // namespace mobiq
