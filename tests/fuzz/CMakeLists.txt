sojourn_test(fuzz . sojourn_importers)

# tests/fuzz/run builds this with Clang.
if(SOJOURN_SANITIZE MATCHES "fuzzer-no-link")
  add_executable(sojourn-fuzz fuzzer.cpp targets.cpp)
  target_link_libraries(sojourn-fuzz PRIVATE sojourn_importers fmt::fmt)
  target_link_options(sojourn-fuzz PRIVATE -fsanitize=fuzzer)
  sojourn_configure(sojourn-fuzz)
endif()
