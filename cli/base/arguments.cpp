#include "cli/base/arguments.hpp"

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "cli/base/output.hpp"
#include "input/error.hpp"
#include "input/suggestion.hpp"
#include "urm/reader.hpp"

namespace cli {

struct Arguments::Parser {
  CLI::App app;
  std::string section = "Options";

  Parser(const std::string& invocation, const std::string& description)
      : app(description, invocation) {}

  CLI::Option* add(const std::string& names, const std::string& value, const std::string& help,
                   Take take) {
    const auto take_each = [take = std::move(take), name = names.substr(names.rfind(',') + 1)](
                               const CLI::results_t& words) {
      try {
        for (const std::string& word : words) {
          take(word);
        }
      } catch (const input::Error& error) {
        throw input::Error(error.fault(), name + ": " + error.cause(), error.advice());
      }
      return true;
    };
    return app.add_option(names, take_each, help)
        ->type_name(value)
        ->group(help.empty() ? "" : section);
  }

  [[noreturn]] void refuse_option(const std::string& name) const {
    std::vector<std::string> known;
    for (const CLI::Option* option : app.get_options()) {
      for (const std::string& each : option->get_lnames()) {
        known.push_back("--" + each);
      }
    }
    throw input::Error(input::Fault::unreadable,
                       fmt::format("there is no option {}", input::quoted(name)),
                       input::suggesting(name, {known.begin(), known.end()},
                                         fmt::format("See {} --help.", app.get_name())));
  }

  // CLI11 would only say that a word was not expected, and would read `-output` as `-o utput`.
  void check_options(std::span<const std::string> words) const {
    for (std::size_t at = 0; at < words.size() && words[at] != "--"; ++at) {
      const std::string& word = words[at];
      if (word.size() < 2 || word[0] != '-' || (word[1] >= '0' && word[1] <= '9')) {
        continue;
      }
      if (word[1] == '.') {
        static_cast<void>(urm::read_value(word));
      }
      const std::string name = word.substr(0, word.find('='));
      const bool is_long = word[1] == '-';
      const std::string spelt = is_long ? name : name.substr(0, 2);
      const CLI::Option* const option = app.get_option_no_throw(spelt);
      if (option == nullptr || (!is_long && app.get_option_no_throw('-' + name) != nullptr)) {
        refuse_option(name);
      }
      if (option == app.get_help_ptr()) {
        return;
      }
      at += word == spelt && option->get_items_expected_min() > 0 ? 1U : 0U;
    }
  }
};

Arguments::Arguments(const std::string& invocation, const std::string& description)
    : parser_(std::make_unique<Parser>(invocation, description)) {
  parser_->app.set_help_flag("-h,--help", "show this help");
  parser_->app.set_version_flag("--version", "", "show the version");
  parser_->app.get_formatter()->column_width(32);
}

Arguments::~Arguments() = default;

void Arguments::section(const std::string& heading) {
  parser_->section = heading;
}

void Arguments::option(const std::string& names, const std::string& value, const std::string& help,
                       Take take) {
  parser_->add(names, value, help, std::move(take))
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
}

void Arguments::options(const std::string& names, const std::string& value, const std::string& help,
                        Take take) {
  parser_->add(names, value, help, std::move(take))
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

void Arguments::flag(const std::string& names, const std::string& help, bool& set) {
  parser_->app
      .add_flag_callback(
          names, [&set] { set = true; }, help)
      ->group(parser_->section);
}

void Arguments::positional(const std::string& name, const std::string& help, std::string& word) {
  parser_->app.add_option(name, word, help)->required()->type_name("");
}

void Arguments::positionals(const std::string& name, const std::string& help,
                            std::vector<std::string>& words, bool required) {
  parser_->app.add_option(name, words, help)->required(required)->type_name("");
}

void Arguments::examples(const std::string& text) {
  parser_->app.footer(text);
}

bool Arguments::parse(std::span<const std::string> words) {
  CLI::App& app = parser_->app;
  parser_->check_options(words);
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
    return true;
  } catch (const CLI::CallForHelp&) {
    print(app.help());
  } catch (const CLI::CallForVersion&) {
    print(fmt::format("{} {}\n", app.get_name().substr(0, app.get_name().find(' ')),
                      URM_SPEC_VERSION));
  } catch (const CLI::ParseError& error) {
    throw input::Error(input::Fault::unreadable, error.what(),
                       fmt::format("See {} --help.", app.get_name()));
  }
  return false;
}

}  // namespace cli
