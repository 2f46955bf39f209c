#include "core/input/moment_tables.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

using Values = std::vector<double>;
using Faults = std::vector<std::pair<std::string, std::string>>;

Values covariance_in(const std::string& text) {
  return covariance_from(parse_number_table(text, "it", 10), "it").values;
}

Values mean_in(const std::string& text, const std::vector<std::string>& names = {"a", "b", "c"}) {
  return mean_from(parse_number_table(text, "it", 10), "it", 3, names).values;
}

TEST(MomentTables, TrianglesAndColumnsInAnyOrderGiveTheMatrix) {
  for (const char* text : {
           ",a,b,c\na,1.5,,\nb,2,4,\nc,3,5,6.5",
           ",a,b,c\na,1.5,2,3\nb,,4,5\nc,,,6.5",
           "a,b,c\n1.5,2,3\n,4,5\n,,6.5",
           "1.5\n2 4\n3 5 6.5",
           "1.5 2 3\n    4 5\n      6.5",
           "  a b c\na 1.5 2 3\nb 4 5\nc 6.5",
           "1,5;;\n2;4;\n3;5;6,5",
           "1,5\t2\t3\n\t4\t5\n\t\t6,5",
           "0,1,2\n1.5,,\n2,4,\n3,5,6.5",
           ",0,1,2\n0,1.5,2,3\n1,,4,5\n2,,,6.5",
           ",c,a,b\na,3,1.5,2\nb,5,2,4\nc,6.5,3,5",
           ",c,a,b\na,,1.5,\nb,,2,4\nc,6.5,3,5",
           "c a b\na 3 1.5 2\nb 5 2 4\nc 6.5 3 5",
           ",3rd,1st,2nd\n1st,3,1.5,2\n2nd,5,2,4\n3rd,6.5,3,5",
           ",X3rd,E,tip.load\ne,3,1.5,2\ntip load,5,2,4\n3rd,6.5,3,5",
           ",c,E,e\nE,3,1.5,2\ne,5,2,4\nc,6.5,3,5",
       }) {
    EXPECT_EQ(covariance_in(text), (Values{1.5, 2, 3, 2, 4, 5, 3, 5, 6.5})) << text;
  }
}

TEST(MomentTables, FaultyCovariancesAreRefused) {
  for (const auto& fault :
       Faults{{",a,z\na,1,0\nb,0,1", "'z' is unknown, and 'b' is missing"},
              {",a,a\na,1,0\nb,0,1", "'a' twice"},
              {"a,1,0\na,0,1", "'a' twice"},
              {",a\na,1,0\nb,0,1", "line 1: 'a' is no heading for 2 columns"},
              {",a,b,c\na,1,0\nb,0,1", "line 1: 'a, b, c' is no heading"},
              {"a,,c\n1,0,0\n0,1,0\n0,0,1", "line 1: cell 2 is empty"},
              {"b a\na 1 0 0\nb 0 1 0\nc 0 0 1", "line 1: 'b a' names variables"},
              {"x2,x1\n1,0\n0,4", "'x2' in the place of x[1]"},
              {"x,y\n0,4", "Line 1 has 'x, y' in place of numbers"},
              {",a,b\na,NaN,\nb,0,1", "line 2: 'NaN'"},
              {",a,b\na,,\nb,0,1", "line 2: cell 2 is empty"},
              {",0.5,1\n0.5,2,0\n1,0,2", "line 1: cell 1 is empty"},
              {"1,,0\n0,1,0\n0,0,1", "line 1: cell 2 is empty"},
              {"1,,\n0,1,\n,0,1", "line 3: cell 1 is empty"},
              {"1 0.5\n0.5", "line 2: cell 2 is empty"}}) {
    EXPECT_TRUE(test::throws_with([&] { covariance_in(fault.first); }, fault.second))
        << fault.first;
  }
}

TEST(MomentTables, AMeanFollowsTheNamesInEveryOrderAndLayout) {
  std::vector<std::string> names{"1st", "b", "c"};
  const std::vector<std::string> known = names;
  do {
    std::vector<std::string> values, rows;
    for (const std::string& name : names) {
      values.push_back(concat(10 * (std::ranges::find(known, name) - known.begin() + 1)));
      rows.push_back(name + "," + values.back());
    }
    const std::string column = joined(rows, "\n"), heading = joined(names, ",") + "\n";
    for (const std::string& text :
         {column, "name,mean\n" + column, ",0\n" + column, heading + joined(values, ","),
          concat(",", heading, "mean,", joined(values, ",")),
          concat(joined(names, " "), "\n", joined(values, " "))})
      EXPECT_EQ(mean_in(text, known), (Values{10, 20, 30})) << text;
  } while (std::ranges::next_permutation(names).found);
}

TEST(MomentTables, FaultyMeansAreRefused) {
  for (const auto& fault : Faults{{"a,1\nb,2\nz,3", "'z' is unknown, and 'c' is missing"},
                                  {"a,1\nb,2\nc,3\nd,4", "'d' is unknown"},
                                  {"a,1\nc,3", "'b' is missing"},
                                  {"a,1\nb,2\nb,3", "'b' twice"},
                                  {"a,oops\nb,2\nc,3", "Line 1 has 'oops'"},
                                  {"oops\n2\n3", "Line 1 has 'oops'"},
                                  {"a,b,c\noops,2,3", "Line 2 starts with 'oops'"},
                                  {"b,a\n1,2,3", "is no heading"},
                                  {"b a\n1 2 3", "names variables"},
                                  {"1,,3", "line 1: cell 2 is empty"}}) {
    EXPECT_TRUE(test::throws_with([&] { mean_in(fault.first); }, fault.second)) << fault.first;
  }
  EXPECT_TRUE(test::throws_with([] { mean_in("x[2] 1\nx[1] 2\nx[3] 3", {}); }, "place of x[1]"));
}

}  // namespace
}  // namespace mobiq
