# Each test is a function of check.sh. All but the first use the installation that it makes.
set(checks Moves Command Completion Headers Library)
if(SOJOURN_STUDIO)
  list(APPEND checks Window)
endif()
if(SOJOURN_OPEN_MPI)
  list(APPEND checks Mpi)
endif()
foreach(check IN LISTS checks)
  string(TOLOWER ${check} function)
  add_test(NAME Install.${check}
           COMMAND ${CMAKE_COMMAND} -E env CMAKE=${CMAKE_COMMAND} CXX=${CMAKE_CXX_COMPILER}
                   CMAKE_GENERATOR=${CMAKE_GENERATOR} MPIEXEC=${MPIEXEC_EXECUTABLE}
                   bash ${CMAKE_CURRENT_SOURCE_DIR}/check.sh ${PROJECT_BINARY_DIR} check_${function})
  if(check STREQUAL "Moves")
    set_tests_properties(Install.${check} PROPERTIES FIXTURES_SETUP installed LABELS install)
  else()
    set_tests_properties(Install.${check} PROPERTIES FIXTURES_REQUIRED installed LABELS install)
  endif()
endforeach()
