#include "solver/statespace/expander.h"

#include <algorithm>
#include <bit>

namespace sojourn {
namespace {

struct DoesNotFit {};

}  // namespace

Expander::Entry& Expander::Memo::find(std::uint64_t key) {
  for (std::size_t at = (key ^ key >> 29U) * 0x9E3779B97F4A7C15ULL >> shift;;
       at = (at + 1) & (entries.size() - 1)) {
    if (entries[at].key == key || entries[at].first == 0) return entries[at];
  }
}

void Expander::Memo::resize(std::size_t size) {
  shift = 64 - static_cast<unsigned>(std::countr_zero(size));
  for (const Entry& entry : std::exchange(entries, std::vector<Entry>(size))) {
    if (entry.first != 0) find(entry.key) = entry;
  }
}

Expander::Expander(const System& system, const StateTable& table,
                   const std::vector<Footprint>& footprints, std::size_t max_states,
                   const Control& control)
    : system_(system),
      table_(table),
      control_(control),
      words_(table.states().words()),
      candidates_(footprints.size()),
      state_(table.states().slots()),
      remover_(system, max_states, control),
      ledger_(system),
      label_index_(tables.labels, system.events().size()),
      change_index_(tables.clock_changes),
      count_index_(tables.immediate_counts) {
  for (const Footprint& footprint : footprints) add_memo(footprint);
  forget();
}

void Expander::add_memo(const Footprint& footprint) {
  const auto piece_of = [&](std::uint32_t slot, int position) {
    const PackedStates::Field& field = table_.states().field(slot);
    return Piece{field.mask() << field.shift, field.word, position - field.shift};
  };
  needs_.push_back(footprint.needs ? piece_of(*footprint.needs, 0) : Piece{});
  Memo& memo = memos_.emplace_back();
  memo.event = footprint.event;
  if (!footprint.slots) return;
  int bits = 0;
  Piece whole;
  for (const std::uint32_t slot : *footprint.slots) {
    const Piece& piece = memo.pieces.emplace_back(piece_of(slot, bits));
    bits += std::popcount(piece.mask);
    whole = {whole.mask | piece.mask, piece.word, 0};
  }
  if (memo.pieces.empty() || memo.pieces.front().word == whole.word) memo.pieces = {whole};
  if (bits <= 64) memo.entries.resize(1);
}

void Expander::forget() {
  constexpr std::size_t kFirstSize = 16;
  steps_.assign(1, 0);
  remembered_ = 0;
  for (Memo& memo : memos_) {
    if (memo.entries.empty()) continue;
    memo.entries.clear();
    memo.used = 0;
    memo.resize(kFirstSize);
  }
}

void Expander::expand(std::size_t begin, std::size_t end) {
  constexpr std::size_t kMostRemembered = 1U << 17U;
  result.ends.clear();
  result.misfit.clear();
  result.most_clocks = 0;
  arcs_ = 0;
  try {
    for (std::size_t id = begin; id < end; ++id) {
      if (id % 256 == 0) control_.poll();
      if (remembered_ > kMostRemembered) forget();
      words_ == 1 ? expand_state<1>(id) : expand_state<0>(id);
      result.ends.push_back(static_cast<std::uint32_t>(arcs_));
    }
  } catch (const DoesNotFit&) {
    // The result says so.
  } catch (...) {
    result.failure = std::current_exception();
  }
  look_up();
}

template <std::size_t kWords>
void Expander::expand_state(std::size_t id) {
  const std::size_t words = kWords != 0 ? kWords : words_;
  const std::uint64_t* state = table_.states().packed(id).data();
  double clocks = 0;
  if (memos_.empty()) {
    enter(id);
    for (const Enabling& enabling : enabled_) clocks += ask(id, enabling.event);
  }
  // Listed without a branch, which the processor could not foresee.
  std::size_t count = 0;
  for (std::uint32_t i = 0; i < needs_.size(); ++i) {
    const Piece& need = needs_[i];
    candidates_[count] = i;
    count += static_cast<std::size_t>(((state[need.word] & need.mask) != 0) | (need.mask == 0));
  }
  for (std::size_t i = 0; i < count; ++i) {
    Memo& memo = memos_[candidates_[i]];
    if (memo.entries.empty()) {
      clocks += ask(id, memo.event);
      continue;
    }
    std::uint64_t key = 0;
    if constexpr (kWords == 1) {
      key = *state & memo.pieces.front().mask;
    } else {
      for (const Piece& piece : memo.pieces)
        key |= std::rotl(state[piece.word] & piece.mask, piece.rotation);
    }
    const Entry& entry = memo.find(key);
    if (entry.first == 0) {
      clocks += learn(memo, key, id).clocks;
      continue;
    }
    clocks += entry.clocks;
    for (std::size_t step = entry.first, last = entry.last; step < last; step += words + 1) {
      if (arcs_ == result.labels.size()) make_room(1);
      const std::size_t arc = arcs_++;
      result.labels[arc] = static_cast<std::uint32_t>(steps_[step]);
      for (std::size_t w = 0; w < words; ++w)
        result.keys[arc * words + w] = state[w] ^ steps_[step + 1 + w];
    }
  }
  if (clocks > result.most_clocks) {
    result.most_clocks = clocks;
    result.busiest = id;
  }
}

const Expander::Entry& Expander::learn(Memo& memo, std::uint64_t key, std::size_t id) {
  const std::size_t first_arc = arcs_;
  Entry entry{key, static_cast<std::uint32_t>(steps_.size()), 0, ask(id, memo.event)};
  const StateTable::Key state = table_.states().packed(id);
  for (std::size_t arc = first_arc; arc < arcs_; ++arc) {
    steps_.push_back(result.labels[arc]);
    for (std::size_t w = 0; w < words_; ++w)
      steps_.push_back(state[w] ^ result.keys[arc * words_ + w]);
  }
  entry.last = static_cast<std::uint32_t>(steps_.size());
  remembered_ += 1 + (arcs_ - first_arc) * words_ / 8;
  // Small tables are kept very sparse, since each collision is a branch foreseen wrongly.
  if (++memo.used * (memo.entries.size() < 1024 ? 16 : 4) > memo.entries.size())
    memo.resize(2 * memo.entries.size());
  return memo.find(key) = entry;
}

void Expander::enter(std::size_t id) {
  if (entered_ == id) return;
  table_.states().unpack(id, state_);
  system_.enabled(state_, enabled_);
  entered_ = id;
}

double Expander::ask(std::size_t id, EventId event) {
  enter(id);
  const auto enabling = std::ranges::lower_bound(enabled_, event, {}, &Enabling::event);
  if (enabling == enabled_.end() || enabling->event != event) return 0;
  const bool has_clock = system_.events()[event].has_clock();
  ledger_.open(enabled_, event);
  system_.fire(state_, event, outcomes_);
  const Settled& settled = remover_.settle(outcomes_, ledger_);
  ArcLabel label{event,
                 0,
                 settled.immediates.empty() ? 0 : count_index_(settled.immediates),
                 has_clock ? 0 : enabling->value,
                 1,
                 has_clock ? system_.tie_weight(state_, event) : 1};
  make_room(settled.states.size());
  for (std::size_t i = 0; i < settled.states.size(); ++i) {
    const StateView target = settled.states.state(i);
    if (!table_.states().pack(target, {&result.keys[arcs_ * words_], words_})) {
      result.misfit.assign(target.begin(), target.end());
      throw DoesNotFit();
    }
    label.clocks = settled.clocks[i].empty() ? 0 : change_index_(settled.clocks[i]);
    label.probability = settled.states.probability(i);
    result.labels[arcs_++] = label_index_(label);
  }
  return has_clock ? enabling->value : 0;
}

void Expander::make_room(std::size_t more) {
  if (arcs_ + more <= result.labels.size()) return;
  const std::size_t size = 2 * (arcs_ + more);
  result.keys.resize(size * words_);
  result.hashes.resize(size);
  result.targets.resize(size);
  result.labels.resize(size);
}

void Expander::look_up() {
  constexpr std::size_t kAhead = 24;
  const std::size_t arcs = result.arcs();
  const auto run = [&](auto words) {
    const auto key_of = [&](std::size_t arc) {
      return StateTable::Key(&result.keys[arc * words], words);
    };
    result.absent.resize(arcs);
    std::size_t absent = 0;
    for (std::size_t arc = 0; arc < arcs + kAhead; ++arc) {
      if (arc < arcs) table_.prefetch(result.hashes[arc] = RangeHash()(key_of(arc)));
      if (arc < kAhead) continue;
      const std::size_t due = arc - kAhead;
      result.targets[due] = table_.find(key_of(due), result.hashes[due]);
      result.absent[absent] = static_cast<std::uint32_t>(due);
      absent += result.targets[due] == StateTable::kAbsent ? 1 : 0;
    }
    result.absent.resize(absent);
  };
  words_ == 1 ? run(std::integral_constant<std::size_t, 1>()) : run(words_);
}

}  // namespace sojourn
