#pragma once

#include <string>
#include <vector>

namespace mobiq::catalogue {

/// The stored job has the digest under this key. It may change without ending the run.
inline constexpr const char* solver_files_key = "solver-files";

/// A digest of the programs and scripts that `command` names, if it runs in `folder`. Other files
/// are left out, since a solver may write to them, unless they are among or within the `inputs`.
std::string digest_of_solver_files(const std::string& command, const std::string& folder,
                                   const std::vector<std::string>& inputs = {});

}  // namespace mobiq::catalogue
