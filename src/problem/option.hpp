// What an option is. The job's options are listed in job_options.cpp, and the models' in the
// catalogue. The parser, the help, job files, stored runs and resuming all work from those rows.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/input/settings_reader.hpp"

namespace mobiq {

struct Job;
struct Problem;

/// Says whether a resumed run may give an option another value than its file has.
enum class OnResume {
  fixed,
  free,
  /// The option names a file, which may move. Its contents must stay the same.
  same_contents,
  /// The option says where the model is. It may change if the user gives --same-model.
  if_same_model,
  /// The option asks for statistics, and a resumed run may ask for more.
  may_add,
  /// A multilevel run may raise this number, which allows it finer levels.
  may_rise,
  /// A multilevel run may append to this list of levels.
  may_extend
};

/// Properties of an option, which are combined with |.
enum OptionTrait : unsigned {
  no_traits = 0,
  /// The nodes or their weights depend on the option, so `mobiq points` takes it too.
  shapes_nodes = 1,
  /// The value may be a path, which a job file may give relative to its own folder.
  names_file = 2,
  /// The value is a list, whose length is checked before it is read.
  is_list = 4,
  /// A semicolon may belong to the value, so it starts no comment in a job file.
  holds_semicolons = 8
};

/// Ties an option to its member of `Job`. Both functions are given the option's name.
struct Binding {
  /// Sets the member if the option was given. Throws InputError.
  std::function<void(const SettingsReader&, const std::string& name, Job&)> read{};
  /// Adds the stored form, in which equal jobs are spelt alike. The problem is made from the job.
  std::function<void(const Job&, const Problem&, const std::string& name, Settings&)> store{};
};

struct Option {
  std::string name;
  /// This stands for the value in the help. It is empty for a flag.
  std::string_view value;
  std::string help;
  OnResume on_resume = OnResume::fixed;
  unsigned traits = no_traits;
  /// This is empty for an option that is read elsewhere, as a model's are.
  Binding binding{};

  bool has(OptionTrait trait) const { return (traits & trait) != 0; }
};

/// A section of the help. Groups with the same title are shown as one.
struct OptionGroup {
  std::string_view title;
  std::vector<Option> options;
};

}  // namespace mobiq
