// Many interrupts do not end the query: a signal barrier, a check on the client's connection, a
// notice from a parallel worker. So the engine's poll has the server deal with them on the spot,
// and the work goes on. If that raises an error, the jump is caught before it reaches a C++ frame,
// the engine unwinds, and the error is raised again. A FATAL ends the process without any jump.
#include "postgres.h"

#include "miscadmin.h"
#include "tcop/tcopprot.h"

#include "pg/limits.h"

// The engine takes one part in this many of the stack that is left. The rest is for the server's
// clean-up, which a FATAL starts from wherever the engine polls.
#define STACK_PARTS 4
// Its recursion may go on in this many times max_stack_depth, on stacks of its own.
#define SPARE_STACK_FACTOR 32

int max_memory_kb;

static bool error_is_pending;

static pg_noinline void process_interrupts(void) {
  PG_TRY();
  { CHECK_FOR_INTERRUPTS(); }
  PG_CATCH();
  { error_is_pending = true; }
  PG_END_TRY();
}

static bool interrupted(void) {
  if (INTERRUPTS_PENDING_CONDITION() && !error_is_pending) process_interrupts();
  return error_is_pending;
}

static size_t stack_in_use(void) {
  static pg_stack_base_t base;
  if (base == NULL) {
    base = set_stack_base();
    restore_stack_base(base);
  }
  return (uintptr_t)base - (uintptr_t)__builtin_frame_address(0);
}

JswReply call_within_limits(JswRequest* request, JswSite** site) {
  const size_t stack = (size_t)max_stack_depth * 1024;
  const size_t left = stack - Min(stack, stack_in_use());
  request->limits = (JswLimits){.interrupted = interrupted,
                                .memory = (size_t)max_memory_kb * 1024,
                                .stack = left / STACK_PARTS,
                                .spare_stack = SPARE_STACK_FACTOR * stack};
  error_is_pending = false;
  const JswReply reply = jsw_call(request, site);
  if (error_is_pending) PG_RE_THROW();
  return reply;
}
