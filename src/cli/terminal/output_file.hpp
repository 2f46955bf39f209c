#pragma once

#include "core/input/settings_reader.hpp"

namespace mobiq::cli {

/// Throws InputError if writing `output` would replace `input` or its earlier checkpoint.
void require_different_files(const std::string& input, const std::string& output);

/// Where a command's text goes: the file of --output, or else standard output.
class OutputFile {
 public:
  /// Throws InputError if the file cannot be written, is one of `inputs`, or exists and there is no
  /// --overwrite. A file that begins with `signature`, if that is given, needs none.
  explicit OutputFile(const SettingsReader& read, const std::vector<std::string>& inputs = {},
                      std::string_view signature = "");

  void write(std::string_view text) const;

 private:
  std::optional<std::string> path_;
};

}  // namespace mobiq::cli
