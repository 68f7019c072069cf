// Formulas: what each form means, that printing and reading agree, and the errors and limits.
#include "urm/formula/formula.hpp"

#include <fmt/format.h>

#include "support/catch.hpp"
#include "support/model.hpp"

namespace {

using test::has;
using urm::Formula;
using urm::read_formula;
using Kind = urm::Expected::Kind;
using Rows = std::initializer_list<std::pair<std::string, std::string>>;

constexpr std::uint64_t kWork = 1'000'000;

urm::Expected on_6_and_4(const std::string& text) {
  return urm::evaluate(read_formula(text), {{"x", 6}, {"y", 4}}, kWork);
}

std::string repeated(const std::string& piece, std::size_t count) {
  std::string text;
  for (; count > 0; --count) {
    text += piece;
  }
  return text;
}

bool reads_as(const std::string& text, const Formula& formula) {
  try {
    return read_formula(text) == formula;
  } catch (const input::Error&) {
    return false;
  }
}

}  // namespace

TEST_CASE("each form has its value, and binds as the manual says") {
  for (const auto& [text, value] :
       Rows{{"1 + x * y", "25"},
            {"y - x + 1", "1"},
            {"x - y - 1", "1"},
            {"x * 5 / y", "7"},
            {"x / 0", "0"},
            {"x mod 0", "6"},
            {"x mod y * 2", "4"},
            {"2 ^ 3 ^ 2", "512"},
            {"0 ^ 0", "1"},
            {"0 ^ 1e30", "0"},
            {"1 ^ 1e30", "1"},
            {"2 * 2 ^ 3!", "128"},
            {"0!", "1"},
            {"3!!", "720"},
            {"min(x, y)", "4"},
            {"max(x, y)", "6"},
            {"gcd(x, y)", "2"},
            {"gcd(0, 0)", "0"},
            {"sqrt(x * y)", "4"},
            {"fib(0)", "0"},
            {"fib(x + y)", "55"},
            {"sum(i < y, i * i)", "14"},
            {"sum(x < x, x) + x", "21"},
            {"product(i < 0, 0)", "1"},
            {"product(i < y, i + 1)", "24"},
            {"least(i < x, i * i > y)", "3"},
            {"least(i < x, i > x)", "6"},
            {"least(i < 1e30, i = y)", "4"},
            {"sum(i < 3, sum(i < i, i + 1))", "4"},
            {"if x!=y then 1 else 2 + 3", "1"},
            {"if 3! = x then 1 else 0", "1"},
            {"if x = 6 or x = 0 and y = 0 then 1 else 0", "1"},
            {"if not x < y and x < y then 1 else 0", "0"},
            {"sum(i <= y, i)", "10"},
            {"least(i <= y, i > x)", "5"},
            {"if exists(i <= x, i = x) and not exists(i < x, i = x) then 1 else 0", "1"},
            {"if forall(i < x, i < x) and not forall(i <= x, i < x) then 1 else 0", "1"},
            {"sum(i < 30, if prime(i) then i else 0)", "129"},
            {"sum(i <= x, if divides(i, x) then i else 0)", "12"},
            {"if divides(0, 0) then 1 else 0", "1"},
            {"lcm(x, y) + lcm(0, x) + lcm(0, 0)", "12"},
            {"binomial(x, y) + binomial(y, x)", "15"},
            {"binomial(1e30, 1e30 - 1) / 1e29", "10"},
            {"distance(x, y) * distance(y, x)", "4"},
            {"sg(x) + sg(0)", "1"},
            {"log(2, 1023) + 10 * log(10, 1000)", "39"},
            {"log(2, 0) + log(1, x) + log(0, x)", "0"},
            {"mu(i, i * i > x * y)", "5"},
            {"f(x) + 1 where f(0) = 1, f(n + 1) = (n + 1) * f(n)", "721"},
            {"p(2, x) where m(a, 0) = 0, m(b, n + 1) = m(b, n) + b, p(a, 0) = 1, p(a, n + 1) = "
             "m(p(a, n), a)",
             "64"},
            {"if even(x) then x(y) else 0 where even(n) = n mod 2 = 0, x(y) = x + y + y", "14"},
            {"sum(i < 3, f(i)) where f(n) = sum(i < 2, n)", "6"},
            {"sum(x < 2, f(0)) where f(n) = x", "12"},
            {"1_000 + 2.5e+3", "3500"}}) {
    CAPTURE(text);
    const urm::Expected expected = on_6_and_4(text);
    CHECK(expected.kind == Kind::number);
    CHECK(expected.number.get_str() == value);
  }
  for (const auto& [sign, results] : Rows{
           {"=", "010"}, {"!=", "101"}, {"<", "100"}, {"<=", "110"}, {">", "001"}, {">=", "011"}}) {
    std::string found;
    for (const int left : {5, 6, 7}) {
      found += on_6_and_4(fmt::format("if {} {} x then 1 else 0", left, sign)).number.get_str();
    }
    CHECK(found == results);
  }
  CHECK(on_6_and_4("if x < y then any else diverges").kind == Kind::diverges);
  CHECK(on_6_and_4("f(x) where f(n) = if n < y then halts else undefined").kind == Kind::diverges);
  CHECK(on_6_and_4("halts").kind == Kind::halts);
  CHECK(on_6_and_4("if x > y then any else x!!!").kind == Kind::any);
}

TEST_CASE("a formula that is huge to work out is given up") {
  for (const std::string text :
       {"x!!!", "x ^ x ^ x ^ x", "2 ^ 1e15", "fib(1e12)", "sum(i < 1e30, 0)",
        "product(i < 1e5, 1e100)", "least(i < 1e30, i < 0)", "mu(i, i < 0)", "binomial(1e15, 1e14)",
        "f(1e30) where f(0) = 0, f(n + 1) = 0"}) {
    CAPTURE(text);
    CHECK(on_6_and_4(text).kind == Kind::too_large);
  }
  CHECK(urm::evaluate(read_formula("2 ^ 2 ^ 60"), {}, UINT64_MAX).kind == Kind::too_large);
}

TEST_CASE("blanks and idle brackets leave no trace") {
  for (const auto& [text, printed] :
       Rows{{"if((x)mod 2=0)then(x/2)else(diverges)", "if x mod 2 = 0 then x / 2 else diverges"},
            {" (x*y)+(x !)\u00A0", "x * y + x!"},
            {"sum(i<(x+1),(i*i))", "sum(i < x + 1, i * i)"},
            {"(x-y)-(y-x)", "x - y - (y - x)"},
            {"x!!", "(x!)!"},
            {"sum(i<=(x),i)", "sum(i <= x, i)"},
            {"f(x)where f(0)=(1),f(n+1)=f(n)", "f(x) where f(0) = 1, f(n + 1) = f(n)"},
            {"(x^y)^(y^x)", "(x ^ y) ^ y ^ x"},
            {"1 + if x = 0 then 1 else 2 * y", "1 + (if x = 0 then 1 else 2 * y)"}}) {
    CHECK(urm::to_string(read_formula(text)) == printed);
    CHECK(read_formula(text) == read_formula(printed));
  }
}

TEST_CASE("what is printed reads back, and needs each of its brackets") {
  test::Random random(13);
  for (int round = 0; round < 1500; ++round) {
    const Formula formula = test::random_formula(random, 5);
    const std::string text = urm::to_string(formula);
    CAPTURE(text);
    REQUIRE(reads_as(text, formula));
    std::vector<std::size_t> open;
    for (std::size_t at = 0; round < 300 && at < text.size(); ++at) {
      if (text[at] == '(') {
        open.push_back(at);
      } else if (text[at] == ')') {
        std::string bare = text;
        bare[at] = bare[open.back()] = ' ';
        REQUIRE((text.compare(open.back(), 3, "(if") == 0 || text.compare(at - 1, 3, "!)!") == 0 ||
                 !reads_as(bare, formula)));
        open.pop_back();
      }
    }
  }
}

TEST_CASE("an index is free outside its sum, and in its bound") {
  CHECK(urm::free_letters(read_formula("sum(i < j, i + k) + sum(n < n, n)")) ==
        std::set<std::string>{"j", "k", "n"});
}

TEST_CASE("definitions are written out and gathered again, and no letter is captured") {
  for (const auto& [text, gathered] :
       Rows{{"g(x + 1) where g(n) = n * n", "(x + 1) * (x + 1)"},
            {"sum(n < y, h(n, x)) where h(a, 0) = a, h(a, k + 1) = sum(n < k, h(a, k) + y)",
             "sum(i < y, f(i, y, x)) where f(i, y, 0) = i, f(i, y, n + 1) = sum(k < n, f(i, y, n) "
             "+ y)"},
            {"q(y) where p(a, 0) = a, p(a, n + 1) = p(a, n) + n, q(0) = x, q(n + 1) = p(q(n), n)",
             "g(x, y) where f(i, 0) = i, f(i, m + 1) = f(i, m) + m, g(x, 0) = x, g(x, n + 1) = "
             "f(g(x, n), n)"}}) {
    const Formula formula = read_formula(text);
    CHECK(urm::to_string(urm::inlined(formula)) == gathered);
    CHECK(urm::same_when_inlined(read_formula(gathered), formula));
    CHECK(on_6_and_4(text).number == on_6_and_4(gathered).number);
  }
  CHECK(!urm::same_when_inlined(read_formula("f(x) where f(0) = 1, f(n + 1) = n"),
                                read_formula("f(x) where f(0) = 1, f(n + 1) = f(n)")));
  std::string doubling = "f40(x) where f0(n) = n";
  for (int level = 1; level <= 40; ++level) {
    doubling += fmt::format(", f{0}(n) = f{1}(n) + f{1}(n)", level, level - 1);
  }
  CHECK_THROWS_WITH(read_formula(doubling), has("1:1: with its definitions written out"));
}

TEST_CASE("a fault in a formula is shown at its column") {
  for (const auto& [text, says] :
       Rows{{"", "1:1: expected a number, a letter or '(', but the formula ends here"},
            {"x +* y", "1:4: expected a number, a letter or '(', but found '*'"},
            {"(x + y", "1:7: expected an operator or ')'"},
            {"x y", "A product needs its sign"},
            {"2x", "1:2: a product needs its sign"},
            {"x + 1½", "1:6: ½ is a fraction"},
            {"x % 2", "Write mod for %."},
            {"if x ≤ y then 1 else 0", "Write <= for ≤."},
            {"x * xy", "1:5: 'xy' is neither a letter nor a function"},
            {"sqr(x)", "Did you mean sqrt?"},
            {"x + r1", "1:5: r1 is a register"},
            {"x + 2.5", "1:5: '2.5' is not a natural number"},
            {"x < y", "1:1: this is a test, where a number is needed"},
            {"if x then 1 else 0", "1:4: this is a number, where a test is needed"},
            {"if 0 < x < 9 then 1 else 0", "1:4: this is a test, where a number"},
            {"if x = 0 then 1", "1:16: expected 'else'"},
            {"min(x)", "Write min(A, B)."},
            {"sum(i > x, i)", "1:7: expected '<'"},
            {"1 + mu(i, i > x)", "1:5: 'mu' cannot stand here"},
            {"mu(i < x, i > x)", "Write mu(i, TEST)."},
            {"prime(x)", "1:1: this is a test, where a number"},
            {"f(x) where", "1:11: expected the name of a new function"},
            {"log(x) where log(n) = n", "1:14: expected the name of a new function"},
            {"f(x, y) where f(n) = n", "1:1: 'f' takes 1 argument, but has 2 here"},
            {"f(x) where f(n, n) = n", "1:17: expected a new letter"},
            {"f(x) where f(n) = n, f(n) = 1", "1:22: 'f' is defined already"},
            {"f(x) where f(n + 1) = n", "1:12: the value of 'f' at 0 comes first"},
            {"f(x) where f(0) = 1", "1:20: expected ','"},
            {"f(x) where f(0) = 1, g(n + 1) = 1", "1:22: expected the value of 'f' at n + 1"},
            {"f(x) where f(0) = 1, f(n + 2) = 1", "1:28: expected '1'"},
            {"f(x) where f(0) = 1, f(n + 1) = f(n + 1)", "1:33: this is no primitive recursion"},
            {"f(x, x) where f(a, 0) = 1, f(a, n + 1) = f(n, n)", "called only as f(a, n)"},
            {"f(x) where f(0) = 1, f(n + 1) = sum(n < 2, f(n))", "1:44: this is no primitive"},
            {"one(x) where one(n) = two(n), two(n) = 2", "1:23: 'two' is neither"},
            {"f(x) + 1 where f(n) = undefined", "1:1: 'f' cannot stand here"},
            {"f(x) where f(n) = n = 0", "1:1: this is a test, where a number"},
            {"least(i < x, i)", "1:14: this is a number, where a test"},
            {"1 + (if x = 0 then any else 1)", "1:20: 'any' cannot stand here"},
            {"sum(i < x, diverges)", "1:12: 'diverges' cannot stand here"}}) {
    CAPTURE(text);
    CHECK_THROWS_WITH(read_formula(text), has(says));
  }
}

TEST_CASE("a formula is limited in depth and size") {
  const std::size_t most = urm::kMostFormulaLevels;
  const std::string deepest = repeated("1 + (", most - 2) + "1 + 1" + repeated(")", most - 2);
  CHECK(urm::to_string(read_formula(deepest)) == deepest);
  CHECK(on_6_and_4(repeated("1 + ", most - 1) + "1").number == most);
  for (const std::string& text :
       {repeated("1 + ", most) + "1", "x" + repeated("!", 100'000), repeated("(", 100'000),
        repeated("x ^ ", 100'000), "if " + repeated("not ", 100'000)}) {
    CHECK_THROWS_WITH(read_formula(text), has("the limit is 256 levels"));
  }
  CHECK_THROWS_WITH(read_formula(repeated("(" + repeated("x + ", 99) + "x) * ", 99) + "1"),
                    has("the limit is 10000 parts"));
  CHECK_THROWS_WITH(read_formula("1e20 + 1e20", {.numeral_bits = 100}), has("numeral-bits"));
}

TEST_CASE("a program keeps its formulas and invariants apart from its numeric lines") {
  using urm::Register;
  const urm::Listing listing = test::listing_of(
      ".first-instruction 0\nR2=9 R5=1\n.expect x, R2=y 3 -> 1e+3 # no\n.expect 2 -> 10^3\n"
      ".expect 4 -> 4!\n.invariant Top: R3 = r1 * z % a hint\n.invariant 0: 0 < 1\nS(1)\ntop: S(1)",
      {.first_input = Register{3}});
  REQUIRE(listing.expectations.size() == 1);
  CHECK(listing.expectations[0].result == urm::Value(1000));
  REQUIRE(listing.formulas.size() == 2);
  const urm::FormulaExpectation& first = listing.formulas[0];
  CHECK(first.inputs.letters ==
        std::map<Register, std::string>{{Register{2}, "y"}, {Register{3}, "x"}});
  CHECK(first.inputs.numbers == urm::Store{{Register{4}, 3}, {Register{5}, 1}});
  CHECK(first.formula == "1e+3");
  CHECK(first.line == 3);
  CHECK(listing.formulas[1].formula == "4!");
  REQUIRE(listing.invariants.size() == 2);
  CHECK(listing.invariants[0].instruction == 1);
  CHECK(listing.invariants[0].test == "R3 = r1 * z");
  CHECK(listing.invariants[0].line == 6);
  CHECK(listing.invariants[1].instruction == 0);
}

TEST_CASE("a fault in such a line is shown at its place in the file") {
  for (const auto& [line, says] :
       Rows{{".expect x y -> x * z", ":2:20: the letter 'z' is not an input"},
            {".expect 3 -> x", ":2:14: the letter 'x' is not an input"},
            {".expect x -> sum(i < i, 1)", ":2:22: the letter 'i' is not an input"},
            {".expect x ->", ":2:13: expected a number"},
            {".expect X -> 1", ":2:9: 'X' is not a natural number"},
            {".expect x -> x % 2", ":2:16: this % could be a division or a comment"},
            {".expect x y -> x // y + 1", ":2:18: this // could be a division or a comment"},
            {".invariant R1 = 0", ":2:12: an invariant starts with"},
            {".invariant 2: R1 = 0", ":2:12: there is no instruction '2'"},
            {".invariant 0: R1 = 0", ":2:12: there is no instruction '0'"},
            {".invariant end: R1 = 0", ":2:12: the label 'end' is past the last"},
            {".invariant lop: R1 = 0", "Did you mean loop?"},
            {".invariant 1: R1 + x", ":2:15: this is a number, where a test is needed"},
            {".invariant 1: R1 = R2 % R3", ":2:23: this % could be"}}) {
    CAPTURE(line);
    CHECK_THROWS_WITH(test::listing_of("loop: S(1)\n" + line + "\nend:"), has(says));
  }
}
