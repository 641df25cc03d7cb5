#include <QApplication>
#include <QCommandLineParser>
#include <QScreen>
#include <QStringList>
#include <QTextStream>
#include <algorithm>
#include <string_view>

#include "app/studio/export/picture_export.h"
#include "app/studio/gallery/examples.h"
#include "app/studio/study/extension.h"
#include "app/studio/window/application.h"
#include "app/studio/window/main_window.h"

namespace {

int refuse(const QString& message) {
  QTextStream(stderr) << "sojourn-studio: " << message << '\n';
  return 2;
}

/// Qt would abort for want of one.
bool has_display(int argc, char** argv) {
  for (const char* variable : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}) {
    if (!qEnvironmentVariableIsEmpty(variable)) return true;
  }
  return std::any_of(argv, argv + argc, [](std::string_view word) {
    return word.ends_with("-platform") || word.ends_with("-display");
  });
}

}  // namespace

int main(int argc, char** argv) {
  if (argc > 1 && argv[1] == sojourn::kPrintPictureFlag) return sojourn::print_picture(argc, argv);
  if (argc > 1 && argv[1] == sojourn::kPrintPlotFlag) return sojourn::print_plot(argc, argv);
  const bool can_show = has_display(argc, argv);
  if (!can_show) qputenv("QT_QPA_PLATFORM", "offscreen");  // For --help and --version.
  const QApplication application(argc, argv);
  sojourn::set_up_application();

  QStringList examples;
  for (const sojourn::Example& example : sojourn::examples())
    examples << QString::fromStdString(example.name);
  QCommandLineParser parser;
  parser.setApplicationDescription("Draws and solves Petri nets and timed UML state diagrams.");
  parser.addPositionalArgument("model", "A model to open.", "[MODEL...]");
  parser.addOption({"timing", "The timing file of the one MODEL, a diagram.", "FILE"});
  parser.addOption({"example", "Open an example: " + examples.join(", ") + ".", "NAME"});
  parser.addHelpOption();
  parser.addVersionOption();
  if (!parser.parse(QApplication::arguments())) return refuse(parser.errorText());
  parser.process(application);
  if (parser.isSet("timing") && parser.positionalArguments().size() != 1) {
    return refuse("--timing needs exactly one model");
  }
  if (!can_show) return refuse("there is no display; `sojourn` computes everything without one");

  sojourn::MainWindow window;
  window.restore_unsaved_work();
  for (const QString& name : parser.values("example")) {
    const sojourn::Example* example = sojourn::find_example(name);
    if (examples.isEmpty()) return refuse(sojourn::examples_fault());
    if (example == nullptr) return refuse("the examples are " + examples.join(", "));
    window.open_example(*example);
  }
  for (const QString& file : parser.positionalArguments()) {
    window.open_file(file, parser.value("timing"));
  }
  // The window's frame needs room too.
  if (window.height() + 40 > window.screen()->availableSize().height()) {
    window.setWindowState(Qt::WindowMaximized);
  }
  window.show();
  return QApplication::exec();
}
