#pragma once

#include <QString>
#include <vector>

#include "solver/statespace/chart/timing_items.h"

namespace sojourn {

/// One thing that the timing table lets an element mean.
struct TimingMeaning {
  QString title;
  chart::TimingItem::Statement example;  ///< With a usual value, and no name.
};

/// Those that suit the kind of element, the likeliest first.
std::vector<TimingMeaning> meanings_of(chart::TimingItem::Kind kind);
/// Of the two statements, whether they differ in names and values only.
bool is_same_meaning(const chart::TimingItem::Statement& a, const chart::TimingItem::Statement& b);
QString meaning_title(chart::TimingItem::Kind kind, const chart::TimingItem::Statement& statement);
/// Such as "trigger".
QString item_kind_title(chart::TimingItem::Kind kind);

QString element_of(const chart::TimingItem::Statement& statement);
/// Null if the statement takes no value.
const Formula* value_in(const chart::TimingItem::Statement& statement);
/// The statement about that element, and with that value if it takes one.
chart::TimingItem::Statement restated(chart::TimingItem::Statement statement,
                                      const std::string& element, const std::string& value);

}  // namespace sojourn
