#include "app/studio/traffic/insert_dialog.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>

#include "app/studio/page/document_page.h"
#include "app/studio/traffic/forms.h"
#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/parts.h"
#include "app/studio/window/main_window.h"
#include "editor/canvas/model_view.h"
#include "editor/document/model_text.h"
#include "editor/theme/text.h"
#include "solver/traffic/net.h"

namespace sojourn {

std::vector<DocumentPage*> open_nets(const MainWindow& window) {
  std::vector<DocumentPage*> nets;
  for (DocumentPage* page : window.findChildren<DocumentPage*>()) {
    const Model& model = page->document().model();
    if (!model.chart && model.places.size() + model.events.size() > 0) nets.push_back(page);
  }
  return nets;
}

InsertDialog::InsertDialog(MainWindow& window, traffic::Source source)
    : QDialog(&window),
      window_(window),
      source_(std::move(source)),
      form_(new QFormLayout),
      net_(make_choice(tr("Net"))),
      role_(make_choice(tr("As"))),
      target_(make_choice(tr("Target"))),
      explanation_(plain_label({}, LabelRole::Muted)),
      banner_(new Banner(tr("Insert message"))) {
  setWindowTitle(tr("Insert the fit into a net"));
  setAttribute(Qt::WA_DeleteOnClose);
  setMinimumWidth(440);
  for (QComboBox* choice : {net_, role_, target_}) form_->addRow(choice->accessibleName(), choice);
  cell_ = add_text_row(*form_, tr("Bytes in a token"), tr("One token for each packet"));
  explanation_->setWordWrap(true);
  explanation_->setAlignment(Qt::AlignTop);
  explanation_->setMinimumHeight(3 * fontMetrics().lineSpacing());
  QPushButton* cancel = make_button(tr("Cancel"), "cancel");
  QPushButton* insert = make_button(tr("Insert"), "net", Emphasis::Primary);
  auto* buttons = new QHBoxLayout;
  buttons->addStretch();
  buttons->addWidget(cancel);
  buttons->addWidget(insert);
  auto* column = new QVBoxLayout(this);
  column->addLayout(form_);
  column->addWidget(explanation_, 1);
  column->addWidget(banner_);
  column->addLayout(buttons);
  insert->setDefault(true);

  for (DocumentPage* page : open_nets(window)) {
    nets_.emplace_back(page);
    net_->addItem(page->source().title());
  }
  role_->addItem(tr("Arrival process"));
  if (traffic::is_delay(source_)) role_->addItem(tr("Delay of a transition"));
  connect(cancel, &QPushButton::clicked, this, &QDialog::reject);
  connect(insert, &QPushButton::clicked, this, &InsertDialog::accept);
  connect(net_, &QComboBox::currentIndexChanged, this, &InsertDialog::list_targets);
  connect(role_, &QComboBox::currentIndexChanged, this, &InsertDialog::list_targets);
  connect(target_, &QComboBox::currentIndexChanged, this, &InsertDialog::explain);
  list_targets();
}

DocumentPage* InsertDialog::net() const {
  return nets_.empty() ? nullptr : nets_.at(net_->currentIndex()).data();
}

bool InsertDialog::is_arrival() const {
  return role_->currentIndex() == 0;
}

void InsertDialog::list_targets() {
  target_->clear();
  form_->setRowVisible(cell_, is_arrival() && source_.has_lengths);
  if (net() == nullptr) return;
  const Model& model = net()->document().model();
  int likeliest = -1;
  for (const Event& event : model.events) {
    if (is_arrival() && event.timing == Timing::Immediate) continue;
    const bool is_source = std::ranges::none_of(
        model.arcs, [&](const Arc& arc) { return arc.to == event.name && !arc.inhibitor; });
    if (likeliest < 0 && is_source == is_arrival()) likeliest = target_->count();
    target_->addItem(to_qt(event.name), false);
  }
  for (std::size_t i = 0; i < model.places.size() && is_arrival(); ++i)
    target_->addItem(to_qt(model.places[i].name), true);
  target_->setCurrentIndex(std::max(likeliest, 0));
  explain();
}

void InsertDialog::explain() {
  const QString text =
      !is_arrival() ? tr("The transition %1 gets the fitted distribution as its delay.")
      : target_->currentData().toBool() ? tr("New transitions put the packets into the place %1. "
                                             "Nothing limits their number there.")
                                        : tr("The transition %1 keeps its arcs and its guard, and "
                                             "fires whenever a packet arrives. "
                                             "A packet that finds it disabled is lost.");
  explanation_->setText(text.arg(shortened(target_->currentText(), 40)));
}

void InsertDialog::insert(DocumentPage& page) {
  page.finish_editing();
  Model model = page.document().model();
  if (has_draft(model))
    throw UsageError(tr("The net's text cannot be read; mend it first.").toStdString());
  const std::string target = target_->currentText().toStdString();
  if (is_arrival()) {
    const std::vector<double> cell = numbers_in(*cell_);
    traffic::insert_arrivals(model, source_, target,
                             cell.empty() ? std::nullopt : std::optional(cell[0]));
  } else {
    traffic::insert_delay(model, source_, target);
  }
  if (page.document().is_locked())
    throw UsageError(tr("The net is being played; stop that first.").toStdString());
  page.document().edit({tr("Insert fit")}, [&](Model& edited) { edited = model; });
}

void InsertDialog::accept() {
  DocumentPage* page = net();
  if (page == nullptr) return reject();
  try {
    insert(*page);
  } catch (const UsageError& error) {
    return banner_->show_message(Tone::Error, to_qt(error.what()));
  }
  for (auto left = window_.findChildren<Page*>().size(); left > 0 && window_.current_page() != page;
       --left)
    window_.step_tab(1);
  page->view().zoom_to_fit();
  QDialog::accept();
}

}  // namespace sojourn
