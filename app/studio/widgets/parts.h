#pragma once

#include <QString>
#include <QStringList>

class QComboBox;
class QLabel;
class QLineEdit;
class QPushButton;
class QTableWidget;

namespace sojourn {

// Standard widgets, set up alike throughout the window. A `name` is the accessible name.

/// The look of a label; see resources/styles/studio.qss.
enum class LabelRole { Body, Muted, Heading, Title };
/// A label that never takes its text for markup.
QLabel* plain_label(const QString& text, LabelRole role = LabelRole::Body);
/// The same in one line, which takes the room that is left and ends in "…" if that is too little.
QLabel* elided_label(LabelRole role);

enum class Emphasis { Normal, Primary };
QPushButton* make_button(const QString& text, const QString& icon,
                         Emphasis emphasis = Emphasis::Normal);
QLineEdit* make_field(const QString& name, const QString& placeholder);
QComboBox* make_choice(const QString& name);
/// A table without grid or row numbers.
QTableWidget* make_table(const QString& name, const QStringList& columns);

}  // namespace sojourn
