// Finds the next class of items for the integer program (array_counting.h): an item that meets
// enough of some weighted schemas. It is branch and bound over the schemas, heaviest first, and
// asks the solver only about the few sets that could reach the weight.
#pragma once

#include <gmpxx.h>

#include "witness/solver.h"

namespace jsw::witness {

// Which of the counted schemas an item meets.
using Profile = std::vector<bool>;

class ClassSearch {
 public:
  struct Gain {
    Term schema;
    mpq_class weight;
  };
  struct Found {
    Profile profile;
    Witness item;
  };

  ClassSearch(Solver& solver, std::span<const Term> counted, Demand demand)
      : solver_(solver), counted_(counted), demand_(std::move(demand)) {}

  // An item for the demand whose gains add up to more than `threshold`. It also meets as many of
  // the `wishes` as come easily. If there is none, blame() says why.
  std::optional<Found> find(std::vector<Gain> gains, const mpq_class& threshold,
                            std::span<const Term> wishes);
  const Blame& blame() const { return blame_; }

 private:
  bool meet();
  bool add(Term schema);
  bool add_all(std::span<const Term> schemas);
  bool gain(std::span<const Gain> gains, const mpq_class& threshold);
  bool decide_profile(size_t from);

  Solver& solver_;
  std::span<const Term> counted_;
  Demand demand_;
  Found found_;
  Blame blame_;
};

}  // namespace jsw::witness
