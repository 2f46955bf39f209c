#include <unistd.h>

#include <boost/random/sobol.hpp>
#include <filesystem>
#include <fstream>

#include "core/text.hpp"
#include "mobiq/rule_files/rule_file.hpp"
#include "support/checks.hpp"

namespace mobiq::test {
namespace {

using Matrices = std::vector<std::vector<std::uint64_t>>;

Rule parse(std::string_view text) { return parse_rule(text, "my.txt"); }

Rule net(Matrices matrices, int digits, unsigned interlacing = 1) {
  for (auto& matrix : matrices) {
    for (auto& column : matrix) column <<= 64 - digits;
  }
  return DigitalNet{matrices, interlacing};
}

TEST(ReadRule, Lattices) {
  for (const char* text :
       {"# lattice\n3 # dimensions\n64\n# the vector\n1\n19\n27\n",
        "# Merit: 1\n# Parameters for a lattice rule, embedded\n3\n64\n1\n19\n27",
        "3\n64\n1\n19\n27\n",
        "\xEF\xBB\xBF#LATTICE;;\r\n\r\n\"3\";;\r\n2^6\r\n 1.0\r\n1.90e+01\t\r\n27\r\n;;\r\n"}) {
    EXPECT_EQ(parse(text), Rule(Lattice{64, {1, 19, 27}})) << text;
  }
}

TEST(ReadRule, LatticesWithoutAHeader) {
  for (const char* text : {"1\n19\n27\n", "   1    1\n   2   19\n   3   27\n", "1,1\n2,19\n3,27"}) {
    EXPECT_EQ(parse(text), Rule(Lattice{0, {1, 19, 27}})) << text;
  }
}

TEST(ReadRule, Nets) {
  for (const char* text : {"# dnet\n2\n2\n3\n4\n8 4 2\n8 12 10\n",
                           "# dnet\n2 # base\n2 # dimensions\n8 # points\n4\n8 4 2\n8 12 10\n",
                           "# Parameters for a digital net in base 2\n2\n3\n4\n8 4 2\n8 12 10",
                           "# dnet\n2 # 2 dimensions\n3\n4\n8 4 2\n8 12 10"}) {
    EXPECT_EQ(parse(text), net({{8, 4, 2}, {8, 12, 10}}, 4)) << text;
  }
}

TEST(ReadRule, SixtyFourBitColumns) {
  EXPECT_EQ(parse("# dnet\n2\n1\n2\n64\n18446744073709551615 9223372036854775809\n"),
            net({{~0ULL, (1ULL << 63) + 1}}, 64));
  std::string text = "# dnet\n2\n1\n18446744073709551616\n64\n";
  for (int k = 63; k >= 0; --k) text += std::to_string(1ULL << k) + " ";
  EXPECT_EQ(std::get<DigitalNet>(parse(text)).matrices[0].size(), 62U);
}

// 1 / (x^3 + x + 1) = .00101..., and (x^2 + 1) / (x^3 + x + 1) = .10010...
TEST(ReadRule, PolynomialLattices) {
  for (const char* text :
       {"# plattice\n2\n2\n3\n11\n1\n5\n",
        "# Parameters for a polynomial lattice rule in base 2\n2\n3\n11\n1\n5"}) {
    EXPECT_EQ(parse(text), net({{1, 2, 5}, {4, 1, 2}}, 3)) << text;
  }
}

TEST(ReadRule, LatNetBuildersInterlacing) {
  for (const std::string shape : {"1\n2 # Interlacing factor\n2 # components\n", "1\n2\n2\n"}) {
    EXPECT_EQ(parse("# Parameters for a polynomial lattice rule\n" + shape + "3\n11\n1\n5"),
              net({{1, 2, 5}, {4, 1, 2}}, 3, 2));
    EXPECT_EQ(parse("# Parameters for a digital net\n" + shape + "3\n3\n1 2 5\n4 1 2"),
              net({{1, 2, 5}, {4, 1, 2}}, 3, 2));
  }
  auto sobol = std::get<DigitalNet>(parse("# sobol\n1\n1 3\n1 3 1\n"));
  sobol.interlacing = 2;
  EXPECT_EQ(parse("# Parameters m_{j,c} for Sobol points\n2\n2\n4\n1\n1 3\n1 3 1"), Rule(sobol));
}

TEST(ReadRule, SobolFormatsAgree) {
  const std::string table = "2 1 0 1\n3 2 1 1 3\n4 3 1 1 3 1\n", initial = "1\n1 3\n1 3 1\n";
  const Rule expected = parse("# soboljk\n" + table);
  EXPECT_EQ(std::get<DigitalNet>(expected).matrices.size(), 4U);
  for (const std::string& text :
       {"d       s       a       m_i     \n" + table, table, "# sobol\n" + initial,
        "# Parameters for Sobol points, in JK format\n4\n" + table,
        "# Parameters m_{j,c} for Sobol points\n4\n" + initial, "# sobol\n4\n" + initial}) {
    EXPECT_EQ(parse(text), expected) << text;
  }
}

TEST(ReadRule, LatNetBuildersSobolWithItsNumberOfPoints) {
  const std::string table = "2 1 0 1\n3 2 1 1 3\n4 3 1 1 3 1", initial = "1\n1 3\n1 3 1";
  auto expected = std::get<DigitalNet>(parse("# soboljk\n" + table));
  for (const std::string header : {"4 # s\n10 # k = 10\n", "4\n10\n", "4\n1\n", "4\n4\n",
                                   "2\n2 # Interlacing factor\n4\n10\n", "2\n2\n4\n2\n"}) {
    expected.interlacing = header[0] == '2' ? 2 : 1;
    EXPECT_EQ(parse(concat("# Initial direction numbers\n", header, initial)), Rule(expected))
        << header;
    EXPECT_EQ(parse(concat("# Parameters for Sobol points, in JK format\n", header, table)),
              Rule(expected))
        << header;
  }
  EXPECT_TRUE(throws_with([] { parse("# Initial direction numbers\n4\n10\n1\n1 3"); },
                          "ends after 2 of 3"));
}

// The scrambling matrices add row 1 to row 2, and row 2 to row 3.
TEST(ReadRule, LatNetBuildersScrambleIsTheLastOfItsThreeLists) {
  const std::string title = "# Parameters for a digital net in base 2\n", size = "3\n4\n",
                    original = "8 4 2\n8 12 10\n", scrambling = "12 4 2\n8 6 2\n",
                    scrambled = "12 4 2\n8 14 10";
  const std::string noted = title + "2\n" + size + "# original\n" + original + "# scrambling\n" +
                            scrambling + "# scrambled\n";
  const Matrices expected{{12, 4, 2}, {8, 14, 10}};
  EXPECT_EQ(parse(noted + scrambled), net(expected, 4));
  EXPECT_EQ(parse(title + "2\n" + size + "# scrambled\n" + scrambled), net(expected, 4));
  EXPECT_EQ(parse(title + "1\n2\n2\n" + size + original + scrambling + scrambled),
            net(expected, 4, 2));
  EXPECT_TRUE(throws_with([&] { parse(noted + "12 4 2"); }, "ends after 5 of 6"));
  EXPECT_TRUE(
      throws_with([&] { parse(noted + "12 4 2\n8 14 1"); }, "line 13: the scrambled matrix"));
}

// A `sobol` file leaves the polynomials to the reader, which must list them as Joe and Kuo do.
TEST(ReadRule, SobolMatricesEqualBoosts) {
  using Table = boost::random::default_sobol_table;
  constexpr std::size_t dim = Table::max_dimension;
  std::string text = "# sobol\n";
  for (std::size_t j = 0; j + 1 < dim; ++j) {
    for (std::size_t k = 0; Table::polynomial(j) >> (k + 1) != 0; ++k)
      text += std::to_string(Table::minit(j, k)) + " ";
    text += "\n";
  }
  const Matrices matrices = std::get<DigitalNet>(parse(text)).matrices;
  ASSERT_EQ(matrices.size(), dim);
  boost::random::sobol engine(dim);
  for (const int k : {1, 7, 20, 61}) {
    // Boost skips the origin and counts in Gray code, where 2^(k + 1) - 1 becomes 2^k.
    engine.seed((2ULL << k) - 2);
    for (std::size_t j = 0; j < dim; ++j) ASSERT_EQ(matrices[j][k], engine()) << j << " " << k;
  }
}

TEST(ReadRule, RefusalsNameTheLineAndTheCause) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"", "line 1: the file has no numbers"},
      {"# lattice\n3\n", "line 2: the file ends before the number of points"},
      {"# lattice\n3\n64\n1\n19\n", "line 5: the file ends after 2 of 3 components"},
      {"# lattice\n1\n64\n1\n19\n", "line 5: there are more than the 1 components"},
      {"# lattice\n1000000000000000\n64\n1\n", "line 4: the file ends after 1 of 1000000000000000"},
      {"# lattice\n0\n64\n", "line 2: the dimension is 0"},
      {"# lattice\n2\n64\n1\n64\n", "line 5: the component 64 is not from 1 to 63"},
      {"# lattice\n2\n64\n1\n0\n", "line 5: the component 0"},
      {"# lattice\n2\n64\n2\n6\n",
       "line 4: the number of points and all components share the factor 2"},
      {"# lattice\n2\n65,536\n1\n3\n", "line 3: expected the number of points but found 2 fields"},
      {"# lattice\n2\n64.000\n1\n3\n", "line 3: '64.000' is not a whole number"},
      {"# lattice\n2\n1.07E+09\n1\n3\n", "line 3: '1.07E+09' is not a whole number"},
      {"1 1\n2 19\n4 27\n", "line 3: expected the index 3"},
      {"1 1\n2 19\n3", "line 3: expected the index 3"},
      {"1 2\n2 6\n", "line 1: all components share the factor 2"},
      {"3\n64\n1\n19\n", "line 1: cannot tell the format"},
      {"1\n64\n1\n", "line 1: cannot tell the format"},
      {"2\n3\n11\n1\n5\n", "line 1: cannot tell the format"},
      {"2\n3\n11\n1\n", "line 3: the component 11"},
      {"<html>\n", "line 1: '<html>' is not a whole number"},
      {"# dnet\n3\n1\n2\n2\n2 1\n", "line 2: the base is 3; it must be 2"},
      {"# dnet\n2\n1\n2\n65\n2 1\n", "line 5: the number of digits is 65"},
      {"# dnet\n2\n1\n3\n2\n2 1\n", "line 6: the matrix has 2 columns"},
      {"# dnet\n2\n2\n4\n4\n8 4 2 1\n8 4\n", "line 7: the matrix has 2 columns"},
      {"# dnet\n2\n1\n2\n2\n4 1\n", "line 6: the column 4 has more than the 2 binary digits"},
      {"# dnet\n2\n1\n2\n64\n-2 1\n", "line 6: '-2' is not a whole number"},
      {"# dnet\n2\n2\n3\n3\n4 2 6\n1 3 2\n",
       "line 6: points would repeat after the first 2^2 of 2^3"},
      {"# dnet\n2\n1\n2\n2 # interlaced with factor 0\n2 1\n",
       "line 5: the comment names no usable"},
      {"# Parameters for a digital net\n2\n2 # Interlacing factor\n5\n",
       "line 4: the number of components is 5"},
      {"# plattice\n2\n1\n3\n19\n1\n", "line 5: the modulus of degree k is 19"},
      {"# plattice\n2\n1\n3\n11\n8\n", "line 6: the polynomial 8 is not from 1 to 7"},
      {"# plattice\n2\n2\n3\n9\n3\n5\n", "line 6: points would repeat"},
      {"d s a m_i\n", "line 1: the file ends before coordinate 2"},
      {"# soboljk\n2 1 0 1\n4 2 1 1 3\n", "line 3: expected the coordinate 3"},
      {"# soboljk\n2 1 0 1\n3 2 1 1\n", "line 3: there are 1 initial numbers"},
      {"# soboljk\n2 1 0 1\n3 2 2 1 3\n", "line 3: no polynomial of degree 2"},
      {"# soboljk\n2 99 0 1\n", "line 2: no polynomial of degree 99"},
      {"# sobol\n1\n1 2\n", "line 3: initial number 2 is 2"},
      {"# sobol\n1\n1 5\n", "line 3: initial number 2 is 5"},
      {"# Parameters for Sobol points\n4\n1\n1 3\n", "line 4: the file ends after 2 of 3"}};
  for (const auto& entry : cases) {
    EXPECT_TRUE(throws_with([&] { parse(entry.first); }, std::string("'my.txt', ") + entry.second))
        << entry.first;
  }
}

TEST(ReadRule, FromAFileSavedAsUtf16) {
  const auto path =
      std::filesystem::path(testing::TempDir()) / ("mobiq-rule-" + std::to_string(getpid()));
  {
    std::ofstream file(path, std::ios::binary);
    file << "\xFF\xFE";
    for (const char letter : std::string_view("# lattice\r\n2\r\n8\r\n1\r\n3\r\n"))
      file << letter << '\0';
  }
  EXPECT_EQ(read_rule_file(path), Rule(Lattice{8, {1, 3}}));
  std::filesystem::remove(path);
  EXPECT_TRUE(throws_with([&] { read_rule_file(path); }, "cannot read the rule file"));
}

TEST(RuleFiles, ALoneHugeNumberIsNoDimension) {
  EXPECT_TRUE(throws_with([] { parse("18446744073709551615"); }, "cannot tell the format"));
}

}  // namespace
}  // namespace mobiq::test
