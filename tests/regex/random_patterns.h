// Seeded patterns and strings. REGEX_SEED picks other ones, and REGEX_SCALE multiplies their
// number.
#pragma once

#include <cstdlib>
#include <iterator>
#include <random>
#include <sstream>
#include <string>
#include <vector>

namespace jsw::regex {

inline size_t setting(const char* name) {
  const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe)
  return value == nullptr ? 1 : std::stoul(value);
}

inline size_t scaled(size_t cases) { return cases * setting("REGEX_SCALE"); }

inline std::vector<std::string> words(const std::string& text) {
  std::istringstream stream(text);
  return {std::istream_iterator<std::string>(stream), {}};
}

struct Vocabulary {
  std::vector<std::string> atoms;
  std::vector<std::string> assertions;
  std::vector<std::string> quantifiers;
  std::vector<std::string> lookarounds{"(?=", "(?!", "(?<=", "(?<!"};
  std::vector<std::string> groups{"("};
};

class Random {
 public:
  size_t below(size_t limit) { return engine_() % limit; }

  const std::string& pick(const std::vector<std::string>& choices) {
    return choices[below(choices.size())];
  }

  std::string joined(const std::vector<std::string>& pieces, size_t most) {
    std::string text;
    for (size_t count = below(most + 1); count > 0; --count) text += pick(pieces);
    return text;
  }

  std::string pattern(const Vocabulary& words, int depth) {
    std::string text = below(2) == 0 ? "^" : "";
    text += alternatives(words, depth);
    return below(2) == 0 ? text + "$" : text;
  }

 private:
  std::string alternatives(const Vocabulary& words, int depth) {
    std::string text;
    for (size_t count = below(10) == 0 ? 0 : 1 + below(3); count > 0; --count)
      text += term(words, depth);
    return below(4) == 0 ? text + "|" + alternatives(words, depth) : text;
  }

  std::string term(const Vocabulary& words, int depth) {
    const size_t kind = below(depth == 0 ? 6 : 10);
    if (kind == 0 && !words.assertions.empty()) return pick(words.assertions);
    std::string text;
    if (kind == 6 && !words.lookarounds.empty()) {
      text = pick(words.lookarounds);
      return text + alternatives(words, depth - 1) + ")";
    }
    text = pick(kind < 6 ? words.atoms : words.groups);
    if (kind >= 6) text += alternatives(words, depth - 1) + ")";
    return below(2) == 0 ? text + pick(words.quantifiers) : text;
  }

  std::mt19937_64 engine_{setting("REGEX_SEED")};
};

}  // namespace jsw::regex
