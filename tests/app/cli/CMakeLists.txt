find_package(nlohmann_json REQUIRED)
sojourn_test(cli . sojourn_cli nlohmann_json::nlohmann_json)
if(SOJOURN_STUDIO)
  add_dependencies(test_cli sojourn-studio)
  set_source_files_properties(cli_test.cpp PROPERTIES
    COMPILE_DEFINITIONS SOJOURN_PROGRAMS="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
endif()
