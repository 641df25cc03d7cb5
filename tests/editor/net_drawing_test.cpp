#include <gtest/gtest.h>

#include <QTest>

#include "editor/canvas/model_view.h"
#include "editor/layout/net_layout.h"
#include "editor/net/net_scene.h"

namespace sojourn {
namespace {

Model net_from(const std::string& text) {
  return read_model(text, "net.sjn").model;
}

Model ring_of(int places) {
  std::string text;
  for (int i = 0; i < places; ++i) {
    text += QString("PLACE p%1 0; EXP t%1 1; ARC p%1 -> t%1 -> p%2;\n")
                .arg(i)
                .arg((i + 1) % places)
                .toStdString();
  }
  return net_from(text);
}

TEST(NetLayout, KeepsNodesApartWithGraphvizAndWithout) {
  for (const int places : {1, 12, 400}) {
    NetScene scene;
    const Model net = lay_out_net(ring_of(places));
    ASSERT_TRUE(is_laid_out(net));
    scene.set_net(net);
    std::vector<const NodeItem*> nodes(scene.places().begin(), scene.places().end());
    nodes.insert(nodes.end(), scene.transitions().begin(), scene.transitions().end());
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        ASSERT_GT(QLineF(nodes[i]->pos(), nodes[j]->pos()).length(), 2 * PlaceItem::kRadius);
      }
    }
  }
}

TEST(NetLayout, LeavesPlacedNodesWhereTheyAre) {
  const Model net = lay_out_net(net_from("PLACE P 1; EXP T 1; ARC P -> T; AT P (40, 500);"));
  EXPECT_EQ(net.places[0].placement->centre, (Point{40, 500}));
  EXPECT_GT(net.events[0].placement->centre.y, 500);
}

TEST(NetScene, ArcsRunFromBorderToBorderAndOppositeOnesPart) {
  NetScene scene;
  scene.set_net(net_from("PLACE P 1; EXP T 1; ARC P -> T -> P; AT P (0, 0); AT T (200, 0);"));
  const QPainterPath there = scene.arcs()[0]->path();
  const QPainterPath back = scene.arcs()[1]->path();
  EXPECT_NEAR(QLineF({0, 0}, there.pointAtPercent(0)).length(), PlaceItem::kRadius, 2);
  EXPECT_NEAR(there.currentPosition().x(), 192, 2);
  EXPECT_GT(std::abs(there.pointAtPercent(0.5).y() - back.pointAtPercent(0.5).y()), 10);
}

TEST(NetScene, DrawsAFaultyNet) {
  Model net = net_from("PLACE P 1; EXP T 1; ARC P -> T -> P; AT P (0, 0); AT T (0, 0);");
  net.arcs[1].to = "Missing";
  NetScene scene;
  scene.set_net(net);
  EXPECT_NE(scene.arcs()[0], nullptr);
  EXPECT_EQ(scene.arcs()[1], nullptr);
  EXPECT_TRUE(scene.itemsBoundingRect().isValid());
}

TEST(ModelView, FollowsSettingsAndChangesWhileSnapshotsStay) {
  Document document(read_model("CONST K 3; PLACE P 2 * K;", "net.sjn"), {});
  ModelView view(document);
  ASSERT_TRUE(QTest::qWaitFor([&] { return !view.is_laying_out(); }, 60'000));
  const auto* scene = qobject_cast<NetScene*>(view.scene());
  EXPECT_EQ(scene->places()[0]->tokens(), 6);

  const auto before = document.snapshot();
  document.edit({"Set", Change::Definitions},
                [](Model& net) { net.parameters[0].value = Formula("4"); });
  EXPECT_EQ(scene->places()[0]->tokens(), 8);
  EXPECT_EQ(before->parameters[0].value.text, "3");

  view.set_settings({{"K", 0.25}});
  EXPECT_EQ(scene->places()[0]->tokens(), std::nullopt);
}

}  // namespace
}  // namespace sojourn
