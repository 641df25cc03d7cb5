#include "importers/uml/plantuml_lines.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "importers/uml/wording.h"
#include "solver/expression/names.h"

namespace sojourn::uml {
namespace {

using namespace std::string_view_literals;

constexpr std::array kStyling = {
    "skinparam"sv, "skinparamlocked"sv, "skin"sv, "hide"sv,        "show"sv,         "scale"sv,
    "caption"sv,   "mainframe"sv,       "set"sv,  "allowmixing"sv, "allow_mixing"sv, "url"sv,
    "page"sv,      "sprite"sv};
constexpr std::array kProse = {"title"sv, "legend"sv, "header"sv, "footer"sv};
constexpr std::array kSides = {"left"sv, "right"sv, "center"sv, "top"sv, "bottom"sv};
constexpr std::array kTags = {"b"sv,    "i"sv,    "u"sv,    "s"sv, "color"sv,
                              "size"sv, "back"sv, "font"sv, "br"sv};

template <std::size_t Size>
std::string_view accept_any(Excerpt& line, const std::array<std::string_view, Size>& words) {
  const auto* found =
      std::ranges::find_if(words, [&](auto word) { return line.accept_word(word); });
  return found == words.end() ? ""sv : *found;
}

/// After a first word: whether the line goes on as an arrow or a description. No word is reserved.
bool is_about_a_state(std::string_view rest) {
  if (rest.starts_with(':') || rest.starts_with("[H") || rest.starts_with('.')) return true;
  return rest.starts_with("<-") || (rest.starts_with('-') && rest.find('>') != kNowhere);
}

/// Drops the lines that are comments, notes and styling.
class LineFilter {
 public:
  [[nodiscard]] bool keeps(const Excerpt& line, PlantUmlDiagram& diagram) {
    if (in_action_ || (closing_.empty() && action_start(line.text) != kNowhere)) {
      in_action_ = !ends_action(line.text, !in_action_);
      return true;
    }
    if (!closing_.empty()) {
      if (closes(line)) closing_.clear();
      if (closing_ == "end note" || closing_ == "end legend") diagram.add_to_note(line);
      return false;
    }
    opened_ = line.where;
    if (line.empty() || line.text.starts_with('\'')) return false;
    if (line.text.starts_with("<style>")) {
      if (!line.text.ends_with("</style>")) closing_ = "</style>";
      return false;
    }
    Excerpt rest = line;
    if (rest.accept("!")) {
      const std::string_view word = rest.take_word();
      const bool is_one_line = word.starts_with("include") || word == "define" || rest.accept("$");
      if (is_one_line) diagram.directives.push_back(line);
      return !is_one_line && !is_one_of(word, {"theme", "pragma"});
    }
    rest.take_word();
    return is_about_a_state(rest.text) || !is_decoration(line, diagram);
  }

  void finish() const {
    if (!closing_.empty()) throw ModelError(opened_, fmt::format("`{}` is missing", closing_));
  }

 private:
  bool is_decoration(Excerpt line, PlantUmlDiagram& diagram) {
    if (!accept_any(line, kStyling).empty()) {
      depth_ = 1;
      if (line.text.ends_with('{')) closing_ = "}";
      return true;
    }
    line.accept_word("floating");
    if (line.accept_word("note")) {
      if (line.text.ends_with('{')) {
        depth_ = 1;
        closing_ = "}";
      } else if (diagram.start_note(line)) {
        closing_ = "end note";
      }
      return true;
    }
    const bool is_placed = !accept_any(line, kSides).empty();
    if (const std::string_view word = accept_any(line, kProse); !word.empty()) {
      while (word == "legend" && !accept_any(line, kSides).empty()) {
      }
      if (line.empty()) closing_ = fmt::format("end {}", word);
      if (closing_ == "end legend") diagram.start_note(line);
      return true;
    }
    return is_placed && line.accept_word("to");
  }

  bool closes(const Excerpt& line) {
    if (closing_ == "</style>") return line.text.ends_with(closing_);
    if (closing_ == "}") {
      depth_ += (line.text.ends_with('{') ? 1 : 0) - (line.text == "}" ? 1 : 0);
      return depth_ == 0;
    }
    return same_keyword(line.text.substr(0, 3), "end") &&
           same_keyword(line.from(3).trimmed().text, closing_.substr(4));
  }

  std::string closing_;  ///< What ends the block that is being dropped.
  SourceLocation opened_;
  int depth_ = 0;
  bool in_action_ = false;
};

std::optional<std::string> diagram_name(Excerpt line) {
  if (!line.accept("@") || !line.accept_word("startuml")) return std::nullopt;
  if (line.accept("(id=")) line = line.first(line.text.find(')'));
  std::string name(line.text);
  std::erase(name, '"');
  return name;
}

/// The length of the line break or markup that the text starts with, or 0.
std::size_t markup_length(std::string_view text) {
  for (const std::string_view mark : {"\\n"sv, "\\l"sv, "\\r"sv, "\\t"sv}) {
    if (text.starts_with(mark)) return mark.size();
  }
  constexpr std::size_t kLongestTag = 40;
  const std::size_t end = text.starts_with('<') ? text.substr(0, kLongestTag).find('>') : kNowhere;
  if (end == kNowhere) return 0;
  std::string_view tag = text.substr(1, end - 1);
  if (tag.starts_with('/')) tag.remove_prefix(1);
  if (tag.starts_with("br")) tag = trim(tag.substr(0, tag.find('/')));
  tag = tag.substr(0, tag.find(':'));
  return std::ranges::find(kTags, tag) != kTags.end() ? end + 1 : 0;
}

}  // namespace

std::vector<Excerpt> lines_of(std::string_view text, const std::string& file) {
  std::vector<Excerpt> lines;
  for (int number = 1; !text.empty(); ++number) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    Excerpt line = Excerpt{text.substr(0, end), {{}, number, 1}}.trimmed();
    text.remove_prefix(std::min(end + 1, text.size()));
    if (line.empty()) continue;
    line.where.file = file;
    lines.push_back(std::move(line));
  }
  return lines;
}

std::size_t action_start(std::string_view line) {
  Excerpt rest{line, {}};
  const std::size_t colon = line.find(':');
  if (colon == kNowhere) return colon;
  if (line.starts_with('#')) {
    rest.take(colon + 1);
    const bool is_choice =
        (rest.accept_word("if") || rest.accept_word("switch")) && rest.text.starts_with('(');
    return is_choice || rest.text.starts_with('(') ? kNowhere : colon;
  }
  if (!rest.accept_word("backward")) rest.accept_word("repeat");
  // A state may be called `repeat`, and its description has no `;`.
  return rest.text.starts_with(':') && (colon == 0 || line.ends_with(';')) ? colon : kNowhere;
}

bool ends_action(std::string_view line, bool is_first) {
  if (!is_first) return line.ends_with(';') || line.ends_with(">>");
  if (line.ends_with('>') && !line.ends_with(">>") && line.find("</") != kNowhere) return false;
  return !line.empty() && std::string_view(";|<>/]}").find(line.back()) != kNowhere;
}

bool PlantUmlDiagram::start_note(Excerpt rest) {
  Note& note = notes.emplace_back(Note{{}, rest.where, {}});
  if (rest.accept("\"")) {
    note.text = rest.text.substr(0, rest.text.rfind('"'));
  } else {
    const std::size_t colon = rest.text.find(':');
    if (colon != kNowhere) note.text = trim(rest.text.substr(colon + 1));
    accept_any(rest, kSides);
    if (rest.accept_word("of")) note.subject = rest.take_word();
    if (colon == kNowhere) return true;
  }
  note.text =
      replace_all(replace_all(replace_all(note.text, "\\n", "\n"), "<br>", "\n"), "<br/>", "\n");
  return false;
}

void PlantUmlDiagram::add_to_note(const Excerpt& line) {
  Note& note = notes.back();
  if (note.text.empty()) note.where = line.where;
  const int gap = note.text.empty() ? 0 : line.where.line - note.last_line;
  note.text.append(static_cast<std::size_t>(gap), '\n').append(line.text);
  note.last_line = line.where.line;
}

std::string without_block_comments(std::string_view text, const std::string& file) {
  std::string result;
  bool at_line_start = true;
  std::size_t owed_lines = 0;
  for (std::size_t i = 0; i < text.size();) {
    std::size_t end = i + 1;
    if (text.substr(i).starts_with("/'")) {
      end = text.find("'/", i + 2);
      if (end == kNowhere) {
        throw ModelError(location_after({file, 1, 1}, text.substr(0, i)),
                         "this comment is not closed; add `'/`");
      }
      for (end += 2; i < end; ++i) {
        const bool continues = (static_cast<unsigned char>(text[i]) & 0xC0U) == 0x80U;
        if (!continues) result += text[i] == '\n' ? '\n' : ' ';
      }
      continue;
    }
    if (text.substr(i).starts_with("\\\n")) {
      // The line goes on, and its break comes after it.
      result += "  ";
      ++owed_lines;
      i += 2;
      continue;
    }
    if (text[i] == '\n') result.append(std::exchange(owed_lines, 0), '\n');
    if (at_line_start && text[i] == '\'') end = std::min(text.find('\n', i), text.size());
    at_line_start = text[i] == '\n' || (at_line_start && (text[i] == ' ' || text[i] == '\t'));
    result += text.substr(i, end - i);
    i = end;
  }
  return result;
}

std::vector<PlantUmlDiagram> split_diagrams(std::string_view text, const std::string& file) {
  const std::vector<Excerpt> lines = lines_of(text, file);
  const bool is_marked = std::ranges::any_of(
      lines, [](const Excerpt& line) { return diagram_name(line).has_value(); });
  std::vector<PlantUmlDiagram> diagrams;
  if (!is_marked) diagrams.emplace_back().where = {file};
  bool is_open = !is_marked;
  LineFilter filter;
  for (const Excerpt& line : lines) {
    if (std::optional<std::string> name = diagram_name(line)) {
      if (is_open) break;
      diagrams.emplace_back().name = std::move(*name);
      diagrams.back().where = line.where;
      is_open = true;
    } else if (same_keyword(line.text.substr(0, 7), "@enduml")) {
      filter.finish();
      is_open = false;
    } else if (is_open && filter.keeps(line, diagrams.back())) {
      diagrams.back().lines.push_back(line);
    }
  }
  filter.finish();
  if (is_marked && is_open) {
    throw ModelError(diagrams.back().where, "`@enduml` is missing; is the file cut short?");
  }
  return diagrams;
}

std::string without_markup(std::string_view label) {
  std::string text(label);
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::size_t length = markup_length(label.substr(i));
    text.replace(i, length, length, ' ');
  }
  // Bold and italics come in pairs; a single `**` or `//` is left for the reader to refuse.
  for (const std::string_view mark : {"**"sv, "//"sv}) {
    for (std::size_t first = text.find(mark); first != kNowhere; first = text.find(mark, first)) {
      const std::size_t second = text.find(mark, first + 2);
      if (second == kNowhere) break;
      text.replace(first, 2, "  ").replace(second, 2, "  ");
    }
  }
  return text;
}

std::string plain_text(std::string_view label) {
  std::string text;
  for (const char c : without_markup(label)) {
    if (c != ' ' || (!text.empty() && text.back() != ' ')) text += c;
  }
  if (text.ends_with(' ')) text.pop_back();
  return text;
}

}  // namespace sojourn::uml
