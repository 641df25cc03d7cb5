add_subdirectory(cli)
if(SOJOURN_STUDIO)
  add_subdirectory(studio)
endif()

# The programs, without the tests.
add_custom_target(programs)
foreach(program sojourn sojourn-studio)
  if(TARGET ${program})
    add_dependencies(programs ${program})
  endif()
endforeach()
