// Reading jsonb is one pass over its entries. The bytes of strings, which are most of a real
// schema, are never touched.
#include <cstring>
#include <string>

#include "base/error.h"
#include "base/stack.h"
#include "json/jsonb.h"
#include "json/jsonb_layout.h"

namespace jsw::json {
namespace {

using namespace jsonb;

template <class T>
T load(const char* from, size_t index = 0) {
  T value;
  std::memcpy(&value, from + index * sizeof value, sizeof value);
  return value;
}

// The digits of a numeric, read as an integer, times 10^exponent.
struct Numeric {
  const char* digits = nullptr;
  size_t count = 0;
  int32_t exponent = 0;
  bool negative = false;

  int digit(size_t index) const { return load<int16_t>(digits, index); }
};

Numeric unpack_numeric(const char* at, const char* end) {
  at += varlena_header_bytes(*at);
  const auto header = load<uint16_t>(at);
  const int form = header & kFormMask;
  if (form == kNotFinite) throw Error(Fault::Invalid, "a number is not finite");
  const bool is_short = form == kShortForm;
  const int weight =
      is_short ? (header & kShortWeightMask) - (header & kShortWeightSign) : load<int16_t>(at, 1);
  const char* digits = at + (is_short ? 1 : 2) * sizeof header;
  const size_t count = (end - digits) / sizeof(int16_t);
  return {.digits = digits,
          .count = count,
          .exponent = (weight + 1 - static_cast<int>(count)) * kDecimalsPerDigit,
          .negative = is_short ? (header & kShortNegative) != 0 : form == kLongNegative};
}

[[gnu::noinline]] Number read_long_number(const Numeric& numeric, Arena& arena) {
  std::string text = numeric.negative ? "-" : "";
  for (size_t i = 0; i < numeric.count; ++i) {
    for (int unit = kNumericBase / 10; unit > 0; unit /= 10) {
      text += static_cast<char>('0' + numeric.digit(i) / unit % 10);
    }
  }
  return Number::parse(text + 'e' + std::to_string(numeric.exponent), arena);
}

Number read_number(const Numeric& numeric, Arena& arena) {
  constexpr int64_t kShortLimit = 1'000'000'000'000'000'000;
  int64_t significand = 0;
  int32_t exponent = numeric.exponent;
  for (size_t i = 0; i < numeric.count; ++i) {
    int digit = numeric.digit(i);
    int base = kNumericBase;
    // Without the zeros that fill its last digit, any number that came from a double is short.
    for (; i + 1 == numeric.count && digit != 0 && digit % 10 == 0; ++exponent) {
      digit /= 10;
      base /= 10;
    }
    if (__builtin_mul_overflow(significand, base, &significand) || significand >= kShortLimit) {
      return read_long_number(numeric, arena);
    }
    significand += digit;
  }
  return Number::of(numeric.negative ? -significand : significand, exponent);
}

enum class Depth : uint8_t { Parts, Whole };

template <Depth How>
Value read_container(const char* container, Arena& arena);

Value unread_container(const char* container) {
  const bool is_object = (load<uint32_t>(container) & kObjectFlag) != 0;
  return Value::of_unread(is_object ? Type::Object : Type::Array, container);
}

// Goes through the children of a container in order.
class Children {
 public:
  Children(const char* container, size_t count)
      : entry_(container + kWordBytes), data_(entry_ + count * kWordBytes) {}

  std::string_view next_name() {
    const size_t start = end_;
    advance();
    return {data_ + start, end_ - start};
  }

  template <Depth How>
  [[gnu::always_inline]] Value next_value(Arena& arena) {
    const size_t start = end_;
    const uint32_t type = advance();
    if (type == kString) return Value::of_string({data_ + start, end_ - start});
    const char* padded = data_ + aligned(start);
    if (type == kContainer)
      return How == Depth::Whole ? read_container<How>(padded, arena) : unread_container(padded);
    if (type == kNumeric) {
      return Value::of_number(read_number(unpack_numeric(padded, data_ + end_), arena));
    }
    return type == kNull ? Value() : Value::of_boolean(type == kTrue);
  }

 private:
  // Returns the type of the child that it passes.
  uint32_t advance() {
    const auto entry = load<uint32_t>(entry_);
    entry_ += kWordBytes;
    end_ = ((entry & kEndFlag) != 0 ? 0 : end_) + (entry & kLengthMask);
    return entry & kTypeMask;
  }

  const char* entry_;
  const char* data_;
  size_t end_ = 0;
};

// Calls read(part) for each part, and polls only now and then.
template <class Part, class Read>
[[gnu::always_inline]] inline void read_each(std::span<Part> parts, Read read) {
  constexpr size_t kSlice = 512;
  while (!parts.empty()) {
    const std::span<Part> slice = parts.first(std::min(parts.size(), kSlice));
    poll(std::ssize(slice));
    for (Part& part : slice) read(part);
    parts = parts.subspan(slice.size());
  }
}

template <Depth How>
Value read_container(const char* container, Arena& arena) {
  if (stack_is_low()) return on_spare_stack([&] { return read_container<How>(container, arena); });
  const auto header = load<uint32_t>(container);
  const size_t count = header & kCountMask;
  if ((header & kObjectFlag) != 0) {
    Children children(container, 2 * count);
    const auto members = arena.allocate<Member>(count);
    read_each(members, [&](Member& member) { member.name = children.next_name(); });
    read_each(members, [&](Member& member) { member.value = children.next_value<How>(arena); });
    return Value::of_sorted_members(members);
  }
  Children children(container, count);
  if ((header & kScalarFlag) != 0) return children.next_value<How>(arena);
  const auto items = arena.allocate<Value>(count);
  read_each(items, [&](Value& item) { item = children.next_value<How>(arena); });
  return Value::of_array(items);
}

}  // namespace

Value read_jsonb(std::string_view bytes, Arena& arena) {
  return read_container<Depth::Whole>(bytes.data(), arena);
}

Value read_jsonb_lazily(std::string_view bytes, Arena& arena) {
  const bool is_scalar = (load<uint32_t>(bytes.data()) & kScalarFlag) != 0;
  return is_scalar ? read_jsonb(bytes, arena) : unread_container(bytes.data());
}

void read_parts(Value& unread, Arena& arena) {
  unread = read_container<Depth::Parts>(unread.unread(), arena);
}

// The parts of a value that was read lazily are in the arena, and so may be changed.
void read_whole(Value& value, Arena& arena) {
  if (stack_is_low()) return on_spare_stack([&] { read_whole(value, arena); });
  poll();
  if (value.unread() != nullptr) {
    value = read_container<Depth::Whole>(value.unread(), arena);
  } else if (value.is(Type::Array)) {
    for (const Value& item : value.items()) read_whole(const_cast<Value&>(item), arena);
  } else if (value.is(Type::Object)) {
    for (const Member& member : value.members())
      read_whole(const_cast<Value&>(member.value), arena);
  }
}

}  // namespace jsw::json
