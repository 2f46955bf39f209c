#include "planning/control/sample_polynomials.hpp"

#include <algorithm>

#include "surrogates/polynomials.hpp"

namespace mobiq {
namespace {

/// The largest sample has eight parts. With more, adding up their sums would take as long as a
/// part.
constexpr std::size_t rows_of_a_pass = 4096;

struct SamplePass {
  enum class Kind { combine, project, project_with_squares };
  Kind kind = Kind::combine;
  std::vector<ControlVariate::Term> terms;
  /// The coefficients, or the values at all nodes.
  std::vector<double> numbers;

  static auto members(auto& pass) { return std::tie(pass.kind, pass.terms, pass.numbers); }
};

std::vector<Packed> make_pass(const Problem& problem, const Sample& sample,
                              const SamplePass& pass) {
  const auto cost = static_cast<double>(rows_of_a_pass * (pass.terms.size() + 4 * problem.dim));
  return compute_parts(
      problem, {pass_over_sample, pack(pass), (sample.size + rows_of_a_pass - 1) / rows_of_a_pass,
                cost, sample.variables.nodes(sample.size), &sample.scheme, rows_of_a_pass});
}

}  // namespace

SharedWork::Part pass_over_sample(const Problem& problem, const Packed& input) {
  auto given = unpack<SamplePass>(input);
  const auto terms = std::make_shared<PolynomialBasis>(given.terms, problem);
  return [terms, pass = std::move(given)](std::size_t part, Nodes nodes) {
    std::vector<double> values(nodes.size());
    if (pass.kind == SamplePass::Kind::combine) {
      terms->combine(nodes, pass.numbers, values.data());
      return pack(values);
    }
    std::copy_n(&pass.numbers[part * rows_of_a_pass], nodes.size(), values.begin());
    std::vector<double> sums = terms->project(nodes, values.data());
    if (pass.kind == SamplePass::Kind::project) return pack(sums);
    for (double& value : values) value *= value;
    std::ranges::copy(terms->project(nodes, values.data(), PolynomialBasis::Power::second),
                      std::back_inserter(sums));
    return pack(sums);
  };
}

std::vector<double> SamplePolynomials::combine(const std::vector<double>& coefficients) const {
  std::vector<double> values;
  for (const Packed& part :
       make_pass(problem_, sample_, {SamplePass::Kind::combine, terms_, coefficients})) {
    const auto some = unpack<std::vector<double>>(part);
    values.insert(values.end(), some.begin(), some.end());
  }
  return values;
}

std::vector<double> SamplePolynomials::project(const std::vector<double>& values,
                                               bool with_squares) const {
  const auto kind =
      with_squares ? SamplePass::Kind::project_with_squares : SamplePass::Kind::project;
  std::vector<double> sums(terms_.size() * (with_squares ? 2 : 1));
  for (const Packed& part : make_pass(problem_, sample_, {kind, terms_, values}))
    std::ranges::transform(sums, unpack<std::vector<double>>(part), sums.begin(), std::plus());
  return sums;
}

}  // namespace mobiq
