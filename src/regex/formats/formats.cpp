#include "regex/formats.h"

#include <algorithm>
#include <array>
#include <memory>
#include <string>

#include "regex/formats/format_grammars.h"
#include "regex/formats/idna.h"
#include "regex/syntax/syntax.h"

namespace jsw::regex {
namespace {

struct Format {
  std::string_view name;
  std::string_view example;
  std::string (*grammar)();
  Pattern::Check check = nullptr;
  std::string (*core)() = nullptr;
};

Truth check_regex(std::string_view text) { return truth_of(parse_standard(text).has_value()); }

constexpr auto kFormats = std::to_array<Format>({
    {"byte", "ZXhhbXBsZQ==", grammar::base64},
    {"date", "2024-01-15", grammar::date},
    {"date-time", "2024-01-15T09:30:00Z", grammar::date_time},
    {"duration", "P1D", grammar::duration},
    {"email", "user@example.com", grammar::email},
    {"hostname", "example.com", grammar::hostname},
    {"idn-email", "user@example.com", grammar::idn_email_outline, check_idn_email, grammar::email},
    {"idn-hostname", "example.com", grammar::idn_hostname_outline, check_idn_hostname,
     grammar::hostname},
    {"ipv4", "192.0.2.1", grammar::ipv4},
    {"ipv6", "2001:db8::1", grammar::ipv6},
    {"iri", "https://example.com/", grammar::iri},
    {"iri-reference", "https://example.com/", grammar::iri_reference},
    {"json-pointer", "/a", grammar::json_pointer},
    {"regex", "^a+$", grammar::anything, check_regex, grammar::regex_core},
    {"relative-json-pointer", "0/a", grammar::relative_json_pointer},
    {"time", "09:30:00Z", grammar::time},
    {"uri", "https://example.com/", grammar::uri},
    {"uri-reference", "https://example.com/", grammar::uri_reference},
    {"uri-template", "https://example.com/{id}", grammar::uri_template},
    {"uuid", "3f2b8c1e-5a47-4d09-9e6c-7b1d2a4f8c30", grammar::uuid},
});

const Format* find_format(std::string_view name) {
  const auto* found = std::ranges::find(kFormats, name, &Format::name);
  return found == kFormats.end() ? nullptr : found;
}

const Pattern* compiled(const Format* format, bool core) {
  static std::array<std::array<std::unique_ptr<Pattern>, 2>, kFormats.size()> patterns;
  if (format == nullptr || (core && format->core == nullptr)) return nullptr;
  auto& pattern = patterns[static_cast<size_t>(format - kFormats.data())][core ? 1 : 0];
  if (pattern) return pattern.get();
  const std::string source = "^" + (core ? format->core() : format->grammar()) + "$";
  pattern = core ? std::make_unique<Pattern>(source)
                 : std::make_unique<Pattern>(source, format->name, format->check);
  return pattern.get();
}

}  // namespace

const Pattern* format_pattern(std::string_view name) { return compiled(find_format(name), false); }

const Pattern* format_core(std::string_view name) { return compiled(find_format(name), true); }

std::string_view format_example(std::string_view name) {
  const Format* format = find_format(name);
  return format == nullptr ? std::string_view() : format->example;
}

}  // namespace jsw::regex
