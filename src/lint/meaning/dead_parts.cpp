// Types, properties, branches and enum values that make sense by themselves, and that no valid
// document can use.
#include <bit>
#include <map>
#include <set>

#include "base/budget.h"
#include "json/pointer.h"
#include "lint/meaning/part_checker.h"
#include "schema/validation/assertions.h"
#include "schema/wording.h"

namespace jsw::lint {
namespace {

using schema::Node;
using schema::Schema;
using Answer = PartChecker::Answer;

// A clash is empty only under `propertyNames`, where anything but a string is dead.
std::string because(const questions::Clash& clash) {
  return clash.assertions.empty() ? " at this place" : ", because of " + clash.listing();
}

// Dead parts with the same clash share one finding, also across checks.
class DeadParts {
 public:
  struct DeadPart {
    const Node* node;
    std::string name;
    Finding finding;
  };

  explicit DeadParts(Inspection& inspection) : inspection_(inspection) {}

  void add(questions::Clash clash, DeadPart part) {
    Key key(clash.assertions.size());
    std::ranges::transform(clash.assertions, key.begin(), &questions::Assertion::key);
    std::ranges::sort(key);
    if (key.empty()) key = {UINT64_MAX, part.node->id};
    if (inspection_.causes.contains(key)) return;
    Group& group = groups_.try_emplace(key, Group{std::move(clash), part}).first->second;
    if (group.known.insert(part.name).second) group.names.push_back(std::move(part.name));
  }

  void report(std::string_view one, std::string_view many) {
    for (auto& [key, group] : groups_) {
      poll();
      Finding& finding = group.first.finding;
      finding.message = std::string(group.names.size() == 1 ? one : many) + " " +
                        schema::listed(group.names, "and", kMostNamed) + " can never occur" +
                        because(group.clash);
      // One idiom may stand in many enums, as [] does where an array is meant to be allowed.
      std::string habit =
          finding.example ? "dead values " + schema::listed(group.names, "and", kMostNamed) : "";
      inspection_.report(*group.first.node, std::move(finding), std::move(habit));
      inspection_.causes.insert(key);
      // Masking the `false` that forbids a property spares the branches that require it.
      for (const questions::Assertion& assertion : group.clash.assertions) {
        Inspection::Facts& facts = inspection_.facts(*assertion.node);
        facts.is_masked = facts.is_masked || facts.is_plain_false;
      }
    }
  }

 private:
  using Key = std::vector<uint64_t>;
  static constexpr size_t kMostNamed = 10;
  struct Group {
    questions::Clash clash;
    DeadPart first;
    std::vector<std::string> names;
    std::set<std::string> known;
  };

  Inspection& inspection_;
  std::map<Key, Group> groups_;
};

template <class Check>
void for_each_live_node(Inspection& inspection, Check check) {
  for (const Node* node : inspection.own_nodes) {
    poll();
    if (inspection.solver.work_left() == 0) return;
    if (!inspection.facts(*node).is_empty && inspection.uses.is_asserted(*node)) check(*node);
  }
}

template <class IsWanted>
std::vector<questions::Step> live_steps(Inspection& inspection, const Node& node,
                                        IsWanted is_wanted) {
  std::vector<questions::Step> steps;
  for (const Keyword& keyword : node.keywords) {
    questions::for_each_step(node, keyword, [&](const questions::Step& step) {
      poll();
      if (!inspection.facts(step.child()).is_empty && is_wanted(step)) steps.push_back(step);
    });
  }
  return steps;
}

// Whether `type` lists the type among a few, or is absent while the keywords for the type clash.
bool may_be_dead(Inspection& inspection, const Node& node, Type type) {
  if (const Keyword* listed = node.find(Kind::Type)) {
    const int own = schema::type_bit(type) | (type == Type::Number ? schema::kIntegerBit : 0);
    const int count = std::popcount(listed->types);
    return (listed->types & own) != 0 && count > 1 && count < 5;
  }
  const uint64_t kinds = schema::kinds_for(type) & ~schema::kinds_for(Type::Null);
  std::vector<Term> conjuncts{inspection.terms.only(type)};
  for (const Keyword& keyword : node.keywords) {
    if ((kinds >> static_cast<int>(keyword.kind) & 1) != 0) {
      conjuncts.push_back(inspection.context.term(node, keyword));
    }
  }
  return conjuncts.size() > 1 && inspection.solver.is_empty(inspection.terms.all_of(conjuncts));
}

// Whether the step declares a property for use. Draft 4 has no `false`, so authors withdraw a
// property by allowing only null or only one boolean.
bool offers_property(const questions::Step& step) {
  const auto is_null_or_boolean = [](const Keyword& keyword) {
    if (keyword.kind != Kind::Enum) return keyword.types == schema::type_bit(Type::Null);
    const std::span<const json::Value> values = keyword.value.items();
    return values.size() == 1 && (values[0].is(Type::Null) || values[0].is(Type::Boolean));
  };
  const Kind kind = step.keyword->kind;
  return kind == Kind::PatternProperties ||
         (kind == Kind::Properties &&
          std::ranges::none_of(step.child().keywords, is_null_or_boolean));
}

// One object usually shows all the properties alive; where it cannot, half of them are tried.
void bisect_properties(PartChecker& checker, std::span<const questions::Step> steps,
                       DeadParts& dead) {
  const auto present = [&](const TermView& view) {
    std::vector<Term> each;
    each.reserve(steps.size());
    for (const questions::Step& step : steps) each.push_back(view.reach(step, kTrue));
    return view.context.terms().all_of(each);
  };
  poll();
  const Answer answer = checker.ask(present);
  if (answer == Answer::Populated) return;
  if (steps.size() > 1) {
    bisect_properties(checker, steps.first(steps.size() / 2), dead);
    return bisect_properties(checker, steps.subspan(steps.size() / 2), dead);
  }
  if (auto clash = answer == Answer::Empty ? checker.cause(present) : std::nullopt) {
    const auto& [child, name, pattern] = *steps[0].edge;
    dead.add(std::move(*clash), {steps[0].parent,
                                 (pattern != nullptr ? "matching " : "") + schema::shown(name),
                                 {"dead_property", Schema::pointer(*child)}});
  }
}

// Leaves out a `then` or `else` that asks nothing, or whose `if` is constant: both are deliberate.
bool is_branch(Inspection& inspection, const questions::Step& step) {
  const Kind kind = step.keyword->kind;
  if (kind == Kind::AnyOf || kind == Kind::OneOf) return true;
  if (step.child().keywords.empty()) return false;
  if (kind != Kind::Then && kind != Kind::Else) return kind == Kind::DependentSchemas;
  const Node& condition = *step.parent->find(Kind::If)->schema;
  return !condition.keywords.empty() && !inspection.facts(condition).is_empty;
}

std::string branch_name(const questions::Step& step) {
  const std::string keyword = schema::shown(step.keyword->name);
  if (step.edge == nullptr) return "the " + keyword + " branch";
  if (step.keyword->kind == Kind::DependentSchemas) {
    return "the branch for the property " + schema::shown(step.edge->name);
  }
  return "branch " + std::to_string(step.index()) + " of " + keyword;
}

void check_values(Inspection& inspection, const Node& node, const Keyword& keyword,
                  DeadParts& dead) {
  PartChecker checker(inspection, node, inspection.uses.paths_within_definition(node));
  const Term own = inspection.context.term(node);
  const std::span<const json::Value> values = keyword.value.items();
  for (size_t at = 0; at < values.size(); ++at) {
    poll();
    const json::Value value = values[at];
    const auto is_valid = [&] {
      return inspection.solver.evaluator().holds(own, value) != Truth::No;
    };
    const auto taken = [&](const TermView&) { return inspection.terms.constant(value); };
    if ((checker.is_alone() && is_valid()) || checker.ask(taken) != Answer::Empty) continue;
    if (auto clash = checker.cause(taken)) {
      std::string pointer = Schema::pointer(node, keyword);
      json::append_token(pointer, at);
      dead.add(std::move(*clash),
               {&node, schema::shown(value), {"dead_enum_value", std::move(pointer), {}, value}});
    }
  }
}

}  // namespace

// It is usual for the users of a subschema to narrow its types, so use paths are left out.
void find_dead_types(Inspection& inspection) {
  DeadParts dead(inspection);
  for_each_live_node(inspection, [&](const Node& node) {
    PartChecker checker(inspection, node);
    for (const Type type : json::kTypes) {
      const auto taken = [&](const TermView&) { return inspection.terms.only(type); };
      if (!may_be_dead(inspection, node, type) || checker.ask(taken) != Answer::Empty) continue;
      auto clash = checker.cause(taken);
      if (const std::string_view word = schema::nullable_word(node);
          clash && type == Type::Null && !word.empty()) {
        const std::string message = schema::shown(word) + " does nothing: null can never occur";
        inspection.report(
            node, {"dead_type", pointer_to_member(node, word), message + because(*clash)}, message);
      } else if (clash) {
        const Keyword* listed = node.find(Kind::Type);
        dead.add(std::move(*clash),
                 {&node,
                  schema::shown(json::type_name(type)),
                  {"dead_type",
                   listed != nullptr ? Schema::pointer(node, *listed) : Schema::pointer(node)}});
        if (type == Type::Object) inspection.facts(node).has_no_object = true;
      }
    }
  });
  dead.report("the type", "the types");
}

void find_dead_properties(Inspection& inspection) {
  DeadParts dead(inspection);
  for_each_live_node(inspection, [&](const Node& node) {
    const std::vector<questions::Step> steps = live_steps(inspection, node, offers_property);
    if (steps.empty() || inspection.facts(node).has_no_object) return;
    PartChecker checker(inspection, node, inspection.uses.paths(node));
    bisect_properties(checker, steps, dead);
  });
  dead.report("the property", "the properties");
}

void find_dead_branches(Inspection& inspection) {
  for_each_live_node(inspection, [&](const Node& node) {
    const std::vector<questions::Step> steps = live_steps(
        inspection, node, [&](const questions::Step& step) { return is_branch(inspection, step); });
    if (steps.empty()) return;
    PartChecker checker(inspection, node, inspection.uses.paths_within_definition(node));
    for (const questions::Step& step : steps) {
      const auto taken = [&](const TermView& view) {
        return view.reach(step, view.term(step.child()));
      };
      if (checker.ask(taken) != Answer::Empty) continue;
      if (const auto clash = checker.cause(taken)) {
        inspection.report(node, {"dead_branch", Schema::pointer(step.child()),
                                 branch_name(step) + " can never be taken" + because(*clash)});
        inspection.facts(step.child()).is_masked = true;
      }
    }
  });
}

void find_dead_enum_values(Inspection& inspection) {
  DeadParts dead(inspection);
  for_each_live_node(inspection, [&](const Node& node) {
    for (const Keyword& keyword : node.keywords) {
      if (keyword.kind == Kind::Enum && keyword.value.items().size() > 1) {
        check_values(inspection, node, keyword, dead);
      }
    }
  });
  dead.report("the enum value", "the enum values");
}

}  // namespace jsw::lint
