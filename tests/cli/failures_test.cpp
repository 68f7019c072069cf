// Failed writes and signals: the right exit code, no stray file, and no harm to an earlier one.
#include <fmt/core.h>

#include "support/catch.hpp"
#include "support/shell.hpp"

using namespace test;

namespace {

struct Folder : Scratch {
  Folder() {
    write("half.urm", read_file(project_folder() / "programs" / "half.urm"));
    write("run.llfp", "earlier");
  }

  [[nodiscard]] Ran run(const std::string& script) const { return shell(script, folder()); }

  [[nodiscard]] bool untouched() const {
    return names() == std::vector<std::string>{"half.urm", "run.llfp"} &&
           read_file(path("run.llfp")) == "earlier";
  }
};

// Signals a run once it has written 100 kB of its certificate.
std::string signalled(const std::string& signal, const std::string& file) {
  return fmt::format(
      "urm-spec half.urm 7 --leap off --json -o {} &\n"
      "for _ in $(seq 2000); do grep -q '^wchar: ......' /proc/$!/io && break; sleep 0.01; done; "
      "kill -{} $!; wait $!",
      file, signal);
}

}  // namespace

TEST_CASE("a certificate that cannot be written is an error, and no result is printed") {
  const Folder folder;
  for (const auto& [script, cause] :
       {std::pair{"ulimit -f 8; urm-spec half.urm 5000 -o run.llfp", "File too large"},
        {"urm-spec half.urm 5000 -o /dev/full", "No space left"},
        {"urm-spec half.urm 6 -o missing/run.llfp", "No such file"},
        {"urm-spec half.urm 6 -o .", "Is a directory"},
        {"urm-spec half.urm 6 -o half.urm", "overwrite"},
        {"urm-spec half.urm x -o run.llfp", "natural number"}}) {
    INFO(script);
    const Ran ran = folder.run(script);
    CHECK(ran.code == 2);
    CHECK(ran.out.empty());
    CHECK_THAT(ran.err, has(cause));
    CHECK(folder.untouched());
  }
}

TEST_CASE("a closed or full standard output is an error") {
  const std::string certificate = "tests/conformance/valid/add-windows.llfp";
  for (const std::string& command : {std::string("programs/add.urm 1 2"), "verify " + certificate,
                                     "check --json " + certificate, std::string("--help")}) {
    for (const char* redirection : {">&-", ">/dev/full"}) {
      INFO(command << redirection);
      const Ran ran = shell(fmt::format("urm-spec {} {}", command, redirection));
      CHECK(ran.code == 2);
      CHECK_THAT(ran.err, has("cannot write to standard output"));
    }
  }
}

TEST_CASE("a certificate never takes the place of a closed stream") {
  const Folder folder;
  CHECK(folder.run("urm-spec half.urm 6 -o run.llfp <&- >&- 2>&-; urm-spec verify run.llfp").code ==
        0);
}

TEST_CASE("a certificate replaces the file behind a link, and keeps its permissions") {
  const Folder folder;
  CHECK(folder
            .run("chmod 640 run.llfp; ln -s run.llfp link; urm-spec half.urm 6 -o link &&"
                 "urm-verify run.llfp >&2 && stat -c %a run.llfp && readlink link")
            .out == "3\n640\nrun.llfp\n");
}

TEST_CASE("a signal stops a run cleanly, and leaves an earlier certificate alone") {
  const Folder folder;
  for (const auto& [signal, code] : {std::pair{"INT", 130}, {"TERM", 143}}) {
    const Ran ran = folder.run(signalled(signal, "run.llfp"));
    CHECK(ran.code == code);
    CHECK(ran.json()["status"] == "interrupted");
    CHECK(ran.json()["certified"] == true);
    CHECK(folder.untouched());
  }
  CHECK(folder.run(signalled("KILL", "run.llfp")).code == 137);
  CHECK(folder.untouched());
}

TEST_CASE("an interrupted run certifies how far it got") {
  const Folder folder;
  const Ran ran = folder.run(signalled("INT", "new.llfp"));
  CHECK(folder.run("urm-spec verify --json new.llfp").json()["registers"] ==
        ran.json()["registers"]);
}

TEST_CASE("a signal ends a command that is waiting for its input") {
  for (const char* command : {"-", "verify -", "check -"}) {
    // The pipe takes more than its buffer only once the command is reading.
    const Scratch scratch;
    CHECK(shell(fmt::format("mkfifo in; urm-spec {} <in & exec 3>in; head -c 200000 /dev/zero | tr "
                            "'\\0' ' ' >&3\n"
                            "kill -INT $!; wait $!",
                            command),
                scratch.folder())
              .code == 130);
  }
}

TEST_CASE("a signal ends an oracle that is still thinking") {
  const Scratch scratch;
  // The reader of the pipe sees its end only once the oracle has gone.
  const Ran ran = shell(
      "mkfifo alive; echo 'n : type. z : n. %predicate P. m : lock P (z : n) n. u : n = unlock* m.'"
      " >file; urm-spec check file --oracle 'P=read -r line; sleep 100 >alive 2>&1'"
      " --oracle-timeout 100 & exec 3<alive; kill -TERM $!; wait $!; echo $?; timeout 20 cat <&3",
      scratch.folder());
  CHECK(ran.out == "143\n");
  CHECK(ran.code == 0);
}
