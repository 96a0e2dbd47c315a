#include "base/budget.h"

#include <exception>

#include "base/error.h"
#include "base/stack.h"

namespace jsw {
namespace {

constexpr int64_t kTicksBetweenPolls = 2048;

using detail::bytes_in_use;

[[noreturn]] void refuse_memory() {
  // Building the error allocates too.
  const BudgetScope unlimited(Limits{});
  throw Error(Fault::OutOfMemory, "the call needs more memory than jsonschema_witness.max_memory",
              "Raise jsonschema_witness.max_memory, or simplify the schema.");
}

}  // namespace

BudgetScope::State detail::budget;
int64_t detail::bytes_in_use = 0;
int64_t detail::ticks_left = kTicksBetweenPolls;

void detail::poll_host() {
  ticks_left = kTicksBetweenPolls;
  if (host_interrupts()) throw Error(Fault::Interrupted, "interrupted");
  if (bytes_in_use > budget.memory_ceiling) refuse_memory();
}

void charge_memory(size_t bytes) {
  int64_t total = 0;
  if (__builtin_add_overflow(bytes_in_use, bytes, &total)) refuse_memory();
  // A destructor that threw during unwinding would end the process.
  if (total > detail::budget.memory_ceiling && std::uncaught_exceptions() == 0) refuse_memory();
  bytes_in_use = total;
}

}  // namespace jsw
