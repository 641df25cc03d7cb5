#include "importers/native/patch.h"

#include <algorithm>
#include <tuple>
#include <vector>

namespace sojourn::native {
namespace {

struct Edit {
  std::size_t begin = 0;
  std::size_t end = 0;
  std::string text;
};

/// The comments between the tokens of a text, a line each.
std::string comments_in(std::string_view text) {
  std::string comments;
  for (Lexer lexer(text, {});; lexer.next()) {
    std::string_view gap = text.substr(lexer.taken_end(), lexer.peek().begin - lexer.taken_end());
    while (gap.find('#') != std::string_view::npos) {
      gap.remove_prefix(gap.find('#'));
      const std::string_view comment = gap.substr(0, gap.find('\n'));
      comments.append(comment).append("\n");
      gap.remove_prefix(comment.size());
    }
    if (lexer.peek().kind == Token::Kind::End) return comments;
  }
}

/// The comments of a statement that are not inside one of its parts.
std::string comments_between(std::string_view source, const Statement& statement) {
  std::vector<Span> parts = statement.parts;
  parts.push_back({statement.end, statement.end, statement.end});
  std::ranges::sort(parts, {}, &Span::begin);
  std::string comments;
  std::size_t done = statement.begin;
  for (const Span& part : parts) {
    if (!part.given()) continue;
    comments += comments_in(source.substr(done, part.begin - done));
    done = part.end;
  }
  return comments;
}

bool can_patch(const Statement& statement, const Phrase& before, const Phrase& after) {
  if (before.parts.size() != after.parts.size()) return false;
  if (!statement.has_bare_priority) return true;
  // Only IMM has this form, and only for a priority that is not a draft.
  return before.parts.front() == after.parts.front() &&
         std::ranges::none_of(after.parts, [](const Phrase::Part& part) {
           return part.is_clause && part.text.starts_with('`');
         });
}

Edit removal(std::string_view source, const Span& span) {
  const std::string comments = comments_in(source.substr(span.lead, span.begin - span.lead));
  const std::size_t begin = source.find_last_not_of(" \t", span.lead - 1) + 1;
  return {begin, span.end, comments.empty() ? "" : " " + comments};
}

std::vector<Edit> edits_for(std::string_view source, const Statement& statement,
                            const Phrase& before, const Phrase& after) {
  std::vector<Edit> edits;
  Edit added;
  for (std::size_t i = 0; i < after.parts.size(); ++i) {
    const Phrase::Part& part = after.parts[i];
    const Span& span = statement.parts[i];
    if (!part.is_clause) added.begin = added.end = span.end;
    if (part == before.parts[i]) continue;
    if (!span.given()) {
      added.text.append(part.lead).append(part.text);
    } else {
      edits.push_back(part.text.empty() ? removal(source, span)
                                        : Edit{span.begin, span.end, part.text});
    }
  }
  if (!added.text.empty()) edits.push_back(added);
  std::ranges::sort(edits, {}, [](const Edit& edit) { return std::tie(edit.begin, edit.end); });
  return edits;
}

/// Appends a piece, with a space if it might otherwise run into the token before it.
void join(std::string& text, std::string_view piece) {
  constexpr std::string_view kEndsToken = " \t\n";
  constexpr std::string_view kStartsToken = " \t\n;(";
  if (!text.empty() && !piece.empty() && kEndsToken.find(text.back()) == std::string_view::npos &&
      kStartsToken.find(piece.front()) == std::string_view::npos) {
    text += ' ';
  }
  text += piece;
}

}  // namespace

std::string patch(std::string_view source, const Statement& statement, const Phrase& before,
                  const Phrase& after) {
  if (!can_patch(statement, before, after)) {
    return comments_between(source, statement) + after.text();
  }
  std::string text;
  std::size_t done = statement.begin;
  for (const Edit& edit : edits_for(source, statement, before, after)) {
    join(text, source.substr(done, edit.begin - done));
    join(text, edit.text);
    done = edit.end;
  }
  join(text, source.substr(done, statement.end - done));
  return text;
}

}  // namespace sojourn::native
