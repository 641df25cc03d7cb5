sojourn_library(expression expression)
sojourn_library(model model USES sojourn_expression)
sojourn_library(statespace statespace USES sojourn_model PRIVATE TBB::tbb)
sojourn_library(numerics numerics USES sojourn_statespace HEADERS Eigen3::Eigen)
sojourn_library(engines engines USES sojourn_numerics)
sojourn_library(structure structure USES sojourn_statespace)
add_subdirectory(study)
add_subdirectory(traffic)

# The inner loops of these two are written to be vectorised.
target_compile_options(sojourn_numerics PRIVATE $<$<CONFIG:Release>:-O3>)
target_compile_options(sojourn_engines PRIVATE $<$<CONFIG:Release>:-O3>)
