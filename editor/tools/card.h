#pragma once

#include <QFrame>
#include <optional>

#include "editor/document/document.h"

class QComboBox;
class QFormLayout;
class QLabel;
class QLineEdit;
class QPlainTextEdit;

namespace sojourn {

class NetEditor;

enum class CardField { Name, Value };

/// The fields in which an item is edited where it stands. Enter, or leaving them, takes in what
/// they hold as one step; Escape drops it. The card then deletes itself.
class Card : public QFrame {
  Q_OBJECT

 public:
  /// `typed`, if not empty, replaces the text of the field. A note that the net does not have yet
  /// is added with its corner at `anchor`.
  Card(NetEditor& editor, ItemRef item, QPointF anchor, CardField field, const QString& typed);
  ~Card() override;

  /// A name that cannot be given is reported, and the rest is taken in.
  void finish();
  void dismiss();

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;

 private:
  QLineEdit* add_field(const QString& label, const std::string& text);
  void add_kinds();
  void label_value();
  void follow_item();
  void accept();
  [[nodiscard]] QString name_fault() const;
  void write_into(Model& net) const;
  void write_note(const std::string& text);

  NetEditor& editor_;
  ItemRef item_;
  QPointF anchor_;
  QFormLayout* form_;
  QLineEdit* name_ = nullptr;
  QLineEdit* value_ = nullptr;
  QComboBox* kind_ = nullptr;
  QPlainTextEdit* note_ = nullptr;
  QLabel* footer_;
  bool is_closed_ = false;
};

}  // namespace sojourn
