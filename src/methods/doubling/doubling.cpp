#include "methods/doubling/doubling.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "statistics/error_bar/intervals.hpp"
#include "statistics/fields.hpp"
#include "statistics/parts.hpp"

namespace mobiq {
namespace {

std::string name_of_rule(const Plan& plan, std::size_t output, bool is_fitted) {
  const auto& coefficients = plan.control_variate.coefficients;
  const bool controlled =
      is_fitted || (output < coefficients.size() && !coefficients[output].empty());
  return concat(std::holds_alternative<Lattice>(plan.rule) ? "lattice" : "net",
                controlled ? "-with-surrogate" : "");
}

/// One run of `run_doubling`, with the estimates and checks at its last n.
class Doubling {
 public:
  Doubling(const Problem& problem, const Plan& plan, PilotCost pilot, Executor& executor,
           Result& result)
      : problem_(problem),
        pilot_(pilot),
        executor_(executor),
        result_(result),
        series_(problem, SamplingScheme{plan}, 0),
        intervals_(problem) {}

  void run() {
    // Without a tolerance there is no decision to wait for, so no rank waits between doublings.
    for (std::size_t last = first_stop(problem_, series_, pilot_);; ++last) {
      compute_through(last);
      if (last + 1 == series_.sizes().size()) break;
      if (diagnosis_.doubts.empty() && !diagnosis_.undecided && nothing_left_to_gain()) break;
    }
    intervals_.conclude(totals_, diagnosis_, result_);
  }

 private:
  std::span<const Series> levels() const { return {&series_, 1}; }
  std::uint64_t nodes() const { return series_.history().back().nodes; }

  void compute_through(std::size_t last) {
    TaskSet task_set{concat("n = ", count_text(series_.sizes()[last])), {}, {}};
    series_.add_tasks(last + 1, task_set);
    const auto record_new_sizes = [&] {
      const std::size_t before = series_.history().size();
      while (series_.history().size() <= last && series_.take_next(executor_.ledger())) record();
      if (series_.history().size() == before) return false;
      result_.fields = estimate_fields(problem_, levels(), executor_.ledger());
      return true;
    };
    record_new_sizes();
    executor_.complete(task_set, record_new_sizes);
  }

  void record() {
    totals_.clear();
    for (std::size_t k = 0; k < problem_.outputs.size(); ++k) {
      totals_.push_back(
          {sum_of(parts_of(problem_, levels(), k)), {}, mean_of_other_part(problem_, levels(), k)});
      totals_[k].method = name_of_rule(series_.scheme().plan, k, totals_[k].is_fitted);
    }
    diagnosis_ = diagnose(problem_, series_.scheme().plan, series_.history());
    count_work(levels(), pilot_, result_);
    intervals_.record(totals_, nodes(), diagnosis_, result_);
  }

  bool nothing_left_to_gain() const {
    return std::all_of(totals_.begin(), totals_.end(), [&](const Total& total) {
      return intervals_.at_rounding_limit(total) ||
             (intervals_.meets_tolerance(total) && intervals_.has_looked_enough(total, nodes()));
    });
  }

  const Problem& problem_;
  PilotCost pilot_;
  Executor& executor_;
  Result& result_;
  Series series_;
  Intervals intervals_;
  std::vector<Total> totals_;
  Diagnosis diagnosis_;
};

}  // namespace

void run_doubling(const Problem& problem, const Plan& plan, PilotCost pilot, Executor& executor,
                  Result& result) {
  Doubling(problem, plan, pilot, executor, result).run();
}

}  // namespace mobiq
