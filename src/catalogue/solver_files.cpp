#include "catalogue/solver_files.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>

#include "core/digest.hpp"
#include "core/text.hpp"

namespace mobiq::catalogue {
namespace {

namespace fs = std::filesystem;

constexpr std::array script_suffixes{".py", ".sh", ".jl",  ".m",   ".r",   ".pl",
                                     ".rb", ".js", ".lua", ".awk", ".edp", ".jar"};

bool is_program(const fs::path& path) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  return fs::is_regular_file(status) &&
         ((status.permissions() & fs::perms::owner_exec) != fs::perms::none ||
          std::ranges::count(script_suffixes, lower_case(path.extension().string())) > 0);
}

}  // namespace

std::string digest_of_solver_files(const std::string& command, const std::string& folder) {
  std::string digests;
  for (const std::string& word : split_list(command, " \t\n'\";&|<>")) {
    const fs::path path = fs::path(folder) / word;
    if (!is_program(path)) continue;
    std::ifstream file(path, std::ios::binary);
    std::string block(std::size_t{1} << 20, '\0');
    while (file.read(block.data(), static_cast<std::streamsize>(block.size())).gcount() > 0)
      digests += concat(digest({block.data(), static_cast<std::size_t>(file.gcount())}), " ");
  }
  return concat(digest(digests));
}

}  // namespace mobiq::catalogue
