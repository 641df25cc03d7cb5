#pragma once

#include <QWidget>

namespace sojourn {

class NetEditor;

/// A column of buttons, one for each of the editor's tools.
class ToolPalette : public QWidget {
  Q_OBJECT

 public:
  explicit ToolPalette(NetEditor& editor, QWidget* parent = nullptr);
};

}  // namespace sojourn
