#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "solver/expression/diagnostic.h"

namespace tinyxml2 {
class XMLDocument;
class XMLElement;
}  // namespace tinyxml2

namespace sojourn {

/// Of elements within elements. tinyxml2 stops at 100.
inline constexpr int kMaxXmlDepth = 98;
inline constexpr std::size_t kMaxXmlElements = 2'000'000;
inline constexpr std::size_t kMaxXmlAttributes = 500;  ///< Of one element.

/// An element of an XmlDocument, which must outlive it and every view that it gives. It may be
/// null: a null element has no name, attributes, text or children, so look-ups can be chained.
class XmlElement {
 public:
  struct Attribute {
    std::string_view name;  ///< As written, prefix included.
    std::string_view value;
  };

  XmlElement() = default;
  explicit operator bool() const { return element_ != nullptr; }
  bool operator==(const XmlElement&) const = default;
  /// For use as the key of a map.
  [[nodiscard]] const void* identity() const { return element_; }

  /// Without its prefix.
  [[nodiscard]] std::string_view name() const;
  [[nodiscard]] std::string_view prefix() const;
  /// The namespace of the element, or "".
  [[nodiscard]] std::string_view space() const { return space_of(prefix()); }
  /// The namespace that a prefix stands for here, or "".
  [[nodiscard]] std::string_view space_of(std::string_view prefix) const;
  [[nodiscard]] SourceLocation where() const;

  /// The attribute that is written exactly so; "" if there is none.
  [[nodiscard]] std::string_view attribute(std::string_view name) const;
  [[nodiscard]] bool has_attribute(std::string_view name) const;
  /// The attribute with a prefix whose namespace contains `space`, in any case, as the versions of
  /// a standard do. A prefix that is not declared counts as its own namespace.
  [[nodiscard]] std::string_view attribute_in(std::string_view space, std::string_view name) const;
  [[nodiscard]] std::vector<Attribute> attributes() const;
  /// The attribute as a finite number, whatever the locale.
  [[nodiscard]] std::optional<double> number(std::string_view name) const;
  /// The text directly inside, CDATA included, without white space at either end.
  [[nodiscard]] std::string text() const;

  [[nodiscard]] XmlElement parent() const;
  /// The first child of that name, whatever its prefix; "" is any name.
  [[nodiscard]] XmlElement child(std::string_view name = {}) const;
  [[nodiscard]] std::vector<XmlElement> children(std::string_view name = {}) const;
  /// The elements of that name at any depth below, in the order of the text.
  [[nodiscard]] std::vector<XmlElement> descendants(std::string_view name = {}) const;

 private:
  friend class XmlDocument;
  explicit XmlElement(const tinyxml2::XMLElement* element) : element_(element) {}

  const tinyxml2::XMLElement* element_ = nullptr;
};

/// Parsed XML. Nothing is ever fetched: a DOCTYPE is skipped, and one that declares entities is
/// refused.
class XmlDocument {
 public:
  /// `text` is UTF-8 as decode_text() gives it, which heeds the declared encoding. Throws a
  /// ModelError with the line if the text is malformed, cut short or beyond the limits above.
  XmlDocument(std::string_view text, std::string file);
  XmlDocument(const XmlDocument&) = delete;
  XmlDocument& operator=(const XmlDocument&) = delete;
  ~XmlDocument();

  /// Never null.
  [[nodiscard]] XmlElement root() const;

 private:
  std::string file_;
  std::unique_ptr<tinyxml2::XMLDocument> document_;
};

/// The start tag of a text's root element.
struct XmlRoot {
  std::string_view name;  ///< Without its prefix; "" if the text does not start as XML does.
  std::string_view tag;   ///< From `<` to `>`, or to the end of a text that is cut short.
};

/// Finds the root without parsing what is in it, to recognise a format. It never throws.
XmlRoot xml_root(std::string_view text);

/// The text as the content of an element or of an attribute in either kind of quotes. Control
/// characters, which XML cannot hold, become spaces.
std::string escape_xml(std::string_view text);

/// The whole text as a finite number, whatever the locale; white space around it is allowed.
std::optional<double> parse_decimal(std::string_view text);

}  // namespace sojourn
