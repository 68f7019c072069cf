// What is read from a certificate, and how it is held against what was asked.
#include <algorithm>

#include <fmt/format.h>

#include "certify/trusted/pin.hpp"
#include "certify/trusted/urm_signature.hpp"
#include "support/catch.hpp"
#include "support/checking.hpp"
#include "support/model.hpp"

using namespace test;
using certify::Claim;

namespace {

const std::string kStart = "%certificate 1. %import urm.\n";

// A program that starts with HALT halts, whatever follows.
std::string halting(const std::string& rest, const std::string& store) {
  return fmt::format(
      "result : eval (cp Ht ({0})) 0 ({1}) ({1}) = e0 (cp Ht ({0})) 0 ({1}) (fc0 Ht ({0})).", rest,
      store);
}

Claim claim_of(const std::string& text) {
  return certify::verify(input::Source::memory("run.llfp", text));
}

const std::string kSecond = "%certificate 2. %import urm. %import arithmetic.\n";
const std::string kThird = "%certificate 3. %import urm. %import arithmetic. %import recursion.\n";

// Proves anything of the empty program, in a case that never arises. `binders` are as {x:nat}.
std::string vacuous(std::string binders, const std::string& store, const std::string& outcome) {
  const std::string type = binders;
  std::replace(binders.begin(), binders.end(), '{', '[');
  std::replace(binders.begin(), binders.end(), '}', ']');
  return fmt::format(
      "%lemma result : {0} pf (computes {2} (cond (le 1 0) ({3}) any)) = {1} cCond {2} (le 1 0) "
      "({3}) any (absurd (computes {2} ({3}))) ([h:holds (not (le 1 0))] cAny {2}).",
      type, binders, "void 0 (" + store + ") 0", outcome);
}

std::string formula_of(const std::string& outcome, const std::string& definitions = "") {
  const std::string whole =
      claim_of(kSecond + definitions + vacuous("{x:nat} {y:nat}", "cs x (cs y zeros)", outcome))
          .formula;
  return whole.substr(15, whole.size() - 24);
}

}  // namespace

TEST_CASE("positions are registers, unless %registers lists them") {
  const std::string proof = halting("cp (Tr 0 1) void", "cs 0 (cs 7 zeros)");
  CHECK(claim_of(kStart + proof).input == Claim::Store{{1, 7}});
  const Claim listed = claim_of(kStart + "%registers 4 36893488147419103232." + proof);
  CHECK(listed.input == Claim::Store{{power(2, 65), 7}});
  CHECK(listed.program[1].text() == "T(4,36893488147419103232)");
}

TEST_CASE("%registers rises strictly, and covers every cell and every operand") {
  const std::string proof = halting("cp (Sc 1) void", "cs 3 (cs 0 (cs 0 zeros))");
  CHECK(verified(kStart + "%registers 1 2 3." + proof) == "accepted");
  CHECK_THAT(verified(kStart + "%registers 1 2." + proof), has("does not list"));
  CHECK_THAT(verified(kStart + "%registers 1 2 2." + proof), has("rise strictly"));
  CHECK_THAT(verified(kStart + "%registers 3 2 5." + proof), has("rise strictly"));
  CHECK_THAT(verified(kStart + "%registers 1 2 -3." + proof), has("not a number"));
  for (const char* unused : {"Zr 1", "Tr 0 1", "Jp 1 1 0", "Sc 18446744073709551616"}) {
    CHECK_THAT(
        verified(kStart + "%registers 5." + halting(fmt::format("cp ({}) void", unused), "zeros")),
        has("does not list"));
  }
}

TEST_CASE("the directives come first, once each, in order") {
  const std::string proof = halting("void", "zeros");
  for (const std::string start :
       {"%import urm.", "%import urm. %certificate 1.",
        "%certificate 1. %certificate 1. %import urm.",
        "%certificate 1. %registers 1. %import urm.", "%certificate 1. %import urm. %import urm.",
        "%certificate 1. %import urm. n : nat = 0. %registers 1.",
        "%certificate 1. a : type. %import urm."}) {
    INFO(start);
    CHECK_THAT(verified(start + proof), has("rejected"));
  }
  CHECK_THAT(verified(kStart + proof + "%registers 1."), has("rejected"));
  CHECK_THAT(verified("%certificate 4. %import urm." + proof), has("versions 1, 2 and 3 only"));
}

TEST_CASE("version 2 imports arithmetic after urm, and keeps the claims of version 1") {
  const std::string proof = halting("void", "zeros");
  CHECK(claim_of(kSecond + proof).kind == Claim::Kind::halts);
  for (const std::string& start : std::vector<std::string>{
           "%certificate 2. %import urm.", "%certificate 2. %import arithmetic.",
           "%certificate 2. %import arithmetic. %import urm.",
           "%certificate 2. %import urm. %registers 1. %import arithmetic.",
           "%certificate 2. %import urm. n : nat = 0. %import arithmetic.",
           kSecond + "%import arithmetic.", kStart + "%import arithmetic."}) {
    INFO(start);
    CHECK_THAT(verified(start + proof), has("not how a certificate begins"));
  }
  CHECK(verified(kStart + "le : nat = 1. %lemma Leq : nat = le." + proof) == "accepted");
  CHECK_THAT(checked("nat : type. %predicate Same. %import arithmetic."), has("only after urm"));
  CHECK_THAT(checked("%import urm. test : type. %import arithmetic."), has("declared twice"));
}

TEST_CASE("version 3 imports recursion after arithmetic, and no other version may") {
  const std::string proof = halting("void", "zeros");
  CHECK(claim_of(kThird + proof).kind == Claim::Kind::halts);
  for (const std::string& start : std::vector<std::string>{
           "%certificate 3. %import urm. %import arithmetic.",
           "%certificate 3. %import urm. %import recursion. %import arithmetic.",
           "%certificate 2. %import urm. %import recursion.", kThird + "%import recursion.",
           kSecond + "%import recursion.", kStart + "%import recursion."}) {
    INFO(start);
    CHECK_THAT(verified(start + proof), has("not how a certificate begins"));
  }
  CHECK_THAT(checked("%import urm. %predicate Leq. %import recursion."), has("only after"));
}

TEST_CASE("a claim about all inputs has letters and numbers in its registers") {
  const Claim claim =
      claim_of(kSecond + "%registers 2 3 5 7 11." +
               vacuous("{y:nat} {x:nat}", "cs x (cs 4 (cs y (cs 0 (cs (S^0 x) zeros))))", "never"));
  CHECK(claim.kind == Claim::Kind::computes);
  CHECK(claim.letters == decltype(claim.letters){{2, "x"}, {5, "y"}, {11, "x"}});
  CHECK(claim.input == Claim::Store{{3, 4}});
  CHECK(claim.result == 2);
  CHECK(claim.formula == "if 1 <= 0 then diverges else any");

  const auto verdict = [](const std::string& binders, const std::string& store) {
    return verified(kSecond + vacuous(binders, store, "any"));
  };
  CHECK(verdict("", "zeros") == "accepted");
  CHECK_THAT(verdict("{x:nat} {y:nat}", "cs x zeros"), has("letter y of the claim is in no"));
  CHECK_THAT(verdict("{x:nat}", "cs (S x) zeros"), has("numeral"));
  CHECK_THAT(verdict("{s:store}", "s"), has("no nat"));
  CHECK_THAT(verdict("{k:upto 3}", "cs (at 3 k) zeros"), has("no nat"));
  for (const char* start :
       {"void x (cs x zeros) 0", "void 0 (cs x zeros) x", "(cp (Sc x) void) 0 (cs x zeros) 0"}) {
    CHECK_THAT(verified(kSecond + fmt::format("result : {{x:nat}} pf (computes {0} any) = "
                                              "[x:nat] cAny {0}.",
                                              start)),
               has("numeral"));
  }
  CHECK_THAT(verified(kSecond + "%registers 1. result : pf (computes void 0 zeros 1 any) = "
                                "cAny void 0 zeros 1."),
             has("does not list"));
  CHECK_THAT(verified(kSecond + "result : holds (eq (fib 0) 0) = fib0."), has("is not {x:nat}"));
  CHECK_THAT(verified(kSecond + "result : {x:nat} eval void 0 (cs x zeros) (cs x zeros) = "
                                "[x:nat] e0 void 0 (cs x zeros) (fvn 0)."),
             has("is not {x:nat}"));
}

TEST_CASE("each form of a formula is read as it is written") {
  CHECK(formula_of("gives (minus (times (S^3 x) y) (div (mod x 2) (pow y (fact x))))") ==
        "(x + 3) * y - x mod 2 / y ^ x!");
  CHECK(formula_of("gives (S (min (max x 1) (gcd (sqrt y) (plus (fib x) 2))))") ==
        "min(max(x, 1), gcd(sqrt(y), fib(x) + 2)) + 1");
  CHECK(formula_of("cond (or (and (lt x 1) (gt x 2)) (not (ge x 3))) never "
                   "(gives (if (and (eq x 4) (ne y 5)) x y))") ==
        "if x < 1 and x > 2 or not x >= 3 then diverges else if x = 4 and y != 5 then x else y");
  CHECK(formula_of("gives (sum x [j:nat] product j [k:nat] least y [m:nat] le m k)") ==
        "sum(j < x, product(k < j, least(m < y, m <= k)))");
  CHECK(formula_of("gives (plus (sum x S) (least y (gt x)))") ==
        "sum(i < x, i + 1) + least(i < y, x > i)");
  CHECK(formula_of("gives (S (f x))", "f : nat -> nat = [n:nat] S^2 (min n 1).") ==
        "min(x, 1) + 3");
  CHECK_THAT(verified(kSecond + "%lemma n : nat = 5." + vacuous("", "zeros", "gives n")),
             has("no formula"));
}

TEST_CASE("no name captures another, and one that is no letter is replaced") {
  CHECK(formula_of("gives (sum x [x:nat] plus x y)") == "sum(x < x, x + y)");
  CHECK(formula_of("gives (f x)", "f : nat -> nat = [n:nat] sum n [x:nat] minus x n.") ==
        "sum(x3 < x, x3 - x)");
  CHECK(formula_of("gives (sum x [i:nat] sum y (minus i))") == "sum(i < x, sum(x4 < y, i - x4))");
  CHECK(formula_of("gives (sum x [x4:nat] sum y [r1:nat] minus x4 r1)") ==
        "sum(x4 < x, sum(x5 < y, x4 - x5))");
  const Claim odd =
      claim_of(kSecond + vacuous("{x2:nat} {1+x:nat}", "cs x2 (cs 1+x zeros)", "gives 1+x"));
  CHECK(odd.letters == decltype(odd.letters){{0, "x2"}, {1, "x3"}});
  CHECK(odd.formula == "if 1 <= 0 then x3 else any");
  const Claim twice = claim_of(
      kSecond +
      "both-of : nat -> type = [a:nat] {x:nat} pf (computes void 0 (cs a (cs x zeros)) 0 any).\n"
      "result : {x:nat} both-of x = [a:nat] [b:nat] cAny void 0 (cs a (cs b zeros)) 0.");
  CHECK(twice.letters == decltype(twice.letters){{0, "x"}, {1, "x2"}});
}

TEST_CASE("a formula that unfolds to too much is refused") {
  const auto verdict = [](const std::string& operation, std::size_t times) {
    return verified(
        kSecond + "f : nat -> nat = [n:nat] " + operation + '.' +
        vacuous("", "zeros", "gives " + repeated("(f ", times) + '7' + repeated(")", times)));
  };
  CHECK(verdict("fact n", 200) == "accepted");
  CHECK_THAT(verdict("fact n", 300), has("limit: ") && has("256 levels"));
  CHECK_THAT(verdict("plus n n", 14), has("limit: ") && has("10000 parts"));
}

TEST_CASE("a claim is made of constructors and numerals, and starts at the first instruction") {
  CHECK(verified(kStart + "n : nat = 5." + halting("void", "([v:nat] cs (S v) zeros) n")) ==
        "accepted");
  CHECK_THAT(verified(kStart + halting("void", "cs (plus 1 1) zeros")), has("numeral"));
  CHECK_THAT(verified(kStart + "%lemma n : nat = 5." + halting("void", "cs (S n) zeros")),
             has("numeral"));
  CHECK_THAT(verified(kStart + "%lemma s : store = zeros." + halting("void", "s")),
             has("cs and zeros"));
  CHECK_THAT(verified(kStart + "%lemma p : pgm = void." + halting("p", "zeros")),
             has("cp and void"));
  CHECK_THAT(verified(kStart + "%lemma i : ins = Ht." + halting("cp i void", "zeros")),
             has("Zr, Sc"));
  CHECK_THAT(verified(kStart + "result : eval void 1 zeros zeros = e0 void 1 zeros (fvn 1)."),
             has("first instruction"));
  CHECK_THAT(verified(kStart + "result : nat = 0."), has("is not eval"));
}

TEST_CASE("every declaration is checked, used or not, and result is the last") {
  const std::string proof = halting("void", "zeros");
  CHECK_THAT(verified(kStart + "%lemma unused : nat = zeros." + proof), has("wrong type"));
  CHECK_THAT(verified(kStart + proof + "after : nat = 0."), has("must be named result"));
}

TEST_CASE("programs are compared with all targets that halt counted as one") {
  const Claim claim =
      claim_of(kStart + halting("cp (Jp 1 2 18446744073709551617) (cp (Sc 1) void)", "zeros"));
  const auto same = [&](const std::string& text) {
    return !certify::program_difference(claim, listing_of(text).program);
  };
  CHECK(same("HALT\nJ(1,2,4)\nS(1)"));
  CHECK(same("HALT\nJ(1,2,99)\nS(1)"));
  CHECK(same("HALT\nJ(1,2,1)\nS(1)"));
  CHECK(!same("HALT\nJ(1,2,2)\nS(1)"));
  CHECK(!same("HALT\nJ(2,1,4)\nS(1)"));
  CHECK(!same("HALT\nJ(1,2,4)"));
  CHECK(!same("S(1)\nJ(1,2,1)\nS(1)"));
}

TEST_CASE("the signature is that of version 1") {
  // FNV-1a. Certificates that users have stored mean this text, so it must never change.
  std::uint64_t hash = 0xCBF29CE484222325U;
  for (const char byte : certify::urm_signature_text()) {
    hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3U;
  }
  CHECK(hash == 0xAC484C3B047DD7A6U);
}
