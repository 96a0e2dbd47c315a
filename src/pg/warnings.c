// Processes tell each other what they have said through a small table of hashes in shared memory.
// Two hashes may want one slot, and then a warning is repeated.
#include "postgres.h"

#include "access/xact.h"
#include "common/hashfn.h"
#include "miscadmin.h"
#include "storage/proc.h"
#include "storage/shmem.h"
#include "tcop/pquery.h"

#include "pg/planner.h"
#include "pg/warnings.h"

#define SLOTS 256

typedef struct Given {
  uint64 for_queries[SLOTS];
  uint64 for_constraints[SLOTS];
} Given;

// The server keeps some shared memory spare, so this needs no preloading. It comes zeroed. If none
// is left, each process is on its own.
static Given* shared_table(void) {
  static Given own;
  static Given* table;
  if (table != NULL) return table;
  MemoryContext caller = CurrentMemoryContext;
  PG_TRY();
  {
    bool was_there = false;
    table = ShmemInitStruct("jsonschema_witness warnings", sizeof(Given), &was_there);
  }
  PG_CATCH();
  {
    if (geterrcode() != ERRCODE_OUT_OF_MEMORY) PG_RE_THROW();
    MemoryContextSwitchTo(caller);
    FlushErrorState();
    table = &own;
  }
  PG_END_TRY();
  return table;
}

static bool claim(uint64* slots, uint64 hash) {
  return __atomic_exchange_n(&slots[hash % SLOTS], hash, __ATOMIC_RELAXED) != hash;
}

// A cursor is one query through all its fetches. A worker has no portal, and knows the start of its
// leader's statement.
static TimestampTz query_start(void) {
  return ActivePortal != NULL && !IsInParallelMode() ? ActivePortal->creation_time
                                                     : GetCurrentStatementStartTimestamp();
}

static uint32 given_kinds;
static TimestampTz given_in_query;

uint32 given_warnings(void) {
  if (given_kinds != 0 && given_in_query != query_start()) given_kinds = 0;
  return given_kinds;
}

static uint64 query_hash(int kind) {
  const PGPROC* leader = MyProc->lockGroupLeader != NULL ? MyProc->lockGroupLeader : MyProc;
  const int64 identity[] = {leader->pid, query_start(), kind};
  return hash_bytes_extended((const unsigned char*)identity, sizeof identity, 0);
}

static uint64 constraint_hash(const JswWarning* warning) {
  const JswBytes schema = warning->schema->jsonb;
  return hash_bytes_extended((const unsigned char*)schema.data, (int)schema.size,
                             (uint64)MyDatabaseId << 32 | (uint64)warning->kind);
}

bool claim_warning(const JswWarning* warning, const FmgrInfo* function) {
  given_kinds = given_warnings() | 1U << warning->kind;
  given_in_query = query_start();
  Given* given = shared_table();
  if (warning->schema != NULL && warning->schema->constant && guards_writes(function) &&
      !claim(given->for_constraints, constraint_hash(warning))) {
    return false;
  }
  return claim(given->for_queries, query_hash(warning->kind));
}
