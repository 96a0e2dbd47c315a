#include "witness/arrays/array_shape.h"

#include "base/budget.h"

namespace jsw::witness {

using algebra::Op;

ArrayShape::ArrayShape(const algebra::Terms& terms, std::span<const Formula> facts) : facts(facts) {
  std::vector<uint64_t> cuts{0};
  std::vector<FactId> positional;
  for (FactId fact = 0; fact < facts.size(); ++fact) {
    const algebra::Node& node = terms[facts[fact]];
    const bool negated = facts[fact].negated();
    if (node.position > 0) cuts.push_back(node.position);
    if (node.op == Op::MinItems) {
      length.add(terms, facts[fact], fact);
    } else if (node.op == Op::Unique) {
      (negated ? repeated : unique) = fact;
      if (negated) length.raise_min(2, fact);
    } else if (node.op == Op::Item) {
      cuts.push_back(node.position + 1);
      positional.push_back(fact);
      if (negated) length.raise_min(node.position + 1, fact);
    } else if (!negated) {
      min_counts.push_back({node.position, node.count, node.args[0], fact});
      length.raise_min(node.position + node.count, fact);
    } else if (node.count == 1) {
      positional.push_back(fact);
    } else {
      max_counts.push_back({node.position, node.count - 1, node.args[0], fact});
    }
  }
  poll(2 * std::ssize(facts));
  std::ranges::sort(cuts);
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
  segments.reserve(cuts.size());
  for (size_t at = 0; at < cuts.size(); ++at) {
    segments.push_back({cuts[at], at + 1 < cuts.size() ? cuts[at + 1] : SizeRange::kUnbounded});
  }
  for (const FactId fact : positional) {
    const algebra::Node& node = terms[facts[fact]];
    const Obligation obligation{node.args[0].negated_if(facts[fact].negated()), fact};
    const size_t first = std::ranges::lower_bound(cuts, node.position) - cuts.begin();
    const size_t end = node.op == Op::Item ? first + 1 : segments.size();
    poll(static_cast<int64_t>(end - first));
    for (size_t at = first; at < end; ++at) segments[at].demand.push_back(obligation);
  }
}

bool ArrayShape::reaches(size_t segment, Solver& solver) {
  while (reached_ <= segment && !blocked_) {
    const bool is_too_far = segments[reached_].start >= length.max;
    if (is_too_far) unreached.push_back(length.max_fact);
    blocked_ = is_too_far || !solver.meet(segments[reached_].demand, unreached);
    if (!blocked_) ++reached_;
  }
  return segment < reached_;
}

}  // namespace jsw::witness
