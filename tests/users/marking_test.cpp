// urm-spec test: verdicts, tables of cases as spreadsheets save them, and the three formats.
#include <fmt/format.h>

#include "cli/marking/cases.hpp"
#include "support/catch.hpp"
#include "support/model.hpp"
#include "support/shell.hpp"

namespace {

using namespace std::string_literals;
using test::has;

cli::Cases cases_of(const std::string& table) {
  return {input::Source::memory("cases.csv", table), {}};
}

// As in "R1=6 R2=7 > 42;".
std::string cases_in(const std::string& table, const std::string& program = "S(1)") {
  std::string text;
  for (const urm::Expectation& each : cases_of(table).expectations(test::listing_of(program))) {
    for (const auto& [holder, value] : each.input) {
      text += fmt::format("R{}={} ", urm::number(holder), value.get_str());
    }
    text += fmt::format("> {};", each.result ? each.result->get_str() : "diverges");
  }
  return text;
}

// A class that has handed in one program of each verdict.
struct Class {
  test::Scratch scratch;

  Class() {
    std::filesystem::create_directory(scratch.path("class"));
    scratch.write("sum.csv", "x,y,result\n3,4,7\n5,0,5\n");
    scratch.write("class/a-right.urm", "J(3,2,5)\nS(1)\nS(3)\nJ(1,1,1)\n.expect 1 -> 9");
    scratch.write("class/b-<wrong> & \"\x01\xE9.urm", "Z(1)");
    scratch.write("class/c-endless.txt", "S(3)\nJ(1,1,1)");
    scratch.write("class/d-slow.urm", "R4=10^30\na: J(4,5,z)\nS(5)\nJ(1,1,a)\nz:");
    scratch.write("class/e-unreadable.urm", "S(1)\nDEC(]]>)");
    scratch.write("class/notes.md", "not a program");
  }

  [[nodiscard]] test::Ran mark(const std::string& more) const {
    return test::shell("urm-spec test class --cases sum.csv --max-steps 10^9 " + more,
                       scratch.folder());
  }
};

}  // namespace

TEST_CASE("every example program has expectations, and meets them") {
  const test::Ran ran = test::shell("urm-spec test programs/*.urm --json --timeout 120s");
  CHECK(ran.code == 0);
  const auto programs = ran.json()["programs"];
  CHECK(programs.size() > 20);
  for (const auto& program : programs) {
    REQUIRE(program["passed"] >= 2);
    CHECK(program["cases"][0]["certified"] == true);
  }
}

TEST_CASE("a table is read however a spreadsheet saved it") {
  const std::string table = GENERATE(
      "6,7000,42\n1,0,diverges"s,
      "\xEF\xBB\xBFR1,R2,Result\r\n6,7000,42\r\n1,0,Diverges\r\n,,\r\n"s,
      "x;y;f(x,y)\n6;7000,0;42\n\n1;0;never halts\n"s, "x\ty\texpected\n6\t7e3\t42\n1\t\t↑"s,
      "sep=;\nExam 2, part 1;;\n;;\nx;y;output\n6;7\u00A0000;42\n1;0;undefined"s,
      "\"name\",\"x\",\"y\",\"result\",note\n\"a, \"\"b\"\"\nc\",6,\"7,000\",42.0,ok\nz,1,0,diverges"s,
      "result,R2,R1\n42,7.00E+03,6\ndiverges,0,1"s, "inputs,result\n\"6, 7000\",42\n1,diverges"s,
      "# a, b\nR2=7_000, R1=6, 42\nR1=1, R2=0, diverges\r"s, ",6,,7000,42,\n,1,,0,diverges,"s,
      ";Marks;;;\n;x;y;;result\n;6;7000;;42\n;1;0;;diverges"s,
      ",x,y,result,author\n,'6,=\"7000\",42,me\n,1,0,diverges,"s);
  CAPTURE(table);
  CHECK(cases_in(table) == "R1=6 R2=7000 > 42;R1=1 > diverges;");
}

TEST_CASE("an empty column warns only where it could have been an input") {
  CHECK_THAT(cases_of("6,,7,42\n1,,0,0").warnings().at(0), has(":1:3: warning: this column"));
  CHECK(cases_of("6,7,,42,\n1,0,,0,").warnings().empty());
  CHECK(cases_of(",x,,y,result\n,6,,7,42").warnings().empty());
}

TEST_CASE("a table follows each program's own conventions") {
  CHECK(cases_in("6,0,42", ".first-input 0\nR1=9\nR5=2\nS(0)") == "R0=6 R5=2 > 42;");
  CHECK_THROWS_WITH(cases_in("x,R1,result\n1,2,3"), has("do not fit"));
}

TEST_CASE("a table that could mean two things is refused at its cell") {
  const auto [text, says] = GENERATE(table<std::string, std::string>({
      {"x,result\n", "1:1: this table has no case"},
      {"6,7,42\n1,2,\n", "2:3: this row has no result"},
      {"six,7,42\n1,2,2", "1:1: 'six' is not a natural number"},
      {"x;result\n1.000;1", "2:1: '1.000' is not a natural number"},
      {"x;result\n1,000;1", "2:1: '1,000' is not a natural number"},
      {"x,result\n1,1.23457E+11", "2:3: a spreadsheet has rounded"},
      {"R1,R2\n1,2", "1:4: no column is headed result"},
      {",x,result\n0,1,2", "2:1: this cell's column has no heading"},
      {"input,result\n6 700,2", "2:1: this could be one input or several"},
      {"R1,R1,result\n1,2,3", "2:3: R1 is given two inputs"},
      {"1,\"2\n3,4", "1:3: this quote is never closed"},
  }));
  CHECK_THROWS_WITH(cases_of(text), has("cases.csv:" + says));
}

TEST_CASE("what may not be as it was meant draws a warning") {
  CHECK_THAT(cases_of("x,y,result\n,1,1").warnings().at(0), has(":2:1: warning: this input is"));
  CHECK_THAT(cases_of("1E+12,1").warnings().at(0), has("may have rounded"));
  CHECK_THAT(cases_of("x,result,y\n1,1,1").warnings().at(0), has("is left out"));
  CHECK(cases_of("x,result,note\n1,1,a").warnings().empty());
}

TEST_CASE("each program of a class gets its verdict, whatever the others do") {
  const Class handed_in;
  const test::Ran ran = handed_in.mark("missing.urm --json");
  CHECK(ran.code == 1);
  const auto json = ran.json();
  std::string verdicts;
  for (const auto& program : json["programs"]) {
    verdicts += program["verdict"].get<std::string>() + ' ';
  }
  CHECK(verdicts == "pass wrong never-halts timed-out unreadable unreadable ");
  CHECK(json["all_passed"] == false);
  CHECK(json["verdicts"]["wrong"] == 2);
  CHECK(json["programs"][1]["cases"][0]["result"] == "0");
  CHECK(json["programs"][4]["line"] == 2);

  const std::string table = handed_in.mark("").out;
  CHECK_THAT(table, has("line 2: R1=3 R2=4 -> 7: wrong, it gives 0"));
  CHECK_THAT(table, has("1 of 5 programs passed"));
  CHECK(handed_in.mark("--threads 1").out == table);
}

TEST_CASE("JUnit XML is well formed whatever the files are called") {
  const test::Ran ran = Class().mark(R"sh(--format junit -o marks.xml >/dev/null
python3 -c "
from xml.etree import ElementTree
root = ElementTree.parse('marks.xml').getroot()
print(*(root.get(each) for each in ('tests', 'failures', 'errors')), root[1].get('name')[:19])")sh");
  CHECK(ran.out == "9 6 1 class/b-<wrong> & \"\n");
}

TEST_CASE("a test cannot pass by saying nothing, or by halting when it should not") {
  CHECK_THAT(test::shell("echo 'S(1)' | urm-spec test -").out, has("no .expect line"));
  CHECK(test::shell("echo 'S(1)' | urm-spec test -").code == 1);
  CHECK(test::shell("printf 'S(1)\\n.expect -> diverges' | urm-spec test -").code == 1);
  CHECK(test::shell("urm-spec test cmake").code == 1);
}

TEST_CASE("a run that no leap can finish is stopped by the clock") {
  const test::Ran ran = test::shell(
      "echo 27^99,0 | urm-spec test programs/collatz.urm --cases - --timeout 1ms --json");
  CHECK(ran.json()["programs"][0]["cases"][0]["status"] == "timeout");
}

TEST_CASE("the verdicts never replace a file that was read") {
  const Class handed_in;
  CHECK(handed_in.mark("-o sum.csv").code == 2);
  CHECK(handed_in.mark("-o class/a-right.urm").code == 2);
}
