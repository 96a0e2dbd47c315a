#include "algebra/instantiation.h"

#include <tsl/robin_map.h>

#include "base/stack.h"

namespace jsw::algebra {
namespace {

using Images = tsl::robin_map<uint64_t, Formula, MixHash>;  // by index

Formula substituted(Terms& terms, Formula formula, Images& images) {
  if (const auto known = images.find(formula.index()); known != images.end())
    return known->second.negated_if(formula.negated());
  const Node& node = terms[formula];
  if (node.op != Op::And && node.op != Op::OneOf) return formula;
  if (stack_is_low()) return on_spare_stack([&] { return substituted(terms, formula, images); });
  poll(std::ssize(node.args));
  std::vector<Formula> args(node.args.begin(), node.args.end());
  for (Formula& arg : args) arg = substituted(terms, arg, images);
  const Formula image =
      std::ranges::equal(args, node.args) ? formula.positive() : terms.with_args(node, args);
  images.emplace(formula.index(), image);
  return image.negated_if(formula.negated());
}

}  // namespace

bool Instantiation::applies_to(Formula fact) const {
  const Node& atom = terms_[fact];
  const bool asks_for_some =
      fact.negated() ? atom.op == Op::Members : atom.op == Op::Contains && atom.count == 1;
  return asks_for_some && !parts_.contains(fact.positive());
}

Formula Instantiation::operator()(Formula formula, std::span<const Formula> conflict) {
  std::set<Term> regions;
  uint32_t end = 0;  // of the positions
  for (const Formula fact : conflict) {
    poll();
    const Node& atom = terms_[fact];
    if (atom.op == Op::Property) regions.insert(terms_.constant(terms_.value(atom.key)));
    if (atom.op == Op::Members && !fact.negated()) regions.insert(atom.args[1]);
    if (atom.op == Op::Item) end = std::max(end, atom.position + 1);
  }
  const std::vector<Term> listed(regions.begin(), regions.end());
  Images images;
  for (const Formula fact : conflict) {
    const Node& atom = terms_[fact];
    if (!applies_to(fact)) continue;
    if (atom.op == Op::Members && listed.size() > 1) {
      images.emplace(fact.index(), by_names(atom, listed));
    } else if (atom.op == Op::Contains && atom.position + 1 < end) {
      images.emplace(fact.index(), by_positions(atom, end));
    }
  }
  return images.empty() ? formula : substituted(terms_, formula, images);
}

// The regions may overlap.
Formula Instantiation::by_names(const Node& members, std::span<const Term> regions) {
  std::vector<Formula> each;
  const auto add = [&](Term region) {
    const Term names = terms_.all_of(std::array{members.args[1], region});
    each.push_back(terms_.members(names, members.args[0]));
    parts_.insert(each.back().positive());
  };
  std::ranges::for_each(regions, add);
  add(!terms_.any_of(regions));
  return terms_.conjoin(each);
}

Formula Instantiation::by_positions(const Node& contains, uint32_t end) {
  const Term other = !contains.args[0];
  std::vector<Formula> none{terms_.items_from(end, other)};
  parts_.insert(none[0].positive());
  for (uint32_t at = contains.position; at < end; ++at) {
    poll();
    none.push_back(terms_.item(at, other));
  }
  return !terms_.conjoin(none);
}

}  // namespace jsw::algebra
