// Seeded random programs of each language, against the plainest interpreter of that language: in
// every state on the way, in the count of steps, and in the result that a proof would fetch.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/catch.hpp"
#include "support/model.hpp"
#include "support/shell.hpp"
#include "urm/debug/rewinder.hpp"
#include "urm/languages/reading.hpp"
#include "urm/languages/values.hpp"

namespace {

using test::below;
using urm::Value;

constexpr std::size_t kSourceSteps = 40;
constexpr long kLargestValue = 2000;

using Variables = std::map<std::string, Value>;

// A program, and what its interpreter made of it.
struct Interpreted {
  std::string text;
  std::vector<std::string> inputs;
  std::string result;
  std::vector<std::pair<std::uint64_t, Variables>>
      steps{};  // The line of each, and the state after.
  Variables last{};
  bool halted = true;

  // Returns false once that is enough.
  bool step(std::uint64_t line) {
    steps.emplace_back(line, last);
    halted = steps.size() < kSourceSteps &&
             std::ranges::all_of(last, [](auto& each) { return each.second < kLargestValue; });
    return halted;
  }
};

Interpreted random_davis(test::Random& random) {
  const std::array<std::string, 4> names{"X1", "X2", "Y", "Z1"};
  struct Line {
    std::uint64_t kind, variable, other, label;
  };
  std::vector<Line> lines(1 + below(random, 8));
  Interpreted run{"", {}, "Y"};
  for (std::size_t at = 0; at < lines.size(); ++at) {
    const auto [kind, variable, other, label] = lines[at] = {
        below(random, 8), below(random, 4), below(random, 4), below(random, lines.size() + 1)};
    const std::array<std::string_view, 8> forms{
        "{0} <- {0} + 1",       "{0} ← {0} + 1", "{0} <- {0} - 1", "IF {0} != 0 GOTO A{2}",
        "IF {0} ≠ 0 GOTO A{2}", "GOTO A{2}",     "{0} <- 0",       "{0} <- {1}"};
    run.text +=
        fmt::format("[A{}] ", at + 1) +
        fmt::format(fmt::runtime(forms.at(kind)), names.at(variable), names.at(other), label + 1) +
        '\n';
  }
  run.last = {{"X1", below(random, 4)}, {"X2", below(random, 4)}, {"Y", 0}, {"Z1", 0}};
  run.inputs = {run.last["X1"].get_str(), run.last["X2"].get_str()};
  for (std::size_t at = 0; at < lines.size();) {
    const auto [kind, variable, other, label] = lines[at];
    Value& value = run.last[names.at(variable)];
    value = kind < 2    ? value + 1
            : kind == 2 ? std::max<Value>(value - 1, 0)
            : kind == 6 ? Value(0)
            : kind == 7 ? run.last[names.at(other)]
                        : value;
    const bool jumps = kind == 5 || ((kind == 3 || kind == 4) && value != 0);
    if (!run.step(std::exchange(at, jumps ? label : at + 1) + 1)) {
      break;
    }
  }
  return run;
}

// Its statements stand one a line. Each returns false once the run has gone far enough.
class RandomWhile {
 public:
  explicit RandomWhile(test::Random& random) : random_(random) {
    const Statement whole = block(0);
    run.last = {{"x0", 0}, {"x1", below(random, 5)}, {"x2", below(random, 5)}, {"x3", 0}};
    run.inputs = {run.last["x1"].get_str(), run.last["x2"].get_str()};
    whole();
  }

  Interpreted run{"", {}, "x0"};

 private:
  using Statement = std::function<bool()>;
  struct Number {
    std::string text;
    std::function<Value()> value;
  };

  std::string variable() { return fmt::format("x{}", below(random_, 4)); }

  std::uint64_t write(const std::string& line) {
    run.text += line + '\n';
    return ++lines_;
  }

  Number number(int levels) {
    if (levels == 0 || below(random_, 4) == 0) {
      const Value constant = below(random_, 20) == 0 ? 130 + below(random_, 9) : below(random_, 4);
      const std::string name = variable();
      return below(random_, 3) == 0
                 ? Number{constant.get_str(), [constant] { return Value(constant); }}
                 : Number{name, [this, name] { return run.last[name]; }};
    }
    const std::string sign =
        std::array{"+", "+", "-", "-", "*", "div", "mod"}.at(below(random_, 7));
    const Number left = number(levels - 1);
    const Number right = number(sign == "*" ? 0 : levels - 1);
    return {fmt::format("({} {} {})", left.text, sign, right.text), [=]() -> Value {
              const Value a = left.value();
              const Value b = right.value();
              return sign == "+"     ? Value(a + b)
                     : sign == "-"   ? std::max<Value>(a - b, 0)
                     : sign == "*"   ? Value(a * b)
                     : b == 0        ? Value(sign == "div" ? 0 : a)
                     : sign == "div" ? Value(a / b)
                                     : Value(a % b);
            }};
  }

  Number question(int levels) {
    if (levels > 0 && below(random_, 4) == 0) {
      const bool both = below(random_, 2) == 0;
      const Number left = question(levels - 1);
      const Number right = question(levels - 1);
      return {fmt::format("not ({}) {} ({})", left.text, both ? "and" : "or", right.text), [=] {
                return Value(both ? left.value() == 0 && right.value() != 0
                                  : left.value() == 0 || right.value() != 0);
              }};
    }
    const std::size_t sign = below(random_, 6);
    const Number left = number(below(random_, 4) == 0 ? 1 : 0);
    const Number right = number(0);
    return {fmt::format("{} {} {}", left.text, std::array{"=", "!=", "<", "<=", ">", ">="}.at(sign),
                        right.text),
            [=] {
              const int order = cmp(left.value(), right.value());
              return Value(std::array{order == 0, order != 0, (order < 0), order <= 0, (order > 0),
                                      order >= 0}
                               .at(sign));
            }};
  }

  Statement block(int depth) {
    std::vector<Statement> all(1 + below(random_, 3));
    std::ranges::generate(all, [&] { return statement(depth); });
    return [all] { return std::ranges::all_of(all, [](const Statement& each) { return each(); }); };
  }

  Statement statement(int depth) {
    const std::uint64_t kind = depth > 1 ? 0 : below(random_, 6);
    const std::string name = variable();
    const Number given = kind < 3 ? number(static_cast<int>(below(random_, 3))) : question(1);
    const std::uint64_t line =
        write(kind < 3    ? fmt::format("{} := {};", name, given.text)
              : kind == 3 ? fmt::format("LOOP {} DO", name)
                          : fmt::format("{} {} {}", kind == 4 ? "WHILE" : "IF", given.text,
                                        kind == 4 ? "DO" : "THEN"));
    if (kind < 3) {
      return [this, name, given, line] {
        run.last[name] = given.value();
        return run.step(line);
      };
    }
    const Statement body = block(depth + 1);
    if (kind == 5) {
      write("ELSE");
      const Statement other = block(depth + 1);
      write("END;");
      return [this, given, line, body, other] {
        return run.step(line) && (given.value() != 0 ? body : other)();
      };
    }
    write("END;");
    return [this, kind, name, given, line, body] {
      for (Value left = run.last[name]; run.step(line); --left) {
        if ((kind == 3 ? left : given.value()) == 0) {
          return true;
        }
        if (!body()) {
          break;
        }
      }
      return false;
    };
  }

  test::Random& random_;
  std::uint64_t lines_ = 0;
};

// As a GOTO program, with arrows, with decjz, or as its code number.
Interpreted random_counters(test::Random& random, const std::string& form) {
  struct Line {
    bool adds;
    std::uint64_t counter, next, empty;
  };
  const std::string stem = form == "goto" ? "x" : "R";
  std::vector<Line> lines(1 + below(random, form == "number" ? 3 : 7));
  Interpreted run{"", {}, stem + '0'};
  Value place = -1;
  for (std::size_t at = 0; at < lines.size(); ++at) {
    const bool onward = form == "goto" || form == "decjz";
    const auto [adds, counter, next, empty] = lines[at] = {
        below(random, 2) == 0, below(random, 3), onward ? at + 1 : below(random, lines.size() + 1),
        below(random, lines.size() + 1)};
    const auto pair = [](const Value& one, const Value& other) {
      return Value(((2 * other + 1) << one.get_ui()) - 1);
    };
    place += 2 + (adds ? pair(2 * counter, next) : pair(2 * counter + 1, pair(next, empty)));
    const std::string_view code =
        form == "goto"
            ? (adds ? "M{0}: x{1} := x{1} + 1;\n" : "M{0}: IF x{1} = 0 THEN GOTO M{3};\n")
        : form == "decjz" ? (adds ? "L{0}: inc r{1}\n" : "L{0}: decjz r{1} L{3}\n")
                          : (adds ? "L{0}: R{1}+ -> L{2}\n" : "L{0}: R{1}- -> L{2}, L{3}\n");
    run.text += form == "number" ? (at == 0 ? "2^" : " + 2^") + place.get_str()
                                 : fmt::format(fmt::runtime(code), at, counter, next, empty);
  }
  run.text +=
      form == "number" ? "" : fmt::format("{}{}: HALT\n", form == "goto" ? 'M' : 'L', lines.size());
  run.last = {{stem + '0', 0}, {stem + '1', below(random, 4)}, {stem + '2', below(random, 4)}};
  run.inputs = {run.last[stem + '1'].get_str(), run.last[stem + '2'].get_str()};
  for (std::size_t at = 0; at < lines.size();) {
    const auto [adds, counter, next, empty] = lines[at];
    Value& value = run.last[stem + std::to_string(counter)];
    const std::size_t line = form == "number" ? 1 : at + 1;
    at = adds || value > 0 ? next : empty;
    value += adds ? 1 : value > 0 && form != "goto" ? -1 : 0;
    if (!run.step(line)) {
      break;
    }
  }
  return run;
}

Interpreted random_fractran(test::Random& random) {
  std::vector<std::pair<Value, Value>> fractions(1 + below(random, 5));
  Interpreted run{"[", {}, below(random, 2) == 0 ? "e3" : "e5"};
  for (auto& [above, under] : fractions) {
    above = 1 + below(random, 40);
    under = 2 + below(random, 18);
    run.text += fmt::format("{}/{},\n", above.get_str(), under.get_str());
  }
  run.text += ']';
  Value number = 1 + below(random, 3000);
  run.inputs = {number.get_str()};
  const auto look = [&] {
    for (const int prime : {2, 3, 5, 7, 11, 13}) {
      Value rest;
      run.last[fmt::format("e{}", prime)] =
          mpz_remove(rest.get_mpz_t(), number.get_mpz_t(), Value(prime).get_mpz_t());
    }
  };
  look();
  while (true) {
    const auto fits = std::ranges::find_if(
        fractions, [&](auto& each) { return number * each.first % each.second == 0; });
    if (fits == fractions.end()) {
      return run;
    }
    number = number * fits->first / fits->second;
    look();
    if (!run.step(static_cast<std::uint64_t>(fits - fractions.begin()) + 1)) {
      return run;
    }
  }
}

void require_state(const urm::Rewinder& now, const urm::Listing& listing, const Variables& state) {
  for (const urm::Variable& each : urm::translation_of(listing)->variables) {
    CAPTURE(each.name, now.steps().get_str());
    REQUIRE((!state.contains(each.name) || now.value(each.gap) == state.at(each.name)));
  }
}

// Returns whether it halted.
bool agrees(const Interpreted& run, const std::string& kind) {
  CAPTURE(run.text, run.inputs);
  const urm::Listing listing =
      urm::read_for(urm::Purpose::run, input::Source::memory("test", run.text),
                    {.language = kind, .result_name = run.result}, {});
  const urm::Store input = urm::read_inputs(listing, run.inputs);
  const std::atomic<bool> never = false;
  urm::Rewinder now(listing.program, input, {}, never, urm::clock_of(listing));
  for (const auto& [line, state] : run.steps) {
    REQUIRE(!now.halted());
    REQUIRE(listing.origins[now.instruction()].line == line);
    now.step();
    require_state(now, listing, state);
  }
  REQUIRE(now.steps() == run.steps.size());
  if (run.halted) {
    REQUIRE(now.halted());
    const urm::Listing proved = urm::for_proof(listing, {input, {}}, {});
    urm::Outcome outcome = urm::run(proved.program, input, {.engine = urm::Engine::sequential});
    REQUIRE(outcome.registers[proved.result] == run.last.at(run.result));
    REQUIRE(urm::steps_in(proved, outcome.registers, 0) == run.steps.size());
  }
  if (run.steps.size() > 1) {
    now.seek(run.steps.size() / 2);
    require_state(now, listing, run.steps[run.steps.size() / 2 - 1].second);
  }
  return run.halted;
}

}  // namespace

TEST_CASE("each language agrees with its plain interpreter, step by step") {
  const std::string form =
      GENERATE(as<std::string>(), "s", "while", "goto", "minsky", "decjz", "number", "fractran");
  test::Random random(form.size() + static_cast<std::uint64_t>(form[0]));
  const std::map<std::string, std::string> kinds{
      {"goto", "while"}, {"decjz", "minsky"}, {"number", "minsky-number"}};
  int halted = 0;
  for (int round = 0; round < 200; ++round) {
    const Interpreted run = form == "s"          ? random_davis(random)
                            : form == "while"    ? RandomWhile(random).run
                            : form == "fractran" ? random_fractran(random)
                                                 : random_counters(random, form);
    halted += agrees(run, kinds.contains(form) ? kinds.at(form) : form) ? 1 : 0;
  }
  CAPTURE(form);
  CHECK(halted > 40);
}

TEST_CASE("a trace has the interpreter's rows, and the converted program its result") {
  test::Random random(11);
  for (int round = 0; round < 12; ++round) {
    const Interpreted run = round % 2 == 0 ? random_davis(random) : RandomWhile(random).run;
    CAPTURE(run.text, run.inputs);
    const std::string flags = fmt::format("- --from {}", round % 2 == 0 ? "s" : "while");
    std::string expected = fmt::format("step,{}\n", run.result);
    for (std::size_t at = 0; at < run.steps.size(); ++at) {
      expected += fmt::format("{},{}\n", at + 1, run.steps[at].second.at(run.result).get_str());
    }
    CHECK(test::shell(
              fmt::format(
                  "urm-spec trace {} {} --format csv --registers {} --max-steps {} | cut -d, -f1,4",
                  flags, fmt::join(run.inputs, " "), run.result, run.steps.size()),
              test::project_folder(), run.text)
              .out == expected);
    if (run.halted) {
      CHECK(test::shell(fmt::format("urm-spec convert {} | urm-spec - {}", flags,
                                    fmt::join(run.inputs, " ")),
                        test::project_folder(), run.text)
                .out == run.last.at(run.result).get_str() + '\n');
    }
  }
}
