sojourn_library(editor . USES sojourn_study sojourn_importers Qt6::Widgets
                PRIVATE Qt6::Svg PkgConfig::Graphviz)
sojourn_qt_target(sojourn_editor)
sojourn_embed(sojourn_editor icons)
sojourn_embed(sojourn_editor styles)

# Graphviz's headers define macros with everyday names.
set_source_files_properties(layout/graphviz.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
