// For tests of what fails, and how.
#pragma once

#include <optional>

#include "base/error.h"

namespace jsw {

// The fault that action() throws, if any.
template <class Action>
std::optional<Fault> fault_of(Action action) {
  try {
    action();
  } catch (const Error& error) {
    return error.fault;
  }
  return std::nullopt;
}

}  // namespace jsw
