find_package(tinyxml2 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libzip REQUIRED IMPORTED_TARGET libzip)
pkg_check_modules(libpcap REQUIRED IMPORTED_TARGET libpcap)

sojourn_library(importers . USES sojourn_model
                PRIVATE tinyxml2::tinyxml2 nlohmann_json::nlohmann_json PkgConfig::libzip
                        PkgConfig::libpcap)
