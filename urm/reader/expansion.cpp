#include "urm/reader/expansion.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "urm/reader/meaning.hpp"
#include "urm/source_map.hpp"

namespace urm {
namespace {

constexpr std::size_t kDeepestCall = 1000;
constexpr std::uint64_t kFrame = 10;
constexpr std::size_t kNamedCalls = 4;
// Sizes stop growing here, which is past any limit.
constexpr std::uint64_t kHuge = std::uint64_t{1} << 56;

// A call, with its names looked up.
struct Site {
  const CodeBlock* callee;
  Word name;
  std::vector<Register> inputs;
  Register result;
  std::string text;
};

// What is known of a block before it is written out.
struct Shape {
  std::map<std::size_t, Site> sites;
  std::set<Register> registers;  // Those that it names, and its result's.
  std::uint64_t instructions = 0;
  std::uint64_t comment_bytes = 0;
  std::size_t depth = 0;
  bool measured = false;
  std::optional<std::size_t> mapped{};  // Its place among the map's subprograms.
};

Site site_of(const WrittenCall& call, const CodeBlock& caller, const CodeBlock* callee) {
  const auto register_of = [&](Word word) {
    return caller.text.at(word, [&] { return read_register(word.text); });
  };
  Site site{callee, call.name, {}, register_of(call.result), {}};
  std::vector<std::uint64_t> numbers;
  for (const Word word : call.inputs) {
    numbers.push_back(number(site.inputs.emplace_back(register_of(word))));
  }
  site.text = fmt::format("{}[{}{}-> {}]", call.name.text, fmt::join(numbers, ","),
                          numbers.empty() ? "" : " ", number(site.result));
  return site;
}

class Expander {
 public:
  explicit Expander(const Callees& callees) : callees_(callees) {}

  const Shape& measure(const CodeBlock& block) {
    Shape& shape = shapes_[&block];
    if (shape.measured) {
      return shape;
    }
    const Listing& listing = block.listing;
    shape.registers = registers_in(listing);
    shape.instructions = listing.program.size();
    for (const Origin& origin : listing.origins) {
      shape.comment_bytes += origin.comment.size();
    }
    for (const auto& [at, call] : block.calls) {
      add_call(block, shape,
               shape.sites.emplace(at, site_of(call, block, callees_.at(&call))).first->second);
    }
    shape.measured = true;
    return shape;
  }

  Listing write_program(CodeBlock& block) {
    Shape& shape = shapes_.at(&block);
    block.text.at(shape.sites.begin()->second.name, [&] {
      require_room(shape.instructions, shape.comment_bytes, block.text.limits());
    });
    Listing& listing = block.listing;
    for (const auto& [holder, value] : listing.initial) {
      shape.registers.insert(holder);
    }
    mapped(block);
    const std::vector<std::uint64_t> places = write(block, 0, std::nullopt);
    for (auto& [label, index] : listing.labels) {
      index = places[index];
    }
    listing.invariants = std::move(invariants_);
    listing.program = std::move(program_);
    listing.origins = std::move(origins_);
    listing.calls = std::move(calls_);
    listing.map = std::make_shared<SourceMap>(std::move(map_));
    return std::move(listing);
  }

 private:
  void add_call(const CodeBlock& block, Shape& shape, const Site& site) {
    path_.push_back(&site);
    if (const auto known = shapes_.find(site.callee);
        known != shapes_.end() && !known->second.measured) {
      refuse_cycle(block);
    }
    const Shape* const inner = path_.size() > kDeepestCall ? nullptr : &measure(*site.callee);
    if (inner == nullptr || inner->depth >= kDeepestCall) {
      throw input::Error(input::Fault::limit,
                         fmt::format("calls are nested too deeply: the limit is {}", kDeepestCall),
                         "", block.text.place(site.name));
    }
    path_.pop_back();
    shape.registers.insert(site.inputs.begin(), site.inputs.end());
    shape.registers.insert(site.result);
    shape.depth = std::max(shape.depth, inner->depth + 1);
    shape.instructions =
        std::min(kHuge, shape.instructions + inner->registers.size() + inner->instructions);
    shape.comment_bytes =
        std::min(kHuge, shape.comment_bytes + inner->comment_bytes + site.text.size());
  }

  [[noreturn]] void refuse_cycle(const CodeBlock& block) const {
    const Site& last = *path_.back();
    std::string through;
    for (std::size_t at = path_.size() - 1, named = 0;
         at > 0 && path_[at - 1]->callee != last.callee && named < kNamedCalls; --at, ++named) {
      through.insert(0, ", through " + path_[at - 1]->name.described());
    }
    block.text.fail(last.name, fmt::format("{} calls itself{}", last.name.described(), through),
                    "A call is written out in full, so it cannot recur. Use a loop, or end the "
                    "block with ;; before this call.");
  }

  std::size_t mapped(const CodeBlock& block) {
    Shape& shape = shapes_.at(&block);
    if (!shape.mapped) {
      shape.mapped = map_.subprograms.size();
      const Listing& listing = block.listing;
      SourceMap::Subprogram& own = map_.subprograms.emplace_back(
          SourceMap::Subprogram{"main", listing.first_instruction, shape.registers});
      own.name = block.name.text.empty() ? own.name : block.name.text;
      own.code = listing.program;
      for (std::size_t at = 0; at < listing.program.size(); ++at) {
        const auto site = shape.sites.find(at);
        own.code[at].operation =
            site != shape.sites.end() ? Operation::zero : own.code[at].operation;
        own.comments.push_back(listing.origins[at].comment);
        own.written.push_back(site != shape.sites.end()
                                  ? site->second.text
                                  : to_string(listing.program[at], listing.first_instruction));
      }
      for (const auto& [label, at] : listing.labels) {
        own.labels.emplace(at, label);
      }
    }
    return *shape.mapped;
  }

  // Returns where each instruction of `block` went, and lastly where they end.
  std::vector<std::uint64_t> write(const CodeBlock& block, std::uint64_t offset,
                                   std::optional<std::size_t> call) {
    const Shape& shape = shapes_.at(&block);
    const Program& code = block.listing.program;
    std::vector<std::uint64_t> places;
    std::vector<std::uint64_t> jumps;
    for (std::size_t at = 0; at < code.size(); ++at) {
      places.push_back(program_.size());
      Origin origin = block.listing.origins[at];
      if (const auto site = shape.sites.find(at); site != shape.sites.end()) {
        write_call(block, at, offset, std::move(origin), call);
        continue;
      }
      Instruction each = code[at];
      if (call && each.operation == Operation::halt) {
        each = {Operation::jump, Register{1}, Register{1}, code.size()};
      } else if (each.operation != Operation::halt && !always_jumps(each)) {
        each.first = moved(each.first, offset);
        each.second =
            each.operation >= Operation::transfer ? moved(each.second, offset) : Register{};
      } else if (call) {
        each.first = each.second = Register{1};
      }
      if (each.operation == Operation::jump) {
        jumps.push_back(program_.size());
      }
      origin.call = call;
      add(each, std::move(origin), at);
    }
    places.push_back(program_.size());
    for (const std::uint64_t at : jumps) {
      program_[at].target = places[std::min<std::uint64_t>(program_[at].target, code.size())];
    }
    for (const Invariant& each : block.listing.invariants) {
      invariants_.push_back({places[each.instruction], moved(each.test, offset), each.line});
      block.text.at(block.name, [&] {
        require_room(program_.size(), invariant_bytes_ += each.test.size(), block.text.limits());
      });
    }
    return places;
  }

  void write_call(const CodeBlock& caller, std::size_t part, std::uint64_t offset, Origin origin,
                  std::optional<std::size_t> within) {
    const Site& site = shapes_.at(&caller).sites.at(part);
    const Listing& callee = site.callee->listing;
    const std::set<Register>& registers = shapes_.at(site.callee).registers;
    const std::uint64_t highest = offset + number(*shapes_.at(&caller).registers.rbegin());
    const std::uint64_t inner = (highest / kFrame + 1) * kFrame;
    if (inner < highest || inner + number(*registers.rbegin()) < inner) {
      throw input::Error(input::Fault::limit,
                         "this call needs registers past the largest, 2^64 - 1",
                         "Use registers with smaller numbers.", caller.text.place(site.name));
    }
    const std::size_t call = calls_.size();
    calls_.push_back({site.text, origin.line, program_.size(), 0, inner, within});
    map_.callees.push_back(mapped(*site.callee));
    if (site.callee->name.text.empty()) {
      map_.subprograms[map_.callees.back()].name = site.name.text;
    }
    origin.call = call;
    for (const Register holder : registers) {
      const std::uint64_t position = number(holder) - number(callee.first_input);
      const Register own = moved(holder, inner);
      add(holder >= callee.first_input && position < site.inputs.size()
              ? Instruction{Operation::transfer, moved(site.inputs[position], offset), own}
              : Instruction{Operation::zero, own},
          origin, part);
      origin.comment.clear();
    }
    write(*site.callee, inner, call);
    add({Operation::transfer, moved(callee.result, inner), moved(site.result, offset)}, origin,
        part);
    calls_[call].end = program_.size();
  }

  static Register moved(Register holder, std::uint64_t offset) {
    return Register{number(holder) + offset};
  }

  static std::string moved(const std::string& test, std::uint64_t offset) {
    return offset == 0 ? test : with_words_replaced(test, [&](Word word) {
      return word.text.starts_with('R') && word.is_register()
                 ? fmt::format("R{}", number(read_register(word.text)) + offset)
                 : std::string(word.text);
    });
  }

  void add(const Instruction& instruction, Origin origin, std::size_t part) {
    map_.parts.push_back(part);
    program_.push_back(instruction);
    origins_.push_back(std::move(origin));
  }

  const Callees& callees_;
  std::map<const CodeBlock*, Shape> shapes_;
  std::vector<const Site*> path_;  // The calls that are being measured.
  Program program_;
  std::vector<Origin> origins_;
  std::vector<Call> calls_;
  std::vector<Invariant> invariants_;
  std::uint64_t invariant_bytes_ = 0;
  SourceMap map_;
};

}  // namespace

void require_room(std::uint64_t instructions, std::uint64_t comment_bytes,
                  const input::Limits& limits) {
  if (std::min(instructions, kHuge) * kBytesPerInstruction + comment_bytes > limits.program_bytes) {
    throw input::Error(
        input::Fault::limit,
        fmt::format(
            "written out, this program is too long: the limit program-bytes is {}, and it "
            "has at least {} instructions, which count {} each{}",
            limits.program_bytes, instructions, kBytesPerInstruction,
            comment_bytes == 0 ? "" : fmt::format(", and {} bytes of comments", comment_bytes)),
        "Raise it with --limit program-bytes=N if you trust the input.");
  }
}

Listing write_out(CodeBlock& program, const std::vector<const CodeBlock*>& blocks,
                  const Callees& callees) {
  Expander expander(callees);
  for (const CodeBlock* const block : blocks) {
    if (!block->calls.empty()) {
      expander.measure(*block);
    }
  }
  return program.calls.empty() ? std::move(program.listing) : expander.write_program(program);
}

std::string calls_around(const Listing& listing, std::uint64_t instruction) {
  std::string text;
  std::optional<std::size_t> call = listing.origins[instruction].call;
  for (std::size_t named = 0; call && named <= kNamedCalls; ++named) {
    const Call& each = listing.calls[*call];
    text.insert(0, (named < kNamedCalls ? each.text : "...") + (named == 0 ? "" : " > "));
    call = each.within;
  }
  return text;
}

}  // namespace urm
