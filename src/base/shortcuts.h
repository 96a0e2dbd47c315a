// Switches for the shortcuts that can conclude "empty". Tests turn them off at random and compare
// verdicts. In the extension every shortcut is on, and asking costs nothing.
#pragma once

#include <functional>
#include <string_view>

#include "base/invariant.h"

namespace jsw {

// Set by tests only.
inline std::function<bool(std::string_view shortcut)> is_switched_off;

inline bool may_use(std::string_view shortcut) {
  return !kChecksInvariants || !is_switched_off || !is_switched_off(shortcut);
}

}  // namespace jsw
