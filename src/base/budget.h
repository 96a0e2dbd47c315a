// What a call may spend: time (through the host's interrupts), memory and depth.
// The engine has no threads, so the budget of the running call is global.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace jsw {

struct Limits {
  bool (*interrupted)() = nullptr;        // polled; must return, never jump
  size_t memory = SIZE_MAX;               // bytes that the call may hold beyond what it began with
  size_t stack = size_t{1} << 20;         // bytes of the caller's stack that the call may use
  size_t spare_stack = size_t{64} << 20;  // bytes of further stack that it may map
};

// Puts limits in force until it is destroyed.
class BudgetScope {
 public:
  explicit BudgetScope(const Limits& limits);
  ~BudgetScope();
  BudgetScope(const BudgetScope&) = delete;
  BudgetScope& operator=(const BudgetScope&) = delete;

  struct State {
    bool (*interrupted)() = nullptr;
    int64_t memory_ceiling = INT64_MAX;
    uintptr_t stack_floor = 0;
    size_t spare_stack = 0;
  };

 private:
  State outer_;
};

namespace detail {
extern BudgetScope::State budget;
extern int64_t ticks_left;
extern int64_t bytes_in_use;
void poll_host();
}  // namespace detail

[[gnu::always_inline]] inline BudgetScope::BudgetScope(const Limits& limits)
    : outer_(detail::budget) {
  const auto here = reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
  const auto memory = static_cast<int64_t>(std::min<size_t>(limits.memory, INT64_MAX / 2));
  detail::budget = {.interrupted = limits.interrupted,
                    .memory_ceiling = detail::bytes_in_use + memory,
                    .stack_floor = here - std::min(here, limits.stack),
                    .spare_stack = limits.spare_stack};
}

inline BudgetScope::~BudgetScope() { detail::budget = outer_; }

// Call from every loop whose length depends on the input, with the work done since the last call
// in units of roughly 10 to 100 ns. Throws Fault::Interrupted.
inline void poll(int64_t work = 1) {
  detail::ticks_left -= work;
  if (detail::ticks_left < 0) detail::poll_host();
}

// Counts bytes against the limit, and throws Fault::OutOfMemory without counting them if they would
// pass it. In the extension, operator new and delete call these.
void charge_memory(size_t bytes);
// For where nothing may be thrown: if the bytes pass the limit, the next poll throws.
inline void charge_memory_later(size_t bytes) noexcept {
  detail::bytes_in_use += static_cast<int64_t>(bytes);
  if (detail::bytes_in_use > detail::budget.memory_ceiling) detail::ticks_left = 0;
}
inline void release_memory(size_t bytes) noexcept {
  detail::bytes_in_use -= static_cast<int64_t>(bytes);
}
inline int64_t memory_in_use() noexcept { return detail::bytes_in_use; }

// Counts memory that operator new does not see, for as long as it lives.
class MemoryCharge {
 public:
  explicit MemoryCharge(size_t bytes) : bytes_(bytes) { charge_memory(bytes); }
  ~MemoryCharge() { release_memory(bytes_); }
  MemoryCharge(const MemoryCharge&) = delete;
  MemoryCharge& operator=(const MemoryCharge&) = delete;

 private:
  size_t bytes_;
};

}  // namespace jsw
