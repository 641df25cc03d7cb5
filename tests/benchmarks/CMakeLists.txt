# Benchmarks are built with the tests, so that they keep compiling, but ctest never runs them.
add_executable(solver_benchmark solver_benchmark.cpp)
set_target_properties(solver_benchmark PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
target_link_libraries(solver_benchmark PRIVATE sojourn_study sojourn_importers fmt::fmt)
target_compile_definitions(solver_benchmark PRIVATE SOJOURN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
sojourn_configure(solver_benchmark)

if(SOJOURN_STUDIO)
  include(frame.cmake OPTIONAL)
endif()
