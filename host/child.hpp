// Another program that runs beside us, and never outlives us. It has a process group of its own, so
// that whatever it starts can be ended with it.
#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include <sys/types.h>

namespace host {

class Child {
 public:
  struct End {
    bool by_signal;
    int number;  // The exit status, or the signal.
  };

  // Starts `words`, the first of which is looked for on the path, with these descriptors as its
  // standard streams. Throws std::system_error.
  Child(std::vector<std::string> words, int in, int out, int error);
  // Kills the whole group.
  ~Child();
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  [[nodiscard]] std::optional<End> end_within(std::chrono::milliseconds time) const;

  // From now on its group gets only the processor time that others leave.
  void put_last() const;

  // For a process that is itself a Child. Those that it starts from now on stay in its group, so
  // that they end and give way with it.
  static void keep_in_our_group();

  // Kills the groups of all that are alive, and lets no more start. A signal handler may call it.
  static void kill_all();

 private:
  pid_t process_ = 0;
  pid_t target_ = 0;  // What `kill` is given: minus its group, if it has one.
};

}  // namespace host
