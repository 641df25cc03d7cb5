#include "solver/traffic/net.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "solver/expression/names.h"
#include "solver/numerics/fitting/phase_type.h"

namespace sojourn::traffic {
namespace {

constexpr double kColumn = 160;
constexpr double kRow = 90;

double cells_in(double size, std::optional<double> cell) {
  return cell ? std::max(1.0, std::round(size / *cell)) : 1;
}

Formula number(double value) {
  return Formula(fmt::format("{}", value));
}

void set_timing(Event& event, Timing timing, Formula value) {
  event.timing = timing;
  event.value = std::move(value);
  event.priority = event.tie_weight = event.tie_rank = {};
  if (timing == Timing::Immediate) event.servers = {};
  if (timing != Timing::General) event.resumes = false;
}

/// Adds parts whose names start with a stem. If the net is drawn, they go left of it.
class Builder {
 public:
  Builder(Model& net, std::string stem, const std::optional<Placement>& beside)
      : net_(net), stem_(std::move(stem)) {
    const auto note = [&](const auto& items) {
      for (const auto& item : items) taken_.insert(item.name);
    };
    note(net.places);
    note(net.events);
    note(net.parameters);
    note(net.balances);
    note(net.functions);
    note(net.measures);
    if (!beside) return;
    origin_ = beside->centre;
    const auto keep_left_of = [&](const auto& nodes) {
      for (const auto& node : nodes) {
        if (node.placement) origin_->x = std::min(origin_->x, node.placement->centre.x);
      }
    };
    keep_left_of(net.places);
    keep_left_of(net.events);
  }

  /// Columns count leftwards, and rows down from the target's.
  std::string place(const std::string& suffix, double tokens, double column, double row) {
    Place& made = net_.places.emplace_back();
    made.name = fresh(suffix);
    made.tokens = number(tokens);
    made.placement = at(column, row);
    return made.name;
  }

  std::string event(const std::string& suffix, Timing timing, Formula value, double column,
                    double row) {
    Event& made = net_.events.emplace_back();
    made.name = fresh(suffix);
    set_timing(made, timing, std::move(value));
    made.placement = at(column, row);
    return made.name;
  }

  void arc(const std::string& from, const std::string& to, const std::string& times = "1") {
    if (times == "0") return;
    Arc& made = net_.arcs.emplace_back();
    made.from = from;
    made.to = to;
    if (times != "1") made.multiplicity = Formula(times);
  }

 private:
  std::string fresh(const std::string& suffix) {
    std::string name = fmt::format("{}_{}", stem_, suffix);
    for (int count = 2; !taken_.insert(name).second; ++count)
      name = fmt::format("{}{}_{}", stem_, count, suffix);
    return name;
  }

  [[nodiscard]] std::optional<Placement> at(double column, double row) const {
    if (!origin_) return std::nullopt;
    return Placement{{origin_->x - column * kColumn, origin_->y + row * kRow}, 0, {}};
  }

  Model& net_;
  std::string stem_;
  std::set<std::string> taken_;
  std::optional<Point> origin_;
};

/// The steps that bring so many tokens and lead to one state, or leave the state as it is.
struct Step {
  double tokens = 0;
  std::optional<std::size_t> to;
  Vector rates;  ///< By the state before.
};

/// Without the rates that EM has all but extinguished, unless the long run depends on them.
Bmap pruned(const Bmap& bmap) {
  const std::size_t n = bmap.states();
  const Vector shares = long_run_of(bmap).shares;
  const auto is_close = [](double a, double b) { return std::abs(a - b) <= 1e-5 * b + 1e-12; };
  for (const double negligible : {1e-6, 1e-8, 1e-10}) {
    Bmap lean = bmap;
    for (Vector& matrix : lean.d) {
      for (std::size_t k = 0; k < n * n; ++k) {
        if (matrix[k] < -negligible * bmap.at(0, k / n, k / n)) matrix[k] = 0;
      }
    }
    lean.close_rows();
    if (lean.fault().empty() && std::ranges::equal(long_run_of(lean).shares, shares, is_close))
      return lean;
  }
  return bmap;
}

std::vector<Step> steps_of(const Bmap& bmap, std::optional<double> cell) {
  const std::size_t n = bmap.states();
  std::map<std::pair<double, std::size_t>, Vector> merged;
  std::set<double> moving;
  for (std::size_t k = 0; k < bmap.d.size() * n * n; ++k) {
    const std::size_t m = k / (n * n);
    const std::size_t from = k / n % n;
    const std::size_t to = k % n;
    const double rate = bmap.at(m, from, to);
    if (!(rate > 0)) continue;
    const double tokens = m == 0 ? 0 : cells_in(bmap.sizes[m - 1], cell);
    merged.try_emplace({tokens, to}, n).first->second[from] += rate;
    if (from != to) moving.insert(tokens);
  }
  std::vector<Step> steps;
  for (const auto& [key, rates] : merged) {
    const auto [tokens, to] = key;
    if (moving.contains(tokens)) {
      steps.push_back({tokens, to, rates});
      continue;
    }
    if (steps.empty() || steps.back().tokens != tokens) steps.push_back({tokens, {}, Vector(n)});
    steps.back().rates[to] = rates[to];
  }
  return steps;
}

Formula rate_formula(const Vector& rates, const std::string& state) {
  if (rates.size() == 1) return number(rates[0]);
  std::string text;
  for (std::size_t i = 0; i < rates.size(); ++i) {
    if (rates[i] == 0) continue;
    text += fmt::format("{}{:.10g} * ({} == {})", text.empty() ? "" : " + ", rates[i],
                        spell_name(state), i + 1);
  }
  return Formula(text);
}

/// The source's own nodes, from this column leftwards.
void add_source(Builder& builder, const Source& source, const std::string& into,
                std::optional<double> cell, double column) {
  const Bmap& bmap = source.bmap;
  if (source.gap) {
    builder.arc(
        builder.event("gap", Timing::General, Formula(spell_distribution(*source.gap)), column, 0),
        into, number(cells_in(bmap.sizes[0], cell)).text);
    return;
  }
  const std::vector<Step> steps = steps_of(pruned(bmap), cell);
  const Vector shares = long_run_of(bmap).shares;
  const auto commonest = static_cast<double>(std::ranges::max_element(shares) - shares.begin());
  const auto count = static_cast<double>(steps.size());
  const std::string state =
      bmap.states() == 1 ? "" : builder.place("state", commonest + 1, column + 1 + count / 5, 0);
  double row = (1 - count) / 2;
  for (const Step& step : steps) {
    std::string suffix =
        step.tokens == 0 ? "to" : (cell ? fmt::format("cells{}", step.tokens) : "packet");
    if (step.to) suffix += fmt::format("{}{}", step.tokens == 0 ? "" : "_to", *step.to + 1);
    const std::string event =
        builder.event(suffix, Timing::Exponential, rate_formula(step.rates, state), column, row++);
    builder.arc(event, into, number(step.tokens).text);
    if (!step.to) continue;
    builder.arc(state, event, spell_name(state));
    builder.arc(event, state, std::to_string(*step.to + 1));
  }
}

Event& transition_named(Model& net, const std::string& name) {
  const auto found = std::ranges::find(net.events, name, &Event::name);
  if (found == net.events.end() || net.chart)
    throw UsageError(fmt::format("the net has no transition `{}`", name));
  return *found;
}

}  // namespace

std::string insert_arrivals(Model& net, const Source& source, const std::string& target,
                            std::optional<double> cell) {
  if (cell && !(*cell > 0 && source.bmap.sizes.back() / *cell < 1e6))
    throw UsageError("a cell must be positive, and a packet at most a million cells");
  if (const auto place = std::ranges::find(net.places, target, &Place::name);
      place != net.places.end()) {
    Builder builder(net, target, place->placement);
    add_source(builder, source, target, cell, 1.5);
    return {};
  }
  Event& event = transition_named(net, target);
  if (event.timing == Timing::Immediate)
    throw UsageError(
        fmt::format("`{}` is immediate; choose a timed transition or a place", target));
  set_timing(event, Timing::Immediate, number(1));
  event.priority = number(2);
  Builder builder(net, target, event.placement);
  const std::string due = builder.place("due", 0, 1, 0);
  std::string lost = builder.event("lost", Timing::Immediate, number(1), 0.5, 1.5);
  builder.arc(due, target);
  builder.arc(due, lost);
  add_source(builder, source, due, cell, 2.5);
  return lost;
}

bool is_delay(const Source& source) {
  return source.gap || source.bmap.states() == 1;
}

void insert_delay(Model& net, const Source& source, const std::string& transition) {
  if (!is_delay(source)) {
    throw UsageError(
        "this fit's gaps depend on each other, so it is no delay; insert it as the "
        "arrival process, or fit a distribution");
  }
  set_timing(transition_named(net, transition), source.gap ? Timing::General : Timing::Exponential,
             source.gap ? Formula(spell_distribution(*source.gap)) : number(-source.bmap.d[0][0]));
}

std::optional<double> usual_cell(const Source& source) {
  constexpr double kMostCells = 24;
  const Vector& sizes = source.bmap.sizes;
  if (sizes.size() == 1) return std::nullopt;
  // Sizes that are already a few whole units are batch sizes.
  const bool are_batches = std::ranges::all_of(
      sizes, [](double size) { return size <= kMostCells && size == std::round(size); });
  return are_batches ? 1 : std::max(sizes.front(), sizes.back() / kMostCells);
}

Model queue_for(const Source& source) {
  const std::optional<double> cell = usual_cell(source);
  const LongRun run = long_run_of(source.gap ? source.bmap : pruned(source.bmap));
  double offered = 0;
  for (std::size_t m = 0; m < run.class_rates.size(); ++m)
    offered += run.class_rates[m] * cells_in(source.bmap.sizes[m], cell);

  Model net;
  net.parameters = {{"K", number(100), {}},
                    {"load", number(0.7), {}},
                    {"offered", Formula(fmt::format("{:.10g}", offered)), {}}};
  net.places = {{"Queue", number(0), Placement{{2 * kColumn, 0}, 0, {}}, {}}};
  for (const char* name : {"Arrive", "Serve"}) {
    Event& event = net.events.emplace_back();
    event.name = name;
    event.placement = Placement{{(net.events.size() == 1 ? 1 : 3) * kColumn, 0}, 0, {}};
    set_timing(event, Timing::Deterministic, Formula("load / offered"));
  }
  net.arcs = {{"Arrive", "Queue", false, {}, {}, {}},
              {"Queue", "Serve", false, {}, {}, {}},
              {"Queue", "Arrive", true, Formula("K"), {{1.5 * kColumn, -kRow / 2}}, {}}};
  const std::string lost = insert_arrivals(net, source, "Arrive", cell);
  net.measures = {{"Length", Formula("E{Queue}"), {}},
                  {"Full", Formula("P{Queue == K}"), {}},
                  {"Throughput", Formula("X{Serve}"), {}},
                  {"Loss", Formula(fmt::format("X{{{0}}} / (X{{{0}}} + X{{Arrive}})", lost)), {}},
                  {"Delay", Formula("Length / Throughput"), {}}};
  net.notes = {
      {cell ? fmt::format("A token is a cell of {:.6g} bytes.", *cell) : "A token is a packet.",
       {kColumn, -1.5 * kRow},
       {}}};
  return net;
}

}  // namespace sojourn::traffic
