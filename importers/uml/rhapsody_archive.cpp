#include <fmt/core.h>

#include <algorithm>

#include "importers/text/xml.h"
#include "importers/uml/rhapsody.h"
#include "importers/uml/wording.h"

namespace sojourn::uml {
namespace {

constexpr std::string_view kMagic = "I-Logix-RPY-Archive";
constexpr std::string_view kContainer = "IRPYRawContainer";
constexpr int kDeepestBlock = 200;

/// Takes the keys of one object. A container's go to its owner, and a handle's make a reference.
class Receiver {
 public:
  Receiver(Repository& repository, Element* owner, std::string_view type, std::string_view role,
           int line)
      : repository_(repository), role_(role), element_(owner) {
    is_handle_ = type.ends_with("Handle") && owner != nullptr;
    is_container_ = type == kContainer && owner != nullptr;
    if (repository.elements.size() >= kMaxXmlElements) {
      throw ModelError(
          {repository.file, line},
          fmt::format("the file has more than the limit of {} objects", kMaxXmlElements));
    }
    if (!is_handle_ && !is_container_) element_ = &repository.add(owner, type, role, {}, line);
  }

  void take(std::string_view key, std::string text) {
    if (is_handle_) {
      if (key == "_id" || key == "_hid")
        element_->values.emplace_back(role_, std::move(text));
      else if (key == "_name" || key == "_hname")
        element_->tags.emplace_back(role_, std::move(text));
    } else if (key == "_id" && !is_container_) {
      repository_.set_id(*element_, text);
    } else if (!is_container_ && !text.empty() && text != "NULL") {
      element_->values.emplace_back(key, std::move(text));
    }
  }

  [[nodiscard]] Element* element() const { return element_; }
  [[nodiscard]] std::string_view role_of(std::string_view key) const {
    return is_container_ ? role_ : key;
  }

 private:
  Repository& repository_;
  std::string_view role_;
  Element* element_;
  bool is_handle_ = false;
  bool is_container_ = false;
};

/// `{ Type - key = value; - key = { Type ... } }`
class BlockParser {
 public:
  BlockParser(std::string_view text, Repository& repository)
      : text_(text), repository_(repository) {}

  void parse() {
    while (peek() != '{') take();
    block(nullptr, {}, 0);
  }

 private:
  [[noreturn]] void fail(std::string message) const {
    throw ModelError({repository_.file, line_}, std::move(message));
  }

  [[nodiscard]] char peek() const {
    if (at_ >= text_.size()) fail("the text ends inside a block; is the file cut short?");
    return text_[at_];
  }

  char take() {
    const char c = peek();
    ++at_;
    if (c == '\n') ++line_;
    return c;
  }

  char after_blanks() {
    while (static_cast<unsigned char>(peek()) <= ' ') take();
    return peek();
  }

  std::string_view word() {
    after_blanks();
    const std::size_t begin = at_;
    while (static_cast<unsigned char>(peek()) > ' ' && peek() != '=' && peek() != '}') take();
    return text_.substr(begin, at_ - begin);
  }

  std::string value() {
    std::string text;
    for (bool quoted = false; quoted || peek() != ';';) {
      const char c = take();
      if (c == '"') {
        quoted = !quoted;
      } else if (quoted && c == '\\' && (peek() == '"' || peek() == '\\')) {
        text += take();
      } else if (!quoted && c == '\'' && text_.substr(at_).find('\'') == 1) {
        text += take();
        take();
      } else if (!quoted && (c == '{' || c == '}')) {
        fail("a `;` is missing after this value");
      } else {
        text += c;
      }
    }
    take();
    return std::string(trim(text));
  }

  void block(Element* owner, std::string_view role, int depth) {
    if (depth > kDeepestBlock)
      fail(fmt::format("blocks are nested more than {} deep", kDeepestBlock));
    take();
    const int line = line_;
    Receiver receiver(repository_, owner, word(), role, line);
    std::string_view key;
    while (after_blanks() != '}') {
      if (peek() == '{') {
        block(receiver.element(), receiver.role_of(key), depth + 1);
      } else if (text_.substr(at_).starts_with("- ")) {
        take();
        key = word();
        if (after_blanks() != '=')
          fail(fmt::format("expected `=` after `{}`", key.substr(0, kMagic.size())));
        take();
      } else {
        receiver.take(key, value());
      }
    }
    take();
  }

  std::string_view text_;
  Repository& repository_;
  std::size_t at_ = 0;
  int line_ = 1;
};

void load_object(const XmlElement& object, Element* owner, std::string_view role,
                 Repository& repository) {
  Receiver receiver(repository, owner, object.name(), role, object.where().line);
  for (const XmlElement& field : object.children()) {
    if (object.name() == kContainer && field.child()) {
      load_object(field, receiver.element(), role, repository);
    } else if (field.name() == "AggregatesList") {
      for (const XmlElement& part : field.children()) receiver.take("part", part.text());
    } else if (field.child()) {
      for (const XmlElement& inner : field.children()) {
        load_object(inner, receiver.element(), field.name(), repository);
      }
    } else {
      receiver.take(field.name(), replace_all(field.text(), "%0D", ""));
    }
  }
}

}  // namespace

bool is_rhapsody(std::string_view text) {
  return trim(text.substr(0, 2 * kMagic.size())).starts_with(kMagic) ||
         xml_root(text).name == "RhapsodyArchive";
}

void load_rhapsody(std::string_view text, Repository& repository) {
  if (xml_root(text).name.empty()) {
    BlockParser(text, repository).parse();
    return;
  }
  const XmlDocument document(text, repository.file);
  for (const XmlElement& object : document.root().child("RHAPSODY-MODEL").children()) {
    load_object(object, nullptr, {}, repository);
  }
  for (Element& element : repository.elements) {
    for (const auto& [key, id] : element.values) {
      Element* part = key == "part" ? repository.find(id) : nullptr;
      if (part != nullptr && part->owner == nullptr) Repository::move(*part, element, "part");
    }
  }
}

}  // namespace sojourn::uml
