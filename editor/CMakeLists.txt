sojourn_library(editor . QT USES sojourn_study sojourn_traffic sojourn_importers Qt6::Widgets PRIVATE Qt6::Svg)
sojourn_qt_target(sojourn_editor)
sojourn_embed(sojourn_editor icons)
sojourn_embed(sojourn_editor styles)
