#include "app/studio/traffic/extension.h"

#include <QFile>
#include <QFileDialog>
#include <QMenu>

#include "app/studio/files/recent_files.h"
#include "app/studio/files/saving.h"
#include "app/studio/traffic/generate_dialog.h"
#include "app/studio/traffic/traffic_page.h"
#include "app/studio/window/commands.h"
#include "app/studio/window/main_window.h"
#include "editor/document/model_text.h"
#include "editor/theme/icons.h"

namespace sojourn {
namespace {

void choose_trace(MainWindow& window) {
  QFileDialog* dialog = file_dialog(
      &window, window.current_page(), QObject::tr("Open a trace"),
      QObject::tr("Traces (*.txt *.csv *.tsv *.dat *.tl *.TL *.pcap *.pcapng *.cap *.zip)"));
  dialog->setFileMode(QFileDialog::ExistingFile);
  QObject::connect(dialog, &QFileDialog::fileSelected, &window, [&window](const QString& file) {
    if (is_trace_file(file)) return window.open_file(file);
    // Its page says what is wrong with it, and lets the reading be overruled.
    window.insert_page(-1, new TrafficPage({file, {}, {}}));
  });
  dialog->open();
}

void add_traffic_commands(Commands& commands) {
  MainWindow& window = commands.window();
  QMenu* menu = commands.menu(Commands::Menu::Analysis);
  menu->addSeparator();
  menu->addAction(themed_icon("plot"), QObject::tr("Fit &traffic to a trace…"), &window,
                  [&window] { choose_trace(window); });
  menu->addAction(QObject::tr("&Generate an ON/OFF trace…"), &window,
                  [&window] { (new GenerateDialog(window, std::nullopt, 100'000))->open(); });
}

}  // namespace

Extension traffic_extension() {
  return {add_traffic_commands, nullptr};
}

bool is_trace_file(const QString& file) {
  if (!looks_like_trace(native_path(file))) return false;
  // Some tools' nets are mostly rows of numbers too.
  constexpr qint64 kEnoughToTell = 1 << 18;
  QFile input(file);
  if (!input.open(QIODevice::ReadOnly)) return false;
  return kind_of_file(input.read(kEnoughToTell).toStdString()).value_or(FileKind::Native) ==
         FileKind::Native;
}

Page* make_traffic_page(const DocumentSource& source) {
  remember_file(source);
  return new TrafficPage(source);
}

}  // namespace sojourn
