#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "importers/text/encoding.h"
#include "importers/text/file.h"
#include "importers/text/zip.h"
#include "importers/uml/wording.h"
#include "importers/uml/xmi.h"

namespace sojourn::uml {
namespace {

using Box = Statechart::Box;

/// `x, y, w, h` for a node, and `x, y; x, y;` for a line.
Figure figure_of(std::string_view geometry) {
  if (geometry.find(';') == kNowhere) return {box_of(numbers_in(geometry))};
  return {std::nullopt, points_of(numbers_in(geometry))};
}

/// Enterprise Architect's `Left=1;Top=2;Right=3;Bottom=4;`, or a `Path=x:y$x:y$` whose y points up.
Figure keyed_figure(std::string_view geometry) {
  std::map<std::string_view, std::vector<double>> fields;
  for (const std::string_view field : split_outside(geometry, ';')) {
    const std::size_t equals = std::min(field.find('='), field.size());
    fields.emplace(field.substr(0, equals), numbers_in(field.substr(equals)));
  }
  Figure figure{std::nullopt, points_of(fields["Path"]), false};
  for (Point& point : figure.line) point.y = -point.y;
  std::vector<double> sides;
  for (const char* side : {"Left", "Top", "Right", "Bottom"}) {
    if (!fields[side].empty()) sides.push_back(fields[side].front());
  }
  if (sides.size() == 4) {
    figure.box = box_of({sides[0], sides[1], sides[2] - sides[0], sides[3] - sides[1]});
  }
  return figure;
}

/// Enterprise Architect and Visual Paradigm: elements with a `subject` and a `geometry`.
void read_subjects(const XmlElement& diagram, Repository& repository) {
  Drawing drawing;
  for (const XmlElement& element : diagram.descendants()) {
    const std::string_view geometry = element.attribute("geometry");
    if (geometry.empty() || !element.has_attribute("subject")) continue;
    drawing.emplace(element.attribute("subject"),
                    geometry.find('=') == kNowhere ? figure_of(geometry) : keyed_figure(geometry));
  }
  if (!drawing.empty()) repository.drawings.push_back(std::move(drawing));
}

void read_magicdraw(const XmlElement& views, Repository& repository) {
  Drawing& drawing = repository.drawings.emplace_back();
  for (const XmlElement& view : views.descendants("mdElement")) {
    const XmlElement subject = view.child("elementID");
    const std::string_view href = subject.attribute("href");
    const std::string_view id =
        href.empty() ? xmi_attribute(subject, "idref") : href.substr(href.find('#') + 1);
    Figure figure = figure_of(view.child("geometry").text());
    const XmlElement text = view.child("mdOwnedViews").child("mdElement");
    const std::optional<Box> label = box_of(numbers_in(text.child("geometry").text()));
    if (label && text.attribute("elementClass") == "TextBox") {
      figure.label = {label->x + label->width / 2, label->y + label->height / 2};
    }
    if (view.attribute("elementClass") == "Note" && !subject) {
      Element& note = repository.add(nullptr, "Comment", {}, {}, view.where().line);
      note.set("body", view.child("text").text());
      drawing.emplace(note.id, std::move(figure));
    } else if (!id.empty()) {
      drawing.emplace(id, std::move(figure));
    }
  }
}

/// ArgoUML.
void read_pgml(const XmlElement& pgml, Repository& repository) {
  Drawing& drawing = repository.drawings.emplace_back();
  for (const XmlElement& group : pgml.children("group")) {
    const std::string_view description = group.attribute("description");
    Figure figure;
    if (const std::size_t open = description.find('['); open != kNowhere) {
      figure.box = box_of(numbers_in(description.substr(open, description.find(']') - open)));
    } else {
      std::vector<double> numbers;
      for (const XmlElement& step : group.child("path").children()) {
        numbers.insert(numbers.end(), {step.number("x").value_or(0), step.number("y").value_or(0)});
      }
      figure.line = points_of(numbers);
    }
    if (const Element* subject = repository.find(group.attribute("href")))
      drawing.emplace(subject->id, std::move(figure));
  }
}

/// Papyrus. A shape lies relative to its parent, and a bend relative to where its line starts.
class Notation {
 public:
  Drawing read(const XmlElement& diagram) && {
    for (const XmlElement& shape : diagram.children("children")) read_shape(shape, {});
    for (const XmlElement& edge : diagram.children("edges")) read_edge(edge);
    return std::move(drawing_);
  }

 private:
  static std::string_view subject_of(const XmlElement& view) {
    const std::string_view href = view.child("element").attribute("href");
    return href.substr(href.find('#') + 1);
  }

  void read_shape(const XmlElement& shape, const Point& origin) {
    const XmlElement bounds = shape.child("layoutConstraint");
    const std::optional<Box> box = box_of(
        {origin.x + bounds.number("x").value_or(0), origin.y + bounds.number("y").value_or(0),
         bounds.number("width").value_or(0), bounds.number("height").value_or(0)});
    if (!box) return;
    boxes_.emplace(xmi_attribute(shape, "id"), *box);
    if (!subject_of(shape).empty()) drawing_.emplace(subject_of(shape), Figure{box});
    for (const XmlElement& child : shape.children("children")) read_shape(child, {box->x, box->y});
  }

  [[nodiscard]] std::optional<Point> anchor(const XmlElement& edge, const std::string& end) const {
    constexpr double kUsualSize = 20;
    const auto found = boxes_.find(edge.attribute(end));
    if (found == boxes_.end()) return std::nullopt;
    std::vector<double> share = numbers_in(edge.child(end + "Anchor").attribute("id"));
    if (share.size() < 2) share = {0.5, 0.5};
    const Box& box = found->second;
    return Point{box.x + share[0] * std::max(box.width, kUsualSize),
                 box.y + share[1] * std::max(box.height, kUsualSize)};
  }

  void read_edge(const XmlElement& edge) {
    const std::optional<Point> source = anchor(edge, "source");
    const std::optional<Point> target = anchor(edge, "target");
    const std::vector<double> numbers = numbers_in(edge.child("bendpoints").attribute("points"));
    const std::size_t count = numbers.size() / 4;
    std::vector<double> bends;
    for (std::size_t i = 1; source && target && i + 1 < count; ++i) {
      // Later versions mark absolute points so.
      constexpr double kAbsolute = -643984;
      const double* four = &numbers[4 * i];
      const double weight = static_cast<double>(i) / static_cast<double>(count - 1);
      if (four[2] == kAbsolute) {
        bends.insert(bends.end(), {four[0], four[1]});
      } else {
        bends.push_back(std::lerp(source->x + four[0], target->x + four[2], weight));
        bends.push_back(std::lerp(source->y + four[1], target->y + four[3], weight));
      }
    }
    drawing_.emplace(subject_of(edge), Figure{std::nullopt, points_of(bends), false});
  }

  Drawing drawing_;
  std::map<std::string_view, Box> boxes_;
};

void read_tree(const XmlElement& element, Repository& repository) {
  const std::string_view name = element.name();
  if (name == "Diagram" && element.space().find("notation") != kNowhere) {
    repository.drawings.push_back(Notation().read(element));
  } else if (name == "Diagram" || name == "diagram") {
    read_subjects(element, repository);
  } else if (name == "mdOwnedViews") {
    read_magicdraw(element, repository);
  } else if (name == "pgml") {
    read_pgml(element, repository);
  } else {
    for (const XmlElement& child : element.children()) read_tree(child, repository);
  }
}

/// The diagrams of a .zargo or .mdzip.
void read_members(const ZipArchive& archive, Repository& repository) {
  std::uint64_t budget = kMaxModelBytes;
  for (const ZipArchive::Member& member : archive.members()) {
    constexpr std::size_t kHead = 512;
    const bool is_pgml = member.name.ends_with(".pgml");
    if ((!is_pgml && !member.name.starts_with("BINARY-")) || member.size > budget) continue;
    budget -= member.size;
    if (!is_pgml && xml_root(archive.head(member, kHead)).name != "mdOwnedViews") continue;
    const std::string title = archive.title(member);
    const XmlDocument document(decode_text(archive.read(member, kMaxModelBytes), title), title);
    read_tree(document.root(), repository);
  }
}

}  // namespace

void read_drawings(const XmlElement& root, const Input& input, Repository& repository,
                   std::vector<Diagnostic>& warnings) {
  read_tree(root, repository);
  try {
    if (input.archive != nullptr) read_members(*input.archive, repository);
    if (const std::optional<Input> notation = input.sibling(".notation")) {
      read_tree(XmlDocument(notation->text, notation->file.string()).root(), repository);
    }
  } catch (const ModelError& error) {
    const Diagnostic& fault = error.diagnostics().front();
    warn(warnings, fault.where, fmt::format("the layout is not read: {}", fault.message));
  }
}

}  // namespace sojourn::uml
