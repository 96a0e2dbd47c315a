// Media types and status codes. Both come with ranges, and the most specific key applies.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace jsw::documents {

std::string lower_case(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);

// In lower case, without blanks and quotes, and with its parameters sorted.
std::string normal_media_type(std::string_view type);
// UTF-8 is what is meant where no charset is named.
std::string without_utf8(const std::string& normal_type);

inline bool is_range(std::string_view type) { return type.find('*') != std::string_view::npos; }

// The keys that may describe this one, from the most specific: itself, and at last "*/*" or
// "default".
std::vector<std::string> media_ranges(const std::string& normal_type);
std::vector<std::string> status_ranges(const std::string& status);

// The entry of the first of those keys that the map has, or null.
template <class T>
const std::pair<const std::string, T>* covering(const std::map<std::string, T>& map,
                                                const std::vector<std::string>& keys) {
  for (const std::string& key : keys) {
    if (const auto found = map.find(key); found != map.end()) return &*found;
  }
  return nullptr;
}

}  // namespace jsw::documents
