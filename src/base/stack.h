// Recursion as deep as the input. Reference chains in real schemas are longer than a server's stack
// allows, so a recursive function that runs low goes on in a segment of its own:
//
//   int depth(Value v) {
//     if (stack_is_low()) return on_spare_stack([&] { return depth(v); });
//     ...
//
// When the budget's spare stack is used up too, the call fails with Fault::TooDeep.
#pragma once

#include <cstdint>
#include <optional>
#include <type_traits>
#include <utility>

#include "base/budget.h"

namespace jsw {

namespace detail {
void run_on_spare_stack(void (*body)(void*), void* closure);
// Calls Limits::interrupted, on the stack that the call began on.
bool host_interrupts();
}  // namespace detail

inline bool stack_is_low() {
  return reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) < detail::budget.stack_floor;
}

template <class Body>
[[gnu::noinline, gnu::cold]] auto on_spare_stack(Body body) {
  using Result = decltype(body());
  if constexpr (std::is_void_v<Result>) {
    detail::run_on_spare_stack([](void* closure) { (*static_cast<Body*>(closure))(); }, &body);
  } else {
    std::optional<Result> result;
    on_spare_stack([&] { result.emplace(body()); });
    return std::move(result).value();
  }
}

}  // namespace jsw
