mobiq_part(store
  SOURCES durable_file.cpp file_lock.cpp hdf5.cpp job_settings.cpp json.cpp modes_file.cpp
          run_file.cpp records/run_record.cpp records/sample_arrays.cpp
  USES statistics
  LINKS mobiq_hdf5 nlohmann_json::nlohmann_json Threads::Threads)
# In a unity build GCC takes hdf5.cpp for a header, and objects to its private types as members.
set_source_files_properties(hdf5.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
