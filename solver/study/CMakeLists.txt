find_path(NLOPT_INCLUDE_DIR nlopt.h REQUIRED)
find_library(NLOPT_LIBRARY nlopt REQUIRED)

sojourn_library(study . USES sojourn_engines sojourn_structure
                PRIVATE Eigen3::Eigen TBB::tbb ${NLOPT_LIBRARY})
target_include_directories(sojourn_study SYSTEM PRIVATE ${NLOPT_INCLUDE_DIR})
