sojourn_test(docs . sojourn_gallery)
add_dependencies(test_docs programs)
set_source_files_properties(docs_test.cpp PROPERTIES
  COMPILE_DEFINITIONS SOJOURN_PROGRAMS="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
