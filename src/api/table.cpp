#include "api/table.h"

#include "base/bytes.h"
#include "base/error.h"
#include "base/limits.h"
#include "json/jsonb.h"

namespace jsw::api {

void Table::add_text(std::string_view text) {
  if (text.size() > limits::kTextBytes)
    throw Error(Fault::TooLarge, "the text has more than 256 MB");
  const char* copy = copy_bytes(text, arena_.allocate<char>(text.size()).data()).data();
  cells_.push_back({text.empty() ? "" : copy, text.size()});
}

void Table::add_text_or_null(std::string_view text) { text.empty() ? add_null() : add_text(text); }

void Table::add_jsonb(const std::optional<json::Value>& value) {
  if (!value) return add_null();
  const std::string_view jsonb = json::write_jsonb(*value, arena_);
  cells_.push_back({jsonb.data(), jsonb.size()});
}

void Table::add_cell(JswBytes cell) { add_text_or_null(view(cell)); }

}  // namespace jsw::api
