#pragma once

#include <QStringList>
#include <functional>

class QWidget;

namespace sojourn {

/// Asks for a file to write, without waiting, and calls back unless the user cancels. A name
/// without an extension gets the first of the extensions.
void ask_for_target(QWidget& parent, const QString& title, const QString& stem,
                    const QString& format, const QStringList& extensions,
                    const std::function<void(const QString&)>& chosen);

}  // namespace sojourn
