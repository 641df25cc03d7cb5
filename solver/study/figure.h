#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace sojourn {

/// What a plot shows, as plain data.
struct Figure {
  struct Sample {
    double x = 0;
    double y = 0;
    double error = 0;
    std::string gap = {};  ///< Why there is no value; empty if there is one.
    /// Only its smallness is known, which a linear axis can show and a log axis cannot.
    bool is_below_floor = false;
  };

  struct Series {
    enum class Style : std::uint8_t { Line, Bars, Dots, Intervals };
    std::string label;            ///< Empty to keep it out of the legend.
    std::vector<Sample> samples;  ///< By ascending x.
    Style style = Style::Line;
    unsigned colour = 0;    ///< An index into the palette.
    unsigned dashes = 0;    ///< 0 for a solid line; each other number has its own pattern.
    bool is_stale = false;  ///< Drawn faintly, until what replaces it is complete.
    double level = 0;       ///< In a Map, where its row lies.
  };

  /// A Map has a series for each row, whose y gives the colour. A Tornado has one for each
  /// parameter, with its low and its high sample, and the threshold for the value between.
  enum class Kind : std::uint8_t { Curves, Map, Tornado };

  Kind kind = Kind::Curves;
  std::string x_title;
  std::string y_title;
  std::string level_title;  ///< Of a Map's vertical axis.
  bool log_x = false;
  bool log_y = false;
  bool log_levels = false;
  /// The x of all samples that there are or will be, ascending. Only a Map needs them.
  std::vector<double> columns;
  std::vector<double> levels;  ///< Likewise, a Map's rows.
  std::vector<Series> series;
  std::optional<double> threshold;  ///< A line at this y; in a Map, a contour.
  std::optional<double> marker;     ///< A line at this x.

  /// Why the sample cannot be drawn on these axes; "" if it can.
  [[nodiscard]] std::string gap_at(const Sample& sample) const;
};

/// One line for each sample that is not stale, with all digits.
std::string to_csv(const std::vector<Figure>& figures);

}  // namespace sojourn
