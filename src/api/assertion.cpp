#include "api/assertion.h"

#include <string>

#include "json/text.h"
#include "schema/validation/errors.h"

namespace jsw::api {

Error violation_of(const schema::Schema& schema, json::Value document) {
  constexpr size_t kShownErrors = 5;
  Error error(Fault::CheckViolation, "the document is not valid under the schema");
  auto rows = schema::errors(schema, document, kShownErrors + 1);
  if (rows.size() > kShownErrors) {
    rows.pop_back();
    error.hint = "There are more errors. schema_errors lists them all.";
  }
  for (const schema::Violation& row : rows) {
    if (!error.detail.empty()) error.detail += '\n';
    error.detail += "At " + (row.shown_path.empty() ? "the root" : json::quoted(row.shown_path)) +
                    ": " + row.message;
    if (!row.schema_path.empty()) error.detail += " (" + json::quoted(row.schema_path) + ")";
    error.detail += '.';
  }
  return error;
}

}  // namespace jsw::api
