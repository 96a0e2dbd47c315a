// How near a name that is unknown is to one that is known.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace jsw::lint {

// Without case and separators, so that `min_length` is no distance from `minLength`.
std::string folded(std::string_view name);

enum class Slip : uint8_t {
  None,  // they are equal
  Swap,  // of two neighbours
  Edit,  // one character is added, dropped or changed
  Further,
};
Slip slip_between(std::string_view a, std::string_view b);

}  // namespace jsw::lint
