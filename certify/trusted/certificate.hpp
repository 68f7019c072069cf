// What makes an LLFP file a certificate: its opening directives, and that it assumes nothing.
#pragma once

#include "certify/trusted/claim_reader.hpp"
#include "llfp/reader.hpp"

namespace certify {

// Any LLFP file that may import the built-in signatures. It ignores a certificate's directives.
class UrmDialect : public llfp::Dialect {
 public:
  bool directive(std::string_view name, std::span<const std::string_view> words,
                 llfp::Signature& signature) override;
};

class CertificateDialect : public UrmDialect {
 public:
  // Checks every declaration of `source` into `signature`, which is empty, and reads the claim.
  Claim verify(input::Source& source, llfp::Signature& signature);

  [[nodiscard]] const Registers& registers() const { return registers_; }

  bool directive(std::string_view name, std::span<const std::string_view> words,
                 llfp::Signature& signature) final;
  void admit(std::string_view name, llfp::Role role) final;
  void finish(const llfp::Signature& signature) final;

 private:
  enum class Stage { start, versioned, imported, declaring };

  std::size_t version_ = 0;
  std::size_t imports_ = 0;
  Stage stage_ = Stage::start;
  Registers registers_;
  std::optional<Claim> claim_;
};

}  // namespace certify
