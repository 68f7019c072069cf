// The debugger's commands, in gdb's words, and what each prints.
#pragma once

#include <string_view>

#include "cli/base/program_arguments.hpp"
#include "cli/debug/expressions.hpp"
#include "urm/debug/debugger.hpp"

namespace cli {

class Session {
 public:
  Session(const Job& job, const input::Limits& limits, const std::atomic<bool>& interrupt);

  // The commands, for `help` and --help.
  static std::string command_list();

  // Carries out one line. Throws input::Error if that makes no sense, and then changes nothing.
  void execute(std::string_view line);
  [[nodiscard]] bool over() const { return over_; }
  void show_position() const;

 private:
  struct Entry;
  static std::span<const Entry> entries();

  void step(std::string_view rest);
  void back(std::string_view rest);
  void next(std::string_view rest);
  void previous(std::string_view rest);
  void finish(std::string_view rest);
  void go_on(std::string_view rest);
  void go_back(std::string_view rest);
  void run(std::string_view rest);
  void start(std::string_view rest);
  void add_breakpoint(std::string_view rest);
  void watch(std::string_view rest);
  void remove(std::string_view rest);
  void show(std::string_view rest);
  void info(std::string_view rest);
  void list(std::string_view rest);
  void where(std::string_view rest);
  void help(std::string_view rest);
  void quit(std::string_view rest);

  [[nodiscard]] urm::Value count(std::string_view rest) const;
  // The innermost call that the next instruction is a part of, if any.
  [[nodiscard]] const urm::Call* present_call() const;
  void repeat(std::string_view rest, bool forwards);
  urm::Stop over_next();
  urm::Stop over_previous();
  [[nodiscard]] Scope scope() const { return {listing_, debugger_.run().instruction(), limits_}; }
  void add(const Stopping& stopping);
  [[nodiscard]] std::string call_text(std::uint64_t index) const;
  [[nodiscard]] std::string instruction_text(std::uint64_t index) const;
  void show_stop(const urm::Stop& stop) const;

  const urm::Listing& listing_;
  const input::Limits& limits_;
  urm::Debugger debugger_;
  // Each breakpoint in words, and the debugger's own that it is made of.
  std::map<unsigned, std::pair<std::string, std::vector<unsigned>>> breakpoints_;
  unsigned last_number_ = 0;
  bool over_ = false;
};

}  // namespace cli
