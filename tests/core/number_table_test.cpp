#include "core/input/number_table.hpp"

#include "core/text.hpp"
#include "support/checks.hpp"

namespace mobiq {
namespace {

using Rows = std::vector<std::vector<double>>;

Rows rows_of(const std::string& text) {
  Rows rows;
  for (const auto& row : parse_number_table(text, "it", 10).rows) rows.push_back(row.values);
  return rows;
}

TEST(NumberTable, ReadsWhatProgramsAndSpreadsheetsWrite) {
  for (const char* text : {
           "1 -0.5\n2 1500.25",
           "# saved by NumPy\n1.0e+00 -5.0e-01\n2.0e+00 1.50025e+03\n",
           "[[ 1.   -0.5 ]\n [ 2.   1500.25]]",
           "[[1, -0.5],\n [2, 1500.25]]",
           "% MATLAB\nC =\n\n  1 -0.5;\n  2 1500.25;\n",
           "  0.1D+01 -0.5D+00\n  0.2D+01 0.150025D+04",
           "\t1 -0.5\n\t2 1500.25",
           "1\t-0.5\t\n2\t1500.25\t",
           "1,-0.5,\n,,\n2,1500.25,",
           "sep=;\n1;-0,5\n2;1500,25",
           "\"1\",\"-0,5\"\n\"2\",\"1500,25\"",
           "Returns in 2024\na,b\n1,-0.5\n2,1500.25",
           ",,\n,1,-0.5\n,2,1500.25",
           ",a,b\na,1,-0.5\nb,2,1500.25",
           "\tσ1\tσ2\nσ1\t1\t-0.5\nσ2\t2\t1500.25",
           ",0,1\n0,1,-0.5\n1,2,1500.25",
           "\"\",\"V1\",\"V2\"\n\"1\",1,-0.5\n\"2\",2,1500.25",
           "\"V1\" \"V2\"\n\"1\" 1 -0.5\n\"2\" 2 1500.25",
           "Covariance, monthly\n\na,b\n1,-0.5\n2,1500.25",
           "Covariance, monthly\n,a,b\n,mm,kg\na,1,-0.5\nb,2,1500.25",
           "      a  b\nname\na 1 -0.5\nb 2 1500.25",
           "1st,2nd\n1,-0.5\n2,1500.25",
           "3M,1,-0.5\n10Y,2,1500.25",
           "K,Na\n1,-0.5\n2,1500.25",
           "    (Intercept) x\n(Intercept) 1 -0.5\nx 2 1500.25",
       }) {
    EXPECT_EQ(rows_of(text), (Rows{{1, -0.5}, {2, 1500.25}})) << text;
  }
  EXPECT_EQ(rows_of("mean,\n1,\n2,\n"), (Rows{{1}, {2}}));
}

TEST(NumberTable, AFaultyCellIsNamedAndNeverTakenForALabel) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"2,(0.5),1\n(0.5),2,0\n1,0,2", "line 1: '(0.5)'"},
      {"about 2,0.5\n0.5,2", "line 1: 'about 2'"},
      {"2,n.a.\n0.5,2", "line 1: 'n.a.'"},
      {"N/A\n1\n2", "line 1: 'N/A'"},
      {"1\n#DIV/0!\n2", "line 2: '#DIV/0!'"},
      {"２.５\n1", "line 1"},
      {"1 nan\n1 2", "line 1: 'nan'"},
      {"1;1,500\n1,500;2", "line 1: '1,500'"},
      {"1.0e+03 *\n1 2\n2 5", "line 1: '*'"},
      {"1O\n2\n3", "line 1: '1O'"},
      {"10kg,20,30", "line 1: '10kg'"},
      {"a,1\n,2\nc,3", "line 2: the row starts with an empty cell"},
      {"a,1\nNaN,2\nc,3", "line 2: the row starts with 'NaN'"},
      {"# nothing\na,b\n", "holds no numbers"}};
  for (const auto& [text, words] : cases) {
    EXPECT_TRUE(test::throws_with([table = text] { rows_of(table); }, words)) << text;
  }
}

TEST(NumberTable, AFaultyFirstRowIsNoHeading) {
  for (const std::string cell :
       {"NaN", "NA", "n/a", "-", "?", "oops", "-inf", "#N/A", "1O", "<NA>"}) {
    for (const std::string gap : {",", ";", "\t", " "}) {
      const std::string rows = concat("a", gap, cell, "\nb", gap, "20\nc", gap, "30");
      const std::string fault = concat(": '", cell, "' is not a finite number");
      for (const std::string& heading :
           {"name" + gap + "mean\n", "Means of the year\nname" + gap + "mean\n"})
        EXPECT_TRUE(test::throws_with([&] { rows_of(heading + rows); }, fault)) << heading << rows;
      EXPECT_TRUE(
          test::throws_with([&] { rows_of("mean\n" + cell + "\n20\n30"); }, "line 2" + fault));
      // Without a heading, a word could be one.
      if (cell == "oops") continue;
      EXPECT_TRUE(test::throws_with([&] { rows_of(rows); }, "line 1" + fault)) << rows;
    }
  }
  EXPECT_TRUE(test::throws_with([] { rows_of("name,mean\na,\nb,20"); }, "line 2: cell 2 is empty"));
  EXPECT_TRUE(test::throws_with([] { rows_of(",a,b\na,x,y\nb,1,2"); }, "line 2: 'x'"));
}

TEST(NumberTable, TooManyRowsOrColumnsAreRefused) {
  for (const std::string piece : {"1\n", "1 ", ",", "a\n"}) {
    std::string text;
    for (int k = 0; k < 200; ++k) text += piece;
    EXPECT_TRUE(test::throws_with([&] { rows_of(text + "1"); }, "limit of 10 variables")) << piece;
  }
}

}  // namespace
}  // namespace mobiq
