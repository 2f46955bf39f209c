#pragma once

namespace mobiq {

/// mpirun waits minutes for a host that it cannot reach, even after MPI_Abort, and the allocation
/// burns meanwhile. So this leaves a process behind which ends the mpirun that started this one, if
/// that is still there after so many seconds. It does nothing under any other launcher.
void end_stuck_mpirun_after(double seconds);

}  // namespace mobiq
