#include "parallel/launch.hpp"

#include <unistd.h>

#include <cstdlib>
#include <fstream>

#include "core/require.hpp"

namespace mobiq {
namespace {

std::optional<int> first_number(std::initializer_list<const char*> names) {
  for (const char* name : names) {
    const char* text = std::getenv(name);
    if (const auto count = text ? parse_count(text) : std::nullopt) return static_cast<int>(*count);
  }
  return std::nullopt;
}

std::string_view mpi_override() {
  const char* setting = std::getenv("MOBIQ_MPI");
  return setting ? setting : "";
}

/// Under `srun --pty bash` only task 0 has the terminal, so what is typed there runs alone. A
/// launcher that is started from that shell passes its variables on.
bool is_typed_in_srun(const Launcher& launcher) {
  if (std::getenv("SLURM_PTY_PORT") == nullptr || launcher.task > 0 || mpi_override() == "always" ||
      first_number({"OMPI_COMM_WORLD_SIZE", "MPI_LOCALNRANKS", "MV2_COMM_WORLD_SIZE"}))
    return false;
  const bool is_run_by_a_shell = getsid(0) != getpid() && std::ifstream("/dev/tty").is_open();
  return !launcher.offers_mpi || is_run_by_a_shell;
}

}  // namespace

Launcher detect_launcher() {
  const std::string_view forced = mpi_override();
  if (forced == "never") return {};
  Launcher launcher;
  const auto mpi_rank = first_number({"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "PMI_ID",
                                      "MV2_COMM_WORLD_RANK", "PALS_RANKID", "ALPS_APP_PE"});
  const auto mpi_size = first_number({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE"});
  launcher.offers_mpi =
      mpi_rank || mpi_size || forced == "always" || std::getenv("PMI_CONTROL_PORT");
  launcher.task = mpi_rank.value_or(first_number({"SLURM_PROCID"}).value_or(0));
  // A batch script has SLURM_NTASKS too, but only the tasks of srun are in a step. The shell of
  // salloc is a step with a number that no int holds.
  const bool in_step = first_number({"SLURM_STEP_ID", "SLURM_STEPID"}).value_or(-1) >= 0;
  const auto slurm_size = in_step ? first_number({"SLURM_STEP_NUM_TASKS", "SLURM_NTASKS"})
                                  : first_number({"SLURM_STEP_NUM_TASKS"});
  launcher.tasks = std::max(mpi_size.value_or(slurm_size.value_or(1)), launcher.task + 1);
  return is_typed_in_srun(launcher) ? Launcher{} : launcher;
}

World::World(const Launcher& launcher) {
  const std::string_view forced = mpi_override();
  require(forced.empty() || forced == "always" || forced == "never", "MOBIQ_MPI is ",
          in_quotes(forced), "; set it to always or never, or unset it");
  team_ = launcher.offers_mpi ? start_mpi() : std::make_shared<Team>();
  if (team_->size() > 1 || launcher.tasks == 1) return;
  team_.reset();
  stop_mpi();
  throw InputError(concat(
      "the launcher started ", launcher.tasks,
      " tasks, but as separate one-rank jobs that would each do all the work. Use "
      "'srun --mpi=pmix', or another type from 'srun --mpi=list', or the mpirun of ",
      mpi_version(),
      ", which mobiq was built with. Set MOBIQ_MPI=never if the tasks are meant to be separate, or "
      "MOBIQ_MPI=always to try MPI under a launcher that mobiq does not know"));
}

World::~World() {
  team_.reset();
  stop_mpi();
}

}  // namespace mobiq
