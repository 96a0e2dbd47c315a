// A JSON value: 16 bytes that point into an arena or into the bytes of a jsonb. Values are never
// changed, are passed by value, and may share parts.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "base/arena.h"
#include "base/invariant.h"
#include "base/short_text.h"
#include "json/number.h"

namespace jsw::json {

// From the cheapest type to generate to the dearest.
enum class Type : uint8_t { Null, Boolean, Number, String, Array, Object };
inline constexpr Type kTypes[] = {Type::Null,   Type::Boolean, Type::Number,
                                  Type::String, Type::Array,   Type::Object};
std::string_view type_name(Type type);

// Members are kept in jsonb's order: shorter names first, then by bytes.
constexpr bool name_before(std::string_view a, std::string_view b) {
  return a.size() != b.size() ? a.size() < b.size() : a < b;
}

struct Member;

class Value {
 public:
  constexpr Value() = default;  // null

  // None of these copies what it is given.
  static Value of_boolean(bool truth) { return {Type::Boolean, nullptr, truth ? 1U : 0U}; }
  static Value of_number(Number number);
  static Value of_string(std::string_view text) { return {Type::String, text.data(), text.size()}; }
  static Value of_array(std::span<const Value> items);
  static Value of_sorted_members(std::span<const Member> members);
  // Sorts the members in place. Of two with one name the later stays, as in jsonb.
  static Value of_members(std::span<Member> members);

  // A container of a jsonb whose parts have not been read: see read_jsonb_lazily.
  static Value of_unread(Type type, const char* container) { return {type, container, 0, kUnread}; }
  const char* unread() const { return has(kUnread) ? static_cast<const char*>(data_) : nullptr; }

  Type type() const { return static_cast<Type>(header_ >> kTypeShift); }
  bool is(Type type) const { return this->type() == type; }

  bool boolean() const { return size() != 0; }
  Number number() const;
  std::string_view string() const { return {static_cast<const char*>(data_), size()}; }
  std::span<const Value> items() const {
    JSW_ASSERT(!has(kUnread));
    return {static_cast<const Value*>(data_), size()};
  }
  std::span<const Member> members() const;

  // The member of that name, or null if there is none or this is not an object.
  const Value* find(std::string_view name) const;

 private:
  static constexpr int kTypeShift = 56;
  static constexpr uint64_t kLongNumber = uint64_t{1} << 32;
  static constexpr uint64_t kUnread = uint64_t{1} << 33;

  Value(Type type, const void* data, size_t size, uint64_t flags = 0)
      : data_(data),
        header_(static_cast<uint64_t>(type) << kTypeShift | flags | static_cast<uint32_t>(size)) {}
  uint32_t size() const { return static_cast<uint32_t>(header_); }  // for a number, its exponent
  bool has(uint64_t flag) const { return (header_ & flag) != 0; }

  union {
    const void* data_ = nullptr;
    int64_t significand_;
  };
  // Type, flags and size. A copy of narrower fields that were just written stalls the processor.
  uint64_t header_ = 0;
};

struct Member {
  std::string_view name;
  Value value;
};

// JSON Schema's equality, and below it a hash that agrees with it.
bool operator==(Value a, Value b);
// The same, with the case of two strings inline.
inline bool same_value(Value a, Value b) {
  return a.type() == b.type() && (a.is(Type::String) ? same_text(a.string(), b.string()) : a == b);
}
uint64_t hash(Value value);
struct ValueHash {
  size_t operator()(Value value) const { return hash(value); }
};

// A copy that points only into `arena`.
Value deep_copy(Value value, Arena& arena);

inline Value Value::of_array(std::span<const Value> items) {
  return {Type::Array, items.data(), items.size()};
}

inline Value Value::of_sorted_members(std::span<const Member> members) {
  return {Type::Object, members.data(), members.size()};
}

inline std::span<const Member> Value::members() const {
  JSW_ASSERT(!has(kUnread));
  return {static_cast<const Member*>(data_), size()};
}

inline Value Value::of_number(Number number) {
  Value value(Type::Number, nullptr, static_cast<uint32_t>(number.exponent_),
              number.is_long_ ? kLongNumber : 0);
  if (number.is_long_) {
    value.data_ = number.long_;
  } else {
    value.significand_ = number.short_;
  }
  return value;
}

inline Number Value::number() const {
  Number number;
  number.exponent_ = static_cast<int32_t>(size());
  number.is_long_ = has(kLongNumber);
  if (number.is_long_) {
    number.long_ = static_cast<const LongSignificand*>(data_);
  } else {
    number.short_ = significand_;
  }
  return number;
}

}  // namespace jsw::json

// Every layer above speaks of these.
namespace jsw {
using json::Number;
using json::Type;
using json::Value;
}  // namespace jsw
