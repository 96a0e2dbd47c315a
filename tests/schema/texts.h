// Schemas that several tests need, as text.
#pragma once

#include <string>
#include <string_view>

#include "base/error.h"
#include "support/prepared.h"

namespace jsw::schema {

using testing::Prepared;

// What preparing the schema throws, or an Internal error if it throws nothing.
inline Error error_of(std::string_view text, std::string_view options = "{}") {
  try {
    const Prepared prepared(text, options);
  } catch (const Error& error) {
    return error;
  }
  return {Fault::Internal, "accepted"};
}

// `$defs` d0 to d`length`. In `link`, each `@` refers to the next; the last is `end`.
inline std::string chain(int length, std::string_view link, std::string_view end) {
  std::string text = R"({"$ref": "#/$defs/d0", "$defs": {)";
  for (int i = 0; i < length; ++i) {
    text += "\"d" + std::to_string(i) + "\":";
    for (const char c : link) {
      text +=
          c == '@' ? R"({"$ref": "#/$defs/d)" + std::to_string(i + 1) + "\"}" : std::string(1, c);
    }
    text += ',';
  }
  return text + "\"d" + std::to_string(length) + "\":" + std::string(end) + "}}";
}

inline std::string nested(int depth, std::string_view open, std::string_view core,
                          std::string_view close) {
  std::string text;
  for (int i = 0; i < depth; ++i) text += open;
  text += core;
  for (int i = 0; i < depth; ++i) text += close;
  return text;
}

inline constexpr std::string_view kDraft4 = R"({"draft": "4"})";
inline constexpr std::string_view kDraft7 = R"({"draft": "7"})";
inline constexpr std::string_view kDraft2019 = R"({"draft": "2019-09"})";
inline constexpr std::string_view kDraft2020 = R"({"draft": "2020-12"})";

}  // namespace jsw::schema
