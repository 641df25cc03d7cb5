#pragma once

#include <QLineEdit>

#include "editor/document/document.h"
#include "editor/fields/expression_help.h"

class QCompleter;
class QStringListModel;

namespace sojourn {

/// A field for an expression, which completes names and finds faults while it is typed. It does
/// not change the document, and a faulty text is no less its text.
class ExpressionField : public QLineEdit {
  Q_OBJECT

 public:
  ExpressionField(const Document& document, FormulaSetter put, QWidget* parent = nullptr);

  /// Words to offer beside the model's names, such as those of distributions.
  void set_extra_words(QStringList words);
  void check();
  [[nodiscard]] const QString& fault() const { return fault_; }

 Q_SIGNALS:
  void fault_changed(const QString& fault);

 protected:
  void paintEvent(QPaintEvent* event) override;
  bool event(QEvent* event) override;

 private:
  [[nodiscard]] QString word_before_cursor() const;
  void offer_names();
  void complete(const QString& name);

  const Document& document_;
  FormulaSetter put_;
  QStringList extra_words_;
  QString fault_;
  QStringListModel* offers_;
  QCompleter* completer_;
};

}  // namespace sojourn
