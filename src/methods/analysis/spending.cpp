#include "methods/analysis/spending.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "methods/analysis/aiming/posterior_search.hpp"
#include "methods/analysis/aiming/region_search.hpp"
#include "methods/analysis/findings.hpp"
#include "methods/analysis/tuning.hpp"

namespace mobiq {
namespace {

class Spending {
 public:
  Spending(const Problem& problem, const AnalysisStage& stage, AnalysisSamples& samples,
           Calls& calls)
      : problem_(problem), stage_(stage), samples_(samples), calls_(calls) {}

  void spend() {
    open();
    const std::vector<std::string> aimed = choose_aims();
    const std::uint64_t plain_shares = shares_of_plain(aimed.size());
    for (std::size_t done = 0; done < aimed.size(); ++done) {
      samples_.aims.at(aimed[done])
          .spend(left() / (aimed.size() - done + plain_shares), samples_.plain, calls_);
    }
    if (serves(indices_key) && pick_freeze_pays()) return grow_pick_freeze();
    grow_plain(samples_.plain.size() + left());
  }

 private:
  bool serves(const std::string& key) const { return std::ranges::count(stage_.served, key) > 0; }
  std::uint64_t left() const { return stage_.calls - std::min(calls_.spent(), stage_.calls); }

  void grow_plain(std::uint64_t points) {
    if (points > samples_.plain.size())
      calls_.extend("plain points", samples_.plain, points - samples_.plain.size());
  }

  void open() {
    using namespace tuning::analysis;
    const bool is_first = samples_.plain.size() == 0;
    const auto share = static_cast<std::uint64_t>(opening_share * static_cast<double>(left()));
    const std::uint64_t opening =
        std::max(std::bit_floor(share), std::min(least_opening, std::bit_floor(left() / 2)));
    grow_plain(std::min(opening, samples_.plain.size() + left()));
    if (is_first)
      samples_.rays = TailRays(problem_, samples_.plain, 0, samples_.plain.size() + left(), calls_);
  }

  /// The served tails, with the probabilities that they are known or seen to have.
  std::vector<std::pair<std::string, Tail>> served_tails(const Findings& findings) const {
    std::vector<std::pair<std::string, Tail>> tails;
    for (const QuantileRequest& request : problem_.requests.quantiles) {
      if (serves(request.name)) tails.emplace_back(request.name, tail_of(request));
    }
    for (const Event& event : problem_.requests.events) {
      if (!serves(event.name)) continue;
      const double share = findings.share_of(event);
      tails.emplace_back(event.name, tail_of(event, share > 0.5)).second.probability =
          std::min(share, 1 - share);
    }
    // The order in which the user has asked for them must not matter.
    std::ranges::sort(
        tails, {}, [](const auto& tail) { return std::pair(tail.second.probability, tail.first); });
    return tails;
  }

  /// Whether the stage's calls as plain points would give the tail an interval from a surrogate.
  bool surrogate_will_do(const Tail& tail, Findings& findings) const {
    return tail.probability * static_cast<double>(stage_.calls) >= fewest_hits_for_band &&
           findings.unexplained(tail.output) < tuning::analysis::most_left_without_aim;
  }

  /// The posterior, and the rarest tails that the stage can pay for.
  std::vector<std::string> choose_aims() {
    using namespace tuning::analysis;
    std::vector<std::string> aimed;
    if (serves(posterior_key)) {
      samples_.aims.try_emplace(
          posterior_key, problem_, posterior_key,
          std::make_unique<PosteriorSearch>(problem_.dim, problem_.requests.subjects),
          std::bind_front(&Requests::log_likelihood_at, &problem_.requests));
      aimed.emplace_back(posterior_key);
    }
    Findings findings(problem_, samples_);
    const auto tails = served_tails(findings);
    const double rare =
        std::min(most_aimed_probability, most_aimed_in_all / static_cast<double>(tails.size()));
    for (const auto& [name, tail] : tails) {
      const std::uint64_t share = left() / (aimed.size() + 1 + shares_of_plain(aimed.size() + 1));
      if (share < least_aimed_calls || (tail.probability >= rare && !samples_.aims.contains(name)))
        continue;
      if (share < ample_aimed_calls && !samples_.aims.contains(name) &&
          surrogate_will_do(tail, findings))
        continue;
      samples_.aims.try_emplace(
          name, problem_, name, std::make_unique<RegionSearch>(tail, problem_.dim),
          [output = tail.output, sign = tail.sign](const OutputValues& values, std::size_t i) {
            return sign * values[output][i];
          });
      aimed.push_back(name);
    }
    return aimed;
  }

  /// How many aims the plain points count as, beside so many.
  std::uint64_t shares_of_plain(std::size_t aims) const {
    if (serves(indices_key) || serves(variances_key)) return tuning::analysis::aims_per_surrogate;
    return stage_.served.size() > aims ? 1 : 0;
  }

  /// The base points that so many further calls pay for, with the plain points that they need.
  std::uint64_t affordable_bases() const {
    const std::uint64_t sets = problem_.requests.groups.size() + 1;
    const std::uint64_t now = samples_.redrawn.empty() ? 0 : samples_.redrawn[0].size();
    const std::uint64_t all = left() + sets * now;
    return std::min(all / sets, (all + samples_.plain.size()) / (sets + 1));
  }

  /// Before it is first judged, the plain points get half of the calls that are left, unless they
  /// are as many as a fit can use.
  bool pick_freeze_pays() {
    using namespace tuning::analysis;
    if (!samples_.redrawn.empty()) return true;
    if (problem_.requests.groups.size() == 1) return false;
    grow_plain(std::min(std::bit_floor((samples_.plain.size() + left()) / 2),
                        std::uint64_t{most_fitted_points}));
    return affordable_bases() >= least_pick_freeze &&
           Findings(problem_, samples_).residuals_matter();
  }

  void grow_pick_freeze() {
    std::vector<RandomPoints>& redrawn = samples_.redrawn;
    if (redrawn.empty()) {
      const RandomPoints empty{samples_.plain.scheme, OutputValues(problem_.outputs.size())};
      for (const VariableGroup& group : problem_.requests.groups)
        redrawn.emplace_back(empty).scheme.redrawn = group.germs;
      std::vector<std::size_t>& all = redrawn.emplace_back(empty).scheme.redrawn;
      all.resize(problem_.dim);
      std::iota(all.begin(), all.end(), 0);
    }
    // The plain points must keep up, since their error is in each index too.
    constexpr std::uint64_t calls_per_plain_point = 4;
    grow_plain(std::min<std::uint64_t>(samples_.plain.size() + left() / calls_per_plain_point,
                                       stage_.calls / calls_per_plain_point));
    const std::uint64_t bases = affordable_bases();
    grow_plain(bases);
    if (bases > redrawn[0].size())
      calls_.extend("pick-freeze points", redrawn, bases - redrawn[0].size());
    grow_plain(samples_.plain.size() + left());
  }

  const Problem& problem_;
  const AnalysisStage& stage_;
  AnalysisSamples& samples_;
  Calls& calls_;
};

}  // namespace

void spend_stage(const Problem& problem, const AnalysisStage& stage, AnalysisSamples& samples,
                 Calls& calls) {
  Spending(problem, stage, samples, calls).spend();
}

}  // namespace mobiq
