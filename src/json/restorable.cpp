#include "json/restorable.h"

#include <algorithm>

#include "base/bytes.h"
#include "base/stack.h"

namespace jsw::json {
namespace {

// The parser doubles a container's room, which must stay below 1 GB: 32 bytes an item, 72 a member.
constexpr size_t kParsedItems = size_t{1} << 24;
constexpr size_t kParsedMembers = size_t{1} << 23;
// The parser recurses. The default max_stack_depth ends it at about 13,000, depending on the build.
constexpr size_t kParsedLevels = 10'000;
// A row of a dump must stay below 1 GB.
constexpr size_t kDumpedBytes = 1'000'000'000;
// The smallest jsonb that passes any of these: a level takes a header and an entry.
constexpr size_t kSmallestObstacleBytes = 8 * kParsedLevels;

struct Extent {
  void add(Value value, size_t depth) {
    if (stack_is_low()) return on_spare_stack([&] { add(value, depth); });
    poll();
    constexpr size_t kPunctuation = 4;  // a separator, and brackets or quotes
    dumped_bytes += kPunctuation;
    if (value.is(Type::Array)) {
      levels = std::max(levels, depth + 1);
      items = std::max(items, value.items().size());
      for (const Value item : value.items()) add(item, depth + 1);
    } else if (value.is(Type::Object)) {
      levels = std::max(levels, depth + 1);
      members = std::max(members, value.members().size());
      for (const Member& member : value.members()) {
        add(Value::of_string(member.name), depth);
        add(member.value, depth + 1);
      }
    } else if (value.is(Type::String)) {
      add_text(value.string());
    } else if (value.is(Type::Number)) {
      // The server writes out every zero.
      dumped_bytes += value.number().digit_count() + std::abs(value.number().exponent());
    } else {
      dumped_bytes += std::size("false");
    }
  }

  // JSON escapes a character, and COPY then doubles each backslash.
  void add_text(std::string_view text) {
    for_each_slice(text, [&](size_t /*offset*/, std::string_view slice) {
      for (const unsigned char byte : slice) {
        dumped_bytes += byte < ' ' ? 7 : (byte == '"' || byte == '\\' ? 4 : 1);
      }
    });
  }

  size_t items = 0;
  size_t members = 0;
  size_t levels = 0;
  size_t dumped_bytes = 0;
};

}  // namespace

std::string obstacle_to_restoring(Value value, size_t jsonb_bytes) {
  if (jsonb_bytes < kSmallestObstacleBytes) return "";
  Extent extent;
  extent.add(value, 0);
  const auto more_than = [](size_t bound, const char* what) {
    return "more than " + std::to_string(bound) + what;
  };
  if (extent.items > kParsedItems) return more_than(kParsedItems, " items in an array");
  if (extent.members > kParsedMembers) return more_than(kParsedMembers, " members in an object");
  if (extent.levels > kParsedLevels) return more_than(kParsedLevels, " levels");
  if (extent.dumped_bytes > kDumpedBytes) return more_than(kDumpedBytes, " bytes as text");
  return "";
}

}  // namespace jsw::json
