// Bipartite matching by augmenting paths, for values that must all differ: the items of an array
// with `uniqueItems`, or the names of members. A request asks for some number of values from its
// own list of candidates, which is read only as far as needed.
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

  // Adds a request. False if the requests so far cannot all be met.
  bool add(uint64_t count, Candidates candidates);

  // The worst existence of a candidate without a value that a request took. Built if none did.
  Existence doubt() const { return doubt_; }
  // The indexes of the candidates that a request holds.
  std::vector<size_t> held_by(size_t request) const;

 private:
  struct Request {
    Candidates candidates;
    std::vector<size_t> read;  // the candidates read so far, as numbers of values; all are held
    uint64_t visited = 0;
    bool exhausted = false;
  };

  bool augment(size_t request);

  std::vector<Request> requests_;
  algebra::Values values_;
  std::vector<size_t> holders_;  // by the number of the value
  uint64_t round_ = 0;
  Existence doubt_ = Existence::Built;
  bool unlimited_ = false;  // the newest request has met a candidate without a value
};

}  // namespace jsw::witness
