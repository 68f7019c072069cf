#include "certify/export/coq.hpp"

#include <algorithm>
#include <sstream>

#include <fmt/format.h>

#include "certify/export/statement.hpp"
#include "certify/export/translator.hpp"
#include "certify/trusted/certificate.hpp"
#include "certify/trusted/clock.hpp"
#include "input/error.hpp"

namespace certify {
namespace {

constexpr std::string_view kOpening =
    R"((* A claim about a URM program, exported by urm-spec. Check it with coqc, of Coq 8.16.

   Read {}, and the theorem at the very end.
   Coq checks that the one follows from the other, by way of everything in between. *)
From Coq Require Import NArith List Lia.
Unset Lia Cache.
)";

struct Module {
  std::string_view file;
  std::string_view text;
};

// The files of certify/coq that a derivation needs, each after those that it imports.
constexpr Module kModules[] = {
#include "coq-modules.inc"
};

// Those that arithmetic needs as well. The first is for the reader, and goes right after Machine.
constexpr Module kArithmeticModules[] = {
#include "coq-arithmetic.inc"
};

// A file becomes a module, so what it required is there already.
std::string as_module(const Module& module) {
  const std::string_view name = module.file.substr(0, module.file.find('.'));
  constexpr std::string_view kRequire = "Require ";
  std::string text = fmt::format("\nModule {}.\n", name);
  std::istringstream lines{std::string(module.text)};
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("Require Import ")) {
      text += line.substr(kRequire.size()) + '\n';
    } else if (!line.starts_with(kRequire) && !line.starts_with("From Coq ")) {
      text += line + '\n';
    }
  }
  return text + fmt::format("End {}.\n", name);
}

std::string development(bool arithmetic, bool costs) {
  std::vector<Module> modules(std::begin(kModules), std::end(kModules));
  if (arithmetic) {
    modules.insert(modules.begin() + 1, kArithmeticModules[0]);
    modules.insert(modules.end(), std::begin(kArithmeticModules) + 1, std::end(kArithmeticModules));
  }
  std::string text = fmt::format(
      kOpening,
      costs        ? "Module Machine and Module Formulas, which come first, `costs` in Module Costs"
      : arithmetic ? "Module Machine and Module Formulas, which come first"
                   : "Module Machine, which comes first");
  for (const Module& module : modules) {
    text += as_module(module);
  }
  return text;
}

// The letters in the order of their binders, given the level of the one in each register.
std::vector<std::string> in_order(const Claim& claim, const std::vector<std::size_t>& levels) {
  std::vector<std::string> letters;
  auto level = levels.begin();
  for (const auto& each : claim.letters) {
    letters.resize(std::max(letters.size(), *level + 1));
    letters[*level++] = each.second;
  }
  return letters;
}

// The register at each position, as Clock.v has them: those after the clock make room for it.
struct Numbering {
  explicit Numbering(const Registers& registers) {
    mpz_class last = -1;
    for (const mpz_class& each : registers.value_or(std::vector<mpz_class>())) {
      if (each == kClock) {
        clock = ++last;
      } else {
        last = each + (clock ? 1 : 0);
      }
      numbers.push_back(last.get_str());
    }
  }

  std::vector<std::string> numbers;
  std::optional<mpz_class> clock;
};

std::string function_proof(const Numbering& numbering, const std::vector<std::string>& letters) {
  std::string counters;
  for (const std::string& letter : letters) {
    counters += fmt::format(" (Counters.from {})", letter);
  }
  return fmt::format("intros. {}Functions.conclude ({} : list N) (Derivation.claim{})",
                     numbering.clock
                         ? fmt::format("apply (Costs.clock_costs {}). ", numbering.clock->get_str())
                         : "",
                     coq::list(numbering.numbers), counters);
}

// Translates each declaration as soon as the kernel has checked it.
class Exporter final : public CertificateDialect {
 public:
  explicit Exporter(const llfp::Signature& signature) : signature_(signature) {}

  [[nodiscard]] bool wants_bodies() const override { return true; }

  void checked(const llfp::Declaration& declaration, llfp::Term body) override {
    if (!script_) {
      script_.emplace(signature_, declaration.serial);
    }
    translate(declaration, [&] {
      llfp::Meter meter(signature_.limits());
      arithmetic_ = arithmetic_ || script_->has_arithmetic(declaration.type, meter) ||
                    script_->has_arithmetic(body, meter);
      coq::Translator(*script_).declaration(declaration, body);
    });
  }

  std::string file(const Claim& claim, const std::string& source) {
    const llfp::Declaration& result = *signature_.find("result");
    const Numbering numbering(registers());
    std::string proof = fmt::format(
        "{} ({} : list N) Derivation.{}",
        numbering.clock ? "Clock.conclude " + numbering.clock->get_str() : "Claims.conclude",
        coq::list(numbering.numbers), script_->name(result));
    std::vector<std::string> letters;
    if (claim.kind == Claim::Kind::computes) {
      translate(result,
                [&] { letters = in_order(claim, coq::Translator(*script_).claim(result)); });
      proof = function_proof(numbering, letters);
    }
    if (refusal_) {
      throw refusal_->at({.file = source});
    }
    std::string text = development(arithmetic_, claim.result_is_steps);
    text += fmt::format(
        "\n(* The certificate. d1, d2, ... are its declarations in order. The names g are guards,\n"
        "   c are side conditions, n and v are values, and x are variables. *)\n"
        "Module Derivation.\nImport Locks Syntax Meaning Signature Counters Oracles{}.\n"
        "Local Open Scope N_scope.\n\n",
        arithmetic_ ? " Arithmetic Families Polynomials" : "");
    text += script_->text();
    text += fmt::format(
        "End Derivation.\n\nImport Machine{} ListNotations.\nOpen Scope N_scope.\n\n"
        "Theorem result : {}.\nProof. {}. Qed.\n\nPrint Assumptions result.\n",
        arithmetic_ ? " Formulas Costs" : "", coq::statement(claim, letters, signature_.limits()),
        proof);
    return text;
  }

 private:
  // A limit passed here must not hide that a later declaration is forged, so it waits.
  template <class Work>
  void translate(const llfp::Declaration& declaration, Work work) {
    try {
      if (!refusal_) {
        work();
      }
    } catch (const input::Error& error) {
      refusal_.emplace(error.fault(),
                       fmt::format("the certificate is valid, but {} cannot be exported: {}",
                                   input::quoted(declaration.name), error.cause()),
                       error.advice());
    }
  }

  const llfp::Signature& signature_;
  std::optional<coq::Script> script_;
  std::optional<input::Error> refusal_;
  bool arithmetic_ = false;  // Whether any is used. Coq takes seconds over its modules.
};

}  // namespace

CoqFile export_to_coq(input::Source source, const input::Limits& limits) {
  llfp::Signature signature(limits);
  Exporter exporter(signature);
  Claim claim = exporter.verify(source, signature);
  std::string text = exporter.file(claim, source.name());
  return {std::move(claim), std::move(text)};
}

}  // namespace certify
