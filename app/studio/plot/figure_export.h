#pragma once

#include <QByteArray>
#include <QString>
#include <functional>
#include <vector>

#include "app/studio/plot/figure_drawing.h"

class QMenu;
class QWidget;

namespace sojourn {

/// Figures that are exported together, in a grid.
struct FigureSheet {
  std::vector<Figure> figures;
  std::vector<FigureView> views = {};  ///< None for figures as they first appear.
  QString name = "plot";               ///< For its file.
};

/// How many figures stand side by side.
int figure_columns(std::size_t figures);

/// The sheet in light colours as "svg", "pdf" or "png", or its numbers as "csv". Throws UsageError
/// for another format.
QByteArray export_figures(const FigureSheet& sheet, const QString& format);

/// Asks for a file, and writes the sheet to it.
void ask_to_export(QWidget& owner, const FigureSheet& sheet, const QString& format);

/// Adds the commands that copy and export the sheet. Their dialogs belong to `owner`.
void add_figure_actions(QMenu& menu, QWidget& owner, const std::function<FigureSheet()>& sheet);

}  // namespace sojourn
