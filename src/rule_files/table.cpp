#include "rule_files/table.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace mobiq::rule_files {
namespace {

// Spreadsheets add the last three.
constexpr std::string_view separators = " \t\r\v\f,;\"";
constexpr std::string_view digits = "0123456789";
// Far above any published rule; a row takes many times the memory of its text.
constexpr std::size_t most_fields = std::size_t{1} << 24;
constexpr std::size_t most_comments = std::size_t{1} << 20;

std::string_view stripped(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(separators), text.size()));
  return text.substr(0, text.find_last_not_of(separators) + 1);
}

// Reads a whole number, also as NumPy writes one, 1.25e+02, but not 1.07e+09, which lost digits.
std::optional<std::uint64_t> whole_number(std::string_view field) {
  const auto value = parse_count(field);
  if (!value || field.find_first_of(".eE") == std::string_view::npos) return value;
  const auto mantissa = field.substr(0, field.find_first_of("eE"));
  const auto written = std::ranges::count_if(
      mantissa, [](char letter) { return digits.find(letter) != std::string_view::npos; });
  const bool complete = std::cmp_greater_equal(written, std::to_string(*value).size());
  return complete && *value < std::uint64_t{1} << 53 ? value : std::nullopt;
}

}  // namespace

bool mentions(std::string_view text, std::string_view words) {
  return lower_case(text).find(words) != std::string::npos;
}

Table::Table(std::string_view text, std::string_view source_name) : source_name_(source_name) {
  std::size_t field_count = 0;
  for (std::size_t line = 1; !text.empty(); ++line) {
    const auto whole = take_line(text);
    last_line_ = line;
    if (whole.empty()) continue;
    const std::size_t mark = whole.find('#');
    Row row{line, {}, mark == std::string_view::npos ? "" : stripped(whole.substr(mark + 1))};
    for (auto data = stripped(whole.substr(0, mark)); !data.empty();) {
      if (++field_count > most_fields) {
        throw error_at(line, "the file has more than 2^24 numbers; keep fewer coordinates");
      }
      row.fields.push_back(data.substr(0, data.find_first_of(separators)));
      data = stripped(data.substr(row.fields.back().size()));
    }
    if (!row.fields.empty()) {
      rows_.push_back(std::move(row));
    } else if (rows_.empty() && !row.comment.empty()) {
      if (preamble_.size() == most_comments)
        throw error_at(
            line, "the file starts with more than 2^20 comments; check that it is the right one");
      preamble_.push_back(row.comment);
    } else if (!row.comment.empty()) {
      last_comment_ = row.comment;
    }
  }
  if (rows_.empty())
    throw error_at(last_line_, "the file has no numbers; check that it is the right one");
}

InputError Table::error_at(std::size_t line, const std::string& message) const {
  InputError error(concat("rule file ", in_quotes(source_name_), ", line ", line, ": ", message));
  return error;
}

const Row& Table::take(std::string_view what) {
  if (taken_ == rows_.size()) {
    throw error_at(last_line_,
                   concat("the file ends before ", what, "; it is cut short, so copy it again"));
  }
  return rows_[taken_++];
}

void Table::check_single(const Row& row, std::string_view what) const {
  if (row.fields.size() == 1) return;
  throw error(row, "expected ", what, " but found ", row.fields.size(),
              " fields; write one number without separators, and start a comment with #");
}

const Row& Table::take_single(std::string_view what) {
  check_single(take(what), what);
  return last();
}

std::uint64_t Table::take_number(std::string_view what, std::uint64_t least, std::uint64_t most) {
  const std::uint64_t value = single_number(take(what), what);
  if (value >= least && value <= most) return value;
  throw error(last(), what, " is ", value, "; it must be ", least,
              least == most ? "" : concat(" to ", count_text(most)), ", so check the header");
}

std::span<const Row> Table::take_rest(std::uint64_t count, std::string_view what) {
  const auto rows = rest();
  if (rows.size() < count) {
    throw error_at(last_line_, concat("the file ends after ", rows.size(), " of ", count, " ", what,
                                      "; copy it again if it is cut short, or correct the header"));
  }
  if (rows.size() > count) {
    throw error(rows[count], "there are more than the ", count, " ", what,
                " that the header calls for; remove the rest or correct the header");
  }
  taken_ = rows_.size();
  return rows;
}

std::uint64_t Table::number(const Row& row, std::size_t field) const {
  if (const auto value = whole_number(row.fields[field])) return *value;
  throw error(row, in_quotes(row.fields[field]),
              " is not a whole number from 0 to 2^64 - 1 with all its digits; write it in plain "
              "digits, or start a comment with #");
}

std::vector<std::uint64_t> Table::numbers(const Row& row) const {
  std::vector<std::uint64_t> values(row.fields.size());
  for (std::size_t field = 0; field < values.size(); ++field) values[field] = number(row, field);
  return values;
}

std::uint64_t Table::single_number(const Row& row, std::string_view what) const {
  check_single(row, what);
  return number(row, 0);
}

}  // namespace mobiq::rule_files
