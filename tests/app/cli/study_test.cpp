#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <cstdlib>
#include <sstream>
#include <thread>

#include "app/cli/cli.h"
#include "tests/importers/scratch_folder.h"

namespace sojourn::cli {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using Words = std::vector<std::string>;

class StudyCli : public testing::Test {
 protected:
  ExitStatus call(const Words& words) {
    std::ostringstream printed;
    std::ostringstream complaints;
    const ExitStatus status = run(words, {printed, complaints, interrupt, false, SOJOURN_BINARIES});
    out = printed.str();
    err = complaints.str();
    return status;
  }

  ScratchFolder folder;
  std::string queue =
      folder.add("queue.sjn", R"(CONST lambda 0.8; CONST mu 1; CONST K 10; PLACE Queue 0;
      EXP Arrive lambda GUARD Queue < K; EXP Serve mu; ARC Arrive -> Queue -> Serve;
      MEASURE Length E{Queue}; MEASURE Full P{Queue == K};
      STUDY "by load" PLOT Full VARY lambda IN (1, 3), mu IN (1, 2) SET K = 1;
      STUDY room MINIMIZE K VARY K FROM 1 TO 99 WHERE Full <= 1e-6;)");
  std::string csv = folder.path("out.csv");
  Interrupt interrupt;
  std::string out;
  std::string err;
};

TEST_F(StudyCli, RunsASavedStudyByNameAndLetsFlagsOverrideIt) {
  EXPECT_EQ(call({"study", queue, "by load"}), ExitStatus::Done) << err;
  EXPECT_THAT(out, ContainsRegex("3 +2 +0.6 "));
  call({"study", queue, "by load", "--set", "mu=9"});
  EXPECT_THAT(out, ContainsRegex("\n3 +0.25 "));
  call({"study", queue, "room"});
  EXPECT_THAT(out, HasSubstr("K = 55"));
  EXPECT_EQ(call({"study", queue, "other"}), ExitStatus::WrongCall);
  EXPECT_THAT(err, HasSubstr("`by load` and `room`"));
}

TEST_F(StudyCli, OptimizeTellsAnAnswerFromNoneAndFromAWrongCall) {
  const auto search = [&](const std::string& condition) {
    return call({"optimize", queue, "--vary", "K=1:20", "--maximize=-K", "--subject-to", condition,
                 "--json"});
  };
  EXPECT_EQ(search("Full < 0.1"), ExitStatus::Done);
  EXPECT_THAT(out, AllOf(HasSubstr("\"K\": 5"), HasSubstr("\"proven\"")));
  EXPECT_EQ(search("Full < 1e-9"), ExitStatus::Limit);
  EXPECT_THAT(out, HasSubstr("\"results\": []"));
  for (const char* condition : {"Ful < 1", "Full", "Full <"})
    EXPECT_EQ(search(condition), ExitStatus::WrongCall) << err;
}

TEST_F(StudyCli, PrintsSensitivitiesAndDistributions) {
  EXPECT_EQ(call({"sensitivity", queue, "--show", "Full", "--set", "K=1"}), ExitStatus::Done);
  EXPECT_THAT(out, ContainsRegex("elasticity\nK +1 +0 +1 "));
  call({"study", queue, "--tail", "Queue", "--set", "lambda=1", "--vary", "K=3,9"});
  EXPECT_THAT(out, ContainsRegex("\n1 +0.5 +[^ ]+ +0.8 "));
}

TEST_F(StudyCli, ResumesAfterAnInterruptionWithTheSameTable) {
  const Words study{"study",       queue,  "--vary",    "lambda=0.1:0.9 points 12",
                    "--engine",    "sim",  "--show",    "Length",
                    "--tolerance", "0.02", "--threads", "1",
                    "-o",          csv};
  ASSERT_EQ(call(study), ExitStatus::Done);
  const std::string whole = read_file(csv);
  std::filesystem::remove(csv);

  const std::string part = csv + ".part";
  std::jthread watcher([&](const std::stop_token& stop) {
    while (!stop.stop_requested() && !std::filesystem::exists(part)) std::this_thread::yield();
    interrupt.is_requested = true;
  });
  ASSERT_EQ(call(study), ExitStatus::Interrupted);
  watcher.join();
  interrupt.is_requested = false;
  EXPECT_FALSE(std::filesystem::exists(csv));
  const std::string rows = read_file(part);
  EXPECT_THAT(rows, HasSubstr("\n0.1,"));
  write_file(part, rows + "0.9,1.2,cut sho");

  EXPECT_EQ(call(study), ExitStatus::Done);
  EXPECT_THAT(err, HasSubstr("resuming"));
  EXPECT_EQ(read_file(csv), whole);
  EXPECT_FALSE(std::filesystem::exists(part));

  write_file(part, rows);
  call({"study", queue, "--vary", "lambda=0.1", "-o", csv});
  EXPECT_THAT(err, HasSubstr("another study"));
  EXPECT_EQ(read_file(part + ".1"), rows);
}

#ifdef SOJOURN_HAS_STUDIO
TEST_F(StudyCli, PlotsWithoutADisplay) {
  EXPECT_EQ(call({"study", queue, "by load", "--plot", folder.path("p.svg")}), ExitStatus::Done)
      << err;
  EXPECT_THAT(read_file(folder.path("p.svg")), HasSubstr(">mu = 2<"));
  EXPECT_EQ(call({"study", queue, "by load", "--plot", folder.path("p.bmp")}),
            ExitStatus::WrongCall);
}
#endif

#ifdef SOJOURN_MPIEXEC
TEST_F(StudyCli, RanksWriteTheSameTable) {
  EXPECT_EQ(call({"study", queue, "--vary", "lambda=-1,0.1:2:0.1", "--vary", "K=5,9", "-o", csv}),
            ExitStatus::Fault);
  const std::string command =
      std::string(SOJOURN_MPIEXEC) + (geteuid() == 0 ? " --allow-run-as-root" : "") +
      " --oversubscribe -n 3 '" SOJOURN_BINARIES "/sojourn' study '" + queue +
      "' --vary lambda=-1,0.1:2:0.1 --vary K=5,9 -o '" + folder.path("mpi.csv") + "' >'" +
      folder.path("out") + "' 2>'" + folder.path("err") + "'";
  EXPECT_EQ(WEXITSTATUS(std::system(command.c_str())),
            1);  // NOLINT(cert-env33-c,concurrency-mt-unsafe)
  EXPECT_EQ(read_file(folder.path("mpi.csv")), read_file(csv));
  EXPECT_EQ(read_file(folder.path("out")), out);
  EXPECT_THAT(read_file(folder.path("err")), testing::Not(HasSubstr("whole study")));
}
#endif

}  // namespace
}  // namespace sojourn::cli
