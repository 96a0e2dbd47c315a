#include "regex/formats/idna.h"

#include <unicode/uchar.h>
#include <unicode/uidna.h>

#include <algorithm>
#include <array>
#include <memory>
#include <string>

#include "base/budget.h"
#include "base/error.h"
#include "base/utf8.h"
#include "regex/syntax/char_set.h"

namespace jsw::regex {
namespace {

// A name has at most 253 characters, of four bytes each.
constexpr size_t kMostBytes = 1024;

// clang-format off
// RFC 5892, section 2.6, with the joiners, and the full stops of RFC 3490.
constexpr auto kAllowedExceptions = std::to_array<Range>({
    {0xB7, 0xB7}, {0xDF, 0xDF}, {0x375, 0x375}, {0x3C2, 0x3C2}, {0x5F3, 0x5F4}, {0x6FD, 0x6FE},
    {0xF0B, 0xF0B}, {0x200C, 0x200D}, {0x3002, 0x3002}, {0x3007, 0x3007}, {0x30FB, 0x30FB},
    {0xFF0E, 0xFF0E}, {0xFF61, 0xFF61},
});
// The same section, with the ignorable blocks and the old Hangul jamo.
constexpr auto kForbiddenExceptions = std::to_array<Range>({
    {0x640, 0x640}, {0x7FA, 0x7FA}, {0x1100, 0x11FF}, {0x20D0, 0x20FF}, {0x302E, 0x302F},
    {0x3031, 0x3035}, {0x303B, 0x303B}, {0xA960, 0xA97F}, {0xD7B0, 0xD7FF}, {0x1D100, 0x1D24F},
});
// clang-format on

bool is_allowed(char32_t point) {
  if (point < kAsciiSize || contains(kAllowedExceptions, point)) return true;
  constexpr uint32_t kLettersAndDigits = U_GC_LL_MASK | U_GC_LU_MASK | U_GC_LO_MASK | U_GC_LM_MASK |
                                         U_GC_ND_MASK | U_GC_MN_MASK | U_GC_MC_MASK;
  const auto character = static_cast<UChar32>(point);
  return !contains(kForbiddenExceptions, point) &&
         (U_GET_GC_MASK(character) & kLettersAndDigits) != 0 &&
         u_hasBinaryProperty(character, UCHAR_CHANGES_WHEN_NFKC_CASEFOLDED) == 0;
}

bool has_only_allowed(std::string_view text) {
  for (size_t at = 0; at < text.size();) {
    if (!is_allowed(read_code_point(text, at))) return false;
  }
  return true;
}

// The name as ICU converts it, unless it breaks a rule.
std::optional<std::string> convert(decltype(&uidna_nameToASCII_UTF8) conversion,
                                   std::string_view name) {
  constexpr uint32_t kOptions = UIDNA_USE_STD3_RULES | UIDNA_CHECK_BIDI | UIDNA_CHECK_CONTEXTJ |
                                UIDNA_CHECK_CONTEXTO | UIDNA_NONTRANSITIONAL_TO_ASCII |
                                UIDNA_NONTRANSITIONAL_TO_UNICODE;
  poll(kMostBytes);
  UErrorCode status = U_ZERO_ERROR;
  const std::unique_ptr<UIDNA, decltype(&uidna_close)> idna(uidna_openUTS46(kOptions, &status),
                                                            uidna_close);
  if (U_FAILURE(status) != 0) {
    throw Error(Fault::Internal,
                std::string("cannot load the IDNA tables: ") + u_errorName(status));
  }
  std::string converted(kMostBytes, '\0');
  UIDNAInfo info = UIDNA_INFO_INITIALIZER;
  const int32_t size = conversion(idna.get(), name.data(), static_cast<int32_t>(name.size()),
                                  converted.data(), kMostBytes, &info, &status);
  if (U_FAILURE(status) != 0 || info.errors != 0) return std::nullopt;
  converted.resize(static_cast<size_t>(size));
  return converted;
}

bool is_ascii(std::string_view text) { return count_code_points(text) == text.size(); }

// IDNA forbids two hyphens after two characters, but has no say over an ASCII label that is not
// Punycode. Such a label gets a letter there, so that ICU checks only the rest of it.
std::string without_reserved_hyphens(std::string_view text) {
  std::string name(text);
  for (size_t start = 0, end = 0; start < name.size(); start = end + 1) {
    end = std::min(text.find('.', start), text.size());
    const std::string_view label = text.substr(start, end - start);
    if (label.size() < 4 || label.substr(2, 2) != "--" || !is_ascii(label)) continue;
    const bool is_punycode = (label[0] | ' ') == 'x' && (label[1] | ' ') == 'n';
    if (!is_punycode) name[start + 2] = 'a';
  }
  return name;
}

}  // namespace

Truth check_idn_hostname(std::string_view text) {
  if (is_ascii(text)) return Truth::Yes;
  if (text.size() > kMostBytes || !has_only_allowed(text)) return Truth::No;
  const auto ascii = convert(uidna_nameToASCII_UTF8, without_reserved_hyphens(text));
  if (!ascii || ascii->ends_with('.')) return Truth::No;
  const auto unicode = convert(uidna_nameToUnicodeUTF8, *ascii);
  return unicode && has_only_allowed(*unicode) ? Truth::Yes : Truth::No;
}

Truth check_idn_email(std::string_view text) {
  return check_idn_hostname(text.substr(text.rfind('@') + 1));
}

}  // namespace jsw::regex
