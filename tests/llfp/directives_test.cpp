// Twelf's directives: those that are skipped, those that declare something, and its configurations.
#include "support/catch.hpp"
#include "support/checking.hpp"
#include "support/shell.hpp"

using namespace test;

namespace {

const std::string kSums =
    "nat : type. z : nat. s : nat -> nat. eq : nat -> nat -> type. r : eq N N. "
    "plus : nat -> nat -> nat -> type. pz : plus z N N. ps : plus (s M) N (s P) <- plus M N P.\n";

std::string after_sums(const std::string& text) {
  return elaborated(kSums + text);
}

// What `directives` add to the explicit signature.
std::string added(const std::string& directives, const std::string& before = "") {
  return written_out(kSums + before + directives).substr(written_out(kSums + before).size());
}

}  // namespace

TEST_CASE("a skipped directive with no full stop hides no declaration") {
  for (const std::string directive :
       {"%mode plus +M +N -P", "%mode +{M:nat} -{N:nat} eq M N", "%worlds () (plus _ _ _)",
        "%total {M N} (plus M N _)", "%trustme %total M (plus M _ _)", "%reduces N = M (eq M N)",
        "%reduces {N} = {M} (eq M N)", "%block b : some {N:nat} block {e:eq N N}",
        "%block b = (c | d)", "%query 1 * plus z z N", "%query 1 * D : plus z z N",
        "%query 1 * {x} eq x x", "%querytabled * 1 D : eq z z", "%fquery D : eq z z", "%freeze nat",
        "%deterministic plus", "%prove 3 M (plus M _ _)", "%mode"}) {
    INFO(directive);
    CHECK(after_sums(directive + ".") == "accepted");
    for (const char* next : {"bad : eq z (s z) = r.", "bad = s s.", "Bad : s.", "z : nat nat.",
                             "_ : eq z (s z) = r.", "- : plus z.", "N : type."}) {
      INFO(next);
      CHECK_THAT(after_sums(directive + "\n" + next),
                 has("unreadable: test.elf:3:1:") && has("lacks its full stop"));
      CHECK_THAT(after_sums(directive + " " + next), has("lacks its full stop"));
    }
  }
  CHECK_THAT(after_sums("%total M (plus M _ _\nbad : s."), has("test.elf:3:8: expected ')'"));
  CHECK_THAT(after_sums("%total {M) (plus M _ _)."), has("test.elf:2:10: expected '}'"));
  CHECK_THAT(after_sums("%block\nbad : s."), has("lacks its full stop"));
  CHECK_THAT(after_sums("%query 1 *\nbad : s."), has("lacks its full stop"));
  CHECK_THAT(after_sums("%mode plus +M +N -P\n%worlds () (plus _ _ _)."),
             has("test.elf:3:1: expected '.'"));
  CHECK_THAT(after_sums("%total M (plus M _ _)"), has("the end of the file"));
  for (const std::string read : {"%name nat N", "%name nat (N M)", "%theorem t : true",
                                 "%solve d : eq z N", "%prefix 1 s"}) {
    INFO(read);
    CHECK_THAT(after_sums(read + "\nbad : s."), has("test.elf:3:"));
  }
}

TEST_CASE("directives that are not read are refused by name") {
  CHECK_THAT(after_sums("%use equality/rationals."), has("unreadable: ") && has("'%use'"));
  CHECK_THAT(after_sums("%modes plus."), has("'%modes' is not a directive"));
  for (const std::string twelf : {"%theorem t : true.", "%solve c : a.", "%define c = C."}) {
    CHECK_THAT(elaborated("a : type. " + twelf, {}, "test.llfp"), has("%implicit."));
    CHECK_THAT(verified("%certificate 1. %import urm. " + twelf), has("is not a directive"));
  }
}

TEST_CASE("a theorem declares a family, whose starred variables are implicit") {
  const std::string flip =
      "%theorem t : forall* {A} {B} forall {D : eq A B} exists {E : eq B A} true.";
  CHECK(added(flip) == "t : {A:nat} {B:nat} {D:eq A B} {E:eq B A} type.\n");
  CHECK(added("- : t (r : eq z z) r.", flip) == "- : t z z (r z) (r z).\n");
  CHECK(added("%theorem t : forallG (pi {x:nat}) exists {N} {D : eq N z} true.") ==
        "t : {N:nat} {D:eq N z} type.\n");
  CHECK(added("%theorem t : true.") == "t : type.\n");
  CHECK_THAT(after_sums(flip + "- : t r pz."), has("rejected: "));
  CHECK_THAT(after_sums("%theorem t : forall {D : eq z} true."), has("rejected: test.elf:2:26:"));
  CHECK_THAT(after_sums("%theorem t : forall {D : eq A A} true."),
             has("rejected: test.elf:2:29:") && has("A : nat"));
  CHECK_THAT(after_sums("%theorem t : exists {A:nat} forall {B:nat} true."),
             has("unreadable: test.elf:2:29:") && has("in that order"));
}

TEST_CASE("%solve defines the first proof, and %define the values in it") {
  CHECK(added("%define a = A %define b : nat = s B %solve d : plus A B (s z).") ==
        "a : nat = z.\nb : nat = s (s z).\nd : plus z (s z) (s z) = pz (s z).\n");
  CHECK(added("%solve d : plus (s z) N _.") ==
        "d : {N:nat} plus (s z) N (s N) = [N:nat] ps z N N (pz N).\n");
  CHECK(added("%define f = F %solve _ : {x} plus (s z) x (F x).")
            .starts_with("f : nat -> nat = [x:nat] s x.\n"));
  // The first rule wins however deep its proof is, and the premise nearest the conclusion is first.
  const std::string pick =
      "n9 = s (s (s (s (s (s (s (s (s z)))))))). p : nat -> type. "
      "deep : p (s z) <- plus n9 z _. flat : p z. q : nat -> type. q0 : q z. q1 : q (s z). "
      "both : nat -> type. b : both N <- p N <- q N.";
  CHECK(added("%define n = N %solve _ : both N.", pick).starts_with("n : nat = s z.\n"));
  // The newest assumption is first, and a parameter is none.
  CHECK(added("%solve d : nat -> nat -> nat.") ==
        "d : nat -> nat -> nat = [x:nat] [x'1:nat] x'1.\n");
  CHECK(added("%solve d : g.", "h : nat -> type. hi : nat -> h N. g : type. gi : g <- {x} h x.") ==
        "d : g = gi ([x:nat] hi x z).\n");
}

TEST_CASE("%solve heeds %deterministic, %clause and defined families") {
  const std::string coin =
      "coin : nat -> type. c0 : coin z. c1 : coin (s z). "
      "f : nat -> type. f1 : f N <- coin N <- eq N (s z). f2 : f (s (s z)).";
  const std::string query = "%define n = N %solve _ : f N.";
  CHECK(added(query, coin).starts_with("n : nat = s z.\n"));
  CHECK(added(query, coin + "%deterministic coin.").starts_with("n : nat = s (s z).\n"));
  CHECK_THAT(after_sums("%deterministic pluss."), has("'pluss' is not declared"));

  const std::string same = "same : nat -> type = [n] eq n n. ";
  CHECK(added("%solve d : same z.", same + "%clause mine : same N = r.") ==
        "d : same z = mine z.\n");
  CHECK_THAT(after_sums(same + "mine : same N = r. %solve d : same z."), has("finds no proof"));
  CHECK(added("%solve d : same z.", "%abbrev " + same) == "d : same z = r z.\n");
}

TEST_CASE("a %solve that fails, loops or assumes something is refused at its place") {
  CHECK_THAT(after_sums("%solve d : plus (s z) z z."),
             has("rejected: test.elf:2:12:") && has("finds no proof"));
  CHECK_THAT(after_sums("%define n = N %solve _ : plus z z N. c : eq n (s z) = r."),
             has("rejected: test.elf:2:55:"));
  CHECK_THAT(elaborated(kSums + "l : type. ll : l <- l. li : l.\n%solve d : l.",
                        {.limits = {.search_steps = 1000}}),
             has("limit: test.elf:3:1:") && has("search-steps"));
  CHECK_THAT(after_sums("void : type. v : void -> type. vi : v X. g : type. gi : g <- v X. "
                        "%solve d : g."),
             has("rejected: ") && has("hidden assumption"));
  CHECK_THAT(after_sums("%solve d : type."), has("this is not a type"));
  CHECK_THAT(after_sums("%define n = N.\n%solve d : eq N z."),
             has("unreadable: test.elf:2:14:") && has("no full stop"));
}

TEST_CASE("%solve opens only the locks that hold") {
  const std::string locked = "%predicate Zero = z. g : nat -> type. m : lock Zero (N : nat) g N. ";
  CHECK(after_sums(locked + "%solve d : g z.") == "accepted");
  CHECK_THAT(after_sums(locked + "%solve d : g (s z)."), has("finds no proof"));
}

TEST_CASE("%name takes lists, and the first of each is used") {
  for (const std::string names : {"(K L) (k l)", "(K L)", "K (k l)", "(K) k"}) {
    CHECK(added("c : f _.", "%name nat " + names + ". f : (nat -> nat) -> type.") ==
          "c : {K:nat -> nat} f ([k:nat] K k).\n");
  }
  CHECK_THAT(after_sums("%name nat (K L."), has("test.elf:2:15: expected a name or ')'"));
}

TEST_CASE("a line of a configuration names the whole of it, or else its first word") {
  const Scratch scratch;
  scratch.write("a", "wrong.");
  scratch.write("a b.elf", "a : type.");
  scratch.write("b.elf", "b : a.");
  scratch.write("50%.elf", "c : a.");
  scratch.write("all.cfg", "a b.elf\nb.elf\tthe constants % of a\n50%.elf % the rest\n");
  const Ran ran = shell("urm-spec check all.cfg", scratch.folder());
  CHECK(ran.code == 0);
  CHECK_THAT(ran.out, has("ok, 3 declarations"));
  CHECK_THAT(ran.err, has("all.cfg:2:7: warning: 'the constants' is passed over") &&
                          !has("all.cfg:1") && !has("all.cfg:3"));
}
