// Which arms of a union can hold together, as far as an axis shows it without any search.
#pragma once

#include <optional>
#include <vector>

#include "algebra/unions/axis.h"

namespace jsw::algebra {

using Arms = std::vector<uint32_t>;  // indices, in order

// Two arms that hold for one value are both in a group of that value's cell, or else one of them
// is untagged.
struct Overlaps {
  struct Group {
    Cell cell;
    Arms arms;  // two or more
  };

  Axis axis;
  std::vector<Group> groups;
  Arms untagged;
};

// For formulas of one type. Nothing if no axis tells them apart. Both look into variables.
std::optional<Overlaps> find_overlaps(Terms& terms, std::span<const Formula> arms);
// Any two arms that can hold together are both in one of these groups.
std::vector<Arms> overlapping_groups(Terms& terms, std::span<const Formula> arms);

}  // namespace jsw::algebra
