#include "urm/engine/words.hpp"

#include <algorithm>
#include <numeric>

namespace urm {
namespace {

// Words start below this and grow by less, so their differences fit a signed word.
constexpr std::uint64_t kRoom = std::uint64_t{1} << 61;

}  // namespace

Words::Words(std::span<const Value> values) : cells_(values.size()), anchors_(1), horizon_(kRoom) {
  if (std::all_of(values.begin(), values.end(), [](const Value& each) { return each < kRoom; })) {
    std::transform(values.begin(), values.end(), cells_.begin(),
                   [](const Value& each) { return each.get_ui(); });
    return;
  }
  horizon_ = kRoom / values.size() - 1;
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](std::size_t a, std::size_t b) { return values[a] < values[b]; });
  for (const std::size_t cell : order) {
    const Value gap = values[cell] - anchors_.back().value;
    if (gap != 0) {
      const std::uint64_t kept = gap > horizon_ ? horizon_ + 1 : gap.get_ui();
      anchors_.push_back({anchors_.back().word + kept, values[cell]});
    }
    cells_[cell] = anchors_.back().word;
  }
}

void Words::expand(std::span<Value> values) const {
  for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
    const Anchor& anchor = *std::prev(
        std::upper_bound(anchors_.begin(), anchors_.end(), cells_[cell],
                         [](std::uint64_t word, const Anchor& each) { return word < each.word; }));
    values[cell] = anchor.value + (cells_[cell] - anchor.word);
  }
}

}  // namespace urm
