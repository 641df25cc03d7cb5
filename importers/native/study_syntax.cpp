#include "importers/native/study_syntax.h"

#include <algorithm>
#include <array>

#include "importers/native/spelling.h"
#include "solver/expression/names.h"

namespace sojourn::native {
namespace {

using Part = Phrase::Part;

struct KindWord {
  Study::Kind kind;
  std::string_view word;
};

constexpr std::array<KindWord, 7> kKinds = {{
    {Study::Kind::Plot, "PLOT"},
    {Study::Kind::Map, "MAP"},
    {Study::Kind::Distribution, "DISTRIBUTION"},
    {Study::Kind::Tail, "TAIL"},
    {Study::Kind::Sensitivity, "SENSITIVITY"},
    {Study::Kind::Minimize, "MINIMIZE"},
    {Study::Kind::Maximize, "MAXIMIZE"},
}};

bool accept_word(PartReader& in, std::string_view word) {
  if (!in.lexer().peek().is_keyword(word)) return false;
  in.lexer().next();
  return true;
}

void expect_word(PartReader& in, std::string_view word, std::string_view what) {
  if (!accept_word(in, word)) in.lexer().fail_expecting(what);
}

template <typename Read>
auto read_list(PartReader& in, const Read& read) {
  std::vector<decltype(read())> items;
  do {
    items.push_back(read());
  } while (in.lexer().accept(","));
  return items;
}

std::vector<Formula> read_formulas(PartReader& in, std::string_view what) {
  return read_list(in, [&] { return in.formula(what); });
}

Study::Variation read_variation(PartReader& in) {
  Study::Variation variation;
  if (!accept_word(in, "TIME")) variation.parameter = in.name("a parameter, or `TIME`");
  if (accept_word(in, "IN")) {
    if (!in.lexer().accept("(")) in.lexer().fail_expecting("a list such as `(5, 10, 20)`");
    variation.listed = read_formulas(in, "a value");
    in.lexer().expect(")");
    return variation;
  }
  expect_word(in, "FROM", "`FROM a TO b` or `IN (a, b, c)`");
  variation.from = in.formula("the first value");
  expect_word(in, "TO", "`TO` and the last value");
  variation.to = in.formula("the last value");
  for (;;) {
    if (variation.step.empty() && accept_word(in, "STEP")) {
      variation.step = in.formula("a step");
    } else if (variation.points.empty() && accept_word(in, "POINTS")) {
      variation.points = in.formula("a number of points");
    } else if (accept_word(in, "LOG")) {
      variation.logarithmic = true;
    } else {
      return variation;
    }
  }
}

Study::Assignment read_assignment(PartReader& in) {
  Study::Assignment assignment{in.name("a name"), {}};
  in.lexer().expect("=");
  assignment.value = in.formula("its value");
  return assignment;
}

/// A name alone, as of a diagram's state, is given 1.
Study::Assignment read_start(PartReader& in) {
  Study::Assignment assignment{in.name("a name"), Formula("1")};
  while (in.lexer().accept(".")) assignment.name += "." + in.name("a name");
  if (in.lexer().accept("=")) assignment.value = in.formula("its value");
  return assignment;
}

/// The word that tells the kind belongs to the part, since a change of kind must replace it.
bool read_question(PartReader& in, std::size_t index, Study& study) {
  const Token first = in.lexer().peek();
  const auto* found = std::ranges::find_if(
      kKinds, [&](const KindWord& each) { return first.is_keyword(each.word); });
  if (found == kKinds.end()) return false;
  if (in.statement().parts[index].given()) {
    throw ModelError(first.where, "a study asks one question; give " + first.description() +
                                      " a STUDY of its own");
  }
  in.lexer().next();
  study.kind = found->kind;
  study.subjects = read_formulas(in, study.reads_state() ? "a place or variable" : "a measure");
  in.statement().parts[index] = {first.begin, first.begin, in.lexer().taken_end()};
  return true;
}

void read_log_axes(PartReader& in, Study& study) {
  do {
    if (accept_word(in, "X")) {
      study.log_x = true;
    } else {
      expect_word(in, "Y", "`X`, `Y` or `X, Y`");
      study.log_y = true;
    }
  } while (in.lexer().accept(","));
}

std::string spelt(const Formula& formula) {
  return spell::value(formula).text;
}

template <typename Item, typename Spell>
std::string joined(const std::vector<Item>& items, const Spell& spell_one) {
  std::string text;
  for (const Item& item : items) text += (text.empty() ? "" : ", ") + spell_one(item);
  return text;
}

std::string spelt_variation(const Study::Variation& variation) {
  const std::string& name = variation.parameter;
  std::string text = "TIME";
  if (!name.empty()) text = same_keyword(name, "TIME") ? spell::quoted(name) : spell::name(name);
  if (!variation.listed.empty()) return text + " IN (" + joined(variation.listed, spelt) + ")";
  text += " FROM " + spelt(variation.from) + " TO " + spelt(variation.to);
  if (!variation.step.empty()) text += " STEP " + spelt(variation.step);
  if (!variation.points.empty()) text += " POINTS " + spelt(variation.points);
  return variation.logarithmic ? text + " LOG" : text;
}

std::string spelt_assignment(const Study::Assignment& assignment) {
  return spell::name(assignment.name) + " = " + spelt(assignment.value);
}

std::string spelt_question(const Study& study) {
  if (study.kind == Study::Kind::Plot && study.subjects.empty()) return {};
  return std::string(std::ranges::find(kKinds, study.kind, &KindWord::kind)->word) + " " +
         (study.subjects.empty() ? spelt({}) : joined(study.subjects, spelt));
}

}  // namespace

Slider read_slider(PartReader& in) {
  Slider slider;
  slider.origin = in.origin();
  slider.parameter = in.name_part("a parameter");
  expect_word(in, "FROM", "`FROM a TO b`");
  slider.from = in.formula_part("the lowest value");
  expect_word(in, "TO", "`TO` and the highest value");
  slider.to = in.formula_part("the highest value");
  const std::size_t step = in.expect_clauses(2);
  for (;;) {
    if (in.clause("STEP", step, [&] { slider.step = in.formula("a step"); })) continue;
    const Token word = in.lexer().peek();
    if (slider.logarithmic || !accept_word(in, "LOG")) break;
    slider.logarithmic = true;
    in.statement().parts[step + 1] = {word.begin, word.begin, word.end};
  }
  in.finish({"STEP", "LOG"});
  return slider;
}

std::vector<Part> parts_of(const Slider& slider) {
  return {{spell::name(slider.parameter)},
          spell::value(slider.from, " FROM "),
          spell::value(slider.to, " TO "),
          spell::clause(" STEP ", slider.step),
          {slider.logarithmic ? "LOG" : "", " ", true}};
}

Study read_study(PartReader& in) {
  Study study;
  study.origin = in.origin();
  study.name = in.name_part("a name");
  const std::size_t first = in.expect_clauses(14);
  const auto number = [&](std::string_view word, std::size_t index, Formula& formula) {
    return in.clause(word, first + index, [&] { formula = in.formula("a number"); });
  };
  const auto text = [&](std::string_view word, std::size_t index, std::string& into) {
    return in.clause(word, first + index, [&] { into = in.name("a name or a text in quotes"); });
  };
  while (read_question(in, first, study) ||
         in.clause("VARY", first + 1,
                   [&] { study.variations = read_list(in, [&] { return read_variation(in); }); }) ||
         in.clause("WHERE", first + 2,
                   [&] { study.constraints = read_formulas(in, "a comparison"); }) ||
         in.clause("SET", first + 3,
                   [&] { study.set = read_list(in, [&] { return read_assignment(in); }); }) ||
         number("TIME", 4, study.time) || text("ENGINE", 5, study.engine) ||
         number("TOLERANCE", 6, study.tolerance) || number("FLOOR", 7, study.floor) ||
         number("SIMULATE", 8, study.simulation) || number("THRESHOLD", 9, study.threshold) ||
         in.clause("LOGSCALE", first + 10, [&] { read_log_axes(in, study); }) ||
         text("XLABEL", 11, study.x_label) || text("YLABEL", 12, study.y_label) ||
         in.clause("START", first + 13,
                   [&] { study.start = read_list(in, [&] { return read_start(in); }); })) {
  }
  in.finish({"PLOT",        "VARY",      "MAP",      "DISTRIBUTION", "TAIL",
             "SENSITIVITY", "MINIMIZE",  "MAXIMIZE", "WHERE",        "SET",
             "START",       "TIME",      "ENGINE",   "TOLERANCE",    "FLOOR",
             "SIMULATE",    "THRESHOLD", "LOGSCALE", "XLABEL",       "YLABEL"});
  return study;
}

std::vector<Part> parts_of(const Study& study) {
  const auto label = [](std::string_view lead, const std::string& text) {
    return Part{text.empty() ? "" : spell::quoted(text), lead, true};
  };
  std::string log_axes = study.log_x ? "X" : "";
  if (study.log_y) log_axes += study.log_x ? ", Y" : "Y";
  return {{spell::name(study.name)},
          {spelt_question(study), " ", true},
          {joined(study.variations, spelt_variation), "\n  VARY ", true},
          {joined(study.constraints, spelt), "\n  WHERE ", true},
          {joined(study.set, spelt_assignment), "\n  SET ", true},
          spell::clause(" TIME ", study.time),
          {study.engine.empty() ? "" : spell::name(study.engine), " ENGINE ", true},
          spell::clause(" TOLERANCE ", study.tolerance),
          spell::clause(" FLOOR ", study.floor),
          spell::clause(" SIMULATE ", study.simulation),
          spell::clause(" THRESHOLD ", study.threshold),
          {log_axes, " LOGSCALE ", true},
          label("\n  XLABEL ", study.x_label),
          label(" YLABEL ", study.y_label),
          {joined(study.start, spelt_assignment), "\n  START ", true}};
}

}  // namespace sojourn::native
