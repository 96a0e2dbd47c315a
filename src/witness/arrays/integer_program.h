// Finds non-negative integers whose sums lie in given ranges. Several `contains` on one array make
// such a problem, with counts that are too large to try one by one.
//
// It is the general simplex of Dutertre and de Moura on exact rationals, with branch and bound.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace jsw::witness {

struct Sum {
  static constexpr uint64_t kUnbounded = UINT64_MAX;

  std::vector<size_t> unknowns;  // one that is listed twice counts twice
  uint64_t least = 0;
  uint64_t most = kUnbounded;
};

// Every unknown must be in a sum that is bounded above.
std::optional<std::vector<uint64_t>> solve_sums(size_t unknowns, const std::vector<Sum>& sums);

}  // namespace jsw::witness
