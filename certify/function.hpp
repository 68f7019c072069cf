// Settles what a program computes for all inputs: it searches, and has the kernel check the find.
#pragma once

#include "certify/run.hpp"
#include "loops/question.hpp"

namespace certify {

// `proved` is the checked claim, held against the question. `refuted` has a certified run of the
// counterexample. Either goes to `options.certificate`, which gets nothing otherwise. Of
// `options.run`, the threads, the timeout, the interrupt and the limits count.
//
// Throws input::Error with Fault::rejected if the kernel refuses what the search found.
loops::Answer settle(const loops::Question& question, const Options& options);

}  // namespace certify
