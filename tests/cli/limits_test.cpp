// Hostile files end in a refusal with exit 2: never a crash, a hang or exhausted memory.
#include <fmt/format.h>

#include "support/catch.hpp"
#include "support/checking.hpp"
#include "support/model.hpp"
#include "support/shell.hpp"

using namespace test;

namespace {

const std::string kStart = "%certificate 1. %import urm.\n";
constexpr std::size_t kMillion = 1'000'000;

#ifdef URM_SPEC_SANITIZE
// The sanitizer reserves terabytes, and is too slow to reach the full limits.
const std::string kMemory;
const std::string kVerify = "urm-spec verify --limit work=4000000 --limit term-bytes=30000000 ";
#else
const std::string kMemory = "ulimit -d 2000000; ";
const std::string kVerify = kMemory + "urm-spec verify ";
#endif

// Returns the message.
std::string refusal(const std::string& text, const std::string& first = "") {
  const Scratch scratch;
  scratch.write("file", text);
  const Ran ran = shell(first + kVerify + "file", scratch.folder());
  CHECK(ran.code == 2);
  CHECK(ran.err.size() < 1000);
  return ran.err;
}

// name0 is `first`, and each further name is `next`, with {0} for the one before.
std::string eighty(const std::string& name, const std::string& type, const std::string& first,
                   const std::string& next) {
  std::string text = fmt::format("{}0 : {} = {}.\n", name, type, first);
  for (int index = 1; index <= 80; ++index) {
    text += fmt::format("{}{} : {} = {}.\n", name, index, type,
                        fmt::format(fmt::runtime(next), name + std::to_string(index - 1)));
  }
  return text;
}

}  // namespace

TEST_CASE("a million nested brackets, arrows, applications, binders or unlocks") {
  for (const auto& [before, after] : {std::pair{"(", ")"},
                                      {"nat -> ", ""},
                                      {"S (", ")"},
                                      {"(", " 0)"},
                                      {"[x:nat] ", ""},
                                      {"unlock* ", ""}}) {
    INFO(before);
    CHECK_THAT(refusal(kStart + "x : nat = " + repeated(before, kMillion) + "0" +
                       repeated(after, kMillion) + "."),
               has("file:2:1: ") && has("--limit nesting="));
  }
}

TEST_CASE("definitions that double in size eighty times") {
  const std::string a = eighty("a", "nat", "1", "plus {0} {0}");
  const std::string b = eighty("b", "nat", "1", "plus {0} {0}");
  CHECK_THAT(refusal(kStart + a + b + "x : upto a80 -> upto b80 = [k:upto a80] k."),
             has("--limit work="));
  CHECK_THAT(refusal(kStart + a + "x : nat = unlock* lock Neq (triple (cs a80 zeros) 0 1 : T) 0."),
             has("--limit "));
  CHECK_THAT(refusal(kStart + eighty("f", "pgm -> pgm", "cp Ht", "[p:pgm] {0} ({0} p)") +
                     "P : pgm = cp Ht (f80 void). result : eval P 0 zeros zeros = e0 P 0 zeros "
                     "(fc0 Ht (f80 void))."),
             has("--limit "));
}

TEST_CASE("an unclosed comment, binary noise, and numbers or lists without end") {
  CHECK_THAT(refusal(kStart + "%{ " + repeated("a. ", kMillion)), has("never closed"));
  Random random(8);
  std::string noise(kMillion, '\0');
  std::generate(noise.begin(), noise.end(), [&] { return static_cast<char>(random()); });
  CHECK_THAT(refusal(noise), has("file:1:"));
  CHECK_THAT(refusal(kStart + "x : nat = " + repeated("9999999999", kMillion) + "."),
             has("numeral-bits"));
  CHECK_THAT(refusal(kStart + "%registers" + repeated(" 1 2 3", kMillion) + "."),
             has("term-bytes"));
  CHECK_THAT(refusal("", "ln -sf /dev/zero file; "), has("declaration-bytes"));
}

TEST_CASE("a .zst that is cut, damaged, or compressed beyond reason") {
  const std::string whole = read_file(project_folder() / "tests/version-1/segments.llfp.zst");
  CHECK_THAT(refusal(whole.substr(0, whole.size() / 2)), has("cut short"));
  CHECK_THAT(refusal(whole.substr(0, whole.size() - 1)), has("cut short"));
  CHECK_THAT(refusal(whole + "more"), has("damaged"));
  CHECK_THAT(refusal("", "head -c 200M /dev/zero | tr '\\0' ' ' | zstd -q >file; "),
             has("--limit expansion="));
}

TEST_CASE("a .zst of our own is read back, however repetitive it is") {
  const Scratch scratch;
  const Ran ran = shell(
      "urm-spec - 1e70 1e70 --leap off --depth 1 --max-steps 120000 -o run.zst; "
      "urm-spec verify run.zst >&2 && zstd -dc run.zst | wc -c",
      scratch.folder(), "J(1,2,1)");
  INFO(ran.err);
  REQUIRE(ran.code == 0);
  CHECK(std::stoull(ran.out) > 70 * kMillion);
}

TEST_CASE("calls that double eighty times, and a code number with no room to be written") {
  std::string text = "f80[1 -> 1]\nPROG f0:\nS(1)\n;;\n";
  for (int index = 1; index <= 80; ++index) {
    text += fmt::format("PROG f{0}:\nf{1}[1 -> 1]\nf{1}[1 -> 1]\n;;\n", index, index - 1);
  }
  const auto converted = [](const std::string& input, const std::string& words) {
    const Ran ran = shell(kMemory + "urm-spec convert - " + words, project_folder(), input);
    CHECK(ran.code == 2);
    return ran.err;
  };
  CHECK_THAT(converted(text, ""), has("the limit program-bytes"));
  CHECK_THAT(converted("J(6,6,6)", "--to number"), has("the limit numeral-bits"));
  CHECK_THAT(converted("J(18446744073709551615,1,1)", "--to powers"), has("the limit"));
  CHECK_THAT(converted("2^16000000 - 2", "--from number"), has("the limit program-bytes"));
  CHECK_THAT(converted("x -> x + 1e999999", "--from formula"), has("the limit program-bytes"));
}

// If each instruction cost a pass over the line, this would outlast the test's time.
TEST_CASE("a program on one very long line is read in one pass") {
  const std::string piece = GENERATE("S(1)", "S 1 ");
  const Ran ran =
      shell("urm-spec convert - | tail -n 1", project_folder(), repeated(piece, 300'000));
  CHECK(ran.out == "300000: S(1)\n");
}

TEST_CASE("a flag raises a limit") {
  const Scratch scratch;
  scratch.write("deep", "o : type. f : " + repeated("o -> ", 50'000) + "o.");
  CHECK(shell("urm-spec check deep", scratch.folder()).code == 2);
  CHECK(shell("urm-spec check deep --limit nesting=60000", scratch.folder()).code == 0);
}

TEST_CASE("the manual states every limit as it is") {
  const std::string page = read_file(project_folder() / "docs" / "limits.md");
  using input::Limits;
  std::size_t count = 0;
  for (const auto limit :
       {&Limits::nesting, &Limits::term_bytes, &Limits::signature_bytes, &Limits::numeral_bits,
        &Limits::growth_bits, &Limits::work, &Limits::declaration_bytes, &Limits::line_bytes,
        &Limits::program_bytes, &Limits::expansion, &Limits::window_bytes, &Limits::search_steps}) {
    const std::string message = verdict_of([&] { Limits().refuse(limit); });
    const std::size_t name = message.find("the limit ") + 10;
    CHECK_THAT(
        page, has(fmt::format("| `{}` | {} |", message.substr(name, message.find(' ', name) - name),
                              Limits().*limit)));
    ++count;
  }
  CHECK(count * sizeof(std::uint64_t) == offsetof(Limits, heed));
}
