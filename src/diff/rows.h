// The rows for one pair of subschemas in one direction. The direction is first decided as a whole,
// exactly as inclusion is. Only then are the subschemas walked, and each candidate that some
// document shows becomes a row. If no row bears the verdict out, the counterexample makes one.
#pragma once

#include "diff/versions.h"

namespace jsw::diff {

struct Rows {
  std::vector<Difference> rows;
  std::optional<Error> doubt;  // why the direction as a whole is undecided
};

struct Request {
  // A change gets the first of these under which some document may show it.
  std::span<const Members> readings;
  bool advises = false;  // a message may name the option `members`
  decltype(Wanted::is_known) is_known;
};

Rows find_rows(Versions& versions, Pair pair, Change change, const Request& request,
               Warnings* warnings);

// The row for a pair of which nothing is known.
Difference undecided_row(Pair pair, Change change, const Error& doubt);

}  // namespace jsw::diff
