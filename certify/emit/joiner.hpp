// Cuts the run into windows, and decides which are worth a lemma.
//
// A lemma costs far more to prove than to use. So windows start as single blocks, and as the rounds
// of the engine's hot paths. Two that keep following each other are joined, once that would have
// saved as much as it costs. The choice depends on the calls so far, and on nothing else.
#pragma once

#include <functional>
#include <string>
#include <unordered_map>
#include <vector>

#include "certify/emit/windows.hpp"

namespace certify {

class Joiner {
 public:
  // `use` gets the windows that make up the run, in order.
  Joiner(const urm::RunOptions& options, Windows& windows, std::function<void(const Window&)> use);

  // The next block is left this way.
  void add(std::uint8_t way);

  // So many rounds come next. Returns false, and takes none, unless the round is worth a window.
  bool add(urm::Ways ways, std::uint64_t rounds);

  // Passes on all that is waiting for what follows it.
  void flush();

  // The same, and forgets every window.
  void start_afresh();

  // Where the run has got to. It may be set only when nothing is waiting.
  [[nodiscard]] urm::BlockId block() const { return block_; }
  void resume_at(urm::BlockId block) { block_ = block; }

 private:
  struct SeenRound {
    std::uint64_t seen = 0;
    Window* window = nullptr;
  };
  struct Count {
    std::uint64_t pair = 0;
    std::uint64_t seen = 0;
  };

  [[nodiscard]] std::uint64_t price(std::size_t length) const;
  bool worth_joining(const Window& first, const Window& second);
  void push(Window* window);
  void push_rounds(Window& window, std::uint64_t rounds);
  void end_lap();
  void pass_on_oldest();

  Windows& windows_;
  std::function<void(const Window&)> use_;
  std::size_t longest_;
  urm::BlockId block_ = 0;
  std::vector<Window*> waiting_;
  Window* lap_ = nullptr;  // So many rounds of it come after those that are waiting.
  std::uint64_t lap_rounds_ = 0;
  std::unordered_map<std::string, SeenRound> rounds_;  // By head and ways.
  std::string key_;
  std::vector<Count> counts_;  // Of neighbours. A new pair takes the place of any other.
  std::uint64_t patience_ = 1;
  std::uint64_t eager_ = 16;  // Short windows that may still be proved at first sight.
};

}  // namespace certify
