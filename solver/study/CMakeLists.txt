sojourn_library(study . USES sojourn_engines sojourn_structure PRIVATE TBB::tbb)
