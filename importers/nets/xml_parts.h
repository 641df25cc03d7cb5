#pragma once

#include <fmt/core.h>

#include <numbers>
#include <optional>
#include <string>
#include <vector>

#include "importers/format.h"
#include "importers/nets/remarks.h"
#include "importers/text/xml.h"

/// What the readers of XML formats share.
namespace sojourn::nets {

inline constexpr double kDegreesPerRadian = 180 / std::numbers::pi;
/// In a project of GreatSPN, a place is 2 units wide.
inline constexpr double kPixelsPerProjectUnit = 20;

inline std::string text_of(XmlElement element, std::string_view attribute) {
  return std::string(element.attribute(attribute));
}

/// `usual` stands in for an attribute that is missing or blank.
inline Formula formula_of(XmlElement element, std::string_view attribute,
                          std::string_view usual = {}) {
  const std::string_view text = element.attribute(attribute);
  const bool is_blank = text.find_first_not_of(" \t\r\n") == std::string_view::npos;
  return Formula(std::string(is_blank ? usual : text), element.where());
}

/// The attributes `x` and `y`, each after the prefix.
inline std::optional<Point> point_of(XmlElement element, const std::string& prefix = {}) {
  const std::optional<double> x = element.number(prefix + "x");
  const std::optional<double> y = element.number(prefix + "y");
  return x && y ? std::optional(Point{*x, *y}) : std::nullopt;
}

inline void warn_of_unknown(XmlElement element, Remarks& remarks) {
  remarks.add(element.where(), fmt::format("`<{}>` is not known, and is left out", element.name()));
}

/// As choose_machine(), taking the first net unless another is asked for, and saying so.
inline std::size_t choose_net(std::vector<std::string> names, const Input& input,
                              LoadedModel& loaded) {
  const std::size_t index = choose_machine(std::move(names), input, "net", loaded, 0);
  if (input.machine.empty() && loaded.machines.size() > 1) {
    loaded.problems.push_back(
        {{input.file.string()},
         fmt::format("the file has {} nets, and the first is read; --machine chooses among {}",
                     loaded.machines.size(), list_names(loaded.machines)),
         Severity::Warning});
  }
  return index;
}

}  // namespace sojourn::nets
