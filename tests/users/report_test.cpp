// urm-spec report: its counts against the engine's, and the bounds of its page.
#include <fmt/format.h>

#include "cli/report/graph.hpp"
#include "support/catch.hpp"
#include "support/model.hpp"
#include "support/shell.hpp"

using test::has;

TEST_CASE("the observed counts add up to the run's") {
  test::Random random(5);
  for (int round = 0; round < 150; ++round) {
    const urm::Program program =
        round % 2 == 0 ? test::random_loops(random) : test::random_program(random);
    const urm::Store input = test::random_input(random, program);
    INFO(test::describe(program, input));
    const urm::RunOptions options{.predictor = round % 3 == 0 ? "bimodal" : "stride",
                                  .depth = 1U << test::below(random, 8),
                                  .max_steps = 1 + test::below(random, 3000)};
    const urm::Outcome outcome = urm::run(program, input, options);
    const urm::Flow flow(program, input);
    const cli::Observation seen = cli::observe(flow, options, outcome);
    REQUIRE(seen.outcome.speculation == outcome.speculation);
    std::uint64_t steps = 0;
    std::uint64_t wrong = 0;
    for (std::size_t at = 0; at < program.size(); ++at) {
      steps += seen.left[at][0] + seen.left[at][1];
      wrong += seen.mispredicted[at][0] + seen.mispredicted[at][1];
    }
    REQUIRE(outcome.steps == steps);
    REQUIRE(wrong == outcome.speculation.mispredicted);
    for (const cli::ObservedWindow& window : seen.windows) {
      for (std::size_t at = 0; at < window.guesses.size() && at <= window.wrong.value_or(at);
           ++at) {
        const cli::ObservedGuess& guess = window.guesses[at];
        REQUIRE(((guess.left == guess.right) != guess.taken) == (window.wrong == at));
      }
    }
    // Counting by leaps must agree with counting by watching.
    if (outcome.status == urm::Status::halted) {
      cli::Observation partial = seen;
      partial.whole = false;
      const cli::Graph watched = cli::flow_graph({}, flow, seen, outcome, {});
      const cli::Graph leapt = cli::flow_graph({}, flow, partial, outcome, {});
      for (std::size_t at = 0; at < watched.edges.size(); ++at) {
        REQUIRE(watched.edges[at].taken == leapt.edges.at(at).taken);
      }
    }
  }
}

TEST_CASE("a long run is summarised, and its edges are still counted in full") {
  const test::Scratch scratch;
  const std::string page = scratch.path("run.html");
  REQUIRE(test::shell("urm-spec report programs/multiply.urm 10^12 10^9 -o " + page).code == 0);
  CHECK_THAT(test::read_file(page), has("first 10,000,000 steps"));
  CHECK_THAT(test::read_file(page),
             has("<td>3<td>4<td>R1 ≠ R5<td>1,000,000,000,000,000,000,000\n"));
  CHECK_THAT(test::read_file(page), !has("<th>mispredicted"));
}

TEST_CASE("the page of a large program with long comments and numbers stays under 2 MB") {
  const test::Scratch scratch;
  std::string program;
  for (int block = 0; block < 1500; ++block) {
    program += fmt::format("J(18446744073709551615,2,{}) # {}\nS(2)\n", 2 * block + 3,
                           std::string(3000, '"'));
  }
  scratch.write("large.urm", program);
  REQUIRE(
      test::shell("urm-spec report large.urm 10^500 10^500 -o run.html", scratch.folder()).code ==
      0);
  CHECK(std::filesystem::file_size(scratch.path("run.html")) < 2'000'000);
  CHECK_THAT(test::read_file(scratch.path("run.html")), has("the busiest 100 of 3,000 blocks"));
}

TEST_CASE("the page states the claim however the run ends") {
  const auto [words, code, says] = GENERATE(table<std::string, int, std::string>({
      {"half.urm 7", 4, "<strong>never halts</strong>"},
      {"half.urm 8 --max-steps 3", 3, "<strong>reaches</strong> instruction 4"},
  }));
  const test::Ran ran = test::shell("urm-spec report programs/" + words +
                                    " -o /dev/stdout | cat\n" + "exit ${PIPESTATUS[0]}");
  CHECK(ran.code == code);
  CHECK_THAT(ran.out, has(says));
}

TEST_CASE("without Graphviz the page has the edges as a table, and the way out is named") {
  const test::Scratch scratch;
  const test::Ran ran = test::shell("PATH= " + (test::build_folder() / "urm-spec").string() +
                                    " report programs/add.urm 3 4 -o " + scratch.path("run.html"));
  CHECK(ran.code == 0);
  CHECK_THAT(ran.err, has("Install Graphviz"));
  CHECK_THAT(test::read_file(scratch.path("run.html")), has("<details open>"));
}
