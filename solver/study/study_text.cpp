#include "solver/study/study_text.h"

#include <fmt/core.h>

#include "solver/expression/names.h"
#include "solver/study/sweep.h"

namespace sojourn {
namespace {

class FieldReader {
 public:
  FieldReader(std::string_view text, const std::string& source)
      : text_(text), lexer_(text, {source, source.empty() ? 0 : 1, 1}) {}

  Lexer& lexer() { return lexer_; }
  [[nodiscard]] bool at_end() const { return lexer_.peek().kind == Token::Kind::End; }

  Formula formula() {
    const Token first = lexer_.peek();
    parse_expression(lexer_);
    return Formula(std::string(text_.substr(first.begin, lexer_.taken_end() - first.begin)),
                   first.where);
  }

  bool accept_word(std::string_view word) {
    if (!lexer_.peek().is_keyword(word)) return false;
    lexer_.next();
    return true;
  }

  template <typename Read>
  auto whole(std::string_view form, const Read& read) {
    try {
      auto result = read();
      if (!at_end()) lexer_.fail_expecting("`,`");
      return result;
    } catch (const ModelError& error) {
      throw UsageError(fmt::format("cannot read `{}`: {}; write {}", text_,
                                   error.diagnostics().front().message, form));
    }
  }

 private:
  std::string_view text_;
  Lexer lexer_;
};

}  // namespace

Study::Variation read_variation(const std::string& parameter, std::string_view text,
                                const std::string& source) {
  Study::Variation variation;
  variation.parameter = parameter;
  if (text.find(':') != std::string_view::npos && text.find(',') != std::string_view::npos &&
      text.find_first_of("({") == std::string_view::npos) {
    for (const double value : parse_values(text)) variation.listed.push_back(formula_of(value));
    return variation;
  }
  FieldReader in(text, source);
  return in.whole("from:to, from:to:step, from:to points 20 log, or a list with commas", [&] {
    const Formula first = in.formula();
    if (!in.lexer().accept(":")) {
      variation.listed = {first};
      while (in.lexer().accept(",")) variation.listed.push_back(in.formula());
      return variation;
    }
    variation.from = first;
    variation.to = in.formula();
    if (in.lexer().accept(":")) variation.step = in.formula();
    if (in.accept_word("POINTS")) variation.points = in.formula();
    variation.logarithmic = in.accept_word("LOG");
    return variation;
  });
}

std::vector<Formula> read_formulas(std::string_view text, const std::string& source) {
  FieldReader in(text, source);
  return in.whole("an expression, or several with commas between", [&] {
    std::vector<Formula> formulas;
    if (in.at_end()) return formulas;
    do {
      formulas.push_back(in.formula());
    } while (in.lexer().accept(","));
    return formulas;
  });
}

std::vector<Study::Assignment> read_assignments(std::string_view text) {
  FieldReader in(text, {});
  return in.whole("NAME=VALUE, NAME=VALUE", [&] {
    std::vector<Study::Assignment> assignments;
    if (in.at_end()) return assignments;
    do {
      std::string name;
      do {
        if (!in.lexer().peek().is_name()) in.lexer().fail_expecting("a name");
        name += (name.empty() ? "" : ".") + in.lexer().next().text;
      } while (in.lexer().accept("."));
      assignments.push_back({name, in.lexer().accept("=") ? in.formula() : Formula("1")});
    } while (in.lexer().accept(","));
    return assignments;
  });
}

std::string text_of(const Study::Variation& variation) {
  if (!variation.listed.empty()) return text_of(variation.listed);
  std::string text = variation.from.text + ":" + variation.to.text;
  if (!variation.step.empty()) text += ":" + variation.step.text;
  if (!variation.points.empty()) text += " points " + variation.points.text;
  return variation.logarithmic ? text + " log" : text;
}

std::string text_of(const std::vector<Formula>& formulas) {
  std::string text;
  for (const Formula& formula : formulas) text += (text.empty() ? "" : ", ") + formula.text;
  return text;
}

std::string text_of(const std::vector<Study::Assignment>& assignments) {
  std::string text;
  for (const auto& [name, value] : assignments)
    text += (text.empty() ? "" : ", ") + spell_name(name) + "=" + value.text;
  return text;
}

Formula formula_of(double number) {
  return Formula(fmt::format("{}", number));
}

}  // namespace sojourn
