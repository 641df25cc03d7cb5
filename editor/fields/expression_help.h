#pragma once

#include <QString>
#include <QStringList>
#include <functional>

#include "solver/model/model.h"

namespace sojourn {

/// Puts a formula where a field's text belongs.
using FormulaSetter = std::function<void(Model&, const Formula&)>;

/// What would be wrong with the text in that spot of the model; "" if nothing.
QString formula_fault(const Model& model, const QString& text, const FormulaSetter& put);

/// The names that an expression may use, spelt as it must spell them.
QStringList completions_in(const Model& model);

}  // namespace sojourn
