#include "solver/study/codec.h"

#include <fmt/core.h>

#include <charconv>
#include <type_traits>

#include "solver/statespace/hash.h"

namespace sojourn {
namespace {

template <typename Item, typename Plain>
concept Is = std::is_same_v<std::remove_const_t<Item>, Plain>;

/// The members that are carried, for writing and for reading alike.
template <typename Item>
auto members(Item& x) {
  if constexpr (Is<Item, Setting>) {
    return std::tie(x.name, x.value);
  } else if constexpr (Is<Item, Estimate>) {
    return std::tie(x.status, x.value, x.error);
  } else if constexpr (Is<Item, MeasureResult>) {
    return std::tie(x.name, x.estimate);
  } else if constexpr (Is<Item, Result>) {
    return std::tie(x.set, x.time, x.engine, x.reason, x.method, x.states, x.measures, x.balances);
  } else if constexpr (Is<Item, SweepPoint>) {
    return std::tie(x.set, x.outcome, x.failure, x.analysis.results, x.analysis.warnings);
  } else if constexpr (Is<Item, Start>) {
    return std::tie(x.changes, x.weight);
  } else if constexpr (Is<Item, Request>) {
    return std::tie(x.set, x.times, x.explore.start, x.solve.engine, x.solve.tolerance,
                    x.solve.floor, x.solve.seed, x.solve.fitted_phases);
  } else if constexpr (Is<Item, Figure::Sample>) {
    return std::tie(x.x, x.y, x.error, x.gap, x.is_below_floor);
  } else if constexpr (Is<Item, Figure::Series>) {
    return std::tie(x.label, x.samples, x.style, x.colour, x.dashes, x.is_stale, x.level);
  } else {
    return std::tie(x.kind, x.x_title, x.y_title, x.level_title, x.log_x, x.log_y, x.log_levels,
                    x.columns, x.levels, x.series, x.threshold, x.marker);
  }
}

class Encoder {
 public:
  std::string text;

  void put(double number) { text += fmt::format("{} ", number); }
  void put(const std::string& string) {
    text += ':';
    for (const char c : string) {
      const auto byte = static_cast<unsigned char>(c);
      if (byte > ' ' && byte < 0x7F && std::string_view("%,;\"_").find(c) == std::string::npos) {
        text += c;
      } else {
        text += c == ' ' ? "_" : fmt::format("%{:02x}", byte);
      }
    }
    text += ' ';
  }
  template <typename Item>
  void put(const std::vector<Item>& items) {
    put(items.size());
    for (const Item& item : items) put(item);
  }
  template <typename Item>
  void put(const std::optional<Item>& item) {
    put(item.has_value());
    if (item) put(*item);
  }
  template <typename Item>
  void put(const Item& item) {
    if constexpr (std::is_class_v<Item>) {
      std::apply([this](const auto&... member) { (put(member), ...); }, members(item));
    } else {
      text += fmt::format("{} ", static_cast<std::uint64_t>(item));
    }
  }
};

/// Reads what the digest has vouched for.
class Decoder {
 public:
  explicit Decoder(std::string_view text) : rest_(text) {}

  [[nodiscard]] bool is_done() const { return is_sound_ && rest_.empty(); }

  void get(double& number) { parse(word(), number); }
  void get(std::string& string) {
    const std::string_view text = word();
    for (std::size_t i = 1; i < text.size(); ++i) {
      auto byte = static_cast<unsigned char>(text[i] == '_' ? ' ' : text[i]);
      if (byte == '%') {
        parse(text.substr(i + 1, 2), byte, 16);
        i += 2;
      }
      string += static_cast<char>(byte);
    }
  }
  template <typename Item>
  void get(std::vector<Item>& items) {
    std::size_t count = 0;
    for (get(count); count > 0 && is_sound_; --count) get(items.emplace_back());
  }
  template <typename Item>
  void get(std::optional<Item>& item) {
    bool is_there = false;
    get(is_there);
    if (is_there) get(item.emplace());
  }
  template <typename Item>
  void get(Item& item) {
    if constexpr (std::is_class_v<Item>) {
      std::apply([this](auto&... member) { (get(member), ...); }, members(item));
    } else {
      std::uint64_t number = 0;
      parse(word(), number);
      item = static_cast<Item>(number);
    }
  }

 private:
  std::string_view word() {
    const std::size_t end = rest_.find(' ');
    is_sound_ = is_sound_ && end != std::string_view::npos;
    const std::string_view found = rest_.substr(0, end);
    rest_.remove_prefix(std::min(rest_.size(), found.size() + 1));
    return found;
  }

  template <typename Number, typename... Base>
  void parse(std::string_view text, Number& number, Base... base) {
    const char* end = text.data() + text.size();
    is_sound_ =
        is_sound_ && !text.empty() && std::from_chars(text.data(), end, number, base...).ptr == end;
  }

  std::string_view rest_;
  bool is_sound_ = true;
};

template <typename Item>
std::string sealed(const Item& item) {
  Encoder encoder;
  encoder.put(item);
  return encoder.text + digest_of(encoder.text);
}

template <typename Item>
std::optional<Item> unsealed(std::string_view text) {
  const std::string_view body = text.substr(0, text.rfind(' ') + 1);
  if (text.substr(body.size()) != digest_of(body)) return std::nullopt;
  Item item;
  Decoder decoder(body);
  decoder.get(item);
  return decoder.is_done() ? std::optional(std::move(item)) : std::nullopt;
}

}  // namespace

std::string encode(const SweepPoint& point) {
  return sealed(point);
}

std::optional<SweepPoint> decode_point(std::string_view text) {
  return unsealed<SweepPoint>(text);
}

std::string encode(const std::vector<Figure>& figures) {
  return sealed(figures);
}

std::optional<std::vector<Figure>> decode_figures(std::string_view text) {
  return unsealed<std::vector<Figure>>(text);
}

std::string encode(const Request& request) {
  return sealed(request);
}

std::string digest_of(std::string_view text) {
  return fmt::format("{:016x}", RangeHash()(text));
}

}  // namespace sojourn
