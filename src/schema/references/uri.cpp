#include "schema/references/uri.h"

#include <uriparser/Uri.h>

#include <charconv>
#include <optional>

#include "base/budget.h"
#include "base/error.h"
#include "base/limits.h"

namespace jsw::schema {
namespace {

// The byte that a `%XX` at the start of the text stands for.
std::optional<char> escaped_byte(std::string_view text) {
  if (text.size() < 3 || text[0] != '%') return std::nullopt;
  unsigned byte = 0;
  const char* end = text.data() + 3;
  if (std::from_chars(text.data() + 1, end, byte, 16).ptr != end) return std::nullopt;
  return static_cast<char>(byte);
}

std::string with_odd_characters_escaped(std::string_view text) {
  constexpr std::string_view kOdd = "\"<>\\^`{|}";
  constexpr std::string_view kHex = "0123456789ABCDEF";
  const bool has_address_literal = text.find("//[") != std::string_view::npos;
  std::string escaped;
  for (size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    const auto byte = static_cast<unsigned char>(c);
    const bool odd = byte <= ' ' || byte >= 0x7F || kOdd.find(c) != std::string_view::npos ||
                     ((c == '[' || c == ']') && !has_address_literal) ||
                     (c == '%' && !escaped_byte(text.substr(i)));
    if (odd) {
      escaped += {'%', kHex[byte >> 4], kHex[byte & 15]};
    } else {
      escaped += c;
    }
  }
  return escaped;
}

class Uri {
 public:
  Uri() = default;
  ~Uri() { uriFreeUriMembersA(&parts_); }
  Uri(const Uri&) = delete;
  Uri& operator=(const Uri&) = delete;

  // The text must outlive this.
  bool parse(std::string_view text) {
    return uriParseSingleUriExA(&parts_, text.data(), text.data() + text.size(), nullptr) ==
           URI_SUCCESS;
  }

  bool resolve(const Uri& base, const Uri& reference) {
    return uriAddBaseUriA(&parts_, &reference.parts_, &base.parts_) == URI_SUCCESS &&
           uriNormalizeSyntaxA(&parts_) == URI_SUCCESS;
  }

  std::string text() const {
    int size = 0;
    uriToStringCharsRequiredA(&parts_, &size);
    std::string text(static_cast<size_t>(size), '\0');
    uriToStringA(text.data(), &parts_, size + 1, nullptr);
    return text;
  }

 private:
  UriUriA parts_{};
};

}  // namespace

UriReference::UriReference(std::string_view text) : address(text.substr(0, text.find('#'))) {
  if (address.size() < text.size()) fragment = text.substr(address.size() + 1);
}

std::string resolve_uri(std::string_view base, std::string_view address) {
  if (base.size() > limits::kUriBytes || address.size() > limits::kUriBytes) {
    throw Error(Fault::TooLarge,
                "a URI is longer than " + std::to_string(limits::kUriBytes) + " bytes");
  }
  poll(static_cast<int64_t>(base.size() + address.size()));
  std::string escaped = with_odd_characters_escaped(address);
  Uri base_uri;
  Uri reference;
  Uri resolved;
  if (base_uri.parse(base) && reference.parse(escaped) && resolved.resolve(base_uri, reference)) {
    return resolved.text();
  }
  return escaped;
}

std::string percent_decoded(std::string_view text) {
  std::string decoded;
  for (size_t i = 0; i < text.size(); ++i) {
    poll();
    const std::optional<char> byte = escaped_byte(text.substr(i));
    decoded += byte.value_or(text[i]);
    if (byte) i += 2;
  }
  return decoded;
}

}  // namespace jsw::schema
