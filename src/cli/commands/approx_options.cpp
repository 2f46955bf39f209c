#include "cli/commands/approx_options.hpp"

namespace mobiq::cli {

OptionGroup approx_options() {
  constexpr unsigned approx = approx_command;
  // clang-format off
  return {"Approximation", {
    {"expr", "E", approx, "the function, as a formula in x"},
    {"points", "N", approx, "nodes: any number up to 2^23 (default 1024)"},
    {"weight", "W", approx, "normal (default), normal(mu,sigma), logistic(mu,s), student(nu), cauchy or expr(E)"},
    {"weight-expr", "E", approx, "a weight as a formula in x"},
    {"exponent", "P", approx, "the error is made small in the weighted L^P norm; 1 to 1000 (default 2)"},
    {"scale", "C", approx, "c in the Möbius map x = centre - c cot(pi u) (default: a named weight's scale, or 1)"},
    {"centre", "X", approx, "its centre (default: a named weight's, or 0)"},
    {"at", "X,X,...", approx, "print a line 'x value' for each"},
    {"errors", "", approx, "add an estimate of its error to each line"},
    {"output", "FILE.h5", approx, "save the approximation"},
    {"overwrite", "", approx, "replace the output if it exists"}}};
  // clang-format on
}

}  // namespace mobiq::cli
