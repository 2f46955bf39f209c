#pragma once

#include "catalogue/catalogue.hpp"

namespace mobiq::catalogue {

/// Models that share a group of options. Every other model refuses those options.
struct ModelFamily {
  /// This ends the message "--mesh belongs to ...".
  std::string_view owner;
  OptionGroup group;
  /// If set, this adds to the settings what must be the same on all ranks.
  void (*complete)(Settings&, const Host&) = nullptr;
  /// If set, this removes from `under` the options of a choice that `over` replaces.
  void (*drop_replaced)(Settings& under, const Settings& over) = nullptr;
};

}  // namespace mobiq::catalogue
