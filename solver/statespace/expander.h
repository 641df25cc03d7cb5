#pragma once

#include <exception>
#include <optional>
#include <vector>

#include "solver/statespace/footprint.h"
#include "solver/statespace/interner.h"
#include "solver/statespace/label_table.h"
#include "solver/statespace/state_table.h"
#include "solver/statespace/vanishing.h"

namespace sojourn {

/// The arcs of a run of states, as far as they are known without changing the table of states.
struct Expansion {
  std::vector<std::uint32_t> ends;  ///< For each state done, where its arcs end.
  /// By arc, like the next three; they may be longer than need be. The targets, packed.
  std::vector<std::uint64_t> keys;
  std::vector<std::uint64_t> hashes;
  std::vector<StateId> targets;
  std::vector<std::uint32_t> labels;  ///< Into the Expander's own table.
  std::vector<std::uint32_t> absent;  ///< The arcs whose targets were not in the table.

  /// The first state done with the most clocks running.
  std::size_t busiest = 0;
  double most_clocks = 0;

  // If it ended early, one of these tells why the next state could not be done.
  std::vector<std::int32_t> misfit;  ///< A target that needs another packing.
  std::exception_ptr failure;

  [[nodiscard]] std::size_t arcs() const { return ends.empty() ? 0 : ends.back(); }
};

/// Finds the arcs of states, for one thread of the explorer and one packing of the states.
///
/// An event's arcs depend only on its footprint, which takes few values however many states there
/// are. So the system is asked once for each value, and the answer is kept as the bits to flip in
/// the packed state: immediate firings, rates and clocks included.
class Expander {
 public:
  Expander(const System& system, const StateTable& table, const std::vector<Footprint>& footprints,
           std::size_t max_states, const Control& control);
  Expander(const Expander&) = delete;
  Expander& operator=(const Expander&) = delete;
  ~Expander() = default;

  void expand(std::size_t begin, std::size_t end);

  Expansion result;
  /// Only the tables of labels, clock changes and immediate counts, in order of appearance.
  TangibleGraph tables;

 private:
  /// Some bits of a packed state, and where they go in a key.
  struct Piece {
    std::uint64_t mask = 0;
    std::uint32_t word = 0;
    int rotation = 0;
  };
  struct Entry {
    std::uint64_t key = 0;
    std::uint32_t first = 0;  ///< Its first step; 0 if the entry is free.
    std::uint32_t last = 0;
    double clocks = 0;
  };
  struct Memo {
    EventId event = 0;
    std::vector<Piece> pieces;
    std::vector<Entry> entries;  ///< Empty if nothing is remembered of this event.
    unsigned shift = 0;
    std::size_t used = 0;

    Entry& find(std::uint64_t key);
    void resize(std::size_t size);
  };

  void add_memo(const Footprint& footprint);
  void forget();
  template <std::size_t kWords>
  void expand_state(std::size_t id);
  const Entry& learn(Memo& memo, std::uint64_t key, std::size_t id);
  /// Asks the system for an event's arcs; gives the number of its clocks.
  double ask(std::size_t id, EventId event);
  void enter(std::size_t id);
  void make_room(std::size_t more);
  void look_up();

  const System& system_;
  const StateTable& table_;
  const Control& control_;
  std::size_t words_;
  std::size_t arcs_ = 0;

  std::vector<Memo> memos_;
  std::vector<Piece> needs_;  ///< By memo: bits of which one must be set, if there are any.
  std::vector<std::uint32_t> candidates_;
  /// For each remembered arc, the label and then the bits to flip.
  std::vector<std::uint64_t> steps_;
  std::size_t remembered_ = 0;

  std::optional<std::size_t> entered_;
  std::vector<std::int32_t> state_;
  std::vector<Enabling> enabled_;
  Outcomes outcomes_;
  VanishingRemover remover_;
  ClockLedger ledger_;
  LabelTable label_index_;
  Interner<ClockChange> change_index_;
  Interner<std::vector<ImmediateCount>> count_index_;
};

}  // namespace sojourn
