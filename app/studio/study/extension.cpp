#include "app/studio/study/extension.h"

#include <QApplication>
#include <QMenu>
#include <iostream>
#include <iterator>

#include "app/studio/page/document_page.h"
#include "app/studio/plot/plot_panel.h"
#include "app/studio/window/commands.h"
#include "solver/study/codec.h"

namespace sojourn {
namespace {

void add_study_commands(Commands& commands) {
  QMenu* view = commands.menu(Commands::Menu::View);
  QAction* action =
      commands.add_page_action(view, QObject::tr("&Study"), {}, QKeySequence("Ctrl+3"),
                               [](DocumentPage& page) { page.bring_forward(&page.plot()); });
  const QList<QAction*> actions = view->actions();
  const auto separator = std::ranges::find_if(actions, &QAction::isSeparator);
  if (separator != actions.end()) view->insertAction(*separator, action);

  for (const QString format : {"svg", "pdf", "png", "csv"}) {
    commands.add_page_action(
        commands.menu(Commands::Menu::Export), QObject::tr("Plot as %1…").arg(format.toUpper()), {},
        {}, [format](DocumentPage& page) { ask_to_export(page, page.plot().sheet(), format); },
        [](DocumentPage& page) { return page.plot().isVisible() && page.plot().has_figures(); });
  }
}

}  // namespace

Extension study_extension() {
  return {add_study_commands, nullptr};
}

int print_plot(int argc, char** argv) {
  const QString format = argc == 3 ? argv[2] : "";
  qputenv("QT_QPA_PLATFORM", "offscreen");
  qunsetenv("QT_QPA_PLATFORMTHEME");  // A desktop's theme may need a display.
  int name_only = 1;
  const QApplication application(name_only, argv);
  try {
    std::optional<std::vector<Figure>> figures;
    if (!format.isEmpty())
      figures = decode_figures(std::string(std::istreambuf_iterator<char>(std::cin), {}));
    if (!figures)
      throw UsageError("use `sojourn study --plot FILE`, of the same version, for plots");
    const QByteArray bytes = export_figures({std::move(*figures)}, format);
    return std::cout.write(bytes.data(), bytes.size()).flush() ? 0 : 1;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}

}  // namespace sojourn
