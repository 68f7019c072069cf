#include "certify/prover.hpp"

#include "certify/emit/emitter.hpp"
#include "certify/trusted/pin.hpp"
#include "input/error.hpp"

namespace certify {
namespace {

Claim::Kind kind_for(urm::Status status) {
  return status == urm::Status::halted     ? Claim::Kind::halts
         : status == urm::Status::diverges ? Claim::Kind::diverges
                                           : Claim::Kind::reaches;
}

urm::Store store_of(const Claim::Store& claimed) {
  urm::Store store;
  for (const auto& [holder, value] : claimed) {
    store.emplace(urm::Register{holder.get_ui()}, value);
  }
  return store;
}

Proved prove_into(Draft& draft, const urm::Flow& flow, const Options& options) {
  Proved proved;
  urm::with_threads(options.run.threads, [&] {
    Emitter emitter(flow, options, draft);
    urm::RunOptions running = options.run;
    running.timeout = emitter.time_left();
    urm::Outcome& outcome = proved.outcome = loops::run(flow, running, &emitter);
    proved.claim = emitter.conclude();
    if (emitter.unproved_steps() > 0) {
      const bool interrupted = running.interrupt != nullptr && *running.interrupt;
      outcome.status = interrupted ? urm::Status::interrupted : urm::Status::timeout;
      outcome.steps -= emitter.unproved_steps();
      outcome.instruction = proved.claim.instruction.get_ui() - 1;
      outcome.registers = store_of(proved.claim.output);
    }
  });
  return proved;
}

// The search for leaps starts late, so an endless loop may have been stepped round for long. The
// run is over and certified. This looks for a shorter proof of the same claim, by leaps from the
// start.
void shorten(Draft& draft, const urm::Flow& flow, const Options& options, const urm::Budget& clock,
             Claim& claim) {
  struct TooLong : std::exception {};
  std::string text;
  const auto keep = [&](std::string_view more) {
    if ((text += more).size() > std::min<std::uint64_t>(draft.bytes(), Draft::kMostHeld)) {
      throw TooLong();
    }
  };
  Options leaping{.run = options.run, .certificate = keep, .withdraw = [&] { text.clear(); }};
  leaping.run.leap = urm::Leaping::on;
  leaping.run.timeout = clock.time_left();
  leaping.run.check_cost = {};
  leaping.run.progress = nullptr;
  try {
    Draft other(leaping);
    Proved brief = prove_into(other, flow, leaping);
    if (brief.outcome.status != urm::Status::diverges) {
      return;
    }
    claim = std::move(brief.claim);
  } catch (const TooLong&) {
    return;
  } catch (const input::Error& error) {
    if (error.fault() == input::Fault::rejected) {
      throw;
    }
    return;
  }
  draft.replace(text);
}

}  // namespace

void disown(const std::string& cause, const std::string& details) {
  throw input::Error(input::Fault::rejected, "the run is not certified: " + cause,
                     details + (details.empty() ? "" : "\n") +
                         "This is a fault in urm-spec, not in the program. No result is given.");
}

void vouching(const std::function<void()>& work) {
  try {
    work();
  } catch (const input::Error& error) {
    if (error.fault() == input::Fault::rejected) {
      disown("the checker rejected its derivation: " + error.cause(), error.advice());
    }
    throw;
  }
}

Proved prove(const urm::Program& program, const urm::Store& input, const Options& options) {
  const urm::Budget clock(options.run.timeout, options.run.interrupt);
  const urm::Flow flow(program, input);
  Draft draft(options);
  Proved proved = prove_into(draft, flow, options);
  if (draft.can_replace() && !options.keep_squashed &&
      options.run.leap == urm::Leaping::automatic &&
      proved.outcome.status == urm::Status::diverges && proved.outcome.endless.invariant.empty()) {
    shorten(draft, flow, options, clock, proved.claim);
  }
  draft.release();
  return proved;
}

urm::Outcome run(const urm::Program& program, const urm::Store& input, const Options& options,
                 Prover prover) {
  Proved proved;
  vouching([&] { proved = prover(program, input, options); });
  auto& [outcome, claim] = proved;
  if (const auto difference = program_difference(claim, program)) {
    disown(*difference);
  }
  if (const auto difference = input_difference(claim, input)) {
    disown(*difference);
  }
  if (claim.kind != kind_for(outcome.status) ||
      (claim.kind == Claim::Kind::reaches && claim.instruction - 1 != outcome.instruction) ||
      (claim.kind != Claim::Kind::diverges && claim.output != claimed(outcome.registers))) {
    disown("the engine ended in another state than the one that was proved");
  }
  if (claim.kind != Claim::Kind::diverges) {
    if (claim.steps != outcome.steps) {
      disown("the engine counted other steps than those that were proved");
    }
    outcome.registers = store_of(claim.output);
  }
  return outcome;
}

urm::Outcome run(const urm::Program& program, const urm::Store& input, const Options& options) {
  return run(program, input, options, prove);
}

}  // namespace certify
