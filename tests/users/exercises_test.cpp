// urm-spec mark, on a class of right, wrong, endless, empty, misnamed and binary submissions.
#include <fmt/format.h>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace {

using test::has;
namespace fs = std::filesystem;

const std::string kLectureAdd =
    "PROG add:\nagain: J(3,2,done)\nS(1)\nS(3)\nJ(1,1,again)\ndone:\n;;\n";
const std::string kRows = "row: J(2,4,done)\nadd[3,1 -> 3]\nS(4)\nJ(1,1,row)\ndone: T(3,1)\n";

// The model has R77 and a comment, by which a leak would show.
const std::string kProduct =
    ".task Multiply x by y; use <add> # 100% sure\n.points 2\n.expect x y -> x * y\n" +
    kLectureAdd + "PROG main:\nZ(77) # secret\n" + kRows + ";;\n";

struct Course : test::Scratch {
  explicit Course(const std::string& exercise = kProduct) {
    write("exercise.urm", exercise);
    fs::create_directory(folder() / "class");
  }

  void hand_in(const std::string& name, const std::string& text) const {
    fs::create_directories((folder() / "class" / name).parent_path());
    write("class/" + name, text);
  }

  [[nodiscard]] test::Ran mark(const std::string& options = "") const {
    return test::shell("urm-spec mark exercise.urm class --timeout 10m " + options, folder());
  }

  // As in "pass 2 a.urm Proved for all inputs."
  [[nodiscard]] std::map<std::string, std::string> rows(const std::string& options = "") const {
    const test::Ran ran = mark("--format json " + options);
    INFO(ran.err);
    REQUIRE(ran.code == 0);
    std::map<std::string, std::string> found;
    for (const nlohmann::json all = ran.json(); const auto& each : all["students"]) {
      found[each["student"]] =
          fmt::format("{} {} {} {}", each["verdict"].get<std::string>(), each["points"].dump(),
                      each["file"].is_null() ? "-" : each["file"].get<std::string>(),
                      each["reason"].get<std::string>());
    }
    return found;
  }
};

}  // namespace

TEST_CASE("each student gets one row, whatever was handed in") {
  const Course all;
  const std::string own = test::read_file(test::project_folder() / "programs/multiply.urm");
  all.hand_in("right.urm", kRows);
  all.hand_in("named/answer.docx.txt", "Zoë O'Neil\nMatr. 1234567\n\n" + own);
  all.hand_in("helper/deep/main",
              ".use plus.urm\nrow: J(2,4,5)\nplus[3,1 -> 3]\nS(4)\nJ(1,1,row)\nT(3,1)\n");
  all.hand_in("helper/deep/plus.urm", "J(3,2,5)\nS(1)\nS(3)\nJ(1,1,1)\n");
  all.hand_in("helper/README.md", "I used a helper, and it took me an hour.\n");
  all.hand_in("helper/.DS_Store", "\1");
  all.hand_in("lecture.urm", ".use add.urm\n" + kRows);
  all.hand_in("own-add.urm", "PROG add: S(1) ;;\n" + kRows);
  all.hand_in("wrong.urm", "add[1,2 -> 1]\n.expect x y -> x + y\n.expect nonsense\n");
  all.hand_in("endless.urm", "J(1,1,1)\n");
  all.hand_in("empty.urm", "");
  fs::create_directory(all.folder() / "class/nothing");
  all.hand_in("binary/program.urm", std::string("\x89PNG\r\n\x1A\n\0\0", 10));
  all.hand_in("packed/work.zip", "PK");
  all.hand_in("two/a.urm", kRows);
  all.hand_in("two/b.urm", "S(1)");
  all.hand_in("broken/main.urm", ".use plus.urm\nplus[1,2 -> \n");
  all.hand_in("broken/plus.urm", own);
  all.hand_in("values.urm", "R5=1\nJ(5,6,9)\n" + kRows);
  all.hand_in("result.urm", ".result R3\nrow: J(2,4,5)\nadd[3,1 -> 3]\nS(4)\nJ(1,1,row)\n");
  all.hand_in("model.urm", "main[1,2 -> 1]\n");
  all.hand_in("peek/a.urm", ".use ../../exercise.urm\nmain[1,2 -> 1]\n");
  all.hand_in("neighbour.urm", ".use right.urm\nright[1,2 -> 1]\n");
  all.hand_in("language.urm", "x0 := x1 * x2\n");
  all.hand_in("large.urm",
              "PROG a: S(1) ;;\nPROG b: a[1 -> 1] a[1 -> 1] ;;\n" + std::string(2'000'000, '#'));
  fs::create_symlink("../exercise.urm", all.folder() / "class/link.urm");
  fs::create_directory_symlink("helper", all.folder() / "class/linked");
  REQUIRE(test::shell("mkfifo class/pipe.urm", all.folder()).code == 0);

  const std::map<std::string, std::string> expected{
      {"right.urm", "pass 2 right.urm Proved for all inputs."},
      {"named", "pass 2 answer.docx.txt "},
      {"helper", "pass 2 deep/main Proved for all inputs."},
      {"lecture.urm", "pass 2"},
      {"own-add.urm", "wrong 0"},
      {"wrong.urm", "wrong 0 wrong.urm On x = 0; y = 1 it gives 1, but should give 0."},
      {"endless.urm", "never-halts 0"},
      {"empty.urm",
       "unreadable 0 empty.urm There is no program that can be read. empty.urm, line 1: this file "
       "has no instruction"},
      {"nothing", "unreadable 0 - There is no program: the folder is empty."},
      {"binary", "this is not text"},
      {"packed", "work.zip is an archive"},
      {"two", "unreadable 0 - There are 2 programs, and none uses the others: a.urm, b.urm."},
      {"broken", "unreadable 0 main.urm "},
      {"values.urm", "but should give 0. Its own first values do not count."},
      {"result.urm", "but should give 0. Its own .result line does not count."},
      {"model.urm", "there is no program 'main'"},
      {"peek", "unreadable 0"},
      {"neighbour.urm", "unreadable 0"},
      {"language.urm", "unreadable 0"},
      {"large.urm", "too large"},
      {"link.urm", "is a link"},
      {"linked", "is a link"},
      {"pipe.urm", "is no ordinary file"}};
  const std::map<std::string, std::string> rows = all.rows("--feedback pages");
  REQUIRE(rows.size() == expected.size());
  for (const auto& [student, row] : expected) {
    CAPTURE(student);
    CHECK_THAT(rows.at(student), has(row));
    const std::string page = test::read_file(all.path("pages/" + student + ".html"));
    CHECK_THAT(page, has("use &lt;add&gt; # 100% sure"));
    CHECK_THAT(page, !has("Z(77)") && !has("secret"));
  }
  CHECK_THAT(test::read_file(all.path("pages/right.urm.html")),
             has("The loop at instruction 1 (row) ends"));
  CHECK_THAT(test::read_file(all.path("pages/wrong.urm.html")),
             has("add[1,2 -&gt; 1]   1   1  halt"));
}

TEST_CASE("the gradebook's files keep names as text, and are whole or absent") {
  const Course all;
  all.hand_in("=1+1", kRows);
  all.hand_in("007", "S(1)");
  all.hand_in("Zoë, \"Z\"", kRows);
  CHECK(all.mark().out ==
        "\xEF\xBB\xBFstudent,verdict,points,file,reason\r\n"
        "'007,wrong,0,'007,\"On x = 0; y = 0 it gives 1, but should give 0.\"\r\n"
        "'=1+1,pass,2,'=1+1,Proved for all inputs.\r\n"
        "\"Zoë, \"\"Z\"\"\",pass,2,\"Zoë, \"\"Z\"\"\",Proved for all inputs.\r\n");
  all.write("marks.csv", "earlier");
  CHECK(test::shell("ulimit -f 0; urm-spec mark exercise.urm class -o marks.csv", all.folder())
            .code != 0);
  CHECK(test::read_file(all.path("marks.csv")) == "earlier");
  CHECK(all.mark("-o exercise.urm").code == 2);
  CHECK(all.mark("-o class/marks.csv").code == 0);
  CHECK_THAT(all.mark("-o class/marks.csv").err, has("3 students: 2 pass, 1 wrong."));
}

TEST_CASE("Moodle's worksheet is keyed by the participant, and Gradescope's is one student's") {
  const Course all;
  all.hand_in("Ann_Lee_41_assignsubmission_file_/a.urm", kRows);
  all.hand_in("Ann_Lee_41_assignsubmission_onlinetext_/onlinetext.html", "<p>Hello</p>");
  all.hand_in("Bo_7_assignsubmission_file/b.urm", "J(1,<b>");
  const test::Ran sheet = all.mark("--format moodle");
  CHECK(sheet.code == 0);
  CHECK_THAT(sheet.out,
             Catch::StartsWith(
                 "Identifier,Full name,Grade,Last modified (grade),Feedback comments\r\n"
                 "Participant 41,Ann_Lee,2,-,Proved for all inputs.\r\nParticipant 7,Bo,0,-,"));
  CHECK_THAT(sheet.out, has("&lt;") && !has("<"));
  CHECK(all.mark("--format gradescope").code == 2);
  all.hand_in("stray.urm", kRows);
  CHECK(all.mark("--format moodle").code == 1);
  const nlohmann::json results =
      test::shell("urm-spec mark exercise.urm class/Ann*file_/ --format gradescope", all.folder())
          .json();
  CHECK(results["score"] == 2);
  CHECK(
      results["tests"] ==
      nlohmann::json::parse(
          R"([{"name": "x y -> x * y", "score": 2, "max_score": 2, "status": "passed", "output": ""}])"));
}

TEST_CASE("points are split among expectations, and what is unproved is left to the teacher") {
  const std::string lines = GENERATE(
      ".points 0.5\n.expect 2 2 -> 4\n.expect 0 0 -> 0\n.points 2\n.expect x y -> x * y\n",
      ".expect 2 2 -> 4\n.expect 0 0 -> 0\n.points 0.5\n.expect x y -> x * y\n.points 2\n");
  const Course all(lines + kLectureAdd + kRows);
  all.hand_in("right", kRows);
  all.hand_in("sum", "add[1,2 -> 1]");
  // It first runs Collatz's iteration on x + 1.
  all.hand_in("slow/main.urm", ".use collatz.urm\nT(1,5)\nS(5)\ncollatz[5 -> 5]\n" + kRows);
  all.hand_in("slow/collatz.urm", test::read_file(test::project_folder() / "programs/collatz.urm"));
  const test::Ran ran = all.mark();
  CHECK_THAT(ran.out, has("right,pass,2.5,") && has("sum,wrong,0.5,") && has("slow,unproved,,"));
  CHECK_THAT(ran.out, has(" agreed. The parts that pass earn 0.5."));
}

TEST_CASE("an exercise may be in another language, or have only its model") {
  const Course loops("LOOP x1 DO x0 := x0 + 2 END\n");
  loops.hand_in("right",
                "Jo Smith 20261234\nx0 := x1;\nWHILE x1 != 0 DO x1 := x1 - 1; x0 := x0 + 1 END");
  loops.hand_in("short", "x0 := 2 * x1");
  loops.hand_in("wrong", "x0 := x1 + 1");
  const auto rows = loops.rows("--feedback pages");
  CHECK_THAT(rows.at("right"), has("pass 1 "));
  CHECK_THAT(rows.at("short"), has("It uses a product, which the model does without."));
  CHECK_THAT(test::read_file(loops.path("pages/wrong.html")), has("instruction   x0  x1  next"));

  const Course zero(
      ".first-input 0\n.first-instruction 0\n.result R0\n.expect x -> x + 1\nJ(1,1,1)\nS(0)\n");
  zero.hand_in("same", "J(1,1,2)\nZ(0)\nS(0)");
  zero.hand_in("numbered", "1: J(1,1,3)\n2: Z(0)\n3: S(0)");
  CHECK_THAT(zero.mark().err, has("2 students: 2 pass."));
}

TEST_CASE("an exercise that is at fault marks nobody") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {".expect x -> x\nS(1)", "the model solution fails its own line"},
      {".points 1,5\nS(1)", ":1:9: '1,5' is not a number of points"},
      {".points 1\n.points 2\n.expect 1 -> 2\nS(1)", ":1:9: these points are for no .expect line"},
      {"PROG main: S(1) ;;\nPROG other: main[1 -> 1] ;;", ":2:13: students may call this block"},
  }));
  const Course all(text);
  all.hand_in("a", "S(1)");
  const test::Ran ran = all.mark();
  CHECK(ran.code == 2);
  CHECK_THAT(ran.err, has(message));
}

TEST_CASE("the model of each exercise of the first course passes as a submission") {
  const std::vector<test::Path> sheet =
      test::files_in(test::project_folder() / "programs/exercises");
  CHECK(sheet.size() == 10);
  for (const test::Path& file : sheet) {
    const Course all(test::read_file(file));
    all.hand_in("model", test::read_file(file));
    all.hand_in("idle", "T(1,1)");
    CHECK_THAT(all.mark().err, has("2 students: 1 pass, 1 "));
  }
}
