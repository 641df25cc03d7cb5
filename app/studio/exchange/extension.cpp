#include "app/studio/exchange/extension.h"

#include <QFileInfo>
#include <QMenu>

#include "app/studio/exchange/exporter.h"
#include "app/studio/export/target_file.h"
#include "app/studio/page/document_page.h"
#include "app/studio/window/commands.h"
#include "editor/theme/text.h"

namespace sojourn {
namespace {

bool holds_net(DocumentPage& page) {
  const Model& model = page.document().model();
  return !model.chart && !model.diagram && (!model.places.empty() || !model.events.empty());
}

bool holds_states(DocumentPage& page) {
  return page.document().model().chart || holds_net(page);
}

void add_exchange_action(Commands& commands, const QString& what, const QString& format,
                         std::string_view extension, bool (*applies)(DocumentPage&),
                         const std::function<void(Exporter&, const QString&)>& write) {
  const auto ask = [=](DocumentPage& page) {
    const DocumentSource& source = page.source();
    const QFileInfo file(source.file);
    const QString name = source.file.isEmpty() ? "net" : file.completeBaseName();
    const bool has_folder = !source.file.isEmpty() && source.example_title.isEmpty();
    ask_for_target(
        page, QObject::tr("Export"), has_folder ? file.absolutePath() + '/' + name : name, format,
        {to_qt(extension.substr(1))},
        [&page, write](const QString& target) { write(*page.findChild<Exporter*>(), target); });
  };
  commands.add_page_action(commands.menu(Commands::Menu::Export),
                           QObject::tr("%1 as %2…").arg(what, format), {}, {}, ask, applies);
}

void add_exchange_commands(Commands& commands) {
  QMenu* menu = commands.menu(Commands::Menu::Export);
  menu->addSeparator();
  for (const nets::NetWriter& writer : nets::kNetWriters) {
    add_exchange_action(
        commands, QObject::tr("Net"), to_qt(writer.name), writer.extension, holds_net,
        [&writer](Exporter& exporter, const QString& file) { exporter.write_net(writer, file); });
  }
  menu->addSeparator();
  for (const auto& [format, extension] :
       {std::pair{"DOT", ".dot"}, {"Matrix Market", ".mtx"}, {"PRISM", ".tra"}}) {
    add_exchange_action(commands, QObject::tr("State graph"), format, extension, holds_states,
                        [kind = extension](Exporter& exporter, const QString& file) {
                          exporter.write_graph(kind, file);
                        });
  }
  add_exchange_action(commands, QObject::tr("State probabilities"), "CSV", ".csv", holds_states,
                      &Exporter::write_probabilities);
}

}  // namespace

Extension exchange_extension() {
  return {add_exchange_commands, [](DocumentPage& page) { new Exporter(page); }};
}

}  // namespace sojourn
