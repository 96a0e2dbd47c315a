// URI references (RFC 3986), as schemas really write them: with spaces and non-ASCII letters.
#pragma once

#include <string>
#include <string_view>

namespace jsw::schema {

// The base of a document that has no URI. It is deep, so that `../a` and `a` stay different.
inline constexpr std::string_view kNoBase = "unnamed:///-/-/-/-/-/-/-/-/";

// Whether a resolved URI came from relative references alone.
inline bool is_relative(std::string_view uri) {
  return uri.starts_with(kNoBase.substr(0, kNoBase.find('/')));
}

struct UriReference {
  explicit UriReference(std::string_view text);

  std::string_view address;   // before the `#`
  std::string_view fragment;  // after it, still percent-encoded
};

// An absolute URI in normal form, for an address with no fragment. An address that is not a URI
// reference even with its odd characters escaped stands for itself.
std::string resolve_uri(std::string_view base, std::string_view address);

std::string percent_decoded(std::string_view text);

}  // namespace jsw::schema
