#pragma once

#include <QTest>
#include <QTreeWidget>

#include "editor/animation/motion_item.h"
#include "editor/animation/net_overlay.h"
#include "editor/canvas/model_view.h"
#include "editor/net/net_scene.h"
#include "tests/gui/window_fixture.h"

namespace sojourn {

/// The window, with ways to read what a net's drawing shows and to click on it.
class Insight : public Window {
 protected:
  static constexpr int kWaitMs = 60'000;
  /// A token goes round by Left or Right and Home, or is lost by Fail. Never needs two.
  static constexpr auto kForkNet =
      "CONST n 1; PLACE A n; PLACE B 0; PLACE C 0;\n"
      "EXP Left 1; EXP Right 1; EXP Home 1; EXP Fail 1; EXP Never 1;\n"
      "ARC A -> Left -> B -> Home -> A; ARC A -> Right -> B; ARC B -> Fail -> C;\n"
      "ARC C -> Never -> C TIMES 2;\n"
      "AT A (0, 0); AT Left (100, -80); AT Right (100, 80); AT Home (100, 0); AT B (200, 0);\n"
      "AT Fail (300, 0); AT C (400, 0); AT Never (400, 100);\n";

  NetScene& scene() { return page().view().net_scene(); }
  const MotionItem& motion() { return page().findChild<NetOverlay*>()->motion(); }

  std::vector<NodeItem*> nodes() {
    std::vector<NodeItem*> all(scene().places().begin(), scene().places().end());
    all.insert(all.end(), scene().transitions().begin(), scene().transitions().end());
    return all;
  }

  NodeItem& node(const std::string& name) {
    for (NodeItem* each : nodes()) {
      if (each->name() == name) return *each;
    }
    throw std::runtime_error("no node is called " + name);
  }

  std::vector<std::string> nodes_where(bool (NodeItem::*holds)() const) {
    std::vector<std::string> names;
    for (const NodeItem* each : nodes()) {
      if ((each->*holds)()) names.push_back(each->name());
    }
    return names;
  }

  std::vector<int> marking() {
    std::vector<int> tokens;
    for (const PlaceItem* place : scene().places()) tokens.push_back(place->tokens().value_or(-1));
    return tokens;
  }

  /// Travelling tokens take a moment.
  bool comes_to(const std::vector<int>& tokens) {
    return QTest::qWaitFor([&] { return marking() == tokens; }, kWaitMs);
  }

  void click_node(const std::string& name) {
    QCoreApplication::processEvents();
    ModelView& view = page().view();
    QTest::mouseClick(view.viewport(), Qt::LeftButton, {}, view.mapFromScene(node(name).pos()));
  }

  /// All rows from the top, with a dot for each level.
  std::vector<std::string> outline_of(const QString& tree) {
    std::vector<std::string> rows;
    for (QTreeWidgetItemIterator row(&find<QTreeWidget>(tree)); *row != nullptr; ++row) {
      std::string dots;
      for (const auto* above = (*row)->parent(); above != nullptr; above = above->parent())
        dots += '.';
      rows.push_back(dots + (*row)->text(0).simplified().toStdString());
    }
    return rows;
  }

  void click_outline(const QString& name, const QString& text) {
    auto& tree = find<QTreeWidget>(name);
    const QTreeWidgetItem* row =
        tree.findItems(text, Qt::MatchContains | Qt::MatchRecursive).value(0);
    ASSERT_NE(row, nullptr) << text.toStdString();
    QTest::mouseClick(tree.viewport(), Qt::LeftButton, {},
                      {100, tree.visualItemRect(row).center().y()});
  }
};

}  // namespace sojourn
