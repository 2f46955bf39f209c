#include "core/input/text_file.hpp"

#include <array>
#include <boost/algorithm/string/replace.hpp>
#include <boost/locale/encoding_utf.hpp>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "core/text.hpp"
#include "mobiq/core/error.hpp"

namespace mobiq {
namespace {

using namespace std::string_view_literals;

template <class Unit>
std::string from_wide(std::string_view bytes, bool big_endian) {
  std::basic_string<Unit> units(bytes.size() / sizeof(Unit), 0);
  for (std::size_t i = 0; i < units.size() * sizeof(Unit); ++i) {
    const std::size_t place = big_endian ? sizeof(Unit) - 1 - i % sizeof(Unit) : i % sizeof(Unit);
    units[i / sizeof(Unit)] |=
        static_cast<Unit>(Unit{static_cast<unsigned char>(bytes[i])} << (8 * place));
  }
  return boost::locale::conv::utf_to_utf<char>(units);
}

std::string to_utf8(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return from_wide<char32_t>(bytes, false);
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return from_wide<char32_t>(bytes, true);
  if (bytes.starts_with("\xFF\xFE")) return from_wide<char16_t>(bytes, false);
  if (bytes.starts_with("\xFE\xFF")) return from_wide<char16_t>(bytes, true);
  // Without a mark, UTF-16 shows in the zero bytes of its ASCII characters.
  if (bytes.size() >= 2 && bytes.size() % 2 == 0 && (bytes[0] == 0) != (bytes[1] == 0)) {
    return from_wide<char16_t>(bytes, bytes[0] == 0);
  }
  return std::string(bytes);
}

}  // namespace

std::string decode_text(std::string_view bytes) {
  static constexpr std::array<std::array<std::string_view, 2>, 14> twins{{{"\r\n", "\n"},
                                                                          {"\r", "\n"},
                                                                          {"\uFEFF", ""},
                                                                          {"\u200B", ""},
                                                                          {"\x1A", ""},
                                                                          {"\u00A0", " "},
                                                                          {"\u202F", " "},
                                                                          {"\u3000", " "},
                                                                          {"\u2212", "-"},
                                                                          {"\u2013", "-"},
                                                                          {"\u2018", "'"},
                                                                          {"\u2019", "'"},
                                                                          {"\u201C", "\""},
                                                                          {"\u201D", "\""}}};
  std::string text = to_utf8(bytes);
  for (const auto& [from, to] : twins) {
    if (text.find(from) != std::string::npos) boost::replace_all(text, from, to);
  }
  return text;
}

std::string read_text_file(const std::string& path, std::string_view role) {
  constexpr std::size_t max_bytes = std::size_t{256} << 20;
  const auto refusal = [&](std::string_view reason) {
    return InputError(concat("cannot read the ", role, " ", in_quotes(path), ": ", reason));
  };
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  if (!file) throw refusal(concat(std::strerror(errno), "; check the path"));
  std::string bytes;
  std::array<char, 65536> block{};
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    bytes.append(block.data(), count);
    if (bytes.size() > max_bytes) throw refusal("it is larger than the limit of 256 MiB");
  }
  if (std::ferror(file.get())) throw refusal(concat(std::strerror(errno), "; check the path"));
  std::string text = decode_text(bytes);
  if (text.find('\0') != std::string::npos) throw refusal("it is not text; save it as plain text");
  return text;
}

}  // namespace mobiq
