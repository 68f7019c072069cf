// The Coq development compiles, assumes nothing, and keeps in step with the signatures.
#include <algorithm>
#include <regex>
#include <set>
#include <sstream>

#include <fmt/format.h>

#include "certify/trusted/urm_signature.hpp"
#include "coq/coqc.hpp"

namespace {

using Names = std::set<std::string>;

struct Constant {
  std::string name;
  std::string type;
  std::string body;  // Of a definition.
};

std::string replaced(const std::string& text, const char* pattern, const char* by) {
  return std::regex_replace(text, std::regex(pattern), by);
}

std::string development(const std::string& file) {
  return test::read_file(test::project_folder() / "certify/coq" / file);
}

// The signature in Coq's spelling. This goes by the text alone, and shares nothing with the export.
std::vector<Constant> constants(std::string_view signature = certify::urm_signature_text()) {
  std::string text = replaced(std::string(signature), "%.*", "");
  text = replaced(text, R"(\[([^\]]*)\])", "fun ($1) =>");
  text = replaced(text, R"(\{([^}]*)\})", "forall ($1),");
  text = replaced(replaced(text, R"(\b(at|if|mod)\b)", "$1_"), R"(\btype\b)", "Type");
  text = replaced(replaced(text, R"(\bO\b)", "O'"), R"(\b0\b)", "O");
  std::vector<Constant> found;
  std::istringstream declarations(text);
  for (std::string each; std::getline(declarations >> std::ws, each, '.');) {
    while (each.find("lock ") != std::string::npos) {
      each = replaced(each, R"(lock (\w+) \(([^:]*):([^)]*)\)([^]*))", "lockF $3 ($2) $1 ($4)");
    }
    // A lock that is a premise ends at its bracket, and not at the end of the type.
    each = replaced(each, R"(\((lockF [^>]*\)) -> (step [\w ]*)\))", "($1) -> $2");
    const std::size_t colon = each.find(':') + 1;
    const std::size_t equals = each.find(" = ");
    found.push_back({each.substr(0, each.find(' ')), each.substr(colon, equals - colon),
                     equals == std::string::npos ? "" : each.substr(equals + 3)});
  }
  return found;
}

std::vector<Constant> constants_of_formulas() {
  return constants(fmt::format("{}{}", certify::arithmetic_signature_text(),
                               certify::recursion_signature_text()));
}

// The names that a Coq file introduces, constructors included.
Names names_in(const std::string& file) {
  const std::string text = replaced(replaced(development(file), R"(\(\*[^*]*\*\))", ""),
                                    R"((Inductive \w+) : Set := )", "$1 | ");
  Names names;
  std::istringstream lines(text);
  const std::regex opening(R"(^(Definition|Fixpoint|Inductive|Lemma|Theorem|Notation) (\w+))");
  const std::regex constructor(R"(\| (\w+))");
  bool inductive = false;
  for (std::string line; std::getline(lines, line);) {
    inductive = line.starts_with("Inductive") || (inductive && !line.empty());
    if (std::smatch match; std::regex_search(line, match, opening)) {
      names.insert(match[2]);
    }
    for (std::sregex_iterator each(line.begin(), line.end(), constructor);
         inductive && each != std::sregex_iterator(); ++each) {
      names.insert((*each)[1]);
    }
  }
  return names;
}

// A command for each constant that Coq accepts only if it has the type that the signature gives.
std::string type_checks(const std::string& module, const std::vector<Constant>& all = constants()) {
  std::string text = fmt::format("Module In_{0}.\nImport {0}.\n", module);
  for (const Constant& each : all) {
    text += fmt::format("Check ({} : {}).\n", each.name, each.type);
    if (!each.body.empty()) {
      text += fmt::format("Check (eq_refl : {} = {}).\n", each.name, each.body);
    }
  }
  return text + fmt::format("End In_{}.\n", module);
}

}  // namespace

TEST_CASE("Syntax.v and Signature.v name exactly the constants of the signature") {
  Names expected;
  for (const Constant& each : constants()) {
    expected.insert(each.name);
  }
  Names found = names_in("Syntax.v");
  found.merge(names_in("Signature.v"));
  CHECK(expected.size() == 59);
  CHECK(found == expected);
}

TEST_CASE("Arithmetic.v names exactly the constants of arithmetic.llfp and recursion.llfp") {
  Names expected;
  for (const Constant& each : constants_of_formulas()) {
    expected.insert(each.name);
  }
  CHECK(expected.size() == 96 + 22);
  CHECK(names_in("Arithmetic.v") == expected);
}

TEST_CASE("the inductive definition has exactly the judgments and rules of the signature") {
  const std::string text = development("Adequacy.v");
  const std::string rules = text.substr(0, text.find("End Rules."));
  const std::regex name(R"(\n  (Inductive|\|) (\w+))");
  Names found;
  for (std::sregex_iterator each(rules.begin(), rules.end(), name); each != std::sregex_iterator();
       ++each) {
    found.insert((*each)[2]);
  }
  CHECK(found == names_in("Signature.v"));
}

TEST_CASE("the project file lists every file, and none assumes anything") {
  const std::regex assumption(R"(\b(Axioms?|Admitted|admit|Parameters?|Conjecture|Checking)\b)");
  for (const test::Path& path : test::files_in(test::project_folder() / "certify/coq")) {
    if (path.extension() == ".v") {
      INFO(path);
      CHECK_THAT(development("_CoqProject"), test::has('\n' + path.filename().string() + '\n'));
      CHECK_FALSE(std::regex_search(test::read_file(path), assumption));
    }
  }
}

TEST_CASE("the development compiles, with the types of the signature and with no axiom") {
  if (!test::coq_is_installed()) {
    return;
  }
  const test::Scratch scratch;
  std::filesystem::copy(test::project_folder() / "certify/coq", scratch.folder());
  const test::Ran built =
      test::shell("set -e; for file in $(grep '\\.v$' _CoqProject); do coqc -R . URM $file; done",
                  scratch.folder());
  INFO(built.err);
  CHECK((built.out + built.err).empty());
  REQUIRE(built.code == 0);
  const auto compile = [&](const std::string& text) {
    scratch.write("Checks.v", text);
    return test::shell("coqc -R . URM Checks.v", scratch.folder());
  };

  const std::string opening =
      "From Coq Require Import NArith.\nRequire Signature Adequacy.\n"
      "Require Import Locks Syntax Meaning.\nModule Rules := Adequacy.Rules.\n";
  const test::Ran typed = compile(opening + type_checks("Signature") + type_checks("Rules"));
  INFO(typed.err);
  CHECK(typed.code == 0);
  CHECK(compile(opening + replaced(type_checks("Signature"), " Neq ", " Eq ")).code != 0);

  const std::vector<Constant> arithmetic = constants_of_formulas();
  const std::string laws = opening +
                           "Import Signature.\nRequire Arithmetic.\nOpen Scope N_scope.\n" +
                           type_checks("Arithmetic", arithmetic);
  const test::Ran lawful = compile(laws);
  INFO(lawful.err);
  CHECK(lawful.code == 0);
  CHECK(compile(replaced(laws, R"(le \(S b\) a)", "le b a")).code != 0);

  std::string names;
  for (const Constant& each : arithmetic) {
    names += "Arithmetic." + each.name + ", ";
  }
  const test::Ran assumed = compile(
      "Require Import Locks CallByValue Claims Counters Oracles Adequacy.\nRequire Arithmetic.\n"
      "Definition all := (" +
      names +
      "\n  lock, top_unlock, guarded_unlock, lock_and, lock_xor, unlock_left,\n"
      "  unlock_right, published_xor_is_wrong, published_lock_xor_is_vacuous,\n"
      "  reduce_under_binder, reduce_at_top, values_meet, adequacy, every_program_is_covered,\n"
      "  diverges_excludes_halting, diverges_excludes_eval, step_under_locks, eval_under_locks,\n"
      "  sLoop', dLoop', unlock_all).\n"
      "Print Assumptions all.\n");
  CHECK(assumed.out + assumed.err == "Closed under the global context\n");

  // The plain function really runs: add.urm on 3 and 4, and a jump to 0.
  const test::Ran ran = compile(
      "From Coq Require Import NArith List.\nRequire Import Machine Formulas.\nImport "
      "ListNotations.\n"
      "Open Scope N_scope.\n"
      "Definition c := after [J 3 2 5; S 1; S 3; J 1 1 1] [(1, 3); (2, 4)] 100.\n"
      "Goal (fst c, map (snd c) [0; 1; 2; 3]) = (5, [0; 7; 4; 4]). Proof. reflexivity. Qed.\n"
      "Goal halted [J 1 1 0] (after [J 1 1 0] [] 1). Proof. reflexivity. Qed.\n"
      "Goal [sum 4 fact; product 0 fib; fib 10; least 9 (N.ltb 3); least 2 (N.ltb 3); 7 mod 0] =\n"
      "  [10; 1; 55; 4; 2; 7]. Proof. reflexivity. Qed.\n");
  CHECK(ran.code == 0);
}
