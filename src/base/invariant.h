// Checks of the engine's own reasoning. The test and sanitizer builds define JSW_INVARIANTS; the
// extension does not, and evaluates none of them.
#pragma once

#include <cstdio>
#include <cstdlib>

namespace jsw {

#ifdef JSW_INVARIANTS
inline constexpr bool kChecksInvariants = true;
#else
inline constexpr bool kChecksInvariants = false;
#endif

// It does not throw, since a caller could take that for a limit and go on.
[[noreturn]] inline void fail_invariant(const char* condition, const char* file, int line) {
  std::fprintf(stderr, "%s:%d: invariant broken: %s\n", file, line, condition);
  std::abort();
}

}  // namespace jsw

#define JSW_ASSERT(...)                     \
  (!jsw::kChecksInvariants || (__VA_ARGS__) \
       ? void()                             \
       : jsw::fail_invariant(#__VA_ARGS__, __FILE__, __LINE__))
