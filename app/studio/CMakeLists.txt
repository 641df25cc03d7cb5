sojourn_library(studio . QT USES sojourn_editor sojourn_gallery sojourn_json PRIVATE Qwt::Qwt)
sojourn_qt_target(sojourn_studio)
target_compile_definitions(sojourn_studio PRIVATE SOJOURN_VERSION="${PROJECT_VERSION}")

add_executable(sojourn-studio main.cpp)
target_link_libraries(sojourn-studio PRIVATE sojourn_studio)
sojourn_configure(sojourn-studio)
