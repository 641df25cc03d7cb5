#include "importers/nets/dialect.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "importers/nets/terms.h"
#include "solver/expression/names.h"

namespace sojourn::nets {
namespace {

using enum Operation;

enum Level : int {
  kImplicationLevel,
  kOrLevel,
  kAndLevel,
  kNotLevel,
  kComparisonLevel,
  kSumLevel,
  kProductLevel,
  kSignLevel,
  kPowerLevel
};

struct Infix {
  std::string_view spelling;
  Operation operation;
  Level level;
};

/// Longer symbols come before those that they start with.
constexpr std::array<Infix, 23> kInfixes = {{
    {"<->", Equal, kImplicationLevel},
    {"->", Or, kImplicationLevel},
    {"||", Or, kOrLevel},
    {"|", Or, kOrLevel},
    {"or", Or, kOrLevel},
    {"&&", And, kAndLevel},
    {"&", And, kAndLevel},
    {"and", And, kAndLevel},
    {"<=", LessEqual, kComparisonLevel},
    {">=", GreaterEqual, kComparisonLevel},
    {"<>", NotEqual, kComparisonLevel},
    {"!=", NotEqual, kComparisonLevel},
    {"/=", NotEqual, kComparisonLevel},
    {"==", Equal, kComparisonLevel},
    {"=", Equal, kComparisonLevel},
    {"<", Less, kComparisonLevel},
    {">", Greater, kComparisonLevel},
    {"+", Add, kSumLevel},
    {"-", Subtract, kSumLevel},
    {"*", Multiply, kProductLevel},
    {"/", Divide, kProductLevel},
    {"%", Remainder, kProductLevel},
    {"^", Power, kPowerLevel},
}};
/// The files of GreatSPN's first editor.
constexpr Infix kOldOr{"o", Or, kOrLevel};

bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ||
         static_cast<unsigned char>(c) >= 0x80;
}

class ForeignParser {
 public:
  ForeignParser(const Formula& source, Dialect dialect)
      : source_(source), rest_(source.text), dialect_(dialect) {
    take(0);
  }

  Syntax whole() {
    Syntax syntax = expression();
    while (accept(";")) {
    }
    if (!rest_.empty()) fail("an operator");
    check_size(syntax);
    return syntax;
  }

 private:
  std::string_view take(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n", count), rest_.size()));
    return taken;
  }

  [[nodiscard]] std::string_view word() const {
    const auto* end =
        std::ranges::find_if(rest_, [](char c) { return !is_letter(c) && !is_digit(c); });
    return {rest_.begin(), end};
  }

  [[nodiscard]] bool at(std::string_view text) const {
    return is_letter(text.front()) ? same_keyword(word(), text) : rest_.starts_with(text);
  }

  bool accept(std::string_view text) {
    if (!at(text)) return false;
    take(text.size());
    return true;
  }

  void expect(std::string_view text) {
    if (!accept(text)) fail(fmt::format("`{}`", text));
  }

  [[noreturn]] void refuse(const std::string& why) const {
    constexpr std::size_t kLongestShown = 60;
    const bool is_short = source_.text.size() <= kLongestShown;
    throw ModelError(source_.where, is_short ? fmt::format("in `{}`, {}", source_.text, why) : why);
  }

  [[noreturn]] void fail(std::string_view wanted) const {
    const std::string_view found = rest_.substr(0, std::max<std::size_t>(word().size(), 1));
    refuse(fmt::format("expected {}, found {}", wanted,
                       rest_.empty() ? "the end" : fmt::format("`{}`", found)));
  }

  [[nodiscard]] const Infix* infix() const {
    if (rest_.data() == condition_slash_) return nullptr;
    if (dialect_ == Dialect::GreatSpn && word() == kOldOr.spelling) return &kOldOr;
    const auto* found =
        std::ranges::find_if(kInfixes, [&](const Infix& each) { return at(each.spelling); });
    return found == kInfixes.end() ? nullptr : found;
  }

  Syntax expression(int least = kImplicationLevel) {
    if (++nesting_ > kMaxBracketDepth) {
      refuse(fmt::format("the expression is nested more than {} deep", kMaxBracketDepth));
    }
    Syntax left = operand();
    left.where = source_.where;
    for (const Infix* next = infix(); next != nullptr && next->level >= least; next = infix()) {
      take(next->spelling.size());
      if (next->spelling == "->") left = operation(Not, std::move(left));
      left = operation(next->operation, std::move(left),
                       expression(next->level == kPowerLevel ? kSignLevel : next->level + 1));
    }
    --nesting_;
    return left;
  }

  Syntax operand() {
    if (++parts_ > kMostParts)
      refuse(fmt::format("the expression has more than {} parts", kMostParts));
    if (accept("!") || accept("~") || accept("not")) return operation(Not, expression(kNotLevel));
    if (accept("-")) return operation(Negate, expression(kSignLevel));
    if (accept("+")) return expression(kSignLevel);
    if (accept("#")) return reference("#");
    if (accept("(")) {
      Syntax inner = expression();
      expect(")");
      return inner;
    }
    if (at("<") || at("[")) refuse("there are coloured tokens, which Sojourn lacks");
    if (!rest_.empty() && (is_digit(rest_.front()) || at("."))) return numeral();
    if (dialect_ == Dialect::GreatSpn && at("when")) return choice("when", "ever");
    if (dialect_ == Dialect::TimeNet && at("if")) return choice("if", "else");
    accept("$");
    if (word().empty()) fail("a number, a name or `(`");
    return name_or_call();
  }

  Syntax numeral() {
    Syntax node;
    const auto [end, error] =
        std::from_chars(rest_.data(), rest_.data() + rest_.size(), node.number);
    if (error != std::errc()) fail("a number within the range of a double");
    const std::string_view text = take(static_cast<std::size_t>(end - rest_.data()));
    if (!std::ranges::all_of(text, is_digit)) node.name = "real";
    // A factor may stand right before x in a density, and before a term of a measure.
    const bool is_factor =
        word() == "x" || (word().size() == 1 && rest_.substr(1).starts_with('{'));
    return is_factor ? operation(Multiply, std::move(node), expression(kPowerLevel)) : node;
  }

  /// The place after `#` or `cap`. PIPE's names may have spaces and signs in them.
  Syntax reference(std::string kind) {
    std::string_view name;
    if (dialect_ == Dialect::Pipe && accept("(")) {
      name = take(std::min(rest_.find_first_of(",)"), rest_.size()));
      name = name.substr(0, name.find_last_not_of(' ') + 1);
      if (accept(",")) take(std::min(rest_.find(')'), rest_.size()));
      expect(")");
    } else {
      name = take(word().size());
    }
    if (name.empty()) fail("the name of a place");
    return call(std::move(kind), {named(std::string(name))});
  }

  Syntax choice(std::string_view when, std::string_view otherwise) {
    std::vector<std::pair<Syntax, Syntax>> cases;
    while (accept(when)) {
      Syntax condition = expression();
      if (!accept(":") && !accept("then")) fail("`:`");
      cases.emplace_back(std::move(condition), expression());
      accept(";");
    }
    expect(otherwise);
    accept(":");
    Syntax result = expression();
    accept(";");
    for (; !cases.empty(); cases.pop_back()) {
      std::vector<Syntax> operands(3);
      std::tie(operands[0], operands[1]) = std::move(cases.back());
      operands[2] = std::move(result);
      result = call("If", std::move(operands));
    }
    return result;
  }

  Syntax name_or_call() {
    std::string name(take(word().size()));
    const bool is_external = name == "Call" || name == "FBA" || name.starts_with("From");
    if (dialect_ == Dialect::GreatSpn && (name == "FN" ? at(":") : is_external && at("["))) {
      refuse(fmt::format("`{}` calls external code or data, which Sojourn does not run", name));
    }
    if (dialect_ == Dialect::Pipe && name == "cap" && at("(")) return reference(name);
    if (accept("{")) return term(std::move(name));
    const std::string_view closing = at("[") ? "]" : ")";
    if (!accept("(") && !accept("[")) return named(std::move(name));
    std::vector<Syntax> operands;
    do {
      operands.push_back(expression());
    } while (accept(","));
    expect(closing);
    return call(std::move(name), std::move(operands));
  }

  Syntax term(std::string name) {
    if (dialect_ == Dialect::GreatSpn && !same_keyword(name, "P")) find_condition();
    Syntax node = braces(std::move(name), expression());
    if (accept("if") || accept("/")) node.operands.push_back(expression());
    expect("}");
    return node;
  }

  /// In GreatSPN's `E{a / b / c > 0}`, the last `/` before a comparison starts the condition.
  void find_condition() {
    const char* slash = nullptr;
    int round = 0;
    int square = 0;
    for (const char& c : rest_.substr(0, rest_.find_first_of("{}"))) {
      round += c == '(' ? 1 : (c == ')' ? -1 : 0);
      square += c == '[' ? 1 : (c == ']' ? -1 : 0);
      if (square != 0) continue;
      if (std::string_view("<>=!").find(c) != std::string_view::npos) {
        condition_slash_ = slash;
        return;
      }
      if (c == '/' && round == 0) slash = &c;
    }
  }

  const Formula& source_;
  std::string_view rest_;  ///< Never starts with white space.
  Dialect dialect_;
  const char* condition_slash_ = nullptr;
  int nesting_ = 0;
  std::size_t parts_ = 0;
};

}  // namespace

std::string with_plain_spaces(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  for (const char c : text) {
    if (c == '\xA0' && plain.ends_with('\xC2')) {
      plain.back() = ' ';
    } else {
      plain += c;
    }
  }
  return plain;
}

Syntax parse_foreign(const Formula& text, Dialect dialect) {
  const Formula plain(with_plain_spaces(text.text), text.where);
  return ForeignParser(plain, dialect).whole();
}

}  // namespace sojourn::nets
