// The generator for strings: patterns, negated patterns and lengths make one language, whose first
// string that is not excluded is the witness.
#include <string>

#include "witness/scalar_group.h"

namespace jsw::witness {
namespace {

using algebra::Op;
using json::Value;
using regex::End;

class StringGroup final : public ScalarGroup {
 public:
  using ScalarGroup::ScalarGroup;

 private:
  std::optional<Witness> generate_unlisted(Blame& blame) override {
    read_facts();
    if (length_.is_empty(blame)) return {};
    if (patterns_.empty()) {
      if (length_.min > solver_.standard().largest) return Witness::opaque(Standing::Unbuilt);
      text_.assign(length_.min, 'a');
      const Value plainest = Value::of_string(text_);
      if (objection(exclusions_, plainest) == kNoFact) return Witness::of_scalar(plainest);
    }
    const End end = walk(blame, [&](Value value) {
      text_ = value.string();
      return false;
    });
    switch (end) {
      case End::Stopped:
        return Witness::of_scalar(Value::of_string(text_));
      case End::TooLong: {
        const bool dropped_max =
            length_.max_fact != kNoFact && length_.max == SizeRange::kUnbounded;
        const bool exact = length_.min < algebra::kHugeCount && !dropped_max;
        return Witness::opaque(exact ? Standing::Unbuilt : standing_of_huge());
      }
      case End::Unknown:
        for (const FactId fact : patterns_) {
          const regex::Pattern& pattern = terms_.pattern_of(node(fact));
          if (!pattern.is_regular()) solver_.note_undecided(pattern);
        }
        return Witness::opaque(Standing::Undecided);
      case End::Exhausted:
        break;
    }
    blame.insert(blame.end(), patterns_.begin(), patterns_.end());
    blame.insert(blame.end(), {length_.min_fact, length_.max_fact});
    return {};
  }

  // A bound on the length was relaxed, and only a long string was found.
  Standing standing_of_huge() {
    if (length_.min == algebra::kHugeCount) {
      // A regular language with a string this long has no longest one.
      return length_.max_fact == kNoFact ? Standing::Unbuilt : Standing::Uncounted;
    }
    regex::Language within = language_;
    within.max_length = algebra::kHugeCount - 1;
    const auto stop = [](std::string_view) { return false; };
    const End end = solver_.languages().enumerate(within, 0, false, stop);
    return end == End::TooLong && exclusions_.empty() ? Standing::Unbuilt : Standing::Uncounted;
  }

  void enumerate_unlisted(const Visitor& visit) override {
    Blame unused;
    walk(unused, visit);
  }

  bool has_at_least_unlisted(uint64_t count) override {
    regex::Language within = language_;
    if (length_.max_fact != kNoFact)
      within.max_length = std::min(length_.max, algebra::kHugeCount - 1);
    return length_.min < algebra::kHugeCount && solver_.languages().has_at_least(within, count);
  }

  void read_facts() {
    length_ = {};
    patterns_.clear();
    language_.matching.clear();
    language_.avoiding.clear();
    for (FactId fact = 0; fact < fact_count(); ++fact) {
      if (node(fact).op == Op::MinLength) length_.add(terms_, facts_[fact], fact);
      if (node(fact).op != Op::Pattern) continue;
      patterns_.push_back(fact);
      auto& side = facts_[fact].negated() ? language_.avoiding : language_.matching;
      side.push_back(&terms_.pattern_of(node(fact)));
    }
    language_.min_length = length_.min;
    language_.max_length = length_.max;
  }

  // Visits the strings of the group, and blames the exclusions that take one away.
  End walk(Blame& blame, const Visitor& visit) {
    const Standard& standard = solver_.standard();
    return solver_.languages().enumerate(
        language_, standard.largest, standard.strict, [&](std::string_view text) {
          const FactId objector = objection(exclusions_, Value::of_string(text));
          if (objector == kNoFact) return visit(Value::of_string(text));
          if (blame.empty() || blame.back() != objector) blame.push_back(objector);
          return true;
        });
  }

  SizeRange length_;
  std::vector<FactId> patterns_;
  regex::Language language_;
  std::string text_;
};

}  // namespace

std::unique_ptr<TypedGroup> make_string_group(Solver& solver) {
  return std::make_unique<StringGroup>(solver);
}

}  // namespace jsw::witness
