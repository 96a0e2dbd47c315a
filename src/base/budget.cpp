#include "base/budget.h"

#include <algorithm>

#include "base/error.h"

namespace jsw {
namespace {

constexpr int64_t kTicksBetweenPolls = 2048;

int64_t bytes_in_use = 0;

}  // namespace

BudgetScope::State detail::budget;
int64_t detail::ticks_left = kTicksBetweenPolls;

void detail::poll_host() {
  ticks_left = kTicksBetweenPolls;
  if (budget.interrupted != nullptr && budget.interrupted()) {
    throw Error(Fault::Interrupted, "interrupted");
  }
}

BudgetScope::BudgetScope(const Limits& limits) : outer_(detail::budget) {
  const auto here = reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
  const auto memory = static_cast<int64_t>(std::min<size_t>(limits.memory, INT64_MAX / 2));
  detail::budget = {.interrupted = limits.interrupted,
                    .memory_ceiling = bytes_in_use + memory,
                    .stack_floor = here - std::min(here, limits.stack),
                    .spare_stack = limits.spare_stack};
}

BudgetScope::~BudgetScope() { detail::budget = outer_; }

void charge_memory(size_t bytes) {
  int64_t total = 0;
  int64_t& ceiling = detail::budget.memory_ceiling;
  if (!__builtin_add_overflow(bytes_in_use, bytes, &total) && total <= ceiling) {
    bytes_in_use = total;
    return;
  }
  // Building the error allocates too.
  const int64_t in_force = std::exchange(ceiling, INT64_MAX);
  Error error(Fault::TooLarge, "the call needs more memory than jsonschema_witness.max_memory",
              "Raise jsonschema_witness.max_memory, or simplify the schema.");
  ceiling = in_force;
  throw std::move(error);
}

void release_memory(size_t bytes) noexcept { bytes_in_use -= static_cast<int64_t>(bytes); }

int64_t memory_in_use() noexcept { return bytes_in_use; }

}  // namespace jsw
