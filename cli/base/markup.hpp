// Users' text in HTML and XML.
#pragma once

#include <string>
#include <string_view>

namespace cli {

// `text` as it must be written in an element or a quoted attribute to stay text. What XML cannot
// hold at all, such as control characters and invalid UTF-8, becomes U+FFFD.
std::string escaped(std::string_view text);

}  // namespace cli
