find_package(tinyxml2 REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(sojourn_libzip REQUIRED IMPORTED_TARGET libzip)
pkg_check_modules(sojourn_libpcap REQUIRED IMPORTED_TARGET libpcap)

sojourn_library(importers . USES sojourn_model
                PRIVATE tinyxml2::tinyxml2 PkgConfig::sojourn_libzip PkgConfig::sojourn_libpcap
                HEADERS nlohmann_json::nlohmann_json)
