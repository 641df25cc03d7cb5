# cpack runs this between installing into its own folder and making a .deb of that.
if(NOT CPACK_GENERATOR STREQUAL "DEB")
  return()
endif()
set(usr ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX})

# Adds the packages of the libraries that the files link to CPACK_DEBIAN_PACKAGE_<field>. CPack's
# own call of dpkg-shlibdeps would make MPI a dependency, though only its module needs it.
function(add_shared_libraries field)
  set(folder ${CPACK_TOPLEVEL_DIRECTORY}/shlibdeps)
  file(WRITE ${folder}/debian/control "")
  execute_process(COMMAND dpkg-shlibdeps -O ${ARGN} WORKING_DIRECTORY ${folder}
                  OUTPUT_VARIABLE packages OUTPUT_STRIP_TRAILING_WHITESPACE
                  ERROR_VARIABLE complaints RESULT_VARIABLE status)
  if(NOT status EQUAL 0 OR NOT packages MATCHES "shlibs:Depends=(.+)")
    message(FATAL_ERROR "dpkg-shlibdeps, of the package dpkg-dev, failed: ${status}\n${complaints}")
  endif()
  string(REPLACE ", " ";" packages "${CMAKE_MATCH_1}")
  string(REPLACE ", " ";" needed "${CPACK_DEBIAN_PACKAGE_DEPENDS}")
  foreach(package IN LISTS needed)
    string(REGEX REPLACE " .*" "" package "${package}")
    string(REPLACE "+" "\\+" package "${package}")
    list(FILTER packages EXCLUDE REGEX "^${package}( |$)")
  endforeach()
  list(APPEND packages ${CPACK_DEBIAN_PACKAGE_${field}})
  list(JOIN packages ", " packages)
  set(CPACK_DEBIAN_PACKAGE_${field} "${packages}" PARENT_SCOPE)
endfunction()

file(GLOB programs ${usr}/bin/*)
add_shared_libraries(DEPENDS ${programs})
if(EXISTS ${usr}/lib/sojourn/sojourn-mpi.so)
  add_shared_libraries(SUGGESTS ${usr}/lib/sojourn/sojourn-mpi.so)
endif()

# Debian's zsh looks in site-functions only below /usr/local.
file(RENAME ${usr}/share/zsh/site-functions ${usr}/share/zsh/vendor-completions)

# The notices of the libraries that are compiled in from their headers.
set(doc ${usr}/share/doc/sojourn)
foreach(package libcli11-dev libeigen3-dev nlohmann-json3-dev)
  if(EXISTS /usr/share/doc/${package}/copyright)
    file(COPY_FILE /usr/share/doc/${package}/copyright ${doc}/${package}.copyright)
  endif()
endforeach()

string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE ${doc}/changelog "sojourn (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium

  * Version ${CPACK_PACKAGE_VERSION}. The source's commits list the changes.

 -- ${CPACK_PACKAGE_CONTACT}  ${date}
")
file(CHMOD ${doc}/changelog PERMISSIONS OWNER_READ OWNER_WRITE GROUP_READ WORLD_READ)
execute_process(COMMAND gzip -9nf ${doc}/changelog COMMAND_ERROR_IS_FATAL ANY)
