# Builds Qwt's release sources (QWT_SOURCE) as a static library for Qt 6. tools/get-qwt runs this.
cmake_minimum_required(VERSION 3.25)
project(Qwt LANGUAGES CXX)

find_package(Qt6 REQUIRED COMPONENTS Widgets Svg PrintSupport Concurrent)

file(GLOB sources ${QWT_SOURCE}/src/*.cpp ${QWT_SOURCE}/src/*.h)
list(FILTER sources EXCLUDE REGEX "/qwt_[^/]*(glcanvas|opengl|polar)[^/]*$")
set(headers ${sources})
list(FILTER headers INCLUDE REGEX "\\.h$")

add_library(qwt STATIC ${sources})
set_target_properties(qwt PROPERTIES AUTOMOC ON POSITION_INDEPENDENT_CODE ON OUTPUT_NAME qwt-qt6)
target_compile_definitions(qwt PRIVATE QWT_NO_OPENGL QWT_MOC_INCLUDE=1 NDEBUG QT_NO_DEBUG)
target_compile_options(qwt PRIVATE -O1 -w)
target_link_libraries(qwt PRIVATE Qt6::Widgets Qt6::Svg Qt6::PrintSupport Qt6::Concurrent)
# Most of the time goes into parsing these.
target_precompile_headers(qwt PRIVATE <QWidget> <QPainter> <QPainterPath> <QtEvents> <QtMath> <QDebug>)

install(TARGETS qwt ARCHIVE DESTINATION lib)
install(FILES ${headers} DESTINATION include/qwt-qt6)
install(FILES ${QWT_SOURCE}/COPYING DESTINATION .)
