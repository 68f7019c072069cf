#include "cli/serve/job.hpp"

#include <iostream>
#include <iterator>

#include <sys/resource.h>
#include <unistd.h>

#include "certify/verify.hpp"
#include "cli/base/values.hpp"
#include "cli/serve/exercises.hpp"
#include "urm/observer.hpp"

namespace cli {
namespace {

template <class Resource>
void lower_limit(Resource resource, rlim_t most) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = limit.rlim_max = std::min(limit.rlim_max, most);
  if (setrlimit(resource, &limit) != 0) {
    throw input::Error(input::Fault::limit, "a job cannot be given its limits");
  }
}

// The server keeps the time. These limits hold even if it is gone, and for Graphviz too.
void confine(const ServeSettings& settings) {
  // cpp-httplib lets other clients' connections be inherited. It uses none above FD_SETSIZE.
  for (int descriptor = STDERR_FILENO + 1; descriptor < FD_SETSIZE; ++descriptor) {
    close(descriptor);
  }
  const auto seconds = std::chrono::ceil<std::chrono::seconds>(settings.hard_time());
  lower_limit(RLIMIT_CPU, static_cast<rlim_t>(seconds.count()) + 1);
  lower_limit(RLIMIT_CORE, 0);
  lower_limit(RLIMIT_FSIZE, kMostCertificateBytes);
#ifndef URM_SPEC_SANITIZE  // Its shadow memory takes terabytes of addresses.
  lower_limit(RLIMIT_AS, settings.job_megabytes << 20U);
#endif
}

Json verdict_on(std::string certificate, const input::Limits& limits) {
  const certify::Claim claim =
      certify::verify(input::Source::memory("certificate", std::move(certificate), limits), limits);
  return claim_answer(claim);
}

Json answer_to(const std::string& kind, std::string request, const urm::RunOptions& options) {
  if (kind == "verify") {
    return verdict_on(std::move(request), options.limits);
  }
  constexpr std::array kAnswers{check_answer,  run_answer,     steps_answer,
                                report_answer, handout_answer, mark_answer};
  return kAnswers.at(read_choice(kind, {"check", "run", "steps", "report", "handout", "mark"}))(
      PageRequest(request, options));
}

}  // namespace

void do_job(const std::string& kind, const ServeSettings& settings, const input::Limits& limits) {
  confine(settings);
  std::ios::sync_with_stdio(false);
  std::string request(std::istreambuf_iterator<char>(std::cin), {});
  print_json(job_answer(kind, std::move(request), settings.job_time, limits));
}

Json job_answer(const std::string& kind, std::string request, std::chrono::nanoseconds time,
                const input::Limits& limits) {
  Json answer;
  try {
    urm::with_threads(1, [&] {
      answer =
          answer_to(kind, std::move(request), {.threads = 1, .timeout = time, .limits = limits});
    });
  } catch (const input::Error& error) {
    answer = {{"error", problem_json(error)}};
  }
  return answer;
}

}  // namespace cli
