#include "certify/emit/derivation.hpp"

#include <fmt/format.h>

#include "certify/trusted/clock.hpp"
#include "certify/trusted/urm_signature.hpp"
#include "host/tasks.hpp"
#include "host/threads.hpp"
#include "llfp/parser.hpp"
#include "llfp/printer.hpp"

namespace certify {
namespace {

// A smaller proof is checked at once: a task would cost more than it does.
constexpr std::size_t kTaskBytes = std::size_t{32} << 10;
constexpr std::size_t kMostJobs = 1024;

}  // namespace

struct Derivation::Job {
  std::string text;
  const llfp::Declaration* retired = nullptr;
  std::optional<Owned> proof;
  std::optional<host::Tasks> task;
  std::exception_ptr failure;
  std::atomic<bool> done = false;
};

Derivation::Derivation(const urm::Flow& flow, Sink sink, const input::Limits& limits)
    : sink_(std::move(sink)), signature_(limits) {
  import_urm(signature_);
  std::string opening = "%certificate 3.\n%import urm.\n%import arithmetic.\n%import recursion.\n";
  if (!flow.registers().empty()) {
    registers_.emplace();
    opening += "%registers";
    if (flow.has_clock()) {
      registers_->emplace_back(kClock);
      opening += " steps";
    }
    for (const urm::Register each : flow.registers().subspan(registers_->size())) {
      opening += ' ' + registers_->emplace_back(urm::number(each)).get_str();
    }
    opening += ".\n";
  }
  if (sink_) {
    sink_(opening);
  }
}

Derivation::~Derivation() {
  abandon();
}

void Derivation::abandon() {
  for (const auto& job : jobs_) {
    job->task.reset();
  }
  jobs_.clear();
}

void Derivation::need_arithmetic() {
  if (signature_.find("Leq") == nullptr) {
    wait();
    import_arithmetic(signature_);
    import_recursion(signature_);
  }
}

std::string Derivation::fresh_name(const std::string& stem) {
  return fmt::format("{}{}", stem, ++counts_[stem]);
}

void Derivation::write(std::string& text, const llfp::Declaration& declaration,
                       llfp::Term body) const {
  if (!sink_) {
    return;
  }
  const bool lemma = declaration.role == llfp::Role::lemma;
  const llfp::Style style{.successor = signature_.successor(),
                          .lines = true,
                          .most_bytes = signature_.limits().declaration_bytes};
  llfp::Meter meter(signature_.limits());
  text += fmt::format("{}{} : ", lemma ? "\n%lemma " : "", declaration.name);
  llfp::print(text, declaration.type, style, meter);
  text += lemma ? " =\n  " : " = ";
  llfp::print(text, body, style, meter);
  text += ".\n";
  // Never write what `verify` would refuse to read.
  if (text.size() >= signature_.limits().declaration_bytes) {
    signature_.limits().refuse(&input::Limits::declaration_bytes);
  }
}

const llfp::Declaration& Derivation::define(const std::string& name, llfp::Terms terms,
                                            llfp::Term type, llfp::Term body) {
  const llfp::Declaration& defined = signature_.define(name, std::move(terms), type, body);
  Job& job = *jobs_.emplace_back(std::make_unique<Job>());
  write(job.text, defined, body);
  settle(running_);
  return defined;
}

const llfp::Declaration& Derivation::lemma(const std::string& name, Owned type, Owned proof) {
  const llfp::Declaration& stated = signature_.state(name, std::move(type.terms), type.term);
  Job& job = *jobs_.emplace_back(std::make_unique<Job>());
  job.proof = std::move(proof);
  const auto check = [this, &job, &stated] {
    try {
      llfp::Terms scratch = arena();
      signature_.prove(stated, job.proof->term, scratch);
      write(job.text, stated, job.proof->term);
    } catch (...) {
      job.failure = std::current_exception();
    }
    job.done = true;
  };
  if (job.proof->terms.bytes() < kTaskBytes) {
    check();
  } else {
    job.task.emplace().run(check);
    ++running_;
  }
  settle(std::size_t{2} * host::thread_count());
  return stated;
}

const llfp::Declaration& Derivation::declare(std::string_view text) {
  using llfp::Token;
  for (llfp::Lexer lexer(text);;) {
    const auto read = [&](llfp::Terms& terms, Token last) {
      const llfp::Term term = llfp::Parser(lexer, signature_, signature_.size(), terms).term();
      lexer.expect(last, "the end of a term");
      return term;
    };
    const bool opaque = lexer.accept(Token::directive);
    const std::string name(lexer.expect(Token::name, "a name"));
    lexer.expect(Token::colon, "':'");
    Owned type{arena()};
    type.term = read(type.terms, Token::equals);
    Owned body{arena()};
    body.term = read(opaque ? body.terms : type.terms, Token::stop);
    const llfp::Declaration& declared =
        opaque ? lemma(name, std::move(type), std::move(body))
               : define(name, std::move(type.terms), type.term, body.term);
    if (lexer.token() == Token::end) {
      return declared;
    }
  }
}

void Derivation::retire(const llfp::Declaration& lemma) {
  jobs_.emplace_back(std::make_unique<Job>())->retired = &lemma;
}

// Passes on the oldest jobs that are done, and waits for more until few enough are left.
void Derivation::settle(std::size_t most_running) {
  if (const auto* const heed = signature_.limits().heed) {
    (*heed)();
  }
  while (!jobs_.empty()) {
    Job& job = *jobs_.front();
    if (job.task) {
      if (!job.done && running_ <= most_running && jobs_.size() < kMostJobs) {
        return;
      }
      job.task->wait();
      job.task.reset();
      --running_;
    }
    if (job.failure) {
      std::rethrow_exception(job.failure);
    }
    if (job.retired != nullptr) {
      signature_.forget(*job.retired);
    }
    if (!job.text.empty()) {
      sink_(job.text);
    }
    jobs_.pop_front();
  }
}

Claim Derivation::conclude() {
  settle(0);
  return read_claim(signature_, registers_);
}

}  // namespace certify
