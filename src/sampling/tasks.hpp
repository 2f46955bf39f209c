#pragma once

#include <functional>
#include <string>

#include "mixtures/mixture.hpp"
#include "mobiq/estimation/plan.hpp"
#include "sums/ledger.hpp"

namespace mobiq {

/// Makes each point of a rule a base node followed by variations of it, one group of variables at
/// a time. The plan's weights must all be 1.
struct Perturbation {
  enum class Kind {
    none,
    /// Moves the group by half the cube.
    far_step,
    /// Moves it by `gradient_step` times its weight's scale: up, or up and then down.
    forward_step,
    central_step
  };
  /// It is near the cube root of the rounding error, the best step for a central difference.
  static constexpr double gradient_step = 0x1p-18;

  Kind kind = Kind::none;
  std::vector<std::vector<std::size_t>> groups;

  std::size_t nodes_per_base() const {
    return 1 + groups.size() * (kind == Kind::central_step ? 2 : 1);
  }
};

/// Says how an index becomes a node, and what is summed or kept there. The ledger holds the sums of
/// each scheme as one stream.
struct SamplingScheme {
  Plan plan;
  /// Streams on different branches of the seed have independent points. The run's level 0 is on 0.
  std::uint64_t branch = 0;
  Perturbation probe{};
  /// The outputs to sum and keep, in this order; all if empty.
  std::vector<std::size_t> watched{};
  /// Keeps the outputs at each node in `Tally::values`.
  bool keep_values = false;
  /// Sums each output twice: all with the control variate, then all without.
  bool also_uncontrolled = false;
  /// Past level 0, what is summed is the difference from the level before, at the same node.
  std::size_t level = 0;
  bool with_fields = false;
  /// In place of the plan's rule, each segment is the trapezoidal rule of its own length.
  bool trapezoidal = false;
  /// In place of the plan's rule and maps, the nodes themselves, one after another. A node at which
  /// the model fails gets NaN.
  std::vector<double> listed_nodes{};
  /// Keeps the values and sums nothing, so that values which are not finite are no error.
  bool values_only = false;
  /// Gives the listed nodes to the model in batches. It is then an error if the model throws.
  bool in_batches = false;
  /// In place of the plan's maps, the normal scores of the germs are drawn from this. The nodes get
  /// the weight 1, and are treated as listed ones if the model fails.
  Mixture mixture{};
  /// These germs, in rising order, take their coordinates from d further ones of the rule, for
  /// pick-freeze sampling.
  std::vector<std::size_t> redrawn{};
  /// Gives the plan's net a nested scramble too.
  bool nested = false;

  /// Whether the nodes are chosen for a purpose, and so are no sample of the weights.
  bool is_chosen() const {
    return !listed_nodes.empty() || probe.kind != Perturbation::Kind::none || !mixture.empty() ||
           !redrawn.empty();
  }
};

/// Work that can be done in any order. Earlier tasks are started first.
struct TaskSet {
  struct Task {
    /// An index into `schemes`.
    std::size_t scheme = 0;
    Segment segment;
  };
  /// For the progress display.
  std::string label;
  std::vector<SamplingScheme> schemes;
  std::vector<Task> tasks;
};

/// The nodes that a run has spent on choosing plans, which are in no estimate.
struct PilotCost {
  std::uint64_t evaluations = 0;
  /// Those of them that carried weight.
  std::uint64_t model_calls = 0;
};

/// One stage of a run of few solves; see methods/few_solves/few_solves.hpp.
struct Stage {
  /// It ends when the run has made so many calls in all.
  std::uint64_t calls = 0;
  /// The run's budget when the stage began, or 0 if it had none.
  std::uint64_t budget = 0;
};

/// One stage of an analysis; see methods/analysis/analysis.hpp.
struct AnalysisStage {
  /// It ends when the run has made so many calls in all.
  std::uint64_t calls = 0;
  /// The statistics that it spends them on.
  std::vector<std::string> served;
};

/// Gets task sets computed, by whatever ranks and threads there are.
class Executor {
 public:
  virtual ~Executor() = default;

  /// Returns when every segment of `task_set` is complete in the ledger. Calls `on_segment`
  /// whenever one has become so; if that returns true, there is something new worth a checkpoint.
  virtual void complete(const TaskSet& task_set, const std::function<bool()>& on_segment) = 0;
  /// Says that the result is worth a checkpoint, if the run goes on.
  virtual void mark_progress() = 0;
  virtual const Ledger& ledger() const = 0;
  /// The name under which the ledger keeps the sums of `scheme`. It is never 0.
  virtual std::uint64_t stream_of(const SamplingScheme& scheme) const = 0;
};

}  // namespace mobiq
