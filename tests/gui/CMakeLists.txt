sojourn_qt_test(gui sojourn_studio)
