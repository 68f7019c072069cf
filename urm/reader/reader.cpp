// From files to one listing: which block runs, and which conventions each block has.
#include "urm/reader.hpp"

#include <set>
#include <tuple>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "urm/languages/reading.hpp"
#include "urm/reader/expansion.hpp"
#include "urm/reader/lending.hpp"
#include "urm/reader/meaning.hpp"

namespace urm {
namespace {

// Of those about subprograms.
constexpr std::size_t kMostWarnings = 8;

class Reader {
 public:
  Reader(input::Source& source, const Conventions& flags, const input::Limits& limits,
         const Shelf* shelf, Classroom* classroom)
      : flags_(flags),
        classroom_(classroom),
        library_(source, limits, shelf),
        program_(library_.program(flags.main)) {}

  Listing read() {
    for (File& file : library_.files()) {
      warnings_.insert(warnings_.end(), file.warnings.begin(), file.warnings.end());
      for (CodeBlock& block : file.blocks) {
        if (!block.code.empty()) {
          settle(file, block);
        }
      }
    }
    warn_about_r0(program_, "--", "");
    warn_about_idle_blocks();
    program_.settings.apply(program_.listing, use_of_r0(program_).has_value());
    look_at_calls();
    for (File& file : library_.files()) {
      for (CodeBlock& block : file.blocks) {
        if (&block != &program_ && called_.contains(&block)) {
          add_own_invariants(file, block);
        }
      }
    }
    if (classroom_ != nullptr) {
      classroom_->overridden = program_.settings.overridden();
      classroom_->handout = classroom_->student ? "" : handout();
    }
    Listing listing = write_out(program_, blocks_, callees_);
    listing.name = library_.files().front().text.name();
    listing.warnings.insert(listing.warnings.begin(), warnings_.begin(), warnings_.end());
    for (std::size_t at = 1; at < library_.files().size(); ++at) {
      listing.used.push_back(library_.files()[at].text.name());
    }
    return listing;
  }

 private:
  std::string handout() {
    std::vector<std::string> start;
    for (const auto& [holder, value] : program_.listing.initial) {
      start.push_back(fmt::format("R{}={}", number(holder), value.get_str()));
    }
    return program_.settings.handout(program_.listing, start) +
           lent_blocks(library_, program_, callees_);
  }

  void settle(File& file, CodeBlock& block) {
    const bool runs = &block == &program_;
    const bool first_file = &file == &library_.files().front();
    if (CodeBlock& outside = file.blocks.front(); &block != &outside) {
      block.settings.inherit_conventions(outside.settings);
      if (file.program() == &block || (runs && file.program() == nullptr)) {
        block.settings.inherit_the_rest(outside.settings);
      }
    }
    // The flags for the inputs and the result are about the run. Those for the code are about all
    // of it, though another file may say otherwise of itself.
    Conventions flags =
        runs ? flags_ : Conventions{flags_.first_instruction, {}, {}, flags_.copy_order};
    if (!first_file || (classroom_ != nullptr && classroom_->student)) {
      const Conventions stated = block.settings.conventions();
      const bool numbered = stated.first_instruction || block.code[0].number;
      flags.first_instruction = numbered ? std::nullopt : flags.first_instruction;
      flags.copy_order = stated.copy_order ? std::nullopt : flags.copy_order;
    }
    block.settings.take_flags(flags);
    if (!runs) {
      block.settings.refuse_steps();
    }
    resolve(block);
    blocks_.push_back(&block);
    std::map<std::string_view, const CodeBlock*> known;
    for (const auto& [at, call] : block.calls) {
      const CodeBlock*& callee = known[call.name.text];
      callee = callee != nullptr ? callee : &library_.callee(file, call.name);
      callees_[&call] = callee;
    }
  }

  // Programs that use R0 mostly have their first input and their result there, and count their
  // instructions from 0 too. Of these, what is not stated and makes a difference.
  struct Unsettled {
    bool inputs;
    bool result;
    bool instructions;

    explicit Unsettled(const CodeBlock& block)
        : inputs(!block.settings.conventions().first_input &&
                 block.settings.gives_inputs_in_order()),
          result(!block.settings.conventions().result && !block.settings.conventions().result_name),
          instructions(block.unsettled_target) {}
  };

  // `mark` starts a flag or a directive.
  void warn_about_r0(const CodeBlock& block, std::string_view mark, std::string advice) {
    const Unsettled open(block);
    const std::optional<Word> word = use_of_r0(block);
    if (!word || !(open.inputs || open.result || open.instructions)) {
      return;
    }
    const std::string_view verb = mark == "." ? "give it" : "pass";
    std::vector<std::string_view> taken;
    std::string as_taken;
    for (const auto& [unsettled, by_default, otherwise, name] :
         {std::tuple{open.inputs, "the inputs go to R1, R2, ...", "the inputs start at R0",
                     "first-input "},
          {open.result, "the result is R1", "the result is R0", "result R"},
          {open.instructions, "instructions count from 1", "instructions count from 0",
           "first-instruction "}}) {
      if (unsettled) {
        taken.emplace_back(by_default);
        advice += fmt::format("If {}, {} {}{}0. ", otherwise, verb, mark, name);
        as_taken += fmt::format(" {}{}1", mark, name);
      }
    }
    advice += fmt::format("If this is right, {}{}.", verb, as_taken);
    warnings_.push_back(block.text.warning(
        *word, fmt::format("this uses R0, and {}", fmt::join(taken, " and ")), advice));
  }

  // A stray ;; would otherwise quietly leave only the end of a program to run.
  void warn_about_idle_blocks() {
    const std::deque<CodeBlock>& blocks = library_.files().front().blocks;
    if (&program_ == &blocks[0] && blocks.size() > 1 && program_.calls.empty()) {
      warnings_.push_back(program_.text.warning(
          program_.code[0].name, "only the code outside all blocks runs, and it calls none of them",
          "To run a block, call it as in add[1,2 -> 1], or pass --main NAME."));
    }
  }

  // Warns of what a subprogram seems to count on, and does not get.
  void look_at_calls() {
    called_ = {&program_};
    for (std::vector<const CodeBlock*> left{&program_}; !left.empty();) {
      const CodeBlock& caller = *left.back();
      left.pop_back();
      for (const auto& [at, call] : caller.calls) {
        const CodeBlock& callee = *callees_.at(&call);
        if (called_.insert(&callee).second) {
          left.push_back(&callee);
          look_at_r0(callee);
        }
        const auto holder =
            callee.settings.first_value_beyond(callee.listing.first_input, call.inputs.size());
        if (holder && warnings_.size() < kMostWarnings) {
          warnings_.push_back(caller.text.warning(
              call.name,
              fmt::format("{} gives its R{} a first value, but in a call that starts at 0",
                          call.name.described(), number(*holder)),
              "Pass the value as an input, or set it with instructions."));
        }
      }
    }
  }

  // Those of another file are in the letters of its own `.expect` line, and so stay there.
  void add_own_invariants(const File& file, CodeBlock& callee) {
    try {
      if (&file == &library_.files().front()) {
        callee.settings.add_invariants(callee.listing, warnings_);
      }
    } catch (const input::Error& error) {
      leave_out(error, warnings_);
    }
  }

  void look_at_r0(const CodeBlock& callee) {
    const std::string advice = "Flags do not reach a subprogram's values. ";
    const Unsettled open(callee);
    if (const std::optional<Word> word = use_of_r0(callee);
        word && (open.inputs || open.result) &&
        (flags_.first_input == Register{0} || flags_.result == Register{0})) {
      callee.text.fail(*word, "this subprogram uses R0, and does not say where its values go",
                       advice + "Give it directives, such as .first-input 0 and .result R0.");
    }
    if (warnings_.size() < kMostWarnings) {
      warn_about_r0(callee, ".", open.inputs || open.result ? advice : "");
    }
  }

  const Conventions& flags_;
  Classroom* classroom_;
  Library library_;
  CodeBlock& program_;
  std::vector<const CodeBlock*> blocks_;
  Callees callees_;
  std::set<const CodeBlock*> called_;
  std::vector<std::string> warnings_;
};

}  // namespace

Listing read_for(Purpose purpose, input::Source source, const Conventions& flags,
                 const input::Limits& limits, const Shelf* shelf, Classroom* classroom) {
  const Foreign foreign{source.name(), source.peek(), flags, limits, purpose, classroom};
  if (const Language* const named = language_named(flags.language.value_or("urm"))) {
    return foreign.read_as(*named);
  }
  Listing listing;
  try {
    listing = Reader(source, flags, limits, shelf, classroom).read();
  } catch (const input::Error& error) {
    std::optional<Listing> other =
        flags.language || error.fault() == input::Fault::limit ? std::nullopt : foreign.read();
    if (!other) {
      throw;
    }
    return std::move(*other);
  }
  if (flags.result_name && !flags.result && !listing.result_is_steps) {
    throw input::Error(
        input::Fault::unreadable,
        fmt::format("--result: {} is not a register", input::quoted(*flags.result_name)),
        "Registers are written R0, R1, R2 and so on. The result may also be steps.");
  }
  return listing;
}

Listing read_program(input::Source source, const Conventions& conventions,
                     const input::Limits& limits) {
  Conventions flags = conventions;
  flags.language = "urm";
  return read_for(Purpose::run, std::move(source), flags, limits);
}

}  // namespace urm
