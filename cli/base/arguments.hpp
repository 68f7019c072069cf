// The options of one command. CLI11 parses them, behind this header so that it compiles once.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace cli {

class Arguments {
 public:
  // Gets an option's value. An input::Error that it throws is reported with the option's name.
  using Take = std::function<void(const std::string&)>;

  // `invocation` is how the command is called, as in "urm-spec verify".
  Arguments(const std::string& invocation, const std::string& description);
  ~Arguments();

  // The heading in --help for the options that follow.
  void section(const std::string& heading);
  // `names` is like "-o,--output". An option with no help is hidden. If it is given again, the
  // last value counts, with a warning.
  void option(const std::string& names, const std::string& value, const std::string& help,
              Take take);
  // The same, for what is to be checked. A second value is refused, since the first would seem to
  // have been checked too.
  void check(const std::string& names, const std::string& value, const std::string& help,
             Take take);
  // The same, for an option that may be given several times.
  void options(const std::string& names, const std::string& value, const std::string& help,
               Take take);
  void flag(const std::string& names, const std::string& help, bool& set);
  void positional(const std::string& name, const std::string& help, std::string& word);
  void positionals(const std::string& name, const std::string& help,
                   std::vector<std::string>& words, bool required);
  // Text for the end of --help.
  void examples(const std::string& text);

  // Returns false if the words asked for --help or --version, which it has then printed.
  bool parse(std::span<const std::string> words);
  // Those that were parsed.
  [[nodiscard]] const std::vector<std::string>& words() const { return words_; }

 private:
  struct Parser;
  std::unique_ptr<Parser> parser_;
  std::vector<std::string> words_;
};

}  // namespace cli
