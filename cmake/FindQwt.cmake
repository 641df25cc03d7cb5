# Defines Qwt::Qwt, for Qt 6: an installed one (below Qwt_ROOT, if that is set), or else the one
# that tools/get-qwt builds into the user's cache.

# A plain libqwt may be linked with Qt 5, so that name counts only where the user points to it.
set(qwt_names qwt-qt6 qwt6-qt6)
if(Qwt_ROOT)
  list(APPEND qwt_names qwt)
endif()
find_library(qwt_library NAMES ${qwt_names} NO_CACHE)
find_path(qwt_headers qwt_plot.h PATH_SUFFIXES qwt-qt6 qt6/qwt qwt6-qt6 qwt NO_CACHE)

if(NOT qwt_library OR NOT qwt_headers)
  execute_process(COMMAND bash ${PROJECT_SOURCE_DIR}/tools/get-qwt ${Qt6_VERSION} ${Qt6_DIR}
                  OUTPUT_VARIABLE qwt_prefix OUTPUT_STRIP_TRAILING_WHITESPACE
                  RESULT_VARIABLE qwt_status)
  if(qwt_status EQUAL 0)
    set(qwt_library ${qwt_prefix}/lib/libqwt-qt6.a)
    set(qwt_headers ${qwt_prefix}/include/qwt-qt6)
  endif()
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Qwt REQUIRED_VARS qwt_library qwt_headers
  REASON_FAILURE_MESSAGE "Set Qwt_ROOT, or build without the window: -DSOJOURN_STUDIO=OFF")

if(Qwt_FOUND AND NOT TARGET Qwt::Qwt)
  add_library(Qwt::Qwt UNKNOWN IMPORTED)
  set_target_properties(Qwt::Qwt PROPERTIES
    IMPORTED_LOCATION ${qwt_library}
    INTERFACE_INCLUDE_DIRECTORIES ${qwt_headers}
    INTERFACE_LINK_LIBRARIES "Qt6::Widgets;Qt6::Svg;Qt6::PrintSupport;Qt6::Concurrent")
endif()
