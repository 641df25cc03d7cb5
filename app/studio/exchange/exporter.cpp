#include "app/studio/exchange/exporter.h"

#include <fmt/core.h>

#include <QAbstractButton>
#include <QFile>
#include <QFileInfo>
#include <QMessageBox>
#include <algorithm>

#include "app/studio/inputs/inputs_panel.h"
#include "app/studio/page/document_page.h"
#include "app/studio/results/failure_text.h"
#include "app/studio/widgets/job_bar.h"
#include "importers/text/file.h"
#include "solver/statespace/explorer.h"
#include "solver/study/graph_export.h"

namespace sojourn {

Exporter::Exporter(DocumentPage& page) : QObject(&page), page_(page) {
  auto* bar = new JobBar(job_);
  bar->setContentsMargins(12, 4, 12, 4);
  page.add_bar(bar, DocumentPage::Edge::Bottom);
  connect(&job_, &Job::failed, this, [this](const Failure& failure) {
    page_.show_status({});
    tell(tr("Not exported."), failure_text(failure));
  });
  connect(&job_, &Job::cancelled, this,
          [this] { page_.show_status(tr("The export was cancelled.")); });
}

void Exporter::write_net(const nets::NetWriter& writer, const QString& file) {
  start(file,
        [&writer](Model net, const Request& request, const std::string& target, const Control&) {
          for (const Setting& setting : request.set) {
            const auto found = std::ranges::find(net.parameters, setting.name, &Definition::name);
            if (found != net.parameters.end()) found->value.text = fmt::format("{}", setting.value);
          }
          const nets::Written written = writer.write(net);
          write_file(target, written.text);
          std::vector<std::string> warnings;
          warnings.reserve(written.warnings.size());
          for (const Diagnostic& warning : written.warnings) warnings.push_back(warning.message);
          return warnings;
        });
}

void Exporter::write_graph(const std::string& extension, const QString& file) {
  start(file, [extension](const Model& model, const Request& request, const std::string& target,
                          const Control& control) {
    const std::unique_ptr<System> system = compile_system(model, request.set);
    const TangibleGraph graph = explore(*system, request.explore, control);
    for (const GraphFormat& format : graph_formats_for(extension)) {
      std::filesystem::path name = target;
      AtomicFile output(format.extension == extension ? name
                                                      : name.replace_extension(format.extension));
      format.write(
          *system, graph, [&](std::string_view text) { output.write(text); }, control);
      output.commit();
    }
    return std::vector<std::string>();
  });
}

void Exporter::write_probabilities(const QString& file) {
  start(file,
        [](const Model& model, Request request, const std::string& target, const Control& control) {
          if (request.solve.engine == "sim") request.solve = {};
          const Analysis analysis = solve_states(model, request, control);
          AtomicFile output(target);
          write_state_probabilities(
              *compile_system(model, request.set), analysis,
              [&](std::string_view text) { output.write(text); }, control);
          output.commit();
          return analysis.warnings;
        });
}

void Exporter::start(const QString& file, const Writing& write) {
  // Starting would cancel the earlier export without a word.
  if (job_.running()) return tell(tr("Not exported."), tr("Another export is still running."));
  if (QFileInfo(file) == QFileInfo(page_.source().file)) {
    return tell(tr("Not exported."),
                tr("That would overwrite the open file; choose another name."));
  }
  try {
    job_.start([this, file, write, model = page_.document().snapshot(),
                request = page_.inputs().request()](const Job::Context& context) {
      QStringList lines;
      for (const std::string& warning :
           write(*model, request, QFile::encodeName(file).toStdString(), context.control)) {
        lines << "• " + to_qt(warning);
      }
      context.post([this, file, lines] {
        page_.show_status(tr("Exported to %1.").arg(file));
        if (!lines.isEmpty())
          tell(tr("Exported to %1, with warnings.").arg(QFileInfo(file).fileName()),
               lines.join("\n\n"));
      });
    });
    page_.show_status(tr("Exporting to %1…").arg(file));
  } catch (const UsageError& error) {
    tell(tr("Not exported."), to_qt(error.what()));
  }
}

void Exporter::tell(const QString& message, const QString& details) {
  constexpr qsizetype kLongest = 2000;
  // Informative text would be taken for rich text, and names are the user's.
  auto* box =
      new QMessageBox(QMessageBox::Warning, tr("Export"),
                      message + "\n\n" + shortened(details, kLongest), QMessageBox::Ok, &page_);
  box->setTextFormat(Qt::PlainText);
  box->button(QMessageBox::Ok)->setAccessibleName(tr("OK"));
  box->setAttribute(Qt::WA_DeleteOnClose);
  box->open();
}

}  // namespace sojourn
