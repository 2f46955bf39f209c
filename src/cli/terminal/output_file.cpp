#include "cli/terminal/output_file.hpp"

#include <filesystem>
#include <fstream>
#include <iostream>

#include "core/require.hpp"
#include "store/durable_file.hpp"

namespace mobiq::cli {
namespace {

bool is_signed(const std::string& path, std::string_view signature) {
  std::string start(signature.size(), '\0');
  std::ifstream(path).read(start.data(), static_cast<std::streamsize>(start.size()));
  return !signature.empty() && start == signature;
}

}  // namespace

void require_different_files(const std::string& input, const std::string& output) {
  std::error_code missing;
  require(input != output && !std::filesystem::equivalent(input, output, missing) &&
              !std::filesystem::equivalent(link_target(input) + ".prev", output, missing),
          in_quotes(output), " is the file to read; choose another --output");
}

OutputFile::OutputFile(const SettingsReader& read, const std::vector<std::string>& inputs,
                       std::string_view signature) {
  const auto given = read.text("output");
  if (!given) return;
  const std::string path = writable_path(*given);
  for (const std::string& input : inputs) require_different_files(input, *given);
  require(read.flag("overwrite") || !std::filesystem::exists(path) || is_signed(path, signature),
          in_quotes(path), " exists; add --overwrite to replace it, or choose another --output");
  path_ = path;
}

void OutputFile::write(std::string_view text) const {
  if (path_) {
    replace_file(*path_, text);
  } else {
    std::cout << text;
  }
}

}  // namespace mobiq::cli
