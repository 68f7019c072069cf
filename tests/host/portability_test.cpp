// What other systems and other versions of the libraries need. posix-urm-spec is urm-spec with
// host/posix.cpp in the place of host/linux.cpp.
#include "support/catch.hpp"
#include "support/checking.hpp"
#include "support/shell.hpp"

using namespace test;

namespace {

const std::string kGrep = "grep -rlE --include='*.[ch]pp' --exclude-dir='build*' ";

}  // namespace

TEST_CASE("one file knows Linux") {
  CHECK(shell(kGrep +
              "--exclude-dir=tests --exclude-dir=bench '_np\\(|O_TMPFILE|\"/proc|\"/sys|mallopt|"
              "malloc\\.h|SOCK_CLOEXEC|MSG_DONTWAIT|fdatasync|pipe2|prctl|<linux/|sched_.etaff' .")
            .out == "./host/linux.cpp\n");
}

TEST_CASE("no code leans on a header that later versions of fmt have emptied") {
  CHECK(shell(kGrep + "'<fmt/core\\.h>' .").out.empty());
  CHECK(shell(kGrep + "'fmt::join\\(' . | xargs grep -L '<fmt/ranges\\.h>'").out.empty());
}

// The linker would silently take the code of one for the other.
TEST_CASE("no two types of one namespace have the same name") {
  const Ran ran = shell(R"(find . -name '*.hpp' -not -path './build*' | xargs awk '
      /^namespace / { space = $2 }
      /^(class|struct) [A-Za-z]+( .*)? \{/ { print space "::" $2 }' | sort | uniq -c)");
  CHECK_THAT(ran.out, has(" 1 urm::Block\n") && !has(" 2 ") && !has(" 3 "));
}

TEST_CASE("what is trusted cannot include what is not, even from its own folder") {
  const auto compiles = [](const std::string& source, const std::string& header) {
    return shell("eval \"$(grep -m1 '\"command\".*" + source +
                     "' compile_commands.json | "
                     "grep -o -- ' -I[^ ]*' | xargs echo " COMPILER " -std=c++20 -M -x c++ -)\"",
                 build_folder(), "#include \"" + header + "\"\n")
               .code == 0;
  };
  CHECK(compiles("/verifier.dir/", "certify/trusted/pin.hpp"));
  CHECK(compiles("/verifier.dir/", "urm/reader.hpp"));
  CHECK(compiles("/certify.dir/", "certify/emit/emitter.hpp"));
  for (const char* header :
       {"certify/emit/rules.hpp", "certify/run.hpp", "urm/flow.hpp", "urm/convert/convert.hpp",
        "llfp/elaborate/check.hpp", "algebra/term.hpp", "cli/writing/numbers.hpp"}) {
    CAPTURE(header);
    CHECK(!compiles("/verifier.dir/", header));
    CHECK(!compiles("/cli-base.dir/", header));
  }
}

TEST_CASE("tasks start only where a caller cannot cancel them") {
  CHECK(shell(kGrep + "--exclude-dir=tests 'tbb::(task_group|parallel_)' .").out ==
        "./host/tasks.hpp\n");
}

TEST_CASE("with POSIX alone, runs are certified, kept and verified, and oracles answer") {
#ifndef URM_SPEC_SANITIZE  // The sanitizers' own library calls these.
  CHECK_THAT(shell("nm --undefined-only posix-urm-spec", build_folder()).out,
             has("pthread_create") && !has("pthread_getattr_np") && !has("mallopt"));
#endif
  const Scratch scratch;
  const Ran ran = shell(
      "set -e; programs='" + (project_folder() / "programs").string() +
          "'\n"
          "posix-urm-spec \"$programs/prime.urm\" 211 --threads 3 --check-cost 50ns -o run.llfp\n"
          "posix-urm-spec verify run.llfp --expect 1 | tail -1\n"
          "posix-urm-spec \"$programs/add.urm\" 1 2 -o run.llfp\n"
          "(ulimit -f 8; posix-urm-spec \"$programs/prime.urm\" 211 -o run.llfp) || echo $?\n"
          "posix-urm-spec verify run.llfp --expect 3 >&2; ls -A; cd \"$programs/llfp\"\n"
          "posix-urm-spec check primes.llfp --oracle Prime=./is-prime | cut -d, -f1",
      scratch.folder());
  INFO(ran.err);
  CHECK(ran.out ==
        "1\nAs asked: the outcome. No input was given, so that was not compared.\n3\n2\nrun.llfp\n"
        "primes.llfp: ok\n");
}

TEST_CASE("with POSIX alone, every thread takes terms up to the nesting limit, and no deeper") {
  const auto check = [](std::size_t depth) {
    std::string text = "o : type. a : o. f : o -> o.\n";
    for (const char* name : {"w", "x", "y", "z"}) {
      text.append("%lemma ").append(name).append(" : o = ").append(repeated("f (", depth));
      text.append("a").append(repeated(")", depth)).append(".\n");
    }
    return shell("posix-urm-spec check -", project_folder(), text);
  };
  CHECK(check(19'000).code == 0);
  CHECK_THAT(check(21'000).err, has("--limit nesting="));
}
