// Patterns as sets of strings: intersection, complement, emptiness and enumeration.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "regex/pattern.h"

namespace jsw::regex {

inline constexpr uint64_t kUnbounded = UINT64_MAX;

// The strings that match all of `matching`, none of `avoiding`, and have a length in the range.
struct Language {
  std::vector<const Pattern*> matching;
  std::vector<const Pattern*> avoiding;
  uint64_t min_length = 0;           // in code points; at most 2^62
  uint64_t max_length = kUnbounded;  // below 2^62, or unbounded
};

// Why an enumeration ended.
enum class End : uint8_t {
  Stopped,    // the visitor asked
  Exhausted,  // every string of the language was visited: a proof
  TooLong,    // another string certainly exists, and is longer than `longest`
  Unknown,    // more strings may exist: a pattern is not regular and its candidates ran out
};

using PatternGroups = std::vector<std::vector<uint32_t>>;  // of indices, in order

// If several patterns match one string, they are all in one of these groups. Nothing if that takes
// much longer to find out than to read them.
std::optional<PatternGroups> overlapping_patterns(std::span<const Pattern* const> patterns);

// Holds the derivatives computed for one question. The patterns must outlive it.
class Languages {
 public:
  Languages();
  ~Languages();
  Languages(const Languages&) = delete;
  Languages& operator=(const Languages&) = delete;

  // Visits distinct strings of the language until `visit` returns false. Short strings come early,
  // and letters before digits before punctuation before other characters before control characters.
  // Strings that jsonb cannot hold (U+0000, a lone surrogate) come after all others, and not at all
  // if `storable_only`. The order depends on the arguments alone.
  End enumerate(const Language& language, uint64_t longest, bool storable_only,
                const std::function<bool(std::string_view)>& visit);

  // Bounds on the number of strings, neither above `cap`. They build none. They are equal for a
  // regular language of storable strings, unless its automaton is huge.
  mpz_class count_at_least(const Language& language, const mpz_class& cap);
  mpz_class count_at_most(const Language& language, const mpz_class& cap);

  // A random storable string, near the length if the language allows, or nothing if none is found
  // soon. `below(n)` draws from 0 to n - 1. Characters come from all of a class, but unless `wide`,
  // from its printable ASCII if it has any, and from the letters and digits of a class like the
  // dot. If a pattern is not regular, the string may lie outside the language.
  std::optional<std::string> random(const Language& language, uint64_t length,
                                    const std::function<uint64_t(uint64_t)>& below,
                                    bool wide = false);

 private:
  struct Parts;
  Parts& parts();

  std::unique_ptr<Parts> parts_;
};

}  // namespace jsw::regex
