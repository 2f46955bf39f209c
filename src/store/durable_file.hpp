// Files that a crash at any moment leaves either as they were or as they are meant to be.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace mobiq {

/// Writes a temporary file, syncs it and renames it to `path`. What was at `path` becomes `backup`,
/// if that is given, and passes on its permissions. On failure, throws SystemError with `path`
/// untouched.
void replace_file(const std::string& path, std::string_view bytes,
                  const std::optional<std::string>& backup = std::nullopt);

/// `path` with links followed, even to a file that is not there.
std::string link_target(const std::string& path);

/// The `link_target` of `path`. Throws InputError unless a file can be put there.
std::string writable_path(const std::string& path);

/// Clears away what `replace_file` has left beside `path` in jobs that were killed.
void remove_temporaries(const std::string& path);

}  // namespace mobiq
