#include "postgres.h"

#include "mb/pg_wchar.h"
#include "nodes/primnodes.h"
#include "storage/ipc.h"

#include "pg/site.h"

// Not get_fn_expr_arg_stable(): it accepts a parameter too, and PL/pgSQL keeps fn_extra while its
// variables change.
static bool is_constant(const Node* call, int index) {
  if (call == NULL || !IsA(call, FuncExpr)) return false;
  const List* arguments = ((const FuncExpr*)call)->args;
  return index < list_length(arguments) && IsA(list_nth(arguments, index), Const);
}

// A FATAL comes here from a poll, with the engine in the middle of its work.
static void release_site(void* site) {
  if (!proc_exit_inprogress) jsw_release_site(((Site*)site)->engine);
}

Site* new_site(FmgrInfo* function) {
  Site* site = MemoryContextAllocZero(function->fn_mcxt, sizeof(Site));
  site->converts = GetDatabaseEncoding() != PG_UTF8;
  for (int i = 0; i < MOST_ARGUMENTS; ++i) site->constant[i] = is_constant(function->fn_expr, i);
  site->release = (MemoryContextCallback){.func = release_site, .arg = site};
  MemoryContextRegisterResetCallback(function->fn_mcxt, &site->release);
  function->fn_extra = site;
  return site;
}
