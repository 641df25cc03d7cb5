#pragma once

#include <QWidget>

#include "editor/theme/theme.h"

class QLabel;

namespace sojourn {

enum class Tone { Info, Good, Warning, Error };
QColor Theme::*tone_colour(Tone tone);
QIcon tone_icon(Tone tone);

/// A message on a coloured ground, hidden while it has none.
class Banner : public QWidget {
  Q_OBJECT

 public:
  explicit Banner(const QString& accessible_name, QWidget* parent = nullptr);

  void show_message(Tone tone, const QString& message);
  void clear();
  [[nodiscard]] QString message() const;
  [[nodiscard]] Tone tone() const { return tone_; }

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  QLabel* label_;
  Tone tone_ = Tone::Info;
};

}  // namespace sojourn
