#include "sampling/texts.h"

#include <algorithm>

#include "base/invariant.h"

namespace jsw::sampling {
namespace {

constexpr std::string_view kWords[] = {
    "acorn",  "amber",  "anchor", "apple", "aspen",  "basil",  "birch",   "breeze",
    "brook",  "canyon", "cedar",  "cloud", "clover", "comet",  "coral",   "delta",
    "dune",   "ember",  "falcon", "fern",  "fjord",  "forest", "garnet",  "glacier",
    "harbor", "hazel",  "heron",  "iris",  "island", "ivory",  "juniper", "lagoon",
    "lark",   "lemon",  "lotus",  "maple", "meadow", "mint",   "moss",    "nectar",
    "oak",    "ocean",  "olive",  "orbit", "otter",  "pearl",  "pebble",  "pine",
    "plum",   "quartz", "raven",  "reed",  "river",  "robin",  "saffron", "sage",
    "spruce", "summit", "tulip",  "vale",  "violet", "walnut", "willow",  "zephyr"};

// Domains and addresses are those reserved for examples (RFC 2606, 3849 and 5737).
constexpr std::pair<std::string_view, std::string_view> kFormats[] = {
    {"", "%w|%w|%w|%w|%W|%w %w|%w-%w|%w_%n"},
    {"byte", "%s%s%s%s|%s%s%s%s%s%s%s%s%s%s%s%s|%s%s%s%s%sw==|%s%s%s%s%s%s%s%s%s%sQ="},
    {"date", "%Y-%M-%D"},
    {"time", "%h:%m:%mZ|%h:%m:%m+0%d:00"},
    {"date-time", "%Y-%M-%DT%h:%m:%mZ|%Y-%M-%DT%h:%m:%m.%d%d%dZ|%Y-%M-%DT%h:%m:%m-0%d:00"},
    {"duration", "P%nDT%nH|PT%nM|P%nW"},
    {"email", "%w.%w@example.com|%w@example.org"},
    {"idn-email", "%w.%w@example.com|%w@example.org"},
    {"hostname", "%w.example.com|%w-%w.example.net"},
    {"idn-hostname", "%w.example.com|%w-%w.example.net"},
    {"ipv4", "%I"},
    {"ipv6", "2001:db8::%x:%x"},
    {"uri", "https://example.com/%w/%w|https://example.org/%w?%w=%n"},
    {"iri", "https://example.com/%w/%w|https://example.org/%w?%w=%n"},
    {"uri-reference", "/%w/%w|https://example.com/%w"},
    {"iri-reference", "/%w/%w|https://example.com/%w"},
    {"uri-template", "https://example.com/%w/{%w}"},
    {"uuid", "%x%x-%x-4%y%z-9%y%z-%x%x%x"},
    {"json-pointer", "/%w/%n"},
    {"relative-json-pointer", "1/%w"},
    {"regex", "^%w[0-9]+$"},
};

struct Digits {
  char letter;
  std::string_view alphabet;
  int count;
};

constexpr std::string_view kHex = "0123456789abcdef";
constexpr Digits kDigits[] = {
    {'x', kHex, 4},
    {'y', kHex, 2},
    {'z', kHex, 1},
    {'d', "0123456789", 1},
    {'b', "56789", 1},
    {'s', "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", 1}};

struct Range {
  char letter;
  unsigned least;
  unsigned most;
  size_t width;
};

constexpr Range kRanges[] = {{'Y', 1990, 2035, 4}, {'M', 1, 12, 2}, {'D', 1, 28, 2},
                             {'h', 0, 23, 2},      {'m', 0, 59, 2}, {'n', 1, 23, 1},
                             {'A', 201, 289, 3}};

// There are only 762 addresses for examples, so a high temperature adds the unassigned 240.0.0.0/4.
std::string ipv4_address(unsigned temperature, Random& random) {
  constexpr std::string_view kNetworks[] = {"192.0.2", "198.51.100", "203.0.113"};
  std::string text(random.pick(kNetworks));
  if (temperature >= 4) {
    text = std::to_string(240 + random.below(15));
    for (int part = 0; part < 2; ++part) text += '.' + std::to_string(random.below(256));
  }
  return text + '.' + std::to_string(1 + random.below(254));
}

std::string random_field(char letter, unsigned temperature, Random& random) {
  if (letter == 'I') return ipv4_address(temperature, random);
  std::string text;
  if (letter == 'w' || letter == 'W') {
    text = random.pick(kWords);
    if (letter == 'W') text[0] = static_cast<char>(text[0] - 'a' + 'A');
    if (random.chance(temperature, 4))
      text += std::to_string(random.below(uint64_t{8} << (2 * temperature)));
    return text;
  }
  if (const auto* digits = std::ranges::find(kDigits, letter, &Digits::letter);
      digits != std::end(kDigits)) {
    for (int i = 0; i < digits->count; ++i) text += random.pick(digits->alphabet);
    return text;
  }
  const auto* range = std::ranges::find(kRanges, letter, &Range::letter);
  JSW_ASSERT(range != std::end(kRanges));
  // A field of fixed width has nowhere to grow, except for the year.
  const uint64_t more = letter == 'Y' || letter == 'n' ? 50 * temperature * temperature : 0;
  text = std::to_string(range->least + random.below(range->most - range->least + 1 + more));
  return std::string(range->width - std::min(range->width, text.size()), '0') + text;
}

std::string_view one_template(std::string_view templates, Random& random) {
  for (uint64_t skip = random.below(1 + std::ranges::count(templates, '|')); skip > 0; --skip) {
    templates.remove_prefix(templates.find('|') + 1);
  }
  return templates.substr(0, templates.find('|'));
}

}  // namespace

std::string_view templates_for(std::string_view format) {
  const auto* found =
      std::ranges::find_if(kFormats, [&](const auto& entry) { return entry.first == format; });
  return found != std::end(kFormats) ? found->second : "";
}

std::string random_text(std::string_view templates, unsigned temperature, Random& random,
                        std::optional<size_t> length) {
  const std::string_view chosen = one_template(templates, random);
  std::string text;
  std::string word;  // the first, which is put in last
  size_t word_at = 0;
  for (size_t at = 0; at < chosen.size(); ++at) {
    if (chosen[at] != '%') {
      text += chosen[at];
    } else if (const char letter = chosen[++at]; word.empty() && (letter == 'w' || letter == 'W')) {
      word = random_field(letter, temperature, random);
      word_at = text.size();
    } else {
      text += random_field(letter, temperature, random);
    }
  }
  if (length && !word.empty() && *length >= text.size()) {
    for (; text.size() + word.size() < *length; poll()) word += random.pick(kWords);
    word.resize(*length - text.size());
  }
  return text.insert(word_at, word);
}

}  // namespace jsw::sampling
