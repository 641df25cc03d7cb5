#include "editor/document/problems.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "editor/document/model_text.h"
#include "importers/native/reader.h"
#include "solver/study/analysis.h"

namespace sojourn {

ProblemReport::ProblemReport(const Model& model, const std::string& text, const QString& file,
                             const Settings& settings) {
  const std::string name = native_path(file).string();
  std::vector<Diagnostic> found;
  try {
    if (has_draft(model)) {
      model_of(text, file);
      found.push_back({{}, "the diagram has changed; edit the text, or reload, to read it"});
    } else {
      native::Document fresh = native::read_document(text, name);
      fresh.model.chart = model.chart;
      anchors_ = anchors_of(fresh.model);
      found = check_model(fresh.model, settings);
      found.insert(found.end(), fresh.warnings.begin(), fresh.warnings.end());
    }
  } catch (const ModelError& error) {
    found = error.diagnostics();
  }
  for (Diagnostic& diagnostic : found) {
    std::optional<Subject> subject;
    if (diagnostic.where.file == name && diagnostic.where.line > 0) {
      const std::optional<std::size_t> anchor = anchor_before(anchors_, diagnostic.where);
      subject = anchor ? anchors_[*anchor].subject : Subject{};
    }
    problems_.push_back({std::move(diagnostic), subject});
  }
}

void ProblemReport::add(const std::vector<Diagnostic>& found, const Model& model) {
  if (found.empty()) return;
  const std::vector<Anchor> old = anchors_of(model);
  const std::vector<Finding> checked = problems_;
  for (Diagnostic diagnostic : found) {
    // Solving stops at the errors that checking has found, and its warnings are finished lines.
    const bool is_known = std::ranges::any_of(checked, [&](const Finding& known) {
      return diagnostic.message.ends_with(known.diagnostic.message) ||
             (diagnostic.severity == Severity::Error &&
              known.diagnostic.severity == Severity::Error);
    });
    if (is_known) continue;
    std::optional<Subject> subject;
    const std::optional<std::size_t> anchor = anchor_before(old, diagnostic.where);
    if (anchor && old.size() == anchors_.size()) {
      diagnostic.where = anchors_[*anchor].where;
      subject = anchors_[*anchor].subject;
    }
    problems_.push_back({std::move(diagnostic), subject});
  }
}

std::vector<ProblemReport::Anchor> ProblemReport::anchors_of(const Model& model) {
  std::vector<Anchor> anchors;
  const auto gather = [&](Subject::Kind kind, const auto& items, auto... formulas) {
    for (std::size_t i = 0; i < items.size(); ++i) {
      anchors.push_back({items[i].origin.where, {kind, i}});
      (anchors.push_back({(items[i].*formulas).where, {kind, i}}), ...);
    }
  };
  using Kind = Subject::Kind;
  gather(Kind::Place, model.places, &Place::tokens);
  gather(Kind::Event, model.events, &Event::value, &Event::guard, &Event::priority, &Event::servers,
         &Event::tie_weight, &Event::tie_rank, &Event::updates, &Event::resets);
  gather(Kind::Arc, model.arcs, &Arc::multiplicity);
  gather(Kind::Parameter, model.parameters, &Definition::value);
  gather(Kind::Variable, model.variables, &Definition::value);
  gather(Kind::Measure, model.measures, &Definition::value);
  gather(Kind::Other, model.bindings, &Binding::value);
  gather(Kind::Other, model.functions, &Function::body);
  gather(Kind::Other, model.balances, &Balance::value, &Balance::start);
  if (model.diagram) anchors.push_back({model.diagram->origin.where, {}});
  return anchors;
}

std::optional<std::size_t> ProblemReport::anchor_before(const std::vector<Anchor>& anchors,
                                                        const SourceLocation& where) {
  const auto position = [](const SourceLocation& at) { return std::tie(at.line, at.column); };
  std::optional<std::size_t> best;
  for (std::size_t i = 0; i < anchors.size(); ++i) {
    const SourceLocation& at = anchors[i].where;
    if (at.line == 0 || at.file != where.file || position(at) > position(where)) continue;
    if (!best || position(at) > position(anchors[*best].where)) best = i;
  }
  return best;
}

}  // namespace sojourn
