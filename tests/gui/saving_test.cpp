#include <sys/resource.h>

#include <QApplication>
#include <QDir>
#include <QTabWidget>
#include <QTest>
#include <tuple>

#include "editor/document/recovery.h"
#include "editor/text/text_view.h"
#include "tests/gui/window_fixture.h"

namespace sojourn {
namespace {

using testing::Each;
using testing::HasSubstr;
using testing::Not;

constexpr auto kSmallNet = "CONST a 1;\nPLACE P a;\n";
constexpr auto kSwitchDiagram =
    "@startuml\n[*] --> Off\nOff --> On : up\nOn --> Off : down\n@enduml\n";

/// While it lives, no file can grow past a few bytes, as on a full disk.
class FullDisk {
 public:
  FullDisk() {
    getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit tight{8, before_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &tight);
  }
  FullDisk(const FullDisk&) = delete;
  FullDisk& operator=(const FullDisk&) = delete;
  ~FullDisk() { setrlimit(RLIMIT_FSIZE, &before_); }

 private:
  rlimit before_{};
};

class Saving : public Window {
 protected:
  void control(Qt::Key key) { press(key, Qt::ControlModifier); }
  void open_and_change() {
    open_text(kSmallNet);
    set_cell("Parameters", "a", 1, "2");
  }
  std::string on_disk(const QString& name = "model.sjn") { return read_file(name).toStdString(); }
  std::string tab_title() {
    const auto& tabs = find<QTabWidget>("Open models");
    return tabs.tabText(tabs.currentIndex()).toStdString();
  }
  static QStringList recovery_files() { return QDir(RecoveryFile::folder()).entryList({"*.json"}); }

  /// Leaves what a kill would: the recovery files as they are now, which nobody holds.
  static void leave_orphans() {
    ASSERT_TRUE(QTest::qWaitFor([] { return !recovery_files().isEmpty(); }));
    const QDir folder(RecoveryFile::folder());
    for (const QString& name : recovery_files()) {
      QFile::copy(folder.filePath(name), folder.filePath("killed-" + name));
    }
  }
};

TEST_F(Saving, ANewNetGetsANameAndBecomesARecentFile) {
  click("New net");
  type_model("PLACE P 1;");
  control(Qt::Key_S);
  pick_file("first");
  EXPECT_EQ(on_disk("first.sjn"), "PLACE P 1;");
  EXPECT_EQ(tab_title(), "first.sjn");
  control(Qt::Key_W);
  click("first.sjn");
  EXPECT_EQ(page().document().model().places.size(), 1U);
}

TEST_F(Saving, AnEmptyNetReopens) {
  control(Qt::Key_N);
  control(Qt::Key_S);
  pick_file("empty.sjn");
  control(Qt::Key_R);
  EXPECT_NE(window_.current_document_page(), nullptr);
}

TEST_F(Saving, TheMarkFollowsEditsAndAFieldStillBeingTypedIsSaved) {
  open_and_change();
  EXPECT_EQ(tab_title(), "model.sjn •");
  control(Qt::Key_Z);
  EXPECT_EQ(tab_title(), "model.sjn");
  page().document().select({{ItemRef::Kind::Place, 0}});
  type("Tokens", "3 +");
  control(Qt::Key_S);
  EXPECT_THAT(on_disk(), HasSubstr("PLACE P `3 +`;"));
  EXPECT_EQ(tab_title(), "model.sjn");

  const Model saved = page().document().model();
  control(Qt::Key_R);
  EXPECT_EQ(page().document().model(), saved);
}

TEST_F(Saving, TextThatCannotBeReadIsSavedAndReopensAsItWas) {
  open_text(kSmallNet);
  type_model("# later\nPLACE (");
  control(Qt::Key_W);
  answer("Save");
  EXPECT_EQ(window_.current_page(), nullptr);
  click("model.sjn");
  EXPECT_EQ(find<TextView>("Text").exact_text(), "# later\nPLACE (");
  type_model("PLACE Q 1;");
  control(Qt::Key_S);
  EXPECT_EQ(on_disk(), "PLACE Q 1;");
}

TEST_F(Saving, ClosingReloadingAndQuittingAskFirst) {
  open_and_change();
  for (const Qt::Key key : {Qt::Key_W, Qt::Key_R, Qt::Key_Q}) {
    control(key);
    EXPECT_THAT(question(), HasSubstr("model.sjn has changes"));
    answer("Cancel");
    EXPECT_EQ(cell("Parameters", "a", 1), "2");
  }
  control(Qt::Key_N);
  type_model("PLACE Q 1;");
  control(Qt::Key_Q);
  answer("Save");
  EXPECT_THAT(question(), HasSubstr("Untitled has changes"));
  answer("Discard");
  EXPECT_FALSE(window_.isVisible());
  EXPECT_THAT(on_disk(), HasSubstr("CONST a 2;"));
  EXPECT_TRUE(recovery_files().isEmpty());
}

TEST_F(Saving, AFullDiskLeavesTheOldFileAndTheTab) {
  open_and_change();
  control(Qt::Key_W);
  {
    const FullDisk full;
    answer("Save");
    std::ignore = QTest::qWaitFor([&] { return !message("Autosave message").empty(); });
  }
  EXPECT_THAT(message("Save message"), HasSubstr("Not saved"));
  EXPECT_THAT(message("Autosave message"), HasSubstr("Autosave is failing"));
  EXPECT_EQ(on_disk(), kSmallNet);
  EXPECT_EQ(QDir(folder_.path()).entryList(QDir::Files | QDir::Hidden), QStringList{"model.sjn"});
  EXPECT_EQ(tab_title(), "model.sjn •");
  control(Qt::Key_S);
  EXPECT_EQ(message("Save message"), "");
  EXPECT_THAT(on_disk(), HasSubstr("CONST a 2;"));
}

TEST_F(Saving, SomeoneElsesChangeIsNeverOverwrittenUnasked) {
  open_and_change();
  write_file("model.sjn", "CONST a 9;\nPLACE P a;\n");
  control(Qt::Key_S);
  EXPECT_THAT(question(), HasSubstr("has changed on disk"));
  answer("Cancel");
  click("Keep this version");
  control(Qt::Key_S);
  EXPECT_THAT(on_disk(), HasSubstr("CONST a 9;"));
  answer("Overwrite");
  EXPECT_THAT(on_disk(), HasSubstr("CONST a 2;"));
}

TEST_F(Saving, AChangeOnDiskIsNoticed) {
  open_text(kSmallNet);
  write_file("model.sjn", "CONST a 9;");
  ASSERT_TRUE(QTest::qWaitFor([&] { return !message("Disk message").empty(); }));
  click("Reload");
  EXPECT_EQ(cell("Parameters", "a", 1), "9");
}

TEST_F(Saving, AFileThatHasVanishedCountsAsUnsavedWork) {
  open_text(kSmallNet);
  QFile::remove(folder_.filePath("model.sjn"));
  control(Qt::Key_W);
  EXPECT_THAT(message("Disk message"), HasSubstr("no longer on disk"));
  answer("Save");
  EXPECT_EQ(on_disk(), kSmallNet);
}

TEST_F(Saving, AnExampleDiagramTakesItsDiagramAlongAndSparesANamesake) {
  write_file("mmppd2k.puml", "mine");
  click("Drawing of MMPP/D/2/K diagram");
  set_cell("Events", "Service1", 1, "2");
  control(Qt::Key_S);
  pick_file("queue.sjn");
  control(Qt::Key_Z);
  control(Qt::Key_S);
  EXPECT_THAT(on_disk("queue.sjn"), HasSubstr("DIAGRAM \"mmppd2k-2.puml\";"));
  EXPECT_EQ(on_disk("mmppd2k.puml"), "mine");
  control(Qt::Key_R);
  EXPECT_TRUE(page().document().model().chart.has_value());
}

TEST_F(Saving, ABareDiagramIsTimedInTheTablesAndItsOwnFileIsNeverWritten) {
  window_.open_file(write_file("switch.puml", kSwitchDiagram));
  settle();
  EXPECT_THAT(rows_of("Problems"), Each(Not(HasSubstr("--timing"))));
  for (const char* trigger : {"up\n", "down\n"}) {
    click("Add event");
    type_keys(trigger);
  }
  set_cell("Events", "down", 1, "3");
  click("Add measure");
  QTest::keyClick(QApplication::activePopupWidget(), Qt::Key_Down);
  type_keys("\n");
  EXPECT_THROW(page().file().save_as(folder_.filePath("switch.puml")), UsageError);

  QDir(folder_.path()).mkdir("timing");
  control(Qt::Key_S);
  pick_file("timing/fast.sjn");
  EXPECT_THAT(on_disk("timing/fast.sjn"), HasSubstr("DIAGRAM \"../switch.puml\";"));
  EXPECT_EQ(on_disk("switch.puml"), kSwitchDiagram);
  control(Qt::Key_R);
  click("Solve");
  settle();
  EXPECT_NEAR(value_of("Throughputup"), 0.75, 1e-6);
}

TEST_F(Saving, ADiagramSavesToItsTimingFile) {
  write_file("switch.timing", "CONST a 1; EXP up a; EXP down 3;");
  window_.open_file(write_file("switch.puml", kSwitchDiagram));
  set_cell("Parameters", "a", 1, "2");
  window_.choose_timing();
  answer("Save");
  EXPECT_THAT(on_disk("switch.timing"), HasSubstr("CONST a 2;"));
  EXPECT_EQ(on_disk("switch.puml"), kSwitchDiagram);
  pick_file(write_file("other.txt", "CONST a 7; EXP up a; EXP down 3;"));
  EXPECT_EQ(cell("Parameters", "a", 1), "7");
}

TEST_F(Saving, ADiagramsUnreadableTimingReopens) {
  write_file("switch.timing", "EXP up 1; EXP down 3;");
  window_.open_file(write_file("switch.puml", kSwitchDiagram));
  type_model("DIAGRAM \"switch.puml\"; EXP up (");
  control(Qt::Key_S);
  control(Qt::Key_R);
  QTest::keyClick(&find<TextView>("Text"), Qt::Key_End);
  type_keys("2); EXP down 3;");
  control(Qt::Key_S);
  EXPECT_EQ(cell("Events", "up", 1), "(2)");
  EXPECT_THAT(on_disk("switch.timing"), HasSubstr("EXP down 3;"));
}

TEST_F(Saving, AutosaveRestoresUntitledTextButNotThatOfARunningProgram) {
  control(Qt::Key_N);
  type_model("PLACE unfinished");
  press(Qt::Key_1, Qt::ControlModifier);
  ASSERT_TRUE(QTest::qWaitFor([] { return !recovery_files().isEmpty(); }));
  EXPECT_TRUE(RecoveryFile::orphans().empty());

  leave_orphans();
  control(Qt::Key_W);
  answer("Discard");
  window_.restore_unsaved_work();
  EXPECT_EQ(tab_title(), "Untitled •");
  EXPECT_EQ(page().file().text(), "PLACE unfinished");
  EXPECT_EQ(recovery_files().size(), 1);
  control(Qt::Key_S);
  pick_file("kept.sjn");
  EXPECT_TRUE(recovery_files().isEmpty());
}

TEST_F(Saving, RestoredWorkKnowsThatItsFileHasChangedMeanwhile) {
  open_and_change();
  leave_orphans();
  control(Qt::Key_W);
  answer("Discard");
  write_file("model.sjn", "CONST a 9;");
  window_.restore_unsaved_work();
  EXPECT_EQ(cell("Parameters", "a", 1), "2");
  EXPECT_THAT(message("Disk message"), HasSubstr("has changed on disk"));
}

TEST_F(Saving, ReadsTheFirstRecoveryFormatAndLeavesWhatItCannotRead) {
  QDir().mkpath(RecoveryFile::folder());
  write_file(RecoveryFile::folder() + "/damaged.json", "{\"format\": 1, \"te");
  write_file(RecoveryFile::folder() + "/whole.json",
             R"({"format": 1, "file": "/gone/mmppd2k-uml.sjn", "timing": "", "title": "Example",
                 "digest": "", "text": "DIAGRAM \"mmppd2k.puml\"; CONST K 5;"})");
  window_.restore_unsaved_work();
  EXPECT_EQ(find<QTabWidget>("Open models").count(), 1);
  EXPECT_EQ(cell("Parameters", "K", 1), "5");
  EXPECT_TRUE(page().document().model().chart.has_value());
  EXPECT_EQ(recovery_files().size(), 2);
}

}  // namespace
}  // namespace sojourn
