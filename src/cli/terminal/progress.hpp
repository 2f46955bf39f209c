#pragma once

#include "core/input/settings_reader.hpp"
#include "mobiq/driver/options.hpp"

namespace mobiq::cli {

/// Progress and notes on standard error: a bar on a terminal, plain lines in a log.
class ProgressDisplay {
 public:
  /// Heeds --progress and --quiet. `unit` is what is counted. Given `write`, the text goes there.
  ProgressDisplay(const SettingsReader& settings, std::string unit,
                  std::function<void(const std::string&)> write = {});
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay() { clear(); }

  void show(const Progress& progress);
  void tell(const std::string& message);
  /// Takes the bar off the screen.
  void clear();

 private:
  enum class Style { automatic, bar, lines, none };

  Style style_;
  bool quiet_;
  std::string unit_;
  std::function<void(const std::string&)> write_;
  double next_seconds_;
  bool bar_is_up_ = false;
};

}  // namespace mobiq::cli
