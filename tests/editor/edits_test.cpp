#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <map>
#include <random>

#include "editor/edits/arranging.h"
#include "editor/edits/fragment.h"
#include "editor/edits/net_edits.h"
#include "editor/layout/layout_memory.h"
#include "editor/layout/net_layout.h"
#include "editor/net/net_scene.h"

namespace sojourn {
namespace {

constexpr ItemRef kFirstPlace{ItemRef::Kind::Place, 0};
constexpr ItemRef kFirstEvent{ItemRef::Kind::Event, 0};

constexpr const char* kEditedQueue = R"(# A queue.
CONST half 0.4; CONST lambda 2 * half;  # per second
CONST unused 7; CONST K 3;
FUNCTION load() Queue / K;
PLACE Queue 0;
EXP Arrive lambda * (1 - load());
DET Serve 1;
ARC Arrive -> Queue -> Serve;
ARC Queue -o Arrive TIMES K;
MEASURE Length E{Queue};
NOTE "hello" (0, 90);
AT Arrive (0, 0); AT Queue (100, 10); AT Serve (300, 40);
BEND Queue -o Arrive (50, -50);
)";

TEST(Edits, NewNamesAvoidWhatIsOnlyMentioned) {
  Model net = read_fragment("PLACE P1 0; MEASURE M E{P2};");
  EXPECT_EQ(net.places[add_place(net, {}).index].name, "P3");
  EXPECT_EQ(unique_name(net, "M"), "M2");
}

TEST(Edits, ArcsJoinAPlaceAndATransitionOnce) {
  Model net = read_fragment("PLACE P 0; EXP T 1;");
  EXPECT_EQ(add_arc(net, kFirstPlace, kFirstPlace), std::nullopt);
  EXPECT_EQ(add_arc(net, kFirstEvent, kFirstPlace), add_arc(net, kFirstEvent, kFirstPlace));
  set_inhibitor(net, 0, true);
  EXPECT_EQ(net, read_fragment("PLACE P 0; EXP T 1; ARC P -o T;"));
}

TEST(Edits, RemovingANodeTakesItsArcsAndTellsWhatUsedIt) {
  Model net = read_fragment(kEditedQueue);
  EXPECT_THAT(remove_items(net, {kFirstPlace}),
              testing::ElementsAre("the function `load`", "the measure `Length`"));
  EXPECT_TRUE(net.arcs.empty());
}

TEST(Edits, AlignAndDistribute) {
  Model net = read_fragment(kEditedQueue);
  const Selection nodes{kFirstPlace, kFirstEvent, {ItemRef::Kind::Event, 1}};
  align_items(net, nodes, Alignment::Bottom);
  distribute_items(net, nodes, Qt::Horizontal);
  EXPECT_EQ(position_of(net, kFirstPlace), QPointF(150, 40));
  EXPECT_EQ(position_of(net, kFirstEvent), QPointF(0, 40));
}

TEST(Fragments, ACopySharesParametersButNotWhatReadsItsPlaces) {
  Model net = read_fragment(kEditedQueue);
  const Model copy = copy_items(net, {kFirstPlace, kFirstEvent});
  EXPECT_EQ(copy.parameters.size(), 3U);
  EXPECT_EQ(paste_items(net, read_fragment(write_model(copy))).items.size(), 4U);
  EXPECT_EQ(net.parameters.size(), 4U);
  EXPECT_EQ(net.events.back().value.text, "lambda * (1 - load2())");
  EXPECT_EQ(net.functions.back().body.text, "Queue2 / K");
  EXPECT_EQ(net.arcs.back().from, "Queue2");
  EXPECT_EQ(net.arcs.back().to, "Arrive2");
}

TEST(Fragments, KeepTheirValuesInANetThatDefinesTheNamesDifferently) {
  Model net = read_fragment("CONST half 9; CONST lambda 2 * half;");
  const Pasted pasted =
      paste_items(net, read_fragment("CONST half 1; CONST lambda 2 * half; EXP T lambda;"));
  EXPECT_THAT(pasted.renamed_definitions, testing::ElementsAre("half2", "lambda2"));
  EXPECT_EQ(net, read_fragment("CONST half 9; CONST lambda 2 * half; CONST half2 1;"
                               "CONST lambda2 2 * half2; EXP T lambda2;"));
}

TEST(Fragments, PastingMendsWhatCuttingBroke) {
  const Model whole = read_fragment(kEditedQueue);
  Model net = whole;
  const Model cut = copy_items(net, all_items(net));
  remove_items(net, all_items(net));
  paste_items(net, cut);
  EXPECT_EQ(net, whole);
  EXPECT_THROW(read_fragment("DIAGRAM \"a.puml\";"), ModelError);
}

TEST(LayoutMemory, KeepsARenamedNodeAndPlacesANewOneBesideItsNeighbour) {
  const Model bare = read_fragment("PLACE P 1; EXP T 1; ARC P -> T;");
  const Model shown = lay_out_net(bare);
  LayoutMemory memory;
  memory.remember(bare, shown);
  Model next =
      memory.recall(read_fragment("PLACE Q 1; EXP T 1; EXP U 1; ARC Q -> T; ARC Q -> U;"), shown);
  ASSERT_TRUE(place_newcomers(next));
  EXPECT_EQ(next.places[0].placement, shown.places[0].placement);
  EXPECT_EQ(next.events[0].placement, shown.events[0].placement);
  const QPointF newcomer = position_of(next, {ItemRef::Kind::Event, 1});
  EXPECT_LT(QLineF(newcomer, position_of(next, kFirstPlace)).length(), 250);
  EXPECT_GT(QLineF(newcomer, position_of(next, kFirstEvent)).length(), 80);
}

class RandomEditor {
 public:
  explicit RandomEditor(unsigned seed) : random_(seed) {}

  void edit(Model& net) {
    const Selection all = all_items(net);
    Selection some;
    std::sample(all.begin(), all.end(), std::inserter(some, some.end()), 1 + below(4), random_);
    const std::size_t choice = below(some.empty() ? 3 : 15);
    if (choice == 0) add_place(net, point());
    if (choice == 1) add_transition(net, static_cast<Timing>(below(4)), point());
    if (choice == 2) add_note(net, text(), point());
    if (choice == 3 || choice == 4) add_arc(net, *some.rbegin(), *some.begin(), below(2) == 0);
    if (choice == 5) remove_items(net, {*some.rbegin()});
    if (choice == 6) move_items(net, with_inner_arcs(net, some), to_qt(point()));
    if (choice == 7) rotate_items(net, some, 45);
    if (choice == 8) align_items(net, some, static_cast<Alignment>(below(6)));
    if (choice == 9) distribute_items(net, some, Qt::Vertical);
    if (choice == 10) paste_items(net, read_fragment(write_model(copy_items(net, all))));
    if (choice == 11) {
      const std::vector<Symbol> symbols = symbols_of(net);
      std::ignore = rename_symbol(net, symbols[below(symbols.size())], text());
    }
    for (const ItemRef item : choice > 11 ? some : Selection{}) edit_item(net, item);
  }

 private:
  void edit_item(Model& net, ItemRef item) {
    const std::size_t choice = below(4);
    if (choice == 0) set_value(net, item, text());
    if (choice == 1) step_value(net, item, 1);
    if (choice == 2 && is_node(item)) placement_of(net, item).label = point();
    if (choice == 3 && is_node(item)) add_measure_of(net, item);
    if (choice > 1 && item.kind == ItemRef::Kind::Event) {
      set_timing(net.events[item.index], static_cast<Timing>(below(4)));
    }
    if (choice > 1 && item.kind == ItemRef::Kind::Arc) {
      net.arcs[item.index].bends.push_back(point());
      set_inhibitor(net, item.index, below(2) == 0);
      reverse_arc(net.arcs[item.index]);
    }
  }

  std::size_t below(std::size_t count) { return random_() % count; }
  Point point() {
    return to_point(QPointF(static_cast<int>(below(2000)) - 999, static_cast<int>(below(2000))) /
                    3);
  }
  std::string text() {
    constexpr std::array kTexts{"",      "2",   "K",    "Queue +", "a \"b\"", "not", "GUARD", "o",
                                "x; #y", "a.b", "`\\n", "ü\nß",    "\"open",  "E{",  "INF",   " 1"};
    return kTexts[below(kTexts.size())];
  }

  std::mt19937 random_;
};

void expect_same_drawing(const NetScene& kept, const Model& net) {
  NetScene fresh;
  fresh.set_net(net);
  ASSERT_EQ(kept.items().size(), fresh.items().size());
  for (const ItemRef ref : all_items(net)) {
    if (fresh.item(ref) == nullptr) continue;
    EXPECT_EQ(kept.item(ref)->sceneBoundingRect(), fresh.item(ref)->sceneBoundingRect());
  }
}

TEST(Edits, AnySequenceSavesReopensDrawsAndUndoes) {
  constexpr std::size_t kMostItems = 60;
  for (unsigned seed = 1; seed <= 40; ++seed) {
    SCOPED_TRACE(seed);
    const LoadedModel first = read_model(kEditedQueue, "queue.sjn");
    Document document(first, {});
    NetScene scene;
    RandomEditor editor(seed);
    std::map<int, std::string> texts{{0, write_model(first.model)}};
    for (int step = 0; step < 30 && all_items(document.model()).size() < kMostItems; ++step) {
      document.edit({"Edit"}, [&](Model& net) { editor.edit(net); });
      scene.set_net(document.model());
      const std::string saved = write_model(document.model());
      ASSERT_TRUE(read_model(saved, "queue.sjn").model == document.model()) << saved;
      texts[document.undo_stack().index()] = saved;
    }
    expect_same_drawing(scene, document.model());
    const Model last = document.model();
    ASSERT_GT(document.undo_stack().count(), 2);
    while (document.undo_stack().canUndo()) {
      document.undo_stack().undo();
      ASSERT_EQ(write_model(document.model()), texts[document.undo_stack().index()]);
    }
    EXPECT_EQ(document.model(), first.model);
    document.undo_stack().setIndex(document.undo_stack().count());
    EXPECT_EQ(document.model(), last);
  }
}

}  // namespace
}  // namespace sojourn
