#pragma once

#include <QWidget>
#include <vector>

#include "editor/jobs/job.h"
#include "solver/statespace/chart/timing_items.h"

class QPushButton;
class QTableWidget;

namespace sojourn {

class Banner;
class ChartOverlay;
class DocumentPage;

/// The timing table: each element of a diagram that needs or can take a meaning, with the one that
/// the timing gives it. Statements that match no element come first.
class TimingPanel : public QWidget {
  Q_OBJECT

 public:
  TimingPanel(DocumentPage& page, ChartOverlay& overlay);

  /// Gives every open element its default, adds the usual measures if there are none, and solves.
  void accept_defaults();

 protected:
  void hideEvent(QHideEvent* event) override;

 private:
  using Statement = chart::TimingItem::Statement;

  void refresh();
  void fill_row(int row, const QStringList& texts, const QString& context,
                const QStringList& choices, bool is_said);
  /// Null for a statement that matches nothing.
  [[nodiscard]] const chart::TimingItem* item_at(int row) const;
  /// The elements that a statement which matches nothing could be meant for.
  [[nodiscard]] std::vector<const chart::TimingItem*> heirs_of(const Statement& statement) const;
  void set_meaning(int row, int choice);
  void set_value(int row, const QString& text);
  void say(const chart::TimingItem& item, const Statement& statement);
  void remove_unmatched();
  void point_out(int row);

  DocumentPage& page_;
  ChartOverlay& overlay_;
  Banner* banner_;
  QPushButton* accept_;
  QPushButton* remove_;
  QTableWidget* table_;
  std::vector<Statement> unmatched_;
  std::vector<chart::TimingItem> items_;
  Job job_{this};
};

}  // namespace sojourn
