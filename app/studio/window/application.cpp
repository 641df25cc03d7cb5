#include "app/studio/window/application.h"

#include <qwt_global.h>

#include <QApplication>
#include <QMessageBox>
#include <QSettings>
#include <clocale>
#include <csignal>

#include "editor/theme/icons.h"

namespace sojourn {

void set_up_application() {
  // Qt has just taken the user's locale for the C library, whose numbers must keep their point.
  std::setlocale(LC_NUMERIC, "C");
  // A file that grows past the limit of `ulimit -f` must be a failure to save, and not the end.
  std::signal(SIGXFSZ, SIG_IGN);
  QApplication::setOrganizationName("Sojourn");
  QApplication::setApplicationName("sojourn-studio");
  QApplication::setApplicationDisplayName("Sojourn");
  QApplication::setApplicationVersion(SOJOURN_VERSION);
  QApplication::setDesktopFileName("sojourn");
  apply_scheme(saved_scheme());
  QApplication::setWindowIcon(themed_icon("sojourn").pixmap(128));
}

Scheme saved_scheme() {
  const QString name = QSettings().value("theme").toString();
  if (name == "light") return Scheme::Light;
  return name == "dark" ? Scheme::Dark : Scheme::System;
}

void choose_scheme(Scheme scheme) {
  if (scheme == Scheme::System) {
    QSettings().remove("theme");
  } else {
    QSettings().setValue("theme", scheme == Scheme::Dark ? "dark" : "light");
  }
  apply_scheme(scheme);
}

void show_about(QWidget* parent) {
  auto* box = new QMessageBox(parent);
  box->setAttribute(Qt::WA_DeleteOnClose);
  box->setWindowTitle(QObject::tr("About Sojourn"));
  box->setIconPixmap(themed_icon("sojourn").pixmap(64));
  box->setText(
      QObject::tr("<h3>Sojourn %1</h3>"
                  "<p>Deterministic and stochastic Petri nets, and timed UML state diagrams. "
                  "Free software under the MIT licence.</p>"
                  "<p>Sojourn is based in part on the work of the Qwt project "
                  "(<a href='https://qwt.sourceforge.io'>qwt.sourceforge.io</a>), version %2.</p>"
                  "<p>It uses Qt %3 (LGPL 3), Graphviz (EPL), Eigen (MPL 2), oneTBB (Apache 2), "
                  "fmt (MIT), TinyXML-2 (zlib), NLopt (LGPL 2.1), libzip and libpcap (BSD).</p>")
          .arg(SOJOURN_VERSION, QWT_VERSION_STR, qVersion()));
  box->open();
}

}  // namespace sojourn
