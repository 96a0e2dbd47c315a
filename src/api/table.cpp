#include "api/table.h"

#include "base/bytes.h"
#include "base/error.h"
#include "base/limits.h"
#include "json/jsonb.h"
#include "json/restorable.h"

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
  const std::string obstacle = json::obstacle_to_restoring(*value, jsonb.size());
  if (obstacle.empty()) return;
  warnings_.push_back(
      {Warning::Kind::Unrestorable,
       Error(Fault::Invalid, "the result has " + obstacle + ", so a dump of it may not restore",
             "The server can store such a value, but not read it back from text. Do not keep it in "
             "a table.")});
}

void Table::add_cell(JswBytes cell) { add_text_or_null(view(cell)); }

size_t Table::bytes() const {
  size_t total = sizeof *this + arena_.bytes() + cells_.capacity() * sizeof(JswBytes);
  for (const auto& [kind, report] : warnings_) {
    total += sizeof(Warning) + report.message.size() + report.hint.size();
  }
  return total;
}

}  // namespace jsw::api
