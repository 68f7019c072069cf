// The folder of `decide`. A machine's files are named after its text, so any list and any process
// finds them. Each is written whole or not at all, and the record comes last.
//
//   NAME.llfp.zst   the certificate, if it is settled
//   NAME.json       the record: what --json prints, how it was read, and how long it was given
//   holdouts.txt    all machines of the folder that are not settled
#pragma once

#include <filesystem>
#include <mutex>

#include "cli/deciding/machines.hpp"

namespace cli {

class Archive {
 public:
  // `list` is the file that is read. It may be the folder's own holdouts.txt.
  Archive(const std::string& folder, std::string list);

  // cli::decide, unless the folder has the answer, or has failed to find one in as much time. Any
  // number of threads may call it.
  Decision decide(const Machine& machine, const urm::Conventions& conventions,
                  certify::Options options);
  void write_holdouts();

 private:
  [[nodiscard]] std::string holdouts() const;

  std::filesystem::path folder_;
  std::string list_;
  std::mutex naming_;  // Only one file at a time can have a temporary name.
};

}  // namespace cli
