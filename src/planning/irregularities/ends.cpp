#include "planning/irregularities/ends.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "maps/log_axis.hpp"
#include "maps/node_map.hpp"
#include "planning/irregularities/end_approach.hpp"
#include "planning/tuning.hpp"

namespace mobiq {
namespace {

/// No rule bears the Möbius map in more variables than this.
constexpr std::size_t most_variables = 12;
/// In so few variables even a smooth formula gains digits from logarithmic axes.
constexpr std::size_t few_variables = 3;
constexpr std::size_t most_base_nodes = 4;

/// A node at which the other variables stay while one approaches its ends.
struct Base {
  std::vector<double> x;
  /// For each variable, the logarithm of its weight at this node.
  std::vector<double> log_weights;
};

struct Variable {
  std::size_t index = 0;
  Deciles deciles;
  double reach = 0;
  std::vector<EndApproach> ends;
};

/// Runs the approaches to all ends side by side, so that each round of calls is shared by the
/// ranks.
class Probing {
 public:
  Probing(Pilot& pilot, const Basis& basis, const Located& located)
      : pilot_(pilot),
        problem_(pilot.problem()),
        allowed_(std::min(pilot.left(), std::max(pilot.budget() / tuning::ends::divisor,
                                                 std::min<std::uint64_t>(pilot.budget() / 4,
                                                                         tuning::ends::modest)))),
        reserve_(std::max(std::min(pilot.left(), tuning::ends::modest), allowed_) - allowed_),
        found_{basis.axes, {}} {
    choose_variables(basis, located);
    if (variables_.empty()) return;
    choose_bases(basis);
    while (!bases_.empty() && run_round()) {
    }
    for (const Variable& variable : variables_) conclude(variable);
    if (problem_.dim > 1 && !corners_are_finite()) found_.axes = basis.axes;
  }

  const Ends& found() const { return found_; }

 private:
  void choose_variables(const Basis& basis, const Located& located) {
    for (const std::size_t j : basis.order) {
      const Density& density = problem_.density(j);
      if (!has_end(density) || (!density.integrable && !located.deciles[j])) continue;
      // Nearer to 1/x than this, most of a pole's mass lies closer to it than any double.
      constexpr double strongest_pole = -1 + 1e-3;
      if (std::min(density.low.exponent, density.high.exponent) < strongest_pole) continue;
      Variable variable{j, density.integrable ? deciles_of(density) : *located.deciles[j], 0, {}};
      variable.reach = is_bounded(density)            ? density.high.x - density.low.x
                       : std::isfinite(density.low.x) ? variable.deciles.high - density.low.x
                                                      : density.high.x - variable.deciles.low;
      // A strong pole draws even the ninth decile to itself.
      if (density.integrable) variable.reach = std::max(variable.reach, density.scale);
      if (!(variable.reach > 0 && std::isfinite(variable.reach))) continue;
      for (const End end : {End::low, End::high})
        variable.ends.emplace_back(density, end, variable.reach, mass_limits(), depth(j));
      variables_.push_back(std::move(variable));
      if (variables_.size() == most_variables) break;
    }
  }

  /// The product of the weights in all variables of infinite mass must not overflow.
  EndApproach::MassLimits mass_limits() const {
    constexpr double heaviest_node = 1e200;
    const auto flat = std::ranges::count_if(
        problem_.weights, [](const Weight& weight) { return !weight.density().integrable; });
    return {problem_.min_weight,
            std::pow(heaviest_node, 1 / std::max(static_cast<double>(flat), 1.0))};
  }

  EndApproach::Depth depth(std::size_t variable) const {
    if (!gains_though_smooth(variable)) return EndApproach::Depth::only_if_singular;
    return problem_.answers == Answers::formula ? EndApproach::Depth::all_the_way
                                                : EndApproach::Depth::until_negligible;
  }

  /// Whether the variable is offered a logarithmic axis even if the model is smooth at its ends. A
  /// uniform one has the tent map, which is good enough to spare a solver such extreme inputs.
  bool gains_though_smooth(std::size_t variable) const {
    return !problem_.density(variable).is_uniform() ||
           (problem_.answers == Answers::formula && problem_.dim <= few_variables);
  }

  void choose_bases(const Basis& basis) {
    // A full approach to both ends of a variable takes about so many nodes.
    constexpr std::size_t nodes_per_variable = 64;
    const std::size_t wanted =
        std::clamp<std::size_t>(allowed_ / (nodes_per_variable * variables_.size()), 1,
                                problem_.dim > 1 ? most_base_nodes : 1);
    plan_ = trial_plan(problem_, standard_design(problem_, basis));
    constexpr std::size_t candidates = 64;
    const Sample drawn = pilot_.base_nodes(plan_, candidates);
    for (std::size_t i = 0; i < candidates && bases_.size() < wanted; ++i) {
      if (drawn.weights[i] == 0) continue;
      Base base{std::vector<double>(problem_.dim), std::vector<double>(problem_.dim)};
      for (const CoordinateMap& map : plan_.maps) {
        const std::size_t j = map.variable;
        std::array<double, batch_padding> x{};
        x.fill(base.x[j] = drawn.variables[j][i]);
        add_log_weights(map, problem_.density(j), {x.data(), 1}, &base.log_weights[j]);
      }
      bases_.push_back(std::move(base));
    }
  }

  /// Serves the approaches that want values, the most important first, as far as the budget goes.
  bool run_round() {
    std::vector<std::pair<EndApproach*, std::size_t>> served;
    std::vector<double> nodes;
    for (Variable& variable : variables_) {
      const bool singular = std::ranges::any_of(variable.ends, &EndApproach::is_singular);
      if (singular) allowed_ += std::exchange(reserve_, 0);
      for (EndApproach& end : variable.ends) {
        // The axis that one end needs comes near the other too.
        if (singular) end.go_on();
        const std::vector<double> places = end.wanted();
        if (places.empty() || places.size() * bases_.size() > allowed_) continue;
        allowed_ -= places.size() * bases_.size();
        served.emplace_back(&end, places.size());
        for (const Base& base : bases_) {
          for (const double x : places) {
            nodes.insert(nodes.end(), base.x.begin(), base.x.end());
            nodes[nodes.size() - problem_.dim + variable.index] = x;
          }
        }
      }
    }
    if (served.empty()) return false;
    const auto values = pilot_.values_at("ends", plan_, std::move(nodes));
    std::ptrdiff_t first = 0;
    for (const auto& [end, count] : served) {
      std::vector<std::vector<double>> lines;
      for (std::size_t b = 0; b < bases_.size(); ++b, first += static_cast<std::ptrdiff_t>(count)) {
        for (const auto& output : values)
          lines.emplace_back(&output[first], &output[first] + count);
      }
      end->take(lines);
    }
    return true;
  }

  void conclude(const Variable& variable) {
    const std::size_t j = variable.index, outputs = problem_.outputs.size();
    const Density& density = problem_.density(j);
    Axis axis = axis_through(Axis::Kind::logarithmic, density, variable.deciles);
    axis.end_errors.resize(outputs);
    // A few bases may miss the values of the other variables that make the remainder largest.
    const double margin = problem_.dim > 1 ? 2 : 1;
    for (const EndApproach& end : variable.ends) {
      if (!end.wanted().empty() && !end.has_gone_far()) continue;
      std::vector<double> bounds(outputs);
      for (std::size_t line = 0; line < bases_.size() * outputs; ++line) {
        const std::vector<double>& log_weights = bases_[line / outputs].log_weights;
        const double others =
            std::exp(std::accumulate(log_weights.begin(), log_weights.end(), -log_weights[j]));
        const auto [bound, diverges] = end.remainder(line);
        bounds[line % outputs] = std::max(bounds[line % outputs], margin * others * bound);
        if (diverges) found_.divergent.push_back(line % outputs);
      }
      for (std::size_t k = 0; k < outputs; ++k) axis.end_errors[k] += bounds[k];
      axis.singular = axis.singular || end.is_singular();
    }
    const auto is_usable = [](const EndApproach& end) {
      return end.wanted().empty() && end.has_limit();
    };
    const bool wanted = axis.singular || gains_though_smooth(j);
    if (!wanted || !std::ranges::all_of(variable.ends, is_usable) || !(axis.scale > 0) ||
        !std::ranges::all_of(axis.end_errors, [](double x) { return std::isfinite(x); }))
      return;
    axis.limits = {variable.ends[0].limit(), variable.ends[1].limit()};
    found_.axes[j] = std::move(axis);
  }

  /// Nodes gather where several variables are at their limits, and rounding can put them exactly on
  /// a singular line there, such as x[1] = x[2].
  bool corners_are_finite() {
    std::vector<const Variable*> mapped;
    for (const Variable& variable : variables_) {
      if (found_.axes[variable.index].kind == Axis::Kind::logarithmic) mapped.push_back(&variable);
    }
    if (mapped.size() < 2) return true;
    // Corners of lower weight than `min_weight` get no nodes.
    const double lightest = std::pow(problem_.min_weight, 1 / static_cast<double>(mapped.size()));
    const std::size_t corners = std::size_t{1} << std::min(mapped.size(), few_variables);
    std::vector<double> nodes;
    for (const double share : {lightest, 0x1p-53}) {
      for (std::size_t corner = 0; corner < corners; ++corner) {
        std::vector<double> x = bases_[0].x;
        for (std::size_t v = 0; v < mapped.size(); ++v)
          x[mapped[v]->index] = near_end(*mapped[v], (corner >> v % few_variables & 1) != 0, share);
        nodes.insert(nodes.end(), x.begin(), x.end());
      }
    }
    if (nodes.size() / problem_.dim > pilot_.left()) return false;
    return std::ranges::all_of(pilot_.values_at("ends", plan_, nodes), [](const auto& values) {
      return std::ranges::all_of(values, [](double f) { return std::isfinite(f); });
    });
  }

  /// The x at this share of the variable's reach from an end, within its limits.
  double near_end(const Variable& variable, bool high, double share) const {
    const Density& density = problem_.density(variable.index);
    const auto [least, greatest] = found_.axes[variable.index].limits;
    const double end = high ? density.high.x : density.low.x;
    if (std::isfinite(end))
      return std::clamp(end + (high ? -share : share) * variable.reach, least, greatest);
    // Toward infinity, a weight of finite mass keeps the nodes from going far in several variables.
    if (density.integrable) return high ? variable.deciles.high : variable.deciles.low;
    return high ? greatest : least;
  }

  Pilot& pilot_;
  const Problem& problem_;
  /// The calls left for the ends, and the further ones that a singular end releases.
  std::uint64_t allowed_, reserve_;
  Ends found_;
  std::vector<Variable> variables_;
  Plan plan_;
  std::vector<Base> bases_;
};

}  // namespace

Ends probe_ends(Pilot& pilot, const Basis& basis, const Located& located) {
  const Problem& problem = pilot.problem();
  // The user's choice of map speaks of the variables as they are, and the bounds must cover all
  // that the run reports.
  if (problem.transform != Transform::automatic || problem.mobius_dims || !problem.scale.empty() ||
      !problem.centre.empty() || pilot.watched().size() < problem.outputs.size() ||
      !problem.fields.empty())
    return {basis.axes, {}};
  return Probing(pilot, basis, located).found();
}

}  // namespace mobiq
