// Finds the recursive definitions that say the same, within one schema or across two, and gives
// them one variable. Hash-consing cannot: it needs a term's arguments before the term.
//
// Variables start in one class, and a class is split while its definitions differ (partition
// refinement, on hashes). The result is then checked on the terms themselves. That is sound because
// recursion is guarded: by induction on a document's depth, variables whose definitions are equal
// up to their classes accept the same documents.
#pragma once

#include <optional>
#include <vector>

#include "algebra/terms.h"

namespace jsw::algebra {

class VariableMerging {
 public:
  // Defines every variable that the terms hold so far, and merges them.
  explicit VariableMerging(Terms& terms);

  // An equal term over the merged variables.
  Term operator()(Term term);

 private:
  std::optional<std::vector<uint64_t>> refine() const;

  Terms& terms_;
  bool any_merged_ = false;
  std::vector<std::optional<Term>> merged_;  // by node
};

}  // namespace jsw::algebra
