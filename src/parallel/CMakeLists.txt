mobiq_part(parallel
  SOURCES coordinator.cpp follower.cpp launch.cpp roll_call.cpp stuck_launcher.cpp team.cpp
          thread_pool.cpp work.cpp
  USES core
  LINKS Threads::Threads)

if(MPI_FOUND)
  mobiq_part(mpi SOURCES mpi.cpp USES core)
  target_link_libraries(mobiq_mpi PUBLIC MPI::MPI_CXX)
  # A target with the property LOADS_MPI starts without MPI, and defines these calls itself.
  target_link_libraries(mobiq_parallel
    INTERFACE $<$<NOT:$<BOOL:$<TARGET_PROPERTY:LOADS_MPI>>>:mobiq_mpi>)
endif()
