#include "importers/uml/staruml.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "importers/text/excerpt.h"
#include "importers/text/xml.h"
#include "importers/uml/repository.h"
#include "importers/uml/wording.h"

namespace sojourn::uml {
namespace {

using Json = nlohmann::json;
constexpr std::size_t kDeepestJson = 500;

/// StarUML's names for the features of UML.
std::string_view feature_of(std::string_view key) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 9> kFeatures = {{
      {"triggers", "trigger"},
      {"effects", "effect"},
      {"entryActivities", "entry"},
      {"exitActivities", "exit"},
      {"doActivities", "doActivity"},
      {"targetSignal", "signal"},
      {"targetOperation", "operation"},
      {"regions", "region"},
      {"exceptionHandlers", "handler"},
  }};
  for (const auto& [own, standard] : kFeatures) {
    if (own == key) return standard;
  }
  return key;
}

/// Makes an element of each object. The parser does not tell lines, so they are found by following
/// the braces in the text.
class JsonLoader : public Json::json_sax_t {
 public:
  JsonLoader(std::string_view text, Repository& repository)
      : text_(text), repository_(repository) {}

  bool null() override { return true; }
  bool boolean(bool /*value*/) override { return true; }
  bool number_integer(number_integer_t value) override { return add(std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return add(std::to_string(value)); }
  bool number_float(number_float_t value, const string_t& /*text*/) override {
    return add(fmt::format("{}", value));
  }
  bool string(string_t& value) override { return add(value); }
  bool binary(binary_t& /*value*/) override { return true; }
  bool start_array(std::size_t /*size*/) override { return deepen(); }
  bool end_array() override { return depth_-- > 0; }

  bool start_object(std::size_t /*size*/) override {
    for (bool quoted = false; offset_ < text_.size() && (quoted || text_[offset_] != '{');
         ++offset_) {
      if (text_[offset_] == '\n') ++line_;
      if (text_[offset_] == '"') quoted = !quoted;
      if (text_[offset_] == '\\') ++offset_;
    }
    ++offset_;
    open_.emplace_back();
    return deepen();
  }

  bool key(string_t& name) override {
    Open& object = open_.back();
    object.key = feature_of(name);
    if (object.element != nullptr || name == "$ref") return true;
    if (repository_.elements.size() >= kMaxXmlElements) {
      throw ModelError(
          {repository_.file, line_},
          fmt::format("the file has more than the limit of {} objects", kMaxXmlElements));
    }
    const Open outer = open_.size() > 1 ? open_[open_.size() - 2] : Open();
    object.element = &repository_.add(outer.element, {}, outer.key, {}, line_);
    return true;
  }

  bool end_object() override {
    open_.pop_back();
    return depth_-- > 0;
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const Json::exception& /*error*/) override {
    const bool is_cut = position >= text_.size();
    throw ModelError(
        location_after({repository_.file, 1, 1},
                       text_.substr(0, std::max<std::size_t>(position, 1) - 1)),
        is_cut ? "the JSON ends too soon; is the file cut short?" : "the JSON is malformed here");
  }

 private:
  struct Open {
    Element* element = nullptr;  ///< Null for a reference.
    std::string key;
  };

  bool deepen() {
    if (++depth_ <= kDeepestJson) return true;
    throw ModelError({repository_.file, line_},
                     fmt::format("the JSON is nested more than {} deep", kDeepestJson));
  }

  bool add(const std::string& value) {
    if (open_.empty()) return true;
    const bool is_reference = open_.back().key == "$ref" && open_.size() > 1;
    const Open& object = open_[open_.size() - (is_reference ? 2 : 1)];
    if (object.element == nullptr) return true;
    if (object.key == "_id") {
      repository_.set_id(*object.element, value);
    } else if (object.key == "_type") {
      object.element->type = value.starts_with("UML") ? value.substr(3) : value;
    } else {
      object.element->values.emplace_back(object.key, value);
    }
    return true;
  }

  std::string_view text_;
  Repository& repository_;
  std::vector<Open> open_;
  std::size_t depth_ = 0;
  std::size_t offset_ = 0;
  int line_ = 1;
};

std::optional<Statechart::Box> view_box(const Element& view) {
  if (view.value("width").empty()) return std::nullopt;
  const auto number = [&](std::string_view key) {
    return parse_decimal(view.value(key)).value_or(0);
  };
  return box_of({number("left"), number("top"), number("width"), number("height")});
}

void read_views(Element& diagram, Repository& repository) {
  Drawing& drawing = repository.drawings.emplace_back();
  for (Element* view : diagram.children) {
    Figure figure{view_box(*view), points_of(numbers_in(view->value("points")))};
    if (const auto label = view_box(repository.one(*view, "nameLabel"));
        label && !figure.line.empty()) {
      figure.label = {label->x + label->width / 2, label->y + label->height / 2};
    }
    if (view->type == "NoteView" || view->type == "TextView") {
      view->type = "Comment";
      view->set("body", view->value("text"));
    }
    drawing.emplace(is_comment(*view) ? view->id : std::string(view->value("model")),
                    std::move(figure));
  }
}

void adapt(Element& element, Repository& repository) {
  const std::string kind(element.value("kind"));
  const std::string_view given =
      element.value(element.value("expression").empty() ? "value" : "expression");
  if (element.type == "Event") {
    // "anyReceive" is only the default, and no wildcard.
    element.type = kind == "time" ? "TimeEvent" : "SignalEvent";
    if (kind == "time") element.set("when", given);
    if (kind == "change") element.set("changeExpression", given.empty() ? element.name() : given);
    element.set("isRelative", "true");
  } else if (element.type == "Action") {
    if (kind == "sendSignal") element.type = "SendSignalAction";
    if (kind == "acceptSignal" || kind == "acceptEvent") element.type = "AcceptEventAction";
    if (kind == "timeEvent") element.type = "AcceptTimeEventAction";
  } else if (element.type == "Tag" && element.owner != nullptr) {
    element.owner->tags.emplace_back(element.name(),
                                     given.empty() ? element.value("number") : given);
  } else if (element.type == "StatechartDiagram" || element.type == "ActivityDiagram") {
    read_views(element, repository);
  }
  if (!element.value("documentation").empty()) {
    element.tags.emplace_back("documentation", element.value("documentation"));
  }
}

}  // namespace

bool is_staruml(std::string_view text) {
  constexpr std::size_t kHead = 4096;
  const std::string_view head = trim(text.substr(0, kHead));
  return head.starts_with('{') && head.find("\"_type\"") != std::string_view::npos;
}

LoadedModel read_staruml(const Input& input) {
  Repository repository(input.file.string());
  JsonLoader loader(input.text, repository);
  Json::sax_parse(input.text, &loader);
  for (Element& element : repository.elements) adapt(element, repository);
  repository.nests_by_drawing = true;
  return assemble(read_machines(repository), input);
}

}  // namespace sojourn::uml
