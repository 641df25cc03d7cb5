#pragma once

#include <string_view>

#include "importers/format.h"
#include "importers/text/xml.h"
#include "importers/uml/repository.h"

namespace sojourn::uml {

/// XMI 1.x or 2.x of any tool, or the project file of ArgoUML.
bool is_xmi(std::string_view text);
LoadedModel read_xmi(const Input& input);

// What follows is shared by the parts of the reader.

/// An attribute of the XMI standard in any of its versions, such as "id" for `xmi:id` or `xmi.id`.
std::string_view xmi_attribute(const XmlElement& element, std::string_view name);

/// Mends what the exporting tool says in its own way, so that the repository follows the standard.
void adapt_dialect(const XmlElement& root, Repository& repository);

/// Adds the drawings in the export, and in the files that its tool keeps beside it.
void read_drawings(const XmlElement& root, const Input& input, Repository& repository,
                   std::vector<Diagnostic>& warnings);

}  // namespace sojourn::uml
