// Each part on its own, in this process: the engines, the emitter, the kernel and its reader.
#include <filesystem>
#include <fstream>

#include <fmt/format.h>

#include "certify/emit/emitter.hpp"
#include "certify/trusted/certificate.hpp"
#include "certify/verify.hpp"
#include "harness.hpp"

namespace bench {
namespace {

using benchmark::Counter;
using benchmark::State;

constexpr std::uint64_t kSteps = 20'000'000;

// Reports the time for each of `count` things that an iteration does.
void per(State& state, const std::string& thing, std::uint64_t count) {
  state.counters["per_" + thing] =
      Counter(static_cast<double>(count), Counter::kIsIterationInvariantRate | Counter::kInvert);
}

urm::RunOptions stepping(urm::Engine engine) {
  return {.engine = engine, .threads = 1, .leap = urm::Leaping::off, .max_steps = kSteps};
}

void engine(State& state, const Workload& workload, urm::Engine which) {
  const urm::Program program = workload.listing().program;
  const urm::Store input = workload.store();
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(urm::run(program, input, stepping(which)));
  }
  per(state, "step", kSteps);
}

struct Recording final : urm::Observer {
  void retire(const urm::Retired& retired) override {
    batches.emplace_back(std::vector(retired.ways.begin(), retired.ways.end()),
                         std::vector(retired.laps.begin(), retired.laps.end()));
  }
  void finish(std::uint32_t steps) override { tail = steps; }

  std::vector<std::pair<std::vector<std::uint8_t>, std::vector<urm::Lap>>> batches;
  std::uint32_t tail = 0;
};

// A recorded run, so that no engine is timed. The emitter always hands its terms to the kernel.
void emitter(State& state, const Workload& workload, bool printing) {
  const urm::Flow flow(workload.listing().program, workload.store());
  Recording run;
  const urm::Outcome outcome =
      urm::run_without_leaps(flow, stepping(urm::Engine::speculative), &run);
  certify::Options options;
  if (printing) {
    options.certificate = [](std::string_view text) { benchmark::DoNotOptimize(text.data()); };
  }
  urm::with_threads(1, [&] {
    while (state.KeepRunning()) {
      certify::Draft draft(options);
      certify::Emitter emitter(flow, options, draft);
      for (const auto& [ways, laps] : run.batches) {
        emitter.retire({ways, laps});
      }
      emitter.finish(run.tail);
      benchmark::DoNotOptimize(emitter.conclude());
    }
  });
  per(state, "lock", outcome.speculation.conditional);
}

// From text, on one thread.
void kernel(State& state, const Workload& workload, bool fast_paths) {
  std::string text;
  certify::Options options{stepping(urm::Engine::speculative), false,
                           [&](std::string_view piece) { text += piece; }};
  options.run.max_steps = fast_paths ? kSteps : kSteps / 20;
  const urm::Outcome outcome = certify::run(workload.listing().program, workload.store(), options);
  urm::with_threads(1, [&] {
    while (state.KeepRunning()) {
      llfp::Signature signature({}, fast_paths);
      input::Source source = input::Source::memory("run.llfp", text);
      benchmark::DoNotOptimize(certify::CertificateDialect().verify(source, signature));
    }
  });
  per(state, "lock", outcome.speculation.conditional);
  state.SetBytesProcessed(state.iterations() * static_cast<std::int64_t>(text.size()));
}

void check_twelf(State& state) {
  std::error_code absent;
  std::vector<std::string> texts;
  for (const auto& file :
       std::filesystem::directory_iterator(project_path("../shared/twelf/accept"), absent)) {
    texts.push_back(input::Source::file(file.path()).whole());
  }
  if (texts.empty()) {
    state.SkipWithError("../shared/twelf is absent");
    return;
  }
  std::int64_t bytes = 0;
  while (state.KeepRunning()) {
    for (const std::string& text : texts) {
      benchmark::DoNotOptimize(llfp::check(input::Source::memory("signature", text)));
      bytes += static_cast<std::int64_t>(text.size());
    }
  }
  state.SetBytesProcessed(bytes);
}

// Families and rules in a chain, each of which uses the one before.
void check_chain(State& state, std::uint64_t declarations) {
  std::string text = "n : type. s : n -> n. p0 : n -> n -> type.\n";
  for (std::uint64_t link = 1; link <= declarations / 2; ++link) {
    text += fmt::format(
        "p{0} : n -> n -> type.\nr{0} : {{x:n}} {{y:n}} p{1} x (s y) -> p{0} (s x) y.\n", link,
        link - 1);
  }
  // As a process, since a small signature would otherwise reuse memory that a large one must ask
  // for.
  std::ofstream(scratch_path("chain.llfp")) << text;
  time_process(state, {built_path("urm-spec"), "check", scratch_path("chain.llfp")});
  per(state, "declaration", declarations);
}

const Suite parts_suite([] {
  for (const Workload& each : workloads()) {
    if (each.name != "multiply" && each.name != "prime") {
      continue;
    }
    add("engine-sequential/" + each.name,
        [&](State& state) { engine(state, each, urm::Engine::sequential); });
    add("engine-speculative/" + each.name,
        [&](State& state) { engine(state, each, urm::Engine::speculative); });
    add("emitter-and-kernel/" + each.name, [&](State& state) { emitter(state, each, false); });
    add("emitter-kernel-and-printer/" + each.name,
        [&](State& state) { emitter(state, each, true); });
    add("kernel-from-text/" + each.name, [&](State& state) { kernel(state, each, true); });
    add("kernel-plain-path/" + each.name, [&](State& state) { kernel(state, each, false); });
  }
  add("check/twelf", check_twelf);
  add("check-1x/chain", [](State& state) { check_chain(state, 50'000); });
  add("check-10x/chain", [](State& state) { check_chain(state, 500'000); });
  add_ratio("checking ten times the declarations", "check-10x", "check-1x");
});

}  // namespace
}  // namespace bench
