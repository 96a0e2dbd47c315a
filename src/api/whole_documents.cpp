#include "api/whole_documents.h"

#include "documents/documents.h"
#include "json/parsing/parsing.h"

namespace jsw::api {

std::shared_ptr<const Table> components(Call& call) {
  return call.table(Topic::Components, [&](Table& table) {
    Arena arena;
    for (const documents::Component& row :
         documents::components(call.argument(), call.options(), arena, table.warnings())) {
      table.add_text(row.name);
      table.add_text(documents::role_name(row.role));
      table.add_text(row.pointer);
      table.add_jsonb(row.schema);
    }
  });
}

std::shared_ptr<const Table> changes(Call& call) {
  return call.table(Topic::Changes, [&](Table& table) {
    Arena arena;
    for (const documents::Change& row : documents::changes(
             call.argument(0), call.argument(1), call.options(), arena, table.warnings())) {
      table.add_text(row.name);
      table.add_text(documents::role_name(row.role));
      table.add_text(documents::impact_name(row.impact));
      table.add_text(row.instance_path);
      table.add_text(row.schema_path);
      table.add_text(row.message);
      table.add_jsonb(row.example);
    }
  });
}

void assert_compatible(Call& call) {
  call.table(Topic::Compatibility, [&](Table& table) {
    try {
      documents::assert_compatible(call.argument(0), call.argument(1), call.options(),
                                   table.warnings());
    } catch (const Error& error) {
      // A misread keyword may be why it failed.
      if (error.fault == Fault::CheckViolation) call.warn(*table.warnings());
      throw;
    }
  });
}

std::shared_ptr<const Table> parse(Call& call) {
  const auto read =
      call.request().function == JSW_PARSE_TEXT ? json::parse_text : json::parse_bytes;
  auto table = std::make_shared<Table>();
  Arena arena;
  table->add_jsonb(read(view(call.request().document), arena, table->warnings()));
  call.warn(*table->warnings());
  return table;
}

}  // namespace jsw::api
