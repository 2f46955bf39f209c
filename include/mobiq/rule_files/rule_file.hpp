// Rules as text: the LDData formats, and the forms in which LatNet Builder, Kuo, Nuyens, and Joe
// and Kuo publish theirs. docs/rules.md lists them.
#pragma once

#include <string>
#include <string_view>

#include "mobiq/rule_files/polynomial_lattice.hpp"
#include "mobiq/rules/rule.hpp"

namespace mobiq {

/// Reads a rule in any of those formats. Returns a Lattice, with `points` 0 if the text states no
/// n, or a DigitalNet. Throws InputError, naming `source_name` and the line, if the text is cut
/// short, ambiguous or inconsistent, or if the rule would repeat points.
Rule parse_rule(std::string_view text, std::string_view source_name);

/// Applies `parse_rule` to a file. It also throws InputError if the file cannot be read.
Rule read_rule_file(const std::string& path);

/// Returns the rule in an LDData format, with each line of `comment` as a comment. Those formats
/// have no interlacing, so an interlaced rule is written as the `dnet` of its interlaced matrices,
/// with its factor in a comment that `parse_rule` reads. Digits past the 64th of a coordinate are
/// dropped. Throws InputError if the rule is empty or inconsistent, or is a lattice without its n.
std::string rule_text(const Lattice& lattice, std::string_view comment = {});
std::string rule_text(const DigitalNet& net, std::string_view comment = {});
std::string rule_text(const PolynomialLattice& lattice, std::string_view comment = {});

}  // namespace mobiq
