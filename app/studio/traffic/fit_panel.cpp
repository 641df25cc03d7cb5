#include "app/studio/traffic/fit_panel.h"

#include <QBoxLayout>
#include <QFontDatabase>
#include <QGridLayout>
#include <QHeaderView>
#include <QLabel>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QTabWidget>
#include <QTableWidget>
#include <QTimer>

#include "app/json/fit_json.h"
#include "app/studio/export/target_file.h"
#include "app/studio/page/document_page.h"
#include "app/studio/traffic/generate_dialog.h"
#include "app/studio/traffic/insert_dialog.h"
#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/parts.h"
#include "app/studio/window/main_window.h"
#include "editor/canvas/model_view.h"
#include "editor/document/model_text.h"
#include "editor/theme/text.h"
#include "editor/tools/net_editor.h"
#include "importers/text/file.h"
#include "solver/traffic/fit_text.h"
#include "solver/traffic/net.h"

namespace sojourn {
namespace {

void fill_traffic_table(QTableWidget& table, const std::vector<std::vector<std::string>>& rows) {
  table.clearContents();
  table.setRowCount(static_cast<int>(rows.size()));
  for (int row = 0; row < table.rowCount(); ++row) {
    for (int column = 0; std::cmp_less(column, rows[row].size()); ++column)
      table.setItem(row, column, new QTableWidgetItem(to_qt(rows[row][column])));
  }
}

/// Likelihoods compare only if they are of the same data: the gaps, and the same classes.
bool has_lower_bic(const traffic::Fit& fit, const traffic::Fit& other) {
  const auto classes = [](const traffic::Fit& one) {
    return one.size_limits.size() > 1 ? one.size_limits : traffic::Vector();
  };
  return fit.likelihood && other.likelihood && classes(fit) == classes(other) &&
         fit.likelihood->bic < other.likelihood->bic;
}

}  // namespace

FitPanel::FitPanel()
    : list_(make_table(tr("Fits"), {tr("Fit"), tr("Log-likelihood"), tr("BIC")})),
      statistics_(make_table(tr("Traffic statistics"), {"", tr("Trace"), tr("Model")})),
      parameters_(new QPlainTextEdit),
      banner_(new Banner(tr("Fit message"))),
      actions_{make_button(tr("Insert into net…"), "net"), make_button(tr("New queue"), "new"),
               make_button(tr("Generate trace…"), "simulate"),
               make_button(tr("Save fit…"), "save")} {
  for (QTableWidget* table : {list_, statistics_}) {
    table->setEditTriggers(QAbstractItemView::NoEditTriggers);
    table->setSelectionBehavior(QAbstractItemView::SelectRows);
  }
  list_->setFixedHeight(6 * list_->verticalHeader()->defaultSectionSize() + 8);
  list_->setToolTip(
      tr("A star marks the lowest BIC among the fits that see the same packet sizes"));
  statistics_->setToolTip(
      tr("± is a standard error. The model's column describes a synthetic trace."));
  parameters_->setAccessibleName(tr("Fitted parameters"));
  parameters_->setReadOnly(true);
  parameters_->setFrameShape(QFrame::NoFrame);
  parameters_->setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
  parameters_->setPlaceholderText(tr("Choose a model on the left, and press Fit."));
  actions_[0]->setToolTip(tr("As the arrival process of an open net, or as a transition's delay"));
  actions_[1]->setToolTip(tr("A new net in which the fit feeds a deterministic server"));
  actions_[3]->setToolTip(tr("As JSON, or as a queue that it feeds"));
  auto* tabs = new QTabWidget;
  tabs->addTab(statistics_, tr("Statistics"));
  tabs->addTab(parameters_, tr("Parameters"));
  auto* buttons = new QGridLayout;
  for (QPushButton* button : actions_)
    buttons->addWidget(button, buttons->count() / 2, buttons->count() % 2);
  auto* column = new QVBoxLayout(this);
  column->addWidget(list_);
  column->addLayout(buttons);
  column->addWidget(banner_);
  column->addWidget(tabs, 1);

  connect(list_, &QTableWidget::currentCellChanged, this,
          [this](int row, int /*column*/, int before) {
            if (row != before) follow_choice();
          });
  connect(actions_[0], &QPushButton::clicked, this, &FitPanel::insert);
  connect(actions_[1], &QPushButton::clicked, this, &FitPanel::open_queue);
  connect(actions_[2], &QPushButton::clicked, this, [this] {
    (new GenerateDialog(main_window(), chosen()->source, loaded_->trace.gaps.size()))->open();
  });
  connect(actions_[3], &QPushButton::clicked, this, [this] { save_fit(); });
  follow(nullptr);
}

void FitPanel::follow(std::shared_ptr<const LoadedTrace> loaded) {
  if (loaded_) set_aside_[loaded_->reading] = std::exchange(fits_, {});
  loaded_ = std::move(loaded);
  if (loaded_) fits_ = std::exchange(set_aside_[loaded_->reading], {});
  list_fits(static_cast<int>(fits_.size()) - 1);
  show_descriptions({});
}

void FitPanel::add(traffic::Fit fit, bool competes) {
  const bool loses = competes && chosen() != nullptr && has_lower_bic(*chosen(), fit);
  const auto row = static_cast<std::size_t>(
      std::ranges::find(fits_, fit.title(), &traffic::Fit::title) - fits_.begin());
  (row < fits_.size() ? fits_[row] : fits_.emplace_back()) = std::move(fit);
  has_unsaved_fits_ = true;
  list_fits(loses ? list_->currentRow() : static_cast<int>(row));
}

const traffic::Fit* FitPanel::chosen() const {
  const int row = list_->currentRow();
  return row < 0 || std::cmp_greater_equal(row, fits_.size()) ? nullptr : &fits_[row];
}

void FitPanel::list_fits(int row) {
  std::vector<std::vector<std::string>> rows;
  for (const traffic::Fit& fit : fits_) {
    rows.push_back({fit.title()});
    if (!fit.likelihood) continue;
    const bool is_best =
        std::ranges::any_of(fits_, [&](const auto& other) { return has_lower_bic(fit, other); }) &&
        std::ranges::none_of(fits_, [&](const auto& other) { return has_lower_bic(other, fit); });
    rows.back().push_back(traffic::spell_likelihood(fit.likelihood->value, *fit.likelihood));
    rows.back().push_back(traffic::spell_likelihood(fit.likelihood->bic, *fit.likelihood) +
                          (is_best ? " ★" : ""));
  }
  {
    const QSignalBlocker quiet(list_);
    fill_traffic_table(*list_, rows);
    list_->setCurrentCell(row, 0);
  }
  follow_choice();
}

void FitPanel::follow_choice() {
  const traffic::Fit* fit = chosen();
  for (QPushButton* button : actions_) button->setEnabled(fit != nullptr);
  parameters_->setPlainText(fit == nullptr ? QString() : to_qt(traffic::spell_fit(*fit)));
  banner_->clear();
  if (fit != nullptr) {
    parameters_->setLineWrapMode(fit->source.gap ? QPlainTextEdit::WidgetWidth
                                                 : QPlainTextEdit::NoWrap);
    QStringList doubts;
    if (!fit->shortfall.empty())
      doubts << tr("The likelihood was still rising when %1.").arg(to_qt(fit->shortfall));
    for (const std::string& warning : fit->warnings) doubts << to_qt(traffic::as_sentence(warning));
    if (!doubts.isEmpty()) banner_->show_message(Tone::Warning, doubts.join(' '));
  }
  Q_EMIT choice_changed();
}

void FitPanel::mark_saved() {
  has_unsaved_fits_ = false;
  Q_EMIT saved();
}

void FitPanel::show_descriptions(const std::vector<traffic::Description>& descriptions) {
  fill_traffic_table(*statistics_, descriptions.empty() ? std::vector<std::vector<std::string>>()
                                                        : traffic::summary_rows(descriptions));
  statistics_->setColumnHidden(2, descriptions.size() < 2);
}

MainWindow& FitPanel::main_window() const {
  return dynamic_cast<MainWindow&>(*window());
}

void FitPanel::insert() {
  if (open_nets(main_window()).empty())
    return banner_->show_message(Tone::Info,
                                 tr("No net is open. Open one, or start with New queue."));
  auto* dialog = new InsertDialog(main_window(), chosen()->source);
  connect(dialog, &QDialog::accepted, this, &FitPanel::mark_saved);
  dialog->open();
}

void FitPanel::save_fit(const std::function<void()>& then) {
  if (chosen() == nullptr) {
    return banner_->show_message(
        Tone::Info,
        tr("The fits are of another reading of the trace. Go back to that to save one."));
  }
  ask_for_target(
      *this, tr("Save the fit"), "fit", tr("A fit, or a queue that it feeds"), {"json", "sjn"},
      [this, then, fit = *chosen(), loaded = loaded_](const QString& file) {
        try {
          write_file(native_path(file), file.endsWith(".sjn", Qt::CaseInsensitive)
                                            ? write_model(traffic::queue_for(fit.source))
                                            : json::fit_file(fit, *loaded));
        } catch (const std::runtime_error& error) {
          return banner_->show_message(Tone::Error, tr("Not saved: %1").arg(to_qt(error.what())));
        }
        mark_saved();
        banner_->show_message(Tone::Good, tr("Saved %1").arg(file));
        if (then) QTimer::singleShot(0, this, then);  // Once the dialog has gone.
      });
}

void FitPanel::open_queue() {
  MainWindow& window = main_window();
  window.new_net();
  DocumentPage& page = *window.current_document_page();
  page.document().edit({tr("Insert fit")},
                       [&](Model& model) { model = traffic::queue_for(chosen()->source); });
  page.findChild<NetEditor*>()->choose_tool(NetEditor::kSelectTool);
  page.view().zoom_to_fit();
  mark_saved();
}

}  // namespace sojourn
