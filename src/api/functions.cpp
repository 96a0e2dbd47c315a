#include "api/functions.h"

#include "api/assertion.h"
#include "api/survey.h"
#include "api/whole_documents.h"
#include "base/error.h"
#include "diff/diff.h"
#include "json/jsonb.h"
#include "lint/lint.h"
#include "rewriting/bundle.h"
#include "rewriting/close.h"
#include "rewriting/negate.h"
#include "rewriting/simplify.h"
#include "schema/validation/errors.h"
#include "schema/validation/validator.h"

namespace jsw::api {
namespace {

bool are_equivalent(Call& call) {
  try {
    if (call.exists(Wanted::OnlyFirst)) return false;
  } catch (const Error& error) {
    // One direction may settle it though the other cannot be decided.
    if (error.fault != Fault::Unsupported || !call.exists(Wanted::OnlySecond)) throw;
    return false;
  }
  return !call.exists(Wanted::OnlySecond);
}

json::Value read_document(const Call& call, Arena& arena) {
  return json::read_jsonb(view(call.request().document), arena);
}

bool validates(const Call& call) {
  return schema::validates_jsonb(call.schema(), view(call.request().document));
}

bool assert_valid(const Call& call) {
  if (validates(call)) return true;
  Arena arena;
  throw violation_of(call.schema(), read_document(call, arena));
}

std::shared_ptr<const Table> errors(const Call& call) {
  Arena arena;
  auto table = std::make_shared<Table>();
  for (const schema::Violation& row : schema::errors(call.schema(), read_document(call, arena))) {
    table->add_text(row.instance_path);
    table->add_text(row.schema_path);
    table->add_text(row.message);
  }
  return table;
}

// The table of one schema that rewrite(schema, arena) makes.
template <class Rewrite>
std::shared_ptr<const Table> rewritten(Call& call, Topic topic, Rewrite rewrite) {
  return call.table(topic, [&](Table& table) {
    Arena arena;
    table.add_jsonb(rewrite(call.schema(), arena));
  });
}

std::shared_ptr<const Table> algebra(Call& call) {
  return call.table(Topic::Algebra,
                    [&](Table& table) { table.add_text(rewriting::algebra_text(call.schema())); });
}

std::shared_ptr<const Table> diff(Call& call) {
  return call.table(Topic::Diff, [&](Table& table) {
    Arena arena;
    for (const diff::Difference& row :
         diff::diff(call.schema(0), call.schema(1), arena, table.warnings())) {
      table.add_text(row.change == diff::Difference::Change::Narrowed ? "narrowed" : "widened");
      table.add_text(row.instance_path);
      table.add_text(row.schema_path);
      table.add_text(row.message);
      table.add_jsonb(row.example);
    }
  });
}

std::shared_ptr<const Table> lint(Call& call) {
  return call.table(Topic::Lint, [&](Table& table) {
    Arena arena;
    for (const lint::Finding& row :
         lint::lint(call.argument(), call.options(), arena, table.warnings())) {
      table.add_text(row.kind);
      table.add_text(row.schema_path);
      table.add_text(row.message);
      table.add_jsonb(row.example);
    }
  });
}

std::shared_ptr<const Table> next_witness(Call& call) {
  const JswRequest& request = call.request();
  JswSite& site = call.site();
  if (!request.wants_next_row) {
    site.rows = std::make_unique<Rows>(site.schemas[0], request.count, request.seed);
  }
  auto row = site.rows->next();
  call.warn(row->warnings());
  return row;
}

// Lint has rows for what others warn of, and goes on past what they refuse.
ReadAs reading_of(JswFunction function) {
  const bool is_whole = function == JSW_LINT || function == JSW_COMPONENTS ||
                        function == JSW_CHANGES || function == JSW_ASSERT_COMPATIBLE;
  return is_whole ? ReadAs::Document : ReadAs::Schema;
}

}  // namespace

Answer answer(Call& call) {
  const JswFunction function = call.request().function;
  if (!call.request().wants_next_row) call.prepare(reading_of(function));
  switch (function) {
    case JSW_WITNESS:
      return {.table = call.document(Wanted::Valid)};
    case JSW_IS_EMPTY:
      return {.boolean = !call.exists(Wanted::Valid)};
    case JSW_INCLUDES:
      return {.boolean = !call.exists(Wanted::OnlyFirst)};
    case JSW_COUNTEREXAMPLE:
      return {.table = call.document(Wanted::OnlyFirst)};
    case JSW_EQUIVALENT:
      return {.boolean = are_equivalent(call)};
    case JSW_OVERLAPS:
      return {.boolean = call.exists(Wanted::Both)};
    case JSW_VALIDATES:
      return {.boolean = validates(call)};
    case JSW_NEGATE:
      return {.table = rewritten(call, Topic::Negation, rewriting::negate)};
    case JSW_ALGEBRA:
      return {.table = algebra(call)};
    case JSW_ANALYZE:
      return {.table = analyze(call)};
    case JSW_COMPARE:
      return {.table = compare(call)};
    case JSW_DIFF:
      return {.table = diff(call)};
    case JSW_LINT:
      return {.table = lint(call)};
    case JSW_ERRORS:
      return {.table = errors(call)};
    case JSW_WITNESSES:
      return {.table = next_witness(call)};
    case JSW_CLOSE:
      return {.table = rewritten(call, Topic::Closed, rewriting::close)};
    case JSW_BUNDLE:
      return {.table = rewritten(call, Topic::Bundle, rewriting::bundle)};
    case JSW_SIMPLIFY:
      return {.table = rewritten(call, Topic::Simplified, rewriting::simplify)};
    case JSW_ASSERT_VALID:
      return {.boolean = assert_valid(call)};
    case JSW_COMPONENTS:
      return {.table = components(call)};
    case JSW_CHANGES:
      return {.table = changes(call)};
    case JSW_ASSERT_COMPATIBLE:
      assert_compatible(call);
      return {.boolean = true};
    case JSW_PARSE_TEXT:
    case JSW_PARSE_BYTES:
      return {.table = parse(call)};
  }
  throw Error(Fault::Internal, "unknown function");
}

}  // namespace jsw::api
