#include "algebra/unevaluated.h"

#include <tuple>

#include "algebra/cycles.h"
#include "algebra/unevaluated_items.h"
#include "base/error.h"
#include "base/invariant.h"
#include "base/limits.h"
#include "base/stack.h"

namespace jsw::algebra {

Formula Coverage::rest_meets(const schema::Node& node, const Keyword& keyword) {
  const Term rest = translator_.guarded(*keyword.schema);
  if (rest == kTrue) return kTrue;
  const Covers covers = gather(node, &keyword);
  const bool has_everything = !covers.empty() && covers[0].of == Cover::Of::Everything;
  const Formula everything = has_everything ? covers[0].condition : kFalse;
  if (everything == kTrue) return kTrue;
  if (type_ == Type::Object) {
    constrain_members(covers, rest);
  } else {
    constrain_items(node, covers, rest);
  }
  return terms_.disjoin({everything, terms_.conjoin(conjuncts_)});
}

std::span<const Coverage::Cover> Coverage::covers_of(const schema::Node& node) {
  if (stack_is_low()) return on_spare_stack([&] { return covers_of(node); });
  auto*& both = translator_.entries_[node.id].covers;
  if (both == nullptr) both = terms_.arena().make(std::remove_reference_t<decltype(*both)>{});
  auto& known = (*both)[type_ == Type::Object ? 1 : 0];
  if (!known) known = terms_.arena().copy(gather(node, nullptr));
  return *known;
}

// The covers of a node, sorted, with one for each thing covered.
Coverage::Covers Coverage::gather(const schema::Node& node, const Keyword* except) {
  Covers covers;
  for (const Keyword& keyword : node.keywords) {
    if (schema::applies_in_place(keyword.kind)) {
      add_in_place(node, keyword, covers);
    } else if (&keyword != except) {
      add_own(keyword, covers);
    }
  }
  const auto subject = [](const Cover& cover) {
    return std::tuple(cover.of, cover.key, cover.term);
  };
  std::ranges::sort(covers, {}, subject);
  Covers merged;
  std::vector<Formula> conditions;
  for (size_t at = 0; at < covers.size(); ++at) {
    poll();
    conditions.push_back(covers[at].condition);
    if (at + 1 < covers.size() && subject(covers[at]) == subject(covers[at + 1])) continue;
    merged.push_back(covers[at]);
    merged.back().condition = terms_.disjoin(conditions);
    conditions.clear();
  }
  return merged;
}

void Coverage::add_own(const Keyword& keyword, Covers& covers) {
  const Kind kind = keyword.kind;
  if (type_ == Type::Object) {
    if (kind == Kind::AdditionalProperties || kind == Kind::UnevaluatedProperties) {
      covers.push_back({Cover::Of::Everything});
    }
    for (const schema::Edge& edge : keyword.edges) {
      if (kind == Kind::Properties) covers.push_back({Cover::Of::Name, terms_.name(edge.name)});
      if (kind == Kind::PatternProperties) {
        covers.push_back({Cover::Of::Pattern, 0, terms_.pattern(*edge.pattern)});
      }
    }
  } else if (kind == Kind::Items || kind == Kind::UnevaluatedItems) {
    covers.push_back({Cover::Of::Everything});
  } else if (kind == Kind::PrefixItems) {
    covers.push_back({Cover::Of::Prefix, static_cast<uint32_t>(keyword.edges.size())});
  } else if (kind == Kind::Contains && keyword.marks_evaluated) {
    covers.push_back({Cover::Of::Contained, 0, translator_.guarded(*keyword.schema)});
  }
}

void Coverage::add_in_place(const schema::Node& node, const Keyword& keyword, Covers& covers) {
  const auto add = [&](const schema::Node& child, Formula condition) {
    if (condition == kFalse) return;
    for (Cover cover : covers_of(child)) {
      poll();
      cover.condition = terms_.conjoin({condition, cover.condition});
      covers.push_back(cover);
    }
  };
  switch (keyword.kind) {
    case Kind::Ref:
      return add(*keyword.schema, kTrue);
    case Kind::If:
    case Kind::Then:
    case Kind::Else:
      return add(*keyword.schema,
                 holds(*node.find(Kind::If)->schema).negated_if(keyword.kind == Kind::Else));
    case Kind::AllOf:
    case Kind::AnyOf:
    case Kind::OneOf:
      for (const schema::Edge& edge : keyword.edges) {
        const size_t first = covers.size();
        add(*edge.schema, keyword.kind == Kind::AllOf ? kTrue : holds(*edge.schema));
        if (keyword.kind == Kind::OneOf) mark_arm(node, std::span(covers).subspan(first));
      }
      return;
    case Kind::DependentSchemas:
      if (type_ != Type::Object) return;
      for (const schema::Edge& edge : keyword.edges) {
        add(*edge.schema, terms_.required(terms_.name(edge.name)));
      }
      return;
    default:
      JSW_ASSERT(keyword.kind == Kind::Not);  // which evaluates nothing
  }
}

// If an arm of the node's `oneOf` has one `contains`, its key says that it excludes the others'.
void Coverage::mark_arm(const schema::Node& node, std::span<Cover> arm) {
  if (std::ranges::count(arm, Cover::Of::Contained, &Cover::of) != 1) return;
  std::ranges::find(arm, Cover::Of::Contained, &Cover::of)->key = node.id + 1;
}

void Coverage::constrain_members(const Covers& covers, Term rest) {
  const auto all = [&](Cover::Of of) {
    return std::span(std::ranges::lower_bound(covers, of, {}, &Cover::of),
                     std::ranges::upper_bound(covers, of, {}, &Cover::of));
  };
  const auto patterns = all(Cover::Of::Pattern);
  std::vector<Literal> literals;
  for (const Cover& cover : all(Cover::Of::Name)) {
    literals.push_back(cover.key);
    std::vector<Formula> ways{cover.condition, terms_.property(cover.key, rest)};
    for (const Cover& other : patterns) {
      const regex::Pattern& pattern = terms_.pattern_of(terms_[other.term]);
      const Truth match = pattern.match(terms_.value(cover.key).string());
      if (match == Truth::Unknown) {
        throw Error(Fault::Unsupported, "a back-reference takes too long to match a property name");
      }
      if (match == Truth::Yes) ways.push_back(other.condition);
    }
    conjuncts_.push_back(terms_.disjoin(ways));
  }
  regex::Language region;
  std::vector<Formula> names{!terms_.in(literals)};
  Covers conditional;
  for (const Cover& cover : patterns) {
    if (cover.condition == kTrue) {
      names.push_back(!cover.term);
    } else {
      conditional.push_back(cover);
    }
  }
  std::vector<Formula> conditions;
  split_names(conditional, region, names, conditions, rest);
}

// Splits the names by each pattern in turn, dropping the regions that hold no name.
void Coverage::split_names(std::span<const Cover> patterns, regex::Language& region,
                           std::vector<Formula>& names, std::vector<Formula>& conditions,
                           Term rest) {
  if (stack_is_low()) {
    return on_spare_stack([&] { split_names(patterns, region, names, conditions, rest); });
  }
  if (patterns.empty()) {
    count_cases(1);
    const Formula members = terms_.members(terms_.when(Type::String, terms_.conjoin(names)), rest);
    conjuncts_.push_back(terms_.disjoin({terms_.disjoin(conditions), members}));
    return;
  }
  const Cover& cover = patterns[0];
  if (std::ranges::find(conditions, cover.condition) != conditions.end()) {
    return split_names(patterns.subspan(1), region, names, conditions, rest);
  }
  for (const bool inside : {false, true}) {
    auto& side = inside ? region.matching : region.avoiding;
    side.push_back(&terms_.pattern_of(terms_[cover.term]));
    names.push_back(cover.term.negated_if(!inside));
    conditions.push_back(inside ? cover.condition : kFalse);
    const auto stop = [](std::string_view) { return false; };
    if (!inside || languages_.enumerate(region, 0, false, stop) != regex::End::Exhausted) {
      split_names(patterns.subspan(1), region, names, conditions, rest);
    }
    conditions.pop_back();
    names.pop_back();
    side.pop_back();
  }
}

void Coverage::constrain_items(const schema::Node& node, const Covers& covers, Term rest) {
  std::vector<ContainedItems::Branch> branches;
  for (const Cover& cover : covers) {
    if (cover.of == Cover::Of::Contained)
      branches.push_back({cover.term, cover.condition, cover.key});
  }
  // On a cycle, a variable may lead to a node whose translation is under way.
  const auto may_unfold = [&]() -> bool { return !nodes_on_cycles(translator_.schema_)[node.id]; };
  ContainedItems contained(terms_, std::move(branches), rest, may_unfold);
  // From the tail backwards: positions below the length of a prefix gain its condition.
  uint32_t end = UINT32_MAX;
  Formula covered = kFalse;
  const auto constrain_from = [&](uint32_t start) {
    if (covered == kTrue) return;
    const auto all_meet = [&](Term schema) {
      if (end == UINT32_MAX) return terms_.items_from(start, schema);
      std::vector<Formula> each;
      for (uint32_t at = start; at < end; ++at) each.push_back(terms_.item(at, schema));
      return terms_.conjoin(each);
    };
    count_cases(contained.cases() - 1);
    conjuncts_.push_back(terms_.disjoin({covered, contained.formula(all_meet)}));
    end = start;
  };
  for (auto cover = covers.rbegin(); cover != covers.rend(); ++cover) {
    if (cover->of != Cover::Of::Prefix) continue;
    constrain_from(cover->key);
    covered = terms_.disjoin({covered, cover->condition});
  }
  constrain_from(0);
}

void Coverage::count_cases(size_t cases) {
  cases_ += cases;
  if (cases_ <= limits::kUnevaluatedCases) return;
  throw Error(
      Fault::TooLarge, "an unevaluated keyword depends on too many overlapping branches",
      type_ == Type::Object
          ? "Anchor the patterns of the branches so that they do not overlap, or use fewer."
          : "Give the \"contains\" of the branches schemas that do not overlap, or use fewer.");
}

}  // namespace jsw::algebra
