// The evaluator says which keywords fail; this file only follows them down to their causes. Each
// failure of a subschema at a spot in the document is worked out once, so branches can be compared
// by how far they are from holding, and only the nearest is put into words.
#include "schema/validation/errors.h"

#include <map>
#include <tuple>

#include "base/stack.h"
#include "json/pointer.h"
#include "schema/applicable.h"
#include "schema/validation/assertions.h"
#include "schema/validation/messages.h"
#include "schema/wording.h"

namespace jsw::schema {
namespace {

using json::Type;
using json::Value;

// A value in the document, or the name of a member.
struct Spot {
  Value value;
  const Spot* parent = nullptr;
  size_t index = 0;
  bool is_name = false;

  std::string_view name() const { return parent->value.members()[index].name; }
};

// How far a value is from satisfying a subschema. A tag is a member that must have one value.
struct Distance {
  bool wrong_type = false;
  bool wrong_value = false;
  bool wrong_tag = false;
  bool right_tag = false;
  double strangeness = 0;  // faults of the value itself, less the members that the subschema knows
  double faults = 0;       // a float, because diamonds of references count a fault many times

  auto rank() const {
    return std::tuple(wrong_type, wrong_tag, !right_tag, wrong_value, strangeness, faults);
  }

  void add_in_place(const Distance& other) {
    wrong_type |= other.wrong_type;
    wrong_value |= other.wrong_value;
    wrong_tag |= other.wrong_tag;
    right_tag |= other.right_tag;
    strangeness += other.strangeness;
    faults += other.faults;
  }
};

struct Failure {
  // A keyword that rejects the value by itself, or the failure of a subschema.
  struct Cause {
    const Keyword* keyword = nullptr;
    Failure* below = nullptr;
  };

  const Node* node = nullptr;
  const Spot* spot = nullptr;
  // What the subschema evaluated or would have, so that one fault is not reported as a second.
  std::vector<Truth> marks;
  std::vector<Cause> causes;
  Distance distance;
  bool is_told = false;
};

bool is_tag(const Node& schema) {
  const Keyword* listed = behind_references(schema).find(Kind::Enum);
  return listed != nullptr && listed->value.items().size() == 1;
}

std::string path_of(const Spot& spot) {
  std::vector<const Spot*> steps;
  for (const Spot* at = &spot; at->parent != nullptr; at = at->parent) steps.push_back(at);
  std::string path;
  for (size_t i = steps.size(); i-- > 0; poll()) {
    if (steps[i]->parent->value.is(Type::Array)) {
      json::append_token(path, steps[i]->index);
    } else {
      json::append_token(path, steps[i]->name());
    }
  }
  return path;
}

class Explainer {
 public:
  explicit Explainer(const Schema& schema) : evaluator_(schema, Evaluator::Remember::AllNodes) {}

  std::vector<Violation> run(const Node& node, Value document) {
    const Spot root{document};
    if (!evaluator_.decide(node, document)) tell(explain(node, root));
    return std::move(rows_);
  }

 private:
  // The node must reject the value.
  Failure& explain(const Node& node, const Spot& spot) {
    if (stack_is_low()) return *on_spare_stack([&] { return &explain(node, spot); });
    const auto [entry, is_new] = failures_.try_emplace({&node, &spot}, Failure{&node, &spot});
    Failure& failure = entry->second;
    if (!is_new) return failure;
    failure.marks.resize(part_count(spot.value));
    failure.distance = weigh_members(node, spot.value);
    for (const Keyword& keyword : node.keywords) {
      if (concerns(keyword, spot.value)) follow(failure, keyword);
    }
    return failure;
  }

  // What the names and the tags of an object's members say, at a glance.
  Distance weigh_members(const Node& node, Value value) {
    Distance distance;
    const Keyword* properties = node.find(Kind::Properties);
    if (properties == nullptr || !value.is(Type::Object)) return distance;
    std::span<const Edge> edges = properties->edges;
    for (const json::Member& member : value.members()) {
      poll();
      const Node* schema = take_property(edges, member.name);
      if (schema == nullptr) continue;
      distance.strangeness -= 1;
      if (!is_tag(*schema)) continue;
      const bool is_wrong = evaluator_.evaluate(*schema, member.value) == Truth::No;
      (is_wrong ? distance.wrong_tag : distance.right_tag) = true;
    }
    return distance;
  }

  void follow(Failure& failure, const Keyword& keyword) {
    const Node& node = *failure.node;
    const Value value = failure.spot->value;
    if (is_unevaluated(keyword.kind)) return follow_unevaluated(failure, keyword);
    if (evaluator_.evaluate(node, keyword, value, failure.marks) != Truth::No) return;
    const auto visit = [&](const Keyword& by, size_t index, const Node& schema, Truth applies) {
      failure.marks[index] = failure.marks[index] | applies;
      if (applies == Truth::Yes) follow_part(failure, by, schema, index);
      return true;
    };
    switch (keyword.kind) {
      case Kind::PrefixItems:
      case Kind::Items:
        return for_each_item_schema(node, keyword, value, visit);
      case Kind::Properties:
      case Kind::PatternProperties:
      case Kind::AdditionalProperties:
        return for_each_member_schema(MemberKeywords(node.keywords), value, visit);
      case Kind::PropertyNames:
        for (size_t i = 0; i < part_count(value); ++i)
          follow_part(failure, keyword, *keyword.schema, i);
        return;
      case Kind::Contains:
        return blame(failure, broken_bound(node, keyword, value));
      case Kind::Ref:
        return follow_in_place(failure, *keyword.schema);
      case Kind::AllOf:
      case Kind::DependentSchemas:
        for (const Edge& edge : keyword.edges) {
          if (applies_to(keyword, edge, value)) follow_in_place(failure, *edge.schema);
        }
        return;
      case Kind::AnyOf:
      case Kind::OneOf:
        return follow_closest(failure, keyword);
      case Kind::If: {
        // Under a condition that is unknown, both arms fail.
        const bool holds = evaluator_.evaluate(*keyword.schema, value) != Truth::No;
        return follow_in_place(failure, *node.find(holds ? Kind::Then : Kind::Else)->schema);
      }
      default:
        return blame(failure, keyword);
    }
  }

  const Keyword& broken_bound(const Node& node, const Keyword& contains, Value array) {
    const Keyword* min = node.find(Kind::MinContains);
    const uint64_t least = min != nullptr ? bound_of(*min) : 1;
    const Keyword* max = node.find(Kind::MaxContains);
    if (max != nullptr && evaluator_.count_valid(*contains.schema, array) >= least) return *max;
    return min != nullptr ? *min : contains;
  }

  static void blame(Failure& failure, const Keyword& keyword) {
    const Value value = failure.spot->value;
    Distance distance{.strangeness = 1, .faults = 1};
    if (keyword.kind == Kind::Never) {
      distance.wrong_type = true;
    } else if (keyword.kind == Kind::Type) {
      distance.wrong_type = !value.is(Type::Number) || (keyword.types & kIntegerBit) == 0;
    } else if (keyword.kind == Kind::Enum) {
      poll(static_cast<int64_t>(keyword.value.items().size()));
      distance.wrong_value = true;
      distance.wrong_type = std::ranges::none_of(keyword.value.items(),
                                                 [&](Value item) { return item.is(value.type()); });
    } else if (keyword.kind == Kind::Required) {
      distance.strangeness = distance.faults =
          static_cast<double>(std::ranges::count_if(keyword.value.items(), [&](Value name) {
            return poll(), value.find(name.string()) == nullptr;
          }));
    }
    failure.distance.add_in_place(distance);
    failure.causes.push_back({.keyword = &keyword});
  }

  static void adopt(Failure& failure, Failure& below) {
    failure.distance.add_in_place(below.distance);
    merge(failure.marks, below.marks, Truth::Yes);
    failure.causes.push_back({.below = &below});
  }

  void follow_in_place(Failure& failure, const Node& schema) {
    if (evaluator_.evaluate(schema, failure.spot->value, failure.marks) != Truth::No) return;
    adopt(failure, explain(schema, *failure.spot));
  }

  void follow_closest(Failure& failure, const Keyword& keyword) {
    const Value value = failure.spot->value;
    const bool none_holds = std::ranges::all_of(keyword.edges, [&](const Edge& edge) {
      return evaluator_.evaluate(*edge.schema, value) == Truth::No;
    });
    if (!none_holds || keyword.edges.empty()) return blame(failure, keyword);
    // In a large tagged union, the branches with other tags are seldom worth a closer look.
    Failure* closest = nullptr;
    for (const bool wrong_tag : {false, true}) {
      for (const Edge& edge : keyword.edges) {
        if (weigh_members(behind_references(*edge.schema), value).wrong_tag != wrong_tag) continue;
        Failure& branch = explain(*edge.schema, *failure.spot);
        if (closest == nullptr || branch.distance.rank() < closest->distance.rank())
          closest = &branch;
      }
      if (closest != nullptr && !closest->distance.wrong_type && !closest->distance.wrong_tag)
        break;
    }
    adopt(failure, *closest);
  }

  void follow_part(Failure& failure, const Keyword& by, const Node& schema, size_t index) {
    const Spot& parent = *failure.spot;
    const bool is_name = by.kind == Kind::PropertyNames;
    const Value value = is_name ? Value::of_string(parent.value.members()[index].name)
                                : part_at(parent.value, index);
    if (evaluator_.evaluate(schema, value) != Truth::No) return;
    const Spot& spot =
        spots_.try_emplace({&parent, index, is_name}, Spot{value, &parent, index, is_name})
            .first->second;
    Failure& below = explain(schema, spot);
    failure.distance.faults += below.distance.faults;
    if (is_name || schema.find(Kind::Never) != nullptr) failure.distance.strangeness += 1;
    failure.causes.push_back({.below = &below});
  }

  void follow_unevaluated(Failure& failure, const Keyword& keyword) {
    for (size_t i = 0; i < failure.marks.size(); ++i, poll()) {
      if (failure.marks[i] == Truth::No) follow_part(failure, keyword, *keyword.schema, i);
      failure.marks[i] = Truth::Yes;
    }
  }

  void tell(Failure& failure) {
    if (stack_is_low()) return on_spare_stack([&] { tell(failure); });
    if (std::exchange(failure.is_told, true)) return;
    for (const Failure::Cause& cause : failure.causes) {
      poll();
      if (cause.below != nullptr) {
        tell(*cause.below);
        continue;
      }
      const std::string path = path_of(*failure.spot);
      const std::string pointer = Schema::pointer(*failure.node, *cause.keyword);
      for (std::string& message : messages(*failure.node, *cause.keyword, *failure.spot)) {
        rows_.push_back({path, pointer, std::move(message)});
      }
    }
  }

  std::vector<std::string> messages(const Node& node, const Keyword& keyword, const Spot& spot) {
    if (keyword.kind == Kind::Never && spot.parent != nullptr) {
      const bool is_item = spot.parent->value.is(Type::Array);
      return {(is_item ? "item " + std::to_string(spot.index) : "property " + shown(spot.name())) +
              " is not allowed"};
    }
    std::vector<std::string> all = complaints(evaluator_, node, keyword, spot.value);
    if (spot.is_name) all[0] = "property name " + shown(spot.value) + ": " + all[0];
    return all;
  }

  Evaluator evaluator_;
  std::map<std::tuple<const Spot*, size_t, bool>, Spot> spots_;
  std::map<std::pair<const Node*, const Spot*>, Failure> failures_;
  std::vector<Violation> rows_;
};

}  // namespace

std::vector<Violation> errors(const Schema& schema, const Node& node, Value document) {
  return Explainer(schema).run(node, document);
}

}  // namespace jsw::schema
