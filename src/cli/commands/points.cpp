#include <iostream>

#include "cli/commands/commands.hpp"
#include "cli/commands/point_list.hpp"
#include "cli/settings/inputs.hpp"
#include "core/require.hpp"

namespace mobiq::cli {

int points(const Invocation& invocation) {
  require(invocation.arguments.files.empty(),
          "points takes only options; a rule file goes after --rule");
  list_points(
      gather_settings(invocation.arguments),
      [](const std::string& warning) { std::cerr << concat("mobiq: warning: ", warning, "\n"); },
      [](const PointRows& rows) {
        std::string text;
        for (std::size_t k = 0; k < rows.numbers.size(); ++k)
          text += exact_text(rows.numbers[k]) + ((k + 1) % rows.width == 0 ? '\n' : ' ');
        return (std::cout << text).good();
      });
  return exit_done;
}

}  // namespace mobiq::cli
