// From the bytes of a file, and from \u escapes, to UTF-8.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace jsw::json {

inline constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

// The encoding is told by a byte-order mark or by the zero bytes of the first character, as in
// section 5.2 of YAML 1.2. A code page cannot be told, so its bytes are an error.
std::string decode(std::string_view bytes);

struct Escape {
  char32_t point;
  size_t length;
};

// The \uXXXX that begins the text, or the surrogate pair of two. None for half of a pair.
std::optional<Escape> unicode_escape(std::string_view text);

}  // namespace jsw::json
