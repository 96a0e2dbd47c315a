#include "sampling/texts.h"

#include <algorithm>

#include "regex/formats.h"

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

struct Template {
  std::string_view format;
  // After `%`: w is a word, x four hexadecimal digits, and any other letter one of the fields.
  std::string_view text;
};

constexpr Template kTemplates[] = {
    {"", "%w"},
    {"date", "%Y-%M-%D"},
    {"time", "%h:%m:%mZ"},
    {"date-time", "%Y-%M-%DT%h:%m:%mZ"},
    {"duration", "P%nDT%nH"},
    {"email", "%w.%w@example.com"},
    {"idn-email", "%w.%w@example.com"},
    {"hostname", "%w.example.com"},
    {"idn-hostname", "%w.example.com"},
    {"ipv4", "10.%b.%b.%b"},
    {"ipv6", "2001:db8::%x:%x"},
    {"uri", "https://example.com/%w/%w"},
    {"iri", "https://example.com/%w/%w"},
    {"uri-reference", "/%w/%w"},
    {"iri-reference", "/%w/%w"},
    {"uri-template", "https://example.com/%w/{%w}"},
    {"uuid", "%x%x-%x-4%t-9%t-%x%x%x"},
    {"json-pointer", "/%w/%n"},
    {"relative-json-pointer", "1/%w"},
    {"regex", "^%w[0-9]+$"},
};

struct Field {
  char letter;
  unsigned least;
  unsigned most;
  size_t digits;
};

constexpr Field kFields[] = {{'Y', 1990, 2035, 4}, {'M', 1, 12, 2},   {'D', 1, 28, 2},
                             {'h', 0, 23, 2},      {'m', 0, 59, 2},   {'n', 1, 23, 1},
                             {'b', 1, 254, 1},     {'t', 100, 999, 3}};

void append_field(std::string& text, char letter, unsigned temperature, Random& random) {
  if (letter == 'w') {
    text += random.pick(kWords);
    if (temperature > 0) text += std::to_string(random.below(uint64_t{8} << (2 * temperature)));
  } else if (letter == 'x') {
    for (int i = 0; i < 4; ++i) text += random.pick(std::string_view("0123456789abcdef"));
  } else {
    const Field& field = *std::ranges::find(kFields, letter, &Field::letter);
    // A field of fixed width has nowhere to grow, except for the year.
    const uint64_t more = letter == 'Y' || letter == 'n' ? 50 * temperature * temperature : 0;
    const std::string digits =
        std::to_string(field.least + random.below(field.most - field.least + 1 + more));
    text.append(field.digits - std::min(field.digits, digits.size()), '0');
    text += digits;
  }
}

}  // namespace

std::string random_text(std::string_view format, unsigned temperature, Random& random) {
  const auto* found = std::ranges::find(kTemplates, format, &Template::format);
  if (found == std::end(kTemplates)) return std::string(regex::format_example(format));
  std::string text;
  for (size_t at = 0; at < found->text.size(); ++at) {
    if (found->text[at] == '%') {
      append_field(text, found->text[++at], temperature, random);
    } else {
      text += found->text[at];
    }
  }
  return text;
}

void fit_length(std::string& text, size_t length, Random& random) {
  while (text.size() < length) {
    poll();
    text += random.pick(kWords);
  }
  text.resize(length);
}

char similar_character(char original, Random& random) {
  for (const auto& [first, last] : {std::pair('a', 'z'), {'A', 'Z'}, {'0', '9'}}) {
    if (original < first || original > last) continue;
    return static_cast<char>(first + random.below(last - first + 1));
  }
  return original;
}

}  // namespace jsw::sampling
