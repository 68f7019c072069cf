// What a search holds to be true of itself. A broken assertion is a fault in urm-spec, which would
// otherwise show only as a proof that is not found, or that the kernel rejects.
//
// Some assertions cost as much as the work that they check. So they are made only where the
// environment has URM_SPEC_ASSERT, which the tests and the fuzzers set.
#pragma once

#include <cstdio>
#include <cstdlib>

namespace urm {

inline bool makes_assertions() {
  static const bool wanted = std::getenv("URM_SPEC_ASSERT") != nullptr;
  return wanted;
}

[[noreturn]] inline void fail_assertion(const char* file, int line, const char* claim) {
  static_cast<void>(std::fprintf(stderr, "%s:%d: this should be true: %s\n", file, line, claim));
  std::abort();
}

}  // namespace urm

#define URM_ASSERT(...)                      \
  (!urm::makes_assertions() || (__VA_ARGS__) \
       ? static_cast<void>(0)                \
       : urm::fail_assertion(__FILE_NAME__, __LINE__, #__VA_ARGS__))
