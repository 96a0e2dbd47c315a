#include "postgres.h"

#include "access/xact.h"
#include "nodes/primnodes.h"

#include "pg/site.h"

// Not get_fn_expr_arg_stable(): it accepts a parameter too, and PL/pgSQL keeps fn_extra while its
// variables change.
static bool is_constant(const Node* call, int index) {
  if (call == NULL || !IsA(call, FuncExpr)) return false;
  const List* arguments = ((const FuncExpr*)call)->args;
  return index < list_length(arguments) && IsA(list_nth(arguments, index), Const);
}

static void release_site(void* site) { jsw_release_site(((Site*)site)->engine); }

Site* site_of(FunctionCallInfo fcinfo) {
  FmgrInfo* function = fcinfo->flinfo;
  if (function->fn_extra != NULL) return function->fn_extra;
  Site* site = MemoryContextAllocZero(function->fn_mcxt, sizeof(Site));
  for (int i = 0; i < MOST_ARGUMENTS; ++i) site->constant[i] = is_constant(function->fn_expr, i);
  site->release = (MemoryContextCallback){.func = release_site, .arg = site};
  MemoryContextRegisterResetCallback(function->fn_mcxt, &site->release);
  function->fn_extra = site;
  return site;
}

// A pointer into a TOAST table names one value until that is vacuumed away and the OID counter has
// come round, so it is trusted for no longer than a statement.
static bool holds(const Unpacked* unpacked, const struct varlena* packed) {
  return unpacked->jsonb != NULL && unpacked->statement == GetCurrentStatementStartTimestamp() &&
         VARSIZE_ANY(unpacked->packed) == VARSIZE_ANY(packed) &&
         memcmp(unpacked->packed, packed, VARSIZE_ANY(packed)) == 0;
}

Jsonb* repeated_jsonb_argument(FunctionCallInfo fcinfo, int index) {
  struct varlena* packed = PG_GETARG_RAW_VARLENA_P(index);
  if (!VARATT_IS_COMPRESSED(packed) && !VARATT_IS_EXTERNAL_ONDISK(packed)) {
    return PG_GETARG_JSONB_P(index);
  }
  Unpacked* unpacked = &site_of(fcinfo)->unpacked[index];
  if (holds(unpacked, packed)) return unpacked->jsonb;

  if (unpacked->packed != NULL) pfree(unpacked->packed);
  if (unpacked->jsonb != NULL) pfree(unpacked->jsonb);
  *unpacked = (Unpacked){.statement = GetCurrentStatementStartTimestamp()};
  // Detoasting leaves scraps behind, so it runs in the row's memory and not in the site's.
  Jsonb* jsonb = PG_GETARG_JSONB_P(index);
  MemoryContext lasting = fcinfo->flinfo->fn_mcxt;
  unpacked->packed =
      memcpy(MemoryContextAlloc(lasting, VARSIZE_ANY(packed)), packed, VARSIZE_ANY(packed));
  unpacked->jsonb = memcpy(MemoryContextAlloc(lasting, VARSIZE(jsonb)), jsonb, VARSIZE(jsonb));
  pfree(jsonb);
  return unpacked->jsonb;
}
