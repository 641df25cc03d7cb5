# Defines Sojourn::solver and Sojourn::importers. They are static, so a program links what they use.

include(CMakeFindDependencyMacro)
find_dependency(fmt)
find_dependency(TBB)
find_dependency(tinyxml2)
find_dependency(PkgConfig)
foreach(sojourn_module nlopt libzip libpcap)
  pkg_check_modules(sojourn_${sojourn_module} QUIET IMPORTED_TARGET ${sojourn_module})
  if(NOT sojourn_${sojourn_module}_FOUND)
    set(Sojourn_FOUND FALSE)
    set(Sojourn_NOT_FOUND_MESSAGE "Sojourn needs ${sojourn_module}, which pkg-config does not find.")
    return()
  endif()
endforeach()

include("${CMAKE_CURRENT_LIST_DIR}/SojournTargets.cmake")
