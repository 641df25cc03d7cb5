#include "app/studio/export/picture_export.h"

#include <QApplication>
#include <QFile>
#include <QFileInfo>
#include <QMenu>
#include <QMessageBox>
#include <iostream>

#include "app/studio/export/target_file.h"
#include "app/studio/inputs/inputs_panel.h"
#include "app/studio/inputs/parameter_table.h"
#include "app/studio/page/document_page.h"
#include "app/studio/window/commands.h"
#include "editor/canvas/model_view.h"
#include "editor/export/picture_formats.h"
#include "editor/net/net_scene.h"
#include "editor/theme/text.h"
#include "importers/text/file.h"

namespace sojourn {
namespace {

/// The scene on the screen may show a selection or a play, so a net is drawn afresh.
Picture picture_of(DocumentPage& page) {
  if (const Model& model = page.document().model(); !model.chart) {
    return draw_model(page.view().shows_net() ? page.view().net_scene().net() : model,
                      page.inputs().parameters().settings());
  }
  if (page.view().scene() == nullptr) throw LimitError("there is nothing to draw");
  return record_picture(*page.view().scene());
}

void export_picture(DocumentPage& page, const PictureFormat& asked, const QString& file) {
  const PictureFormat* named = find_picture_format(QFileInfo(file).suffix());
  try {
    const QByteArray bytes = (named != nullptr ? *named : asked).write(picture_of(page));
    write_file(QFile::encodeName(file).toStdString(),
               {bytes.data(), static_cast<std::size_t>(bytes.size())});
    page.show_status(QObject::tr("The picture is in %1.").arg(file));
  } catch (const std::runtime_error& error) {
    auto* box = new QMessageBox(QMessageBox::Warning, QObject::tr("Export"),
                                QObject::tr("Not exported: %1").arg(to_qt(error.what())),
                                QMessageBox::Ok, &page);
    box->setTextFormat(Qt::PlainText);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
  }
}

}  // namespace

void add_export_commands(Commands& commands) {
  for (const PictureFormat& format : picture_formats()) {
    QStringList extensions;
    for (const PictureFormat& other : picture_formats()) {
      if (other.write == format.write) extensions << other.extension;
    }
    if (extensions.front() != format.extension) continue;
    const auto ask = [&format, extensions](DocumentPage& page) {
      page.finish_editing();
      const DocumentSource& source = page.source();
      const QFileInfo file(source.file);
      const QString name = source.file.isEmpty() ? "net" : file.completeBaseName();
      const bool has_folder = !source.file.isEmpty() && source.example_title.isEmpty();
      ask_for_target(
          page, QObject::tr("Export the drawing"),
          has_folder ? file.absolutePath() + '/' + name : name, format.title, extensions,
          [&page, &format](const QString& target) { export_picture(page, format, target); });
    };
    commands.add_page_action(
        commands.menu(Commands::Menu::Export), QObject::tr("Drawing as %1…").arg(format.title), {},
        {}, ask, [](DocumentPage& page) {
          return page.document().model().chart || !page.document().model().places.empty() ||
                 !page.document().model().events.empty();
        });
  }
}

int print_picture(int argc, char** argv) {
  constexpr std::size_t kFixedWords = 4;
  const std::vector<std::string> words(argv + 2, argv + argc);
  qputenv("QT_QPA_PLATFORM", "offscreen");
  qunsetenv("QT_QPA_PLATFORMTHEME");  // A desktop's theme may need a display.
  int name_only = 1;
  const QApplication application(name_only, argv);
  try {
    const PictureFormat* format =
        words.size() >= kFixedWords ? find_picture_format(to_qt(words[0])) : nullptr;
    if (format == nullptr) throw UsageError("use `sojourn convert MODEL OUT` for pictures");
    LoadOptions options{std::nullopt, words[3]};
    if (!words[2].empty()) options.timing = words[2];
    Settings set;
    for (std::size_t i = kFixedWords; i + 1 < words.size(); i += 2)
      set.push_back({words[i], to_qt(words[i + 1]).toDouble()});
    const QByteArray bytes = format->write(draw_model(load_model(words[1], options).model, set));
    return std::cout.write(bytes.data(), bytes.size()).flush() ? 0 : 1;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}

}  // namespace sojourn
