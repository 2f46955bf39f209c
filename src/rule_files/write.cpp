#include <algorithm>
#include <bit>

#include "core/input/text_file.hpp"
#include "core/text.hpp"
#include "mobiq/rule_files/rule_file.hpp"
#include "rule_files/matrices.hpp"
#include "rule_files/polynomials.hpp"
#include "rule_files/readers.hpp"

namespace mobiq {
namespace {

using namespace rule_files;

std::string heading(std::string_view keyword, std::string_view comment) {
  std::string text = concat("# ", keyword, "\n");
  const std::string decoded = decode_text(comment);
  for (std::string_view rest = decoded; !rest.empty();) {
    const auto line = rest.substr(0, rest.find('\n'));
    text += concat(line.empty() ? "#" : "# ", line, "\n");
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
  }
  return text;
}

std::string listed(const std::vector<std::uint64_t>& numbers, char separator) {
  std::string text;
  for (const std::uint64_t number : numbers) text += std::to_string(number) + separator;
  text.back() = '\n';
  return text;
}

}  // namespace

std::string rule_text(const Lattice& lattice, std::string_view comment) {
  check_whole_coordinates(lattice.generator.size(), 1);
  if (lattice.points == 0) {
    throw InputError("a lattice file states the number of points; set the lattice's first");
  }
  auto generator = lattice.generator;
  for (auto& component : generator)
    component = lattice.points == 1 ? 1 : component % lattice.points;
  return concat(heading("lattice", comment), generator.size(), " # dimensions\n", lattice.points,
                " # points\n", listed(generator, '\n'));
}

std::string rule_text(const DigitalNet& net, std::string_view comment) {
  check_whole_coordinates(net.matrices.size(), net.interlacing);
  const std::size_t columns = net.matrices[0].size();
  if (columns == 0 || std::ranges::any_of(net.matrices, [&](const Matrix& matrix) {
        return matrix.size() != columns;
      })) {
    throw InputError("the net's matrices are empty or differ in size; give each as many columns");
  }
  std::vector<Matrix> matrices;
  int unused_digits = 63;
  for (std::size_t j = 0; j < net.matrices.size(); j += net.interlacing) {
    matrices.push_back(interlaced(std::span(net.matrices).subspan(j, net.interlacing)));
    for (const auto column : matrices.back())
      unused_digits = std::min(unused_digits, std::countr_zero(column));
  }
  std::string text =
      concat(heading("dnet", comment), "2 # base\n", matrices.size(), " # dimensions\n", columns,
             " # columns, for 2^", columns, " points\n", 64 - unused_digits, " # digits",
             net.interlacing > 1 ? concat(", ", interlacing_note, net.interlacing) : "", "\n");
  for (Matrix& matrix : matrices) {
    for (auto& column : matrix) column >>= unused_digits;
    text += listed(matrix, ' ');
  }
  return text;
}

std::string rule_text(const PolynomialLattice& lattice, std::string_view comment) {
  const DigitalNet net = to_digital_net(lattice);
  if (lattice.interlacing > 1) {
    return rule_text(net, concat(comment, comment.empty() || comment.ends_with('\n') ? "" : "\n",
                                 "The polynomial lattice with modulus ", lattice.modulus,
                                 " and polynomials ", listed(lattice.generator, ' ')));
  }
  const int degree = degree_of(lattice.modulus);
  return concat(heading("plattice", comment), "2 # base\n", lattice.generator.size(),
                " # dimensions\n", degree, " # degree, for 2^", degree, " points\n",
                lattice.modulus, " # modulus\n", listed(lattice.generator, '\n'));
}

}  // namespace mobiq
