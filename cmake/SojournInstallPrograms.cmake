# The component `programs`. They find their data and the MPI module relative to themselves, so the
# layout below the prefix is fixed.

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME programs)
set(CMAKE_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

# Man pages and completions are made from the table of commands.
find_program(GZIP_PROGRAM gzip REQUIRED)
set(reference ${PROJECT_BINARY_DIR}/reference)
set(frames)
set(made)
string(TIMESTAMP date "%Y-%m-%d" UTC)
foreach(program sojourn sojourn-studio)
  configure_file(resources/man/${program}.1.in ${reference}/${program}.1.in @ONLY)
  list(APPEND frames ${reference}/${program}.1.in)
  foreach(ending 1.gz bash zsh fish)
    list(APPEND made ${reference}/${program}.${ending})
  endforeach()
  if(TARGET ${program})
    install(TARGETS ${program} DESTINATION bin)
    install(FILES ${reference}/${program}.1.gz DESTINATION share/man/man1)
    install(FILES ${reference}/${program}.bash DESTINATION share/bash-completion/completions
            RENAME ${program})
    install(FILES ${reference}/${program}.zsh DESTINATION share/zsh/site-functions
            RENAME _${program})
    install(FILES ${reference}/${program}.fish DESTINATION share/fish/vendor_completions.d)
  endif()
endforeach()
add_custom_command(
  OUTPUT ${made}
  COMMAND sojourn-reference
  COMMAND ${GZIP_PROGRAM} -9nf sojourn.1 sojourn-studio.1
  DEPENDS sojourn-reference ${frames} resources/examples/gallery.tsv
  WORKING_DIRECTORY ${reference}
  COMMENT "Writing the man pages and the shells' completions"
  VERBATIM)
add_custom_target(man_and_completion ALL DEPENDS ${made})
add_dependencies(programs man_and_completion)

if(TARGET sojourn-mpi)
  install(TARGETS sojourn-mpi DESTINATION lib/sojourn)
endif()
install(DIRECTORY resources/examples/ DESTINATION share/sojourn/examples)
install(DIRECTORY docs/ DESTINATION share/sojourn/manual)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS docs/LICENSE)
file(READ docs/LICENSE licence)
configure_file(resources/package/copyright.in copyright @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/copyright DESTINATION share/doc/sojourn)

if(SOJOURN_STUDIO)
  install(FILES resources/desktop/sojourn.desktop DESTINATION share/applications)
  install(FILES resources/desktop/sojourn.xml DESTINATION share/mime/packages)
  install(FILES resources/icons/sojourn.svg DESTINATION share/icons/hicolor/scalable/apps)
endif()
