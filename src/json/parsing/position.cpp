#include "json/parsing/position.h"

#include "base/utf8.h"

namespace jsw::json {

std::string position_in(std::string_view text, size_t offset) {
  size_t line = 1;
  size_t column = 1;
  char previous = 0;
  for (const char byte : text.substr(0, offset)) {
    poll();
    if (byte == '\r' || byte == '\n') {
      line += byte == '\n' && previous == '\r' ? 0 : 1;
      column = 1;
    } else if (!is_continuation_byte(byte)) {
      ++column;
    }
    previous = byte;
  }
  return "line " + std::to_string(line) + ", column " + std::to_string(column);
}

Error located(Error error, std::string_view text, size_t offset) {
  error.message += " at " + position_in(text, offset);
  return error;
}

}  // namespace jsw::json
