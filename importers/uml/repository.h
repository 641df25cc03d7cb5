#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "importers/uml/drawing.h"

namespace sojourn::uml {

/// An object of a tool's model, whatever the syntax of its file. The names of types and features
/// are those of UML 2 or of UML 1.x.
struct Element {
  using Values = std::vector<std::pair<std::string, std::string>>;

  std::string type;  ///< Such as "State".
  std::string role;  ///< The feature of its owner that holds it, such as "entry".
  std::string id;    ///< Empty only for the null element.
  int line = 0;
  Element* owner = nullptr;
  std::vector<Element*> children;
  Values values;  ///< Texts, and the ids of what it refers to, by feature.
  Values tags;    ///< Tagged values, and the properties of its stereotypes.

  explicit operator bool() const { return !id.empty(); }
  /// The first that is not empty, or "".
  [[nodiscard]] std::string_view value(std::string_view feature) const;
  [[nodiscard]] std::string_view tag(std::string_view name) const;
  [[nodiscard]] std::string_view name() const { return value("name"); }
  /// Replaces the feature's values.
  void set(std::string_view feature, std::string_view text);
};

/// All objects of a file, with its drawings.
class Repository {
 public:
  explicit Repository(std::string name) : file(std::move(name)) {}

  /// An element that has no id, or a repeated one, is given one.
  Element& add(Element* owner, std::string_view type, std::string_view role, std::string_view id,
               int line);
  void set_id(Element& element, std::string_view id);
  /// A second id by which find() knows it.
  void add_alias(Element& element, std::string_view id) { by_id_.emplace(id, &element); }
  /// Refuses, by doing nothing, to put an element inside itself.
  static void move(Element& element, Element& owner, std::string_view role);

  [[nodiscard]] Element* find(std::string_view id) const;
  /// What the feature holds or refers to.
  [[nodiscard]] std::vector<const Element*> all(const Element& from,
                                                std::string_view feature) const;
  /// The first of those, or the null element, which has no features.
  [[nodiscard]] const Element& one(const Element& from, std::string_view feature) const;
  [[nodiscard]] SourceLocation where(const Element& element) const { return {file, element.line}; }

  std::string file;
  std::deque<Element> elements;
  std::vector<Drawing> drawings;
  /// The tool lets a state contain others by being drawn around them.
  bool nests_by_drawing = false;

 private:
  std::unordered_map<std::string, Element*> by_id_;
};

bool is_machine(const Element& element);
bool is_edge(const Element& element);
/// A state, a pseudostate or a node of an activity.
bool is_vertex(const Element& element);
bool is_comment(const Element& element);

/// The state machines and activities of a repository.
std::vector<Machine> read_machines(const Repository& repository);

}  // namespace sojourn::uml
