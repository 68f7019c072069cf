// Coq accepts the certificates of fresh runs, and every side condition that the oracles accept.
#include <regex>
#include <sstream>

#include <fmt/format.h>

#include "certify/export/coq.hpp"
#include "certify/run.hpp"
#include "certify/trusted/urm_signature.hpp"
#include "certify/verify.hpp"
#include "coq/coqc.hpp"
#include "input/error.hpp"
#include "support/checking.hpp"
#include "support/model.hpp"

namespace {

using test::below;

// Runs urm-spec, has Coq check the certificate, and returns the theorem.
std::string proved(const std::string& arguments, int code, const std::string& program = "") {
  const test::Scratch scratch;
  const std::string path = scratch.path("run.llfp");
  const test::Ran ran = test::shell(fmt::format("urm-spec {} -o '{}'", arguments, path),
                                    test::project_folder(), program);
  INFO(ran.err);
  REQUIRE(ran.code == code);
  const std::string text = test::exported(path);
  test::check_accepted(text);
  return test::statement(text);
}

std::string to_coq(const std::string& certificate) {
  return certify::export_to_coq(input::Source::memory("run.llfp", certificate)).text;
}

// Random terms over x, y, an index k up to x + 3, and an index l up to x + 3 - k.
class Conditions {
 public:
  explicit Conditions(std::uint64_t seed) : random_(seed) {}

  // A lemma that opens a random lock by its oracle. Most are not valid.
  std::string lemma(const std::string& name, const std::string& predicate) {
    const std::string tail = below(random_, 2) == 0 ? "zeros" : "s";
    const std::string a = number(3);
    const std::string b = predicate == "Neq" ? number(3) : near(a);
    const std::string subject =
        predicate == "Same"
            ? fmt::format("both (cs {} (cs {} {})) (cs {} {}) : Stores", a, number(2), tail, b,
                          below(random_, 2) == 0 ? tail : "(cs 0 " + tail + ')')
            : fmt::format("triple (cs {} (cs {} {})) {} {} : T", a, b, tail, position(0),
                          position(1));
    const std::string locked = fmt::format("lock {} ({}) fetch void 0 Ht", predicate, subject);
    return fmt::format(
        "%lemma {0} : {{x:nat}} {{y:nat}} {{s:store}} {{k:upto (S^3 x)}} {{l:upto {1}}}\n"
        "  ({2}) -> fetch void 0 Ht =\n"
        "  [x:nat] [y:nat] [s:store] [k:upto (S^3 x)] [l:upto {1}] [h:{2}] unlock* h.\n",
        name, kRest, locked);
  }

  // A valid lemma that has Leq multiply out random terms.
  std::string leq_lemma(const std::string& name) {
    const std::array parts{number(2), number(2), number(1), near(number(1))};
    const std::string sides = fmt::format(
        "(times {0} (plus {1} {2})) (plus (times {1} {0}) (S (times (plus {3} {2}) {0})))",
        parts[0], parts[1], parts[2], parts[3]);
    return fmt::format(
        "%lemma {0} : {{x:nat}} {{y:nat}} {{k:upto (S^3 x)}} {{l:upto {1}}} holds (le {2}) =\n"
        "  [x:nat] [y:nat] [k:upto (S^3 x)] [l:upto {1}] unlock* lePoly {2}.\n",
        name, kRest, sides);
  }

 private:
  static constexpr const char* kRest = "(minus (S^3 x) (at (S^3 x) k))";

  std::string constant() {
    return below(random_, 6) == 0 ? "1000000000000000000000000000001"
                                  : std::to_string(below(random_, 5));
  }

  std::string number(int depth) {
    const auto two = [&](const char* operation) {
      const std::string left = number(depth - 1);
      return fmt::format("({} {} {})", operation, left, number(depth - 1));
    };
    switch (below(random_, depth == 0 ? 5 : 12)) {
      case 0:
        return constant();
      case 1:
        return "x";
      case 2:
        return "y";
      case 3:
        return "(at (S^3 x) k)";
      case 4:
        return fmt::format("(at {} l)", kRest);
      case 5:
      case 6:
        return two("plus");
      case 7:
        return two("minus");
      case 8:
        return two("times");
      default: {
        const std::string count = constant();
        const std::string rest = number(depth - 1);
        return below(random_, 2) == 0 ? fmt::format("(S^{} {})", count, rest)
                                      : fmt::format("(times {} {})", near(count), rest);
      }
    }
  }

  // Another way to write `term`, in most cases.
  std::string near(const std::string& term) {
    const std::string other = number(1);
    switch (below(random_, 4)) {
      case 0:
        return fmt::format("(minus (plus {0} {1}) {0})", other, term);
      case 1:
        return fmt::format("(plus {0} (minus {1} (S {1})))", term, other);
      case 2:
        return fmt::format("(minus (times 3 {0}) (times {0} 2))", term);
      default:
        return term;
    }
  }

  std::string position(int usual) {
    return near(below(random_, 8) == 0 ? number(0) : std::to_string(usual));
  }

  test::Random random_;
};

bool is_valid(const std::string& certificate) {
  try {
    certify::verify(input::Source::memory("run.llfp", certificate));
    return true;
  } catch (const input::Error& error) {
    REQUIRE_THAT(error.cause(), test::has("will not open"));
    return false;
  }
}

}  // namespace

TEST_CASE("a stepped run, a run stopped early, a leap to 10^60 and a divergence") {
  if (!test::coq_is_installed()) {
    return;
  }
  const std::string multiply = "[J 2 4 9; Z 5; J 1 5 7; S 3; S 5; J 1 1 3; S 4; J 1 1 1; T 3 1]";
  CHECK(proved("programs/multiply.urm 60 70 --leap off", 0) ==
        "halts_in 17152 " + multiply +
            " [(1, 60); (2, 70)] [(1, 4200); (2, 70); (3, 4200); (4, 70); (5, 60)]");
  CHECK(
      proved("programs/multiply.urm 6 7 --max-steps 40 --predictor not-taken --keep-squashed", 3) ==
      "reaches_in 40 " + multiply + " [(1, 6); (2, 7)] 4 [(1, 6); (2, 7); (3, 8); (4, 1); (5, 2)]");
  const std::string large = test::power(10, 30).get_str();
  CHECK(proved(fmt::format("programs/multiply.urm {0} {0}", large), 0) ==
        fmt::format("halts_in {3} {0} [(1, {1}); (2, {1})] [(1, {2}); (2, {1}); (3, {2}); (4, "
                    "{1}); (5, {1})]",
                    multiply, large, test::power(10, 60).get_str(),
                    urm::Value(4 * test::power(10, 60) + 5 * test::power(10, 30) + 2).get_str()));
  CHECK_THAT(proved("programs/half.urm 7 --leap on", 4), test::has("diverges [J 1 2 "));
}

TEST_CASE("a formula for all inputs, a polynomial leap and a closed set") {
  if (!test::coq_is_installed()) {
    return;
  }
  CHECK(proved("programs/half.urm x", 0) ==
        "forall x : N, computes [J 1 2 6; S 3; S 2; S 2; J 1 1 1; T 3 1] [(1, x)] 1 "
        "(if x mod 2 =? 0 then gives (x / 2) else never)");
  CHECK_THAT(proved("programs/triangle.urm 10^6 --leap on", 0), test::has("[(1, 500000500000);"));
  CHECK(proved("- 7 2 --leap on", 4, "J(1,2,8) T(2,3) Z(4) J(3,4,1) S(2) S(4) J(1,1,4)") ==
        "diverges [J 1 2 8; T 2 3; Z 4; J 3 4 1; S 2; S 4; J 1 1 4] [(1, 7); (2, 2)]");
}

TEST_CASE("every word and rule of recursion.llfp") {
  if (!test::coq_is_installed()) {
    return;
  }
  const std::string text = test::read_file(test::project_folder() / "tests/coq/recursion.llfp");
  std::string lemmas;
  std::istringstream signature(
      std::regex_replace(std::string(certify::recursion_signature_text()), std::regex("%.*"), ""));
  for (std::string each; std::getline(signature >> std::ws, each, '.');) {
    if (each.find(" = ") == std::string::npos) {
      lemmas += fmt::format("%lemma use-{} = {}.\n", each, each.substr(0, each.find(' ')));
    }
  }
  const std::string exported = to_coq(std::string(text).insert(text.find("%lemma result"), lemmas));
  CHECK_THAT(test::statement(exported), test::has("recursion x (fun n i => "));
  test::check_accepted(exported);
  CHECK_THAT(proved("programs/half.urm x --expect 'if x = 0 then halts else mu(i, 2 * i = x)'", 0),
             test::has("then halting else mu (fun i => 2 * i =? x))"));
}

TEST_CASE("the theorem has the steps, and Coq refuses one more") {
  if (!test::coq_is_installed()) {
    return;
  }
  CHECK(proved("- R0=x --first-instruction 1 --result steps", 0,
               "J(0,2,6) S(2) S(2) J(0,0,1) HALT") ==
        "forall x : N, costs [J 0 2 6; S 2; S 2; J 0 0 1; HALT] [(0, x)] "
        "(if x mod 2 =? 0 then gives (2 * x + 1) else never)");
  std::string text = to_coq(test::certified(test::example("add"), test::inputs({2, 1})).text);
  const std::size_t count = text.rfind("halts_in 5\n");
  REQUIRE(count != std::string::npos);
  CHECK(test::coqc(text.replace(count, 10, "halts_in 6")).code != 0);
}

TEST_CASE("a long program on many sparse registers") {
  if (!test::coq_is_installed()) {
    return;
  }
  std::string program;
  for (int line = 0; line < 150; ++line) {
    program += line % 10 == 0 ? fmt::format("S({}000000000)\n", line + 1) : "Z(1)\n";
  }
  CHECK_THAT(proved("- 5", 0, program + "T(141000000000,2)\nHALT\nS(1)\n"),
             test::has("HALT; S 1] [(1, 5)] [(2, 1); (1000000000, 1); (11000000000, 1);"));
}

TEST_CASE("lemmas that show few of many registers") {
  if (!test::coq_is_installed()) {
    return;
  }
  urm::Store input;
  for (std::uint64_t holder = 1; holder <= 130; ++holder) {
    input[urm::Register{holder}] = holder == 1 ? 3 : 1;
  }
  const std::string text =
      test::certified(test::chain_of_loops(3), input, {{.leap = urm::Leaping::off}}).text;
  REQUIRE_THAT(text, test::has("sVt ") && test::has("sVf ") && test::has("hidden1 "));
  test::check_accepted(to_coq(text));
}

TEST_CASE("random loops, with leaps") {
  if (!test::coq_is_installed()) {
    return;
  }
  test::Random random(6);
  for (int round = 0; round < 4; ++round) {
    const urm::Program program = test::random_loops(random);
    const urm::Store input = test::random_input(random, program);
    INFO(test::describe(program, input));
    const certify::Options options{{.leap = urm::Leaping::on, .max_steps = 2000}};
    test::check_accepted(to_coq(test::certified(program, input, options).text));
  }
}

TEST_CASE("Coq proves random side conditions that the oracles accept") {
  if (!test::coq_is_installed()) {
    return;
  }
  const std::string opening = "%certificate 1.\n%import urm.\n";
  const std::string result = "result : eval void 0 zeros zeros = e0 void 0 zeros (fvn 0).\n";
  Conditions conditions(6);
  std::string lemmas;
  for (const std::string predicate : {"Eq", "Neq", "Same"}) {
    for (int found = 0; found < 25;) {
      const std::string lemma = conditions.lemma(predicate + std::to_string(found), predicate);
      if (is_valid(fmt::format("{}{}{}", opening, lemma, result))) {
        lemmas += lemma;
        ++found;
      }
    }
  }
  test::check_accepted(to_coq(opening + lemmas + result));
}

TEST_CASE("Coq accepts every rule of version 2, every form of a formula, and Leq's yes") {
  if (!test::coq_is_installed()) {
    return;
  }
  std::string lemmas;
  std::istringstream signature(
      std::regex_replace(std::string(certify::arithmetic_signature_text()), std::regex("%.*"), ""));
  for (std::string each; std::getline(signature >> std::ws, each, '.');) {
    if (each.find(" = ") == std::string::npos) {
      lemmas += fmt::format("%lemma use-{} = {}.\n", each, each.substr(0, each.find(' ')));
    }
  }
  Conditions conditions(13);
  for (int count = 0; count < 20; ++count) {
    lemmas += conditions.leq_lemma(fmt::format("Leq{}", count));
  }
  // A copy of the proof for each use would be 2^60 of them.
  lemmas += "%lemma shared : holds (eq (fib 0) 0) = ([h:holds (eq (fib 0) 0)] " +
            test::repeated("([h:holds (eq (fib 0) 0)] ", 60) + 'h' +
            test::repeated(
                ") (andL (eq (fib 0) 0) (eq (fib 0) 0) "
                "(andI (eq (fib 0) 0) (eq (fib 0) 0) h h))",
                60) +
            ") fib0.\n";
  std::string certificate = test::read_file(test::project_folder() / "tests/coq/arithmetic.llfp");
  const std::string text = to_coq(certificate.insert(certificate.find("%lemma result"), lemmas));
  CHECK_THAT(test::statement(text),
             test::has("forall x e1 : N, computes [] [(3, e1); (8, x); (13, 7); (21, e1)] 3 (if "
                       "(x + 2 <? x * (e1 + 0) - (1 + 1 + 5)) && negb (10 ^ 10 ^ 100 >? 7) || "));
  test::check_accepted(text +
                       "Import Polynomials.\n"
                       "Fail Check (expanded [] (unknown 0 0) (multiplied (unknown 0 0) "
                       "(unknown 0 0)) eq_refl).\n");
}
