# The component `library`: the solver and the importers, for find_package(Sojourn).

include(CMakePackageConfigHelpers)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)

# A header that has been installed must stay, so they are listed and not globbed. The first group
# is in docs/library.md; the second is what those include. tests/install compiles each alone.
set(public_headers
  importers/formats.h
  importers/traces/trace_file.h
  solver/engines/estimate.h
  solver/expression/diagnostic.h
  solver/model/model.h
  solver/statespace/control.h
  solver/study/analysis.h
  solver/study/batch.h
  solver/study/optimize.h
  solver/study/plan.h
  solver/traffic/fit.h
  solver/traffic/net.h

  solver/engines/options.h
  solver/expression/lexer.h
  solver/expression/operation.h
  solver/expression/syntax.h
  solver/model/binding.h
  solver/model/distribution.h
  solver/model/geometry.h
  solver/model/origin.h
  solver/model/statechart.h
  solver/model/study.h
  solver/model/trace.h
  solver/numerics/fitting/tail_fit.h
  solver/statespace/explore_options.h
  solver/study/constraint.h
  solver/study/figure.h
  solver/study/sweep.h
  solver/traffic/bmap.h
  solver/traffic/sample.h)
foreach(header IN LISTS public_headers)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${header} DESTINATION include/sojourn/${folder})
endforeach()

# Users link Sojourn::solver and Sojourn::importers, whatever layers those consist of.
add_library(sojourn_solver INTERFACE)
target_link_libraries(sojourn_solver INTERFACE sojourn_study sojourn_traffic)
foreach(name solver importers)
  add_library(Sojourn::${name} ALIAS sojourn_${name})
  set_target_properties(sojourn_${name} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(sojourn_${name} INTERFACE $<INSTALL_INTERFACE:cxx_std_20>)
  install(TARGETS sojourn_${name} EXPORT SojournTargets ARCHIVE DESTINATION lib/sojourn
          INCLUDES DESTINATION include/sojourn)
endforeach()
foreach(name expression model statespace numerics engines structure study traffic)
  set_target_properties(sojourn_${name} PROPERTIES EXPORT_NAME internal_${name})
  install(TARGETS sojourn_${name} EXPORT SojournTargets ARCHIVE DESTINATION lib/sojourn)
endforeach()

install(EXPORT SojournTargets NAMESPACE Sojourn:: DESTINATION lib/cmake/Sojourn)
write_basic_package_version_file(SojournConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES resources/package/SojournConfig.cmake ${PROJECT_BINARY_DIR}/SojournConfigVersion.cmake
        DESTINATION lib/cmake/Sojourn)
