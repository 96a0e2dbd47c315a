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
  static Value of_unread(Type type, const char* container) {
    Value value(type, container, 0);
    value.is_unread_ = true;
    return value;
  }
  const char* unread() const { return is_unread_ ? static_cast<const char*>(data_) : nullptr; }

  Type type() const { return type_; }
  bool is(Type type) const { return type_ == type; }

  bool boolean() const { return size_ != 0; }
  Number number() const;
  std::string_view string() const { return {static_cast<const char*>(data_), size_}; }
  std::span<const Value> items() const {
    JSW_ASSERT(!is_unread_);
    return {static_cast<const Value*>(data_), size_};
  }
  std::span<const Member> members() const;

  // The member of that name, or null if there is none or this is not an object.
  const Value* find(std::string_view name) const;

 private:
  Value(Type type, const void* data, size_t size)
      : data_(data), size_(static_cast<uint32_t>(size)), type_(type) {}

  union {
    const void* data_ = nullptr;
    int64_t significand_;
  };
  uint32_t size_ = 0;  // for a number, its exponent
  Type type_ = Type::Null;
  bool is_long_number_ = false;
  bool is_unread_ = false;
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
  JSW_ASSERT(!is_unread_);
  return {static_cast<const Member*>(data_), size_};
}

inline Value Value::of_number(Number number) {
  Value value(Type::Number, nullptr, static_cast<uint32_t>(number.exponent_));
  value.is_long_number_ = number.is_long_;
  if (number.is_long_) {
    value.data_ = number.long_;
  } else {
    value.significand_ = number.short_;
  }
  return value;
}

inline Number Value::number() const {
  Number number;
  number.exponent_ = static_cast<int32_t>(size_);
  number.is_long_ = is_long_number_;
  if (is_long_number_) {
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
