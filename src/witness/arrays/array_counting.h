// The complete way to lay out an array, for when counts, the length and uniqueness compete.
//
// A *class* is the items of a segment that agree on which of the counted schemas they meet. How
// many items to take of each class is an integer program. n schemas can make 2ⁿ classes, so one is
// formed only when the program shows that it would help (column generation). A repeated item is a
// class that fills two positions at once. Under `uniqueItems`, a class with few values gives way to
// *pools*: the values that suit the same segments, with their number as one more bound.
#pragma once

#include <functional>
#include <set>

#include "witness/arrays/array_shape.h"
#include "witness/arrays/class_search.h"
#include "witness/arrays/integer_program.h"

namespace jsw::witness {

class ArrayCounting {
 public:
  // Makes the array of some runs, in order, unless they are short of distinct values.
  using Fill = std::function<std::optional<Witness>(std::span<const Run>)>;

  ArrayCounting(Solver& solver, ArrayShape& shape, Blame& blame, Fill fill);

  // The shape must exclude the empty array, and its counts may not clash outright.
  std::optional<Witness> find();

 private:
  using Id = IntegerProgram::Id;
  using Place = std::vector<size_t>;  // a segment, or two for a repeated item

  // The tightest bounds on the items from `start` on that meet one schema.
  struct Tally {
    uint64_t start;
    size_t schema;  // in `schemas_`
    bool negated;
    mpz_class least;
    std::optional<mpz_class> most;
    FactId least_fact = kNoFact;
    FactId most_fact = kNoFact;
  };
  struct Class {
    Place place;
    Profile profile;
    std::optional<Witness> item;
    Demand demand;            // once values are listed
    bool is_limited = false;  // its values can run out
    Id unknown = 0;
  };

  void add_tally(const ArrayShape::Count& count, bool is_lower,
                 std::map<std::pair<uint64_t, Term>, size_t>& numbers);
  mpz_class longest(size_t last) const;
  std::optional<Witness> try_lengths();
  std::optional<Witness> find_ending_in(size_t last);
  bool add_sums(size_t last);

  bool price(const IntegerProgram::Weights& weights);
  bool price_in(const Place& place, const IntegerProgram::Weights& weights, Blame& blame);
  std::vector<Id> sums_of(const Place& place, const Profile& profile) const;
  Demand demand_of(const Place& place) const;
  Demand demand_of(const Place& place, const Profile& profile) const;
  Demand helpful_demand(const Class& one) const;
  Term beyond(const Class& one) const;

  void add_class(Class one, std::initializer_list<std::optional<Id>> limits = {});
  void add_listed_classes(size_t segment, const Profile& profile);
  bool list_values(const Demand& demand, std::vector<json::Value>& values);

  bool is_counted(const Tally& tally, const Profile& profile) const {
    return profile[tally.schema] != tally.negated;
  }
  bool applies(const Tally& tally, size_t segment) const {
    return tally.start <= shape_.segments[segment].start;
  }
  Term schema_of(const Tally& tally) const {
    return schemas_[tally.schema].negated_if(tally.negated);
  }
  // The sums of a program are the tallies, the repeated item, the segments, and then the limits.
  Id repeat_sum() const { return tallies_.size(); }
  Id segment_sum(size_t segment) const { return tallies_.size() + 1 + segment; }

  Solver& solver_;
  ArrayShape& shape_;
  Blame& blame_;
  Fill fill_;
  std::vector<Term> schemas_;  // positive and sorted
  std::vector<Tally> tallies_;
  bool ran_out_ = false;
  bool lists_values_ = false;

  // For the arrays that end in the segment `last_`.
  size_t last_ = 0;
  IntegerProgram program_;
  std::vector<Class> classes_;
  std::set<std::pair<Place, Profile>> formed_;
  std::vector<bool> is_helped_;  // by tally: some class counts towards it
  bool is_stuck_ = false;        // the solver could not tell a class from one that was ruled out
};

}  // namespace jsw::witness
