#include "distributions/forms.hpp"

#include <algorithm>

#include "core/require.hpp"
#include "core/spelling.hpp"
#include "distributions/family.hpp"
#include "distributions/laws/tabulated_law.hpp"

namespace mobiq {
namespace {

/// The arguments, sorted into a form's parameters and the ends at which it is truncated.
struct Match {
  std::vector<double> parameters;
  double low = -HUGE_VAL, high = HUGE_VAL;

  bool truncates() const { return std::isfinite(low) || std::isfinite(high); }
};

std::size_t bare_count(const std::vector<Argument>& arguments) {
  return std::ranges::count(arguments, "", &Argument::name);
}

std::optional<Match> match_form(const Form& form, const std::vector<Argument>& arguments) {
  const std::size_t size = form.parameters.size(), required = size - form.defaults.size();
  const std::size_t bare = bare_count(arguments);
  const bool all_bare = bare == arguments.size();
  // Optional numbers come together, so that normal(1) is not taken for a deviation or a mean.
  if (bare > form.most_bare || (all_bare && bare != required && bare != size)) return std::nullopt;
  Match match{std::vector<double>(required, NAN)};
  match.parameters.insert(match.parameters.end(), form.defaults.begin(), form.defaults.end());
  std::size_t placed = 0;
  for (const auto& [name, value] : arguments) {
    const std::size_t place =
        name.empty() ? placed : std::ranges::find(form.parameters, name) - form.parameters.begin();
    if (place < size && (name.empty() || place >= bare)) {
      match.parameters[place] = value;
      ++placed;
    } else if (name == "low" || name == "high") {
      (name == "low" ? match.low : match.high) = value;
      if (value == (name == "low" ? HUGE_VAL : -HUGE_VAL)) return std::nullopt;
    } else {
      return std::nullopt;
    }
  }
  const bool is_complete =
      std::ranges::all_of(match.parameters, [](double value) { return std::isfinite(value); });
  const bool is_half_bare = placed == bare && bare != required && bare != size;
  return is_complete && !is_half_bare ? std::optional(match) : std::nullopt;
}

std::string description_of(const Form& form, const Match& match) {
  std::vector<std::string> texts;
  for (std::size_t k = 0; k < form.parameters.size(); ++k) {
    const std::string value = exact_text(match.parameters[k]);
    texts.push_back(k < form.most_bare ? value : concat(form.parameters[k], "=", value));
  }
  if (std::isfinite(match.low)) texts.push_back("low=" + exact_text(match.low));
  if (std::isfinite(match.high)) texts.push_back("high=" + exact_text(match.high));
  return concat(form.name, "(", joined(texts, ","), ")");
}

Density density_of_match(const Family& family, const Form& form, const Match& match) {
  Density member;
  if (form.member != nullptr) member = density_of_member(family, form.member(match.parameters));
  Law law = form.law(match.parameters);
  if (form.member != nullptr && !match.truncates()) {
    member.law = std::make_shared<TabulatedLaw>(std::move(law));
    return member;
  }
  return density_of_law(match.truncates() ? truncated(law, match.low, match.high) : law,
                        description_of(form, match));
}

std::vector<std::pair<const Family*, const Form*>> forms_named(std::string_view name) {
  std::vector<std::pair<const Family*, const Form*>> found;
  for (const Family* family : families()) {
    for (const Form& form : family->forms) {
      if (name.empty() || form.name == name) found.emplace_back(family, &form);
    }
  }
  return found;
}

[[noreturn]] void refuse_name(std::string_view name) {
  std::vector<std::string_view> names;
  for (const auto& [family, form] : forms_named("")) names.push_back(form->name);
  const std::string_view nearest = nearest_name(name, names);
  throw InputError(concat("is not known", is_misspelling(name, nearest)
                                              ? concat(" (did you mean ", nearest, "?)")
                                              : ""));
}

}  // namespace

std::string usage_of_forms(std::string_view name) {
  const bool is_known = !name.empty() && !forms_named(name).empty();
  std::vector<std::string> usages;
  for (const auto& [family, form] : forms_named(is_known ? name : "")) {
    const bool is_alias = form->most_bare == 0 && form->member != nullptr;
    if (is_known || !is_alias) usages.push_back(form->usage);
  }
  return concat(joined(usages, ", "), is_known ? "; add low= or high= to truncate it"
                                               : ", flat(a,b) or expr(formula in x)");
}

Density density_of_form(std::string_view name, const std::vector<Argument>& arguments) {
  const auto forms = forms_named(name);
  if (name.empty() || forms.empty()) refuse_name(name);
  for (const auto& [family, form] : forms) {
    if (const auto match = match_form(*form, arguments))
      return density_of_match(*family, *form, *match);
  }
  const std::size_t bare = bare_count(arguments);
  require(bare == 0 || std::ranges::any_of(
                           forms, [](const auto& form) { return form.second->most_bare > 0; }),
          "needs the names of its parameters, since packages disagree on their order or meaning");
  require(bare < arguments.size(), "has the wrong number of parameters");
  throw InputError("does not have the parameters of any of its forms");
}

}  // namespace mobiq
