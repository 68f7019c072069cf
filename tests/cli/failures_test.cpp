// Failed writes and signals: the right exit code, no stray file, and no harm to an earlier one.
#include <csignal>

#include <fmt/format.h>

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
           read_file(path("run.llfp")) == "earlier" &&
           read_file(path("half.urm")) == read_file(project_folder() / "programs" / "half.urm");
  }
};

// A script's background jobs would ignore SIGINT, and so may whatever runs the tests.
const std::string kHeeding = "env --default-signal ";

// Signals a run once it has written 100 kB of its certificate.
std::string signalled(const std::string& signals, const std::string& file,
                      const std::string& program = kHeeding + "urm-spec") {
  return fmt::format(
      "ulimit -c 0; {} half.urm 7 --leap off --json -o {} &\n"
      "for _ in $(seq 2000); do grep -q '^wchar: ......' /proc/$!/io && break; sleep 0.01; done; "
      "for each in {}; do kill -$each $!; done; wait $!",
      program, file, signals);
}

// Holds root to the permissions of files, like anyone else.
const std::string kUnprivileged =
    "as_user() { if [ $UID = 0 ]; then setpriv --bounding-set -dac_override,-fowner \"$@\";"
    " else \"$@\"; fi; }\n";

}  // namespace

TEST_CASE("a certificate that cannot be written is an error, and no result is printed") {
  const Folder folder;
  for (const auto& [script, cause] :
       {std::pair{"ulimit -f 8; urm-spec half.urm 5000 -o run.llfp", "File too large"},
        {"urm-spec half.urm 5000 -o /dev/full", "No space left"},
        {"urm-spec half.urm 6 -o missing/run.llfp", "No such file"},
        {"urm-spec half.urm 6 -o .", "Is a directory"},
        {"urm-spec half.urm 6 -o half.urm", "overwrite"},
        {"urm-spec - 6 -o half.urm <half.urm", "overwrite"},
        {"urm-spec half.urm 6 -o /dev/stdout >>half.urm", "overwrite"},
        {"urm-spec trace - 6 -o half.urm <half.urm", "overwrite"},
        {"urm-spec report - 6 -o half.urm <half.urm", "overwrite"},
        {"urm-spec test - -o half.urm <half.urm", "overwrite"},
        {"urm-spec coq - -o run.llfp <run.llfp", "overwrite"},
        {"urm-spec half.urm 6 --output= --json", "needs the name of a file"},
        {"urm-spec half.urm 6 -o '' --json", "needs the name of a file"},
        {"urm-spec half.urm 6 -o --json", "-o needs a value, and '--json' is an option"},
        {"urm-spec half.urm 6 -o", "-o needs a value"},
        {"urm-spec half.urm 6 -o /dev/fd/9", "not open for writing"},
        {"urm-spec half.urm 6 -o /dev/stdin <run.llfp", "not open for writing"},
        {"urm-spec half.urm 1.5 -o run.llfp", "natural number"}}) {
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

TEST_CASE("a stream that is open already is written to, and not replaced") {
  const std::string certificate = Folder().run("urm-spec half.urm 6 -o new >&2; cat new").out;
  REQUIRE_THAT(certificate, has("%certificate 3."));
  for (const char* name : {"/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "run.llfp"}) {
    INFO(name);
    CHECK(
        Folder().run(fmt::format("urm-spec half.urm 6 -o {} >>run.llfp; cat run.llfp", name)).out ==
        "earlier" + certificate + "3\n");
  }
  CHECK(Folder().run("urm-spec half.urm 6 -o /dev/fd/7 7>>run.llfp; cat run.llfp").out ==
        "3\nearlier" + certificate);
  CHECK_THAT(Folder().run("urm-spec half.urm 6 -o /dev/stderr 2>>run.llfp; cat run.llfp").out,
             has("earlier" + certificate + "Halted"));
}

TEST_CASE("a file's name is taken as it is typed") {
  for (const std::string name : {"[x,y]", "[]", "[[x]]", "{}", "++", "%%", "a=b", "\"q\"", " x"}) {
    INFO(name);
    const Folder folder;
    const Ran ran = folder.run(fmt::format(
        "set -e; urm-spec half.urm 6 -o '{0}'; urm-spec check '{0}' >&2; urm-verify '{0}' >&2\n"
        "urm-spec half.urm 8 --output='{0}'; urm-spec verify --expect 4 -- '{0}' >&2\n"
        "cp half.urm '{0}'; urm-spec '{0}' 10; urm-spec test '{0}' >&2; rm '{0}'",
        name));
    CHECK(ran.out == "3\n4\n5\n");
    CHECK(folder.untouched());
  }
  CHECK_THAT(Folder().run("urm-spec half.urm '[6,7]'").err, has("'[6,7]'"));
}

TEST_CASE("a file that may be written, in a folder that may not, is overwritten once all is well") {
  for (const std::string program : {"urm-spec", "posix-urm-spec"}) {
    INFO(program);
    const Folder folder;
    const Scratch temporary;
    const auto run = [&](const std::string& words) {
      return folder.run(
          fmt::format("{}chmod 555 .; TMPDIR={} as_user {} half.urm {}\n"
                      "code=$?; chmod 755 .; exit $code",
                      kUnprivileged, temporary.path(""), program, words));
    };
    CHECK_THAT(run("6 -o new.llfp").err,
               has("new.llfp: cannot write this file: Permission denied"));
    CHECK(run("7 --leap off --limit declaration-bytes=6000 -o run.llfp").code == 2);
    CHECK(folder.untouched());
    // The file grows, and then shrinks.
    for (const std::string half : {"3000", "3"}) {
      CHECK(run(std::to_string(2 * std::stoi(half)) + " -o run.llfp").out == half + '\n');
      CHECK(folder.run("urm-verify run.llfp --expect " + half).code == 0);
    }
    CHECK(temporary.names().empty());
  }
}

TEST_CASE("a file that may not be written is not replaced, nor is a loop of links") {
  const Folder folder;
  CHECK_THAT(
      folder.run(kUnprivileged + "chmod 444 run.llfp; as_user urm-spec half.urm 6 -o run.llfp").err,
      has("Permission denied"));
  CHECK(folder.untouched());
  CHECK_THAT(folder.run("ln -s loop loop; urm-spec half.urm 6 -o loop").err,
             has("Too many levels of symbolic links"));
}

TEST_CASE("a file that is a mount point is overwritten, unless its disk is too full") {
  const Folder folder;
  const std::string mounted =
      "unshare --map-root-user --mount bash -ec 'mkdir -p disk; mount -t tmpfs -o size=32k none "
      "disk\n"
      "echo earlier >disk/file; mount --bind disk/file run.llfp\n";
  if (folder.run(mounted + "'").code != 0) {
    skip("this user cannot have a mount namespace");
    return;
  }
  const Ran ran = folder.run(mounted +
                             "urm-spec half.urm 60000 -o run.llfp || cat run.llfp\n"
                             "urm-spec half.urm 2 -o run.llfp; urm-verify disk/file >&2; ls -A'");
  CHECK_THAT(ran.err, has("No space left"));
  CHECK(ran.out == "earlier\n1\ndisk\nhalf.urm\nrun.llfp\n");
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

TEST_CASE("no signal that can be caught leaves a temporary file") {
  const Folder folder;
  for (const auto& [signal, number] :
       {std::pair{"INT", SIGINT}, {"HUP", SIGHUP}, {"QUIT", SIGQUIT}, {"XCPU", SIGXCPU}}) {
    INFO(signal);
    CHECK(folder.run(signalled(signal, "run.llfp", kHeeding + "posix-urm-spec")).code ==
          128 + number);
    CHECK(folder.untouched());
  }
}

TEST_CASE("a signal that is ignored stays so, in an oracle too") {
  const Ran ran =
      Folder().run(signalled("HUP INT TERM", "run.llfp", "env --ignore-signal=HUP,INT urm-spec"));
  CHECK(ran.code == 143);
  CHECK(ran.json()["status"] == "interrupted");
  CHECK(shell("nohup urm-spec check programs/llfp/primes.llfp "
              "--oracle 'Prime=kill -HUP $$; programs/llfp/is-prime'")
            .code == 0);
}

TEST_CASE("Ctrl-C at a terminal stops a shell's loop, once the run has said where it stands") {
  const auto loop = [](const std::string& command, const std::string& keys) {
    return shell(kHeeding + "python3 tests/users/terminal.py bash -c 'for _ in 1 2; do " + command +
                     "; echo went on; exit; done'",
                 project_folder(), keys)
        .out;
  };
  CHECK_THAT(loop("urm-spec programs/half.urm 7 --leap off", "Running|\x03\n"),
             has("Interrupted") && !has("went on"));
  CHECK_THAT(loop("urm-spec check programs/llfp/primes.llfp --oracle-timeout 100 "
                  "--oracle \"Prime=echo asked >&2; sleep 100\"",
                  "asked|\x03\n"),
             has("asked") && !has("went on"));
}

TEST_CASE("a SIGINT that a program sent is an exit code, and not a death") {
  CHECK(shell(kHeeding + "python3 -c 'import subprocess; print(subprocess.call([\"urm-spec\", "
                         "\"check\", \"programs/llfp/primes.llfp\", \"--oracle\", "
                         "\"Prime=kill -INT $PPID; sleep 100\"]))'")
            .out == "130\n");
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
    CHECK(
        shell(fmt::format("mkfifo in; {}urm-spec {} <in & exec 3>in; head -c 200000 /dev/zero | tr "
                          "'\\0' ' ' >&3\n"
                          "kill -INT $!; wait $!",
                          kHeeding, command),
              scratch.folder())
            .code == 130);
  }
}

TEST_CASE("a signal ends an oracle that is still thinking, or Graphviz") {
  for (const auto& [signal, code] : {std::pair{"TERM", 143}, {"HUP", 129}, {"QUIT", 131}}) {
    for (const char* command :
         {"check file --oracle P=./dot --oracle-timeout 100", "report half.urm 6 -o run.html"}) {
      INFO(signal << ' ' << command);
      const Folder folder;
      folder.write("file",
                   "n : type. z : n. %predicate P. m : lock P (z : n) n. u : n = unlock* m.");
      folder.write("dot", "#!/bin/sh\nread -r line; sleep 100 >alive 2>&1");
      // The reader of the pipe sees its end only once the child has gone.
      const Ran ran = folder.run(
          fmt::format("ulimit -c 0; mkfifo alive; chmod +x dot; PATH=.:$PATH {}urm-spec {} &\n"
                      "exec 3<alive; kill -{} $!; wait $!; echo $?; timeout 20 cat <&3",
                      kHeeding, command, signal));
      CHECK(ran.out == fmt::format("{}\n", code));
      CHECK(ran.code == 0);
    }
  }
}
