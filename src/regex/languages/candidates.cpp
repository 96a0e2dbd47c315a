#include "regex/languages/candidates.h"

#include <algorithm>
#include <optional>
#include <set>
#include <string>

#include "base/budget.h"
#include "base/utf8.h"
#include "regex/automata/translation.h"

namespace jsw::regex {
namespace {

// How many candidates in a row may fail before a listing is left.
constexpr int kFirstFailures = 100;
constexpr int kLastFailures = 3000;
constexpr int kFailuresPerValue = 8;
constexpr int kFailedValues = 100;
constexpr int kMostUndecided = 8;  // each has cost the matcher its whole step limit
constexpr size_t kMostGroups = 16;
constexpr size_t kLongestSubstring = 24;
constexpr uint64_t kLongestPinned = 10'000;

class Candidates {
 public:
  Candidates(Derivatives& derivatives, const Language& language, Bounds bounds, const Query& query,
             const Visitor& visit)
      : derivatives_(derivatives),
        terms_(derivatives.terms()),
        language_(language),
        bounds_(bounds),
        query_(query),
        visit_(visit) {}

  End run() {
    if (proves_end(try_all(bounds_.upper, kFirstFailures, query_.repertoire)))
      return End::Exhausted;
    try_all(bounds_.lower, kFirstFailures, kStorable);
    find_groups();
    try_substrings();
    for (const Group& group : groups_) try_values_of(group);
    if (proves_end(try_all(bounds_.upper, kLastFailures, query_.repertoire))) return End::Exhausted;
    const bool too_long = try_all(bounds_.lower, kFirstFailures, query_.repertoire) == End::TooLong;
    if (stopped_) return End::Stopped;
    return too_long ? End::TooLong : End::Unknown;
  }

 private:
  // A group that a pattern to be matched refers to.
  struct Group {
    const Pattern* pattern;
    uint32_t number;
    const Term* captures;
    uint64_t copies = 1;  // itself and its references
  };

  bool proves_end(End end) const { return end == End::Exhausted && undecided_ == 0; }
  bool is_over() const { return stopped_ || undecided_ >= kMostUndecided; }

  Truth is_member(std::string_view text) const {
    Truth verdict = Truth::Yes;
    for (const bool wanted : {true, false}) {
      for (const Pattern* pattern : wanted ? language_.matching : language_.avoiding) {
        const Truth match = pattern->match(text);
        if (match == (wanted ? Truth::No : Truth::Yes)) return Truth::No;
        if (match == Truth::Unknown) verdict = Truth::Unknown;
      }
    }
    return verdict;
  }

  End try_all(const Term* suffix, int most_failures, Repertoire repertoire) {
    if (is_over()) return End::Stopped;
    int failures = 0;
    const Query query{query_.window, repertoire, query_.longest};
    return enumerate_strings(derivatives_, suffix, query, [&](std::string_view text) {
      // A long candidate counts as several.
      constexpr size_t kBytesPerFailure = 32;
      if (visited_.contains(text)) return true;
      const Truth match = is_member(text);
      if (match == Truth::Yes) {
        failures = 0;
        visited_.emplace(text);
        stopped_ = !visit_(text);
      } else {
        failures += static_cast<int>(
            std::min<size_t>(1 + text.size() / kBytesPerFailure, kFirstFailures / 4));
        undecided_ += match == Truth::Unknown ? 1 : 0;
      }
      return !is_over() && failures < most_failures;
    });
  }

  void find_groups() {
    if (is_over()) return;
    for (const Pattern* pattern : language_.matching) {
      for (const Node& node : pattern->syntax().nodes) {
        poll();
        if (node.op != Op::BackReference) continue;
        auto group = std::ranges::find_if(groups_, [&](const Group& known) {
          return known.pattern == pattern && known.number == node.number;
        });
        if (group == groups_.end()) {
          if (groups_.size() == kMostGroups) return;
          group = groups_.insert(
              group,
              {pattern, node.number, translate_capture(terms_, pattern->syntax(), node.number)});
        }
        ++group->copies;
      }
    }
  }

  std::optional<std::string> first_of(const Term* suffix, Window window = {}) {
    std::optional<std::string> first;
    enumerate_strings(derivatives_, suffix, {window, kStorable, kLongestPinned},
                      [&](std::string_view text) {
                        first = text;
                        return false;
                      });
    return first;
  }

  // Pins to the value the chosen group, or else each that can capture it, and the others to their
  // first strings. True if that gives a new string.
  bool try_value(std::string_view value, const Group* chosen = nullptr) {
    const Term* wanted = literal(terms_, value);
    const Term* suffix = bounds_.upper;
    for (const Pattern* pattern : language_.matching) {
      std::vector<const Term*> pins(pattern->syntax().groups);
      for (const Group& group : groups_) {
        if (group.pattern != pattern) continue;
        const bool takes_value = chosen == nullptr || chosen == &group;
        auto text = takes_value ? first_of(terms_.both(group.captures, wanted)) : std::nullopt;
        if (!text) text = first_of(group.captures);
        if (text) pins[group.number] = literal(terms_, *text);
      }
      if (!pattern->is_regular())
        suffix = terms_.both(suffix, translate_pinned(terms_, pattern->syntax(), pins));
    }
    const size_t before = visited_.size();
    try_all(suffix, kFailuresPerValue, kStorable);
    return visited_.size() > before;
  }

  // The other patterns may dictate a capture. If so, it shows in a string of the upper bound.
  void try_substrings() {
    if (groups_.empty()) return;
    const std::string text = first_of(bounds_.upper, query_.window).value_or("");
    const size_t end = std::min(text.size(), kLongestSubstring);
    std::set<std::string_view> tried;
    for (size_t from = 0; from < end; read_code_point(text, from)) {
      for (size_t to = from; to < end && !is_over();) {
        read_code_point(text, to);
        const std::string_view value = std::string_view(text).substr(from, to - from);
        if (tried.insert(value).second) try_value(value);
      }
    }
  }

  void try_values_of(const Group& group) {
    // The copies may have to fill the least length, less what the rest of the pattern takes.
    const uint64_t share = query_.window.min / group.copies;
    const uint64_t slack =
        std::min({share, bounds_.upper->lengths.min, uint64_t{kLongestSubstring}});
    for (uint64_t length = share - slack; length <= share + 1 && !is_over(); ++length) {
      if (length > kLongestPinned) break;
      if (const auto value = first_of(group.captures, {length, kNoLimit}))
        try_value(*value, &group);
    }
    try_values_from(group, 0);
    if (share > 0) try_values_from(group, share + 1);
  }

  void try_values_from(const Group& group, uint64_t length) {
    if (is_over()) return;
    int failures = 0;
    const Query values{{length, kNoLimit}, kStorable, kLongestPinned};
    enumerate_strings(derivatives_, group.captures, values, [&](std::string_view value) {
      failures = try_value(value, &group)
                     ? 0
                     : failures + 1 + static_cast<int>(value.size() / kLongestSubstring);
      return !is_over() && failures < kFailedValues;
    });
  }

  Derivatives& derivatives_;
  Terms& terms_;
  const Language& language_;
  Bounds bounds_;
  const Query& query_;
  const Visitor& visit_;
  std::vector<Group> groups_;
  std::set<std::string, std::less<>> visited_;
  int undecided_ = 0;
  bool stopped_ = false;
};

}  // namespace

End enumerate_candidates(Derivatives& derivatives, const Language& language, Bounds bounds,
                         const Query& query, const Visitor& visit) {
  return Candidates(derivatives, language, bounds, query, visit).run();
}

}  // namespace jsw::regex
