# What the window needs, and the settings that its targets share.

find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Svg PrintSupport Concurrent)
find_package(Qwt REQUIRED)

# Qt's headers cost more than our code, so sources are compiled in batches. Names in anonymous
# namespaces must therefore be unique within a target.
function(sojourn_qt_target target)
  set_target_properties(${target} PROPERTIES AUTOMOC ON UNITY_BUILD ${SOJOURN_UNITY}
                                             UNITY_BUILD_BATCH_SIZE 14)
  # Qt would define `slots` away, which the solver uses as a name.
  target_compile_definitions(${target} PUBLIC QT_NO_KEYWORDS)
  # The time goes into Qt and the solver; more optimisation here would only slow the build.
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

# Embeds the files of resources/FOLDER as :/FOLDER/NAME.
function(sojourn_embed target folder)
  file(GLOB files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/${folder}/*)
  qt_add_resources(${target} ${folder} PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources FILES ${files})
endfunction()
