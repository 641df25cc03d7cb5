#include "tests/fuzz/targets.h"

#include <array>

#include "importers/formats.h"
#include "importers/nets/density.h"
#include "importers/nets/terms.h"
#include "importers/nets/translator.h"
#include "importers/nets/writers.h"
#include "importers/traces/trace_file.h"
#include "solver/model/distribution_program.h"
#include "solver/model/renaming.h"
#include "solver/model/scope.h"
#include "tests/importers/scratch_folder.h"

namespace sojourn::fuzz {
namespace {

/// Whether the work ended without one of the errors that bad input may cause.
template <typename Work>
bool is_accepted(const Work& work) {
  try {
    work();
    return true;
  } catch (const ModelError&) {
    return false;
  } catch (const UsageError&) {
    return false;
  } catch (const LimitError&) {
    return false;
  }
}

void require(bool holds, const char* what) {
  if (!holds) throw std::logic_error(what);
}

void expression(std::string_view bytes) {
  const Model empty;
  const Scope scope(empty, {}, {{"P", {0, {}, {}}}, {"Q", {1, {}, {}}}});
  const Formula formula{std::string(bytes)};
  is_accepted([&] { scope.compile(formula)(std::array{0, 3}); });
  is_accepted([&] {
    static_cast<void>(DistributionProgram(formula, scope)(std::array{0, 3}).fault());
  });
}

void dialects(std::string_view bytes) {
  using Use = nets::Translator::Use;
  nets::Vocabulary vocabulary;
  vocabulary.places = {{"P", "P"}};
  vocabulary.transitions = {{"T", "T"}};
  vocabulary.parameters = {{"n", "n"}};
  vocabulary.integers = {"n"};
  vocabulary.varying = {"P"};
  const Formula text{std::string(bytes)};
  using enum nets::Dialect;
  for (const nets::Dialect dialect : {GreatSpn, TimeNet, Pipe, Oris}) {
    nets::Remarks remarks;
    const nets::Translator translator(dialect, vocabulary, remarks);
    is_accepted([&] {
      const std::string ours = nets::spelt(translator.translate(text, Use::Count));
      require(nets::spelt(parse_formula(Formula(ours))) == ours,
              "a translation does not read back");
    });
    is_accepted([&] { nets::spelt(translator.measure("M", text)); });
    is_accepted(
        [&] { nets::spelt(nets::delay_of(translator.translate(text, Use::Density)).value); });
  }
}

void save_and_export(const Model& model) {
  const std::string saved = write_model(model);
  static_cast<void>(dependencies_of(model));
  if (model.diagram) return;
  Model back;
  require(is_accepted([&] { back = read_model(saved, "saved.sjn").model; }),
          "a saved net does not open");
  require(back == model, "a saved net differs");
  for (const nets::NetWriter& writer : nets::kNetWriters) {
    is_accepted([&] { read_model(writer.write(model).text, "exported"); });
  }
}

/// Every format of nets and diagrams, as the start of the bytes selects it.
void model(std::string_view bytes) {
  // An empty folder leaves nothing for a DIAGRAM statement to find nearby.
  static const ScratchFolder kFolder;
  LoadedModel loaded;
  if (is_accepted([&] { loaded = read_model(bytes, kFolder.path("input")); }))
    save_and_export(loaded.model);
}

/// The `.def` file of a fixed GreatSPN net.
void definitions(std::string_view bytes) {
  static const ScratchFolder kFolder;
  static_cast<void>(kFolder.add("net.def", bytes));
  is_accepted([&] {
    read_model("|0|\n|\nf 0 1 0 1 0 0 0\nP 1 1 1 1 1 0\nT -510 1 0 0 0 2 2 2 2 2 2 0\n0\n0\n",
               kFolder.path("net.net"));
  });
}

void trace(std::string_view bytes) {
  is_accepted([&] { read_trace(bytes, "trace"); });
}

constexpr std::array kTargets = {Target{"expression", expression}, Target{"dialects", dialects},
                                 Target{"model", model}, Target{"definitions", definitions},
                                 Target{"trace", trace}};

}  // namespace

std::span<const Target> targets() {
  return kTargets;
}

}  // namespace sojourn::fuzz
