#include "app/studio/traffic/generate_dialog.h"

#include <QFormLayout>
#include <QLineEdit>
#include <QPushButton>

#include "app/studio/export/target_file.h"
#include "app/studio/traffic/forms.h"
#include "app/studio/widgets/banner.h"
#include "app/studio/widgets/job_bar.h"
#include "app/studio/widgets/parts.h"
#include "app/studio/window/main_window.h"
#include "editor/document/model_text.h"
#include "editor/theme/text.h"
#include "importers/text/file.h"
#include "solver/numerics/fitting/phase_type.h"
#include "solver/traffic/fit_text.h"

namespace sojourn {

GenerateDialog::GenerateDialog(MainWindow& window, std::optional<traffic::Source> source,
                               std::size_t packets)
    : QDialog(&window),
      window_(window),
      source_(std::move(source)),
      banner_(new Banner(tr("Generate message"))) {
  setWindowTitle(source_ ? tr("Generate a trace from the fit")
                         : tr("Generate a trace from ON/OFF sources"));
  setAttribute(Qt::WA_DeleteOnClose);
  setMinimumWidth(420);
  auto* form = new QFormLayout;
  packets_ = add_text_row(*form, tr("Packets"), QString::number(packets));
  seed_ = add_text_row(*form, tr("Random seed"), "1");
  if (!source_) {
    const traffic::OnOffSources usual;
    count_ = add_text_row(*form, tr("Sources"), QString::number(usual.count));
    on_ = add_text_row(*form, tr("ON time (s)"), to_qt(spell_distribution(usual.on)));
    off_ = add_text_row(*form, tr("OFF time (s)"), to_qt(spell_distribution(usual.off)));
    rate_ = add_text_row(*form, tr("Packets a second while ON"), number_text(usual.rate));
    length_ = add_text_row(*form, tr("Packet length (bytes)"), tr("None"));
  }
  QPushButton* close = make_button(tr("Close"), "close");
  QPushButton* save = make_button(tr("Generate…"), "save", Emphasis::Primary);
  auto* buttons = new QHBoxLayout;
  buttons->addStretch();
  buttons->addWidget(close);
  buttons->addWidget(save);
  auto* column = new QVBoxLayout(this);
  column->addLayout(form);
  column->addWidget(banner_);
  column->addWidget(new JobBar(job_));
  column->addLayout(buttons);
  save->setDefault(true);

  connect(close, &QPushButton::clicked, this, &QDialog::reject);
  connect(save, &QPushButton::clicked, this, &GenerateDialog::ask_for_file);
  connect(&job_, &Job::running_changed, save, &QWidget::setDisabled);
  connect(&job_, &Job::failed, this,
          [this](const Failure& failure) { banner_->show_message(Tone::Error, failure.message); });
  connect(&job_, &Job::succeeded, this, [this] {
    window_.open_file(file_);
    accept();
  });
}

traffic::OnOffSources GenerateDialog::on_off_sources() const {
  traffic::OnOffSources sources;
  if (source_) return sources;
  sources.count = count_in(*count_, 1, traffic::OnOffSources::kMost);
  for (const auto& [field, period] : {std::pair{on_, &sources.on}, {off_, &sources.off}}) {
    if (!field->text().trimmed().isEmpty())
      *period = traffic::parse_distribution(field->accessibleName().toStdString(),
                                            field->text().toStdString());
  }
  if (const auto rate = numbers_in(*rate_); !rate.empty()) sources.rate = rate[0];
  if (const auto length = numbers_in(*length_); !length.empty()) sources.length = length[0];
  return sources;
}

void GenerateDialog::ask_for_file() {
  banner_->clear();
  try {
    const auto write = [source = source_, sources = on_off_sources(),
                        seed = count_in(*seed_, 0, 1e9),
                        packets = count_in(*packets_, 1, traffic::kMaxGeneratedPackets)](
                           const std::filesystem::path& file, const Control& control) {
      AtomicFile output(file);
      traffic::spell_trace(source ? traffic::generate(*source, packets, seed, control)
                                  : traffic::generate(sources, packets, seed, control),
                           [&](std::string_view piece) {
                             control.report({"Writing", {}});
                             output.write(piece);
                           });
      output.commit();
    };
    ask_for_target(*this, windowTitle(), "synthetic", tr("Traces"), {"txt"},
                   [this, write](const QString& file) {
                     file_ = file;
                     job_.start([write, path = native_path(file)](const Job::Context& context) {
                       write(path, context.control);
                     });
                   });
  } catch (const UsageError& error) {
    banner_->show_message(Tone::Error, to_qt(error.what()));
  }
}

}  // namespace sojourn
