# Warnings and the include root, for every target of the project.
function(sojourn_configure target)
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR})
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wnon-virtual-dtor
                                           $<$<BOOL:${SOJOURN_WERROR}>:-Werror>)
endfunction()

# sojourn_library(NAME FOLDER [USES target...] [PRIVATE library...])
# The static library sojourn_NAME, of every source below FOLDER but main.cpp.
function(sojourn_library name folder)
  cmake_parse_arguments(arg "" "" "USES;PRIVATE" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.h)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(sojourn_${name} STATIC ${sources})
  set_target_properties(sojourn_${name} PROPERTIES LINKER_LANGUAGE CXX)
  target_link_libraries(sojourn_${name} PUBLIC ${arg_USES} PRIVATE fmt::fmt ${arg_PRIVATE})
  sojourn_configure(sojourn_${name})
endfunction()
