#include "importers/native/binding_syntax.h"

#include <algorithm>
#include <array>

#include "importers/native/spelling.h"
#include "importers/uml/label.h"

namespace sojourn::native {
namespace {

/// In the order of Binding::Kind.
constexpr std::array<std::string_view, 8> kMeanings = {"IGNORE",  "PROB",       "GUARD", "DO",
                                                       "SERVERS", "POPULATION", "LIMIT", "INITIAL"};

bool takes_formula(Binding::Kind kind) {
  return kind != Binding::Kind::Ignore && kind != Binding::Kind::Initial;
}

Binding::Kind read_meaning(Lexer& lexer) {
  const auto* found = std::ranges::find_if(
      kMeanings, [&](std::string_view word) { return lexer.peek().is_keyword(word); });
  if (found == kMeanings.end()) {
    lexer.fail_expecting("IGNORE, PROB, GUARD, DO, SERVERS, POPULATION, LIMIT or INITIAL");
  }
  lexer.next();
  return static_cast<Binding::Kind>(found - kMeanings.begin());
}

}  // namespace

Binding read_binding(PartReader& in) {
  Binding binding;
  binding.element = in.name_part("an element of the diagram, in double quotes");
  binding.origin = in.origin();
  // One part, so that a change of meaning replaces the keyword and its value together.
  binding.kind = in.part([&] {
    const Binding::Kind kind = read_meaning(in.lexer());
    if (kind == Binding::Kind::Effect) {
      SourceLocation where = in.lexer().peek().where;
      ++where.column;
      binding.value = Formula(in.name("actions in double quotes, as in \"n++; send go\""), where);
      binding.actions = uml::read_actions({binding.value.text, where});
    } else if (takes_formula(kind)) {
      binding.value = in.formula("an expression");
    }
    return kind;
  });
  in.finish();
  return binding;
}

std::vector<Phrase::Part> parts_of(const Binding& binding) {
  std::string meaning(kMeanings[static_cast<std::size_t>(binding.kind)]);
  if (binding.kind == Binding::Kind::Effect) {
    meaning += " " + spell::quoted(binding.value.text);
  } else if (takes_formula(binding.kind)) {
    meaning += " " + spell::value(binding.value).text;
  }
  return {{spell::quoted(binding.element)}, {meaning}};
}

}  // namespace sojourn::native
