pkg_check_modules(sojourn_nlopt REQUIRED IMPORTED_TARGET nlopt)

sojourn_library(study . USES sojourn_engines sojourn_structure
                PRIVATE TBB::tbb PkgConfig::sojourn_nlopt HEADERS Eigen3::Eigen)
