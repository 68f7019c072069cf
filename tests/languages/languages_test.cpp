// Programs in other languages, and calls, as a user meets them.
#include <fmt/format.h>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace {

using test::has;

test::Path language_cases() {
  return test::project_folder() / "tests/languages/cases";
}

test::Ran on_text(const std::string& text, const std::string& command) {
  return test::shell(command, language_cases(), text);
}

test::Ran in_cases(const std::string& command) {
  return test::shell(command, language_cases());
}

}  // namespace

TEST_CASE("each stored case of another language does what its row says") {
  for (const auto& row : test::rows_of(language_cases() / "cases.tsv")) {
    const test::Ran ran = in_cases("urm-spec " + row[0]);
    CAPTURE(row, ran.err);
    if (row[1] == "say") {
      CHECK_THAT(ran.err, has(row[2]));
    } else {
      CHECK((row[1] == "run" ? ran.out : std::to_string(ran.code) + '\n') == row[2] + '\n');
    }
  }
}

TEST_CASE("the function of a textbook program is proved when stated, and mostly found") {
  const test::Path folder = test::project_folder() / "tests/languages/textbook";
  CHECK_THAT(test::shell("urm-spec test . --timeout 10m", folder).out,
             has("30 of 30 programs passed"));
  int found = 0;
  for (const test::Path& file : test::files_in(folder)) {
    const std::string text = test::read_file(file);
    const std::string inputs = text.substr(8, text.find(" ->") - 8);
    // This one needs an invariant from its author.
    if (text.find(".invariant") == std::string::npos) {
      found +=
          test::shell(fmt::format("urm-spec {} {} --timeout 10m", file.filename().string(), inputs),
                      folder)
                      .code == 0
              ? 1
              : 0;
    }
  }
  CHECK(found >= 28);
}

TEST_CASE("a language is read as its courses print it") {
  const auto [text, result] = GENERATE(table<std::string, std::string>({
      {"[A] X ← X − 1\n    Y ← Y + 1\n    IF X ≠ 0 GOTO A", "5"},
      {"Exercise 2\n(1) [A₁] X₁ ← X₁ − 1\n(2) Y ← Y + 1\n(3) IF X_1 ≠ 0 GO TO A", "5"},
      {"$[A]$ & $X \\gets X - 1$ \\\\\n& $Y \\gets Y + 1$ \\\\\n& IF $X \\neq 0$ GOTO $A$", "5"},
      {"A: X = X - 1; Y = Y + 2; IF X != 0 GOTO A ; and again", "10"},
      {"[A] Y <- Y + 1\n    GOTO B\n[B] Y <- Y + 1\n[B] Y <- Y + 1", "3"},
      {"x₀ := x₁ + 0; WHILE x₁ ≠ 0 DO x₁ := x₁ ∸ 2; x₀ := x₀ + 1 END", "8"},
      {"loop x1 do\n  x1 := x1 + 1; /* the count; stays */\n  x0 := x0 + 1\nod", "5"},
      {"LOOP x1\n  x0 := x0 + 1000000\nEND LOOP", "5000000"},
      {"IF x1 > 4 THEN x0 := 1 ELSE x0 := 2 FI", "1"},
      {"1: IF x1 = 5 GOTO 3\n2: x0 := 7\n3: x0 := x0 + 1\n4: HALT", "1"},
      {"```\nx0 := x1 * x1 MOD 7\n```\nThat is all.", "4"},
      {"L: DECJZ(1,HALT)\nINC(0)\nDECJZ(9,L)", "5"},
      {"registers 2 9\nl: decjz r1 HALT\ninc r0\ndecjz r2 l", "7"},
      {"(7, 5), (2, 7)", "2"},
      {"[[7, 5], [4, 7]]", "4"},
      {"(2 * 3^2) / (5)", "18"},
      {"\\frac{7 \\cdot 2}{5}", "14"},
      {".language minsky-number\n2^152 × 13", "5"},
  }));
  CAPTURE(text);
  const test::Ran ran = on_text(text, "urm-spec - 5");
  CAPTURE(ran.err);
  CHECK(ran.out == result + '\n');
}

TEST_CASE("bad input in another language gets its place and its cause") {
  const auto [text, arguments, message] = GENERATE(table<std::string, std::string, std::string>({
      {"LOOP x1 DO\n x0 := x0 + 1\n", "1", ":1:1: this LOOP has no END"},
      {"x0 := 1 END", "1", ":1:9: this 'END' belongs to no LOOP"},
      {"x0 := x0 +* 1", "1", ":1:11: expected a variable such as x1"},
      {"WHILE x1 DO x1 := 0 END", "1", ":1:7: this is a number, where a test is needed"},
      {"x0 := x1 % 2", "1", ":1:10: this % could be a division or a comment"},
      {"x0 := 1;\nGOTO M9", "1", ":2:6: there is no label 'M9'"},
      {"Y <- Y + 1\nIF W != 0 GOTO A", "1", ":2:4: expected a variable such as X1"},
      {"Y <- Y + 1", "Z7=1", "there is no variable 'Z7'"},
      {"Y <- Y + 1", "--result Q", "--result Q is not a variable"},
      {"inc r0\ndecjz r1 nowhere", "1", ":2:10: there is no label 'nowhere'"},
      {"3/2", "", "no start number is given"},
      {"3/2", "3 2", "'2' is a second input"},
      {"3/2", "0", "the start number is 0"},
      {"3/2", "'4^x'", "the exponent of 2 must be one letter"},
      {"[7, 2, 7, 5]", "--from fractran 2", "could be a fraction, a start value"},
      {"2,029/3", "--from fractran", "could be a fraction, a start value"},
      {"1280", "1", "--from minsky-number"},
      {".language loop\nx0 := 1", "", ":1:11: 'loop' is not a language"},
      {".language s\nY <- 0", "--from while", ":1:11: this file is read as a LOOP"},
      {"x0 := 1\n.invariant 7: x0 = 1", "x", ":2:12: there is no step on line '7'"},
      {"LOOP x1 DO x0 := 1 END\n.invariant 1: x1 + x0 = = 1", "x", ":2:25: expected a number"},
      {"1: LOAD =5\n2: STORE 1", "--from minsky", ":1:1: this is a RAM program"},
      {"S(1)\nR1- -> L1, L2", "1", ":2:1:"},
  }));
  CAPTURE(text, arguments);
  const test::Ran ran = on_text(text, "urm-spec - " + arguments);
  CHECK(ran.code == 2);
  CHECK_THAT(ran.err, has(message));
}

TEST_CASE("what may be a slip in another language draws a warning") {
  CHECK_THAT(on_text("GOTO B\nY <- 0", "urm-spec -").err, has("no line has the label 'B'"));
  CHECK_THAT(on_text("Y <- X", "urm-spec - 1 2").err, has("there is an input for X2, which"));
  CHECK_THAT(in_cases("urm-spec lettered-counters.txt").err,
             has("the result is R0, which the program never uses"));
  CHECK_THAT(in_cases("urm-spec fractran-start-first.txt 5").err,
             has("takes the place of the start number"));
}

TEST_CASE("a run is told in the source's steps and names, and JSON keeps the plain program's too") {
  const nlohmann::json run =
      in_cases("urm-spec triangle-loop.txt 10^12 --max-steps 10^15 --json").json();
  CHECK(run["source"]["steps"] == "1000000000000000");
  CHECK(run["source"]["variables"]["x2"] == "31622775");
  CHECK(run["source"]["line"] == 3);
  CHECK(run["steps"] != run["source"]["steps"]);
  CHECK(run["leapt_steps"].get<std::string>().size() == 16);
  CHECK(on_text("3/2", "urm-spec - '2^10^20*35'").out == "3^100000000000000000000 * 35\n");
  CHECK_THAT(in_cases("urm-spec even-while.txt 7").err,
             has("1: WHILE x1 != 0 always holds, because x1 is never 0 there"));
  const std::string closed = on_text("[1/15, 9/77, 98/3, 5/7, 847/2]", "urm-spec - 2").err;
  CHECK_THAT(closed, has("e5 > 0"));
  CHECK_THAT(closed, !has("R3"));
}

TEST_CASE("a proof is explained in the source's names, and takes its invariants in them") {
  CHECK_THAT(in_cases("urm-spec triple-s.txt x").err,
             has("The loop at line 1 (B) ends, because X1 falls in each round. It keeps:\n  Y = 3 "
                 "* (x - X1)\n"));
  CHECK_THAT(in_cases("urm-spec calls.urm x y").err,
             has("instruction 1 (again) of add, called at line 10, ends, because x - R3 falls in "
                 "each round. It keeps:\n  R1 = x * main.R4 + R3\n"));
  const std::string hinted =
      on_text(
          "LOOP x1 DO x0 := x0 + 2 END\n.invariant 1: x0 = 2 * (x - left1)\n.invariant 1: x0 = z",
          "urm-spec - x")
          .err;
  CHECK_THAT(hinted, !has(":2: warning") && has(":3: warning") && has("no input is z"));
  CHECK(in_cases("urm-spec fractran-multiply.txt '2^x*3^y'").out == "7 ^ (x * y)\n");
  CHECK_THAT(on_text("49/2", "urm-spec - '2^x' --expect '7 ^ x'").err,
             has("urm-spec trace - '2^1'"));
}

TEST_CASE("an explanation says nothing that is empty or impossible, and explains its letters") {
  const std::string all = test::shell(
                              "for p in quotient remainder; do urm-spec programs/$p.urm x y; done; "
                              "urm-spec programs/triangle.urm x")
                              .err;
  CHECK_THAT(all, has("where y = 0, ends in its first round"));
  for (const char* const empty : {"because 0 falls", "y > 0 and y", "= 2 * ((R2 * R2 + R2) / 2)"}) {
    CHECK_THAT(all, !has(empty));
  }
  CHECK_THAT(test::shell("urm-spec programs/prime.urm x --expect \"$(sed -n 's/^.expect x -> //p' "
                         "programs/prime.urm)\"")
                 .err,
             has("Here k is the number of rounds so far."));
}

TEST_CASE("verify holds a certificate to a program in its own language") {
  const test::Scratch scratch;
  const auto verdict = [&](const std::string& made, const std::string& asked) {
    return in_cases(fmt::format("urm-spec {0} -o {2} >/dev/null; urm-verify {2} --program {1}",
                                made, asked, scratch.path("c.llfp")));
  };
  CHECK_THAT(verdict("triple-s.txt 5", "triple-s.txt 5 --expect 15").out,
             has("halts after 33 of its own steps with Y = 15"));
  CHECK(verdict("triple-s.txt 5", "triple-s.txt --result steps --expect 33").code == 0);
  CHECK(verdict("triple-s.txt 5", "triple-s.txt 5 --expect 16").code == 1);
  CHECK(verdict("triple-s.txt 5", "triple-s.txt 6").code == 1);
  CHECK(verdict("triple-s.txt 5", "add-macros-s.txt 5").code == 1);
  CHECK(verdict("triple-s.txt x --expect 'x'", "triple-s.txt 1 --expect 3").code == 0);
  CHECK(verdict("even-while.txt 7", "even-while.txt 7 --expect diverges").code == 0);
  const std::string product = "fractran-multiply.txt '2^x*3^y' --result 7";
  CHECK(verdict(product, product + " --expect 'x * y'").code == 0);
  CHECK(verdict(product, "fractran-multiply.txt '2^x*3^y' --result 3").code == 1);
  CHECK(verdict("fractran-multiply.txt 72", "fractran-multiply.txt --expect 117649").code == 0);
  // The same instructions, from a store in which the clock has a head start.
  const test::Ran ahead =
      in_cases(fmt::format("urm-spec triple-s.txt 5 -o {0} >/dev/null; urm-verify {0} | grep '^ "
                           "*[0-9]*:' > {0}.urm; urm-spec {0}.urm 5 R7=9 -o {0}; "
                           "urm-verify {0} --program triple-s.txt --result steps --expect 42",
                           scratch.path("c.llfp")));
  CHECK(ahead.code == 1);
  CHECK_THAT(ahead.err, has("gives R7 a first value"));
}

TEST_CASE("trace and debug follow the source, and a call can be one row") {
  CHECK_THAT(in_cases("urm-spec trace calls.urm 2 2 --fold").out,
             has("  30   2  add[3,1 -> 3]   2   2   4   1     3\n"));
  CHECK_THAT(in_cases("urm-spec trace calls.urm 1 1").out, has("add.R1  add.R2  add.R3"));
  CHECK_THAT(in_cases("urm-spec trace calls.urm 1 1 --format csv").out, has("R11,R12,R13"));
  CHECK_THAT(in_cases("urm-spec trace fractran-sevens.txt 40 --format csv").out,
             has("4,2,7/5,823543,0,0,7,halt"));
  CHECK_THAT(on_text("break add:2 if R3 == 1\nc\nc\n", "urm-spec debug calls.urm 2 2").out,
             has("Step 25:  R1=3  R2=2  R3=1  main.R1=2  main.R2=2  main.R3=2  main.R4=1\nIn "
                 "add[3,1 -> 3], called at line 10:\n=> 2: S(1)\n"));
  const std::string far = on_text("step 600000000000\nbreak C\nc\nwatch Y\nc\nd\nback 3\n",
                                  "urm-spec debug triple-s.txt 10^12")
                              .out;
  CHECK_THAT(
      far,
      has("Stopped by breakpoint 1, at line 4 (C).\nStep 600,000,000,001:  X1=900,000,000,000"));
  CHECK_THAT(far,
             has("when Y changes.\nStep 600,000,000,003:  X1=899,999,999,999  Y=300,000,000,001"));
  CHECK_THAT(far,
             has("Step 600,000,000,000:  X1=900,000,000,000  Y=300,000,000,000  Z1=0\n=> 1: [B]"));
}

TEST_CASE("test and report take another language") {
  const test::Scratch scratch;
  scratch.write("cases.csv", "x,result\n2,6\n3,10\n");
  CHECK_THAT(in_cases("urm-spec test triple-s.txt --cases " + scratch.path("cases.csv")).out,
             has("line 3: X1=3 -> 10: wrong, it gives 9"));
  CHECK(
      in_cases("urm-spec test fractran-sevens.txt --from fractran --expect '2^3*5 -> 7^7'").code ==
      0);
  CHECK(in_cases("urm-spec report triple-s.txt 5 -o " + scratch.path("r.html")).code == 0);
  const std::string page = test::read_file(scratch.path("r.html"));
  CHECK_THAT(page, has("Halts with Y = 15"));
  CHECK_THAT(page, has("<tr><td>1<td>4<td>yes<td>5\n<tr><td>1<td>2<td>no<td>1\n"));
}

TEST_CASE("a handout has the program's own lines, and its names stay text") {
  CHECK_THAT(in_cases("urm-spec convert triple-s.txt --to dot").out,
             has("[label=\"X1 != 0?\" shape=diamond"));
  CHECK_THAT(in_cases("urm-spec convert triple-s.txt --to latex").out,
             has("\\texttt{[C]~X1~$\\gets$~X1~-~1}"));
  const std::string odd = "PROG a: J(1,1,1) ;;\nPROG main: a[1 -> 1] # 50% _x_ <b>\n;;";
  CHECK_THAT(on_text(odd, "urm-spec convert - --to svg").out, has("&gt; 1]</text>"));
  CHECK_THAT(on_text(odd, "urm-spec convert - --to latex").out, has("50\\% \\_x\\_"));
  CHECK(on_text("786432", "urm-spec convert - --from minsky-number --to minsky-number").out ==
        "786432\n");
  CHECK(on_text("L0: R0- -> L0, L2\nL1: HALT", "urm-spec convert - --to minsky-number").out ==
        "786432\n");
}
