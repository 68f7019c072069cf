// What could be misread in silence: each is read rightly, refused, or draws a warning.
#include "support/reading.hpp"
#include "support/shell.hpp"

namespace {

using test::has;
using test::listing_of;

// Runs `command` in a folder where the file p holds `text`.
test::Ran on_file(const std::string& text, const std::string& command) {
  const test::Scratch scratch;
  scratch.write("p", text);
  return test::shell("set -o pipefail; " + command, scratch.folder());
}

const std::string kSum = "J(3,2,5)\nS(1)\nS(3)\nJ(1,1,1)\n";

}  // namespace

TEST_CASE("loose spellings and Lean lists give the same program, with no warning") {
  const std::string text = GENERATE(
      as<std::string>(), "Ζ(3)\nЅ(1)\nТ(1,2)\nЈ(1,2,6)\nНАLТ", "Z3\nS1\nT1,2\nJ1 2 6\nSTOP",
      "z3; s_1; Τ1,2; J1,2,6; end", "1) ZERO3\n2) S₁\n3) С1,2\n4) J1,2,6\n5) End.",
      "Z3 S1 T1,2 J1,2,6 STOP", "Z(3) end\nS(1); stop\nT(1,2) с 1 на 2\nJ(1,2,end)\nEND\nend:",
      "def p : Program := [Instr.Z 3, Instr.S 1, Instr.T 1 2, Instr.J 1 2 6, HALT]",
      "import Urm\n/-- Not S(1).\n```\nS(2)\n```\n-/\n@[simp] def p :=\n  #[ .Z 3 -- a; S 2\n"
      "  , URM.Instr.S 1 /- b -/\n  , .T 1 2, .J 1 2 6, HALT ]  -- c\nend Urm");
  CAPTURE(text);
  CHECK(test::read(text, {.first_instruction = 1}) == "Z(3) S(1) T(1,2) J(1,2,6) HALT");
  CHECK(listing_of(text, {.first_instruction = 1}).warnings.empty());
}

TEST_CASE("a title is passed over, with a warning if it could be code") {
  for (const char* title : {"Addition", "Exercise 1.3(a): doubling", "=== Sum of x and y ===",
                            "Name: Alice\nHomework 2", "Сложение", "URM program for R1 + R2"}) {
    const std::string text = title + std::string("\nS(1)");
    CAPTURE(text);
    CHECK(test::read(text) == "S(1)");
    CHECK(listing_of(text).warnings.empty());
  }
  for (const char* title : {"Add R1 and R2", "Copy the input", "f(x) = 2x", "Ejercicio 3"}) {
    const std::string text = title + std::string("\nS(1)");
    CAPTURE(text);
    CHECK(test::read(text) == "S(1)");
    CHECK_THAT(listing_of(text).warnings.at(0), has(":1:1: warning: this is passed over"));
  }
  CHECK(test::read("Jump R_1 R_2 on\non: S(1)") == "J(1,2,2) S(1)");
}

TEST_CASE("first values may stand in any brackets") {
  for (const char* row : {"[6,2]", "{6, 2}", "⟨6 2⟩", "P[6, 2, ...]", "[R1=6, R2=2]"}) {
    CAPTURE(row);
    CHECK(listing_of(row + std::string("\nS(1)")).initial == test::inputs({6, 2}));
  }
  CHECK(test::read("[1]\nS(1)\n[2]\nS(2)") == "S(1) S(2)");
}

TEST_CASE("a line that may be code or a first value is never passed over") {
  const auto [text, place, says] = GENERATE(table<std::string, std::string, std::string>({
      {"[1]\nS(1)\nS(1)", "1:2:", "stands alone"},
      {"(0)\nS(1)\nS(1)", "1:2:", "stands alone"},
      {"Input: 1\nS(1)\nS(1)", "1:8:", "stands alone"},
      {"[1 200]\nS(1)", "1:2:", "one first value or several"},
      {"[R1=6\nS(1)", "1:1:", "not closed"},
      {"Start with 6, 7\nS(1)", "1:1:", "expected an instruction"},
      {"DEC 1\nS(1)", "1:1:", "expected an instruction"},
      {"D3\nS(1)", "1:1:", "expected an instruction"},
      {"Increment x\nHALT", "1:1:", "expected an instruction"},
      {"T12", "1:1:", "takes 2 operands"},
      {"S1 S(1)", "1:4:", "a part of a remark"},
      {"S1; S2\nS3", "1:5:", "code or a comment"},
      {"СOPY 1 2", "1:1:", "--copy-order"},
      {"[Instr.S 1, Instr.J 1 2 3]", "1:25:", "--first-instruction 0"},
      {"def a := [.S 1]\ndef b := [.S 2]", "2:1:", "another program"},
  }));
  CAPTURE(text);
  const std::string said = test::refusal(text);
  CHECK(said.substr(0, place.size()) == place);
  CHECK_THAT(said, has(says));
}

TEST_CASE("a loose spelling in a comment or a remark stays there, and warns") {
  for (const char* text : {"S(1); S2", "S(1); Т(1,2)", "S(1); STOP", "S(1)  END"}) {
    CAPTURE(text);
    CHECK(test::read(text) == "S(1)");
    CHECK_THAT(listing_of(text).warnings.at(0), has(":1:7: warning: this comes after"));
  }
}

TEST_CASE("the warning about R0 names just what is unsettled") {
  const auto said = [](const std::string& text, const std::string& words) {
    return on_file(text, "urm-spec " + words).err;
  };
  const std::string jumps = "J(0,1,3)\nS(0)\nS(0)";
  CHECK_THAT(said(jumps, "p 5 5"),
             has("--first-input 0") && has("--result R0") && has("--first-instruction 0"));
  CHECK_THAT(said(jumps, "p 5 5 --first-input 0 --result R0"),
             has("--first-instruction 0") && !has("--first-input"));
  CHECK_THAT(said(jumps, "p R0=5 --result R0 --first-instruction 0"), !has("warning"));
  CHECK_THAT(said("J(0,1,9)\nS(0)", "p R0=x R1=y --result R0"), !has("warning"));
  CHECK_THAT(said("S(0)", "p R0=5"), has("--result R0") && !has("inputs"));
  CHECK_THAT(said("S(0)", "test p --result R0 --expect 'R0=5 -> 6'"), !has("warning"));
  CHECK_THAT(said("S(0)", "test p --result R0 --expect '5 -> 6'"), has("--first-input 0"));
  CHECK_THAT(said(".expect R0=5 -> 6\nS(0)", "test p --result R0"), !has("warning"));
  CHECK_THAT(said(".expect 5 -> 6\nS(0)", "test p --result R0"), has("--first-input 0"));
  CHECK_THAT(said("PROG a:\n" + jumps + "\n;;\na[1 -> 1]", "p"), has(".first-instruction 0"));
}

TEST_CASE("one argument may hold several inputs") {
  for (const char* words : {"'R1=8 R2=3'", "'R1 = 8, R2 = 3'", "'8 3'", "8\u00A03", "8, 3"}) {
    CAPTURE(words);
    CHECK(on_file(kSum, std::string("urm-spec p ") + words).out == "11\n");
  }
  CHECK_THAT(on_file(kSum, "urm-spec p 'x y' --expect x").err, has("trace p 0 1"));
  CHECK_THAT(on_file(kSum, "urm-spec p 1\u202F000").err, has("one number or several"));
  CHECK(on_file(kSum, "urm-spec p '' 3").code == 2);
  CHECK(on_file(kSum, "urm-spec p R1= 3").code == 2);
  const std::string table = "inputs,result\n8\u00A03,11\n1\u00A0000 2,1002\n";
  CHECK(on_file(kSum, "urm-spec test p --cases - <<< '" + table + "'").code == 0);
}

TEST_CASE("an input that the program never uses draws a warning") {
  CHECK_THAT(on_file(kSum, "urm-spec p R0=1 2 3 4 5").err, has("an input for R0 and R4, which"));
  CHECK_THAT(on_file(kSum, "urm-spec p 2 3 R9=0").err, !has("warning"));
  CHECK_THAT(on_file("S(2)", "urm-spec p 2").err, !has("warning"));
  CHECK_THAT(on_file("PROG a: S(1) ;;\na[1 -> 1]", "urm-spec p R11=x").err, has("input for R11"));
  CHECK_THAT(on_file("S(1)", "urm-spec test p --expect '1 2 -> 2'").err, has("input for R2"));
}

TEST_CASE("a fraction in a formula marks nobody wrong") {
  const std::string half = ".expect x -> ½ * (2 * x + 2)\nS(1)";
  const test::Ran tested = on_file(half, "urm-spec test p");
  CHECK(tested.code == 2);
  CHECK_THAT(tested.out, has("p:1:14: ½ is a fraction"));
  CHECK(on_file(half, "urm-spec p 4").out == "5\n");
  CHECK(on_file(half, "urm-spec test p --expect 'x -> x + 1'").code == 0);
  CHECK(on_file("S(1)", "urm-spec test p --expect 'x -> ⅓ * x'").code == 2);
  CHECK(on_file("x -> x ^ ½", "urm-spec convert p --from formula").code == 2);
  for (const char* command : {"p x --expect '(1/2) * x'", "test p --expect 'x -> 3/2 * x'"}) {
    CHECK_THAT(on_file("S(1)", std::string("urm-spec ") + command).err, has("/ rounds down"));
  }
  CHECK_THAT(listing_of(".expect x -> 1⁄2 * x\nS(1)").warnings.at(0), has(":1:14: warning"));
  CHECK_THAT(listing_of(".expect x -> x!!\nS(1)").warnings.at(0), has("double factorial"));
  CHECK(listing_of(".expect x -> x * 3 / 2 + 4 / 2 + (x!)!\nS(1)").warnings.empty());
}

TEST_CASE("a whole number in a Fractran file is no fraction in silence") {
  const auto [text, code, says] = GENERATE(table<std::string, int, std::string>({
      {"n = 72\n2/3", 2, "p:1:5: '72' could be"},
      {"1, 3/2\n2, 5/3", 2, "p:1:1: '1' could be"},
      {"[7,2,7,5]", 2, "p:1:2: '7' could be"},
      {"72", 2, "p:1:1: '72' could be"},
      {"2/1,029", 2, "p:1:5: '029' could be"},
      {"2/1 029", 2, "p:1:5: '029' could be"},
      {"15/2, 55", 0, "p:1:7: warning: '55' is read as a fraction"},
      {"3/2, 5/3\n7/2, 1/7", 0, "p:2:1: warning: this goes on with the same program"},
      {"3/2\n5/3\n\n7/2", 0, "p:4:1: warning: this goes on with the same program"},
      {"[3/2]; [5/3]", 0, "p:1:8: warning: this comes after a ';'"},
  }));
  CAPTURE(text);
  const test::Ran ran = on_file(text, "urm-spec convert p --from fractran");
  CHECK(ran.code == code);
  CHECK_THAT(ran.err, has(says));
}

TEST_CASE("what converts beyond doubt says nothing") {
  const auto [text, kind] = GENERATE(table<std::string, std::string>({
      {"3/2,125/7,\n55/1", "fractran"},
      {"3/2\n# next\n5/3\n\n", "fractran"},
      {"Exercise 3: doubling\n[3/2, 5/3\n7/2]", "fractran"},
      {"Clearing\nL0: R0- -> L0, L1\nL1: HALT", "minsky"},
      {"x -> 5", "formula"},
  }));
  CAPTURE(text);
  const test::Ran ran = on_file(text, "urm-spec convert p --from " + kind);
  CHECK(ran.code == 0);
  CHECK(ran.err.empty());
}

TEST_CASE("a Minsky machine's inputs may start at R0") {
  const std::string machine = "L0: R0- -> L1, L3\nL1: R1+ -> L2\nL2: R1+ -> L0\nL3: HALT";
  const std::string convert = "urm-spec convert p --from minsky --result 1";
  CHECK(on_file(machine, convert + " --first-input 0 | urm-spec - 5 3").out == "13\n");
  CHECK_THAT(on_file(machine, convert).err, has("p:1:1: warning") && has("--first-input 0"));
  CHECK(on_file(machine, convert + " --first-input 1").err.empty());
  CHECK_THAT(on_file("R0+", "urm-spec convert p --from minsky --to powers").err, has("Cutland's"));
}

TEST_CASE("a sum that is too long is refused for its numbers") {
  CHECK_THAT(
      on_file("3^9000 + 1", "urm-spec convert p --from number --limit program-bytes=999").err,
      has("the numbers of this sum are too long"));
}

TEST_CASE("marking tells of other files, and of a program's own first values") {
  const test::Ran ran = on_file(kSum, R"(mkdir class; cp p class/a.urm; cp p class/b.dat
cp p class/c; touch class/.hidden; echo 2,5 > class/cases.csv; echo R2=3 >> class/a.urm
urm-spec test class class/c --cases class/cases.csv)");
  CHECK_THAT(ran.out, has("1 of 2 programs passed"));
  CHECK_THAT(ran.err, has("class/b.dat is not tested") && !has("class/c") && !has(".hidden"));
  CHECK_THAT(ran.err,
             has("class/a.urm: warning: its verdict may hang on its own first value for R2"));
  CHECK(on_file(kSum + "R2=3", "urm-spec test p --expect '2 0 -> 2'").err.empty());
}

TEST_CASE("what settles nothing does not say that it does") {
  const test::Ran any = on_file(kSum, "urm-spec p x y --expect any");
  CHECK(any.code == 0);
  CHECK_THAT(any.err, has("Nothing is settled") && !has("Proved"));
  CHECK_THAT(on_file(kSum, "urm-spec p x y --expect 'if y = 0 then x else any'").err,
             has("Wherever it says any, nothing is claimed"));
  CHECK_THAT(on_file(kSum, "urm-spec test p --expect 'x -> any'").err, has("claims nothing"));
  CHECK_THAT(on_file(kSum, "urm-spec p 1 9 --max-steps 3").err,
             has("not settled whether the program halts") && !has("Certified and checked"));
}

TEST_CASE("no option is dropped in silence, and no ending belies its file") {
  const auto [words, code, says] = GENERATE(table<std::string, int, std::string>({
      {"p x y --expect x --expect 'x + y'", 2, "--expect is given twice"},
      {"verify c --program p --program q", 2, "--program is given twice"},
      {"test p --cases a --cases b", 2, "--cases is given twice"},
      {"p 1 2 --result R2 --result=R1", 0, "warning: --result is given twice"},
      {"report p 1 2 -o r.svg", 0, "warning: r.svg gets a web page in HTML"},
      {"test p --expect '1 2 -> 3' -o m.xml", 0, "warning: m.xml gets a table"},
      {"trace p 1 2 -o t.csv", 0, "warning: t.csv gets a table in plain text"},
      {"p 1 2 -o r.json.zst", 0, "warning: r.json.zst gets a certificate"},
  }));
  CAPTURE(words);
  const test::Ran ran = on_file(kSum, "urm-spec " + words);
  CHECK(ran.code == code);
  CHECK_THAT(ran.err, has(says));
  CHECK_THAT(on_file(kSum, "urm-spec p 1 2 --depth 4 --depth 4 -o r.llfp").err, !has("warning"));
}
