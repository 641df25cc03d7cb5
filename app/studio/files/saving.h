#pragma once

#include <QString>
#include <functional>

class QFileDialog;
class QWidget;

namespace sojourn {

class DocumentPage;
class Page;

// These ask what they must without blocking. `then` runs only if the user has not cancelled and
// nothing has failed.

using Continuation = std::function<void()>;

/// Asks for a name if there is none, and before replacing what someone else has written.
void save(DocumentPage& page, const Continuation& then = {});
void save_as(DocumentPage& page, const Continuation& then = {});
/// Offers to save what closing or replacing the page would lose.
void confirm_leaving(Page& page, const Continuation& then);

/// A dialog that deletes itself, and starts beside the page's file or the latest one.
QFileDialog* file_dialog(QWidget* parent, const Page* page, const QString& title,
                         const QString& filter);

}  // namespace sojourn
