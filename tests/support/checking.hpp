// Verdicts on LLFP text.
#pragma once

#include <functional>
#include <string>

#include "certify/verify.hpp"
#include "input/error.hpp"

namespace test {

// "accepted", or "rejected: ", "unreadable: " or "limit: " and then the message.
std::string verdict_of(const std::function<void()>& work);

std::string checked(const std::string& text, const llfp::CheckOptions& options = {});
std::string verified(const std::string& text, const input::Limits& limits = {});

std::string repeated(const std::string& text, std::size_t times);

}  // namespace test
