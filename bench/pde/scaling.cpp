// pde_scaling DIM MESH...: time and memory by mesh, for a lognormal Matérn field of 100 terms. Give
// the meshes in rising order, since the memory is the peak so far.
#include <cstdio>
#include <fstream>

#include "pde/samples.hpp"
#include "timing.hpp"

using namespace mobiq;

namespace {

/// getrusage would count the peak of the process that started this one.
long peak_megabytes() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") continue;
  long kilobytes = 0;
  status >> kilobytes;
  return kilobytes / 1024;
}

}  // namespace

int main(int count, char** words) try {
  if (count < 3) throw std::invalid_argument("usage: pde_scaling DIM MESH...");
  const std::size_t dim = std::stoul(words[1]), terms = 100;
  const Diffusion diffusion{.space_dim = dim, .random_field = MaternField{terms}};
  std::puts(
      "| mesh | set-up, s | µs a sample | ns a cell | stated cost / time | peak MB | other method, "
      "µs |");
  for (int word = 2; word < count; ++word) {
    const std::size_t cells = std::stoul(words[word]), volume = pde::volume(pde::cube(dim, cells));
    const std::size_t samples = volume > 20'000 ? 8 : 64;
    const Columns nodes = test::normal_nodes(terms, samples), values(1, samples);
    const auto seconds_of = [&](const BatchFunction& evaluate) {
      return bench::best_seconds([&] { evaluate(nodes.nodes(samples), values.values(samples)); }) /
             static_cast<double>(samples);
    };
    const Stopwatch clock;
    const Model model = diffusion_model(diffusion, {cells});
    const double set_up = clock.seconds(), seconds = seconds_of(model.make_evaluator());
    const long peak = peak_megabytes();

    double other = std::nan("");
    if (dim > 1 && volume >= 512 && volume <= (dim == 2 ? 300'000 : 5'000)) {
      const bool is_direct = pde::faster_method(dim, cells, false) != pde::Method::multigrid;
      other = seconds_of(pde::make_evaluator(std::make_shared<pde::MeshSetup>(
          test::lognormal_problem(pde::matern_expansion(dim, {terms}).expansion, false), cells,
          is_direct ? pde::Method::multigrid : pde::Method::condensation)));
    }
    std::printf("| %zu | %.2g | %.4g | %.3g | %.2f | %ld | %.4g |\n", cells, set_up, 1e6 * seconds,
                1e9 * seconds / static_cast<double>(volume), 1e-10 * model.cost / seconds, peak,
                1e6 * other);
  }
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
