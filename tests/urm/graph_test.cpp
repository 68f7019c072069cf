#include "urm/graph.hpp"

#include "support/catch.hpp"
#include "support/model.hpp"

namespace {

// What can be reached from `from` in one step or more, without going on from where `stops`.
template <class Stops>
std::set<std::uint64_t> reached_from(const urm::Flow& flow, std::uint64_t from, Stops stops) {
  std::set<std::uint64_t> reached;
  for (std::vector<std::uint64_t> waiting{from}; !waiting.empty();) {
    const std::uint64_t at = waiting.back();
    waiting.pop_back();
    if (!flow.halts_at(at) && !stops(at)) {
      for (const std::uint64_t next :
           {flow.after(at), flow.code()[at].is_conditional() ? at + 1 : flow.after(at)}) {
        if (reached.insert(next).second) {
          waiting.push_back(next);
        }
      }
    }
  }
  return reached;
}

}  // namespace

TEST_CASE(
    "every cycle passes the head of a loop, and a halt is in reach where a path leads to one") {
  test::Random random(1);
  int heads = 0;
  for (int trial = 0; trial < 500; ++trial) {
    const urm::Program program =
        trial % 2 == 0 ? test::random_program(random) : test::random_loops(random);
    INFO(test::describe(program, {}));
    const urm::Flow flow(program, {});
    urm::Budget budget;
    const urm::ControlGraph graph(flow, budget);
    const auto nowhere = [](std::uint64_t) { return false; };
    for (const std::uint64_t at : reached_from(flow, 0, nowhere)) {
      const std::set<std::uint64_t> ahead = reached_from(flow, at, nowhere);
      const auto halts = [&](std::uint64_t each) { return flow.halts_at(each); };
      REQUIRE(graph.may_halt(at) == (halts(at) || std::ranges::any_of(ahead, halts)));
      REQUIRE(!reached_from(flow, at, [&](std::uint64_t each) {
                 return graph.loop_at(each) != nullptr;
               }).contains(at));
      if (const urm::Loop* const loop = graph.loop_at(at)) {
        ++heads;
        const auto inside =
            reached_from(flow, at, [&](std::uint64_t each) { return !loop->contains(each); });
        REQUIRE(std::ranges::includes(inside, loop->instructions));
      }
    }
  }
  CHECK(heads > 500);
}
