pkg_check_modules(sojourn_nlopt REQUIRED IMPORTED_TARGET nlopt)

sojourn_library(study . USES sojourn_engines sojourn_structure
                PRIVATE PkgConfig::sojourn_nlopt HEADERS Eigen3::Eigen)
