# ccache and the sanitizers.

find_program(CCACHE_PROGRAM ccache)
if(SOJOURN_CCACHE AND CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # Without this sloppiness ccache gives up on whatever uses a precompiled header.
  set(CMAKE_CXX_COMPILER_LAUNCHER
      env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}
      CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime
      ${CCACHE_PROGRAM})
endif()

if(SOJOURN_SANITIZE)
  add_compile_options(-fsanitize=${SOJOURN_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${SOJOURN_SANITIZE})
  # Optimising Qt's templates with their checks takes longer than it saves in the tests.
  add_compile_options($<$<BOOL:$<TARGET_PROPERTY:AUTOMOC>>:-Og>)

  # For every test and every program that it starts. The usual status of a finding is 1, which a
  # test would take for the command's own answer to a faulty model.
  set(environment ${PROJECT_BINARY_DIR}/sanitizer_environment.cmake)
  file(CONFIGURE OUTPUT ${environment} @ONLY CONTENT [[
set(lists "@CMAKE_CURRENT_LIST_DIR@")
set(ENV{ASAN_OPTIONS} "exitcode=66:$ENV{ASAN_OPTIONS}")
set(ENV{UBSAN_OPTIONS} "exitcode=66:print_stacktrace=1:$ENV{UBSAN_OPTIONS}")
set(ENV{LSAN_OPTIONS} "suppressions='${lists}/leaks.supp':print_suppressions=0:$ENV{LSAN_OPTIONS}")
set(ENV{TSAN_OPTIONS} "suppressions='${lists}/threads.supp':halt_on_error=1:$ENV{TSAN_OPTIONS}")
# Open MPI leaks from modules that it has unloaded by the end, which no suppression can name.
set(ENV{OMPI_MCA_mca_base_env_list} "LSAN_OPTIONS=detect_leaks=0")
]])
  set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${environment})
endif()
