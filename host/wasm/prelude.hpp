// Comes before every file that Emscripten compiles, and gives it the types that Linux has.
#pragma once

// `long` has 64 bits, and int64_t is to be that very type: gmpxx takes no `long long`.
#undef __INT64_TYPE__
#define __INT64_TYPE__ long

// The iterators of std::array and std::string_view are pointers.
#include <__config>
#undef _LIBCPP_ABI_USE_WRAP_ITER_IN_STD_ARRAY
#undef _LIBCPP_ABI_USE_WRAP_ITER_IN_STD_STRING_VIEW
