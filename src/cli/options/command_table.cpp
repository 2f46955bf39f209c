#include "cli/options/command_table.hpp"

#include <array>

namespace mobiq::cli {

std::span<const CommandEntry> commands() {
  static constexpr auto table = std::to_array<CommandEntry>(
      {{run_command, "run", "[JOB.ini] [options]", "integrate, alone or under mpirun or srun",
        "mobiq run --expr 'exp(x[1] + x[2]/4)' --rel-tol 1e-10 --output run.h5", run},
       {resume_command, "resume", "FILE.h5 [options]",
        "go on from a checkpoint, or past a finished run's budget",
        "mpirun -n 8 mobiq resume run.h5 --points 2^24", resume},
       {show_command, "show", "FILE.h5 [--json|--csv]",
        "print a run's result and history, also while it runs", "mobiq show run.h5", show},
       {report_command, "report", "FILE.h5... --output R.html",
        "plot one or more runs on a self-contained HTML page",
        "mobiq report run.h5 other.h5 --output report.html", write_report},
       {export_command, "export", "FILE.h5 [--samples] --output FILE",
        "write a run's field for ParaView, or its samples as CSV",
        "mobiq export run.h5 --output u.vti", export_data},
       {points_command, "points", "--points N [options]",
        "print a line a node: coordinates, then the weight w of sum(w f)",
        "mobiq points --rule net --order 2 --dim 3 --points 4 --cube --plain", points},
       {approx_command, "approx", "[FILE.h5] [options]",
        "approximate a function on the line, or evaluate a saved approximation",
        "mobiq approx --expr 'abs(x)^3' --points 1024 --at -1,0.5,2", approx},
       {construct_command, "construct", "--dim D --points N [options]",
        "search for a lattice or polynomial lattice",
        "mobiq construct --dim 100 --points 2^20 --weights '1/j^2' --output rule.txt", construct}});
  return table;
}

}  // namespace mobiq::cli
