#include "documents/reading/media_types.h"

#include <set>

#include "base/budget.h"

namespace jsw::documents {

std::string lower_case(std::string_view text) {
  std::string lower;
  for (const char c : text) {
    poll();
    lower += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return lower;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  while (!text.empty()) {
    poll();
    parts.push_back(text.substr(0, text.find(separator)));
    text.remove_prefix(std::min(text.size(), parts.back().size() + 1));
  }
  return parts;
}

std::string normal_media_type(std::string_view type) {
  std::string lower = lower_case(type);
  std::erase_if(lower, [](char c) { return c == ' ' || c == '\t' || c == '"'; });
  const std::vector<std::string_view> parts = split(lower, ';');
  if (parts.empty()) return lower;
  std::string normal(parts[0]);
  for (const std::string_view parameter : std::set(parts.begin() + 1, parts.end())) {
    if (!parameter.empty()) (normal += ';') += parameter;
  }
  return normal;
}

std::string without_utf8(const std::string& normal_type) {
  std::string kept;
  for (const std::string_view part : split(normal_type, ';')) {
    if (part != "charset=utf-8") (kept += kept.empty() ? "" : ";") += part;
  }
  return kept;
}

std::vector<std::string> media_ranges(const std::string& normal_type) {
  const std::string bare = normal_type.substr(0, normal_type.find(';'));
  const std::string family = bare.substr(0, bare.find('/')) + "/*";
  const size_t suffix = bare.rfind('+');
  return {normal_type, without_utf8(normal_type),
          bare,        suffix == std::string::npos ? family : family + bare.substr(suffix),
          family,      "*/*"};
}

std::vector<std::string> status_ranges(const std::string& status) {
  return {status, status.substr(0, 1) + "XX", "default"};
}

}  // namespace jsw::documents
