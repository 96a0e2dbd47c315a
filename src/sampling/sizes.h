// The sizes that a case allows to a string, an array or an object.
#pragma once

#include <algorithm>
#include <span>

#include "algebra/terms.h"

namespace jsw::sampling {

struct Sizes {
  // `op` is MinLength, MinItems or MinProperties.
  Sizes(const algebra::Terms& terms, std::span<const algebra::Formula> atoms, algebra::Op op) {
    for (const algebra::Formula atom : atoms) {
      const algebra::Node& node = terms[atom];
      if (node.op == op && atom.negated()) most = std::min(most, node.count - 1);
      if (node.op == op && !atom.negated()) least = std::max(least, node.count);
    }
  }

  uint64_t clamp(uint64_t size) const { return std::clamp(size, least, most); }

  uint64_t least = 0;
  uint64_t most = UINT64_MAX;
};

}  // namespace jsw::sampling
