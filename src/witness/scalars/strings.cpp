// The generator for strings: patterns, negated patterns and lengths make one language, whose first
// string that is not excluded is the witness.
#include <string>

#include "witness/scalars/scalar_group.h"

namespace jsw::witness {
namespace {

using algebra::Op;
using regex::End;

constexpr uint64_t kLongestChunk = uint64_t{1} << 16;  // that is written between two polls

// At least the product of the pattern's repeat counts.
double repeat_product(std::string_view source) {
  double product = 1;
  double count = 0;
  bool in_braces = false;
  for (const char c : source) {
    if (in_braces && c >= '0' && c <= '9') {
      count = 10 * count + (c - '0');
      continue;
    }
    product *= std::max(std::exchange(count, 0), 1.0);
    in_braces = c == '{' || (in_braces && c == ',');
  }
  return product;
}

class StringGroup final : public ScalarGroup {
 public:
  using ScalarGroup::ScalarGroup;

 private:
  std::optional<Witness> generate_unlisted(Blame& blame) override {
    read_facts();
    if (length_.is_empty(blame)) return {};
    if (patterns_.empty()) {
      if (length_.min > solver_.standard().largest) return Witness::opaque(Existence::Unbuilt);
      text_.clear();
      text_.reserve(length_.min);
      while (text_.size() < length_.min) {
        const uint64_t chunk = std::min<uint64_t>(length_.min - text_.size(), kLongestChunk);
        poll(static_cast<int64_t>(chunk / 64));
        text_.append(chunk, 'a');
      }
      const Value plainest = Value::of_string(text_);
      if (first_broken(exclusions_, plainest) == kNoFact) return Witness::of_scalar(plainest);
    }
    switch (find_first(blame)) {
      case End::Stopped:
        return Witness::of_scalar(Value::of_string(text_));
      case End::TooLong: {
        const bool dropped_max =
            length_.max_fact != kNoFact && length_.max == SizeRange::kUnbounded;
        const bool exact = length_.min < algebra::kHugeCount && !dropped_max;
        return Witness::opaque(exact ? Existence::Unbuilt : existence_of_long_string());
      }
      case End::Unknown:
        for (const FactId fact : patterns_) {
          const regex::Pattern& pattern = terms_.pattern_of(node(fact));
          if (!pattern.is_regular()) solver_.note_undecided(pattern);
        }
        return Witness::opaque(Existence::Undecided);
      case End::Exhausted:
        break;
    }
    blame.insert(blame.end(), used_.begin(), used_.end());
    blame.insert(blame.end(), {length_.min_fact, length_.max_fact});
    return {};
  }

  // A negated pattern joins the language only once a candidate matches it. That keeps the automaton
  // small when there are many, and keeps the others out of the blame. Each round is a search, so
  // after a few, all the regular ones join.
  End find_first(Blame& blame) {
    constexpr int kLazyRounds = 6;
    std::vector<FactId> unused_patterns;
    for (const FactId fact : patterns_) {
      if (facts_[fact].negated() && patterns_.size() > 2) {
        unused_patterns.push_back(fact);
      } else {
        use(fact);
      }
    }
    for (int round = 1;; ++round) {
      blame.clear();
      const End end = walk(blame, [&](Value value) {
        text_ = value.string();
        return false;
      });
      if (end == End::Exhausted) return end;
      const auto join_if = [&](const auto& must_join) {
        return std::erase_if(unused_patterns, [&](FactId fact) {
          const bool joins = must_join(fact);
          if (joins) use(fact);
          return joins;
        });
      };
      const auto may_be_broken = [&](FactId fact) {
        return end != End::Stopped ||
               solver_.evaluator().atom_holds(facts_[fact], Value::of_string(text_)) != Truth::Yes;
      };
      if (join_if(may_be_broken) == 0) return end;
      if (round == kLazyRounds) {
        join_if([&](FactId fact) { return terms_.pattern_of(node(fact)).is_regular(); });
      }
    }
  }

  void use(FactId pattern) {
    used_.push_back(pattern);
    auto& side = facts_[pattern].negated() ? language_.avoiding : language_.matching;
    side.push_back(&terms_.pattern_of(node(pattern)));
  }

  void use_only(std::span<const FactId> patterns) {
    used_.clear();
    language_.matching.clear();
    language_.avoiding.clear();
    for (const FactId fact : patterns) use(fact);
  }

  // A bound on the length was relaxed, and only a long string was found.
  Existence existence_of_long_string() {
    if (length_.min == algebra::kHugeCount) {
      // Without huge repeat counts only a loop makes a string this long, and then any longer.
      constexpr double kSmallProduct = 1e9;
      double product = 1;
      for (const FactId fact : patterns_) {
        product *= repeat_product(terms_.pattern_of(node(fact)).source());
      }
      const bool is_endless = length_.max_fact == kNoFact && product < kSmallProduct;
      return is_endless ? Existence::Unbuilt : Existence::Uncounted;
    }
    regex::Language within = language_;
    within.max_length = algebra::kHugeCount - 1;
    const auto stop = [](std::string_view) { return false; };
    const End end = solver_.languages().enumerate(within, 0, false, stop);
    return end == End::TooLong && exclusions_.empty() ? Existence::Unbuilt : Existence::Uncounted;
  }

  void enumerate_unlisted(const Visitor& visit) override {
    use_only(patterns_);
    Blame unused;
    walk(unused, visit);
  }

  mpz_class count_unlisted(const Cardinality& bound) override {
    use_only(patterns_);
    if (bound.is_upper()) return solver_.languages().count_at_most(language_, bound.cap());
    regex::Language within = language_;
    if (length_.max_fact != kNoFact)
      within.max_length = std::min(length_.max, algebra::kHugeCount - 1);
    return length_.min < algebra::kHugeCount
               ? solver_.languages().count_at_least(within, bound.cap())
               : 0;
  }

  void read_facts() {
    length_ = {};
    patterns_.clear();
    use_only({});
    for (FactId fact = 0; fact < fact_count(); ++fact) {
      if (node(fact).op == Op::MinLength) length_.add(terms_, facts_[fact], fact);
      if (node(fact).op == Op::Pattern) patterns_.push_back(fact);
    }
    language_.min_length = length_.min;
    language_.max_length = length_.max;
  }

  // Visits the strings of the group, and blames the exclusions that take one away.
  End walk(Blame& blame, const Visitor& visit) {
    const uint64_t largest = solver_.standard().largest;
    const End end = walk_up_to(largest, blame, visit);
    if (end != End::TooLong) return end;
    // A string that is left unbuilt must be too long to be one of the excluded.
    uint64_t longest = largest;
    for (const FactId fact : exclusions_) {
      for (const algebra::Literal excluded : terms_.set(node(fact))) {
        longest = std::max<uint64_t>(longest, terms_.value(excluded).string().size());
      }
    }
    return longest > largest ? walk_up_to(longest, blame, visit) : end;
  }

  End walk_up_to(uint64_t longest, Blame& blame, const Visitor& visit) {
    return solver_.languages().enumerate(
        language_, longest, solver_.standard().strict, [&](std::string_view text) {
          const FactId broken = first_broken(exclusions_, Value::of_string(text));
          if (broken == kNoFact) return visit(Value::of_string(text));
          if (blame.empty() || blame.back() != broken) blame.push_back(broken);
          return true;
        });
  }

  SizeRange length_;
  std::vector<FactId> patterns_;
  std::vector<FactId> used_;  // the patterns that are in the language
  regex::Language language_;
  std::string text_;
};

}  // namespace

std::unique_ptr<TypedGroup> make_string_group(Solver& solver) {
  return std::make_unique<StringGroup>(solver);
}

}  // namespace jsw::witness
