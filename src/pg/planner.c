#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_class.h"
#include "catalog/pg_proc.h"
#include "jit/jit.h"
#include "nodes/pathnodes.h"
#include "nodes/supportnodes.h"
#include "optimizer/optimizer.h"
#include "utils/fmgroids.h"
#include "utils/syscache.h"

#include "pg/planner.h"

// What the planner takes a small table for until it has been analyzed.
#define ASSUMED_PAGES 10
// The share of jit_above_cost that one call site may have when its rows are only assumed.
#define SHARE_OF_JIT_THRESHOLD 0.1
// In FuncExpr.location, where any negative number means "unknown".
#define OUTSIDE_A_QUERY (-2)

static HeapTuple catalog_row(int cache, Oid oid) {
  HeapTuple row = SearchSysCache1(cache, ObjectIdGetDatum(oid));
  if (!HeapTupleIsValid(row)) elog(ERROR, "cache lookup failed for object %u", oid);
  return row;
}

static bool has_assumed_size(const RelOptInfo* table, const RangeTblEntry* entry) {
  if (entry->rtekind != RTE_RELATION || table->pages != ASSUMED_PAGES) return false;
  HeapTuple row = catalog_row(RELOID, entry->relid);
  const bool is_unknown = ((Form_pg_class)GETSTRUCT(row))->reltuples < 0;
  ReleaseSysCache(row);
  return is_unknown;
}

// The product of the assumed sizes of the tables that the arguments come from.
static double assumed_calls(PlannerInfo* root, Node* call) {
  double calls = 1;
  Bitmapset* tables = pull_varnos(root, call);
  for (int i = -1; (i = bms_next_member(tables, i)) >= 0 && i < root->simple_rel_array_size;) {
    const RelOptInfo* table = root->simple_rel_array[i];
    if (table != NULL && has_assumed_size(table, root->simple_rte_array[i])) calls *= table->tuples;
  }
  return calls;
}

// A new table of two rows passes for one of over a thousand, and its self-join for two million
// calls. At their true cost the query would be compiled, which takes far longer than running it.
static SupportRequestCost* lower_cost(SupportRequestCost* request) {
  if (request->root == NULL || request->node == NULL || jit_above_cost < 0) return NULL;
  const double calls = assumed_calls(request->root, request->node);
  if (calls <= 1) return NULL;
  HeapTuple row = catalog_row(PROCOID, request->funcid);
  const Cost declared = ((Form_pg_proc)GETSTRUCT(row))->procost * cpu_operator_cost;
  ReleaseSysCache(row);
  request->startup = 0;
  request->per_tuple = Min(declared, SHARE_OF_JIT_THRESHOLD * jit_above_cost / calls);
  return request;
}

// Only here does it show that an expression is planned by itself, as a constraint is.
static FuncExpr* mark_if_outside_a_query(const SupportRequestSimplify* request) {
  if (request->root != NULL) return NULL;
  FuncExpr* marked = makeNode(FuncExpr);
  *marked = *request->fcall;
  marked->location = OUTSIDE_A_QUERY;
  return marked;
}

bool guards_writes(const FmgrInfo* function) {
  const Node* call = function->fn_expr;
  return (call != NULL && IsA(call, FuncExpr) &&
          ((const FuncExpr*)call)->location == OUTSIDE_A_QUERY) ||
         DatumGetInt32(OidFunctionCall0(F_PG_TRIGGER_DEPTH)) > 0;
}

PG_FUNCTION_INFO_V1(schema_planner_support);
Datum schema_planner_support(PG_FUNCTION_ARGS) {
  Node* request = (Node*)PG_GETARG_POINTER(0);
  if (IsA(request, SupportRequestCost)) PG_RETURN_POINTER(lower_cost((SupportRequestCost*)request));
  if (IsA(request, SupportRequestSimplify)) {
    PG_RETURN_POINTER(mark_if_outside_a_query((SupportRequestSimplify*)request));
  }
  PG_RETURN_POINTER(NULL);
}
