// The complete way to lay out an array, for when counts, the length and uniqueness compete.
//
// An item helps a lower count by meeting its schema, and an upper count by failing it. A *class* is
// a segment and the counts that its items help. How many items to take of each class is an integer
// problem. A repeated item is one more class, which fills two positions at once. Under
// `uniqueItems`, classes with few values give way to *pools*: the values that are alike in every
// segment, with their number as one more bound.
#pragma once

#include <functional>

#include "witness/arrays/array_shape.h"
#include "witness/arrays/integer_program.h"

namespace jsw::witness {

class ArrayCounting {
 public:
  // Makes the array of some runs, in order, unless they are short of distinct values.
  using Fill = std::function<std::optional<Witness>(std::span<const Run>)>;

  ArrayCounting(Solver& solver, ArrayShape& shape, Blame& blame, Fill fill)
      : solver_(solver), shape_(shape), blame_(blame), fill_(std::move(fill)) {}

  // The shape must exclude the empty array.
  std::optional<Witness> find();

 private:
  struct Class {
    std::vector<size_t> segments;  // two for a repeated item
    Demand demand;
    std::vector<bool> helps;  // for each lower count, then each upper one
    std::optional<std::vector<json::Value>> few_values;  // all of them, if they can run out
  };

  const ArrayShape::Count& count(size_t at) const {
    return at < shape_.min_counts.size() ? shape_.min_counts[at]
                                         : shape_.max_counts[at - shape_.min_counts.size()];
  }
  size_t count_total() const { return shape_.min_counts.size() + shape_.max_counts.size(); }

  std::optional<Witness> try_lengths();
  void add_classes(std::vector<size_t> segments, std::vector<Class>& classes);
  void split(const Class& partial, size_t next, std::vector<Class>& classes);
  void list_if_few(Class& one);
  std::vector<Class> pooled(std::vector<Sum>& sizes);
  uint64_t useful_items() const;
  bool must_help(const Class& one);
  bool help(Class& one, size_t at) const;
  std::optional<Witness> find_ending_in(size_t last, std::span<const Class> repeats);
  std::vector<Sum> sums_for(size_t last, std::span<const Class> classes) const;

  Solver& solver_;
  ArrayShape& shape_;
  Blame& blame_;
  Fill fill_;
  std::vector<Class> singles_;
  bool ran_out_ = false;
  bool lists_values_ = false;
};

}  // namespace jsw::witness
