mobiq_part(parallel
  SOURCES coordinator.cpp follower.cpp launch.cpp mpi.cpp roll_call.cpp stuck_launcher.cpp
          team.cpp thread_pool.cpp work.cpp
  USES core
  LINKS Threads::Threads)
target_link_libraries(mobiq_parallel PUBLIC MPI::MPI_CXX)
