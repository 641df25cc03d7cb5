#pragma once

#include <QString>
#include <vector>

#include "app/gallery/gallery.h"
#include "editor/document/document.h"

namespace sojourn {

/// The gallery, read once. It is empty if it cannot be read, and examples_fault() then says why.
const std::vector<Example>& examples();
QString examples_fault();
/// Null if there is none of that name.
const Example* find_example(const QString& name);

DocumentSource source_of(const Example& example);

/// What an example shows when it opens.
enum class ExampleView { Curves, Drawing };

}  // namespace sojourn
