find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

sojourn_library(cli . USES sojourn_study sojourn_traffic sojourn_importers
                PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(sojourn_cli PRIVATE SOJOURN_VERSION="${PROJECT_VERSION}")
# It runs once, and optimising CLI11 would double the time that it takes to compile.
set_source_files_properties(parser.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)

add_executable(sojourn main.cpp)
target_link_libraries(sojourn PRIVATE sojourn_cli)
sojourn_configure(sojourn)
