// The report's page, in headless Chromium.
#include <fmt/format.h>

#include "support/catch.hpp"
#include "support/shell.hpp"

namespace {

using test::has;

// What the expressions of `script` give on the report of `run`. See browser.py.
std::optional<std::vector<std::string>> visit(const std::string& run, const std::string& script,
                                              const std::string& options = "") {
  if (test::shell("command -v chromium || command -v chromium-browser").code != 0) {
    test::skip("Chromium is absent");
    return std::nullopt;
  }
  const test::Scratch scratch;
  const std::string page = scratch.path("run.html");
  const test::Ran ran =
      test::shell(fmt::format("urm-spec report {0} -o {1}; python3 tests/users/browser.py {1} {2}",
                              run, page, options),
                  test::project_folder(), script);
  INFO(ran.err);
  REQUIRE(ran.code == 0);
  CHECK(ran.json()["errors"].dump() == "[]");
  CHECK(ran.json()["requests"] == nlohmann::json::array({"file://" + page}));
  return ran.json()["values"].get<std::vector<std::string>>();
}

}  // namespace

TEST_CASE("the page loads alone and without errors, and its controls work") {
  const auto values = visit("programs/multiply.urm 6 7 --predictor not-taken --depth 8", R"(
    window.text = (selector) => document.querySelector(selector).textContent; text('#claim')
    text('#edge-2-1')
    text('#event')
    click #step
    text('#locks .lock .lock > span')
    click #back
    String(document.querySelectorAll('#locks .lock').length)
    click #next-squash
    text('#event') + text('#guesses .wrong') + text('#locks .wrong > span')
    key ArrowLeft
    text('#event')
    click #next-window
    text('#window-name')
    click #previous-window
    text('#window-name')
    click #window-0
    text('#window-name')
    click #position
    window.at = () => document.querySelector('#position').valueAsNumber; window.before = at(); String(before > 20)
    click #play
    new Promise((done) => setInterval(() => at() > before && done(text('#play')), 50))
    click #play
    key Home
    for (let left = 1000; left > 0; left--) document.querySelector('#step').click(); text('#play') + document.querySelector('#step').disabled
  )");
  if (!values) {
    return;
  }
  const std::vector<std::string> expected{"halts with R1 = 42",
                                          "7 mispredicted",
                                          "Guess: at 1: J(2,4,9)",
                                          "lock Neq (triple s2 R1 R5 : T)",
                                          "1",
                                          "knowing that R1 = R5.wronglock Neq",
                                          "R1 was 6 and R5 was 6. The guess was wrong",
                                          "Window 3 of",
                                          "Window 2 of",
                                          "Window 1 of",
                                          "true",
                                          "Pause",
                                          "Playtrue"};
  REQUIRE(values->size() == expected.size());
  for (std::size_t at = 0; at < expected.size(); ++at) {
    CHECK_THAT(values->at(at), has(expected[at]));
  }
}

TEST_CASE("markup in a comment or a name shows as typed, on a narrow dark page too") {
  const std::string comment =
      "</td></script><script>alert(1)</script><img src=x> &amp; \"é\"  {{style}} <!-- \\N";
  const test::Scratch scratch;
  const std::string program = scratch.write("<b>&amp;.urm", "S(1) # " + comment);
  const auto values = visit("'" + program + "' 10^60", R"(
    document.querySelector('#listing .comment').innerText
    document.querySelector('#name').innerText
    document.querySelector('#timeline').innerText
    getComputedStyle(document.body).backgroundColor
    String(document.documentElement.scrollWidth)
  )",
                            "--dark --width 360");
  if (values) {
    CHECK(values->at(0) == comment);
    CHECK(values->at(1) == "<b>&amp;.urm");
    CHECK_THAT(values->at(2), has("makes no guess"));
    CHECK(values->at(3) == "rgb(17, 21, 27)");
    CHECK(values->at(4) == "360");
  }
}
