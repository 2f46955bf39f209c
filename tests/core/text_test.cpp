#include "core/text.hpp"

#include "core/input/text_file.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

using namespace std::string_view_literals;

TEST(Text, CountsReadInEverySpelling) {
  EXPECT_EQ(parse_count("65536"), 65536U);
  EXPECT_EQ(parse_count(" 2^16 "), 65536U);
  EXPECT_EQ(parse_count("1e5"), 100000U);
  EXPECT_EQ(parse_count("4611686018427387903"), 4611686018427387903U);
  for (const auto* bad : {"", "-1", "1.5", "2^64", "2^", "1e30", "12x", "nan", "100.000"}) {
    EXPECT_FALSE(parse_count(bad)) << bad;
  }
}

TEST(Text, NumbersRoundTrip) {
  for (const double value : {0.1, -1e-300, 1.7976931348623157e308, 1. / 3}) {
    EXPECT_EQ(parse_number(exact_text(value)), value);
  }
  EXPECT_FALSE(parse_number("inf"));
  EXPECT_FALSE(parse_number("0,5"));
}

TEST(Text, ListsSplitOutsideBrackets) {
  EXPECT_EQ(split_list("normal(0, 2), logistic;student(3)"),
            (std::vector<std::string>{"normal(0, 2)", "logistic", "student(3)"}));
  EXPECT_EQ(split_list("normal (0, 2) logistic"),
            (std::vector<std::string>{"normal (0, 2)", "logistic"}));
}

TEST(Text, QuotingEscapesControlCharacters) { EXPECT_EQ(in_quotes("a\x1b[0m"), "'a\\x1b[0m'"); }

TEST(Text, ShellWordsAreQuotedOnlyIfTheyMustBe) {
  EXPECT_EQ(shell_word("runs/A-1.h5"), "runs/A-1.h5");
  EXPECT_EQ(shell_word(""), "''");
  EXPECT_EQ(shell_word("2*j $HOME"), "'2*j $HOME'");
  EXPECT_EQ(shell_word("it's"), R"('it'\''s')");
}

TEST(TextFile, EncodingsAndLineEndsReadAlike) {
  for (const auto bytes : {"a-\n"sv, "\xEF\xBB\xBF\x61\u2212\r\n"sv, "\xFF\xFE\x61\0-\0\r\0"sv,
                           "\xFE\xFF\0a\x22\x12\0\n"sv, "a\0-\0\n\0"sv}) {
    EXPECT_EQ(decode_text(bytes), "a-\n");
  }
}

TEST(TextFile, UnreadableFilesAreNamed) {
  EXPECT_TRUE(test::throws_with([] { read_text_file("no/such", "job file"); }, "job file 'no/"));
  EXPECT_TRUE(test::throws_with([] { read_text_file(".", "job file"); }, "directory"));
}

}  // namespace
}  // namespace mobiq
