sojourn_benchmark(solver sojourn_study sojourn_importers)
sojourn_benchmark(speed sojourn_study sojourn_importers)
target_compile_definitions(speed_benchmark PRIVATE SOJOURN_COMMAND="$<TARGET_FILE:sojourn>")
add_dependencies(speed_benchmark sojourn)
