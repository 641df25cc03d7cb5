# cmake -DFOLDER=path -DALLOWED=solver/model,solver/expression -P CheckLayers.cmake
# Fails if a source below FOLDER includes a header of the project outside the ALLOWED folders.
cmake_minimum_required(VERSION 3.25)

string(REPLACE "," "|" allowed_pattern "${ALLOWED}")
set(project_include "^[ \t]*#[ \t]*include[ \t]*(\"|<(app|editor|importers|solver|tests)/)")
file(GLOB_RECURSE sources ${FOLDER}/*.cpp ${FOLDER}/*.h)
foreach(source IN LISTS sources)
  file(STRINGS ${source} lines REGEX "${project_include}")
  foreach(line IN LISTS lines)
    if(line MATCHES "\\.\\./" OR NOT line MATCHES "[\"<](${allowed_pattern})/")
      message(SEND_ERROR "${source}: ${line}\nThis target may include only from ${ALLOWED}")
    endif()
  endforeach()
endforeach()
