#include "distributions/quantile_table.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "distributions/by_values/pole_cells.hpp"

namespace mobiq {
namespace {

/// How far the cells of `pole` extend: a power of two, within the survey and clear of other poles'.
double reach_of(const PowerLaw& pole, const std::vector<PowerLaw>& poles, const Survey& survey) {
  double room = pole.distance_to(pole.side < 0 ? survey.edges.front() : survey.edges.back());
  for (const PowerLaw& other : poles) {
    if (pole.distance_to(other.x) > 0) room = std::min(room, pole.distance_to(other.x) / 2);
  }
  return std::ldexp(1.0, std::ilogb(room));
}

/// The cells of the whole weight, in ascending order of x.
std::vector<QuantileCell> cells_of(CellFitter& fitter, const Survey& survey,
                                   const std::vector<PowerLaw>& poles) {
  // The stretch beside a pole becomes one interval, whose cells are kept under its lower edge.
  Survey rest = survey;
  std::map<double, std::vector<QuantileCell>> beside_poles;
  for (const PowerLaw& pole : poles) {
    const double reach = reach_of(pole, poles, survey), far = pole.x + pole.side * reach;
    const double low = std::min(pole.x, far), high = std::max(pole.x, far);
    beside_poles[low] = cells_beside_pole(fitter, pole, reach, survey.edges);
    if (pole.side < 0) std::ranges::reverse(beside_poles[low]);
    std::erase_if(rest.edges, [&](double x) { return x > low && x < high; });
    rest.add_edge(low);
    rest.add_edge(high);
  }
  // Each half runs from its far end to the median, so that a cell knows the mass of its tail.
  const auto cover_half = [&](const std::vector<double>& edges) {
    std::vector<QuantileCell> cells;
    long double tail = 0;
    for (std::size_t k = 1; k < edges.size(); ++k) {
      const auto known = beside_poles.find(std::min(edges[k - 1], edges[k]));
      if (known == beside_poles.end()) {
        fitter.cover(edges[k - 1], edges[k], tail, cells);
        continue;
      }
      if (edges[k] < edges[k - 1]) std::ranges::reverse(known->second);
      cells.insert(cells.end(), known->second.begin(), known->second.end());
      for (const QuantileCell& cell : known->second) tail += cell.mass;
    }
    return cells;
  };
  const auto split = std::lower_bound(rest.edges.begin(), rest.edges.end() - 1, survey.median);
  std::vector<QuantileCell> cells = cover_half({rest.edges.begin(), split + 1});
  const auto upper = cover_half({rest.edges.rbegin(), std::make_reverse_iterator(split)});
  cells.insert(cells.end(), upper.rbegin(), upper.rend());
  return cells;
}

}  // namespace

QuantileTable tabulate_quantiles(const DensityValues& values, const Survey& survey,
                                 const std::vector<PowerLaw>& poles,
                                 const std::string& description) {
  CellFitter fitter(values, survey.mass, description);
  const std::vector<QuantileCell> cells = cells_of(fitter, survey, poles);

  QuantileTable table;
  std::vector<long double> above(cells.size() + 1);
  for (std::size_t k = cells.size(); k-- > 0;) above[k] = above[k + 1] + cells[k].mass;
  table.mass = above[0];
  const auto add_row = [&](const QuantileCell& cell, long double start) {
    table.starts.push_back(static_cast<double>(start / table.mass));
    table.rows.push_back(static_cast<double>(table.mass / cell.mass));
    table.rows.insert(table.rows.end(), cell.coefficients.begin(), cell.coefficients.end());
    table.rows.resize(table.starts.size() * QuantileTable::row_size);
  };
  for (std::size_t k = 0; k < cells.size(); ++k) {
    if (above[k + 1] <= table.mass / 2) add_row(cells[k], -above[k]);
    table.relative_error += static_cast<double>(cells[k].error / table.mass);
  }
  long double below = 0;
  for (std::size_t k = 0; k < cells.size() && below <= table.mass / 2; ++k) {
    add_row(cells[k], below);
    below += cells[k].mass;
  }
  return table;
}

}  // namespace mobiq
