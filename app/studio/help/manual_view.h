#pragma once

#include <QDir>
#include <QTextBrowser>

namespace sojourn {

/// Shows the manual's Markdown pages, with links between them and pictures that fit its width.
class ManualView : public QTextBrowser {
  Q_OBJECT

 public:
  explicit ManualView(const QDir& folder);

  /// Such as "studies.md" or "studies.md#balance".
  void show_page(const QString& link);
  /// The file that is shown, without its folder.
  [[nodiscard]] QString page() const { return source().fileName(); }
  /// Selects the next place that has the text, in the middle of the view. False if there is none.
  bool show_next(const QString& text);

  QVariant loadResource(int type, const QUrl& name) override;

 protected:
  void doSetSource(const QUrl& url, QTextDocument::ResourceType type) override;
  void resizeEvent(QResizeEvent* event) override;
  void changeEvent(QEvent* event) override;

 private:
  void restyle();
  void fit_pictures();

  QDir folder_;
};

}  // namespace sojourn
