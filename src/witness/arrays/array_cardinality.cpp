#include "witness/arrays/array_cardinality.h"

namespace jsw::witness {
namespace {

class ArrayCounter {
 public:
  ArrayCounter(Solver& solver, const ArrayShape& shape, Cardinality& bound)
      : solver_(solver),
        shape_(shape),
        bound_(bound),
        min_(exact_min(solver.terms(), shape.facts, shape.length)),
        max_(exact_max(solver.terms(), shape.facts, shape.length)),
        total_(min_ == 0 ? 1 : 0) {}

  // Each item may become any other that keeps the counts, unless it has to equal another.
  void vary(std::span<const Assembly::Repeat> items) {
    uint64_t length = 0;
    for (const Assembly::Repeat& repeat : items) length += repeat.count;
    mpz_class by_one_item = 1;
    for (const Assembly::Repeat& repeat : items) {
      if (shape_.repeated != kNoFact || ways_ == bound_.cap() || by_one_item == bound_.cap()) break;
      for (const mpz_class end = length_ + repeat.count; length_ < end;) {
        const auto segment = std::prev(std::ranges::upper_bound(shape_.segments, length_.get_ui(),
                                                                {}, &ArrayShape::Segment::start));
        const mpz_class choices = bound_.of(harmless(*segment, &repeat.item));
        by_one_item = std::max<mpz_class>(by_one_item, choices - length);
        if (!extend(choices, std::min<mpz_class>(end, segment->end))) length_ = end;
      }
    }
    length_ = length;
    total_ = ways_ = std::max(ways_, by_one_item);
  }

  mpz_class count_longer() {
    for (const ArrayShape::Segment& segment : shape_.segments) {
      std::optional<mpz_class> end = max_;
      if (segment.end != SizeRange::kUnbounded && (!end || *end > segment.end)) end = segment.end;
      if (end && *end <= length_) continue;
      if (total_ >= bound_.cap()) break;
      const Demand demand = bound_.is_upper() ? segment.demand : harmless(segment, nullptr);
      if (!extend(bound_.of(demand), end)) break;
    }
    return total_;
  }

 private:
  // The items that count towards no upper count, and every lower one, other than `like` does.
  Demand harmless(const ArrayShape::Segment& segment, const Witness* like) {
    Demand demand = segment.demand;
    const auto holds = [&](const ArrayShape::Count& count) {
      return like != nullptr ? solver_.evaluator().holds(count.schema, like->value) : Truth::No;
    };
    for (const ArrayShape::Count& count : shape_.min_counts) {
      if (count.start <= segment.start && holds(count) != Truth::No)
        demand.push_back({count.schema});
    }
    for (const ArrayShape::Count& count : shape_.max_counts) {
      if (count.start <= segment.start && holds(count) != Truth::Yes)
        demand.push_back({!count.schema});
    }
    return demand;
  }

  // Goes on to the length `end` with so many choices at each position. False if they run out, or
  // the count is complete.
  bool extend(const mpz_class& choices, const std::optional<mpz_class>& end) {
    // An earlier item takes one choice away if it is of the same segment, and otherwise may.
    const bool is_unique = shape_.unique != kNoFact;
    const mpz_class first = bound_.is_upper() ? length_ : 0;
    if (!is_unique && choices > 0 && !end) total_ = bound_.cap();
    if (!is_unique && choices == 1 && end) {
      const mpz_class lengths = *end - std::max<mpz_class>(length_, min_ - 1);
      if (lengths > 0) total_ += ways_ * lengths;
      length_ = *end;
    }
    while ((!end || length_ < *end) && total_ < bound_.cap()) {
      const mpz_class left = is_unique ? mpz_class(choices - (length_ - first)) : choices;
      ways_ = bound_.capped(left > 0 ? mpz_class(ways_ * left) : 0);
      if (ways_ == 0) return false;
      if (++length_ >= min_) total_ += ways_;
      if (ways_ == bound_.cap() && bound_.is_upper()) total_ = ways_;
      if (ways_ == bound_.cap()) return false;
    }
    return total_ < bound_.cap();
  }

  Solver& solver_;
  const ArrayShape& shape_;
  Cardinality& bound_;
  mpz_class min_;
  std::optional<mpz_class> max_;
  mpz_class total_;  // of the lengths up to this one
  mpz_class length_;
  mpz_class ways_ = 1;  // for this length
};

}  // namespace

mpz_class count_arrays(Solver& solver, const ArrayShape& shape,
                       std::span<const Assembly::Repeat> items, Cardinality& bound) {
  ArrayCounter counter(solver, shape, bound);
  if (!bound.is_upper()) counter.vary(items);
  return counter.count_longer();
}

}  // namespace jsw::witness
