#include "cli/terminal/progress.hpp"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <iostream>

#include "core/text.hpp"
#include "report/quantity_text.hpp"

namespace mobiq::cli {

ProgressDisplay::ProgressDisplay(const SettingsReader& settings, std::string unit,
                                 std::function<void(const std::string&)> write)
    : style_(static_cast<Style>(settings.choice("progress", {"auto", "bar", "lines", "none"}))),
      quiet_(settings.flag("quiet")),
      unit_(std::move(unit)),
      write_(std::move(write)) {
  if (!write_) write_ = [](const std::string& text) { std::cerr << text; };
  if (style_ == Style::automatic)
    style_ = quiet_ ? Style::none : isatty(STDERR_FILENO) != 0 ? Style::bar : Style::lines;
  next_seconds_ = style_ == Style::bar ? 0.2 : 1;
}

void ProgressDisplay::show(const Progress& progress) {
  if (style_ == Style::none || progress.seconds < next_seconds_ || progress.done == progress.total)
    return;
  const double share = static_cast<double>(progress.done) / static_cast<double>(progress.total);
  const std::string state =
      concat(std::floor(100 * share), "% of ", count_text(progress.total), " ", unit_,
             progress.seconds_left ? ", " + duration_text(*progress.seconds_left) + " left" : "");
  if (style_ == Style::lines) {
    // The lines come ever more rarely, so that a long job's log stays short.
    next_seconds_ = progress.seconds + std::clamp(progress.seconds / 2, 2.0, 300.0);
    write_(
        concat(progress.label, ": ", state, " (", duration_text(progress.seconds), " so far)\n"));
    return;
  }
  constexpr std::size_t width = 20;
  const auto filled = static_cast<std::size_t>(share * width);
  next_seconds_ = progress.seconds + 0.1;
  bar_is_up_ = true;
  write_(concat("\r", progress.label, " [", std::string(filled, '#'),
                std::string(width - filled, '.'), "] ", state, "\x1b[K"));
}

void ProgressDisplay::tell(const std::string& message) {
  if (quiet_) return;
  clear();
  write_(message + "\n");
}

void ProgressDisplay::clear() {
  if (bar_is_up_) write_("\r\x1b[K");
  bar_is_up_ = false;
}

}  // namespace mobiq::cli
