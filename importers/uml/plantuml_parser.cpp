#include "importers/uml/plantuml_parser.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "importers/uml/label.h"
#include "importers/uml/wording.h"
#include "solver/expression/fault_list.h"
#include "solver/expression/names.h"

namespace sojourn::uml {
namespace {

using Kind = Statechart::Vertex::Kind;
constexpr std::size_t kLongestLine = 10'000;

struct Stereotype {
  std::string_view name;
  Kind kind;
};

/// Any other stereotype only chooses a style.
constexpr std::array<Stereotype, 15> kStereotypes = {{
    {"choice", Kind::Choice},
    {"start", Kind::Initial},
    {"end", Kind::Final},
    {"history", Kind::ShallowHistory},
    {"history*", Kind::DeepHistory},
    {"fork", Kind::Fork},
    {"join", Kind::Join},
    {"junction", Kind::Junction},
    {"terminate", Kind::Terminate},
    {"entryPoint", Kind::EntryPoint},
    {"exitPoint", Kind::ExitPoint},
    {"inputPin", Kind::EntryPoint},
    {"outputPin", Kind::ExitPoint},
    {"expansionInput", Kind::EntryPoint},
    {"expansionOutput", Kind::ExitPoint},
}};

/// Takes up to the closing mark and past it.
std::string_view take_until(Excerpt& line, std::string_view closing) {
  const std::size_t end = line.text.find(closing);
  if (end == kNowhere) throw ModelError(line.where, fmt::format("`{}` is missing", closing));
  return line.take(end + closing.size()).substr(0, end);
}

std::string take_name(Excerpt& line) {
  if (line.accept("\"")) return plain_text(take_until(line, "\""));
  std::string name(line.take_word());
  while (!name.empty() && line.accept(".")) name.append(".").append(line.take_word());
  return name;
}

/// Takes `#red`, `##[dashed]blue` or `#pink;line:red`.
bool skip_colour(Excerpt& line) {
  if (!line.text.starts_with('#')) return false;
  std::size_t end = std::min(line.text.find_first_of(" \t{<"), line.text.size());
  for (std::size_t colon = line.text.find(':'); colon < end;
       colon = line.text.find(':', colon + 1)) {
    const std::string_view key = line.text.substr(0, colon);
    if (!key.ends_with("line") && !key.ends_with("text") && !key.ends_with("back")) end = colon;
  }
  line.take(end);
  return true;
}

Mention take_mention(Excerpt& line) {
  Mention mention{Kind::State, {}, line.where};
  if (line.accept("[*]")) {
    mention.kind = Kind::Initial;
    return mention;
  }
  if (line.text.starts_with("==")) {
    line.take(line.text.find_first_not_of('='));
    mention.name = take_name(line);
    line.take(line.text.find_first_not_of('='));
    mention.is_bar = !mention.name.empty();
    if (mention.is_bar) return mention;
  }
  mention.name = take_name(line);
  if (line.accept("[H]") || line.accept("[h]")) mention.kind = Kind::ShallowHistory;
  if (line.accept("[H*]") || line.accept("[h*]")) mention.kind = Kind::DeepHistory;
  if (mention.kind == Kind::State && mention.name.empty()) {
    throw ModelError(
        mention.where,
        "expected the name of a state, `[*]` or `[H]`; only state and activity diagrams are read");
  }
  return mention;
}

void skip_shaft(Excerpt& line) {
  constexpr std::array<std::string_view, 11> kDirections = {
      "left", "right", "up", "down", "le", "ri", "do", "l", "r", "u", "d"};
  for (;;) {
    if (line.accept("-")) continue;
    Excerpt ahead = line;
    if (!line.text.starts_with("[*") && !line.text.starts_with("[H") && line.accept("[")) {
      take_until(line, "]");
    } else if (std::ranges::any_of(kDirections, [&](auto way) { return ahead.accept_word(way); }) &&
               ahead.text.find_first_of("->[") == 0 && !ahead.text.starts_with("[H")) {
      line = ahead;
    } else {
      return;
    }
  }
}

/// `-[hidden]->` only moves states about in the drawing.
enum class ArrowForm { Forward, Backward, Hidden };

ArrowForm take_arrow(Excerpt& line) {
  const Excerpt start = line;
  const bool backward = line.accept("<");
  const bool has_shaft = line.text.starts_with('-');
  skip_shaft(line);
  const std::string_view shaft = start.text.substr(0, start.text.size() - line.text.size());
  const bool is_hidden = shaft.find("hidden") != kNowhere;
  const bool forward = line.accept(">o ") || line.accept(">O ") || line.accept(">");
  if (has_shaft && is_hidden) return ArrowForm::Hidden;
  if (!has_shaft || forward == backward) {
    throw ModelError(start.where,
                     "expected an arrow with one head, such as `-->`, or a `:`; only state and "
                     "activity diagrams are read");
  }
  return forward ? ArrowForm::Forward : ArrowForm::Backward;
}

class Parser {
 public:
  explicit Parser(std::vector<Diagnostic>& warnings) : warnings_(warnings) {}

  Outline parse(const PlantUmlDiagram& diagram) && {
    outline_.name = diagram.name;
    is_mermaid_ = diagram.is_mermaid;
    for (const Excerpt& line : diagram.lines) {
      faults_.attempt([&] { read_line(line); });
    }
    for (const SourceLocation& where : open_)
      faults_.add({where, "this state is not closed; add `}`"});
    faults_.throw_if_any();
    return std::move(outline_);
  }

 private:
  void read_line(const Excerpt& line) {
    const std::string_view text = line.text;
    Excerpt rest = line;
    if (text.size() > kLongestLine) {
      throw ModelError(line.where, fmt::format("the line is longer than {} bytes", kLongestLine));
    }
    if (text.starts_with('!')) {
      throw ModelError(line.where, fmt::format("`!{}` is not supported; expand the file first with "
                                               "`plantuml -preproc`",
                                               line.from(1).take_word()));
    }
    if (text == "}" || same_keyword(text, "end state") || same_keyword(text, "endstate")) {
      if (open_.empty()) throw ModelError(line.where, "there is no state to close here");
      open_.pop_back();
      outline_.items.emplace_back(Outline::Close{});
    } else if (text.size() >= 2 && (text.find_first_not_of('-') == kNowhere ||
                                    text.find_first_not_of('|') == kNowhere)) {
      outline_.items.emplace_back(Outline::NextRegion{});
    } else if (rest.accept_word("state") && rest.text.find_first_of("-<:") != 0) {
      declaration(rest);
    } else if (text == "{") {
      open_last(line.where);
    } else {
      statement(line);
    }
  }

  /// A `{` on the line after its `state`.
  void open_last(const SourceLocation& where) {
    auto* state =
        outline_.items.empty() ? nullptr : std::get_if<Outline::State>(&outline_.items.back());
    if (state == nullptr || state->opens) throw ModelError(where, "there is no state to open here");
    state->opens = true;
    open_.push_back(where);
  }

  void statement(Excerpt line) {
    const Mention first = take_mention(line);
    if (line.accept(":::")) line.take_word();
    if (first.kind == Kind::State && (line.accept(":") || (is_mermaid_ && line.empty()))) {
      description(first, line);
    } else {
      arrow(first, line);
    }
  }

  void declaration(Excerpt line) {
    Outline::State state;
    state.is_declaration = true;
    state.mention.where = line.where;
    // Noted first, so that a fault in this line does not make its `}` a fault too.
    state.opens = (line.text.ends_with('{') || line.text.ends_with(" begin")) &&
                  line.text.find(" : ", find_outside(line.text, ":") - 1) == kNowhere;
    if (state.opens) {
      open_.push_back(line.where);
      line.text.remove_suffix(line.text.ends_with('{') ? 1 : std::string_view("begin").size());
    }
    state.mention.name = take_name(line);
    if (line.accept_word("as")) {
      const bool is_title = line.text.starts_with('"');
      state.title = take_name(line);
      if (!is_title) std::swap(state.title, state.mention.name);
    }
    if (state.mention.name.empty()) throw ModelError(line.where, "expected the name of a state");
    decorations(line, state);
    if (line.accept("{") && !line.accept("}")) {
      throw ModelError(line.where, "what is inside a state starts on the next line");
    }
    if (!line.empty() && (state.opens || !line.accept(":"))) {
      throw ModelError(line.where,
                       "expected `{`, `:`, `as` or the end of the line; a name with "
                       "spaces is declared as `state \"Long name\" as Short`");
    }
    outline_.items.emplace_back(state);
    if (!line.empty()) description(state.mention, line);
  }

  static void decorations(Excerpt& line, Outline::State& state) {
    for (;;) {
      const bool is_link = line.text.starts_with("[[");
      if (line.accept("<<") || line.accept("[[")) {
        // Mermaid also writes `[[fork]]`.
        const std::string name = plain_text(take_until(line, is_link ? "]]" : ">>"));
        const auto* known = std::ranges::find_if(
            kStereotypes, [&](const Stereotype& each) { return same_keyword(each.name, name); });
        if (known == kStereotypes.end()) continue;
        state.stereotype = known->kind;
      } else if (line.accept("$") || line.accept(":::")) {
        line.take_word();
      } else if (!skip_colour(line)) {
        return;
      }
    }
  }

  void decorate_end(const Mention& mention, Excerpt& line) {
    Outline::State state;
    state.mention = mention;
    if (mention.is_bar) state.stereotype = Kind::Fork;
    decorations(line, state);
    if (state.stereotype && mention.kind == Kind::State) outline_.items.emplace_back(state);
  }

  void arrow(Mention source, Excerpt line) {
    Outline::Arrow arrow;
    arrow.transition.origin.where = source.where;
    decorate_end(source, line);
    const ArrowForm form = take_arrow(line);
    Mention target = take_mention(line);
    decorate_end(target, line);
    if (!line.empty() && !line.accept(":")) {
      throw ModelError(line.where, "expected `:` and a label, or the end of the line");
    }
    if (form == ArrowForm::Hidden) return;
    if (form == ArrowForm::Backward) std::swap(source, target);
    if (target.kind == Kind::Initial) target.kind = Kind::Final;
    arrow.source = std::move(source);
    arrow.target = std::move(target);
    arrow.transition.label = plain_text(line.text);
    read_label({without_markup(line.text), line.where}, arrow.transition, warnings_);
    outline_.items.emplace_back(std::move(arrow));
  }

  void description(const Mention& mention, const Excerpt& line) {
    Outline::State state;
    state.mention = mention;
    state.inside.name = mention.name;
    for (const Excerpt& activity : split_activities(line)) {
      const std::string text = without_markup(activity.text);
      if (auto internal =
              read_state_line(Excerpt{text, activity.where}.trimmed(), state.inside, warnings_)) {
        outline_.items.emplace_back(Outline::Arrow{mention, mention, std::move(*internal)});
      } else if (is_mermaid_ && state.title.empty() && !starts_activity(text)) {
        state.title = plain_text(text);
        state.is_described = true;
      }
    }
    outline_.items.emplace_back(std::move(state));
  }

  /// The lines of a description. One without a `/` or `:` goes on with the actions before it.
  static std::vector<Excerpt> split_activities(Excerpt text) {
    std::vector<Excerpt> activities;
    for (std::size_t at = text.text.find("\\n"); at != kNowhere; at = text.text.find("\\n", at)) {
      at += 2;
      const std::string next = without_markup(text.text.substr(at, text.text.find("\\n", at) - at));
      if (!starts_activity(next)) continue;
      activities.push_back(text.first(at));
      text = text.from(std::exchange(at, 0));
    }
    activities.push_back(text);
    return activities;
  }

  Outline outline_;
  FaultList faults_;
  std::vector<Diagnostic>& warnings_;
  std::vector<SourceLocation> open_;
  bool is_mermaid_ = false;
};

}  // namespace

Outline parse_plantuml(const PlantUmlDiagram& diagram, std::vector<Diagnostic>& warnings) {
  return Parser(warnings).parse(diagram);
}

}  // namespace sojourn::uml
