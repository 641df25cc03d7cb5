#pragma once

#include "importers/nets/draft.h"
#include "importers/text/xml.h"

namespace sojourn::nets {

/// A `<net>` of PNML or of PIPE, with its pages flattened and its reference nodes resolved.
Draft draft_of_pnml(XmlElement net);

/// The part of an element that belongs to a tool; null if there is none.
XmlElement tool_part(XmlElement element, std::string_view tool);

/// Sets a transition's timing from the annotation of ProM and pm4py, if it has one.
void read_stochastic_annotation(XmlElement net, XmlElement node, Draft::Transition& transition,
                                Draft& draft);
/// Applies the net's execution policy to all transitions.
void read_execution_policy(XmlElement net, Draft& draft);

}  // namespace sojourn::nets
