// Many interrupts do not end the query: a signal barrier, a check on the client's connection, a
// notice from a parallel worker. So the engine's poll has the server deal with them on the spot,
// and the work goes on. If that raises an error, the jump is caught before it reaches a C++ frame,
// the engine unwinds, and the error is raised again. A FATAL ends the process without any jump.
#include "postgres.h"

#include "miscadmin.h"
#include "tcop/tcopprot.h"

#include "pg/limits.h"

// For libraries that do not check their depth. The server keeps 512 kB more past max_stack_depth.
#define STACK_HEADROOM_BYTES ((size_t)32 * 1024)
// The engine's recursion may go on in this many times max_stack_depth, taken from the heap.
#define SPARE_STACK_FACTOR 32

int max_memory_kb;

static bool error_is_pending;

static pg_noinline void process_interrupts(void) {
  // The engine may be on its spare stack, which the server would take for a runaway recursion.
  pg_stack_base_t base = set_stack_base();
  PG_TRY();
  { CHECK_FOR_INTERRUPTS(); }
  PG_CATCH();
  { error_is_pending = true; }
  PG_END_TRY();
  restore_stack_base(base);
}

static bool interrupted(void) {
  if (INTERRUPTS_PENDING_CONDITION() && !error_is_pending) process_interrupts();
  return error_is_pending;
}

static size_t stack_in_use(void) {
  pg_stack_base_t base = set_stack_base();
  restore_stack_base(base);
  return (uintptr_t)base - (uintptr_t)__builtin_frame_address(0);
}

JswReply call_within_limits(JswRequest* request, JswSite** site) {
  const size_t stack = (size_t)max_stack_depth * 1024;
  request->limits = (JswLimits){.interrupted = interrupted,
                                .memory = (size_t)max_memory_kb * 1024,
                                .stack = stack - Min(stack, stack_in_use() + STACK_HEADROOM_BYTES),
                                .spare_stack = SPARE_STACK_FACTOR * stack};
  error_is_pending = false;
  const JswReply reply = jsw_call(request, site);
  if (error_is_pending) PG_RE_THROW();
  return reply;
}
