#include "planning/measuring/locate.hpp"

#include <algorithm>
#include <cmath>

#include "maps/log_axis.hpp"
#include "planning/design/design.hpp"
#include "planning/measuring/scale_climb.hpp"
#include "planning/tuning.hpp"

namespace mobiq {
namespace {

/// One Möbius map resolves features within about this factor of its scale, either way.
constexpr double scale_ratio = 30;
/// Powers of that ratio: the scales that most units give, and those to try if they show nothing.
constexpr std::array usual_powers{1, -1, 2, 3, -2, 4, -3, 5, 6};
constexpr std::array remote_powers{-21, -17, -13, -10, -7, -5, 8, 10, 13, 17, 21};
constexpr int most_scale_steps = 12;
/// The limit of --scale.
constexpr double widest_scale = 1e100;

/// Pools the samples of Möbius maps with different scales and centres, and moves the next map onto
/// the mass that they show.
class Search {
 public:
  explicit Search(Pilot& pilot)
      : pilot_(pilot),
        problem_(pilot.problem()),
        size_(pilot.sample_size(tuning::scale::sample_share, tuning::scale::most_sample)),
        plan_(trial_plan(problem_, default_design(problem_))) {
    size_ = std::max(size_, tuning::scale::least_sample);
    for (CoordinateMap& map : plan_.maps) {
      const Density& density = problem_.density(map.variable);
      if (density.integrable) continue;
      flat_.push_back(&map);
      // Mass on a half line is most often measured from its end.
      map.centre = std::isfinite(density.low.x)    ? density.low.x
                   : std::isfinite(density.high.x) ? density.high.x
                                                   : 0;
    }
  }

  Located run() {
    Located found{std::vector<std::optional<Deciles>>(problem_.dim), {}};
    if (pilot_.budget() / 2 < (usual_powers.size() + 1) * size_) climb(found.deciles);
    try_landmarks();
    try_scales(std::array{0});
    // A solver may be slow or fail at absurd inputs, so it gets them only if it must.
    if (masses_.empty() || problem_.answers == Answers::formula) try_scales(usual_powers);
    if (masses_.empty()) try_scales(remote_powers);
    if (masses_.empty()) return found;
    // The pooled samples have more effective nodes than one step of the tail search.
    constexpr double nodes_per_effective = 16, least_effective = 6;
    const double enough = std::clamp(static_cast<double>(size_) / nodes_per_effective,
                                     least_effective, tuning::tails::most_effective);
    for (int step = 0;; ++step) {
      const bool last = effective_nodes(masses_) >= enough || step == most_scale_steps ||
                        pilot_.left() < pilot_.budget() / 4 + size_;
      if (!last || effective_nodes(masses_) < tuning::tails::effective_for_a_width)
        temper(masses_, enough);
      recentre(found.deciles);
      if (last) break;
      add_sample();
      pool();
    }
    found.samples.push_back(std::move(pooled_));
    return found;
  }

 private:
  /// Sets the scale that the samples start from, and the deciles in case there can be no sample.
  void climb(std::vector<std::optional<Deciles>>& found) {
    const std::optional<double> scale = climb_to_scale(pilot_, plan_);
    if (!scale) return;
    unit_ = *scale;
    for (const CoordinateMap* map : flat_)
      found[map->variable] = Deciles{map->centre - unit_, map->centre, map->centre + unit_};
  }

  /// Samples around the combinations of the model's landmarks at which it is largest.
  void try_landmarks() {
    constexpr std::size_t most_tried = 3;
    const std::vector<double> nodes = landmark_nodes();
    if (nodes.empty()) return;
    std::vector<double> sizes(nodes.size() / problem_.dim);
    for (const std::vector<double>& values : pilot_.values_at("scale", plan_, nodes)) {
      for (std::size_t i = 0; i < sizes.size(); ++i)
        sizes[i] += std::isfinite(values[i]) ? std::abs(values[i]) : 0;
    }
    const Plan usual = plan_;
    for (std::size_t tried = 0; tried < most_tried && can_sample(); ++tried) {
      const auto largest = std::ranges::max_element(sizes);
      if (*largest == 0) break;
      const auto i = static_cast<std::size_t>(largest - sizes.begin());
      // Both nodes of the pair stand for one place.
      sizes[i] = sizes[i ^ 1] = 0;
      for (CoordinateMap* map : flat_) {
        map->centre = nodes[i * problem_.dim + map->variable];
        map->scale = 1;
      }
      add_sample();
    }
    std::ranges::copy(usual.maps, plan_.maps.begin());
  }

  /// Pairs of nodes: on a combination of landmarks, and just beside it, since f may be 0 on it.
  std::vector<double> landmark_nodes() const {
    constexpr double beside = 0.37;
    const auto count_for = [&](std::size_t places) { return 2 * std::pow(places, flat_.size()); };
    std::vector<double> places{0};
    // A nearer peak is within reach of the first scale.
    for (auto far = problem_.landmarks.rbegin(); far != problem_.landmarks.rend(); ++far) {
      if (*far > scale_ratio && count_for(places.size() + 2) <= static_cast<double>(2 * size_))
        places.insert(places.end(), {*far, -*far});
    }
    if (places.size() == 1 || !can_sample()) return {};
    const Sample base = pilot_.base_nodes(plan_, 1);
    std::vector<double> nodes, node(problem_.dim);
    for (std::size_t j = 0; j < problem_.dim; ++j) node[j] = base.variables[j][0];
    // Combination 0 is the origin, which the scales cover.
    for (std::size_t i = 2; i < static_cast<std::size_t>(count_for(places.size())); ++i) {
      std::size_t digits = i / 2;
      for (const CoordinateMap* map : flat_) {
        const Density& density = problem_.density(map->variable);
        const auto [least, greatest] = innermost_nodes(density);
        node[map->variable] =
            std::clamp(places[digits % places.size()] + (i % 2 == 1 ? beside : 0), least, greatest);
        digits /= places.size();
      }
      nodes.insert(nodes.end(), node.begin(), node.end());
    }
    return nodes;
  }

  /// Half of the pilot's budget is kept for the steps that follow.
  bool can_sample() const { return pilot_.left() >= pilot_.budget() / 2 + size_; }

  void try_scales(std::span<const int> powers) {
    for (const int power : powers) {
      if (!can_sample()) break;
      for (CoordinateMap* map : flat_) map->scale = unit_ * std::pow(scale_ratio, power);
      add_sample();
    }
    pool();
  }

  void add_sample() {
    plans_.push_back(plan_);
    samples_.push_back(pilot_.sample("scale", plan_, size_, Pilot::Failures::count_as_zero));
  }

  /// Joins the samples, each node weighted by the density of all their maps together. That is Veach
  /// and Guibas's balance heuristic.
  void pool() {
    const std::size_t size = samples_.size() * size_;
    pooled_ = {size, Columns(problem_.dim, size), {}, {}};
    pooled_.values.resize(pilot_.watched().size());
    for (std::size_t s = 0; s < samples_.size(); ++s) {
      const Sample& sample = samples_[s];
      for (std::size_t j = 0; j < problem_.dim; ++j)
        std::copy_n(sample.variables[j], size_, pooled_.variables[j] + s * size_);
      for (std::size_t k = 0; k < sample.values.size(); ++k) {
        pooled_.values[k].insert(pooled_.values[k].end(), sample.values[k].begin(),
                                 sample.values[k].end());
      }
      for (std::size_t i = 0; i < size_; ++i) {
        long double crowding = 0;
        for (const Plan& other : plans_) crowding += density_ratio(other, plans_[s], sample, i);
        pooled_.weights.push_back(static_cast<double>(sample.weights[i] / crowding));
      }
    }
    masses_ = masses_of(pooled_, std::vector<double>(pooled_.values.size()));
  }

  /// The density of the nodes of `plan` over that of `own`, at node `i` of `sample`.
  long double density_ratio(const Plan& plan, const Plan& own, const Sample& sample,
                            std::size_t i) const {
    long double ratio = 1;
    for (const CoordinateMap* flat : flat_) {
      const auto cauchy = [&](const Plan& of) {
        const CoordinateMap& map = of.maps[flat - plan_.maps.data()];
        const long double offset = sample.variables[map.variable][i] - map.centre;
        return map.scale / (offset * offset + static_cast<long double>(map.scale) * map.scale);
      };
      ratio *= cauchy(plan) / cauchy(own);
    }
    return ratio;
  }

  /// Moves the maps onto the mass.
  void recentre(std::vector<std::optional<Deciles>>& found) {
    for (CoordinateMap* map : flat_) {
      const double* x = pooled_.variables[map->variable];
      Deciles deciles = deciles_of(x, masses_);
      if (deciles.width() == 0) {
        // One node has all the mass, which then lies between it and its neighbours.
        double gap = HUGE_VAL;
        for (std::size_t i = 0; i < pooled_.size; ++i) {
          if (x[i] != deciles.median) gap = std::min(gap, std::abs(x[i] - deciles.median));
        }
        deciles = {deciles.median - gap, deciles.median, deciles.median + gap};
      }
      if (!(deciles.width() < widest_scale)) continue;
      found[map->variable] = deciles;
      map->centre = deciles.median;
      map->scale = deciles.width() / 2;
    }
  }

  Pilot& pilot_;
  const Problem& problem_;
  std::size_t size_;
  double unit_ = 1;
  /// The plan of the next sample, and its maps for the weights of infinite mass.
  Plan plan_;
  std::vector<CoordinateMap*> flat_;
  std::vector<Plan> plans_;
  std::vector<Sample> samples_;
  Sample pooled_;
  Masses masses_;
};

}  // namespace

Located locate(Pilot& pilot) {
  if (pilot.problem().integrable() || pilot.left() == 0)
    return {std::vector<std::optional<Deciles>>(pilot.problem().dim), {}};
  return Search(pilot).run();
}

}  // namespace mobiq
