// The models that settings can name: formulas, the built-in models and the user's external ones.
// A front end completes the settings once, and then makes the model from them on every rank.
#pragma once

#include <atomic>
#include <optional>

#include "mobiq/estimation/job.hpp"
#include "mobiq/models/model.hpp"
#include "problem/option.hpp"

namespace mobiq::catalogue {

/// The settings name a function of the front end by this key, with a value that says its kind.
inline constexpr const char* function_key = "function";

/// A function in the front end's own language. A level is one of --levels, if there are any.
struct HostFunction {
  /// Calls it once, and returns a name for each output, or an empty one for the default.
  std::function<std::vector<std::string>(const std::vector<double>& point,
                                         std::optional<double> level)>
      inspect;
  std::function<BatchFunction(const std::vector<std::string>& outputs, std::optional<double> level)>
      make_evaluator;
  bool takes_arrays = true;
};

/// What a model that runs outside this process needs from the front end.
struct Host {
  /// This process's number, from 0, among the `tasks` that share the model's servers.
  unsigned task = 0;
  unsigned tasks = 1;
  /// Setting this ends the inspection of a model with a ModelError.
  const std::atomic<bool>* interrupt = nullptr;
  /// This is as in `ExternalOptions`.
  std::function<void(const std::string&)> on_notice{};
  /// This gets true before such a model starts, and false once it has. Meanwhile, ending the
  /// process would not stop the model in good order.
  std::function<void(bool)> on_starting{};
  std::optional<HostFunction> function{};
};

/// The options that choose a model, and those of each family of models, in the order of the help.
const std::vector<OptionGroup>& model_options();

/// Checks that the settings name one model, and adds what must be the same on all ranks. Throws
/// InputError, or ModelError if an external model fails its inspection.
void complete_model_settings(Settings& settings, const Host& host = {});

/// Makes the model that completed settings name, for the variables of `job`. Throws InputError.
Model model_from_settings(const Settings& settings, const Job& job, const Host& host = {});

/// Solves once with the command that completed settings name, and prints what went in and out.
void dry_run(const Settings& settings, const Host& host,
             const std::function<void(const std::string&)>& print);

/// Removes from `under` the model that `over` replaces, and the options that only served it.
void drop_replaced_model(Settings& under, const Settings& over);

/// Whether the settings name a plugin, a program, a command, a server or the host's function.
bool names_external_model(const Settings& settings);

}  // namespace mobiq::catalogue
