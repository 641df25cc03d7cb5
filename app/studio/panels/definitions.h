#pragma once

#include <QString>
#include <string>
#include <vector>

#include "editor/document/document.h"
#include "editor/document/problems.h"

namespace sojourn {

// What the panels do to the named things of a model. None of it touches a statechart, whose file
// is never saved.

/// Parameters, variables, measures or a diagram's events, each with its name and value.
std::vector<Definition> definitions_of(const Model& model, Subject::Kind kind);
void set_value(Model& model, Subject subject, const Formula& value);
/// Appends one, with a name that is free.
void add_definition(Model& model, Subject::Kind kind);
/// Gives a sentence on what still uses the name; "" if nothing does.
QString remove_definition(Model& model, Subject subject);

/// Gives why it cannot be done, or "" if it was.
QString rename_definition(Model& model, Subject subject, const std::string& name);

/// The mean of each place and the throughput of each event, unless they are measured already.
std::vector<Definition> missing_measures(const Model& model, const Selection& items);
void add_usual_measures(Document& document, const Selection& items);

}  // namespace sojourn
