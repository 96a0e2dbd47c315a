#include "json/parsing/decoding.h"

#include <unicode/utf16.h>
#include <unicode/utf8.h>

#include <charconv>

#include "base/utf8.h"
#include "json/parsing/position.h"

namespace jsw::json {
namespace {

using namespace std::string_view_literals;

struct Encoding {
  std::string_view name;
  std::string_view mark;
  size_t width;
  bool is_big_endian;

  char32_t unit(std::string_view bytes, size_t at) const {
    char32_t value = 0;
    for (size_t i = 0; i < width; ++i) {
      value = value << 8 | static_cast<uint8_t>(bytes[at + (is_big_endian ? i : width - 1 - i)]);
    }
    return value;
  }
};

// The widest first, since their beginnings look like those of the narrower ones.
constexpr Encoding kEncodings[] = {{"UTF-32", "\0\0\xFE\xFF"sv, 4, true},
                                   {"UTF-32", "\xFF\xFE\0\0"sv, 4, false},
                                   {"UTF-16", "\xFE\xFF", 2, true},
                                   {"UTF-16", "\xFF\xFE", 2, false},
                                   {"UTF-8", kByteOrderMark, 1, false}};

const Encoding& encoding_of(std::string_view bytes) {
  for (const Encoding& encoding : kEncodings) {
    if (bytes.starts_with(encoding.mark)) return encoding;
    const char32_t first = bytes.size() < encoding.width ? 0 : encoding.unit(bytes, 0);
    if (first > 0 && first < 0x80) return encoding;
  }
  return kEncodings[std::size(kEncodings) - 1];
}

// Reads one character and moves past it. Negative if the bytes are malformed.
UChar32 next_character(const Encoding& encoding, std::string_view bytes, size_t& at) {
  UChar32 point = 0;
  if (encoding.width == 1) {
    const auto* start = reinterpret_cast<const uint8_t*>(bytes.data() + at);
    const auto available = static_cast<int32_t>(std::min<size_t>(bytes.size() - at, U8_MAX_LENGTH));
    int32_t length = 0;
    U8_NEXT(start, length, available, point);
    at += length;
    return point;
  }
  const auto next_unit = [&]() -> UChar32 {
    if (bytes.size() - at < encoding.width) return -1;
    return static_cast<UChar32>(encoding.unit(bytes, std::exchange(at, at + encoding.width)));
  };
  point = next_unit();
  if (encoding.width == 2 && U16_IS_LEAD(point)) {
    const UChar32 trail = next_unit();
    return U16_IS_TRAIL(trail) ? U16_GET_SUPPLEMENTARY(point, trail) : -1;
  }
  return U_IS_SURROGATE(point) || point > 0x10FFFF ? -1 : point;
}

std::optional<char32_t> escaped_unit(std::string_view text) {
  if (text.size() < 6 || !text.starts_with("\\u")) return {};
  uint16_t unit = 0;
  if (std::from_chars(text.data() + 2, text.data() + 6, unit, 16).ptr != text.data() + 6) return {};
  return unit;
}

}  // namespace

std::string decode(std::string_view bytes) {
  const Encoding& encoding = encoding_of(bytes);
  if (bytes.starts_with(encoding.mark)) bytes.remove_prefix(encoding.mark.size());
  std::string text;
  text.reserve(bytes.size() / encoding.width);
  for (size_t at = 0; at < bytes.size();) {
    poll();
    const UChar32 point = next_character(encoding, bytes, at);
    if (point < 0) {
      throw located(Error(Fault::BadEncoding, "invalid " + std::string(encoding.name),
                          "If the file is in a code page, name it: "
                          "schema_parse(convert_from(bytes, 'WIN1252'))."),
                    text, text.size());
    }
    append_code_point(text, point);
  }
  return text;
}

std::optional<Escape> unicode_escape(std::string_view text) {
  const auto lead = escaped_unit(text);
  if (!lead) return {};
  if (!U_IS_SURROGATE(*lead)) return Escape{*lead, 6};
  const auto trail = escaped_unit(text.substr(6));
  if (!U16_IS_LEAD(*lead) || !trail || !U16_IS_TRAIL(*trail)) return {};
  return Escape{static_cast<char32_t>(U16_GET_SUPPLEMENTARY(*lead, *trail)), 12};
}

}  // namespace jsw::json
