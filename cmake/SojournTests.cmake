# What the test programs share. GoogleTest must have been found.

# GoogleTest's headers, precompiled once for all test programs that are compiled like this target.
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/tests/test_headers.cpp CONTENT "")
add_library(test_headers OBJECT EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/tests/test_headers.cpp)
target_link_libraries(test_headers PRIVATE fmt::fmt GTest::gmock)
target_compile_options(test_headers PRIVATE -O0)
sojourn_configure(test_headers)
target_precompile_headers(test_headers PRIVATE
  <gmock/gmock.h> <gtest/gtest.h> <chrono> <cmath> <filesystem> <fstream> <random>)

function(sojourn_precompile_tests target)
  if(NOT CMAKE_DISABLE_PRECOMPILE_HEADERS)
    target_precompile_headers(${target} REUSE_FROM test_headers)
  endif()
endfunction()

# sojourn_qt_test(NAME library...): the program test_NAME, of every source in the current folder,
# run on Qt's offscreen platform. Its tests get the label NAME.
function(sojourn_qt_test name)
  find_package(Qt6 REQUIRED COMPONENTS Test)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_executable(test_${name} ${sources})
  set_target_properties(test_${name} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests UNITY_BUILD ${SOJOURN_UNITY})
  target_link_libraries(test_${name} PRIVATE ${ARGN} Qt6::Test GTest::gmock)
  target_compile_definitions(test_${name} PRIVATE SOJOURN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_compile_options(test_${name} PRIVATE -O0)
  sojourn_configure(test_${name})
  gtest_discover_tests(test_${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       PROPERTIES LABELS ${name})
endfunction()
