#include "core/input/option_names.hpp"

#include <algorithm>
#include <map>

#include "core/failure.hpp"
#include "core/text.hpp"
#include "mobiq/core/error.hpp"

namespace mobiq {
namespace {

std::string with_underscores(std::string_view option) {
  std::string name(option);
  std::ranges::replace(name, '-', '_');
  return name;
}

/// A member has its option's name with underscores, except for these, which are released.
std::string member_name(std::string_view option) {
  static const std::map<std::string_view, std::string_view> irregular{
      {"weight", "weights"},
      {"variable", "variables"},
      {"observe", "observations"},
      {"group", "groups"},
      {"quantile", "quantiles"},
      {"probability", "probabilities"},
      {"resume", "if_exists = resume"},
      {"overwrite", "if_exists = overwrite"},
      {"mesh", "cells"},
      {"coarsest-mesh", "coarsest"},
      {"quantity", "quantities"},
      {"coefficient", "form"},
      {"modes", "GridModes"},
      {"matern-length", "length"},
      {"matern-smoothness", "smoothness"},
      {"matern-variance", "variance"},
      {"plugin", "path"},
      {"field-data", "data"},
      {"boundary", "boundaries"},
      {"flux", "fluxes"},
      {"exec", "command"},
      {"template", "templates"},
      {"link", "links"},
      {"copy", "copies"},
      {"extract", "extractions"},
      {"umbridge", "urls"},
      {"model-config", "config"},
      {"model-name", "name"},
      {"model-folder", "folder"},
      {"model-cost", "cost"},
      {"model-timeout", "timeout"}};
  const auto found = irregular.find(option);
  return with_underscores(found == irregular.end() ? option : found->second);
}

/// The enumerator for a word that follows a flag, where the two are spelt differently.
std::string_view enumerator_name(std::string_view word) {
  return word == "auto" ? "automatic" : word == "inverse-cdf" ? "inverse_cdf" : word;
}

/// Removes the leading letters, digits and dashes from `text`, and returns them.
std::string_view take_option_word(std::string_view& text) {
  const auto word = text.substr(0, text.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-"));
  text.remove_prefix(word.size());
  return word;
}

bool precedes_word(char letter) { return letter == ' ' || letter == '(' || letter == '\n'; }

/// The length of the quotation that starts `text`. The user's text may hold quotes of its own: one
/// that starts a word opens a level, and one that ends a word closes it.
std::size_t quotation_length(std::string_view text) {
  constexpr std::string_view followers = " \n.,;:)?'";
  std::size_t depth = 1;
  for (std::size_t at = 1; at < text.size(); ++at) {
    if (text[at] != '\'') continue;
    if (at + 1 == text.size() || followers.find(text[at + 1]) != std::string_view::npos) {
      if (--depth == 0) return at + 1;
    } else if (precedes_word(text[at - 1]) || text[at - 1] == '=') {
      ++depth;
    }
  }
  return text.size();
}

/// The length of the user's own text at the start of `text`, which starts a word; 0 if it has none.
std::size_t foreign_length(std::string_view text) {
  if (text.starts_with('\'')) return quotation_length(text);
  // Each line that an external model printed is shown behind a bar.
  if (text.starts_with("  | ")) return std::min(text.find('\n'), text.size());
  // The rest of such a message is the `what()` of the model's exception.
  return text.starts_with("the model failed ") ? text.size() : 0;
}

template <class Kind>
struct Reworded final : Kind, OriginalFailure {
  Reworded(const std::string& message, const Failure& failure)
      : Kind(message), OriginalFailure{failure} {}
};

std::string without_flags(std::string_view message, OptionTest is_option, bool as_members) {
  std::string out;
  while (!message.empty()) {
    const bool starts_word = out.empty() || precedes_word(out.back());
    if (starts_word && message.starts_with("--")) {
      std::string_view rest = message.substr(2);
      const std::string_view name = take_option_word(rest);
      if (!name.empty() && name[0] != '-' && (is_option == nullptr || is_option(name))) {
        out += concat("`", as_members ? member_name(name) : with_underscores(name), "`");
        message = rest;
        if (std::string_view next = rest; as_members && next.starts_with(' ')) {
          next.remove_prefix(1);
          const std::string_view word = take_option_word(next);
          if (enumerator_name(word) == word) continue;
          out += concat(" ", enumerator_name(word));
          message = next;
        }
        continue;
      }
    }
    const std::size_t kept = std::max<std::size_t>(starts_word ? foreign_length(message) : 0, 1);
    out += message.substr(0, kept);
    message.remove_prefix(kept);
  }
  return out;
}

}  // namespace

std::string with_member_names(std::string_view message, OptionTest is_option) {
  return without_flags(message, is_option, true);
}

std::string with_keywords(std::string_view message, OptionTest is_option) {
  return without_flags(message, is_option, false);
}

void rethrow_with_member_names(OptionTest is_option) {
  const Failure failure = Failure::current();
  const std::string message = with_member_names(failure.message, is_option);
  if (message == failure.message) throw;
  if (failure.kind == Failure::Kind::input) throw Reworded<InputError>(message, failure);
  if (failure.kind == Failure::Kind::model) throw Reworded<ModelError>(message, failure);
  throw Reworded<SystemError>(message, failure);
}

}  // namespace mobiq
