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
#include "schema/validation/branches.h"
#include "schema/validation/discriminator.h"
#include "schema/validation/failure.h"
#include "schema/wording.h"

namespace jsw::schema {
namespace {

std::string path_of(const Spot& spot, bool redact) {
  std::vector<const Spot*> steps;
  for (const Spot* at = &spot; at->parent != nullptr; at = at->parent) steps.push_back(at);
  std::string path;
  for (size_t i = steps.size(); i-- > 0; poll()) {
    if (steps[i]->parent->value.is(Type::Array)) {
      json::append_token(path, steps[i]->index);
    } else {
      json::append_token(path, redact && !steps[i]->is_declared ? "*" : steps[i]->name());
    }
  }
  return path;
}

bool is_constant(const Node& schema) {
  const Keyword* listed = behind_references(schema).find(Kind::Enum);
  return listed != nullptr && listed->value.items().size() == 1;
}

class Explainer {
 public:
  Explainer(const Schema& schema, size_t most)
      : evaluator_(schema, Evaluator::Remember::AllNodes),
        redact_(schema.options().redact),
        messages_(evaluator_, redact_),
        most_(most) {}

  std::vector<Violation> run(const Node& node, Value document) {
    const Spot root{document};
    if (!evaluator_.decide(node, document)) tell(explain(node, root));
    rows_.resize(std::min(rows_.size(), most_));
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
      if (concerns(keyword, spot.value) && !has_enough()) follow(failure, keyword);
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
      if (!is_constant(*schema)) continue;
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
      return !has_enough();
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
        return follow_union(failure, keyword);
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

  // A cause that is found outside any union is certain to be told.
  void count_cause() { causes_found_ += open_unions_ == 0 ? 1 : 0; }
  bool has_enough() const { return causes_found_ >= most_; }

  void blame(Failure& failure, const Keyword& keyword) {
    count_cause();
    const Value value = failure.spot->value;
    Distance distance{.strangeness = 1, .faults = 1};
    if (keyword.kind == Kind::Never) {
      distance.wrong_type = true;
    } else if (keyword.kind == Kind::Type) {
      distance.wrong_value = true;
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

  void follow_union(Failure& failure, const Keyword& keyword) {
    if (!fails_every_branch(keyword, failure.spot->value, evaluator_))
      return blame(failure, keyword);
    ++open_unions_;
    if (!follow_discriminator(failure, keyword)) compare_branches(failure, keyword);
    --open_unions_;
    count_cause();
  }

  // False if there is no discriminator, or the value has no tag.
  bool follow_discriminator(Failure& failure, const Keyword& keyword) {
    const Value value = failure.spot->value;
    const auto discriminator = Discriminator::among(with_in_place(std::array{failure.node}));
    const Value* tag = discriminator ? value.find(discriminator->property()) : nullptr;
    if (tag == nullptr) return false;
    const NodeList branches = flattened_branches(keyword, value, evaluator_);
    // Branches that list their own tags are believed over the names of their definitions.
    if (!tag_values(branches, discriminator->property()).empty()) return false;
    Alternatives expected;
    bool names_all = true;
    for (const Node* branch : branches) {
      const std::vector<std::string> tags = discriminator->tags_of(*branch);
      for (const std::string& each : tags) {
        if (*tag == Value::of_string(each))
          return adopt(failure, explain(*branch, *failure.spot)), true;
        expected.push_back({"be", shown(each)});
      }
      names_all =
          names_all && (!tags.empty() || !has_type(behind_references(*branch).types, value));
    }
    if (!names_all || expected.empty()) return false;
    const auto members = value.members();
    const auto index = std::ranges::find(members, discriminator->property(), &json::Member::name) -
                       members.begin();
    blame_tag(failure, keyword, std::array{static_cast<size_t>(index)}, expected);
    return true;
  }

  void compare_branches(Failure& failure, const Keyword& keyword) {
    const Value value = failure.spot->value;
    NodeList branches = flattened_branches(keyword, value, evaluator_);
    if (const auto unknown = narrow_by_tags(branches, value, evaluator_)) {
      return blame_tag(failure, keyword, unknown->path, one_of_values(unknown->expected));
    }
    std::vector<Failure*> failures;
    for (const Node* branch : branches) failures.push_back(&explain(*branch, *failure.spot));
    Failure& closest =
        *std::ranges::min(failures, {}, [](const Failure* each) { return each->distance.rank(); });
    std::optional<Failure::Cause> summary = summarize(failures, closest, messages_);
    if (!summary) return adopt(failure, closest);
    summary->keyword = &keyword;
    blame_union(failure, std::move(*summary), closest.distance);
  }

  void blame_tag(Failure& failure, const Keyword& keyword, std::span<const size_t> path,
                 const Alternatives& expected) {
    const Spot* spot = failure.spot;
    for (const size_t index : path) spot = &spot_of(*spot, index, Kind::Properties);
    blame_union(
        failure,
        {.keyword = &keyword, .spot = spot, .message = messages_.none_of(expected, spot->value)},
        {.wrong_tag = true, .faults = 1});
  }

  // Without a branch, nothing is known about which parts are unevaluated.
  static void blame_union(Failure& failure, Failure::Cause cause, const Distance& distance) {
    failure.distance.add_in_place(distance);
    std::ranges::fill(failure.marks, Truth::Yes);
    failure.causes.push_back(std::move(cause));
  }

  const Spot& spot_of(const Spot& parent, size_t index, Kind by) {
    poll();
    const bool is_name = by == Kind::PropertyNames;
    Spot& spot = spots_
                     .try_emplace({&parent, index, is_name},
                                  Spot{value_under(parent, index, by), &parent, index, is_name})
                     .first->second;
    spot.is_declared = spot.is_declared || by == Kind::Properties;
    return spot;
  }

  static Value value_under(const Spot& parent, size_t index, Kind by) {
    return by == Kind::PropertyNames ? Value::of_string(parent.value.members()[index].name)
                                     : part_at(parent.value, index);
  }

  void follow_part(Failure& failure, const Keyword& by, const Node& schema, size_t index) {
    const Spot& parent = *failure.spot;
    if (has_enough() ||
        evaluator_.evaluate(schema, value_under(parent, index, by.kind)) != Truth::No)
      return;
    const Spot& spot = spot_of(parent, index, by.kind);
    Failure& below = explain(schema, spot);
    failure.distance.faults += below.distance.faults;
    if (spot.is_name || schema.has(Kind::Never)) failure.distance.strangeness += 1;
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
      if (rows_.size() >= most_) return;
      if (cause.below != nullptr) {
        tell(*cause.below);
        continue;
      }
      const Spot& spot = cause.spot != nullptr ? *cause.spot : *failure.spot;
      const std::string path = path_of(spot, false);
      const std::string pointer = Schema::pointer(*failure.node, *cause.keyword);
      for (std::string& message : messages(*failure.node, cause, spot)) {
        rows_.push_back({path, pointer, std::move(message), redact_ ? path_of(spot, true) : path});
      }
    }
  }

  std::vector<std::string> messages(const Node& node, const Failure::Cause& cause,
                                    const Spot& spot) {
    const auto name = [&] { return redact_ && !spot.is_declared ? "" : ' ' + shown(spot.name()); };
    if (cause.keyword->kind == Kind::Never && spot.parent != nullptr) {
      const bool is_item = spot.parent->value.is(Type::Array);
      return {(is_item ? "item " + std::to_string(spot.index) : "property" + name()) +
              " is not allowed"};
    }
    std::vector<std::string> all{cause.message};
    if (cause.message.empty()) all = messages_.about(node, *cause.keyword, spot.value);
    if (spot.is_name) all[0] = "property name" + name() + ": " + all[0];
    return all;
  }

  Evaluator evaluator_;
  bool redact_;
  Messages messages_;
  size_t most_;
  size_t causes_found_ = 0;
  int open_unions_ = 0;
  std::map<std::tuple<const Spot*, size_t, bool>, Spot> spots_;
  std::map<std::pair<const Node*, const Spot*>, Failure> failures_;
  std::vector<Violation> rows_;
};

}  // namespace

std::vector<Violation> errors(const Schema& schema, const Node& node, Value document, size_t most) {
  return Explainer(schema, most).run(node, document);
}

}  // namespace jsw::schema
