#include "schema/wording.h"

#include "base/utf8.h"
#include "json/text.h"

namespace jsw::schema {
namespace {

constexpr size_t kLongest = 160;

std::string_view head(std::string_view text) {
  if (text.size() <= kLongest) return text;
  size_t size = kLongest;
  while (size > 0 && is_continuation_byte(text[size])) --size;
  return text.substr(0, size);
}

// Stops soon after the text is long enough, which also bounds the depth of the recursion.
void write_start(json::Value value, std::string& text) {
  if (value.is(json::Type::Array)) {
    text += '[';
    for (const json::Value& item : value.items()) {
      if (text.size() > kLongest) return;
      if (&item != value.items().data()) text += ", ";
      write_start(item, text);
    }
    text += ']';
  } else if (value.is(json::Type::Object)) {
    text += '{';
    for (const json::Member& member : value.members()) {
      if (text.size() > kLongest) return;
      if (&member != value.members().data()) text += ", ";
      text += json::quoted(head(member.name)) + ": ";
      write_start(member.value, text);
    }
    text += '}';
  } else {
    text +=
        value.is(json::Type::String) ? json::quoted(head(value.string())) : json::to_text(value);
  }
}

}  // namespace

std::string shown(json::Value value) {
  std::string text;
  write_start(value, text);
  return text.size() <= kLongest ? text : std::string(head(text)) + "...";
}

std::string shown(std::string_view text) { return shown(json::Value::of_string(text)); }

std::string listed(std::span<const std::string> words, std::string_view conjunction, size_t most) {
  const std::string last = ' ' + std::string(conjunction) + ' ';
  std::string text;
  for (size_t at = 0; at < std::min(words.size(), most); ++at) {
    text += (at == 0 ? "" : (at + 1 < words.size() ? ", " : last)) + words[at];
  }
  return words.size() > most ? text + last + std::to_string(words.size() - most) + " more" : text;
}

std::string type_with_article(json::Type type) {
  std::string name(json::type_name(type));
  if (type == json::Type::Null) return name;
  return (type >= json::Type::Array ? "an " : "a ") + name;
}

}  // namespace jsw::schema
