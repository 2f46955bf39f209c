#include "catalogue/solver_files.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <set>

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

std::string digests_of_blocks(const fs::path& path) {
  std::string digests, block(std::size_t{1} << 20, '\0');
  std::ifstream file(path, std::ios::binary);
  while (file.read(block.data(), static_cast<std::streamsize>(block.size())).gcount() > 0)
    digests += concat(digest({block.data(), static_cast<std::size_t>(file.gcount())}), " ");
  return digests;
}

}  // namespace

std::string digest_of_solver_files(const std::string& command, const std::string& folder,
                                   const std::vector<std::string>& inputs) {
  std::string digests;
  for (const std::string& word : split_list(command, " \t\n'\";&|<>")) {
    if (const fs::path path = fs::path(folder) / word; is_program(path))
      digests += digests_of_blocks(path);
  }
  std::error_code error;
  for (const std::string& input : inputs) {
    std::set<fs::path> paths{input};
    for (fs::recursive_directory_iterator entry(input, error), end; entry != end;
         entry.increment(error))
      paths.insert(entry->path());
    for (const fs::path& path : paths) {
      if (fs::is_regular_file(path, error)) digests += digests_of_blocks(path);
    }
  }
  return concat(digest(digests));
}

}  // namespace mobiq::catalogue
