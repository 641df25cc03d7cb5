#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "importers/formats.h"
#include "importers/text/file.h"
#include "solver/model/scope.h"
#include "tests/importers/fault.h"

namespace sojourn {
namespace {

using namespace std::string_literals;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

Model read(std::string_view text) {
  return read_model(text, "m").model;
}

std::string fault(std::string_view text) {
  return fault_of([&] { read(text); });
}

std::string sample() {
  return read_file(SOJOURN_SOURCE_DIR "/tests/importers/samples/format-1.sjn");
}

TEST(NativeReader, ReadsTheFrozenSample) {
  const Model model = read(sample());
  EXPECT_EQ(model.parameters.at(1).name, "λ in");
  EXPECT_EQ(model.balances.at(0).start.text, "0");
  EXPECT_THAT(model.functions.at(0).parameters, ElementsAre("n", "c"));
  EXPECT_EQ(model.places.at(2), (Place{"two\nlines", Formula("1 +"), {}, {}}));
  EXPECT_EQ(model.events.at(0).guard.text, "Queue < K");
  EXPECT_EQ(model.events.at(0).guard.where.line, 14);
  EXPECT_EQ(model.events.at(0).guard.where.column, 11);
  EXPECT_EQ(model.events.at(1).placement, (Placement{{200, 80}, 90, {0, -4}}));
  EXPECT_EQ(model.events.at(2).priority.text, "2");
  EXPECT_EQ(model.events.at(4).timing, Timing::General);
  EXPECT_EQ(model.arcs.at(1), (Arc{"Queue", "Serve", false, {}, {{150, 40}, {170, 40}}, {}}));
  EXPECT_EQ(model.arcs.at(3), (Arc{"Queue", "Drop", true, Formula("K"), {}, {}}));
  EXPECT_EQ(model.notes.at(0), (Note{"An \"M/D/c\" queue", {10, -20.5}, {}}));
  EXPECT_EQ(write_model(model), sample());
}

TEST(NativeReader, ReadsTheFrozenSampleOfClausesAndStudies) {
  const std::string text =
      read_file(SOJOURN_SOURCE_DIR "/tests/importers/samples/format-1-studies.sjn");
  const LoadedModel loaded = read_model(text, "m");
  const Model& model = loaded.model;
  EXPECT_THAT(loaded.problems, testing::IsEmpty());
  EXPECT_EQ(write_model(model), text);

  EXPECT_THAT(Scope(model, {}, {}).parameters(),
              ElementsAre(Setting{"K", 4}, Setting{"load", 1}, Setting{"ways", 16},
                          Setting{"orders", 24}, Setting{"odds", 65}));
  const Event& serve = model.events.at(1);
  EXPECT_TRUE(serve.resumes);
  EXPECT_EQ(serve.tie_rank.text, "1");
  EXPECT_EQ(serve.tie_weight.text, "Queue + 1");
  EXPECT_EQ(model.events.at(2).updates.text, "Queue := 0, Flushed := Queue > 0");
  EXPECT_EQ(model.events.at(2).resets.text, "Serve, Flush WHEN Queue == K");
  EXPECT_EQ(model.variables.at(0).name, "tries");

  using enum Binding::Kind;
  std::vector<Binding::Kind> meanings;
  for (const Binding& binding : model.bindings) meanings.push_back(binding.kind);
  EXPECT_THAT(meanings,
              ElementsAre(Ignore, Probability, Guard, Effect, Servers, Population, Limit, Initial));
  EXPECT_EQ(model.bindings.at(3).actions.size(), 2U);

  EXPECT_EQ(model.sliders.at(0).step.text, "1");
  EXPECT_TRUE(model.sliders.at(1).logarithmic);
  using enum Study::Kind;
  std::vector<Study::Kind> questions;
  for (const Study& study : model.studies) questions.push_back(study.kind);
  EXPECT_THAT(questions,
              ElementsAre(Plot, Plot, Map, Distribution, Tail, Sensitivity, Minimize, Maximize));
  const Study& plot = model.studies.at(0);
  EXPECT_EQ(plot.variations.at(0).points.text, "9");
  EXPECT_EQ(plot.variations.at(1).listed.size(), 2U);
  EXPECT_EQ(plot.simulation.text, "0.05");
  EXPECT_EQ(plot.y_label, "probability");
  EXPECT_TRUE(plot.log_x && plot.log_y);
  const Study& transient = model.studies.at(1);
  EXPECT_EQ(transient.variations.at(0).parameter, "");
  EXPECT_EQ(transient.start.at(0).name, "Queue");
  EXPECT_EQ(transient.engine, "sim");
  EXPECT_EQ(model.studies.at(6).constraints.size(), 2U);
}

TEST(NativeReader, ReadsTheFrozenSampleOfADiagramsTiming) {
  const char* const file = SOJOURN_SOURCE_DIR "/tests/importers/samples/format-1-comparisons.sjn";
  const Model model = load_model(file).model;
  EXPECT_EQ(write_model(model), read_file(file));
  EXPECT_EQ(model.diagram, (DiagramLink{"lamp.puml", "Lamp", {}}));
  EXPECT_EQ(model.measures.at(1).value.text, "Lit / WITH(Lit, rate, rate / 2)");
  EXPECT_THAT(model.studies.at(0).start, ElementsAre(Study::Assignment{"Working.On", Formula("1")},
                                                     Study::Assignment{"Spare", Formula("0")}));
}

TEST(NativeReader, KeywordsAreNotReserved) {
  const Model model = read(
      "PLACE Guard 1; EXP o Guard GUARD Servers SERVERS Guard; IMM inf 1; Place;"
      "ARC Guard -o o; ARC o->TIMES TIMES TIMES;");
  EXPECT_EQ(model.events.at(0), (Event{"o",
                                       Timing::Exponential,
                                       Formula("Guard"),
                                       Formula("Servers"),
                                       {},
                                       Formula("Guard"),
                                       {},
                                       {}}));
  EXPECT_EQ(model.events.at(1).priority.text, "Place");
  EXPECT_TRUE(model.arcs.at(0).inhibitor);
  EXPECT_EQ(model.arcs.at(1), (Arc{"o", "TIMES", false, Formula("TIMES"), {}, {}}));
}

TEST(NativeReader, ReportsEveryFaultWithItsMend) {
  EXPECT_EQ(
      fault("PLCE a 1;\nCONST b = 2;\nEXP c 1\nDET d 1 GAURD x;\nCONST e 0,5;\nPLACE or 1;\n// x"),
      "m:1:1: no statement starts with `PLCE`; did you mean `PLACE`?\n"
      "m:2:9: expected the parameter's value; leave out the `=`\n"
      "m:3:8: the statement does not end; add `;` here\n"
      "m:4:9: expected `;`, found `GAURD`; did you mean `GUARD`?\n"
      "m:5:10: expected `;`, found `,`; a number is written with a decimal point, as in 0.5\n"
      "m:6:7: `or` is reserved; as a name, write \"or\"\n"
      "m:7:1: expected a statement; a comment starts with `#`");
  EXPECT_THAT(fault("IMM a 1 PRIORITY 2; 3;"), HasSubstr("twice"));
  EXPECT_THAT(fault("NEW thing;\nFORMAT 2;"),
              AllOf(testing::StartsWith("m:2:8"), HasSubstr("newer version")));
}

TEST(NativeReader, GeometryWithoutItsNodeIsOnlyAWarning) {
  EXPECT_EQ(read_model("PLACE a 1; AT b (1, 2); BEND a -> b (1, 2);", "m").problems.size(), 2);
}

TEST(NativeWriter, ChangesOnlyWhatWasEdited) {
  Model model = read(
      "# Top\nPLACE  a   1;  # one\nPLACE  b   2;  # two\nPLACE  c   3;\n\n"
      "EXP t  1+1 # rate\n   SERVERS 2  GUARD a>0;\nARC a->t  ->  b;\n\nAT a (1, 2);\nAT c (3, "
      "4);");
  model.places[0].name = model.arcs[0].from = "first";
  model.places[2].placement = Placement{{5, 0.1}, 0, {}};
  model.places.erase(model.places.begin() + 1);
  model.places.insert(model.places.begin() + 1, {"new", Formula("0"), {}, {}});
  model.events[0].guard = {};
  model.measures.push_back({"M", Formula("E{c}"), {}});
  EXPECT_EQ(write_model(model),
            "FORMAT 1;\n# Top\nPLACE  first   1;  # one\nPLACE new 0;\n# two\nPLACE  c   3;\n\n"
            "EXP t  1+1 # rate\n   SERVERS 2;\nARC first ->t  ->  b;\n\nMEASURE M E{c};\n\n"
            "AT first (1, 2);\nAT c (5, 0.1);");
}

TEST(NativeWriter, SplitsAChainAroundAnEditedArc) {
  Model model = read("FORMAT 1;\nARC a -> b -> c # why\n -> d -> e;\n");
  model.arcs[2].multiplicity = Formula("2");
  EXPECT_EQ(write_model(model),
            "FORMAT 1;\n# why\nARC a -> b -> c;\nARC c -> d TIMES 2;\nARC d -> e;\n");
}

/// Makes any edit that an editor could, with the most awkward texts.
class RandomEditor {
 public:
  explicit RandomEditor(unsigned seed) : random_(seed) {}

  void edit(Model& model) {
    switch (below(8)) {
      case 0:
        return edit(model.parameters);
      case 1:
        return edit(model.functions);
      case 2:
        return edit(model.places);
      case 3:
        return edit(model.notes);
      case 4:
        return edit(model.balances);
      case 5:
        return edit(model.arcs);
      default:
        return edit(model.events);
    }
  }

 private:
  std::size_t below(std::size_t count) { return random_() % count; }

  std::string text() {
    static const std::vector<std::string> kPieces = {
        "a",    "a",   "Queue", "1",      "2",  "(1)",       "-1",      " + ",       ";", "#",
        "\"",   "`",   "\\",    "\n",     "\r", " ",         "GUARD",   "NOT",       "o", "é",
        "\xFF", "\0"s, "“",     "\u00a0", "1e", "@startuml", "[*] -->", "x # c\n+ 1"};
    std::string result;
    for (std::size_t i = below(2) == 0 ? 1 : below(4); i > 0; --i)
      result += kPieces[below(kPieces.size())];
    return result;
  }

  template <typename Value>
  void maybe(Value& value, Value other) {
    if (below(3) == 0) value = std::move(other);
  }
  void vary(std::string& name) { maybe(name, text()); }
  void vary(Formula& formula) { maybe(formula, below(3) == 0 ? Formula() : Formula(text())); }
  double number() { return below(2) == 0 ? 0 : std::uniform_real_distribution(-1e3, 1e3)(random_); }
  Point point() { return {number(), number()}; }
  void vary(std::optional<Placement>& at) {
    maybe(at, below(3) == 0 ? std::nullopt : std::optional(Placement{point(), number(), point()}));
  }
  template <typename... Fields>
  void vary_all(Fields&... fields) {
    (vary(fields), ...);
  }

  void vary(Definition& item) { vary_all(item.name, item.value); }
  void vary(Balance& item) { vary_all(item.name, item.value, item.start); }
  void vary(Place& item) { vary_all(item.name, item.tokens, item.placement); }
  void vary(Note& item) {
    vary(item.text);
    maybe(item.corner, point());
  }
  void vary(Function& item) {
    vary_all(item.name, item.body);
    maybe(item.parameters, std::vector<std::string>(below(3), text()));
  }
  void vary(Event& item) {
    vary_all(item.name, item.value, item.guard, item.priority, item.servers, item.placement);
    maybe(item.timing, static_cast<Timing>(below(4)));
  }
  void vary(Arc& item) {
    vary_all(item.from, item.to, item.multiplicity);
    maybe(item.inhibitor, !item.inhibitor);
    maybe(item.bends, std::vector<Point>(below(3), point()));
  }

  template <typename Item>
  void edit(std::vector<Item>& items) {
    const auto anywhere = [&] {
      return items.begin() + static_cast<std::ptrdiff_t>(below(items.size()));
    };
    if (items.empty()) return vary(items.emplace_back());
    Item item = *anywhere();
    switch (below(7)) {
      case 0:
        items.erase(anywhere());
        return;
      case 1:
        std::iter_swap(anywhere(), anywhere());
        return;
      case 2:  // Pasted from another file, or new.
        item.origin.statement = static_cast<int>(below(40)) - 10;
        vary(item);
        [[fallthrough]];
      case 3:
        items.insert(anywhere(), item);
        return;
      default:
        vary(*anywhere());
    }
  }

  std::mt19937 random_;
};

TEST(NativeWriter, AnyEditedModelReadsBackEqualAndKeepsItsComments) {
  const std::vector<std::string> sources = {
      sample(), "", "# kept",
      "CONST\"a\"1;PLACE a(1);EXP t(1)GUARD(2)# kept\nSERVERS(3)\n;IMM i 1;# c\n2;IMM j 1;3;;ARC "
      "a->t->a->t;AT a(1,2)LABEL(0,0)ROTATE 0;CONST b 2; # end"};
  for (unsigned seed = 0; seed < 800; ++seed) {
    RandomEditor editor(seed);
    const std::string& source = sources[seed % sources.size()];
    Model model = read(source);
    for (int round = 0; round < 3; ++round) {
      for (int i = 0; i < 8; ++i) editor.edit(model);
      const std::string text = write_model(model);
      Model back;
      ASSERT_EQ(fault_of([&] { back = read(text); }), "no fault") << "seed " << seed << '\n'
                                                                  << text;
      ASSERT_TRUE(back == model) << "seed " << seed << '\n' << text;
      ASSERT_EQ(write_model(back), text) << "seed " << seed;
      for (const char* comment : {"# room in the queue", "# else lost", "# end"}) {
        ASSERT_EQ(text.find(comment) == std::string::npos,
                  source.find(comment) == std::string::npos);
      }
      if (seed % 3 != 0) model = back;
    }
  }
}

}  // namespace
}  // namespace sojourn
