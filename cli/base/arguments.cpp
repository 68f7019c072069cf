#include "cli/base/arguments.hpp"

#include <map>
#include <set>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include "cli/base/help.hpp"
#include "cli/base/output.hpp"
#include "input/error.hpp"
#include "input/suggestion.hpp"
#include "urm/reader.hpp"

namespace cli {
namespace {

// CLI11 reads meanings into some values, such as `[x,y]`, `++` and the empty one, and which depends
// on its version. So it gets every value with this in front.
constexpr char kShield = '\x1F';

bool looks_like_option(const std::string& word) {
  return word.size() >= 2 && word[0] == '-' && (word[1] < '0' || word[1] > '9');
}

}  // namespace

struct Arguments::Parser {
  CLI::App app;
  Help help;
  std::string section = "Options";
  std::set<const CLI::Option*> checks;

  Parser(const std::string& invocation, const std::string& description)
      : app(description, invocation), help(invocation, description) {}

  CLI::Option* add(const std::string& names, Take take) {
    const auto take_each = [take = std::move(take), name = names.substr(names.rfind(',') + 1)](
                               const CLI::results_t& words) {
      try {
        for (const std::string& word : words) {
          take(word.substr(1));
        }
      } catch (const input::Error& error) {
        throw input::Error(error.fault(), name + ": " + error.cause(), error.advice());
      }
      return true;
    };
    return app.add_option(names, take_each, "");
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

  // How `word` names its option: `-o` or `--output`. CLI11 would only say that a word was not
  // expected, and would read `-output` as `-o utput`.
  [[nodiscard]] std::string option_in(const std::string& word) const {
    if (word[1] == '.') {
      static_cast<void>(urm::read_value(word));
    }
    const std::string name = word.substr(0, word.find('='));
    const bool is_long = word[1] == '-';
    std::string spelt = is_long ? name : name.substr(0, 2);
    if (app.get_option_no_throw(spelt) == nullptr ||
        (!is_long && app.get_option_no_throw('-' + name) != nullptr)) {
      refuse_option(name);
    }
    return spelt;
  }

  // The first of `rest`, as the value of `option`. If that is an option too, the value is missing.
  [[nodiscard]] const std::string& value_for(const std::string& option,
                                             std::span<const std::string> rest) const {
    if (rest.empty()) {
      throw input::Error(input::Fault::unreadable, fmt::format("{} needs a value", option),
                         fmt::format("See {} --help.", app.get_name()));
    }
    const std::string& word = rest.front();
    if (looks_like_option(word) &&
        app.get_option_no_throw(word.substr(0, word.find('='))) != nullptr) {
      throw input::Error(
          input::Fault::unreadable,
          fmt::format("{} needs a value, and {} is an option", option, input::quoted(word)),
          fmt::format("For a file of that name, write ./{}.", word));
    }
    return word;
  }

  void look_at_repeat(const CLI::Option& option, const std::string& earlier,
                      const std::string& later) const {
    if (earlier == later || option.get_multi_option_policy() != CLI::MultiOptionPolicy::TakeLast) {
      return;
    }
    const std::string cause = fmt::format("{} is given twice, as {} and as {}", option.get_name(),
                                          input::quoted(earlier), input::quoted(later));
    if (checks.contains(&option)) {
      throw input::Error(input::Fault::unreadable, cause,
                         "Keep one, or run the command once for each.");
    }
    warn(cause, "The later one counts.");
  }

  // `words` with each value shielded, and apart from its option.
  [[nodiscard]] std::vector<std::string> shielded(std::span<const std::string> words) const {
    std::vector<std::string> safe;
    std::map<const CLI::Option*, std::string> given;
    bool options_ended = false;
    for (std::size_t at = 0; at < words.size(); ++at) {
      const std::string& word = words[at];
      if (options_ended || !looks_like_option(word)) {
        safe.push_back(kShield + word);
        continue;
      }
      if (word == "--") {
        options_ended = true;
        continue;
      }
      const std::string spelt = option_in(word);
      const CLI::Option* const option = app.get_option_no_throw(spelt);
      if (option == app.get_help_ptr()) {
        return {spelt};
      }
      if (option->get_items_expected_min() == 0) {
        safe.push_back(word);
        continue;
      }
      const std::string value = word == spelt
                                    ? value_for(spelt, words.subspan(++at))
                                    : word.substr(spelt.size() + (word[1] == '-' ? 1 : 0));
      look_at_repeat(*option, given.emplace(option, value).first->second, value);
      given[option] = value;
      safe.insert(safe.end(), {spelt, kShield + value});
    }
    return safe;
  }
};

Arguments::Arguments(const std::string& invocation, const std::string& description)
    : parser_(std::make_unique<Parser>(invocation, description)) {
  parser_->app.set_help_flag("-h,--help");
  parser_->help.add_option(parser_->section, "-h,--help", "show this help");
  parser_->app.set_version_flag("--version", "");
  parser_->help.add_option(parser_->section, "--version", "show the version");
}

Arguments::~Arguments() = default;

void Arguments::section(const std::string& heading) {
  parser_->section = heading;
}

void Arguments::option(const std::string& names, const std::string& value, const std::string& help,
                       Take take) {
  parser_->add(names, std::move(take))->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  parser_->help.add_option(parser_->section, names + ' ' + value, help);
}

void Arguments::check(const std::string& names, const std::string& value, const std::string& help,
                      Take take) {
  option(names, value, help, std::move(take));
  parser_->checks.insert(parser_->app.get_option(names));
}

void Arguments::options(const std::string& names, const std::string& value, const std::string& help,
                        Take take) {
  parser_->add(names, std::move(take))->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  parser_->help.add_option(parser_->section, names + ' ' + value, help);
}

void Arguments::flag(const std::string& names, const std::string& help, bool& set) {
  parser_->app.add_flag_callback(names, [&set] { set = true; });
  parser_->help.add_option(parser_->section, names, help);
}

void Arguments::positional(const std::string& name, const std::string& help, std::string& word) {
  parser_->add(name, [&word](const std::string& given) { word = given; })->required();
  parser_->help.add_positional(name, help, false, true);
}

void Arguments::positionals(const std::string& name, const std::string& help,
                            std::vector<std::string>& words, bool required) {
  parser_->add(name, [&words](const std::string& given) { words.push_back(given); })
      ->expected(1, -1)
      ->allow_extra_args()
      ->required(required);
  parser_->help.add_positional(name, help, true, required);
}

void Arguments::examples(const std::string& text) {
  parser_->help.set_footer(text);
}

bool Arguments::parse(std::span<const std::string> words) {
  words_.assign(words.begin(), words.end());
  CLI::App& app = parser_->app;
  const std::vector<std::string> safe = parser_->shielded(words);
  try {
    app.parse(std::vector<std::string>(safe.rbegin(), safe.rend()));
    return true;
  } catch (const CLI::CallForHelp&) {
    print(parser_->help.text());
  } catch (const CLI::CallForVersion&) {
    print(fmt::format("{} {}\n", app.get_name().substr(0, app.get_name().find(' ')),
                      URM_SPEC_VERSION));
  } catch (const CLI::ParseError& error) {
    std::string cause = error.what();
    std::erase(cause, kShield);
    throw input::Error(input::Fault::unreadable, cause,
                       fmt::format("See {} --help.", app.get_name()));
  }
  return false;
}

}  // namespace cli
