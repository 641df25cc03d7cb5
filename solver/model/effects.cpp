#include "solver/model/effects.h"

namespace sojourn {
namespace {

Token take_name(Lexer& lexer, std::string_view what) {
  if (!lexer.peek().is_name()) lexer.fail_expecting(what);
  return lexer.next();
}

template <typename Item>
std::vector<Item> parse_whole(const Formula& formula, std::vector<Item> (*parse)(Lexer&)) {
  if (formula.empty()) return {};
  Lexer lexer(formula.text, formula.where);
  std::vector<Item> items = parse(lexer);
  if (lexer.peek().kind != Token::Kind::End) lexer.fail_expecting("`,`");
  return items;
}

}  // namespace

std::vector<Update> parse_updates(Lexer& lexer) {
  std::vector<Update> updates;
  do {
    Token place = take_name(lexer, "an update such as `P := 0`");
    if (!lexer.accept(":=") && !lexer.accept("=")) lexer.fail_expecting("`:=`");
    updates.push_back({std::move(place.text), parse_expression(lexer), std::move(place.where)});
  } while (lexer.accept(","));
  return updates;
}

std::vector<Reset> parse_resets(Lexer& lexer) {
  std::vector<Reset> resets;
  do {
    Token event = take_name(lexer, "the name of a transition");
    resets.push_back({std::move(event.text), {}, std::move(event.where)});
    if (lexer.peek().is_keyword("WHEN")) {
      lexer.next();
      resets.back().condition = parse_expression(lexer);
    }
  } while (lexer.accept(","));
  return resets;
}

std::vector<Update> updates_of(const Event& event) {
  return parse_whole(event.updates, parse_updates);
}

std::vector<Reset> resets_of(const Event& event) {
  return parse_whole(event.resets, parse_resets);
}

}  // namespace sojourn
