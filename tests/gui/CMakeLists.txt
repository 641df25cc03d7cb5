sojourn_qt_test(gui sojourn_studio)
add_dependencies(test_gui sojourn)
target_compile_definitions(test_gui PRIVATE SOJOURN_COMMAND="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/sojourn")
