#include "cli/options/help.hpp"

#include <iomanip>

#include "core/text.hpp"
#include "driver/build_info.hpp"

namespace mobiq::cli {
namespace {

constexpr std::string_view exit_codes =
    "Exit codes: 0 done; 1 the model, the disk or MPI failed; 2 bad input;\n"
    "3 tolerance not met, or unreliable; 75 interrupted, to be resumed.\n";

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char letter : text)
    escaped += letter == '-' ? "\\-" : letter == '\'' ? "\\(aq" : std::string(1, letter);
  return escaped + '\n';
}

std::string man_section(const CommandEntry& entry) {
  std::string text = concat(".SH ", roff(concat("mobiq ", entry.name, " ", entry.usage)),
                            roff(entry.summary), ".PP\n.EX\n", roff(entry.example), ".EE\n");
  for (const OptionGroup& group : option_groups(entry.command)) {
    std::string options;
    for (const Option& option : group.options) {
      options +=
          concat(".TP\n.B ", roff(concat("--", option.name, " ", option.value)), roff(option.help));
    }
    text += concat(".SS ", roff(group.title), options);
  }
  return text;
}

}  // namespace

std::string overview() {
  std::ostringstream out;
  out << "mobiq: weighted integrals over R^d, with error bars.\n\nUsage: mobiq COMMAND "
         "[options]\n\n";
  for (const auto& entry : commands())
    out << "  " << std::left << std::setw(11) << entry.name << entry.summary << '\n';
  out << "\nExample:\n  " << commands()[0].example
      << "\n\n'mobiq COMMAND --help' lists a command's options.\n"
      << exit_codes;
  return out.str();
}

std::string version_text() {
  const Settings build = build_info();
  const auto part = [&](const char* name) { return build.at(name)[0]; };
  return concat("mobiq ", part("version"), " (", part("commit"), ")\n", part("compiler"), ", ",
                part("mpi"), ", HDF5 ", part("hdf5"), ", ", part("simd"), " kernels\n");
}

std::string help_of(const CommandEntry& entry) {
  return concat("Usage: mobiq ", entry.name, " ", entry.usage, "\n", entry.summary, "\n",
                describe_options(entry.command), "\nExample:\n  ", entry.example, "\n\n",
                entry.is_parallel() ? exit_codes : "");
}

std::string man_page() {
  std::string text = concat(".TH MOBIQ 1 \"\" \"mobiq ", build_info().at("version")[0], "\"\n",
                            ".SH NAME\nmobiq \\- weighted integrals over R^d, with error bars\n",
                            ".SH SYNOPSIS\n.B mobiq\nCOMMAND [options]\n");
  for (const CommandEntry& entry : commands()) text += man_section(entry);
  return concat(text, ".SH EXIT STATUS\n", exit_codes,
                ".SH SEE ALSO\nThe manual and the examples, in share/doc/mobiq.\n");
}

}  // namespace mobiq::cli
