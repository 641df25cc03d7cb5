#pragma once

#include <QStringList>

#include "solver/model/model.h"

namespace sojourn {

/// Gives the model the diagram as the file now has it, and keeps its timing. What the export itself
/// defines is brought up to date, unless the timing has its own. Returns sentences on what no
/// longer fits. Throws as load_model() does.
QStringList take_up_diagram(Model& model, const QString& file);

}  // namespace sojourn
