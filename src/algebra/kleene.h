// And and counting over a range, for tests whose result can be unknown.
#pragma once

#include <cstdint>

#include "base/truth.h"

namespace jsw::algebra {

// The conjunction of test(each) over a range.
template <class Range, class Test>
Truth all_hold(const Range& range, Test test) {
  Truth result = Truth::Yes;
  for (const auto& each : range) {
    const Truth truth = test(each);
    if (truth == Truth::No) return truth;
    if (truth == Truth::Unknown) result = truth;
  }
  return result;
}

// Whether test(each) holds between `least` and `most` times.
template <class Range, class Test>
Truth holds_times(const Range& range, uint64_t least, uint64_t most, Test test) {
  uint64_t certain = 0;
  uint64_t possible = 0;
  for (const auto& each : range) {
    const Truth truth = test(each);
    certain += truth == Truth::Yes ? 1 : 0;
    possible += truth != Truth::No ? 1 : 0;
    if (certain > most) return Truth::No;
    if (certain >= least && most == UINT64_MAX) return Truth::Yes;
  }
  if (possible < least) return Truth::No;
  return certain >= least && possible <= most ? Truth::Yes : Truth::Unknown;
}

}  // namespace jsw::algebra
