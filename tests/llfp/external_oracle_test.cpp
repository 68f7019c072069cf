#include "support/catch.hpp"
#include "support/checking.hpp"
#include "support/files.hpp"

using namespace std::chrono_literals;
using namespace test;

namespace {

const std::string kStart =
    "n : type. z : n. s : n -> n. %numerals z s. f : (n -> n) -> n. %predicate P."
    "m : {k:n} lock P (k : n) n.\n";

std::string asking(const std::string& command, const std::string& text = "u : n = unlock* m 5.",
                   std::chrono::nanoseconds patience = 60s) {
  return checked(kStart + text, {.oracles = {{{"P", command}}, patience}});
}

}  // namespace

TEST_CASE("an oracle is started once, and asked about closed normal forms") {
  const Scratch scratch;
  const std::string log = scratch.path("log");
  const std::string oracle = "echo started >>" + log +
                             "; while read -r line; do echo \"$line\" >>" + log +
                             "; echo yes; done";
  CHECK(asking(oracle,
               "u : n = unlock* m (([k:n] s k) 4). v : n = unlock* m 5."
               "w : n = unlock* m (f [k:n] s (s k))."
               "guarded : lock P (7 : n) n = lock P (7 : n) unlock* m 7.") == "accepted");
  CHECK(read_file(log) == "started\n5 : n\nf ([k:n] s^2 k) : n\n");
  CHECK_THAT(asking(oracle, "u : n -> n = [k:n] unlock* m k."), has("will not open"));
  CHECK(read_file(log) == "started\n5 : n\nf ([k:n] s^2 k) : n\n");
}

TEST_CASE("an oracle's no is a type error") {
  CHECK_THAT(asking("read -r line; echo no"), has("rejected: ") && has("subject: 5 : n"));
  CHECK(asking("read -r line; printf 'yes\\r\\n'") == "accepted");
}

TEST_CASE("an oracle that dies, hangs or talks nonsense is an error, and never a yes") {
  CHECK_THAT(asking("exit 3"), has("unreadable: ") && has("without answering"));
  CHECK_THAT(asking("read -r line; kill -9 $$"), has("without answering"));
  CHECK_THAT(asking("read -r line; printf yes"), has("without answering"));
  CHECK_THAT(asking("no-such-program 2>/dev/null"), has("without answering"));
  CHECK_THAT(asking("sleep 600", "u : n = unlock* m 5.", 50ms),
             has("did not answer within 0.05 s"));
  CHECK_THAT(asking("read -r line; echo yes please"), has("answered 'yes please'"));
  CHECK_THAT(asking("read -r line; echo"), has("neither yes nor no"));
  CHECK_THAT(asking("read -r line; printf 'yes\\nyes\\n'"), has("neither yes nor no"));
  CHECK_THAT(asking("read -r line; cat /dev/zero 2>/dev/null"), has("neither yes nor no"));
}

TEST_CASE("a predicate without a command is an error only when it has to be decided") {
  CHECK(checked(kStart) == "accepted");
  CHECK_THAT(checked(kStart + "u : n = unlock* m 5."), has("--oracle P=COMMAND"));
}
