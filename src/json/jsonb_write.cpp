// Values share their parts, so a small one can stand for more bytes than any machine has. The first
// pass finds the size and checks every limit; the second fills exactly that many bytes.
#include <algorithm>
#include <cstring>
#include <map>
#include <string>
#include <utility>

#include "base/bytes.h"
#include "base/error.h"
#include "base/stack.h"
#include "json/jsonb.h"
#include "json/jsonb_layout.h"

namespace jsw::json {
namespace {

using namespace jsonb;

// The server keeps a container's children in one allocation of less than 1 GB.
constexpr size_t kMostItems = 33'554'431;
constexpr size_t kMostMembers = 14'913'080;

[[noreturn]] void refuse(const std::string& what) {
  throw Error(Fault::TooLarge, "jsonb cannot hold " + what);
}

size_t checked_size(size_t size) {
  if (size > kLengthMask) refuse("a document of more than 268435455 bytes");
  return size;
}

void check_string(std::string_view text) {
  checked_size(text.size());
  for_each_slice(text, [&](size_t offset, std::string_view slice) {
    if (slice.find('\0') != std::string_view::npos) refuse("a string with U+0000");
    for (size_t at = 0; (at = slice.find('\xED', at)) != std::string_view::npos; ++at) {
      const auto second = static_cast<unsigned char>(text[offset + at + 1]);
      if (second >= 0xA0) refuse("a string with a lone surrogate");
    }
  });
}

// How a number is laid out as a numeric.
struct NumericShape {
  explicit NumericShape(Number number)
      : zeros(number.exponent() & (kDecimalsPerDigit - 1)), scale(std::max(0, -number.exponent())) {
    if (number.sign() == 0) return;
    digits = static_cast<int>(number.digit_count() + zeros - 1) / kDecimalsPerDigit + 1;
    weight = digits - 1 + (number.exponent() - zeros) / kDecimalsPerDigit;
  }

  bool is_short() const {
    return scale <= kShortScaleMax && weight >= -kShortWeightSign && weight <= kShortWeightMask;
  }
  size_t size() const { return kWordBytes + (digits + (is_short() ? 1 : 2)) * sizeof(int16_t); }

  int zeros;  // decimal zeros that fill the last digit
  int scale;
  int digits = 0;
  int weight = 0;
};

bool is_container(Value value) { return value.is(Type::Array) || value.is(Type::Object); }

class Measure {
 public:
  size_t container_size(Value container) {
    if (stack_is_low()) return on_spare_stack([&] { return container_size(container); });
    const bool is_array = container.is(Type::Array);
    const Identity identity =
        is_array ? Identity(container.items().data(), container.items().size())
                 : Identity(container.members().data(), container.members().size());
    if (identity.second == 0) return kWordBytes;
    if (const auto known = large_.find(identity); known != large_.end()) return known->second;
    const size_t size = is_array ? array_size(container.items()) : object_size(container.members());
    if (size >= kLargeBytes) large_.emplace(identity, size);
    return size;
  }

 private:
  using Identity = std::pair<const void*, size_t>;
  static constexpr size_t kLargeBytes = 4096;

  size_t array_size(std::span<const Value> items) {
    if (items.size() > kMostItems) refuse("an array of more than 33554431 items");
    size_t end = (1 + items.size()) * kWordBytes;
    for (const Value item : items) end = checked_size(end_after(item, end));
    return end;
  }

  size_t object_size(std::span<const Member> members) {
    if (members.size() > kMostMembers) refuse("an object of more than 14913080 members");
    size_t end = (1 + 2 * members.size()) * kWordBytes;
    for (const Member& member : members) {
      end = checked_size(end_after(Value::of_string(member.name), end));
    }
    for (const Member& member : members) end = checked_size(end_after(member.value, end));
    return end;
  }

  size_t end_after(Value value, size_t start) {
    poll();
    if (is_container(value)) return aligned(start) + container_size(value);
    if (value.is(Type::String)) {
      check_string(value.string());
      return start + value.string().size();
    }
    if (!value.is(Type::Number)) return start;
    if (!value.number().fits_numeric()) {
      refuse("a number with more than 131072 digits before the point or 16383 after it");
    }
    return aligned(start) + NumericShape(value.number()).size();
  }

  std::map<Identity, size_t> large_;
};

class Writer {
 public:
  explicit Writer(char* start) : start_(start), at_(start) {}

  void write_container(Value container, uint32_t flags = 0) {
    if (stack_is_low()) return on_spare_stack([&] { write_container(container, flags); });
    if (container.is(Type::Array)) {
      const auto items = container.items();
      put<uint32_t>(items.size() | kArrayFlag | flags);
      write_children(items.size(), [&](size_t i) { return items[i]; });
      return;
    }
    const auto members = container.members();
    const size_t count = members.size();
    put<uint32_t>(count | kObjectFlag);
    write_children(2 * count, [&](size_t i) {
      return i < count ? Value::of_string(members[i].name) : members[i - count].value;
    });
  }

 private:
  template <class Child>
  void write_children(size_t count, Child child) {
    char* entries = at_;
    at_ += count * kWordBytes;
    const char* data = at_;
    for (size_t i = 0; i < count; ++i) {
      poll();
      const char* start = at_;
      uint32_t entry = write_child(child(i));
      entry |= i % kEndStride == 0 ? kEndFlag | (at_ - data) : at_ - start;
      std::memcpy(entries + i * kWordBytes, &entry, kWordBytes);
    }
  }

  // Returns the child's type.
  uint32_t write_child(Value value) {
    if (value.is(Type::Null)) return kNull;
    if (value.is(Type::Boolean)) return value.boolean() ? kTrue : kFalse;
    if (value.is(Type::String)) {
      at_ += copy_bytes(value.string(), at_).size();
      return kString;
    }
    while ((at_ - start_) % kWordBytes != 0) put<char>(0);
    if (value.is(Type::Number)) {
      write_numeric(value.number());
      return kNumeric;
    }
    write_container(value);
    return kContainer;
  }

  void write_numeric(Number number) {
    const NumericShape shape(number);
    const bool negative = number.sign() < 0;
    put(varlena_header(shape.size()));
    if (shape.is_short()) {
      put<uint16_t>(kShortForm | (negative ? kShortNegative : 0) | shape.scale << kShortScaleShift |
                    (shape.weight & (kShortWeightSign | kShortWeightMask)));
    } else {
      put<uint16_t>((negative ? kLongNegative : 0) | shape.scale);
      put<int16_t>(shape.weight);
    }
    if (shape.digits == 0) return;
    const std::string decimals = number.digits().append(shape.zeros, '0');
    size_t left = decimals.size();
    int digit = 0;
    for (const char decimal : decimals) {
      digit = digit * 10 + (decimal - '0');
      if (--left % kDecimalsPerDigit == 0) put<int16_t>(std::exchange(digit, 0));
    }
  }

  template <class T>
  void put(T value) {
    std::memcpy(at_, &value, sizeof value);
    at_ += sizeof value;
  }

  const char* start_;
  char* at_;
};

}  // namespace

std::string_view write_jsonb(Value value, Arena& arena) {
  const Value root = is_container(value) ? value : Value::of_array({&value, 1});
  const auto bytes = arena.allocate<char>(Measure().container_size(root));
  Writer(bytes.data()).write_container(root, is_container(value) ? 0 : kScalarFlag);
  return {bytes.data(), bytes.size()};
}

}  // namespace jsw::json
