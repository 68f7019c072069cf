#include "urm/reader/spelling.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "input/suggestion.hpp"
#include "input/unicode.hpp"

namespace urm {
namespace {

constexpr std::size_t kLongestName = 255;

struct Mnemonic {
  std::string_view name;
  Operation operation;
};

constexpr std::array<Mnemonic, 14> kMnemonics{{
    {"z", Operation::zero},
    {"s", Operation::successor},
    {"t", Operation::transfer},
    {"j", Operation::jump},
    {"zero", Operation::zero},
    {"i", Operation::successor},
    {"inc", Operation::successor},
    {"succ", Operation::successor},
    {"c", Operation::transfer},
    {"m", Operation::transfer},
    {"move", Operation::transfer},
    {"copy", Operation::transfer},
    {"jump", Operation::jump},
    {"halt", Operation::halt},
}};

struct Spelt {
  std::uint8_t operands;
  std::string_view meaning;
};

// In the order of Operation.
constexpr std::array<Spelt, 5> kSpelt{{
    {1, "Z(n) sets Rn to 0."},
    {1, "S(n) adds 1 to Rn."},
    {2, "T(m,n) copies Rm to Rn."},
    {3, "J(m,n,q) jumps to instruction q if Rm = Rn, so J(1,1,q) always jumps."},
    {0, "HALT stands alone."},
}};

const Spelt& form_of(const Written& written) {
  return kSpelt.at(static_cast<std::size_t>(written.operation));
}

// Each row has some Cyrillic and Greek letters, and the Latin one that they pass for.
constexpr std::array<std::pair<std::u32string_view, char>, 15> kLookAlikes{{
    {U"Ζζ", 'z'},
    {U"Ѕѕ", 's'},
    {U"ТтΤτ", 't'},
    {U"ЈјͿϳ", 'j'},
    {U"СсϹϲ", 'c'},
    {U"МмΜ", 'm'},
    {U"ІіΙӀ", 'i'},
    {U"АаΑ", 'a'},
    {U"ЕеΕ", 'e'},
    {U"НΗ", 'h'},
    {U"Ν", 'n'},
    {U"ОоΟο", 'o'},
    {U"РрΡ", 'p'},
    {U"УуΥ", 'y'},
    {U"Ѵ", 'v'},
}};

// The start of `word`, in lower case and in Latin letters as far as it looks like them.
std::string in_latin(Word word) {
  std::string latin;
  for (std::string_view rest = word.text.substr(0, 16); !rest.empty();) {
    const input::Character next = input::first_character(rest);
    char letter = rest[0];
    for (std::size_t row = 0; next.bytes > 1 && row < kLookAlikes.size(); ++row) {
      const auto& [others, ours] = kLookAlikes.at(row);
      letter = others.find(next.code) == kNowhere ? letter : ours;
    }
    latin += letter;
    rest.remove_prefix(next.bytes);
  }
  return input::lowered(latin);
}

const Mnemonic* mnemonic(std::string_view lower) {
  const auto* const found = std::find_if(kMnemonics.begin(), kMnemonics.end(),
                                         [&](const Mnemonic& each) { return each.name == lower; });
  return found == kMnemonics.end() ? nullptr : found;
}

std::optional<Written> take_name(Line& line, Spelling spelling) {
  const Word word = line.peek();
  if (const Mnemonic* const plain = mnemonic(input::lowered(word.text.substr(0, 8)))) {
    return Written{plain->operation, line.take(word.text.size())};
  }
  if (spelling == Spelling::plain) {
    return std::nullopt;
  }
  // The first operand of S3 or S_3 has no blank before it. I3 is a line number.
  const Word name{word.text.substr(0, word.text.find_first_of("_0123456789"))};
  std::string_view digits = word.text.substr(name.text.size());
  const bool joined = !digits.empty();
  digits.remove_prefix(digits.starts_with('_') ? 1 : 0);
  const std::string latin = in_latin(name);
  const Mnemonic* const found = mnemonic(latin == "stop" || latin == "end" ? "halt" : latin);
  if (found == nullptr || (joined && (!input::all_digits(digits) || latin == "i" ||
                                      found->operation == Operation::halt))) {
    return std::nullopt;
  }
  line.take(word.text.size() - digits.size());
  return Written{found->operation, name};
}

bool is_operand(Word word) {
  return word.is_number() || word.is_name();
}

bool is_plain_register(Word word) {
  return word.is_number() || (word.is_register() && word.text[1] != '_');
}

// Takes the operands that the instruction needs, with blanks or a comma between each two. If
// `colons`, a label may have one before it.
void take_operands(Line& line, Written& written, bool colons) {
  for (Line ahead = line; written.count < form_of(written).operands; line = ahead) {
    if (written.count > 0) {
      ahead.accept(",");
    }
    if (colons && written.operation == Operation::jump && ahead.peek(1).is_name()) {
      ahead.accept(":");
    }
    const Word word = ahead.take();
    if (!is_operand(word)) {
      return;
    }
    written.operands.at(written.count++) = word;
  }
}

bool is_complete(const Written& written) {
  return written.count == form_of(written).operands ||
         (written.count == 1 && looks_like(written.name, "jump"));
}

bool has_registers(const Written& written, bool lettered) {
  const std::size_t targets = written.operation == Operation::jump ? 1 : 0;
  return std::all_of(
      written.operands.begin(), written.operands.begin() + written.count - targets,
      [&](Word word) { return lettered ? is_plain_register(word) : word.is_number(); });
}

// The way out for a line that is no instruction, by what other simulators would mean by it.
std::string advice_for(Line line) {
  const Word first = line.take();
  if (first.text == "\"" || (starts_with_any(first.text, "{[") && !line.peek().is_number())) {
    return "A program is not read from JSON, or from quotes. Write its instructions as in "
           "J(1,2,5).";
  }
  if (first.text == "`" || first.text == "~") {
    return "A file has one fenced block of code. Put each program in a file of its own.";
  }
  if (first.is_number() || starts_with_any(first.text, "{[") ||
      (first.is("p") && line.peek().text == "(")) {
    return "If these are the registers' first values, write them as R1=5 R2=7, here or on the "
           "command line. An instruction starts with its name, as in S(1).";
  }
  if (first.is_name() && line.peek().text == "[") {
    return "A call names its inputs and its result, as in add[1,2 -> 3].";
  }
  return input::suggesting(first.text, {"ZERO", "SUCC", "INC", "MOVE", "COPY", "JUMP", "HALT"},
                           "The instructions are Z(n), S(n), T(m,n), J(m,n,q) and HALT. A comment "
                           "starts with #.");
}

// 3, I3 or I_3, perhaps with a colon, a point or a bracket after it.
std::optional<Word> take_plain_number(Line& line) {
  const std::optional<Word> number = instruction_number(line.peek());
  if (number) {
    line.take();
    static_cast<void>(line.accept(":") || line.accept(".") || line.accept(")"));
  }
  return number;
}

// Also (3), [3], Line 3, I 3:, I3 = and the I3 of I3J(1,2,5).
std::optional<Word> take_printed_number(Line& line) {
  Line ahead = line;
  const Word first = ahead.take();
  std::optional<Word> number;
  if (instruction_number(first)) {
    ahead = line;
    number = take_plain_number(ahead);
    static_cast<void>(ahead.accept(")") ||
                      (!ahead.peek(1).is_number() &&
                       (ahead.accept("=") || ahead.accept(",") || ahead.accept("-"))));
  } else if (first.text == "(" || first.text == "[") {
    number = instruction_number(ahead.take());
    number = ahead.accept(first.text == "(" ? ")" : "]") ? number : std::nullopt;
  } else if ((first.is("line") || first.is("step") || first.is("i")) && ahead.peek().is_number()) {
    // "I 3" alone adds 1 to R3.
    const bool colon = ahead.peek(1).text == ":";
    number = take_plain_number(ahead);
    number = colon || !first.is("i") || starts_bracketed(ahead) ? number : std::nullopt;
  } else if (ahead.peek().text == "(") {
    const std::size_t length = first.text.find_last_of("0123456789") + 1;
    if (length > 0 && is_mnemonic({first.text.substr(length)})) {
      number = instruction_number((ahead = line).take(length));
    }
  }
  line = number ? ahead : line;
  return number;
}

std::optional<Word> take_plain_label(Line& line) {
  Line ahead = line;
  const Word name = ahead.take();
  if (!name.is_name() || instruction_number(name) || !ahead.accept(":")) {
    return std::nullopt;
  }
  line = ahead;
  return name;
}

// Also :again. A colon before an instruction is where a number was left out.
std::optional<Word> take_printed_label(Line& line) {
  const char* const colon = line.rest().data();
  if (line.accept(":") && line.rest().data() == colon + 1 && line.peek().is_name() &&
      !starts_call(line) && !instruction_number(line.peek()) &&
      (!is_mnemonic(line.peek()) || line.peek(1).text.empty())) {
    return line.take();
  }
  return take_plain_label(line);
}

template <class Number, class Label>
Prefix take_prefix_by(Line& line, Number take_number, Label take_label) {
  for (Prefix prefix;;) {
    if (!prefix.number) {
      prefix.number = take_number(line);
    }
    const std::optional<Word> label = take_label(line);
    if (!label) {
      return prefix;
    }
    prefix.labels.push_back(*label);
  }
}

// A name may be a file's, as in power-of-two.
Word take_call_name(Line& line) {
  const std::string_view rest = line.rest().substr(0, kLongestName);
  std::size_t length = 0;
  while (const std::size_t more = length > 0 && starts_with_any(rest.substr(length), "-.+'")
                                      ? 1
                                      : letter_length(rest.substr(length))) {
    length += more;
  }
  return line.take(length);
}

}  // namespace

std::optional<Word> instruction_number(Word word) {
  if (word.text.starts_with('I') || word.text.starts_with('i')) {
    word.text.remove_prefix(word.text.substr(1).starts_with('_') ? 2 : 1);
  }
  return word.is_number() ? std::optional(word) : std::nullopt;
}

Prefix take_prefix(Line& line) {
  return take_prefix_by(line, take_printed_number, take_printed_label);
}

bool is_mnemonic(Word word) {
  return mnemonic(in_latin(word)) != nullptr;
}

bool looks_like(Word word, std::string_view lower) {
  return in_latin(word) == lower;
}

Spelling spelling_of(Line line) {
  take_prefix(line);
  return take_name(line, Spelling::plain) || !take_name(line, Spelling::loose) ? Spelling::plain
                                                                               : Spelling::loose;
}

Written take_instruction(Line& line, const Text& text) {
  const Line start = line;
  std::optional<Written> written = take_name(line, Spelling::loose);
  if (!written) {
    text.fail(start.peek(),
              fmt::format("expected an instruction, but found {}", start.peek().described()),
              advice_for(start));
  }
  const Spelt& form = form_of(*written);
  const bool bracketed = line.accept("(");
  take_operands(line, *written, true);
  Line after = line;
  after.accept(",");
  const Word next = after.take();
  if (next.text == "-" && !is_complete(*written)) {
    text.fail(next, "an operand cannot be negative", std::string(form.meaning));
  }
  const bool numbers_next = !bracketed && starts_with_any(after.rest(), ":.)");
  const bool more =
      (next.is_number() && !numbers_next) || next.text == "-" || (bracketed && next.is_name());
  if (more || (!is_complete(*written) && (next.text.empty() || next.text == ")"))) {
    text.fail(
        more ? next : written->name,
        fmt::format("{} takes {} operand{}, but has {}", written->name.text, form.operands,
                    form.operands == 1 ? "" : "s", more ? "more" : std::to_string(written->count)),
        std::string(form.meaning));
  }
  if (!is_complete(*written)) {
    text.fail(next, fmt::format("expected an operand, but found {}", next.described()),
              std::string(form.meaning));
  }
  if (bracketed && !line.accept(")")) {
    text.fail(line.peek(), fmt::format("expected ')', but found {}", line.peek().described()),
              std::string(form.meaning));
  }
  return *written;
}

bool starts_call(Line line) {
  const Word name = take_call_name(line);
  if (name.text.empty() || !line.accept("[")) {
    return false;
  }
  while (is_operand(line.peek()) || line.peek().text == ",") {
    line.take();
  }
  return line.accept("->");
}

WrittenCall take_call(Line& line, const Text& text) {
  WrittenCall call{take_call_name(line), {}, {}};
  const auto require = [&](bool met, std::string_view what) {
    if (!met) {
      text.fail(line.peek(),
                fmt::format("expected {}, but found {}", what, line.peek().described()),
                "add[4,5 -> 3] runs add on R4 and R5, and puts its one result in R3.");
    }
  };
  const auto take_register = [&] {
    require(is_operand(line.peek()), "a register");
    return line.take();
  };
  line.accept("[");
  while (!line.accept("->")) {
    if (!call.inputs.empty()) {
      line.accept(",");
    }
    call.inputs.push_back(take_register());
  }
  call.result = take_register();
  require(line.accept("]"), "']'");
  return call;
}

bool starts_bracketed(const Line& line) {
  Line ahead = line;
  return (is_mnemonic(ahead.take()) && ahead.accept("(") &&
          (ahead.peek().is_number() || ahead.peek().is_register())) ||
         starts_call(line);
}

std::optional<Written> take_unbracketed(Line& line, bool lettered, Spelling spelling) {
  std::optional<Written> written = take_name(line, spelling);
  if (!written) {
    return std::nullopt;
  }
  take_operands(line, *written, true);
  return is_complete(*written) && has_registers(*written, lettered) ? written : std::nullopt;
}

std::optional<Written> apparent_instruction(Line line, bool lettered, Spelling spelling) {
  take_prefix_by(line, take_plain_number, take_plain_label);
  std::optional<Written> written = take_name(line, spelling);
  if (!written) {
    return std::nullopt;
  }
  const bool bracketed = line.accept("(");
  take_operands(line, *written, false);
  // A mistake in brackets is still code. Without them, "I 2 think so" and "halt here" are prose.
  if (bracketed && (written->count == 0 || is_plain_register(written->operands[0]))) {
    written->count = 0;
    return written;
  }
  const bool code = is_complete(*written) && (!bracketed || line.accept(")")) && line.at_end() &&
                    has_registers(*written, lettered);
  return code ? written : std::nullopt;
}

void require_end(const Line& line, const Text& text) {
  if (!line.at_end()) {
    text.fail(line.peek(),
              fmt::format("expected the end of the line, but found {}", line.peek().described()),
              "A comment starts with #.");
  }
}

}  // namespace urm
