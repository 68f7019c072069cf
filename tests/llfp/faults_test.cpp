// Faults that real proof checkers have had, one test for each kind.
#include <fmt/format.h>

#include "certify/trusted/urm_signature.hpp"
#include "llfp/kernel/checker.hpp"
#include "llfp/parser.hpp"
#include "support/catch.hpp"
#include "support/checking.hpp"

using namespace test;
using llfp::Tag;
using llfp::Term;

namespace {

const std::string kUrm = "%import urm. is : nat -> type. it : {n:nat} is n.\n";

// The kernel alone, for terms that share nodes as no text can.
struct BareKernel {
  BareKernel() { certify::import_urm(signature); }

  Term read(const std::string& text) {
    llfp::Lexer lexer(text);
    return llfp::Parser(lexer, signature, signature.size(), terms).term();
  }
  std::string infer(Term term) {
    return verdict_of([&] { llfp::Checker(signature, signature.size(), terms).infer(term); });
  }

  llfp::Signature signature{{}};
  llfp::Terms terms{signature.limits()};
};

}  // namespace

TEST_CASE("equality by hash alone") {
  // These two numbers share their low word, which is all of a number that goes into a hash.
  const std::string guarded = "triple (cs 18446744073709551621 zeros) 0 1";
  const std::string wanted = "triple (cs 36893488147419103237 zeros) 0 1";
  BareKernel kernel;
  llfp::Meter meter(kernel.signature.limits());
  llfp::Reducer reducer(kernel.terms, meter);
  REQUIRE(reducer.hash(kernel.read(guarded)) == reducer.hash(kernel.read(wanted)));
  CHECK_THAT(checked(fmt::format("{0} m : lock Eq ({2} : T) nat. x : lock Eq ({1} : T) nat = "
                                 "lock Eq ({1} : T) unlock* m.",
                                 kUrm, guarded, wanted)),
             has("will not open"));
}

TEST_CASE("overflow of a packed field") {
  for (const unsigned bits : {31, 32, 61, 62, 63, 64, 128}) {
    const mpz_class edge = mpz_class(1) << bits;
    const auto equal = [&](const std::string& left, const mpz_class& right) {
      return checked(fmt::format("{}x : is ({}) = it {}.", kUrm, left, right.get_str())) ==
             "accepted";
    };
    const std::string below = mpz_class(edge - 1).get_str();
    CHECK(equal("S " + below, edge));
    CHECK(equal(fmt::format("S^{0} {0}", below), 2 * edge - 2));
    CHECK(equal(fmt::format("([x:nat] S^{0} (S^{0} x)) {0}", below), 3 * edge - 3));
    CHECK(!equal("S " + below, 0));
    CHECK(!equal(mpz_class(edge + 1).get_str(), 1));
    // A position that wrapped round would find the 7.
    CHECK_THAT(checked(fmt::format("{}m : lock Eq (triple (cs 7 (cs 7 zeros)) {} 1 : T) nat."
                                   "x : nat = unlock* m.",
                                   kUrm, edge.get_str())),
               has("will not open"));
    // So would a difference in the fast path.
    CHECK_THAT(
        checked(fmt::format(
            "{0}m : {{a:nat}} {{b:nat}} lock Eq (triple (cs (S^{1} a) (cs b zeros)) 0 1 : T) nat."
            "x : nat = unlock* m {1} 0.",
            kUrm, edge.get_str())),
        has("will not open"));
  }
}

TEST_CASE("an argument that reduction drops is still checked") {
  for (const char* term : {"([x:nat] 0) zeros", "first 0 zeros", "first 0 (S zeros)", "S^0 zeros",
                           "first 0 (unlock* shut)", "unlock* opens 1 zeros",
                           "unlock-left Eq Neq (same : T) lock+ Eq Neq (same : T) 0 (S zeros)"}) {
    INFO(term);
    const std::string signature =
        kUrm +
        "first : nat -> nat -> nat = [x:nat] [y:nat] x. shut : lock Neq (triple zeros 0 0 : T) nat."
        "same : T = triple zeros 0 0. opens : {a:nat} {b:nat} lock Neq (triple (cs a zeros) 0 1 : "
        "T) nat.";
    CHECK_THAT(checked(fmt::format("{} x : nat = {}.", signature, term)), has("rejected"));
    CHECK_THAT(checked(fmt::format("{} x : is ({}).", signature, term)), has("rejected"));
  }
}

TEST_CASE("a cache that ignores the context") {
  BareKernel kernel;
  llfp::Terms& terms = kernel.terms;
  const Term shared = terms.apply(kernel.read("cs 0"), {terms.variable(0)});
  const auto under = [&](const char* type) {
    return terms.apply(terms.binder(Tag::lambda, "x", kernel.read(type), shared),
                       {kernel.read(type == std::string("nat") ? "0" : "zeros")});
  };
  CHECK(kernel.infer(terms.apply(kernel.read("both"), {under("store"), under("store")})) ==
        "accepted");
  CHECK_THAT(kernel.infer(terms.apply(kernel.read("both"), {under("store"), under("nat")})),
             has("rejected"));
  CHECK_THAT(kernel.infer(terms.apply(kernel.read("both"), {under("store"), shared})),
             has("not bound"));
}

TEST_CASE("a cache that ignores guards") {
  BareKernel kernel;
  llfp::Terms& terms = kernel.terms;
  const Term locked = kernel.read("lock Neq (triple zeros 0 0 : T) 0");
  const Term shared = terms.apply(kernel.read("cs"), {terms.make(Tag::unlock_all, {locked})});
  const Term guarded =
      terms.make(Tag::lock, {locked->part(0), locked->part(1), locked->part(2), shared});
  const Term ignore =
      kernel.read("[a:lock Neq (triple zeros 0 0 : T) store -> store] [b:store -> store] 0");
  CHECK(kernel.infer(terms.apply(ignore, {guarded})) == "accepted");
  CHECK_THAT(kernel.infer(terms.apply(ignore, {guarded, shared})), has("will not open"));
}

TEST_CASE("capture and shadowing") {
  const std::string constant = kUrm + "K : nat -> nat -> nat = [x:nat] [y:nat] x.";
  CHECK(checked(constant + "a : {y:nat} {x:nat} is (K y x) = [y:nat] [x:nat] it y.") == "accepted");
  CHECK(checked(constant + "a : {y:nat} {x:nat} is (K y x) = [y:nat] [x:nat] it x.") != "accepted");
  CHECK(checked(kUrm + "a : {x:nat} {y:nat} is x = [x:nat] [x:nat] it x.") != "accepted");
  CHECK(checked(kUrm + "a : {x:nat} {y:nat} is y = [x:nat] [x:nat] it x.") == "accepted");
  // A bound `plus` is not the constant that the oracle computes with, nor a bound S the successor.
  const std::string sum =
      "m : {f:nat -> nat -> nat} lock Eq (triple (cs (f 1 1) (cs 2 zeros)) 0 1 : T) nat.";
  CHECK(checked(kUrm + sum + "a : nat = unlock* m plus.") == "accepted");
  CHECK_THAT(checked(kUrm + sum +
                     "a : (nat -> nat -> nat) -> nat = [plus:nat -> nat -> nat] unlock* m plus."),
             has("will not open"));
  CHECK(checked(kUrm + "a : {f:nat -> nat} is 1 = [S:nat -> nat] it (S 0).") != "accepted");
  // The guard is about the outer x.
  CHECK_THAT(checked(kUrm + "m : {x:T} lock Eq (x : T) nat. a : {x:T} lock Eq (x : T) T -> nat = "
                            "[x:T] lock Eq (x : T) [x:T] unlock* m x."),
             has("will not open"));
}

TEST_CASE("an empty file") {
  for (const char* text : {"", "\n", "% A comment.", "%{ a : type. }%", "\xEF\xBB\xBF"}) {
    CHECK_THAT(checked(text), has("declares nothing"));
    CHECK_THAT(verified(text), has("rejected"));
  }
  CHECK_THAT(verified("%certificate 1. %import urm."), has("must be named result"));
}

TEST_CASE("a smuggled axiom") {
  const std::string start = "%certificate 1. %import urm. no : type = diverges void 0 zeros.\n";
  for (const char* rest :
       {"result : no.", "lie : no. result : no = lie.", "%lemma result : no.",
        "%lemma result : no = result.", "%lemma a : no = b. %lemma b : no = a. result : no = a.",
        "%lemma lie : no = 0. result : no = lie.",
        "%predicate Any = _. result : eval void 0 zeros zeros = e0 void 0 zeros (fvn 0).",
        "result : no -> no = [lie:no] lie.",
        "result : eval void 0 zeros zeros = e0 void 0 zeros (fvn 0). lie : no."}) {
    INFO(rest);
    CHECK(verified(start + rest) != "accepted");
  }
  CHECK(verified(start + "result : eval void 0 zeros zeros = e0 void 0 zeros (fvn 0).") ==
        "accepted");
}

TEST_CASE("a stack overflow on a deep term") {
  const auto store = [](std::size_t cells) {
    return fmt::format("{}s : store = {}zeros{}.", kUrm, repeated("cs 1 (", cells),
                       repeated(")", cells));
  };
  CHECK(checked(store(15'000)) == "accepted");
  CHECK_THAT(checked(store(1'000'000)), has("limit: "));
  // With the limit out of the way, a list takes no stack. For other terms the stack is watched.
  CHECK(checked(store(200'000), {{.nesting = 5'000'000}}) == "accepted");
  const std::string sum = fmt::format("{}n : nat = {}0{}.", kUrm, repeated("plus (", 1'000'000),
                                      repeated(") 0", 1'000'000));
  CHECK_THAT(checked(sum, {{.nesting = 5'000'000}}), has("this thread's stack"));
}
