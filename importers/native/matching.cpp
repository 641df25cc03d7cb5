#include "importers/native/matching.h"

#include <algorithm>
#include <map>
#include <utility>

namespace sojourn::native {
namespace {

/// Keeps a longest ascending subsequence of the statements, and sets the others to -1.
std::vector<int> keep_ascending(const std::vector<int>& claims) {
  std::vector<int> tails;  // For each length, the claim that ends a best subsequence so long.
  std::vector<int> previous(claims.size(), -1);
  for (int i = 0; std::cmp_less(i, claims.size()); ++i) {
    if (claims[i] < 0) continue;
    const auto at =
        std::ranges::lower_bound(tails, claims[i], {}, [&](int j) { return claims[j]; });
    if (at != tails.begin()) previous[i] = *(at - 1);
    *(at == tails.end() ? tails.insert(at, i) : at) = i;
  }
  std::vector<int> kept(claims.size(), -1);
  for (int i = tails.empty() ? -1 : tails.back(); i >= 0; i = previous[i]) kept[i] = claims[i];
  return kept;
}

/// Copies share an origin, and an item pasted from another file has a meaningless one. Among those
/// that claim a statement, the first that says the same wins, else the first.
std::vector<int> match_by_origin(std::span<const Phrase> phrases, const std::vector<Phrase>& old) {
  std::map<int, std::size_t> winners;
  for (std::size_t i = 0; i < phrases.size(); ++i) {
    const int origin = phrases[i].origin;
    if (origin < 0 || std::cmp_greater_equal(origin, old.size())) continue;
    const Phrase& said = old[origin];
    if (said.section != phrases[i].section || said.parts.empty()) continue;
    std::size_t& winner = winners.emplace(origin, i).first->second;
    if (phrases[winner].parts != said.parts && phrases[i].parts == said.parts) winner = i;
  }
  std::vector<int> claims(phrases.size(), -1);
  for (const auto& [statement, winner] : winners) claims[winner] = statement;
  return keep_ascending(claims);
}

/// Gives each phrase that has no statement yet a free one with the same key.
template <typename Key>
void match_by(const Key& key, std::span<const Phrase> phrases, const std::vector<Phrase>& old,
              std::vector<int>& matches) {
  std::vector<bool> taken(old.size());
  for (const int statement : matches) {
    if (statement >= 0) taken[statement] = true;
  }
  std::multimap<decltype(key(phrases.front())), int> free;
  for (int i = 0; std::cmp_less(i, old.size()); ++i) {
    if (!taken[i] && old[i].section == phrases.front().section && !old[i].parts.empty()) {
      free.emplace(key(old[i]), i);
    }
  }
  for (std::size_t i = 0; i < phrases.size(); ++i) {
    const auto found = free.lower_bound(key(phrases[i]));
    if (matches[i] >= 0 || found == free.end() || found->first != key(phrases[i])) continue;
    matches[i] = found->second;
    free.erase(found);
  }
}

}  // namespace

std::vector<Phrase> phrases_by_statement(const Document& document) {
  std::vector<Phrase> said(document.statements.size());
  for (Phrase& phrase : phrases_of(document.model)) {
    int statement = phrase.origin;
    if (phrase.section == Section::Position) statement = document.position_statements[phrase.item];
    if (phrase.section == Section::Bend) statement = document.bend_statements[phrase.item];
    if (phrase.section == Section::Format) {
      const auto& all = document.statements;
      const auto found = std::ranges::find(all, Section::Format, &Statement::section);
      if (found != all.end()) statement = static_cast<int>(found - all.begin());
    }
    if (statement >= 0) said[statement] = std::move(phrase);
  }
  return said;
}

std::vector<int> match_statements(std::span<const Phrase> phrases, const std::vector<Phrase>& old) {
  const Section section = phrases.front().section;
  std::vector<int> matches(phrases.size(), -1);
  if (section == Section::Format || section == Section::Diagram) {
    match_by([](const Phrase& phrase) { return phrase.section; }, phrases, old, matches);
  } else if (section == Section::Position || section == Section::Bend) {
    match_by([](const Phrase& phrase) { return phrase.parts[1].text; }, phrases, old, matches);
    match_by([](const Phrase& phrase) { return phrase.origin; }, phrases, old, matches);
  } else {
    matches = match_by_origin(phrases, old);
  }
  return matches;
}

}  // namespace sojourn::native
