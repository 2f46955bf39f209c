// The one place that reads the text files that users write.
#pragma once

#include <string>
#include <string_view>

namespace mobiq {

/// `bytes` as UTF-8 with "\n" line ends, whether saved with a byte-order mark, as UTF-16 or
/// UTF-32, or with other line ends. No-break spaces, typographic minus signs and curly quotes
/// become their ASCII twins, and invisible marks go. Bytes that are not UTF-8 pass unchanged.
std::string decode_text(std::string_view bytes);

/// The decoded text of a file. Throws InputError, calling the file `role` ("job file"), if it is
/// unreadable, binary or larger than 256 MiB.
std::string read_text_file(const std::string& path, std::string_view role);

}  // namespace mobiq
