// What `stride` remembers of a run: a track for each Jump, and the trail of all Jumps together.
// Both are kept twice, for retired gaps and for forecast ones. Gaps wrap round, as unsigned words.
//
// A stretch is a part of the run in which no conditional Jump is taken. Within one there is only
// one way from a Jump back to itself, which is why its gap tends to move by a fixed stride there.
#pragma once

#include <cstdint>

#include "urm/predictors/counters.hpp"

namespace urm {

struct Track {
  std::uint64_t gap = 1;       // The last.
  std::uint64_t stride = 0;    // Its last change within a stretch,
  std::uint64_t change = 0;    // and between two stretches, from a gap that was not 0.
  std::uint64_t stretch = 0;   // The one in which the Jump last ran.
  std::uint64_t start = 1;     // The first gap of that stretch.
  std::uint64_t restart = 1;   // The gap that followed 0 last time.
  std::uint64_t gaps = 0;      // A byte's hash of each of the last gaps, strides apart,
  std::uint64_t restarts = 0;  // and of each of the last restarts.
  std::uint64_t outcomes = 0;  // A bit for each of the last outcomes, strides apart.
  std::uint16_t streak = 0;    // How often the stride has held since it last failed,
  std::uint16_t patience = 1;  // and how often it must, to be relied on.

  static constexpr std::uint64_t kStorageBits = 9 * 64 + 2 * 16;

  [[nodiscard]] bool steady() const { return streak >= patience; }
};

struct Trail {
  std::uint64_t stretch = 1;
  std::uint64_t taken = 0;     // 16 bits of the address of each of the last taken Jumps.
  std::uint64_t outcomes = 0;  // As in a track, but of all Jumps.
  std::uint64_t gap = 0;       // Of the last Jump.
  std::uint64_t ended = 0;     // The restart of the last taken Jump: how long its loop was.
  std::uint64_t ended_before = 0;

  static constexpr std::uint64_t kStorageBits = 6 * 64;

  // Names the way by which the Jump was reached: the Jumps taken since it last ran, up to four.
  [[nodiscard]] std::uint64_t context(std::uint64_t instruction, const Track& track) const {
    const std::uint64_t since = stretch - track.stretch;
    const std::uint64_t way = since >= 4 ? taken : low_bits(taken, 16 * since);
    return scatter(way ^ way >> 29U ^ scatter(shifted(instruction + 1, track.gap == 0)));
  }

  // Moves the track and the trail past a gap that was no mere stride.
  void pass(std::uint64_t instruction, Track& track, std::uint64_t next) {
    const std::uint64_t digest = scatter(next + 1) >> 56U;
    if (track.gap == 0 || track.stretch == 0) {
      track.restart = next;
      track.restarts = track.restarts << 8U | digest;
    } else if (track.stretch != stretch) {
      track.change = next - track.gap;
    }
    if (track.stretch != stretch) {
      track.start = next;
      track.stretch = stretch;
    }
    track.gaps = track.gaps << 8U | digest;
    track.gap = gap = next;
    if (next == 0) {
      take(instruction, track);
    } else {
      track.outcomes = shifted(track.outcomes, false);
      outcomes = shifted(outcomes, false);
    }
  }

  // The Jump is taken, which ends the stretch.
  void take(std::uint64_t instruction, Track& track) {
    track.outcomes = shifted(track.outcomes, true);
    outcomes = shifted(outcomes, true);
    taken = taken << 16U | low_bits(instruction + 1, 16);
    ++stretch;
    if (track.restart != 0) {
      ended_before = ended;
      ended = track.restart;
    }
  }
};

}  // namespace urm
