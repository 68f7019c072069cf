// The playground's server, as its page and other clients meet it.
#include "playground/server.hpp"

#include <future>
#include <regex>

#include <fmt/format.h>

#include "support/catch.hpp"
#include "support/checking.hpp"
#include "support/restless.hpp"
#include "support/shell.hpp"

using namespace test;
using nlohmann::json;

namespace {

const std::string kAdder = "J(3,2,5)\nS(1)\nS(3)\nJ(1,1,1)\n";

Playground served(const std::string& options = "--job-time 60s", const std::string& before = "") {
  return {build_folder() / "urm-spec", options, before};
}

std::string complaint(const json& answer) {
  return answer.contains("error") ? answer["error"]["message"].get<std::string>() : answer.dump();
}

int status_of(const httplib::Result& result) {
  return result ? result->status : 0;
}

template <class Condition>
bool eventually(Condition condition) {
  for (int tries = 0; tries < 3000; ++tries) {
    if (condition()) {
      return true;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  return false;
}

void ask_together(const Playground& server) {
  std::vector<std::future<json>> answers(30);
  for (std::size_t client = 0; client < answers.size(); ++client) {
    answers[client] = std::async(std::launch::async, [&server, client] {
      return server.ask("run", {{"program", kAdder}, {"inputs", fmt::format("1000 {}", client)}});
    });
  }
  for (std::size_t client = 0; client < answers.size(); ++client) {
    CHECK(answers[client].get()["result"] == std::to_string(1000 + client));
  }
}

// Calls `meanwhile` once the job has started, which is when the head of its answer comes, and
// leaves.
void start_and_leave(const Playground& server, const std::string& kind, const json& question,
                     const std::function<void()>& meanwhile) {
  httplib::Request request;
  request.method = "POST";
  request.path = "/api/" + kind;
  request.body = question.dump();
  request.set_header("Content-Type", "application/json");
  request.response_handler = [&](const httplib::Response&) {
    meanwhile();
    return false;
  };
  server.client().send(request);
}

}  // namespace

TEST_CASE("it prints its address first, and refuses a port that is taken") {
  const Playground server = served();
  std::smatch match;
  REQUIRE(std::regex_match(server.url, match, std::regex(R"(http://127\.0\.0\.1:(\d+)/)")));
  CHECK_THAT(server.client().Get("/")->body, has("<title>URM playground"));
  const Ran second = shell("timeout 60 urm-spec serve --port " + match.str(1));
  CHECK(second.code == 2);
  CHECK_THAT(second.err, has("cannot listen") && has("--port 0"));
  CHECK_THAT(shell("urm-spec serve --allow-host http://a.example").err, has("no scheme or port"));
}

TEST_CASE("it runs, proves, refutes, and says why a run never halts") {
  const Playground server = served();
  const auto run = [&](const char* inputs, const char* formula = "") {
    return server.ask("run", {{"program", kAdder}, {"inputs", inputs}, {"formula", formula}});
  };
  CHECK(run("3 4")["result"] == "7");
  CHECK(run(" R2 = 4, R1= 3")["result"] == "7");
  CHECK(run("3, 4")["result"] == "7");
  CHECK_THAT(complaint(run("1,000")), has("1,000"));
  CHECK(run("x y")["formula"] == "x + y");
  CHECK(run("R2=y R1=x", "max(x, y)")["inputs"] == "R2=1 R1=1");
  CHECK(run("x y", "x + z")["error"]["field"] == "formula");
  CHECK_THAT(run("0 1 2")["text"].get<std::string>(),
             has("never jumps, because R3 stays above R2"));
}

TEST_CASE("errors and warnings have their line, and advice that can be followed on the page") {
  const Playground server = served();
  const json zero = server.ask("check", {{"program", "S(1)\nJ(1,2,0)"}});
  CHECK(zero["error"]["line"] == 2);
  CHECK(zero["error"]["column"] == 7);
  CHECK_THAT(complaint(zero), has("put in the line \".first-instruction 0\"") && !has("--"));
  const json warning = server.ask("check", {{"program", "\n\nS(0)"}})["warnings"][0];
  CHECK(warning["line"] == 3);
  CHECK_THAT(warning["message"].get<std::string>(), has("\".result R0\"") && !has("--"));
  CHECK_THAT(complaint(server.ask("run", {{"program", ".use programs/add.urm\nadd[1,2 -> 1]"}})),
             has("there is no program"));
}

TEST_CASE("no advice names a flag or a command") {
  const Playground server = served();
  const auto [program, inputs, says] = GENERATE(table<std::string, std::string, std::string>({
      {"[3/2, 5/3]", "", "no start number is given"},
      {"COPY 1 2", "", ".copy-order to-from"},
      {"5 7\nS(0)\nS(1)\nS(1)", "", ".first-input 0"},
      {".first-instruction 0\n1: S(1)", "", "Drop that"},
      {"PROG a\nS(1)\n;;\nPROG b\nS(1)\n;;", "", "Name one main"},
      {"S(1)", "9^9^9^9", "more than this page can do"},
  }));
  CHECK_THAT(complaint(server.ask("run", {{"program", program}, {"inputs", inputs}})),
             has(says) && !has("--") && !has("urm-spec"));
}

TEST_CASE("a program is held to a model that is sent with it") {
  const Playground server = served();
  json question{
      {"program", kAdder}, {"inputs", "x y"}, {"formula", "like sum"}, {"file:sum.urm", kAdder}};
  CHECK(server.ask("run", question)["formula"] == "x + y");
  question["program"] = "S(1)";
  CHECK(server.ask("run", question)["inputs"] == "0 0");
  question["formula"] = "like other";
  CHECK_THAT(complaint(server.ask("run", question)), has("there is no program 'other.urm'"));
}

TEST_CASE("a program uses those that are sent with it, and a fault in one is placed there") {
  const Playground server = served();
  json question{
      {"program", ".use sum.urm\n\nsum[1,1 -> 1]"}, {"inputs", "x"}, {"file:sum.urm", kAdder}};
  const json answer = server.ask("run", question);
  CHECK(answer["formula"] == "2 * x");
  CHECK(answer["reasons"][0]["line"] == 3);
  question["file:sum.urm"] = "S(1)\nS(";
  const json error = server.ask("run", question)["error"];
  CHECK(error["field"] == "sum.urm");
  CHECK(error["line"] == 2);
}

TEST_CASE("a typeset formula keeps the brackets that its meaning needs") {
  const Playground server = served();
  const std::function<std::string(const json&)> flat = [&](const json& piece) {
    if (piece.is_string()) {
      return piece.get<std::string>();
    }
    std::string text;
    std::for_each(piece.begin() + 1, piece.end(), [&](const json& each) { text += flat(each); });
    const std::string style = piece[0];
    return style == "row" || style == "letter" ? text : fmt::format("{}[{}]", style, text);
  };
  const auto [typed, set] = GENERATE(table<std::string, std::string>({
      {"x - (y - 1) + 1", "x ∸ (y ∸ 1) + 1"},
      {"(x + 1) * (x + 1) * (y mod 2)", "(x + 1)raised[2] · (y mod 2)"},
      {"2 * x / 3 * y + (x ^ y) ^ 2", "floor[fraction[2 · x3]] · y + (xraised[y])raised[2]"},
      {"sum(i < x, i + 1) * 2", "(series[sign[∑]i < x](i + 1)) · 2"},
      {"mu(i, exists(j <= x, divides(j, i + 1)))", "μi (∃j ≤ x ((j ∣ (i + 1))))"},
      {"f(x) where f(0) = 1, f(n + 1) = sg(f(n))",
       "f(x)word[ where ]f(0) = 1, f(n + 1) = sg(f(n))"},
      {"if x <= y then 1 else diverges",
       "brace[cases[1word[if ]x ≤ yword[never halts]word[otherwise]]]"},
  }));
  CHECK(flat(server.ask(
            "run", {{"program", "Z(1) Z(2)"}, {"inputs", "x y"}, {"formula", typed}})["typeset"]) ==
        set);
}

TEST_CASE("the stepper's states are those of the run, however far on") {
  const Playground server = served();
  json question{{"program", kAdder}, {"inputs", "5 10^12"}, {"from", "end"}};
  CHECK(server.ask("steps", question)["steps"] == "4000000000001");
  question["from"] = "3999999999997";
  const json last = server.ask("steps", question);
  CHECK(last["states"][0]["changes"][0] == json::array({"R1", "1,000,000,000,004"}));
  CHECK(last["states"][0]["instruction"] == "2: S(1)");
  CHECK(last["states"][1]["changes"] == json::parse(R"([["R1", "1,000,000,000,005"]])"));
  CHECK(last["states"][4]["instruction"].is_null());
}

TEST_CASE("a certificate goes out and comes back, and a forged one is rejected") {
  const Playground server = served();
  const auto verify = [&](const std::string& bytes) {
    return json::parse(
        server.client().Post("/api/verify", bytes, "application/octet-stream")->body);
  };
  std::string text = server.ask(
      "run", {{"program", kAdder}, {"inputs", "x y"}, {"certificate", "yes"}})["certificate"];
  CHECK(verified(text) == "accepted");
  CHECK_THAT(verify(shell("zstd", project_folder(), text).out).dump(), has("x + y"));
  text.replace(text.find("(plus "), 6, "(times ");
  CHECK(verify(text)["error"]["rejected"] == true);
  CHECK_THAT(complaint(verify("%certificate 1. %import urm. %predicate P.")), has("assumed"));
}

TEST_CASE("a request under another site's Host or Origin is refused") {
  const Playground server = served("--allow-host Class.example");
  const std::string own = server.url.substr(0, server.url.size() - 1);
  const auto status = [&](const httplib::Headers& headers) {
    const int page = status_of(server.client().Get("/", headers));
    CHECK(page == status_of(server.client().Post("/api/check", headers, "{}", "application/json")));
    return page;
  };
  CHECK(status({{"Origin", own}}) == 200);
  CHECK(status({{"Host", "localhost:9"}, {"Origin", "http://localhost:9"}}) == 200);
  CHECK(status({{"Host", "class.example:8080"}}) == 200);
  CHECK(status({{"Origin", "https://class.example"}}) == 200);
  for (const char* host :
       {"other.example", "class.example.other.example", "127.0.0.1.other.example"}) {
    CHECK(status({{"Host", host}}) == 403);
  }
  for (const char* origin :
       {"http://other.example", "null", "http://127.0.0.1:1", "class.example"}) {
    CHECK(status({{"Origin", origin}}) == 403);
  }
}

TEST_CASE("a bad or oversized request is refused in words") {
  const Playground server = served();
  const auto post = [&](const char* path, const std::string& body,
                        const char* type = "application/json") {
    return server.client().Post(path, body, type);
  };
  CHECK(status_of(server.client().Get("/../CMakeLists.txt")) == 404);
  CHECK(status_of(post("/api/coq", "")) == 404);
  CHECK(status_of(post("/api/run", "", "text/plain")) == 415);
  CHECK(status_of(post("/api/run", std::string(300'000, ' '))) == 413);
  for (const std::string& body : {std::string(), std::string("{\"program\": 1}"),
                                  repeated("[", 100'000) + repeated("]", 100'000)}) {
    CHECK_THAT(post("/api/run", body)->body, has("not a JSON object of strings"));
  }
}

TEST_CASE("a job stops at its time, and one that cannot is killed") {
  const Playground server = served("--job-time 200ms");
  json question{{"program", restless_program()}, {"inputs", "10^30"}, {"from", "10^20"}};
  CHECK(server.ask("run", question)["status"] == "timeout");
  CHECK_THAT(complaint(server.ask("steps", question)), has("took longer"));
}

#ifndef URM_SPEC_SANITIZE
TEST_CASE("a job that needs too much memory ends alone") {
  const Playground server = served("--job-memory 256 --job-time 60s");
  std::string inputs;
  for (int holder = 1; holder <= 200; ++holder) {
    inputs += "2^16000000 ";
  }
  CHECK_THAT(complaint(server.ask("run", {{"program", kAdder}, {"inputs", inputs}})),
             has("256 MB"));
  CHECK(server.ask("run", {{"program", kAdder}, {"inputs", "1 2"}})["result"] == "3");
}
#endif

TEST_CASE("the rest are told that it is busy, until a client leaves") {
  const Playground server = served("--jobs 1 --job-time 1000s");
  const json endless{{"program", restless_program()}, {"inputs", "10^30"}};
  const json short_run{{"program", kAdder}, {"inputs", "1 2"}};
  std::string meanwhile;
  start_and_leave(server, "run", endless,
                  [&] { meanwhile = complaint(server.ask("run", short_run)); });
  CHECK_THAT(meanwhile, has("busy"));
  CHECK(eventually([&] { return server.ask("run", short_run)["result"] == "3"; }));
}

TEST_CASE("clients that ask together each get their own answer") {
  ask_together(served());
}

#ifndef URM_SPEC_SANITIZE
TEST_CASE("it answers all clients with few threads, or with none") {
  ask_together(served("--job-time 60s", "ulimit -v 900000"));
  ask_together(served("--job-time 60s", "ulimit -v 500000"));
  // A thread's stack is as large as this limit, so none can start.
  ask_together(served("--job-time 60s", "ulimit -v 900000; ulimit -s 1000000"));
}
#endif

TEST_CASE("Graphviz ends with its job, when the client leaves and when the server stops") {
  const Scratch scratch;
  // It holds a lock for as long as it, or what it started, is alive.
  scratch.write("dot", "#!/bin/sh\ncd \"${0%/*}\"\nexec 9>lock\nflock 9\nsleep 300\n");
  std::filesystem::permissions(scratch.path("dot"), std::filesystem::perms::owner_all);
  const auto draws = [&] { return shell("flock -n lock true", scratch.folder()).code != 0; };
  const Playground server =
      served("--job-time 60s", fmt::format("PATH='{}':$PATH", scratch.folder().string()));
  const json question{
      {"program", kAdder}, {"inputs", "1 2"}, {"predictor", "stride"}, {"depth", "8"}};
  for (const bool stop : {false, true}) {
    bool began = false;
    start_and_leave(server, "report", question, [&] {
      began = eventually(draws);
      if (stop) {
        kill(std::stoi(server.process), SIGTERM);
      }
    });
    CHECK(began);
    CHECK(eventually([&] { return !draws(); }));
  }
}
