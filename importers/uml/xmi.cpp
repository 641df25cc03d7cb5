#include "importers/uml/xmi.h"

#include <algorithm>

#include "importers/uml/wording.h"

namespace sojourn::uml {
namespace {

std::string_view after_last(std::string_view text, std::string_view marks) {
  return text.substr(text.find_last_of(marks) + 1);
}

bool is_capitalised(std::string_view name) {
  return !name.empty() && name[0] >= 'A' && name[0] <= 'Z';
}

/// The type that a feature implies where the file leaves it out.
std::string_view usual_type(std::string_view role) {
  if (role == "region") return "Region";
  if (role == "transition") return "Transition";
  if (role == "connectionPoint") return "Pseudostate";
  if (role == "connection") return "ConnectionPointReference";
  if (role == "ownedComment") return "Comment";
  if (role == "ownedAttribute") return "Property";
  if (role == "handler") return "ExceptionHandler";
  if (role == "partition" || role == "subpartition") return "ActivityPartition";
  if (is_one_of(role, {"argument", "result", "input", "output", "inputValue", "outputValue"})) {
    return "Pin";
  }
  return {};
}

/// The id that an element refers to, here or in another file; "" if it defines something itself.
std::string_view reference_of(const XmlElement& element) {
  if (element.has_attribute("href")) return after_last(element.attribute("href"), "#|");
  return xmi_attribute(element, "id").empty() ? xmi_attribute(element, "idref") : "";
}

/// Turns either version of XMI into elements. In XMI 2 a tag is a feature and an attribute gives
/// the type. In XMI 1 tags alternate: `UML:State`, then `UML:State.entry`, then a type again.
class XmiLoader {
 public:
  explicit XmiLoader(Repository& repository) : repository_(repository) {}

  void load(const XmlElement& root) {
    const XmlElement wrapped = root.name() == "uml" ? root.child("XMI") : root;
    if (const XmlElement content = wrapped.child("XMI.content")) {
      for (const XmlElement& child : content.children()) load_first(child, nullptr, {});
    } else if (wrapped.name() == "XMI") {
      for (const XmlElement& child : wrapped.children()) {
        if (child.name() != "Extension") load_second(child, nullptr);
      }
    } else if (wrapped) {
      load_second(wrapped, nullptr);
    }
    for (Element& element : repository_.elements) {
      if (element.type == "TaggedValue") apply_tag(element);
      apply_stereotype(element);
    }
  }

 private:
  Element& add(const XmlElement& xml, Element* owner, std::string_view type,
               std::string_view role) {
    Element& element =
        repository_.add(owner, type, role, xmi_attribute(xml, "id"), xml.where().line);
    for (const auto& [name, value] : xml.attributes()) {
      if (name.find_first_of(":.") == std::string_view::npos)
        element.values.emplace_back(name, value);
    }
    if (xml.has_attribute("xmi.uuid")) repository_.add_alias(element, xml.attribute("xmi.uuid"));
    return element;
  }

  void load_second(const XmlElement& xml, Element* owner) {
    const std::string_view role = xml.name();
    if (role == "Extension" && owner != nullptr) {
      // Only Visual Paradigm keeps parts of the model here; the others keep their own data.
      if (xml.attribute("extender").find("Visual Paradigm") == std::string_view::npos) return;
      for (const XmlElement& child : xml.children()) load_second(child, owner);
      return;
    }
    if (is_one_of(role, {"eAnnotations", "profileApplication", "packageImport", "Diagram"})) return;
    if (owner != nullptr) {
      if (const std::string_view id = reference_of(xml); !id.empty()) {
        owner->values.emplace_back(role, id);
        return;
      }
      if (std::string text = xml.text(); !text.empty() && !xml.child()) {
        owner->values.emplace_back(role, std::move(text));
        return;
      }
    }
    std::string_view type = xmi_attribute(xml, "type");
    if (type.empty()) type = xml.attribute_in("XMLSchema-instance", "type");
    if (type.empty()) type = is_capitalised(role) ? role : usual_type(role);
    Element& element = add(xml, owner, after_last(type, ":"), role);
    for (const XmlElement& child : xml.children()) load_second(child, &element);
  }

  void load_first(const XmlElement& xml, Element* owner, std::string_view role) {
    if (xml.name().starts_with("XMI.")) return;
    if (const std::string_view id = reference_of(xml); !id.empty()) {
      if (owner != nullptr) owner->values.emplace_back(role, id);
      return;
    }
    Element& element = add(xml, owner, after_last(xml.name(), "."), role);
    for (const XmlElement& child : xml.children()) {
      const std::string_view feature = after_last(child.name(), ".");
      if (is_capitalised(feature)) {
        load_first(child, &element, {});
      } else if (child.has_attribute("xmi.value")) {
        element.values.emplace_back(feature, child.attribute("xmi.value"));
      } else if (!child.child()) {
        element.values.emplace_back(feature, child.text());
      } else if (!child.name().starts_with("XMI.")) {
        for (const XmlElement& each : child.children()) load_first(each, &element, feature);
      }
    }
  }

  void apply_tag(const Element& tag) {
    Element* target = repository_.find(tag.value("modelElement"));
    if (target == nullptr) target = tag.owner;
    std::string_view name = tag.value("tag");
    if (name.empty()) name = repository_.one(tag, "type").name();
    if (name.empty()) name = tag.name();
    const std::string_view value = tag.value("value");
    if (target != nullptr)
      target->tags.emplace_back(name, value.empty() ? tag.value("dataValue") : value);
  }

  void apply_stereotype(const Element& application) {
    const auto base = std::ranges::find_if(application.values, [](const auto& each) {
      return each.first.starts_with("base_") && !each.second.empty();
    });
    Element* target = base == application.values.end() ? nullptr : repository_.find(base->second);
    if (target == nullptr) return;
    target->tags.insert(target->tags.end(), application.values.begin(), application.values.end());
  }

  Repository& repository_;
};

}  // namespace

std::string_view xmi_attribute(const XmlElement& element, std::string_view name) {
  for (const auto& [written, value] : element.attributes()) {
    if (written.size() == name.size() + 4 && written.starts_with("xmi") &&
        written.ends_with(name)) {
      return value;
    }
  }
  return element.attribute_in("/XMI", name);
}

bool is_xmi(std::string_view text) {
  const XmlRoot root = xml_root(text);
  const auto mentions = [&](std::string_view part) {
    return root.tag.find(part) != std::string::npos;
  };
  return root.name == "XMI" || root.name == "uml" ||
         (is_capitalised(root.name) &&
          (mentions("/UML") || mentions("uml:") || mentions("/notation")));
}

LoadedModel read_xmi(const Input& input) {
  const XmlDocument document(input.text, input.file.string());
  const XmlElement root = document.root();
  if (root.prefix() == "notation" || root.child().prefix() == "notation") {
    throw ModelError(root.where(),
                     "this is only the layout of a diagram; open the .uml file beside it");
  }
  Repository repository(input.file.string());
  XmiLoader(repository).load(root);
  adapt_dialect(root, repository);
  std::vector<Diagnostic> warnings;
  read_drawings(root, input, repository, warnings);
  LoadedModel loaded = assemble(read_machines(repository), input);
  loaded.problems.insert(loaded.problems.end(), warnings.begin(), warnings.end());
  return loaded;
}

}  // namespace sojourn::uml
