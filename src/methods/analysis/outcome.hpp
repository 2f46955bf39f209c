// The means and the statistics of an analysis as a result, and the rules by which it may stop.
#pragma once

#include "methods/analysis/findings.hpp"
#include "mobiq/estimation/result.hpp"

namespace mobiq {

class Outcome {
 public:
  /// `earlier` is the result of the ordinary run before the analysis, or null. All must outlive it.
  Outcome(const Problem& problem, const AnalysisSamples& samples, const Result* earlier);

  /// The keys of what misses the tolerance, and with `doubted` also of what is in doubt.
  std::vector<std::string> unfinished(bool doubted) const;
  /// Sets the estimates, warnings and summary of `result`, and adds it to its history.
  void record(Result& result) const;
  /// Sets the status. `could_call` is false if the run was only to use the samples that it had.
  void conclude(bool could_call, Result& result) const;

 private:
  void allow_for_unseen(Findings& findings, Findings::Plain which,
                        std::vector<OutputEstimate>& means) const;
  void judge_own_means(Findings& findings);
  bool meets_tolerance(const Finding& finding) const;
  std::vector<std::string> summary() const;

  const Problem& problem_;
  const AnalysisSamples& samples_;
  const Result* earlier_;
  /// The outputs of the model and of the ordinary run, and how a tolerance sees each.
  std::vector<OutputEstimate> means_;
  std::vector<Finding> mean_findings_, findings_;
  std::vector<std::string> remarks_;
  bool has_own_means_ = false;
};

}  // namespace mobiq
