// The playground's page, in headless Chromium. See users/browser.py for the lines of a script.
#include <sstream>

#include <fmt/format.h>

#include "playground/server.hpp"
#include "support/catch.hpp"
#include "support/restless.hpp"
#include "support/shell.hpp"

using namespace test;

namespace {

const std::string kPrelude = R"js(
  always window.$ = (selector) => document.querySelector(selector) ?? document.querySelector('#report').shadowRoot?.querySelector(selector)
  always window.text = (selector) => $(selector)?.innerText ?? ''
  always window.editor = () => $('.CodeMirror').CodeMirror
  always window.ready = () => $('#predictor').length > 1
  always window.mine = () => [...document.querySelectorAll('option[value^=own]')].map((each) => each.text).join()
  always window.choose = (value) => ($('#programs').value = value, $('#programs').dispatchEvent(new Event('change')), editor().getValue())
  always window.link = (program, inputs = '', formula = '') => location.href + '#' + new URLSearchParams({program, inputs, formula})
  always window.top_of = (selector) => $(selector).getBoundingClientRect().top
  wait ready()
)js";

// The value of a line `EXPRESSION ==> TEXT` must have that text in it, with blanks for line ends.
void play(const std::string& script, const std::string& options = "") {
  if (shell("command -v chromium || command -v chromium-browser").code != 0) {
    skip("Chromium is absent");
    return;
  }
  constexpr std::string_view kArrow = " ==> ";
  std::string lines = kPrelude;
  std::vector<std::string> expected;
  std::istringstream given(script);
  for (std::string line; std::getline(given, line);) {
    const std::size_t arrow = line.find(kArrow);
    if (arrow != std::string::npos) {
      expected.push_back(line.substr(arrow + kArrow.size()));
      line = fmt::format(R"(`<${{{}}}>`.replace(/\s+/g, ' '))", line.substr(0, arrow));
    }
    lines += line + '\n';
  }
  const Playground server(build_folder() / "urm-spec", "--job-time 60s");
  const Scratch scratch;
  scratch.write("restless.urm", restless_program());
  scratch.write("twice.urm", "S(1)\r\nS(1) # é\r\n");
  scratch.write("notes.txt", "Bring a pencil.");
  scratch.write("forged.llfp", "%certificate 1.\n%import urm.\n%predicate P.\n");
  scratch.write("large.llfp", "%certificate 1.\n");
  std::filesystem::resize_file(scratch.path("large.llfp"), 40'000'000);
  const Ran ran = shell(fmt::format("python3 '{}/tests/users/browser.py' {} {}",
                                    project_folder().string(), server.url, options),
                        scratch.folder(), lines);
  INFO(ran.err);
  REQUIRE(ran.code == 0);
  const nlohmann::json seen = ran.json();
  CHECK(seen["errors"].dump() == "[]");
  for (const std::string url : seen["requests"]) {
    CHECK_THAT(url, Catch::StartsWith(server.url) || Catch::StartsWith("data:"));
  }
  REQUIRE(seen["values"].size() == expected.size());
  for (std::size_t at = 0; at < expected.size(); ++at) {
    CHECK_THAT(seen["values"][at].get<std::string>(), has(expected[at]));
  }
}

}  // namespace

TEST_CASE("by keyboard alone: from a wrong program, through its counterexample, to a proof") {
  play(R"js(
    tab-to .CodeMirror textarea
    key Control+a
    type "S(3)\nloop: J(3,2,done)\nS(1)\nS(3\nJ(1,1,loop)\ndone:"
    wait text('#problems')
    text('#problems') ==> an error at line 4
    key ArrowUp
    key ArrowUp
    key End
    type ")"
    wait !text('#problems')
    tab-to #inputs
    type "x y"
    tab-to #formula
    type "x + y"
    key Enter
    wait $('#counterexample')
    text('#answer') ==> on x = 0, y = 0 the program never halts the formula 0
    tab-to #counterexample
    key Enter
    wait text('#present')
    text('#present') ==> At the start Next is 1: S(3)
    key ArrowRight
    text('#registers .changed') + '|' + $('.present').parentNode.innerText ==> R3 1|2 2: loop: J(3,2,done)
    key ArrowLeft
    text('#present') ==> 1: S(3)
    key End
    wait text('#steps-note').includes('never')
    tab-to #guesses-tab
    key Enter
    wait $('#event')
    text('#about') + $('#trial').value ==> my-multiply on x y = the counterexample0 0
    tab-to .CodeMirror textarea
    key Control+Home
    type "# "
    text('#about-origin') + Boolean($('#event')) ==> <false>
    key Control+Enter
    wait $('#download')
    text('#answer') ==> Proved for all x, y x + y
    $('.CodeMirror .reason').closest('.looped-1').innerText ==> ends, as y ∸ R3 falls each round. It keeps:
    [...document.querySelectorAll('.looped-1 .CodeMirror-linenumber')].map((each) => each.innerText) ==> <2,3,4,5>
    tab-to #download
    key Enter
    drop my-multiply.llfp notes.txt
    wait $('#verdicts h2')
    text('#verdicts') ==> my-multiply.llfp is valid It proves that this program of 4 instructions, 1: J(3,2,5)
    text('#answer') + $('#answer').childElementCount + Boolean($('.CodeMirror .reason')) ==> <0false>
    drop notes.txt forged.llfp large.llfp
    wait document.querySelectorAll('#verdicts h2').length === 4
    text('#verdicts') ==> notes.txt is not a certificate
    text('#verdicts') ==> forged.llfp is rejected Its proof does not hold
    text('#verdicts') ==> large.llfp could not be checked This page takes certificates of up to 16 MB
    click #verdicts article:last-child button
    $('#inputs').value + editor().getValue() ==> <R1=x R2=y1: J(3,2,5) 2: S(1)
  )js");
}

TEST_CASE("an exercise goes from the teacher's file to the student's proof, and the work is kept") {
  play(R"js(
    editor().setValue('') || editor().replaceRange('.task Double <b>x</b>.\n.expect x -> 2 * x\nPROG add:\nJ(3,2,5)\nS(1)\nS(3)\nJ(1,1,1)\n;;\nZ(77)\nadd[1,1 -> 1]', {line: 0}) ==> undefined
    wait $('#students')
    click #students
    wait $('#link')
    (window.given = $('#link').value, decodeURIComponent(given).includes('77')) + text('#news') ==> false
    (location.href = given, 0) ==> 0
    wait $('#check')
    text('#task') + editor().getValue() ==> Double <b>x</b>. You may call add, as in add[1,2 -> 3] Expected: x → 2 * x Check>
    click .CodeMirror
    type "S(1)"
    click #check
    wait $('#counterexample')
    text('#task-note') ==> Not yet. On x = 0 it gives 1, but should give 0.
    click #counterexample
    wait text('#present')
    text('#present') ==> Next is 1: S(1)
    choose('example:add') && $('#task').hidden ==> true
    (location.href = given, 0) ==> 0
    wait !$('#task').hidden
    editor().getValue() ==> <S(1)>
    click .CodeMirror
    key Control+a
    type "add[1,1 -> 1]"
    click #check
    wait text('#answer').includes('Proved')
    text('#task-note') + text('#answer') ==> Correct. Proved for all inputs.
    choose('course:02-sign') ==> add
    wait text('#task').includes('Give 0')
    click .CodeMirror
    type "J(1,2,4)\nZ(1)\nS(1)"
    click #check
    wait $('#next-exercise')
    click #next-exercise
    wait text('#task').includes('Give x - 1')
    mine() ==> 02-sign,03-predecessor
  )js");
}

TEST_CASE("an example can be the model") {
  play(R"js(
    choose('example:multiply') && ($('#inputs').value = 'x y', $('#formula').value = 'like add') ==> like add
    click #run
    wait $('#counterexample')
    text('#answer') ==> on x = 0, y = 1 the program 0 the formula 1
  )js");
}

TEST_CASE("another language is run, stepped and drawn in its own names") {
  play(R"js(
    choose('example:s-multiply') ==> [A] IF X2 != 0 GOTO B
    click #run
    wait $('#download')
    text('#answer') ==> It halts Y = 42 On 6 7, after 205 steps.
    click #steps-tab
    wait text('#present')
    key ArrowRight
    key ArrowRight
    text('#present') + text('#registers .changed') ==> After 2 steps Next is Z <- X1X2 6
    click #guesses-tab
    wait $('#event')
    $('#picture').textContent ==> [B] X2 <- X2 - 1
  )js");
}

TEST_CASE("an answer is laid out, and goes when its question does") {
  play(R"js(
    click #run
    wait $('#download')
    text('#answer') ==> It halts R1 = 42 On 6 7, after 205 steps. The registers at the end How the Jumps were guessed This has a checked proof
    click #answer details:last-of-type summary
    text('#answer') ==> steps squashed
    click #inputs
    type "0"
    text('#result') ==> <Press Run
    choose('example:triangle') ==> 1 + 2 + ...
    click #inputs
    key Control+a
    type "x"
    click #run
    wait $('#download')
    $('#answer .set-floor .set-fraction').innerText + '|' + text('#answer .set-raised') ==> <x2 + x 2|2>
    choose('example:half') && text('#result') ==> <Press Run
    click #inputs
    key Control+a
    type "7"
    click #run
    wait $('#download')
    text('#answer .large') + text('#editor') ==> never jumps, because
    open link('S(1)\n'.repeat(60))
    wait ready()
    click .CodeMirror
    key Control+End
    type "J(1,2,0)"
    wait $('.problem')
    $('.problem').getBoundingClientRect().bottom <= $('.CodeMirror').getBoundingClientRect().bottom ==> true
  )js");
}

TEST_CASE("Steps goes to any step by keys or by number, and its buttons stay where they are") {
  play(R"js(
    open link('.result R9\nS(1)\nS(2)\nJ(1,1,1)', '5')
    wait ready()
    click #steps-tab
    (window.before = top_of('#step')) > 0 ==> true
    wait text('#present')
    key ArrowRight
    text('#about') + text('#present') + text('#registers') ==> shared on 5After 1 step Next is 2: S(2)R1 6 R2 0 R9 (result) 0
    click #position
    type "1,000"
    text('#present') ==> After 1 step
    key Enter
    wait text('#present').includes('1,000')
    text('#registers') + $('#position').value ==> <R1 339 R2 333 R9 (result) 0>
    type "10^30"
    key Enter
    wait text('#present').includes('000,000')
    key ArrowLeft
    wait text('#present').includes('999')
    text('#present') ==> After 999,999,999,999,999,999,999,999,999,999 steps
    text('#registers') ==> R1 333,333,333,333,333,333,333,333,333,338
    type "soon"
    key Enter
    wait $('#steps-note .wrong')
    text('#steps-note') + (top_of('#step') === before) ==> Write it as in 42, 1,000 or 10^30.true
  )js");
}

TEST_CASE("every view can be stopped, and goes on when the server returns") {
  play(R"js(
    drop restless.urm
    wait mine()
    click #inputs
    type "10^30"
    double-click #run
    text('#result-note') ==> Running…
    click #result .stop
    text('#result-note') ==> Stopped
    click #guesses-tab
    click #guesses .stop
    text('#guesses-note') ==> Stopped
    click #steps-tab
    wait text('#present')
    click #last
    click #steps .stop
    text('#steps-note') + text('#present') ==> Try againAt the start
    window.real = fetch, window.refused = [], window.away = (url) => (refused.push(url), Promise.reject()), fetch = away, choose('example:add') ==> J(
    wait $('#steps .again')
    text('#steps-note') ==> did not answer
    (fetch = real, text('#present')) ==> <>
    wait text('#present')
    (fetch = away, text('#steps-note')) ==> <>
    click #guesses-tab
    wait $('#guesses .again')
    (fetch = real, Boolean($('#picture'))) ==> false
    wait $('#picture')
  )js");
}

TEST_CASE("the graph comes first, and it and the timeline follow the choice of predictor") {
  play(R"js(
    click #guesses-tab
    wait text('#event')
    text('#key') + text('#event') ==> timeline standsGuess: at 1: J(2,4,9)
    text('#key') ==> in the whole run
    top_of('#picture') < innerHeight / 2 && $('#picture .edge text').getBoundingClientRect().height >= 12 ==> true
    tab-to #predictor
    key ArrowDown
    wait text('#figures').includes('not-taken')
    click #about-name
    key ArrowRight
    text('#locks .lock .lock') ==> lock Neq
    $('#picture').textContent ==> mispredicted
    click #inputs
    type "000000"
    wait text('#scope')
    text('#scope') + $('#flow').textContent.includes('mispredicted') ==> first 10,000,000 steps only.false
  )js");
}

TEST_CASE("no example, link, file or tab overwrites a program, and one may use another") {
  play(R"js(
    mine() ==> <>
    click .CodeMirror
    key Control+a
    type "S(1) # mine"
    click #name
    key Control+a
    type "next"
    key Enter
    choose('example:square') ==> .use multiply.urm
    click .CodeMirror
    key Control+Home
    type "# edited\n"
    open link('S(2)')
    wait ready()
    open link('S(3)')
    wait ready()
    open link('S(3)')
    wait ready()
    drop twice.urm
    wait mine().includes('twice')
    mine() ==> <my-square,next,shared,shared-2,twice>
    choose('own:shared') + choose('own:next') ==> <S(2)S(1) # mine>
    tab 1
    wait ready()
    click .CodeMirror
    key Control+a
    type "Z(1)"
    wait mine().includes('next-2')
    tab 0
    $('#name').value + editor().getValue() + text('#news') ==> next-2S(1) # mineAnother tab changed next
    click #delete
    mine() ==> <my-square,next,shared,shared-2,twice>
    click #news .undo
    click #save
    drop next-2.urm
    wait mine().includes('next-2-2')
    editor().getValue() ==> <S(1) # mine>
    click #new
    type ".use twice.urm\n.use my-square.urm\ntwice[1 -> 1]\nmy-square[1 -> 1]"
    click #run
    wait $('#download')
    text('#answer') ==> R1 = 4
    click #steps-tab
    wait text('#present')
    [...Array(12)].forEach(() => $('#step').click()) ?? $('.present').parentNode.innerText ==> my-square[1 -> 1]
    click #share
    forget
    open (localStorage.setItem('urm-spec program twice', 'name=twice&program=Z(1)'), $('#link').value)
    wait ready()
    click #run
    wait $('#download')
    text('#answer') ==> R1 = 4
    mine() + choose('own:twice') ==> <my-square,twice,untitledZ(1)>
  )js");
}

TEST_CASE("an earlier release's work is carried over, and all stays text on a dark phone") {
  play(R"js(
    forget
    open (localStorage['urm-spec present'] = 'program=S%281%29+%23+now&inputs=x&formula=x+%2B+1', localStorage['urm-spec earlier'] = 'program=Z%281%29&inputs=4&formula=', location.href)
    wait ready()
    [editor().getValue(), $('#inputs').value, $('#formula').value] ==> <S(1) # now,x,x + 1>
    choose('own:my-earlier-program') + $('#inputs').value ==> <Z(1)4>
    click .CodeMirror
    key Control+a
    type "<img src=x onerror=alert(1)></script>&amp; é+%20"
    open location.href
    wait $('.problem')
    mine() ==> <my-earlier-program,my-program>
    click #run
    wait $('#result-note pre')
    text('#result-note') ==> <img src=x
    click #share
    forget
    always Object.defineProperty(window, 'localStorage', {get() { throw new Error('denied'); }})
    open $('#link').value
    wait $('.problem')
    editor().getValue() ==> <<img src=x onerror=alert(1)></script>&amp; é+%20>
    text('#kept') ==> Not kept
    choose('example:add') && choose('own:my-earlier-program') ==> <img
    [document.images.length, document.documentElement.scrollWidth, getComputedStyle(document.body).backgroundColor] ==> <0,360,rgb(17, 21, 27)>
  )js",
       "--dark --width 360");
}
