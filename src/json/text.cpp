#include "json/text.h"

#include <nlohmann/json.hpp>
#include <vector>

#include "base/error.h"
#include "base/stack.h"

namespace jsw::json {
namespace {

// The lexer refuses a number that overflows its float type, so it gets the widest one. We take the
// number's text and ignore the float.
using Lexed =
    nlohmann::basic_json<std::map, std::vector, std::string, bool, int64_t, uint64_t, long double>;

// nlohmann's SAX interface, which keeps the text of numbers that its DOM would round.
class Reader {
 public:
  explicit Reader(Arena& arena) : arena_(arena) {}

  Value result() const { return values_.back(); }

  bool null() { return add({}); }
  bool boolean(bool truth) { return add(Value::of_boolean(truth)); }
  bool number_integer(int64_t number) { return number_float(0, std::to_string(number)); }
  bool number_unsigned(uint64_t number) { return number_float(0, std::to_string(number)); }
  bool number_float(long double /*rounded*/, const std::string& text) {
    return add(Value::of_number(Number::parse(text, arena_)));
  }
  bool string(const std::string& text) { return add(Value::of_string(arena_.copy_text(text))); }
  bool key(const std::string& name) { return string(name); }
  static bool binary(Lexed::binary_t& /*bytes*/) { return false; }

  bool start_array(size_t /*size*/) {
    starts_.push_back(values_.size());
    return true;
  }
  bool start_object(size_t size) { return start_array(size); }

  bool end_array() { return close(Value::of_array(arena_.copy(contents()))); }
  bool end_object() {
    const auto flat = contents();
    const auto members = arena_.allocate<Member>(flat.size() / 2);
    for (size_t i = 0; i < members.size(); ++i)
      members[i] = {flat[2 * i].string(), flat[2 * i + 1]};
    return close(Value::of_members(members));
  }

  static bool parse_error(size_t position, const std::string& /*token*/,
                          const std::exception& /*cause*/) {
    throw Error(Fault::Invalid, "malformed JSON at byte " + std::to_string(position));
  }

 private:
  bool add(Value value) {
    poll();
    values_.push_back(value);
    return true;
  }
  std::span<const Value> contents() const { return std::span(values_).subspan(starts_.back()); }
  bool close(Value container) {
    values_.resize(starts_.back());
    starts_.pop_back();
    return add(container);
  }

  Arena& arena_;
  std::vector<Value> values_;
  std::vector<size_t> starts_;
};

void write_string(std::string_view text, std::string& out) {
  constexpr std::string_view kEscaped = "\"\\\b\f\n\r\t";
  constexpr std::string_view kLetters = "\"\\bfnrt";
  constexpr std::string_view kHex = "0123456789abcdef";
  out += '"';
  for (const char c : text) {
    poll();
    const auto byte = static_cast<unsigned char>(c);
    if (const size_t at = kEscaped.find(c); at != std::string_view::npos) {
      out += {'\\', kLetters[at]};
    } else if (byte < 0x20 || byte == 0x7F) {
      out += {'\\', 'u', '0', '0', kHex[byte >> 4], kHex[byte & 15]};
    } else {
      out += c;
    }
  }
  out += '"';
}

void write(Value value, std::string& out) {
  if (stack_is_low()) return on_spare_stack([&] { write(value, out); });
  poll();
  const char* separator = "";
  switch (value.type()) {
    case Type::Null:
      out += "null";
      break;
    case Type::Boolean:
      out += value.boolean() ? "true" : "false";
      break;
    case Type::Number:
      out += value.number().text();
      break;
    case Type::String:
      write_string(value.string(), out);
      break;
    case Type::Array:
      out += '[';
      for (const Value item : value.items()) {
        out += std::exchange(separator, ",");
        write(item, out);
      }
      out += ']';
      break;
    case Type::Object:
      out += '{';
      for (const Member& member : value.members()) {
        out += std::exchange(separator, ",");
        write_string(member.name, out);
        out += ':';
        write(member.value, out);
      }
      out += '}';
      break;
  }
}

}  // namespace

Value parse(std::string_view text, Arena& arena) {
  Reader reader(arena);
  Lexed::sax_parse(text, &reader);
  return reader.result();
}

std::string to_text(Value value) {
  std::string out;
  write(value, out);
  return out;
}

std::string quoted(std::string_view text) { return to_text(Value::of_string(text)); }

}  // namespace jsw::json
