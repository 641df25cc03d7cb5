sojourn_library(traffic . USES sojourn_study PRIVATE Eigen3::Eigen TBB::tbb)
