#include "base/budget.h"

#include <algorithm>
#include <exception>

#include "base/error.h"
#include "base/stack.h"

namespace jsw {
namespace {

constexpr int64_t kTicksBetweenPolls = 2048;

int64_t bytes_in_use = 0;

[[noreturn]] void refuse_memory() {
  // Building the error allocates too.
  const BudgetScope unlimited(Limits{});
  throw Error(Fault::OutOfMemory, "the call needs more memory than jsonschema_witness.max_memory",
              "Raise jsonschema_witness.max_memory, or simplify the schema.");
}

}  // namespace

BudgetScope::State detail::budget;
int64_t detail::ticks_left = kTicksBetweenPolls;

void detail::poll_host() {
  ticks_left = kTicksBetweenPolls;
  if (host_interrupts()) throw Error(Fault::Interrupted, "interrupted");
  if (bytes_in_use > budget.memory_ceiling) refuse_memory();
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
  if (__builtin_add_overflow(bytes_in_use, bytes, &total)) refuse_memory();
  // A destructor that threw during unwinding would end the process.
  if (total > detail::budget.memory_ceiling && std::uncaught_exceptions() == 0) refuse_memory();
  bytes_in_use = total;
}

void charge_memory_later(size_t bytes) noexcept {
  bytes_in_use += static_cast<int64_t>(bytes);
  if (bytes_in_use > detail::budget.memory_ceiling) detail::ticks_left = 0;
}

void release_memory(size_t bytes) noexcept { bytes_in_use -= static_cast<int64_t>(bytes); }

int64_t memory_in_use() noexcept { return bytes_in_use; }

}  // namespace jsw
