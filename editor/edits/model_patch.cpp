#include "editor/edits/model_patch.h"

#include <algorithm>
#include <array>
#include <cstddef>

namespace sojourn {
namespace {

bool same_spot(const SourceLocation& a, const SourceLocation& b) {
  return a.line == b.line && a.column == b.column && a.file == b.file;
}

auto formulas_in(const Definition& item) {
  return std::array{&item.value};
}
auto formulas_in(const Balance& item) {
  return std::array{&item.value, &item.start};
}
auto formulas_in(const Function& item) {
  return std::array{&item.body};
}
auto formulas_in(const Place& item) {
  return std::array{&item.tokens};
}
auto formulas_in(const Event& item) {
  return std::array{&item.value,      &item.guard,    &item.priority, &item.servers,
                    &item.tie_weight, &item.tie_rank, &item.updates,  &item.resets};
}
auto formulas_in(const Arc& item) {
  return std::array{&item.multiplicity};
}
auto formulas_in(const Note& /*item*/) {
  return std::array<const Formula*, 0>{};
}

/// Equality leaves out where things were read from, which saving and messages depend on.
template <typename Item>
bool identical(const Item& a, const Item& b) {
  return a == b && a.origin.statement == b.origin.statement &&
         same_spot(a.origin.where, b.origin.where) &&
         std::ranges::equal(formulas_in(a), formulas_in(b), same_spot, &Formula::where,
                            &Formula::where);
}

}  // namespace

template <typename Item>
void ModelPatch::compare(const Model& before, const Model& after, std::vector<Item> Model::*list) {
  const std::vector<Item>& was = before.*list;
  const std::vector<Item>& is = after.*list;
  // Replaces what lies from `first` up to the last `tail` items.
  const auto splice = [&](std::ptrdiff_t first, std::ptrdiff_t tail) {
    parts_.emplace_back(
        [list, first, old = std::vector(was.begin() + first, was.end() - tail),
         fresh = std::vector(is.begin() + first, is.end() - tail)](Model& model, Side side) {
          const std::vector<Item>& wanted = side == Side::Before ? old : fresh;
          const std::vector<Item>& present = side == Side::Before ? fresh : old;
          std::vector<Item>& items = model.*list;
          const auto at = items.begin() + first;
          if (wanted.size() == present.size()) {
            std::ranges::copy(wanted, at);
          } else {
            items.insert(items.erase(at, at + std::ssize(present)), wanted.begin(), wanted.end());
          }
        });
  };
  const std::ptrdiff_t shorter = std::min(std::ssize(was), std::ssize(is));
  std::ptrdiff_t first = 0;
  if (was.size() != is.size()) {
    std::ptrdiff_t tail = 0;
    while (first < shorter && identical(was[first], is[first])) ++first;
    while (first + tail < shorter && identical(was.rbegin()[tail], is.rbegin()[tail])) ++tail;
    splice(first, tail);
    return;
  }
  for (std::ptrdiff_t end = 0; end <= shorter; ++end) {
    if (end < shorter && !identical(was[end], is[end])) continue;
    if (first < end) splice(first, shorter - end);
    first = end + 1;
  }
}

template <typename Value>
void ModelPatch::keep(const Model& before, const Model& after, Value Model::*field) {
  parts_.emplace_back([field, old = before.*field, fresh = after.*field](Model& model, Side side) {
    model.*field = side == Side::Before ? old : fresh;
  });
}

ModelPatch::ModelPatch(const Model& before, const Model& after) {
  // Fails to compile when Model gains a member, which must then be handled here.
  [[maybe_unused]] const auto& [parameters, balances, functions, events, measures, sliders, studies,
                                places, arcs, notes, variables, bindings, diagram, chart, source] =
      before;
  for (const auto list : {&Model::parameters, &Model::measures, &Model::variables}) {
    compare(before, after, list);
  }
  compare(before, after, &Model::balances);
  compare(before, after, &Model::functions);
  compare(before, after, &Model::events);
  compare(before, after, &Model::places);
  compare(before, after, &Model::arcs);
  compare(before, after, &Model::notes);
  if (!sliders.empty() || !after.sliders.empty()) keep(before, after, &Model::sliders);
  if (!studies.empty() || !after.studies.empty()) keep(before, after, &Model::studies);
  if (!bindings.empty() || !after.bindings.empty()) keep(before, after, &Model::bindings);
  if (diagram || after.diagram) keep(before, after, &Model::diagram);
  if (chart || after.chart) keep(before, after, &Model::chart);
  if (source.text != after.source.text || source.file != after.source.file) {
    keep(before, after, &Model::source);
  }
}

Model ModelPatch::apply(Model other, Side side) const {
  for (const auto& part : parts_) part(other, side);
  return other;
}

}  // namespace sojourn
