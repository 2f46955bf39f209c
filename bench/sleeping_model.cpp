// A model that sleeps, so that many ranks can share few cores. Its cost varies 100-fold with the
// node. With FILE it checkpoints there and resumes, and appends "node time" to LOG after each call.
//
//     sleeping_model POINTS SHORTEST_SECONDS [FILE CHECKPOINT_SECONDS LOG]
#include <fcntl.h>
#include <unistd.h>

#include <chrono>
#include <cmath>
#include <cstdio>
#include <iostream>
#include <thread>

#include "mobiq/mobiq.hpp"
#include "mobiq/parallel/mpi.hpp"
#include "store/json.hpp"

namespace {

/// It is the one that hands out the work. The JSON's `plan_summary` ends with its time.
double seconds_of_this_thread() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

void run(const std::vector<std::string>& words) {
  mobiq::Options options;
  options.team = mobiq::mpi_team(MPI_COMM_WORLD);
  options.dim = 2;
  options.weights = {mobiq::Weight::uniform(0, 1)};
  options.pilot = mobiq::Use::off;
  options.points = std::stoul(words.at(0));
  const double shortest = std::stod(words.at(1));
  int log = -1;
  if (words.size() > 2) {
    options.output = words[2];
    if (!words[2].empty()) options.if_exists = mobiq::IfExists::resume;
    options.checkpoint_every = std::stod(words.at(3));
    log = open(words.at(4).c_str(), O_WRONLY | O_CREAT | O_APPEND, 0666);
  }
  const auto model = [=](std::span<const double> x) {
    using Seconds = std::chrono::duration<double>;
    std::this_thread::sleep_for(Seconds(shortest * std::pow(100, x[0])));
    const Seconds now = std::chrono::steady_clock::now().time_since_epoch();
    if (log >= 0) dprintf(log, "%a,%a %.6f\n", x[0], x[1], now.count());
    return std::exp(x[0] * x[1]);
  };
  const double before = seconds_of_this_thread();
  mobiq::Result result = mobiq::integrate(model, options);
  result.plan_summary.push_back(std::to_string(seconds_of_this_thread() - before));
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  if (rank == 0) std::cout << json_text(result, mobiq::ResultDetail::latest) << '\n';
}

}  // namespace

int main(int argc, char** argv) {
  int provided = 0, code = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  try {
    run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << "sleeping_model: " << error.what() << '\n';
    code = 1;
  }
  MPI_Finalize();
  return code;
}
