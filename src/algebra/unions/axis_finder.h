// Proposes axes for formulas of one type, those with the most distinct tests first. It looks into
// variables. Nothing needs to be true of a proposal: a poor one only decides few atoms.
#pragma once

#include <optional>

#include "algebra/unions/axis.h"

namespace jsw::algebra {

class AxisFinder {
 public:
  static constexpr size_t kLongestPath = 64;

  // With `any_patterns` it proposes a path that has patterns even if no prefix tells them apart.
  AxisFinder(Terms& terms, std::span<const Formula> formulas, size_t longest_path,
             bool any_patterns = false);

  std::optional<Axis> next();
  // How many nodes it has visited.
  size_t work() const { return work_; }

 private:
  // An axis, or else the different schemas at a path, which have yet to be read.
  struct Proposal {
    bool operator<(const Proposal& other) const;

    size_t tests = 0;
    size_t serial = 0;
    Axis axis;
    std::vector<Term> schemas;
  };

  void read(const std::vector<Axis::Step>& path, std::span<const Formula> formulas);
  void propose_axes(const std::vector<Axis::Step>& path, std::vector<Formula>& atoms);
  void propose_paths(const std::vector<Axis::Step>& path, std::vector<Formula>& atoms);
  void propose(Proposal proposal);

  Terms& terms_;
  size_t longest_path_;
  bool any_patterns_;
  size_t work_ = 0;
  size_t most_work_ = 0;
  size_t proposed_ = 0;
  std::vector<Proposal> heap_;
};

}  // namespace jsw::algebra
