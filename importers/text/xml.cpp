#include "importers/text/xml.h"

#include <fmt/core.h>
#include <tinyxml2.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "solver/expression/names.h"

namespace sojourn {
namespace {

constexpr std::size_t kNotInXml = std::string_view::npos;
constexpr std::string_view kXmlBlanks = " \t\r\n";

std::string_view without_blanks(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kXmlBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kXmlBlanks) + 1);
}

std::string_view local_part(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

std::string_view prefix_part(std::string_view name) {
  const std::size_t colon = name.find(':');
  return colon == kNotInXml ? std::string_view() : name.substr(0, colon);
}

bool contains_in_any_case(std::string_view text, std::string_view part) {
  for (std::size_t i = 0; i + part.size() <= text.size(); ++i) {
    if (same_keyword(text.substr(i, part.size()), part)) return true;
  }
  return false;
}

/// What stands between a `<` and its `>`.
struct Markup {
  enum class Kind { Comment, Data, Instruction, Doctype, Start, Empty, End };
  Kind kind = Kind::Start;
  std::size_t size = kNotInXml;  ///< kNotInXml if it is not closed.
  std::size_t attributes = 0;
};

Markup markup_at(std::string_view text) {
  using Kind = Markup::Kind;
  const auto until = [&](Kind kind, std::string_view closing) {
    const std::size_t end = text.find(closing, 2);
    return Markup{kind, end == kNotInXml ? end : end + closing.size()};
  };
  if (text.starts_with("<!--")) return until(Kind::Comment, "-->");
  if (text.starts_with("<![CDATA[")) return until(Kind::Data, "]]>");
  if (text.starts_with("<?")) return until(Kind::Instruction, "?>");
  if (text.starts_with("</")) return until(Kind::End, ">");
  Markup markup{text.starts_with("<!") ? Kind::Doctype : Kind::Start};
  bool in_subset = false;
  for (std::size_t i = 1; i < text.size(); ++i) {
    const char c = text[i];
    if (c == '"' || c == '\'') {
      i = text.find(c, i + 1);
      ++markup.attributes;
    } else if (in_subset && text.substr(i).starts_with("<!--")) {
      i = text.find("-->", i);
    } else if (markup.kind == Kind::Doctype && (c == '[' || c == ']')) {
      in_subset = c == '[';
    } else if (c == '>' && !in_subset) {
      if (markup.kind == Kind::Start && text[i - 1] == '/') markup.kind = Kind::Empty;
      markup.size = i + 1;
      break;
    }
    if (i == kNotInXml) break;
  }
  return markup;
}

std::string_view tag_name(std::string_view tag) {
  tag.remove_prefix(tag.starts_with("</") ? 2 : 1);
  constexpr std::size_t kLongestShown = 200;
  return tag.substr(0, std::min(tag.find_first_of(" \t\r\n/>"), kLongestShown));
}

/// Checks the limits and the nesting before tinyxml2 sees the text: its time grows with the square
/// of the attributes, and its messages do not say what is missing. Blanks out the DOCTYPE and the
/// processing instructions, which it cannot skip.
class Screening {
 public:
  Screening(std::string_view text, const std::string& file) : text_(text), file_(file) {}

  std::string run() && {
    std::string result(text_);
    std::size_t done = 0;
    for (std::size_t at = text_.find('<'); at != kNotInXml; at = text_.find('<', done)) {
      check_references(done, at);
      const Markup markup = markup_at(text_.substr(at));
      if (markup.size == kNotInXml) fail(at, "this tag is not closed; is the file cut short?");
      done = at + markup.size;
      if (markup.kind == Markup::Kind::Doctype &&
          text_.substr(at, markup.size).find("<!ENTITY") != kNotInXml) {
        fail(at, "the DOCTYPE declares entities, which are not read; write out their values");
      }
      if (markup.kind == Markup::Kind::Doctype || markup.kind == Markup::Kind::Instruction) {
        for (std::size_t i = at; i < done; ++i) result[i] = result[i] == '\n' ? '\n' : ' ';
      } else if (markup.kind != Markup::Kind::Comment && markup.kind != Markup::Kind::Data) {
        check_references(at, done);
        check_tag(markup, at);
      }
    }
    if (!open_.empty()) {
      fail(text_.size() - 1, fmt::format("the text ends inside `<{}>` of line {}; is the file cut "
                                         "short?",
                                         name_at(open_.back()), line_of(open_.back())));
    }
    return result;
  }

 private:
  void check_tag(const Markup& markup, std::size_t at) {
    if (markup.kind == Markup::Kind::End) {
      if (open_.empty()) fail(at, fmt::format("`</{}>` closes nothing", name_at(at)));
      if (name_at(open_.back()) != name_at(at)) {
        fail(at, fmt::format("`</{}>` does not match `<{}>` of line {}", name_at(at),
                             name_at(open_.back()), line_of(open_.back())));
      }
      open_.pop_back();
      return;
    }
    if (open_.empty() && elements_ > 0) fail(at, "XML has one root element, and this is a second");
    if (++elements_ > kMaxXmlElements) {
      fail(at, fmt::format("the file has more than the limit of {} elements", kMaxXmlElements));
    }
    if (markup.attributes > kMaxXmlAttributes) {
      fail(at, fmt::format("the element has more than {} attributes", kMaxXmlAttributes));
    }
    if (open_.size() >= kMaxXmlDepth) {
      fail(at, fmt::format("elements are nested more than {} deep", kMaxXmlDepth));
    }
    if (markup.kind == Markup::Kind::Start) open_.push_back(at);
  }

  /// tinyxml2 would turn a wrong `&#...;` into text that is not UTF-8.
  void check_references(std::size_t begin, std::size_t end) const {
    const std::string_view text = text_.substr(0, end);
    for (std::size_t at = text.find("&#", begin); at != kNotInXml; at = text.find("&#", at + 2)) {
      constexpr std::size_t kLongest = 10;
      std::string_view digits = text.substr(at + 2, kLongest);
      const bool is_hex = digits.starts_with('x');
      digits.remove_prefix(is_hex ? 1 : 0);
      unsigned long code = 0;
      const char* last = digits.data() + digits.size();
      const char* after = std::from_chars(digits.data(), last, code, is_hex ? 16 : 10).ptr;
      const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
      if (after == last || *after != ';' || code == 0 || code > 0x10FFFF || is_surrogate) {
        fail(at, "this `&#...;` is not the number of a character");
      }
    }
  }

  [[nodiscard]] std::string_view name_at(std::size_t at) const {
    constexpr std::size_t kEnough = 256;
    return tag_name(text_.substr(at, kEnough));
  }

  [[nodiscard]] int line_of(std::size_t at) const {
    return 1 + static_cast<int>(std::ranges::count(text_.substr(0, at), '\n'));
  }

  [[noreturn]] void fail(std::size_t at, std::string message) const {
    throw ModelError({file_, line_of(at)}, std::move(message));
  }

  std::string_view text_;
  const std::string& file_;
  std::vector<std::size_t> open_;
  std::size_t elements_ = 0;
};

const char* explain_xml_error(tinyxml2::XMLError error) {
  switch (error) {
    case tinyxml2::XML_ERROR_PARSING_ATTRIBUTE:
      return "an attribute is repeated, or is not written as name=\"value\"";
    case tinyxml2::XML_ERROR_PARSING_TEXT:
      return "there is text outside the root element";
    case tinyxml2::XML_ERROR_EMPTY_DOCUMENT:
      return "there is no element";
    default:
      return "a tag is faulty";
  }
}

const tinyxml2::XMLAttribute* find_attribute(const tinyxml2::XMLElement* element,
                                             std::string_view name) {
  const auto* found = element == nullptr ? nullptr : element->FirstAttribute();
  while (found != nullptr && found->Name() != name) found = found->Next();
  return found;
}

}  // namespace

std::string_view XmlElement::name() const {
  return element_ == nullptr ? std::string_view() : local_part(element_->Name());
}

std::string_view XmlElement::prefix() const {
  return element_ == nullptr ? std::string_view() : prefix_part(element_->Name());
}

std::string_view XmlElement::space_of(std::string_view prefix) const {
  const std::string declaration = prefix.empty() ? "xmlns" : "xmlns:" + std::string(prefix);
  for (XmlElement around = *this; around; around = around.parent()) {
    if (const auto* found = find_attribute(around.element_, declaration)) return found->Value();
  }
  return {};
}

SourceLocation XmlElement::where() const {
  if (element_ == nullptr) return {};
  return {*static_cast<const std::string*>(element_->GetDocument()->GetUserData()),
          element_->GetLineNum()};
}

std::string_view XmlElement::attribute(std::string_view name) const {
  const auto* found = find_attribute(element_, name);
  return found == nullptr ? std::string_view() : found->Value();
}

bool XmlElement::has_attribute(std::string_view name) const {
  return find_attribute(element_, name) != nullptr;
}

std::string_view XmlElement::attribute_in(std::string_view space, std::string_view name) const {
  if (element_ == nullptr) return {};
  for (const auto* each = element_->FirstAttribute(); each != nullptr; each = each->Next()) {
    const std::string_view written = each->Name();
    if (!written.ends_with(name) || written == name || local_part(written) != name) continue;
    const std::string_view prefix = prefix_part(written);
    const std::string_view declared = space_of(prefix);
    if (contains_in_any_case(declared.empty() ? prefix : declared, space)) return each->Value();
  }
  return {};
}

std::vector<XmlElement::Attribute> XmlElement::attributes() const {
  std::vector<Attribute> all;
  if (element_ == nullptr) return all;
  for (const auto* each = element_->FirstAttribute(); each != nullptr; each = each->Next()) {
    all.push_back({each->Name(), each->Value()});
  }
  return all;
}

std::optional<double> XmlElement::number(std::string_view name) const {
  return parse_decimal(attribute(name));
}

std::string XmlElement::text() const {
  std::string whole;
  if (element_ == nullptr) return whole;
  for (const auto* node = element_->FirstChild(); node != nullptr; node = node->NextSibling()) {
    if (node->ToText() != nullptr) whole += node->Value();
  }
  return std::string(without_blanks(whole));
}

XmlElement XmlElement::parent() const {
  return XmlElement(element_ == nullptr ? nullptr : element_->Parent()->ToElement());
}

XmlElement XmlElement::child(std::string_view name) const {
  const auto* found = element_ == nullptr ? nullptr : element_->FirstChildElement();
  while (found != nullptr && !name.empty() && local_part(found->Name()) != name) {
    found = found->NextSiblingElement();
  }
  return XmlElement(found);
}

std::vector<XmlElement> XmlElement::children(std::string_view name) const {
  std::vector<XmlElement> found;
  for (const auto* each = child().element_; each != nullptr; each = each->NextSiblingElement()) {
    if (name.empty() || local_part(each->Name()) == name) found.push_back(XmlElement(each));
  }
  return found;
}

std::vector<XmlElement> XmlElement::descendants(std::string_view name) const {
  std::vector<XmlElement> found;
  for (const auto* each = child().element_; each != nullptr;) {
    if (name.empty() || local_part(each->Name()) == name) found.push_back(XmlElement(each));
    const auto* next = each->FirstChildElement();
    for (; next == nullptr && each != element_; each = each->Parent()->ToElement()) {
      next = each->NextSiblingElement();
    }
    each = next;
  }
  return found;
}

XmlDocument::XmlDocument(std::string_view text, std::string file)
    : file_(std::move(file)), document_(std::make_unique<tinyxml2::XMLDocument>()) {
  const std::string screened = Screening(text, file_).run();
  tinyxml2::XMLError error = document_->Parse(screened.data(), screened.size());
  if (error == tinyxml2::XML_SUCCESS && !root()) error = tinyxml2::XML_ERROR_EMPTY_DOCUMENT;
  if (error != tinyxml2::XML_SUCCESS) {
    throw ModelError({file_, document_->ErrorLineNum()},
                     fmt::format("the XML is malformed: {}", explain_xml_error(error)));
  }
  document_->SetUserData(&file_);
}

XmlDocument::~XmlDocument() = default;

XmlElement XmlDocument::root() const {
  return XmlElement(document_->RootElement());
}

XmlRoot xml_root(std::string_view text) {
  for (text = without_blanks(text); text.starts_with('<');) {
    const Markup markup = markup_at(text);
    if (markup.kind == Markup::Kind::Start || markup.kind == Markup::Kind::Empty) {
      return {local_part(tag_name(text)), text.substr(0, markup.size)};
    }
    if (markup.size == kNotInXml) break;
    text = without_blanks(text.substr(markup.size));
  }
  return {};
}

std::string escape_xml(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '&') {
      escaped += "&amp;";
    } else if (c == '<') {
      escaped += "&lt;";
    } else if (c == '>') {
      escaped += "&gt;";
    } else if (c == '"') {
      escaped += "&quot;";
    } else if (c == '\'' || c == '\n' || c == '\r' || c == '\t') {
      escaped += fmt::format("&#{};", static_cast<int>(c));
    } else {
      escaped += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
  }
  return escaped;
}

std::optional<double> parse_decimal(std::string_view text) {
  text = without_blanks(text);
  if (text.starts_with('+')) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return {};
  return value;
}

}  // namespace sojourn
