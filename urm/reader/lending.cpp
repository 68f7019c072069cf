#include "urm/reader/lending.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "urm/reader/meaning.hpp"

namespace urm {
namespace {

class Lender {
 public:
  Lender(const CodeBlock& model, const Callees& callees) : model_(model), callees_(callees) {}

  void offer(const std::string& name, const CodeBlock& block) {
    if (&block != &model_ && taken_.insert(name_key(name)).second) {
      names_.emplace(&block, name);
      due_.emplace_back(name, &block);
    }
  }

  std::string text() {
    std::string all;
    // Printing a block may add to those that are due.
    for (std::size_t at = 0; at < due_.size(); ++at) {  // NOLINT(modernize-loop-convert)
      const auto [name, block] = due_[at];
      all += printed(name, *block);
    }
    return all;
  }

 private:
  std::string call_text(const CodeBlock& caller, const WrittenCall& call) {
    const CodeBlock& callee = *callees_.at(&call);
    if (&callee == &model_) {
      caller.text.fail(call.name, "students may call this block, and it calls the model solution",
                       "Take this block out of the exercise.");
    }
    for (int count = 1; !names_.contains(&callee); ++count) {
      offer(fmt::format("{}{}", call.name.text, count == 1 ? "" : fmt::format("_{}", count)),
            callee);
    }
    std::vector<std::string_view> inputs;
    inputs.reserve(call.inputs.size());
    for (const Word each : call.inputs) {
      inputs.push_back(each.text);
    }
    return fmt::format("{}[{} -> {}]", names_.at(&callee), fmt::join(inputs, ","),
                       call.result.text);
  }

  // It states each convention that the exercise's could otherwise reach, or that R0 puts in doubt.
  std::string printed(const std::string& name, const CodeBlock& block) {
    const Listing& listing = block.listing;
    std::string text = fmt::format("PROG {}:\n", name);
    if (use_of_r0(block) || listing.first_input != Register{1} || listing.result != Register{1}) {
      text += fmt::format(".first-input {}\n.result R{}\n", number(listing.first_input),
                          number(listing.result));
    }
    text += model_.settings.conventions().copy_order ? ".copy-order from-to\n" : "";
    for (std::size_t at = 0; at < listing.program.size(); ++at) {
      const auto call = block.calls.find(at);
      const std::string code = call != block.calls.end() ? call_text(block, call->second)
                                                         : to_string(listing.program[at]);
      const std::string& comment = listing.origins[at].comment;
      text += fmt::format("{}: {}\n", at + 1,
                          comment.empty() ? code : fmt::format("{:12} # {}", code, comment));
    }
    return text + ";;\n";
  }

  const CodeBlock& model_;
  const Callees& callees_;
  std::set<std::string> taken_;
  std::map<const CodeBlock*, std::string> names_;
  std::vector<std::pair<std::string, const CodeBlock*>> due_;
};

}  // namespace

std::string lent_blocks(Library& library, const CodeBlock& model, const Callees& callees) {
  Lender lender(model, callees);
  for (const auto& [name, block] : library.callable(library.files().front())) {
    lender.offer(std::string(name), *block);
  }
  return lender.text();
}

}  // namespace urm
