// Files with implicit arguments. What is merely accepted is in tests/conformance/implicit.
#include <algorithm>
#include <random>

#include <fmt/format.h>

#include "llfp/reader.hpp"
#include "support/catch.hpp"
#include "support/checking.hpp"
#include "support/shell.hpp"

using namespace test;

namespace {

const std::string kNat =
    "nat : type. z : nat. s : nat -> nat. == : nat -> nat -> type. %infix none 5 ==. refl : N == N."
    "plus : nat -> nat -> nat -> type. pz : plus z N N. ps : plus (s M) N (s P) <- plus M N P.\n";

std::string implicitly(const std::string& text) {
  return elaborated(kNat + text);
}

std::string last_line(const std::string& text) {
  const std::string all = written_out(kNat + text);
  return all.substr(all.rfind('\n', all.size() - 2) + 1);
}

// One piece of a signature, as a person writes it and with nothing left out.
struct Both {
  std::string implicit;
  std::string full;
};

Both both(const std::string& implicit, const std::string& full, const std::vector<Both>& parts) {
  Both whole{implicit, full};
  for (std::size_t index = 0; index < parts.size(); ++index) {
    for (const auto side : {&Both::implicit, &Both::full}) {
      const std::string mark = fmt::format("${}", index);
      for (auto at = (whole.*side).find(mark); at != std::string::npos;
           at = (whole.*side).find(mark)) {
        (whole.*side).replace(at, mark.size(), parts[index].*side);
      }
    }
  }
  return whole;
}

// Proofs in a logic with a quantifier and a lock. Each definition is general in a formula A, and
// later ones use earlier ones at other formulas.
class Generator {
 public:
  explicit Generator(unsigned seed) : random_(seed) {}

  Both signature() {
    Both all{
        "i : type. c : i. o : type. at : i -> o. => : o -> o -> o. %infix right 10 =>."
        "all : (i -> o) -> o. pf : o -> type. %predicate Any = _. atom : pf (at X)."
        "lam : pf (A => B) <- (pf A -> pf B). app : pf (A => B) -> pf A -> pf B."
        "gen : ({x} pf (F x)) -> pf (all F). inst : pf (all F) -> {t} pf (F t)."
        "seal : {d : pf A} lock Any (d) pf A.\n",
        "i : type. c : i. o : type. at : i -> o. => : o -> o -> o."
        "all : (i -> o) -> o. pf : o -> type. %predicate Any = _. atom : {X:i} pf (at X)."
        "lam : {A:o} {B:o} (pf A -> pf B) -> pf (=> A B). app : {A:o} {B:o} pf (=> A B) -> pf A -> "
        "pf B."
        "gen : {F:i -> o} ({x:i} pf (F x)) -> pf (all [x:i] F x)."
        "inst : {F:i -> o} pf (all [x:i] F x) -> {t:i} pf (F t)."
        "seal : {A:o} {d:pf A} lock Any (d : pf A) pf A.\n"};
    for (int count = 0; count < 5; ++count) {
      const Formula claim = formula(3);
      const Both definition = both("d$0 : pf A -> pf $1 = [a] $2.\n",
                                   "d$0 : {A:o} pf A -> pf $1 = [A:o] [a:pf A] $2.\n",
                                   {same(std::to_string(count)), text(claim), proof(claim, 4)});
      all = both("$0$1", "$0$1", {all, definition});
      claims_.push_back(claim);
    }
    return all;
  }

 private:
  struct Formula {
    std::string form;  // A, at, => or all.
    std::string name{};
    std::vector<Formula> parts{};
    bool operator==(const Formula& other) const {
      return form == other.form && name == other.name && parts == other.parts;
    }
  };

  static Both same(const std::string& text) { return {text, text}; }
  std::string fresh() { return fmt::format("v{}", ++names_); }

  Formula formula(int depth) {
    const auto choice = random_() % (depth == 0 ? 2 : 5);
    if (choice < 2) {
      return choice == 0 ? Formula{"A"} : Formula{"at", objects_[random_() % objects_.size()]};
    }
    if (choice < 4) {
      return {"=>", "", {formula(depth - 1), formula(depth - 1)}};
    }
    Formula all{"all", objects_.emplace_back(fresh())};
    all.parts = {formula(depth - 1)};
    objects_.pop_back();
    return all;
  }

  // With `to` for the object `from`.
  static Formula renamed(Formula whole, const std::string& from, const std::string& to) {
    if (whole.form == "at" && whole.name == from) {
      whole.name = to;
    }
    for (Formula& part : whole.parts) {
      part = whole.name == from ? part : renamed(part, from, to);
    }
    return whole;
  }

  static Both text(const Formula& whole) {
    if (whole.form == "=>") {
      return both("($0 => $1)", "(=> $0 $1)", {text(whole.parts[0]), text(whole.parts[1])});
    }
    if (whole.form == "all") {
      return both("(all [$0] $1)", "(all [$0:i] $1)", {same(whole.name), text(whole.parts[0])});
    }
    return same(whole.form == "A" ? "A" : "(at " + whole.name + ")");
  }

  static Formula instance(Formula whole, const Formula& value) {
    for (Formula& part : whole.parts) {
      part = instance(part, value);
    }
    return whole.form == "A" ? value : whole;
  }

  Both proof(const Formula& goal, int depth) {
    const auto choice = depth <= 0 ? 9 : random_() % 7;
    if (choice == 0) {
      const Formula cut = formula(2);
      return both("(app $2 ($3 : pf $0))", "(app $0 $1 $2 $3)",
                  {text(cut), text(goal), proof({"=>", "", {cut, goal}}, depth - 1),
                   proof(cut, depth - 1)});
    }
    if (choice == 1) {
      return both(random_() % 2 == 0 ? "(unlock* seal $1)" : "(unlock Any seal $1)",
                  "(unlock Any ($1 : pf $0) seal $0 $1)", {text(goal), proof(goal, depth - 2)});
    }
    if (choice == 2) {
      const Formula all{"all", fresh(), {}};
      const Formula general{"all", all.name, {renamed(goal, "c", all.name)}};
      return both(
          "(inst ($3 : pf $0) c)", "(inst ([$1:i] $2) $3 c)",
          {text(general), same(all.name), text(general.parts[0]), proof(general, depth - 1)});
    }
    if (choice == 3 && !claims_.empty()) {
      const std::size_t used = random_() % claims_.size();
      const Formula value = formula(1);
      const Formula cut = instance(claims_[used], value);
      return both("(app $2 (d$3 ($5 : pf $4)))", "(app $0 $1 $2 (d$3 $4 $5))",
                  {text(cut), text(goal), proof({"=>", "", {cut, goal}}, depth - 1),
                   same(std::to_string(used)), text(value), proof(value, 0)});
    }
    return introduction(goal, depth);
  }

  Both introduction(const Formula& goal, int depth) {
    for (const auto& [name, assumed] : hypotheses_) {
      if (assumed == goal) {
        return same(name);
      }
    }
    if (goal.form == "at") {
      return {"atom", "(atom " + goal.name + ")"};
    }
    const std::string name = fresh();
    if (goal.form == "=>") {
      hypotheses_.emplace_back(name, goal.parts[0]);
      const Both body = proof(goal.parts[1], depth - 1);
      hypotheses_.pop_back();
      return both("(lam [$2] $3)", "(lam $0 $1 [$2:pf $0] $3)",
                  {text(goal.parts[0]), text(goal.parts[1]), same(name), body});
    }
    const Formula scope = renamed(goal.parts[0], goal.name, name);
    objects_.push_back(name);
    const Both body = proof(scope, depth - 1);
    objects_.pop_back();
    return both("(gen [$0] $2)", "(gen ([$0:i] $1) [$0:i] $2)", {same(name), text(scope), body});
  }

  std::minstd_rand random_;
  int names_ = 0;
  std::vector<std::string> objects_{"c"};
  std::vector<std::pair<std::string, Formula>> hypotheses_{{"a", {"A"}}};
  std::vector<Formula> claims_;
};

// A term without the names of its variables.
std::string skeleton(llfp::Term term) {
  if (term == nullptr) {
    return "";
  }
  std::string text = term->tag == llfp::Tag::constant
                         ? term->declaration->name
                         : fmt::format("#{}.{}", static_cast<int>(term->tag),
                                       term->tag == llfp::Tag::variable ? term->word : 0);
  for (const llfp::Term part : term->parts()) {
    text += '(' + skeleton(part) + ')';
  }
  return text;
}

std::vector<std::string> strictly_read(const std::string& text) {
  llfp::Signature signature({});
  llfp::Dialect plain;
  input::Source source = input::Source::memory("test.llfp", text);
  llfp::read(source, signature, plain);
  std::vector<std::string> declarations;
  signature.for_each([&](const llfp::Declaration& each) {
    declarations.push_back(each.name + ':' + skeleton(each.type) + '=' + skeleton(each.body));
  });
  return declarations;
}

}  // namespace

TEST_CASE("a signature with its implicit arguments erased elaborates to the same signature") {
  for (unsigned seed = 1; seed <= 60; ++seed) {
    const Both signature = Generator(seed).signature();
    INFO(signature.implicit);
    REQUIRE(strictly_read(written_out(signature.implicit)) == strictly_read(signature.full));
  }
}

TEST_CASE("what is left out is written out") {
  CHECK(last_line("two : plus (s z) (s z) _ = ps pz.") ==
        "two : plus (s z) (s z) (s (s z)) = ps z (s z) (s z) (pz (s z)).\n");
  CHECK(last_line("c : plus A B C <- A == B <- B == C.") ==
        "c : {B:nat} {C:nat} {A:nat} == B C -> == A B -> plus A B C.\n");
  CHECK(last_line("f : (nat -> nat) -> type. c : f s.") == "c : f ([x:nat] s x).\n");
  CHECK(last_line("%name nat K k. f : (nat -> nat) -> type. c : f _.") ==
        "c : {K:nat -> nat} f ([k:nat] K k).\n");
  CHECK(last_line("z : nat. c : z == z = refl.") == "c : == z'2 z'2 = refl z'2.\n");
  CHECK(last_line("c = ([x] z) (s z).") == "c : nat = ([x:nat] z) (s z).\n");
}

TEST_CASE("operators group by precedence and side") {
  const std::string operators =
      "+ : nat -> nat -> nat. %infix left 10 +. ^ : nat -> nat -> nat. %infix right 10 ^."
      "* : nat -> nat -> nat. %infix left 20 *. ~ : nat -> nat. %prefix 15 ~. ! : nat -> nat. "
      "%postfix 12 !.";
  CHECK(last_line(operators + "c = z + z + s z * z.") == "c : nat = + (+ z z) (* (s z) z).\n");
  CHECK(last_line(operators + "c = z ^ z ^ z.") == "c : nat = ^ z (^ z z).\n");
  CHECK(last_line(operators + "c = s ~ z * z + z.") == "c : nat = + (s (~ (* z z))) z.\n");
  CHECK(last_line(operators + "c = z + ~ z !.") == "c : nat = + z (! (~ z)).\n");
  CHECK_THAT(implicitly(operators + "c = z + z ^ z."),
             has("unreadable: ") && has("'^' after '+' is ambiguous"));
  CHECK_THAT(implicitly("c : z == z == z."), has("test.elf:2:12:") && has("ambiguous"));
  CHECK_THAT(implicitly("c : nat -> nat <- nat."), has("ambiguous"));
  CHECK_THAT(implicitly("c : == z z."), has("nothing on its left"));
  CHECK_THAT(implicitly("%infix up 3 s."), has("left, right or none"));
  CHECK_THAT(implicitly("%prefix 10000 s."), has("from 0 to 9999"));
  CHECK_THAT(implicitly("%prefix 1 t."), has("'t' is not declared"));
}

TEST_CASE("a false claim is refused at its place, in the file's own notation") {
  CHECK_THAT(implicitly("c : s z == z = refl."),
             has("rejected: test.elf:2:16:") && has("expected: s z == z"));
  CHECK_THAT(implicitly("c : plus (s z) z z = ps pz."),
             has("rejected: test.elf:2:22:") && has("found:    plus (s z) "));
  CHECK_THAT(implicitly("c : A == B = refl."), has("rejected: test.elf:2:14:"));
  CHECK_THAT(implicitly("f : plus M N P -> type. g : f (ps pz). c : f (ps (ps pz)) = g."),
             has("expected: f (ps (ps pz))"));
  CHECK_THAT(implicitly("old : z == z. z : nat. c : z == z = old."), has("found:    %z% == %z%"));
  CHECK_THAT(implicitly("c : nat = s."), has("found:    something of type nat -> nat"));
  CHECK_THAT(implicitly("c : nat = s z z."), has("test.elf:2:15:") && has("one too many"));
  CHECK_THAT(implicitly("c : plus z z."), has("not a type or a kind"));
  CHECK_THAT(implicitly("c : Nat."), has("'Nat' is not declared") && has("Did you mean nat"));
}

TEST_CASE("a gap in a proof does not become a hidden assumption") {
  CHECK_THAT(implicitly("c : s z == z = _."), has("rejected: test.elf:2:16:") && has("gap"));
  CHECK_THAT(implicitly("c : plus (s z) z (s (s z)) = ps D."),
             has("test.elf:2:33:") && has("D : plus z z (s z)"));
  CHECK_THAT(implicitly("%lemma c : plus (s z) z (s (s z)) = ps _."), has("gap"));
  CHECK_THAT(implicitly("void : type. abort : void -> A == B. c : s z == z = abort _."),
             has("gap"));
  CHECK_THAT(
      implicitly(
          "void : type. more : void -> void. abort : void -> A == B. c : s z == z = abort _."),
      has("gap"));
  CHECK(last_line("c : nat = s _.") == "c : {X:nat} nat = [X:nat] s X.\n");
}

TEST_CASE("a failed occurs check and an unsolved constraint are refused at their places") {
  CHECK_THAT(implicitly("f : N == s N -> type. c : f refl."),
             has("rejected: test.elf:2:29:") && has("occurs check"));
  CHECK_THAT(implicitly("c = [x] x x."), has("rejected: test.elf:2:11:") && has("occurs check"));
  CHECK_THAT(implicitly("f : ({x} x == N) -> type. c : f [x] refl."),
             has("test.elf:2:37:") && has("not in its scope"));
  CHECK_THAT(implicitly("f : (F : nat -> nat) z == z -> type. c : f refl."),
             has("rejected: test.elf:2:44:") && has("left unsolved") && has("?F z"));
  CHECK_THAT(implicitly("c = [x] x."),
             has("rejected: test.elf:2:6:") && has("cannot be worked out"));
  CHECK_THAT(implicitly("v : nat -> type. n : v N -> nat. f : {k} v k -> type. c : f (n X) X."),
             has("rejected: test.elf:2:") && has("occurs check"));
}

TEST_CASE("filling in an unlock opens no lock") {
  const std::string locks = "%predicate Zero = z. m : {n} lock Zero (n) n == z.\n";
  CHECK(implicitly(locks + "c : z == z = unlock Zero m _.") == "accepted");
  CHECK_THAT(implicitly(locks + "c : s z == z = unlock Zero m _."),
             has("test.elf:3:16:") && has("will not open"));
  CHECK_THAT(implicitly(locks + "c = ([d] z) (unlock* m (s z))."), has("will not open"));
  CHECK_THAT(implicitly(locks + "c = unlock* lock Zero (s z) z."), has("will not open"));
  CHECK_THAT(implicitly(locks + "c = unlock Zero (s z) m z."), has("not the lock's subject"));
  CHECK_THAT(implicitly(locks + "c = unlock Zero z."),
             has("expected: something of type lock Zero"));
  CHECK_THAT(implicitly(locks + "c : z == unlock* X."), has("not known here"));
  CHECK_THAT(implicitly(locks + "c = unlock s m z."), has("not a predicate"));
}

TEST_CASE("a file is implicit only if it says so") {
  const auto plain = [](const std::string& text) { return elaborated(text, {}, "test.llfp"); };
  CHECK(plain("%implicit. " + kNat) == "accepted");
  CHECK(plain("%import urm. %implicit. c : lock Eq (triple X 0 1) nat. d = cs 3 _.") == "accepted");
  CHECK(plain("%implicit. %import urm. %import arithmetic. c = sum 3 [i] S^2 i.") == "accepted");
  for (const char* twelf :
       {"%infix left 3 a.", "%mode a.", "%abbrev b = a.", "b : a X.", "b : a _.", "b : a <- a."}) {
    CHECK_THAT(plain(std::string("a : type. ") + twelf), has("test.llfp:1:") && has("%implicit."));
  }
  CHECK_THAT(plain("a : type. a : type."), has("declared twice"));
  CHECK_THAT(verified("%certificate 1. %import urm. %implicit."),
             has("'%implicit' is not a directive"));
  CHECK_THAT(verified("%certificate 1. %import urm. %predicate P by eval."), has("rejected: "));
}

TEST_CASE("a hostile implicit file meets a limit") {
  const llfp::CheckOptions small{
      .limits = {.nesting = 300, .term_bytes = 1 << 20, .work = 200'000}};
  CHECK_THAT(elaborated(kNat + "c : nat" + repeated(" <- nat", 1000) + '.', small),
             has("limit: test.elf:2:"));
  CHECK_THAT(elaborated(kNat + "c = " + repeated("(", 1000) + '.', small), has("limit: "));
  CHECK_THAT(elaborated(kNat + "+ : nat -> nat -> nat. d : N == M -> (+ N N) == M. c = [x] " +
                            repeated("d (", 60) + "(refl : s x == _)" + repeated(")", 60) + '.',
                        small),
             has("limit: "));
}

TEST_CASE("check reads a configuration into one signature, and prints it") {
  const Scratch scratch;
  std::filesystem::create_directory(scratch.folder() / "lib");
  scratch.write("lib/nat.thm", kNat + "%mode plus +M +N -P. %. ignored");
  scratch.write("lib/sources.cfg", "nat.thm\nsources.cfg\n");
  scratch.write("one two.llfp", "z : nat. c : z == z = refl. %query 1 * plus z z N.");
  scratch.write("all.cfg",
                "%----\r\nlib/sources.cfg\r\n\r\n  one two.llfp  % the rest\r\nlib/nat.thm");
  const auto run = [&](const std::string& script) { return shell(script, scratch.folder()); };
  CHECK(run("urm-spec check all.cfg").out ==
        "all.cfg: ok, 10 declarations; 0 locks opened by guard, 0 by oracle; 2 directives skipped: "
        "totality, modes and queries were not checked\n");
  CHECK(run("urm-spec check all.cfg --json").json()["skipped_directives"] == 2);
  const Ran printed = run("urm-spec check all.cfg --explicit");
  CHECK_THAT(printed.out, has("\nc : == z'2 z'2 = refl z'2.\n") && has("were not checked"));
  CHECK(checked(printed.out) == "accepted");
  CHECK_THAT(run("urm-spec check all.cfg --explicit --json").json()["files"][0]["explicit"],
             has("z'2 : nat."));
  CHECK(run("urm-spec check all.cfg all.cfg --explicit").code == 2);

  scratch.write("lost.cfg", "lib/nat.thm\n lost.elf\n");
  const Ran lost = run("urm-spec check lost.cfg");
  CHECK(lost.code == 2);
  CHECK_THAT(lost.err, has("lost.cfg:2:2:") && has("'lost.elf'"));
  scratch.write("one two.llfp", "\nc : s z == z = refl.");
  const Ran wrong = run("urm-spec check all.cfg --explicit");
  CHECK((wrong.code == 1 && wrong.out.empty()));
  CHECK_THAT(wrong.err, has("one two.llfp:2:16:"));
}

TEST_CASE("a Twelf file that leaves nothing out is taken as it stands") {
  const Scratch scratch;
  scratch.write("full.elf", "t : type. f : t -> t. g : t -> t = f. h : t -> t = [_:t] _.");
  scratch.write("short.elf", "t : type. f : t -> t. g : t -> t = f. h = g.");
  CHECK_THAT(shell("urm-spec check --explicit full.elf", scratch.folder()).out,
             has("g : t -> t = f.\n"));
  CHECK_THAT(shell("urm-spec check --explicit short.elf", scratch.folder()).out,
             has("g : t -> t = [x:t] f x.\n"));
}

TEST_CASE("check takes open oracles, and the verifier holds no elaborator") {
  const std::string file =
      "t : type. %predicate P. m : {x:t} lock P (x : t) t. f : t -> t = [y:t] unlock* m y.";
  const std::string oracle = R"(P='read -r q; [ "$q" = "y:t |- y : t" ] && echo yes')";
  CHECK(shell("urm-spec check - --open-oracle " + oracle, project_folder(), file).code == 0);
  CHECK(shell("urm-spec check - --oracle " + oracle, project_folder(), file).code == 1);
  CHECK_THAT(shell("urm-spec check - --oracle P=a --open-oracle P=b").err, has("two commands"));
  const std::string words = "a constraint is left unsolved";
  CHECK(read_file(build_folder() / "urm-spec").find(words) != std::string::npos);
  CHECK(read_file(build_folder() / "urm-verify").find(words) == std::string::npos);
}
