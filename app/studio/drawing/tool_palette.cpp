#include "app/studio/drawing/tool_palette.h"

#include <QBoxLayout>
#include <QKeySequence>
#include <QToolButton>

#include "editor/canvas/model_view.h"
#include "editor/theme/icons.h"
#include "editor/tools/net_editor.h"

namespace sojourn {

ToolPalette::ToolPalette(NetEditor& editor, QWidget* parent) : QWidget(parent) {
  setAccessibleName(tr("Drawing tools"));
  setStyleSheet(
      "QToolButton { font-size: 8pt; padding: 3px 0 1px 0; }"
      "QToolButton:checked { background: palette(base); border-color: palette(highlight); }");
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(4, 4, 4, 4);
  column->setSpacing(1);
  for (std::size_t i = 0; i < editor.tools().size(); ++i) {
    const Tool::Look& look = editor.tools()[i]->look();
    auto* button = new QToolButton;
    button->setText(look.name);
    button->setIcon(themed_icon(look.icon));
    button->setIconSize({22, 22});
    button->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
    button->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
    button->setCheckable(true);
    button->setFocusPolicy(Qt::TabFocus);
    button->setToolTip(tr("%1 (%2)").arg(look.name, QKeySequence(look.key).toString()));
    button->setAccessibleName(tr("%1 tool").arg(look.name));
    button->setAccessibleDescription(look.hint);
    column->addWidget(button);
    connect(button, &QToolButton::clicked, &editor, [&editor, i] {
      editor.choose_tool(i);
      editor.view().setFocus();
    });
    const auto follow = [button, &editor, i] {
      button->setChecked(editor.can_edit() && editor.active_tool() == i);
      button->setEnabled(editor.can_edit());
    };
    connect(&editor, &NetEditor::state_changed, button, follow);
    follow();
  }
  column->addStretch();
}

}  // namespace sojourn
