#include "importers/uml/mermaid_lines.h"

#include <algorithm>

#include "importers/uml/wording.h"

namespace sojourn::uml {
namespace {

bool is_header(std::string_view line) {
  line = trim(line.substr(0, line.find_first_of(";%")));
  return line == "stateDiagram" || line == "stateDiagram-v2";
}

class MermaidFilter {
 public:
  explicit MermaidFilter(std::vector<PlantUmlDiagram>& diagrams) : diagrams_(diagrams) {}

  void read(Excerpt line) {
    if (!closing_.empty()) {
      if (line.text.ends_with(closing_)) {
        closing_ = {};
      } else if (closing_ == "end note") {
        diagrams_.back().add_to_note(line);
      }
    } else if (is_header(line.text)) {
      diagrams_.emplace_back().name = std::exchange(title_, {});
      diagrams_.back().where = line.where;
      diagrams_.back().is_mermaid = is_open_ = true;
    } else if (line.text.starts_with("```") || line.text.starts_with("~~~") || line.text == ":::" ||
               line.text.starts_with("</")) {
      is_open_ = false;
    } else if (!is_open_) {
      if (line.accept("title:")) title_ = replace_all(line.text, "\"", "");
    } else {
      read_statement(line);
    }
  }

  void finish() const {
    if (!closing_.empty()) throw ModelError(opened_, "`" + std::string(closing_) + "` is missing");
  }

 private:
  void read_statement(Excerpt line) {
    opened_ = line.where;
    if (line.text.starts_with("%%{") && line.text.find("}%%") == kNowhere) closing_ = "}%%";
    line = line.first(line.text.find("%%")).trimmed();
    Excerpt rest = line;
    const std::string_view word = rest.take_word();
    const bool is_about_a_state =
        rest.text.starts_with("-->") || rest.text.starts_with(':') || rest.empty();
    if (word == "accTitle" || word == "accDescr") {
      if (rest.text.starts_with('{') && !rest.text.ends_with('}')) closing_ = "}";
    } else if (is_one_of(word, {"note"}) && !is_about_a_state) {
      if (diagrams_.back().start_note(rest)) closing_ = "end note";
    } else if (is_about_a_state || !is_one_of(word, {"direction", "classDef", "class", "style",
                                                     "click", "hide", "scale", "title"})) {
      if (line.text.ends_with(';')) line = line.first(line.text.size() - 1).trimmed();
      if (!line.empty()) diagrams_.back().lines.push_back(line);
    }
  }

  std::vector<PlantUmlDiagram>& diagrams_;
  std::string title_;
  std::string_view closing_;  ///< What ends the block that is being dropped.
  SourceLocation opened_;
  bool is_open_ = false;
};

}  // namespace

bool is_mermaid(std::string_view text) {
  constexpr std::size_t kLongestIndent = 200;
  for (std::size_t at = text.find("stateDiagram"); at != kNowhere;
       at = text.find("stateDiagram", at + 1)) {
    const std::string_view around =
        text.substr(at - std::min(at, kLongestIndent), 2 * kLongestIndent);
    const std::string_view line =
        around.substr(around.rfind('\n', std::min(at, kLongestIndent)) + 1);
    if (is_header(line.substr(0, line.find('\n')))) return true;
  }
  return false;
}

std::vector<PlantUmlDiagram> split_mermaid(std::string_view text, const std::string& file) {
  std::vector<PlantUmlDiagram> diagrams;
  MermaidFilter filter(diagrams);
  for (const Excerpt& line : lines_of(text, file)) filter.read(line);
  filter.finish();
  return diagrams;
}

}  // namespace sojourn::uml
