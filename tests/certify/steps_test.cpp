// A certificate counts the steps of a run, and can give them as a formula for all inputs.
#include "certify/steps.hpp"

#include <regex>
#include <sstream>

#include <fmt/format.h>

#include "certify/prover.hpp"
#include "support/catch.hpp"
#include "support/checking.hpp"
#include "support/files.hpp"
#include "support/model.hpp"

using namespace test;

namespace {

certify::Claim counted_claim(const std::string& text) {
  return certify::verify(input::Source::memory("run.llfp", text));
}

// With another number for each whole `number` from `start` on.
std::string recounted(std::string text, std::size_t start, const urm::Value& number, int change) {
  const std::string digits = number.get_str();
  const std::string other = urm::Value(number + change).get_str();
  int changed = 0;
  for (std::size_t at = start; (at = text.find(digits, at + 1)) != std::string::npos;) {
    if (std::isalnum(text[at - 1]) == 0 && std::isalnum(text[at + digits.size()]) == 0) {
      text.replace(at, digits.size(), other);
      ++changed;
    }
  }
  REQUIRE(changed > 0);
  return text;
}

std::string third_version(const std::string& registers) {
  return "%certificate 3. %import urm. %import arithmetic. %import recursion. %registers " +
         registers + ".\n";
}

// The program starts with HALT, so it halts whatever follows.
std::string halts_at_once(const std::vector<std::string>& rest,
                          const std::string& store = "zeros") {
  std::string tail = "void";
  for (auto each = rest.rbegin(); each != rest.rend(); ++each) {
    tail = fmt::format("(cp ({}) {})", *each, tail);
  }
  return fmt::format("result : eval (cp Ht {0}) 0 {1} {1} = e0 (cp Ht {0}) 0 {1} (fc0 Ht {0}).",
                     tail, store);
}

// The formula against the plain interpreter's counts, on all inputs below 6.
void hold_against_counts(const loops::Question& question, const urm::Formula& formula) {
  constexpr std::uint64_t kLong = 20'000;
  const std::set<std::string> letters = urm::letters_in(question.letters);
  for (int code = 0; code < power(6, letters.size()); ++code) {
    urm::Bindings named;
    for (int rest = code; const std::string& letter : letters) {
      named[letter] = std::exchange(rest, rest / 6) % 6;
    }
    urm::Store input = question.numbers;
    for (const auto& [holder, letter] : question.letters) {
      input[holder] = named.at(letter);
    }
    const urm::Expected said = urm::evaluate(formula, named, 1'000'000);
    const urm::Outcome run = interpret(question.program, input, kLong);
    INFO(describe(question.program, input));
    if (said.kind == urm::Expected::Kind::number) {
      REQUIRE(run.steps == std::min<urm::Value>(said.number, kLong));
    } else if (said.kind == urm::Expected::Kind::any) {
      continue;
    } else {
      REQUIRE(said.kind == urm::Expected::Kind::diverges);
    }
    REQUIRE((run.status == urm::Status::halted) ==
            (said.kind == urm::Expected::Kind::number && said.number <= kLong));
  }
}

}  // namespace

TEST_CASE("a run's certificate has its count, and is refused with one more or less") {
  struct Kind {
    const char* lemma;  // That only this kind of proof has.
    urm::Program program;
    urm::Store input;
    urm::RunOptions options;
  };
  const urm::RunOptions leaping{.leap = urm::Leaping::on};
  const urm::Value many = power(10, 20);
  for (const auto& [lemma, program, input, options] : std::vector<Kind>{
           {"window1", example("multiply"), inputs({16, 17}), {}},
           {"window1", example("multiply"), inputs({60, 70}), {.max_steps = 1001}},
           {"view1", chain_of_loops(200), inputs({3}), {}},
           {"sLoop", example("add"), inputs({7, many}), leaping},
           {"sLoop", example("add"), inputs({7, many}), {.leap = leaping.leap, .max_steps = 98765}},
           {"leap1", example("triangle"), inputs({many}), leaping},
           {"leap1", example("power-of-two"), inputs({200}), leaping}}) {
    const auto [outcome, text] = certified(program, input, {options});
    INFO(lemma << " in " << outcome.steps << " steps");
    REQUIRE(text.find(lemma) != std::string::npos);
    CHECK(counted_claim(text).steps == outcome.steps);
    for (const int change : {-1, 1}) {
      for (const std::size_t start : {std::size_t{0}, text.rfind("%lemma result")}) {
        CHECK_THAT(verified(recounted(text, start, outcome.steps, change)), has("rejected"));
      }
    }
  }
}

TEST_CASE("the engine's count is held against the one that was proved") {
  const certify::Prover miscounting = [](const urm::Program& program, const urm::Store& input,
                                         const certify::Options& options) {
    certify::Proved proved = certify::prove(program, input, options);
    ++proved.outcome.steps;
    return proved;
  };
  CHECK_THROWS_WITH(certify::run(example("add"), inputs({2, 3}), {}, miscounting),
                    has("counted other steps"));
}

TEST_CASE("a clock counts only if it ticks before each instruction, and does nothing else") {
  const std::string start = third_version("4 steps 7");
  const certify::Claim claim =
      counted_claim(start + halts_at_once({"Ht", "Sc 1", "Jp 0 2 2", "Sc 1", "Jp 0 0 10"}));
  CHECK(claim.steps == 0);
  REQUIRE(claim.program.size() == 3);
  CHECK(claim.program[1].text() + claim.program[2].text() == "J(4,7,2)J(4,4,6)");
  for (const auto& [rest, cause] : std::vector<std::pair<std::vector<std::string>, std::string>>{
           {{}, "not made of pairs"},
           {{"Sc 0"}, "lacks its tick"},
           {{"Ht", "Sc 0", "Sc 0"}, "lacks its tick"},
           {{"Ht", "Sc 1", "Ht"}, "lacks its tick"},
           {{"Ht", "Sc 1", "Sc 1"}, "uses the clock"},
           {{"Ht", "Sc 1", "Tr 0 1"}, "uses the clock"},
           {{"Ht", "Sc 1", "Jp 1 0 0"}, "uses the clock"},
           {{"Ht", "Sc 1", "Jp 0 0 3"}, "between an instruction and its tick"}}) {
    CHECK_THAT(verified(start + halts_at_once(rest)), has("rejected") && has(cause));
  }
  CHECK_THAT(verified(start + halts_at_once({"Ht"}, "(cs 0 (cs 1 zeros))")), has("start at 0"));
  CHECK_THAT(verified(third_version("steps steps") + halts_at_once({"Ht"})), has("once at most"));
  CHECK_THAT(verified(third_version("7 steps 4") + halts_at_once({"Ht"})), has("rise strictly"));
  CHECK_THAT(verified("%certificate 2. %import urm. %import arithmetic. %registers steps." +
                      halts_at_once({"Ht"})),
             has("not a number"));
  CHECK_THAT(verified(third_version("steps 1") +
                      "Q : pgm = cp (Sc 1) void. P : pgm = cp (Sc 0) Q."
                      "result : step P 0 (cs 0 zeros) 1 (cs 1 zeros) = "
                      "sS P 0 0 (cs 0 zeros) (cs 1 zeros) (fc0 (Sc 0) Q) (sc0 0 zeros)."),
             has("between an instruction and its tick"));
  const auto any = [&](const std::string& store, int result) {
    return verified(start + fmt::format("result : {{x:nat}} pf (computes void 0 {0} {1} any) = "
                                        "[x:nat] cAny void 0 {0} {1}.",
                                        store, result));
  };
  CHECK(any("(cs x zeros)", 1) == "accepted");
  CHECK_THAT(any("(cs x zeros)", 0), has("not about the clock"));
  CHECK_THAT(any("(cs 0 (cs x zeros))", 1), has("start at 0"));
}

TEST_CASE("a formula for the steps is found, and its certificate is refused with one more") {
  std::string text;
  const loops::Question question{
      example("multiply"), {}, {{urm::Register{1}, "x"}, {urm::Register{2}, "y"}}};
  const loops::Answer answer = certify::settle_steps(
      question, {.certificate = [&](std::string_view more) { text += more; }});
  REQUIRE(answer.status == loops::Status::proved);
  CHECK(answer.loops.at(1).instruction == 2);
  CHECK_THAT(answer.loops[1].invariants.at(0), has("steps = "));
  const certify::Claim claim = counted_claim(text);
  CHECK(claim.result_is_steps);
  CHECK(claim.formula == "4 * x * y + 5 * y + 2");
  CHECK(claim.program.size() == question.program.size());
  const std::regex constant(R"(\(times 5 y\)\) 2\))");
  REQUIRE(std::regex_search(text, constant));
  CHECK_THAT(verified(std::regex_replace(text, constant, "(times 5 y)) 3)")), has("rejected"));
}

TEST_CASE("the clock finds a register of its own, though the largest is in use") {
  const loops::Question question{listing_of("J(0,18446744073709551615,9) S(0) J(1,1,1)").program,
                                 {},
                                 {{urm::Register{UINT64_MAX}, "x"}}};
  CHECK(urm::to_string(certify::settle_steps(question, {}).formula.value()) == "3 * x + 1");
}

TEST_CASE("the steps of other people's programs have formulas, which the interpreter bears out") {
  const auto folder = shared_folder("functions");
  if (!folder) {
    return;
  }
  // These are proved when they are stated. The others are found.
  const std::map<std::string, std::string> stated{
      {"perfect-square.urm",
       "if sqrt(x) * sqrt(x) = x then sum(i < sqrt(x) + 1, 4 * i * i + 5 * i + 6) - 1 else "
       "diverges"},
      {"../workloads/prime.urm",
       "if x < 2 then any else if x = least(i < x - 2, x mod (i + 2) = 0) + 2 "
       "then (x - 2) * (5 * x + 7) + 5 "
       "else (5 * x + 7) * least(i < x - 2, x mod (i + 2) = 0) + 5 * x + 8"}};
  int tried = 0;
  int proved = 0;
  for (const auto& row : rows_of(*folder / "cases.tsv")) {
    if (row[1] > "3") {
      continue;
    }
    INFO(row[0]);
    urm::Conventions conventions{.result_name = "steps"};
    std::vector<std::string> words;
    std::istringstream arguments(row[2]);
    for (std::string word, value; arguments >> word;) {
      if (!word.starts_with("--")) {
        words.push_back(word);
      } else if (arguments >> value; word == "--first-instruction") {
        conventions.first_instruction = value == "0" ? 0 : 1;
      } else if (word == "--copy-order") {
        conventions.copy_order =
            value == "to-from" ? urm::CopyOrder::to_from : urm::CopyOrder::from_to;
      }
    }
    const urm::Listing listing =
        urm::read_program(input::Source::file(*folder / row[0], {}), conventions);
    const auto [numbers, letters] = urm::read_inputs_with_letters(listing, words);
    loops::Question question{listing.program, numbers, letters};
    if (stated.contains(row[0])) {
      question.formula = urm::read_formula(stated.at(row[0]));
    }
    const loops::Answer answer = certify::settle_steps(question, {});
    ++tried;
    if (answer.status == loops::Status::proved) {
      ++proved;
      hold_against_counts(question, answer.formula.value());
    }
  }
  CHECK(100 * proved >= 95 * tried);
}
