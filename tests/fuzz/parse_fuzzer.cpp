// Parses its input as a file. Nothing may crash, an error must name a line, and a value must read
// back from its JSON text, as JSON and as YAML. Strict JSON must mean what nlohmann says it means.
#include <cstdlib>
#include <iostream>

#include "json/parsing/parsing.h"
#include "json/text.h"

namespace jsw::json {
namespace {

void require(bool holds, std::string_view what) {
  if (holds) return;
  std::cerr << "fault: " << what << '\n';
  std::abort();
}

std::optional<Value> strict_json(std::string_view bytes, Arena& arena) {
  // nlohmann takes a zero byte for the end of the text.
  if (bytes.find('\0') != std::string_view::npos) return {};
  try {
    return parse(bytes, arena);
  } catch (const Error&) {
    return {};
  }
}

void check(std::string_view bytes) {
  Arena arena;
  Warnings warnings;
  const std::optional<Value> expected = strict_json(bytes, arena);
  Value value;
  try {
    value = parse_bytes(bytes, arena, &warnings);
  } catch (const Error& error) {
    require(error.message.find(" at line ") != std::string::npos, error.message);
    require(!expected || error.fault != Fault::BadSyntax, error.message);
    return;
  }
  require(!expected || value == *expected, "differs from nlohmann");
  const std::string text = to_text(value);
  try {
    require(parse_text(text, arena) == value, text);
    // YAML limits the length of a key.
    require(text.size() > 1000 || parse_text("--- " + text, arena) == value, text);
  } catch (const Error& error) {
    const bool is_unprintable = error.message.find("control character") != std::string::npos;
    require(is_unprintable || error.fault == Fault::TooDeep, error.message);
  }
}

}  // namespace
}  // namespace jsw::json

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  jsw::json::check({reinterpret_cast<const char*>(data), size});
  return 0;
}
