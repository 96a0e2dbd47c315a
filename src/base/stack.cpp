// The host never runs on a segment. It measures its depth from the base of its own stack, and its
// clean-up at exit may need all of that. So signals wait while a segment is in use, and a poll goes
// back to the caller's stack to let them in and to ask the host.
#include "base/stack.h"

#include <sys/mman.h>
#include <ucontext.h>

#include <csignal>
#include <exception>
#include <new>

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

constexpr size_t kUsableBytes = size_t{1} << 20;
// Left free for the unwinder, and for libraries that do not check their depth (GMP, ICU).
constexpr size_t kHeadroomBytes = size_t{256} << 10;
// Below the headroom, so that an overflow faults at once. No page is larger.
constexpr size_t kGuardBytes = size_t{64} << 10;
constexpr size_t kSegmentBytes = kGuardBytes + kHeadroomBytes + kUsableBytes;

struct Stack {
  void* bottom = nullptr;
  size_t size = 0;
};

class Segment {
 public:
  Segment() : start_(idle_count > 0 ? idle[--idle_count] : map()) {}
  ~Segment() {
    if (idle_count < std::size(idle)) {
      idle[idle_count++] = start_;
    } else {
      munmap(start_, kSegmentBytes);
    }
  }
  Segment(const Segment&) = delete;
  Segment& operator=(const Segment&) = delete;

  Stack stack() const { return {start_ + kGuardBytes, kSegmentBytes - kGuardBytes}; }

 private:
  static char* map() {
    void* start = mmap(nullptr, kSegmentBytes, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0);
    if (start == MAP_FAILED) throw std::bad_alloc();
    if (mprotect(start, kGuardBytes, PROT_NONE) != 0) {
      munmap(start, kSegmentBytes);
      throw std::bad_alloc();
    }
    return static_cast<char*>(start);
  }

  // A few are kept, since a recursion may go back and forth over the end of one.
  static inline char* idle[4];
  static inline size_t idle_count = 0;

  MemoryCharge charge_{kUsableBytes};
  char* start_;
};

class BlockedSignals {
 public:
  BlockedSignals() {
    sigset_t signals;
    sigfillset(&signals);
    for (const int own : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGSYS}) {
      sigdelset(&signals, own);
    }
    sigprocmask(SIG_BLOCK, &signals, &outer_);
  }
  ~BlockedSignals() { sigprocmask(SIG_SETMASK, &outer_, nullptr); }
  BlockedSignals(const BlockedSignals&) = delete;
  BlockedSignals& operator=(const BlockedSignals&) = delete;

 private:
  sigset_t outer_;
};

// AddressSanitizer has to be told when the stack changes.
void announce_switch([[maybe_unused]] void** saved, [[maybe_unused]] Stack to) {
#ifdef JSW_ASAN
  __sanitizer_start_switch_fiber(saved, to.bottom, to.size);
#endif
}

Stack confirm_switch([[maybe_unused]] void* saved) {
  const void* bottom = nullptr;
  size_t size = 0;
#ifdef JSW_ASAN
  __sanitizer_finish_switch_fiber(saved, &bottom, &size);
#endif
  return {const_cast<void*>(bottom), size};
}

// Returns the stack from which control comes back.
Stack switch_context(ucontext_t& from, const ucontext_t& to, Stack stack) {
  void* saved = nullptr;
  announce_switch(&saved, stack);
  swapcontext(&from, &to);
  return confirm_switch(saved);
}

// A poll from a segment, which the caller's stack is to answer.
struct Poll {
  ucontext_t context;
  bool is_interrupted = false;
};

struct Job {
  void (*body)(void*);
  void* closure;
  std::exception_ptr failure;
  ucontext_t caller;
  Stack callers_stack;
  Poll* poll = nullptr;
};

Job* starting_job = nullptr;  // makecontext cannot pass a pointer portably
Job* first_job = nullptr;     // the one that left the caller's stack, unless control is back there

// An exception cannot unwind past the start of a segment, so it is carried across.
void run_job() {
  Job& job = *std::exchange(starting_job, nullptr);
  job.callers_stack = confirm_switch(nullptr);
  try {
    job.body(job.closure);
  } catch (...) {
    job.failure = std::current_exception();
  }
  announce_switch(nullptr, job.callers_stack);
}

// Returns when the job ends or polls.
Stack start_job(Job& job, Stack stack) {
  ucontext_t callee;
  getcontext(&callee);
  callee.uc_stack.ss_sp = stack.bottom;
  callee.uc_stack.ss_size = stack.size;
  callee.uc_link = &job.caller;
  makecontext(&callee, run_job, 0);
  starting_job = &job;
  return switch_context(job.caller, callee, stack);
}

void run_first_job(Job& job, Stack stack) {
  std::optional<BlockedSignals> blocked(std::in_place);
  first_job = &job;
  stack = start_job(job, stack);
  while (Poll* poll = std::exchange(job.poll, nullptr)) {
    first_job = nullptr;
    blocked.reset();
    poll->is_interrupted = detail::budget.interrupted();
    blocked.emplace();
    first_job = &job;
    stack = switch_context(job.caller, poll->context, stack);
  }
  first_job = nullptr;
}

}  // namespace

bool detail::host_interrupts() {
  if (budget.interrupted == nullptr) return false;
  if (first_job == nullptr) return budget.interrupted();
  Poll poll;
  first_job->poll = &poll;
  switch_context(poll.context, first_job->caller, first_job->callers_stack);
  return poll.is_interrupted;
}

void detail::run_on_spare_stack(void (*body)(void*), void* closure) {
  if (budget.spare_stack < kUsableBytes) {
    throw Error(Fault::TooDeep, "the schema or document is nested too deeply",
                "Raise max_stack_depth, or shorten the nesting or the chain of references.");
  }
  const Segment segment;
  const BudgetScope::State outer = budget;
  budget.stack_floor = reinterpret_cast<uintptr_t>(segment.stack().bottom) + kHeadroomBytes;
  budget.spare_stack -= kUsableBytes;
  Job job{body, closure};
  if (first_job == nullptr && budget.interrupted != nullptr) {
    run_first_job(job, segment.stack());
  } else {
    start_job(job, segment.stack());
  }
  budget = outer;
  if (job.failure) std::rethrow_exception(job.failure);
}

}  // namespace jsw
