// A class of 300 hands in the exercise on multiplication.
#include <array>
#include <filesystem>
#include <fstream>

#include <fmt/format.h>

#include "harness.hpp"

namespace bench {
namespace {

// Of every ten, six are right, three are wrong, and one never halts. No two have the same
// registers.
std::string submission(std::size_t student) {
  constexpr std::string_view kNested =
      "J(2,{1},9)\nZ({2})\nJ(1,{2},7)\nS({0})\nS({2})\nJ(1,1,3)\nS({1})\nJ(1,1,1)\nT({0},1)\n";
  constexpr std::string_view kCalling =
      "J(2,{1},5)\nadd[{0},1 -> {0}]\nS({1})\nJ(1,1,1)\nT({0},1)\n";
  constexpr std::array<std::string_view, 10> kForms{
      kNested,
      kNested,
      kNested,
      kCalling,
      kCalling,
      "J(1,{1},9)\nZ({2})\nS({1})\nJ(2,{2},1)\nS({0})\nS({2})\nJ(1,1,4)\nZ(1)\nT({0},1)\n",
      "J(2,{1},5)\nadd[{0},2 -> {0}]\nS({1})\nJ(1,1,1)\nT({0},1)\n",
      "J(2,{1},8)\nJ(1,{2},6)\nS({0})\nS({2})\nJ(1,1,2)\nS({1})\nJ(1,1,1)\nT({0},1)\n",
      "J(2,{1},9)\nadd[{0},1 -> {0}]\nS({1})\nJ(1,1,1)\nT({0},1)\n",
      "S({1})\nJ(2,{1},6)\nadd[{0},1 -> {0}]\nS({1})\nJ(1,1,2)\nT({0},1)\n"};
  return fmt::format(fmt::runtime(kForms.at(student % kForms.size())), 3 + student, 4 + student,
                     5 + student);
}

const Suite marking_suite([] {
  add("mark/300", [](benchmark::State& state) {
    for (std::size_t student = 0; student < 300; ++student) {
      const std::string folder =
          scratch_path(fmt::format("class/Student_{}_assignsubmission_file", student));
      std::filesystem::create_directories(folder);
      std::ofstream(folder + "/answer.urm") << submission(student);
    }
    time_process(state,
                 {built_path("urm-spec"), "mark",
                  project_path("programs/exercises/07-multiplication.urm"), scratch_path("class"),
                  "-o", scratch_path("marks.csv"), "--feedback", scratch_path("feedback")});
  })->Iterations(1);
});

}  // namespace
}  // namespace bench
