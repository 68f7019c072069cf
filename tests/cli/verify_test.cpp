// `urm-spec verify`, `urm-verify` and `urm-spec check`, as a user or a script meets them.
#include "support/catch.hpp"
#include "support/shell.hpp"

using namespace test;
using nlohmann::json;

namespace {

const std::string kValid = "tests/conformance/valid/";

}  // namespace

TEST_CASE("verify states the whole claim") {
  const Ran ran = shell("urm-spec verify " + kValid + "sparse-registers.llfp");
  CHECK(ran.code == 0);
  CHECK(ran.out ==
        "The certificate is valid. It proves that the program\n"
        "     1: S(9000000000)\n"
        "started with R3 = 4, R9000000000 = 7, and every other register 0,\n"
        "halts with R3 = 4, R9000000000 = 8, and every other register 0.\n");
  CHECK(
      shell("urm-spec verify --json " + kValid + "add-windows.llfp").json() ==
      json::parse(
          R"json({"valid": true, "claim": "halts", "program": ["J(3,2,5)", "S(1)", "S(3)", "J(0,0,1)"],
                        "input": {"1": "3", "2": "4"}, "output": {"1": "7", "2": "4", "3": "4"}})json"));
  CHECK(shell("urm-spec verify --json - <" + kValid + "half-diverges.llfp").json()["claim"] ==
        "diverges");
}

TEST_CASE("a forged certificate exits 1, and an unreadable one 2") {
  const Ran forged = shell("urm-spec verify --json tests/conformance/forged/axiom.llfp");
  CHECK(forged.code == 1);
  CHECK(forged.json()["valid"] == false);
  CHECK_THAT(forged.json()["error"].get<std::string>(), has("'trust_me' is assumed"));
  const Ran missing = shell("urm-spec verify --json missing.llfp");
  CHECK(missing.code == 2);
  CHECK(missing.json()["valid"] == false);
}

TEST_CASE("a valid proof of something else is shown, and exits 1") {
  const Scratch scratch;
  const std::string file = scratch.path("run.llfp.zst");
  REQUIRE(shell("urm-spec programs/multiply.urm 6 7 -o " + file + " && zstd -tq " + file).code ==
          0);
  for (const std::string asked :
       {"--program programs/multiply.urm", "--program programs/multiply.urm 6 7 --expect 42",
        "R2=7 R1=6 R9=0", "--expect 7 --result R2", "--expect 0 --result R77"}) {
    INFO(asked);
    CHECK(shell(std::string("urm-spec verify ").append(file).append(" ").append(asked)).code == 0);
  }
  for (const std::string asked :
       {"--program programs/add.urm", "--program programs/multiply.urm 6",
        "--program programs/multiply.urm 7 6", "6 7 1", "--expect 41", "--expect diverges"}) {
    INFO(asked);
    const Ran ran = shell(std::string("urm-spec verify ").append(file).append(" ").append(asked));
    CHECK(ran.code == 1);
    CHECK_THAT(ran.out, has("halts with R1 = 42"));
    CHECK_THAT(ran.err, has("not what was asked"));
  }
  CHECK(shell("urm-spec verify --json --expect 41 " + file).json()["as_asked"] == false);
  CHECK(shell("urm-spec verify --expect diverges " + kValid + "half-diverges.llfp").code == 0);
  CHECK(shell("urm-spec verify --expect 0 " + kValid + "half-diverges.llfp").code == 1);
  CHECK(shell("urm-spec verify --expect 8 " + kValid + "stopped-early.llfp").code == 1);
}

TEST_CASE("a program's own first values pin the input, as they give it in a run") {
  const Scratch scratch;
  const std::string multiply = read_file(project_folder() / "programs" / "multiply.urm");
  scratch.write("plain.urm", multiply);
  scratch.write("own.urm", "R1=6, R2=7\n" + multiply);
  scratch.write("zero.urm", "R1=0\n" + multiply);
  REQUIRE(
      shell("urm-spec own.urm -o 6-7 && urm-spec own.urm 9 -o 9-7 && urm-spec own.urm 9 11 -o 9-11",
            scratch.folder())
          .out == "42\n63\n99\n");
  for (const auto& [words, as_asked, input] : {std::tuple{"6-7 --program own.urm", true, true},
                                               {"9-11 --program own.urm", false, true},
                                               {"9-11 --program zero.urm", false, true},
                                               {"9-11 --program own.urm 9", false, true},
                                               {"9-7 --program own.urm 9", true, true},
                                               {"9-11 --program own.urm 9 11", true, true},
                                               {"9-11 --program plain.urm", true, false}}) {
    INFO(words);
    const Ran ran = shell(std::string("urm-verify --json ") + words, scratch.folder());
    CHECK(ran.code == (as_asked ? 0 : 1));
    CHECK(ran.json()["as_asked"] == as_asked);
    CHECK(ran.json()["pinned"] == json{{"program", true}, {"input", input}, {"outcome", false}});
  }
  CHECK(shell("urm-verify --json 6-7 --expect 42", scratch.folder()).json()["pinned"] ==
        json{{"program", false}, {"input", false}, {"outcome", true}});
  CHECK_THAT(shell("urm-verify 6-7 --program own.urm", scratch.folder()).out,
             has("As asked: the program, the input.\n"));
}

TEST_CASE("whatever zstd and pzstd write is read") {
  const auto verify = [](const std::string& compress, const std::string& more = "") {
    return shell(compress + " <" + kValid + "add-windows.llfp | urm-verify - --expect 7" + more);
  };
  for (const char* compress : {"pzstd -qc", "zstd --long=28", "zstd --long=31",
                               "(printf '\\x5F\\x2A\\x4D\\x18\\1\\0\\0\\0x'; zstd)"}) {
    INFO(compress);
    CHECK(verify(compress).code == 0);
  }
  const Ran large = verify("zstd --long=28", " --limit window-bytes=100");
  CHECK(large.code == 2);
  CHECK_THAT(large.err, has("--limit window-bytes="));
  CHECK_THAT(verify("(pzstd -qc | head -c 10)").err, has("cut short"));
  // The header of a frame that names dictionary 7.
  CHECK_THAT(verify("printf '\\x28\\xB5\\x2F\\xFD\\1\\0\\7\\1\\0\\0'").err,
             has("with a dictionary"));
#ifndef URM_SPEC_SANITIZE
  CHECK_THAT(shell("echo x | zstd --long=31 | (ulimit -v 1000000; urm-verify -)").err,
             has("no memory for the window"));
#endif
}

TEST_CASE("certificates that earlier releases wrote still verify, to the same claim") {
  const std::string version = GENERATE("version-1", "version-2");
  for (const Path& path : files_in(project_folder() / "tests" / version)) {
    if (path.extension() == ".json") {
      INFO(path);
      for (const std::string verifier : {"urm-spec verify", "urm-verify"}) {
        const Ran ran = shell(verifier + " --json " + path.stem().string(), path.parent_path());
        CHECK(ran.code == 0);
        CHECK(ran.json() == json::parse(read_file(path)));
      }
    }
  }
}

TEST_CASE("urm-verify links no engine, predictor, leap or emitter code") {
  const auto symbols = [](const std::string& program) {
    return shell("nm --demangle " + program, build_folder()).out;
  };
  const std::string whole = symbols("urm-spec");
  const std::string small = symbols("urm-verify");
  CHECK(small.find("llfp::Checker::") != std::string::npos);
  for (const char* part :
       {"urm::Flow::", "urm::sequential_engine", "urm::speculative_engine", "urm::make_predictor",
        "loops::Finder::", "loops::Solver::", "algebra::Simplex::", "certify::Emitter::"}) {
    INFO(part);
    CHECK(whole.find(part) != std::string::npos);
    CHECK(small.find(part) == std::string::npos);
  }
}

TEST_CASE("check takes each file on its own, and exits with the worst") {
  const Scratch scratch;
  scratch.write("one",
                "o : type. a : o. %predicate P = a. m : lock P (a : o) o. n : o = unlock* m.");
  scratch.write("two", "b : o.");
  scratch.write("three", "o : (type.");
  const Ran good = shell("urm-spec check one one", scratch.folder());
  CHECK(good.code == 0);
  CHECK_THAT(good.out, has("one: ok, 5 declarations; 0 locks opened by guard, 1 by oracle\n"));
  CHECK(shell("urm-spec check one two", scratch.folder()).code == 1);
  const Ran mixed = shell("urm-spec check --json three two one", scratch.folder());
  CHECK(mixed.code == 2);
  const json all = mixed.json();
  CHECK(all["valid"] == false);
  CHECK(all["files"][1]["column"] == 5);
  CHECK(all["files"][2] == json{{"file", "one"},
                                {"valid", true},
                                {"declarations", 5},
                                {"opened_by_guard", 0},
                                {"opened_by_oracle", 1},
                                {"skipped_directives", 0}});
}

TEST_CASE("check takes oracles from the command line, and verify takes none") {
  const std::string file = " programs/llfp/primes.llfp";
  CHECK(shell("urm-spec check --oracle Prime=programs/llfp/is-prime" + file).code == 0);
  CHECK(shell("urm-spec check --oracle 'Prime=read -r x; echo no'" + file).code == 1);
  CHECK(shell("urm-spec check --oracle Prime=false" + file).code == 2);
  CHECK(shell("urm-spec check --oracle Prime" + file).code == 2);
  CHECK(shell("urm-spec verify --oracle Eq=yes " + kValid + "add-windows.llfp").code == 2);
}

TEST_CASE("a claim to reach a HALT is not about a program that jumps past it") {
  const std::string verify = "urm-spec verify " + kValid + "reaches-a-halt.llfp --program -";
  CHECK_THAT(shell(verify, project_folder(), "J(1,1,2)\nHALT").out,
             has("It is there after exactly 1 step.") && has("As asked"));
  CHECK(shell(verify, project_folder(), "J(1,1,9)\nHALT").code == 1);
}

TEST_CASE("--result is compared even with no program and no formula") {
  const Scratch scratch;
  REQUIRE(shell("urm-spec programs/add.urm x y -o " + scratch.path("add.llfp")).code == 0);
  const std::string verify = "urm-spec verify " + scratch.path("add.llfp") + " x y --result ";
  CHECK(shell(verify + "R1").code == 0);
  CHECK(shell(verify + "R2").code == 1);
  CHECK(shell(verify + "steps").code == 1);
}
