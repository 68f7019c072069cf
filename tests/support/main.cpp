#define CATCH_CONFIG_RUNNER
#include <cstdlib>
#include <iostream>

#include "llfp/stack.hpp"
#include "support/catch.hpp"

namespace {

constexpr int kSkipped = 77;
bool skipped = false;

}  // namespace

void test::skip(const std::string& reason) {
  std::cout << "skipped: " << reason << '\n';
  skipped = true;
}

int main(int count, char** arguments) {
  setenv("RC_PARAMS", "seed=20190622", 0);
  setenv("URM_SPEC_ASSERT", "1", 0);
  int failures = 0;
  llfp::with_deep_stacks({}, [&] { failures = Catch::Session().run(count, arguments); });
  return failures != 0 ? EXIT_FAILURE : skipped ? kSkipped : EXIT_SUCCESS;
}
