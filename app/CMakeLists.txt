find_package(nlohmann_json REQUIRED)
sojourn_library(gallery gallery USES sojourn_importers)
sojourn_library(json json USES sojourn_traffic sojourn_importers nlohmann_json::nlohmann_json)

# The programs look for these in ../share/sojourn, here as in an installation.
set(data ${PROJECT_BINARY_DIR}/share/sojourn)
file(MAKE_DIRECTORY ${data})
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/resources/examples ${data}/examples SYMBOLIC)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/docs ${data}/manual SYMBOLIC)

add_subdirectory(cli)
if(SOJOURN_STUDIO)
  add_subdirectory(studio)
endif()

# The programs and all else that is installed, without the tests.
add_custom_target(programs)
foreach(program sojourn sojourn-studio)
  if(TARGET ${program})
    add_dependencies(programs ${program})
  endif()
endforeach()
