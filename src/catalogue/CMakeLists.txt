file(GLOB built_in_models CONFIGURE_DEPENDS built_in/*.cpp)
mobiq_part(catalogue
  SOURCES catalogue.cpp external_models.cpp field_at.cpp function_model.cpp pde_family.cpp
          random_field.cpp solver_files.cpp ${built_in_models}
  USES pde external store)
