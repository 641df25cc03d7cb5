# Warnings and the include root, for every target of the project.
function(sojourn_configure target)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wnon-virtual-dtor
                                           $<$<BOOL:${SOJOURN_WERROR}>:-Werror>)
endfunction()

# The standard library's headers, precompiled once for the libraries that use no Qt.
function(sojourn_precompile_standard_headers)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/standard_headers.cpp CONTENT "")
  add_library(standard_headers OBJECT EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/standard_headers.cpp)
  target_link_libraries(standard_headers PRIVATE fmt::fmt)
  sojourn_configure(standard_headers)
  target_precompile_headers(standard_headers PRIVATE <algorithm> <array> <atomic> <chrono> <cmath>
    <filesystem> <fmt/core.h> <functional> <map> <memory> <numeric> <optional> <set> <span>
    <string> <unordered_map> <variant> <vector>)
endfunction()

# Headers cost more than our code, so the sources of each folder are compiled as one. Names in
# anonymous namespaces must therefore be unique within a folder.
function(sojourn_unite_folders target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${SOJOURN_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_filename_component(folder ${source} DIRECTORY)
    get_filename_component(name ${folder} NAME)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${name})
  endforeach()
endfunction()

# sojourn_library(NAME FOLDER [QT] [USES target...] [PRIVATE library...] [HEADERS library...])
# The static library sojourn_NAME, of every source below FOLDER but main.cpp. HEADERS are private
# libraries with nothing to link, which a user of the installed package can do without.
function(sojourn_library name folder)
  cmake_parse_arguments(arg "QT" "" "USES;PRIVATE;HEADERS" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.h)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(sojourn_${name} STATIC ${sources})
  set_target_properties(sojourn_${name} PROPERTIES LINKER_LANGUAGE CXX)
  target_link_libraries(sojourn_${name} PUBLIC ${arg_USES} PRIVATE fmt::fmt ${arg_PRIVATE})
  foreach(library IN LISTS arg_HEADERS)
    target_link_libraries(sojourn_${name} PRIVATE $<BUILD_INTERFACE:${library}>)
  endforeach()
  sojourn_configure(sojourn_${name})
  if(NOT arg_QT)
    sojourn_unite_folders(sojourn_${name})
  endif()
  if(NOT arg_QT AND NOT CMAKE_DISABLE_PRECOMPILE_HEADERS)
    target_precompile_headers(sojourn_${name} REUSE_FROM standard_headers)
  endif()
  sojourn_check_layers(sojourn_${name} ${folder} "${sources}" "${arg_USES}")
endfunction()

# Fails the target's build if one of its sources includes a header of the project from outside
# its own folder and those of the targets that it uses, directly or not.
function(sojourn_check_layers target folder sources uses)
  get_filename_component(folder ${folder} ABSOLUTE)
  file(RELATIVE_PATH allowed ${PROJECT_SOURCE_DIR} ${folder})
  foreach(used IN LISTS uses)
    if(TARGET ${used})
      get_target_property(folders ${used} SOJOURN_FOLDERS)
      if(folders)
        list(APPEND allowed ${folders})
      endif()
    endif()
  endforeach()
  list(REMOVE_DUPLICATES allowed)
  set_target_properties(${target} PROPERTIES SOJOURN_FOLDERS "${allowed}")

  list(JOIN allowed "," allowed)
  set(script ${PROJECT_SOURCE_DIR}/cmake/CheckLayers.cmake)
  add_custom_command(
    OUTPUT ${target}.layers
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${folder} -DALLOWED=${allowed} -P ${script}
    COMMAND ${CMAKE_COMMAND} -E touch ${target}.layers
    DEPENDS ${sources} ${script}
    COMMENT "Checking the includes of ${target}"
    VERBATIM)
  target_sources(${target} PRIVATE ${target}.layers)
endfunction()
