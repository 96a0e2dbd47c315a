#include "json/pointer.h"

#include <charconv>

#include "base/budget.h"

namespace jsw::json {
namespace {

std::string unescaped(std::string_view token) {
  std::string name;
  for (size_t i = 0; i < token.size(); ++i) {
    poll();
    const std::string_view pair = token.substr(i, 2);
    if (pair == "~0" || pair == "~1") {
      name += token[++i] == '0' ? '~' : '/';
    } else {
      name += token[i];
    }
  }
  return name;
}

const Value* item_at(Value array, std::string_view token) {
  size_t index = 0;
  const char* end = token.data() + token.size();
  const auto [stop, failure] = std::from_chars(token.data(), end, index);
  if (failure != std::errc{} || stop != end || (token.size() > 1 && token[0] == '0'))
    return nullptr;
  return index < array.items().size() ? &array.items()[index] : nullptr;
}

}  // namespace

void append_token(std::string& pointer, std::string_view name) {
  pointer += '/';
  for (const char c : name) {
    poll();
    if (c == '~' || c == '/') {
      pointer += c == '~' ? "~0" : "~1";
    } else {
      pointer += c;
    }
  }
}

void append_token(std::string& pointer, size_t index) {
  pointer += '/';
  pointer += std::to_string(index);
}

const Value* follow_token(Value parent, std::string_view& pointer) {
  poll();
  const std::string_view token = pointer.substr(1, pointer.find('/', 1) - 1);
  pointer.remove_prefix(token.size() + 1);
  if (parent.is(Type::Array)) return item_at(parent, token);
  return token.find('~') == std::string_view::npos ? parent.find(token)
                                                   : parent.find(unescaped(token));
}

const Value* follow(const Value& root, std::string_view pointer) {
  if (!pointer.empty() && pointer[0] != '/') return nullptr;
  const Value* at = &root;
  while (at != nullptr && !pointer.empty()) at = follow_token(*at, pointer);
  return at;
}

}  // namespace jsw::json
