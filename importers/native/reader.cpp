#include "importers/native/reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "importers/native/binding_syntax.h"
#include "importers/native/geometry_reader.h"
#include "importers/native/part_reader.h"
#include "importers/native/study_syntax.h"
#include "solver/expression/fault_list.h"
#include "solver/expression/names.h"
#include "solver/model/effects.h"

namespace sojourn::native {
namespace {

struct Keyword {
  std::string_view word;
  Section section;
  std::string_view value = {};  ///< What follows the name, for messages.
  Timing timing = Timing::Exponential;
};

constexpr std::array<Keyword, 19> kKeywords = {{
    {"FORMAT", Section::Format},
    {"DIAGRAM", Section::Diagram},
    {"CONST", Section::Parameter, "the parameter's value"},
    {"BALANCE", Section::Balance, "the measure that it must equal"},
    {"FUNCTION", Section::Function, "the function's expression"},
    {"VAR", Section::Variable, "the variable's initial value"},
    {"PLACE", Section::Place, "the initial number of tokens"},
    {"EXP", Section::Event, "a rate", Timing::Exponential},
    {"DET", Section::Event, "a delay", Timing::Deterministic},
    {"IMM", Section::Event, "a weight", Timing::Immediate},
    {"GEN", Section::Event, "a distribution such as `uniform(1, 2)`", Timing::General},
    {"ARC", Section::Arc},
    {"MEASURE", Section::Measure, "an expression such as `E{Queue}`"},
    {"BIND", Section::Binding},
    {"SLIDER", Section::Slider},
    {"STUDY", Section::Study},
    {"NOTE", Section::Note},
    {"AT", Section::Position},
    {"BEND", Section::Bend},
}};

const Keyword* keyword_of(const Token& token) {
  const auto* found = std::ranges::find_if(
      kKeywords, [&](const Keyword& keyword) { return token.is_keyword(keyword.word); });
  return found == kKeywords.end() ? nullptr : found;
}

[[noreturn]] void fail_without_keyword(const Lexer& lexer) {
  const Token& token = lexer.peek();
  if (token.is("/") || token.is("%") || token.is("'")) {
    throw ModelError(token.where, "expected a statement; a comment starts with `#`");
  }
  if (token.kind != Token::Kind::Name) lexer.fail_expecting("a statement");
  std::vector<std::string> words;
  words.reserve(kKeywords.size());
  for (const Keyword& keyword : kKeywords) words.emplace_back(keyword.word);
  std::string mend = did_you_mean(token.text, words);
  if (mend.empty()) mend = "; use CONST, PLACE, VAR, EXP, DET, IMM, ARC or MEASURE, for example";
  throw ModelError(token.where, "no statement starts with " + token.description() + mend);
}

/// Whether an expression and a `;` come next. No statement has that form.
bool at_bare_expression(Lexer lexer) {
  try {
    parse_expression(lexer);
  } catch (const ModelError&) {
    return false;
  }
  return lexer.peek().is(";");
}

class Reader {
 public:
  Reader(std::string_view text, const std::string& file) : text_(text), lexer_(text, {file, 1, 1}) {
    model().source = {file, std::string(text)};
  }

  Document read() && {
    std::vector<Diagnostic> faults;
    while (lexer_.peek().kind != Token::Kind::End && faults.size() < FaultList::kMostFaults) {
      if (lexer_.accept(";")) continue;
      const Token first = lexer_.peek();
      try {
        statement();
      } catch (const ModelError& error) {
        // What a newer format makes look wrong is not worth reporting.
        if (is_newer_) throw;
        faults.push_back(error.diagnostics().front());
        skip_statement(first);
      }
    }
    if (!faults.empty()) throw ModelError(std::move(faults));
    geometry_.apply(document_);
    return std::move(document_);
  }

 private:
  Model& model() { return document_.model; }

  /// Skips to just after the next `;`, or to a keyword that starts a line.
  void skip_statement(const Token& first) {
    for (; lexer_.peek().kind != Token::Kind::End; lexer_.next()) {
      if (lexer_.accept(";")) return;
      const Token& token = lexer_.peek();
      if (token.begin == first.begin || keyword_of(token) == nullptr) continue;
      const std::string_view gap =
          text_.substr(lexer_.taken_end(), token.begin - lexer_.taken_end());
      if (gap.find('\n') != std::string_view::npos) return;
    }
  }

  void statement() {
    const Keyword* keyword = keyword_of(lexer_.peek());
    if (keyword == nullptr) fail_without_keyword(lexer_);
    PartReader in(lexer_, text_, static_cast<int>(document_.statements.size()));
    in.statement().section = keyword->section;
    switch (keyword->section) {
      case Section::Format:
        format(in);
        break;
      case Section::Diagram:
        diagram(in);
        break;
      case Section::Parameter:
        model().parameters.push_back(definition(in, *keyword));
        break;
      case Section::Balance:
        balance(in, *keyword);
        break;
      case Section::Function:
        function(in, *keyword);
        break;
      case Section::Variable:
        model().variables.push_back(definition(in, *keyword));
        break;
      case Section::Place:
        place(in, *keyword);
        break;
      case Section::Event:
        event(in, *keyword);
        break;
      case Section::Arc:
        arcs(in);
        break;
      case Section::Measure:
        model().measures.push_back(definition(in, *keyword));
        break;
      case Section::Binding:
        model().bindings.push_back(read_binding(in));
        break;
      case Section::Slider:
        model().sliders.push_back(read_slider(in));
        break;
      case Section::Study:
        model().studies.push_back(read_study(in));
        break;
      case Section::Note:
        note(in);
        break;
      case Section::Position:
        geometry_.read_position(in);
        break;
      case Section::Bend:
        geometry_.read_bends(in);
        break;
    }
    document_.statements.push_back(std::move(in.statement()));
  }

  void format(PartReader& in) {
    const SourceLocation where = lexer_.peek().where;
    const double version = in.part([&] { return in.number(); });
    is_newer_ = version > kFormatVersion;
    if (is_newer_) {
      throw ModelError(where, fmt::format("the file has FORMAT {}, and this version of Sojourn "
                                          "reads up to FORMAT {}; open it with a newer version",
                                          version, kFormatVersion));
    }
    if (version < 1 || version != std::floor(version)) {
      throw ModelError(where, fmt::format("there is no FORMAT {}; write `FORMAT 1;`", version));
    }
    in.finish();
  }

  void diagram(PartReader& in) {
    if (model().diagram) {
      throw ModelError(in.origin().where, "this is a second DIAGRAM; a file times only one");
    }
    DiagramLink link{in.name_part("a file name in double quotes"), {}, in.origin()};
    if (lexer_.peek().is(".") || lexer_.peek().is("/")) {
      throw ModelError(lexer_.peek().where, "put the file name in double quotes");
    }
    const Token::Kind next = lexer_.peek().kind;
    if (next == Token::Kind::QuotedName || next == Token::Kind::Verbatim) {
      link.machine = in.name_part("the name of a machine");
    } else {
      in.expect_clauses(1);
    }
    in.finish();
    model().diagram = std::move(link);
  }

  static Definition definition(PartReader& in, const Keyword& keyword) {
    Definition result{in.name_part("a name"), in.formula_part(keyword.value), in.origin()};
    in.finish();
    return result;
  }

  void place(PartReader& in, const Keyword& keyword) {
    Definition read = definition(in, keyword);
    model().places.push_back({std::move(read.name), std::move(read.value), {}, read.origin});
  }

  void balance(PartReader& in, const Keyword& keyword) {
    Balance result{in.name_part("a name"), in.formula_part(keyword.value), {}, in.origin()};
    if (!lexer_.peek().is_keyword("START")) lexer_.fail_expecting("`START` and a first guess");
    lexer_.next();
    result.start = in.formula_part("a first guess");
    in.finish();
    model().balances.push_back(std::move(result));
  }

  void function(PartReader& in, const Keyword& keyword) {
    Function result{in.name_part("a name"), {}, {}, in.origin()};
    result.parameters = in.part([&] {
      std::vector<std::string> names;
      if (!lexer_.accept("(")) lexer_.fail_expecting("the arguments, as in `(a, b)` or `()`");
      if (lexer_.accept(")")) return names;
      do {
        names.push_back(in.name("the name of an argument"));
      } while (lexer_.accept(","));
      lexer_.expect(")");
      return names;
    });
    result.body = in.formula_part(keyword.value);
    in.finish();
    model().functions.push_back(std::move(result));
  }

  /// Reads to the `;`, and gives the index of the first clause.
  static std::size_t event_clauses(PartReader& in, Event& event) {
    const std::size_t first = in.expect_clauses(8);
    const auto clause = [&](std::string_view keyword, std::size_t index, Formula& formula,
                            std::string_view what) {
      return in.clause(keyword, first + index, [&] { formula = in.formula(what); });
    };
    const auto updates = [&] {
      event.updates = in.phrase("an update such as `P := 0`", [](Lexer& l) { parse_updates(l); });
    };
    const auto resets = [&] {
      event.resets = in.phrase("the name of a transition", [](Lexer& l) { parse_resets(l); });
    };
    while (clause("GUARD", 0, event.guard, "a condition") ||
           clause("PRIORITY", 1, event.priority, "a priority") ||
           clause("SERVERS", 2, event.servers, "a number or INF") ||
           clause("WEIGHT", 3, event.tie_weight, "a weight") ||
           clause("RANK", 4, event.tie_rank, "a rank") || in.clause("SET", first + 5, updates) ||
           in.clause("RESET", first + 6, resets) || in.flag("RESUME", first + 7, event.resumes)) {
    }
    in.finish({"GUARD", "PRIORITY", "SERVERS", "WEIGHT", "RANK", "SET", "RESET", "RESUME"});
    return first;
  }

  void event(PartReader& in, const Keyword& keyword) {
    Event result;
    result.origin = in.origin();
    result.timing = keyword.timing;
    result.name = in.name_part("a name");
    result.value = in.formula_part(keyword.value);
    const std::size_t priority = event_clauses(in, result) + 1;
    if (result.timing == Timing::Immediate && at_bare_expression(lexer_)) {
      Statement& statement = in.statement();
      const Token first = lexer_.peek();
      if (statement.parts[priority].given()) {
        throw ModelError(first.where, "the priority is given twice; keep one");
      }
      result.priority = in.formula("a priority");
      statement.parts[priority] = {statement.end - 1, first.begin, lexer_.taken_end()};
      statement.has_bare_priority = true;
      in.finish();
    }
    model().events.push_back(std::move(result));
  }

  void arcs(PartReader& in) {
    constexpr std::string_view kNode = "the name of a place or transition";
    std::vector<Arc> chain;
    Arc arc;
    arc.origin = {lexer_.peek().where, in.origin().statement};
    arc.to = in.name_part(kNode);
    do {
      arc.from = arc.to;
      arc.inhibitor = in.part([&] { return in.arrow(); });
      const SourceLocation next = lexer_.peek().where;
      arc.to = in.name_part(kNode);
      chain.push_back(arc);
      arc.origin.where = next;
    } while (in.at_arrow());
    Formula multiplicity;
    in.clause("TIMES", in.expect_clauses(1), [&] { multiplicity = in.formula("a multiplicity"); });
    in.finish({"TIMES"});
    for (Arc& link : chain) {
      link.multiplicity = multiplicity;
      model().arcs.push_back(std::move(link));
    }
  }

  void note(PartReader& in) {
    Note result{in.name_part("a text in double quotes"), in.part([&] { return in.point(); }),
                in.origin()};
    in.finish();
    model().notes.push_back(std::move(result));
  }

  std::string_view text_;
  Lexer lexer_;
  Document document_;
  GeometryReader geometry_;
  bool is_newer_ = false;
};

}  // namespace

Document read_document(std::string_view text, const std::string& file) {
  return Reader(text, file).read();
}

}  // namespace sojourn::native
