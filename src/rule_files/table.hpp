// A rule file as lines of whole numbers, with errors that say where.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/text.hpp"
#include "mobiq/core/error.hpp"

namespace mobiq::rule_files {

/// A line with more than a comment.
struct Row {
  std::size_t line;
  std::vector<std::string_view> fields;
  std::string_view comment;
};

/// Whether `text` contains `words`, which are in lower case, in any case.
bool mentions(std::string_view text, std::string_view words);

/// A cursor over the rows of a rule file, which the readers take in order. What is missing or
/// malformed throws an InputError with the file's name and line. `text` must outlive it.
class Table {
 public:
  Table(std::string_view text, std::string_view source_name);

  /// The comments above the first row.
  const std::vector<std::string_view>& preamble() const { return preamble_; }
  /// The last comment below the first row that has a line to itself.
  std::string_view last_comment() const { return last_comment_; }
  /// The rows not yet taken.
  std::span<const Row> rest() const { return std::span(rows_).subspan(taken_); }
  /// The row last taken.
  const Row& last() const { return rows_[taken_ - 1]; }

  /// Takes the next row. `what` names what it should hold, for errors.
  const Row& take(std::string_view what);
  /// The same for a row of one field.
  const Row& take_single(std::string_view what);
  std::uint64_t take_number(std::string_view what, std::uint64_t least, std::uint64_t most);
  /// All the other rows, of which a header promised `count`.
  std::span<const Row> take_rest(std::uint64_t count, std::string_view what);

  std::uint64_t number(const Row& row, std::size_t field) const;
  std::vector<std::uint64_t> numbers(const Row& row) const;
  /// The number of a row that should hold one only.
  std::uint64_t single_number(const Row& row, std::string_view what) const;

  template <class... Pieces>
  InputError error(const Row& row, const Pieces&... pieces) const {
    return error_at(row.line, concat(pieces...));
  }

 private:
  InputError error_at(std::size_t line, const std::string& message) const;
  void check_single(const Row& row, std::string_view what) const;

  std::string source_name_;
  std::vector<std::string_view> preamble_;
  std::string_view last_comment_;
  std::vector<Row> rows_;
  std::size_t taken_ = 0;
  std::size_t last_line_ = 1;
};

}  // namespace mobiq::rule_files
