# Benchmarks are built with the tests, so that they keep compiling, but ctest never runs them.

# sojourn_benchmark(NAME library...): the program NAME_benchmark, of NAME_benchmark.cpp.
function(sojourn_benchmark name)
  add_executable(${name}_benchmark ${name}_benchmark.cpp)
  set_target_properties(${name}_benchmark PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_link_libraries(${name}_benchmark PRIVATE ${ARGN} fmt::fmt)
  target_compile_definitions(${name}_benchmark PRIVATE SOJOURN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  sojourn_configure(${name}_benchmark)
endfunction()

file(GLOB benchmarks CONFIGURE_DEPENDS *.cmake)
foreach(benchmark IN LISTS benchmarks)
  include(${benchmark})
endforeach()
