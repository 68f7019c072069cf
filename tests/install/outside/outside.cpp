// Uses every installed header. It stands for the programs that others have written against them, so
// a later release may add to it, and must not need it changed.
#include <iostream>
#include <string>
#include <vector>

#include "certify/claim.hpp"
#include "certify/run.hpp"
#include "certify/verify.hpp"
#include "input/error.hpp"
#include "input/limits.hpp"
#include "input/source.hpp"
#include "llfp/check.hpp"
#include "llfp/stack.hpp"
#include "urm/program.hpp"
#include "urm/reader.hpp"
#include "urm/run.hpp"
#include "urm/speculation.hpp"

namespace {

void demonstrate(const std::string& path) {
  const urm::Listing listing = urm::read_program(input::Source::file(path));
  const urm::Store input = urm::read_inputs(listing, std::vector<std::string>{"6", "7"});
  const urm::Outcome plain = urm::run(listing.program, input);
  std::cout << urm::to_string(plain.status) << ' ' << plain.steps << ' '
            << plain.speculation.conditional << '\n';

  std::string text;
  certify::Options options;
  options.certificate = [&](std::string_view piece) { text += piece; };
  std::cout << certify::run(listing.program, input, options).registers.at(listing.result) << '\n';
  const certify::Claim claim = certify::verify(input::Source::memory("run.llfp", text));
  std::cout << claim.program.front().text() << ' ' << claim.output.at(1) << '\n';

  std::cout << llfp::check(input::Source::memory("good", "o : type. a : o.")).declarations << '\n';
  try {
    llfp::check(input::Source::memory("bad", "o : type.\na : p."));
  } catch (const input::Error& error) {
    std::cout << (error.fault() == input::Fault::rejected) << ' ' << error.place().line << '\n';
  }
}

}  // namespace

int main(int count, char** arguments) {
  llfp::with_deep_stacks(input::Limits{}, [&] { demonstrate(arguments[count - 1]); });
}
