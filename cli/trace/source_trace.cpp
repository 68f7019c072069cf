#include "cli/trace/source_trace.hpp"

#include "cli/running/states.hpp"
#include "urm/debug/rewinder.hpp"

namespace cli {

std::vector<std::string> source_values(const urm::Listing& listing, const urm::Store& store) {
  std::vector<std::string> values;
  for (const urm::Variable& each : urm::translation_of(listing)->variables) {
    values.push_back(urm::held_in(store, each.gap).get_str());
  }
  values.push_back(whole_number_text(listing, store));
  return values;
}

urm::Outcome trace_source(const urm::Listing& listing, const urm::Store& input,
                          const urm::RunOptions& options, const urm::StepSink& sink) {
  const urm::Budget time(options.timeout, nullptr);
  urm::Rewinder run(listing.program, input, options.limits, *options.interrupt,
                    urm::clock_of(listing), options.timeout);
  while (!run.halted() && !run.interrupted() && !time.is_over() &&
         run.steps() != options.max_steps) {
    const std::uint64_t instruction = run.instruction();
    run.step();
    if (!run.interrupted()) {
      const std::vector<std::string> values = source_values(listing, run.store());
      sink({run.steps().get_ui(), instruction, run.instruction(), false, false, urm::Verdict::none,
            values});
    }
  }
  const urm::Status status = run.halted()                       ? urm::Status::halted
                             : *options.interrupt               ? urm::Status::interrupted
                             : run.steps() == options.max_steps ? urm::Status::step_limit
                                                                : urm::Status::timeout;
  return {status, run.plain_steps(), run.instruction(), run.store(), {}};
}

urm::Listing as_plain(urm::Listing listing) {
  for (std::size_t at = 0; urm::translation_of(listing) != nullptr && at < listing.program.size();
       ++at) {
    listing.origins[at].comment = urm::written_at(listing, at);
  }
  listing.map = nullptr;
  return listing;
}

}  // namespace cli
