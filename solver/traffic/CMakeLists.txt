sojourn_library(traffic . USES sojourn_study HEADERS Eigen3::Eigen)
# Its loops over a handful of states must be unrolled.
set_source_files_properties(expectation.cpp PROPERTIES
  COMPILE_OPTIONS $<$<CONFIG:Release>:-O3> SKIP_PRECOMPILE_HEADERS ON)
