#pragma once

#include <QDialog>
#include <QPointer>
#include <vector>

#include "solver/traffic/bmap.h"

class QComboBox;
class QFormLayout;
class QLabel;
class QLineEdit;

namespace sojourn {

class Banner;
class DocumentPage;
class MainWindow;

/// The window's open nets.
std::vector<DocumentPage*> open_nets(const MainWindow& window);

/// Puts a fit into an open net, as one step of its history. It deletes itself.
class InsertDialog : public QDialog {
  Q_OBJECT

 public:
  InsertDialog(MainWindow& window, traffic::Source source);

  void accept() override;

 private:
  [[nodiscard]] DocumentPage* net() const;
  [[nodiscard]] bool is_arrival() const;
  void list_targets();
  void explain();
  void insert(DocumentPage& page);

  MainWindow& window_;
  traffic::Source source_;
  std::vector<QPointer<DocumentPage>> nets_;
  QFormLayout* form_;
  QComboBox* net_;
  QComboBox* role_;
  QComboBox* target_;
  QLineEdit* cell_;
  QLabel* explanation_;
  Banner* banner_;
};

}  // namespace sojourn
