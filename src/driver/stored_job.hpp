// What a run's file records of its job and its model.
#pragma once

#include "mobiq/core/settings.hpp"
#include "problem/problem.hpp"
#include "store/records/run_record.hpp"

namespace mobiq {

/// The identity is kept apart from the options, because the user may give its entries any names.
struct StoredJob {
  Settings options;
  Settings identity;
};

/// Equal jobs give equal settings, however they were spelt. `problem` is made from the other two.
StoredJob stored_job(const Job& job, const Model& model, const Problem& problem);

/// `vouched_for` is an external model that is resumed with --same-model.
enum class ModelOrigin { built_in, callable, external, vouched_for };

ModelOrigin origin_of_model(const RunRecord& record);

}  // namespace mobiq
