#include "certify/trusted/certificate.hpp"

#include <array>

#include <fmt/format.h>

#include "certify/trusted/clock.hpp"
#include "certify/trusted/urm_signature.hpp"
#include "certify/verify.hpp"
#include "input/error.hpp"
#include "input/unicode.hpp"

namespace certify {
namespace {

using input::Error;
using input::Fault;

[[noreturn]] void out_of_order() {
  throw Error(Fault::rejected, "this is not how a certificate begins",
              "It begins with '%certificate 1.', '%import urm.' and perhaps '%registers ...', "
              "once each and in that order. After urm, version 2 has '%import arithmetic.', and "
              "version 3 has that and '%import recursion.'.");
}

bool is(std::span<const std::string_view> words, std::string_view word) {
  return words.size() == 1 && words[0] == word;
}

struct Import {
  std::string_view name;
  void (*load)(llfp::Signature&);
};

// A certificate of version n imports the first n of these.
constexpr std::array<Import, 3> kImports{
    {{"urm", import_urm}, {"arithmetic", import_arithmetic}, {"recursion", import_recursion}}};

std::size_t import_named(std::span<const std::string_view> words) {
  for (std::size_t place = 0; place < kImports.size(); ++place) {
    if (is(words, kImports.at(place).name)) {
      return place;
    }
  }
  throw Error(Fault::unreadable, "only urm, arithmetic and recursion can be imported");
}

std::size_t version_named(std::span<const std::string_view> words) {
  for (std::size_t version = 1; version <= kImports.size(); ++version) {
    if (is(words, std::to_string(version))) {
      return version;
    }
  }
  throw Error(Fault::unreadable, "this release reads certificates of versions 1, 2 and 3 only");
}

mpz_class number(std::string_view word, const input::Limits& limits) {
  if (!input::all_digits(word)) {
    throw Error(Fault::unreadable, fmt::format("{} is not a number", input::quoted(word)));
  }
  if (word.size() * 3 > limits.numeral_bits) {
    limits.refuse(&input::Limits::numeral_bits);
  }
  return mpz_class(std::string(word), 10);
}

}  // namespace

bool UrmDialect::directive(std::string_view name, std::span<const std::string_view> words,
                           llfp::Signature& signature) {
  if (name == "import") {
    kImports.at(import_named(words)).load(signature);
  }
  return name == "import" || name == "certificate" || name == "registers";
}

bool CertificateDialect::directive(std::string_view name, std::span<const std::string_view> words,
                                   llfp::Signature& signature) {
  const auto advance = [&](Stage from, Stage to) {
    if (std::exchange(stage_, to) != from) {
      out_of_order();
    }
  };
  if (name == "certificate") {
    advance(Stage::start, Stage::versioned);
    version_ = version_named(words);
  } else if (name == "import") {
    advance(Stage::versioned, imports_ + 1 == version_ ? Stage::imported : Stage::versioned);
    if (import_named(words) != imports_++) {
      out_of_order();
    }
  } else if (name == "registers") {
    advance(Stage::imported, Stage::declaring);
    registers_.emplace();
    for (const std::string_view word : words) {
      const bool clock = version_ >= 3 && word == "steps";
      registers_->push_back(clock ? mpz_class(kClock) : number(word, signature.limits()));
    }
  }
  return UrmDialect::directive(name, words, signature);
}

void CertificateDialect::admit(std::string_view name, llfp::Role role) {
  if (stage_ < Stage::imported) {
    out_of_order();
  }
  stage_ = Stage::declaring;
  if (role != llfp::Role::definition && role != llfp::Role::lemma) {
    throw Error(Fault::rejected, fmt::format("{} is assumed, not proved", input::quoted(name)),
                "A certificate declares no constant, predicate or numerals of its own.");
  }
}

void CertificateDialect::finish(const llfp::Signature& signature) {
  if (stage_ < Stage::imported) {
    out_of_order();
  }
  claim_ = read_claim(signature, registers_);
}

Claim CertificateDialect::verify(input::Source& source, llfp::Signature& signature) {
  llfp::read(source, signature, *this);
  return std::move(claim_).value();
}

Claim verify(input::Source source, const input::Limits& limits) {
  llfp::Signature signature(limits);
  return CertificateDialect().verify(source, signature);
}

llfp::Summary check(input::Source source, const llfp::CheckOptions& options) {
  UrmDialect dialect;
  return llfp::check(source, dialect, options);
}

}  // namespace certify
