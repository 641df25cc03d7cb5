find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

sojourn_library(cli . USES sojourn_study sojourn_traffic sojourn_importers sojourn_gallery sojourn_json
                PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
target_compile_definitions(sojourn_cli PRIVATE SOJOURN_VERSION="${PROJECT_VERSION}")
# It runs once, and optimising CLI11 would double the time that it takes to compile.
set_source_files_properties(parser.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)

add_executable(sojourn main.cpp)
target_link_libraries(sojourn PRIVATE sojourn_cli)
sojourn_configure(sojourn)

add_executable(sojourn-reference EXCLUDE_FROM_ALL reference/main.cpp)
set_target_properties(sojourn-reference PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/reference)
target_link_libraries(sojourn-reference PRIVATE sojourn_cli)
sojourn_configure(sojourn-reference)

option(SOJOURN_MPI "Build the module that runs studies under MPI, if MPI is installed" ON)
if(SOJOURN_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()
if(SOJOURN_MPI AND MPI_CXX_FOUND)
  add_library(sojourn-mpi MODULE mpi/main.cpp)
  set_target_properties(sojourn-mpi PROPERTIES
    PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
  target_link_libraries(sojourn-mpi PRIVATE MPI::MPI_CXX)
  sojourn_configure(sojourn-mpi)
  add_dependencies(sojourn sojourn-mpi)
endif()
