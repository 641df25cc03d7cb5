#include "importers/uml/outline.h"

#include <map>
#include <tuple>
#include <utility>

#include "importers/uml/state_finder.h"
#include "importers/uml/wording.h"

namespace sojourn::uml {
namespace {

using Kind = Statechart::Vertex::Kind;

/// The claims of each stretch of text that is a region, in the order in which they start.
std::vector<Claims> claims_of(const Outline& outline) {
  std::vector<Claims> blocks(1);
  std::vector<std::size_t> open{0};
  const auto start_block = [&] {
    open.push_back(blocks.size());
    blocks.emplace_back();
  };
  for (const Outline::Item& item : outline.items) {
    if (const auto* state = std::get_if<Outline::State>(&item)) {
      if (state->is_declaration) blocks[open.back()].emplace(state->mention.name, Claim::Declared);
      if (state->opens) start_block();
    } else if (const auto* arrow = std::get_if<Outline::Arrow>(&item)) {
      if (arrow->source.kind == Kind::Initial && arrow->target.kind == Kind::State) {
        blocks[open.back()][arrow->target.name] = Claim::Initial;
      }
    } else {
      open.pop_back();
      if (std::holds_alternative<Outline::NextRegion>(item)) start_block();
    }
  }
  return blocks;
}

class Builder {
 public:
  Builder(const Outline& outline, std::vector<Diagnostic>& warnings)
      : finder_(chart_, warnings), claims_(claims_of(outline)) {
    chart_.name = outline.name;
    open(kNone, 0);
  }

  void operator()(const Outline::State& line) {
    const int state = find_state(line.mention);
    Statechart::Vertex& vertex = chart_.vertices[state];
    if (!line.title.empty() && (!line.is_described || vertex.title.empty()))
      vertex.title = line.title;
    if (line.stereotype) vertex.kind = *line.stereotype;
    const auto append = [](auto& to, const auto& from) {
      to.insert(to.end(), from.begin(), from.end());
    };
    append(vertex.entry, line.inside.entry);
    append(vertex.exit, line.inside.exit);
    append(vertex.deferred, line.inside.deferred);
    if (!vertex.activity.empty() && !line.inside.activity.empty()) vertex.activity += "; ";
    vertex.activity += line.inside.activity;
    if (line.opens) open(state, 0);
  }

  void operator()(const Outline::Arrow& arrow) {
    arrows_.push_back({end_of(arrow.source), end_of(arrow.target)});
    chart_.transitions.push_back(arrow.transition);
  }

  void operator()(Outline::NextRegion /*item*/) {
    const Block closed = open_.back();
    open_.pop_back();
    open(closed.owner, closed.index + 1);
  }

  void operator()(Outline::Close /*item*/) { open_.pop_back(); }

  Statechart finish() && {
    for (std::size_t i = 0; i < arrows_.size(); ++i) {
      chart_.transitions[i].source = vertex_of(arrows_[i].first);
      chart_.transitions[i].target = vertex_of(arrows_[i].second);
    }
    for (Statechart::Vertex& vertex : chart_.vertices) {
      if (vertex.kind != Kind::EntryPoint && vertex.kind != Kind::ExitPoint) continue;
      const int first = finder_.region_of(chart_.regions[vertex.region].owner, 0);
      vertex.region = first;
    }
    return std::move(chart_);
  }

 private:
  struct Block {
    int owner = kNone;
    std::size_t index = 0;  ///< Among its owner's regions.
    const Claims* claims = nullptr;
  };
  /// A vertex; or, for `X[H]`, the state X, whose regions may be yet to come.
  struct End {
    int vertex = kNone;
    const Mention* history = nullptr;
  };

  void open(int owner, std::size_t index) {
    open_.push_back({owner, index, &claims_[blocks_++]});
    if (!open_.back().claims->empty()) finder_.open(region(), *open_.back().claims);
  }

  int region() { return finder_.region_of(open_.back().owner, open_.back().index); }

  int find_state(const Mention& mention) {
    const Claims& claims = *open_.back().claims;
    const auto claim = claims.find(mention.name);
    return finder_.find(mention, region(), claim == claims.end() ? Claim::None : claim->second);
  }

  int nameless(const Mention& mention, int home, bool resumes_all) {
    const auto [found, is_new] = nameless_.emplace(std::tuple(home, mention.kind, resumes_all),
                                                   static_cast<int>(chart_.vertices.size()));
    if (is_new) {
      Statechart::Vertex& vertex = chart_.vertices.emplace_back();
      vertex.kind = mention.kind;
      vertex.region = home;
      vertex.origin.where = mention.where;
      vertex.resumes_all = resumes_all;
    }
    return found->second;
  }

  End end_of(const Mention& mention) {
    if (mention.kind == Kind::State) return {find_state(mention)};
    if (mention.name.empty()) return {nameless(mention, region(), false)};
    return {find_state(mention), &mention};
  }

  int vertex_of(const End& end) {
    if (end.history == nullptr) return end.vertex;
    const int first = finder_.region_of(end.vertex, 0);
    return nameless(*end.history, first, finder_.count_regions(end.vertex) > 1);
  }

  Statechart chart_;
  StateFinder finder_;
  std::vector<Claims> claims_;
  std::size_t blocks_ = 0;
  std::vector<Block> open_;
  std::vector<std::pair<End, End>> arrows_;
  std::map<std::tuple<int, Kind, bool>, int> nameless_;
};

}  // namespace

Statechart build_chart(const Outline& outline, std::vector<Diagnostic>& warnings) {
  Builder builder(outline, warnings);
  for (const Outline::Item& item : outline.items) std::visit(builder, item);
  return std::move(builder).finish();
}

}  // namespace sojourn::uml
