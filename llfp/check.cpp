#include "llfp/check.hpp"

#include "llfp/reader.hpp"

namespace llfp {

Summary check(input::Source source, const CheckOptions& options) {
  Dialect plain;
  return check(source, plain, options);
}

}  // namespace llfp
