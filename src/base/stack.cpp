#include "base/stack.h"

#include <ucontext.h>

#include <exception>
#include <memory>

#include "base/error.h"

#if defined(__SANITIZE_ADDRESS__)
#define JSW_ASAN 1
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define JSW_ASAN 1
#endif
#endif
#ifdef JSW_ASAN
#include <sanitizer/common_interface_defs.h>
#endif

namespace jsw {
namespace {

constexpr size_t kSegmentBytes = size_t{1} << 20;
// Left free for signal handlers, the unwinder, and libraries that do not check (GMP, RE2).
constexpr size_t kHeadroomBytes = size_t{256} << 10;

struct Stack {
  const void* bottom = nullptr;
  size_t size = 0;
};

// AddressSanitizer has to be told when the stack changes.
void announce_switch([[maybe_unused]] void** saved, [[maybe_unused]] Stack to) {
#ifdef JSW_ASAN
  __sanitizer_start_switch_fiber(saved, to.bottom, to.size);
#endif
}

Stack confirm_switch([[maybe_unused]] void* saved) {
  Stack from;
#ifdef JSW_ASAN
  __sanitizer_finish_switch_fiber(saved, &from.bottom, &from.size);
#endif
  return from;
}

struct Job {
  void (*body)(void*);
  void* closure;
  std::exception_ptr failure;
};

Job* starting_job = nullptr;  // makecontext cannot pass a pointer portably

// An exception cannot unwind past the start of a segment, so it is carried across.
void run_job() {
  Job& job = *std::exchange(starting_job, nullptr);
  const Stack caller = confirm_switch(nullptr);
  try {
    job.body(job.closure);
  } catch (...) {
    job.failure = std::current_exception();
  }
  announce_switch(nullptr, caller);
}

}  // namespace

void detail::run_on_spare_stack(void (*body)(void*), void* closure) {
  if (budget.spare_stack < kSegmentBytes) {
    throw Error(Fault::TooDeep, "the schema or document is nested too deeply",
                "Raise max_stack_depth, or shorten the nesting or the chain of references.");
  }
  const auto segment = std::make_unique_for_overwrite<char[]>(kSegmentBytes);
  Job job{body, closure, nullptr};
  ucontext_t caller;
  ucontext_t callee;
  getcontext(&callee);
  callee.uc_stack.ss_sp = segment.get();
  callee.uc_stack.ss_size = kSegmentBytes;
  callee.uc_link = &caller;
  makecontext(&callee, run_job, 0);

  const BudgetScope::State outer = budget;
  budget.stack_floor = reinterpret_cast<uintptr_t>(segment.get()) + kHeadroomBytes;
  budget.spare_stack -= kSegmentBytes;
  starting_job = &job;
  void* saved = nullptr;
  announce_switch(&saved, {segment.get(), kSegmentBytes});
  swapcontext(&caller, &callee);
  confirm_switch(saved);
  budget = outer;
  if (job.failure) std::rethrow_exception(job.failure);
}

}  // namespace jsw
