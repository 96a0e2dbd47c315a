// The arms of a wide choice by the string that each asks of one member, so that an object is tested
// against only the arms that its own string suits.
#pragma once

#include <map>
#include <vector>

#include "algebra/terms.h"

namespace jsw::diff {

class ArmIndex {
 public:
  ArmIndex(algebra::Terms& terms, std::vector<algebra::Formula> arms);

  // The value fails all the other arms.
  std::vector<algebra::Formula> suiting(json::Value value) const;

 private:
  algebra::Terms& terms_;
  std::vector<algebra::Formula> arms_;
  std::optional<algebra::Literal> member_;
  std::multimap<algebra::Literal, algebra::Formula> by_string_;
  std::vector<algebra::Formula> unlisted_;
};

}  // namespace jsw::diff
