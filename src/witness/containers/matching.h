// Gives several claims values that all differ: positions of an array with `uniqueItems`, or members
// that each need a name. It is bipartite matching by augmenting paths, and reads the candidates of
// a claim only as far as it must.
#pragma once

#include <functional>
#include <vector>

#include "algebra/interner.h"
#include "witness/witness.h"

namespace jsw::witness {

class Matching {
 public:
  // The candidate at an index, if there are that many. One without a value stands for any number.
  using Candidates = std::function<std::optional<Witness>(size_t)>;

  // Adds the next claim. False if the claims so far cannot all be met.
  bool claim(uint64_t count, Candidates candidates);

  // The worst existence of a candidate without a value that a claim took. Built if none did.
  Existence doubt() const { return doubt_; }
  // The indexes of the candidates that a claim holds.
  std::vector<size_t> held_by(size_t claim) const;

 private:
  struct Claim {
    Candidates candidates;
    std::vector<size_t> read;  // the candidates read so far, as numbers of values; all are held
    uint64_t visited = 0;
    bool exhausted = false;
  };

  bool gain(size_t claim);

  std::vector<Claim> claims_;
  algebra::Values values_;
  std::vector<size_t> holders_;  // by the number of the value
  uint64_t round_ = 0;
  Existence doubt_ = Existence::Built;
  bool unlimited_ = false;  // the newest claim has met a candidate without a value
};

}  // namespace jsw::witness
