#include "rewriting/negation/conjunction.h"

#include "algebra/print.h"
#include "base/budget.h"
#include "base/error.h"

namespace jsw::rewriting {

using algebra::Node;
using algebra::Op;

bool Conjunction::merges(const algebra::Terms& terms, Formula formula) {
  switch (terms[formula].op) {
    case Op::AtLeast:
    case Op::Above:
    case Op::MinLength:
    case Op::MinItems:
    case Op::MinProperties:
    case Op::Item:
    case Op::Property:
      return true;
    case Op::Contains:
      return formula.negated() && terms[formula].count == 1;
    case Op::Members:
      return !formula.negated();
    default:
      return false;
  }
}

void Conjunction::add(Formula conjunct) {
  poll();
  ++conjuncts_;
  if (!merges(terms_, conjunct)) return subschema_.conjuncts.push_back(writer_.id_of(conjunct));
  const Node& node = terms_[conjunct];
  const bool negated = conjunct.negated();
  switch (node.op) {
    case Op::AtLeast:
      return add_bound(negated ? "exclusiveMaximum" : "minimum", terms_.number(node), !negated);
    case Op::Above:
      return add_bound(negated ? "maximum" : "exclusiveMinimum", terms_.number(node), !negated);
    case Op::MinLength:
      return add_size("minLength", "maxLength", conjunct);
    case Op::MinItems:
      return add_size("minItems", "maxItems", conjunct);
    case Op::MinProperties:
      return add_size("minProperties", "maxProperties", conjunct);
    case Op::Item:
      if (negated) add_bound("minItems", Number::of(int64_t{node.position} + 1), true);
      if (prefix_.size() <= node.position) prefix_.resize(node.position + 1, kAnything);
      return add_schema(prefix_[node.position], node.args[0].negated_if(negated));
    case Op::Contains:
      return tails_.push_back(conjunct);
    case Op::Property:
      if (negated) required_.push_back(terms_.value(node.key));
      if (negated && node.args[0] == kFalse) return;
      return add_schema(properties_[terms_.value(node.key).string()],
                        node.args[0].negated_if(negated));
    default:
      return add_members(conjunct);
  }
}

void Conjunction::add_size(std::string_view least, std::string_view most, Formula atom) {
  if (atom.negated()) return add_bound(most, algebra::count_below(terms_, terms_[atom]), false);
  add_bound(least, terms_.number(terms_[atom]), true);
}

void Conjunction::add_bound(std::string_view keyword, Number bound, bool is_lower) {
  Number& tightest = bounds_.try_emplace(keyword, bound).first->second;
  if (is_lower ? tightest < bound : bound < tightest) tightest = bound;
}

void Conjunction::add_schema(SubschemaId& slot, Term schema) {
  slot = writer_.both(slot, writer_.id_of(schema));
}

void Conjunction::add_members(Formula atom) {
  const Node& node = terms_[atom];
  const Formula names = terms_.part(node.args[1], Type::String);
  if (terms_[names].op != Op::Pattern || names.negated()) return regions_.push_back(atom);
  add_schema(patterns_[writer_.source_of(terms_[names])], node.args[0]);
}

Subschema Conjunction::finish() {
  for (const auto& [keyword, bound] : bounds_) {
    subschema_.entries.push_back(data_entry(keyword, Value::of_number(bound)));
  }
  finish_items();
  finish_members();
  return std::move(subschema_);
}

void Conjunction::finish_items() {
  bool has_tail = false;
  for (const Formula tail : tails_) {
    const Node& node = terms_[tail];
    if (has_tail || node.position < prefix_.size()) {
      subschema_.conjuncts.push_back(writer_.id_of(tail));
      continue;
    }
    has_tail = true;
    prefix_.resize(node.position, kAnything);
    subschema_.entries.push_back(schema_entry("items", writer_.id_of(!node.args[0])));
  }
  if (prefix_.empty()) return;
  poll(std::ssize(prefix_));
  Entry& entry = subschema_.entries.emplace_back(Entry{"prefixItems", Entry::Holds::Array});
  for (const SubschemaId item : prefix_) entry.children.push_back({item});
}

void Conjunction::finish_members() {
  bool has_additional = false;
  for (const Formula region : regions_) {
    const Node& node = terms_[region];
    if (!has_additional && take_as_additional(node)) {
      has_additional = true;
    } else if (conjuncts_ > 1) {
      subschema_.conjuncts.push_back(writer_.id_of(region));
    } else if (node.args[0] == kFalse) {
      const Formula allowed = !terms_.part(node.args[1], Type::String);
      subschema_.entries.push_back(schema_entry("propertyNames", writer_.id_of(allowed)));
    } else {
      throw Error(Fault::Internal, "a set of property names has no form in JSON Schema");
    }
  }
  add_entry("properties", properties_);
  add_entry("patternProperties", patterns_);
  if (required_.empty()) return;
  std::ranges::sort(required_, {}, &Value::string);
  required_.erase(std::unique(required_.begin(), required_.end()), required_.end());
  subschema_.entries.push_back(
      data_entry("required", Value::of_array(terms_.arena().copy(required_))));
}

// `additionalProperties` can speak for a region that leaves out all that this object declares.
bool Conjunction::take_as_additional(const Node& members) {
  const bool declares = !properties_.empty() || !patterns_.empty();
  if (members.args[0] == kFalse && !declares) return false;  // `propertyNames` is shorter
  const std::optional<Others> others = as_others(terms_.part(members.args[1], Type::String));
  const auto are_among = [](const Schemas& declared, const std::set<std::string_view>& left_out) {
    poll(std::ssize(left_out));
    return std::ranges::all_of(declared, [&](auto& each) { return left_out.contains(each.first); });
  };
  if (!others || !are_among(properties_, others->names) ||
      !are_among(patterns_, others->patterns)) {
    return false;
  }
  for (const std::string_view name : others->names) properties_.try_emplace(name, kAnything);
  for (const std::string_view source : others->patterns) patterns_.try_emplace(source, kAnything);
  subschema_.entries.push_back(
      schema_entry("additionalProperties", writer_.id_of(members.args[0])));
  return true;
}

// A pattern that the names must match is one that they must not, inside a negative lookahead. Each
// is wrapped alone and gains no group, so its back-references and its grammar stay as they were.
std::optional<Conjunction::Others> Conjunction::as_others(Formula names) {
  Others others;
  for (const Formula conjunct : terms_.conjuncts_of(names)) {
    const Node& node = terms_[conjunct];
    if (node.op == Op::In && conjunct.negated()) {
      for (const algebra::Literal name : terms_.set(node)) {
        poll();
        others.names.insert(terms_.value(name).string());
      }
    } else if (node.op != Op::Pattern) {
      return {};
    } else if (conjunct.negated()) {
      others.patterns.insert(writer_.source_of(node));
    } else {
      const std::string source(writer_.source_of(node));
      others.patterns.insert(terms_.arena().copy_text(R"(^(?![\s\S]*?(?:)" + source + "))"));
    }
  }
  return others;
}

void Conjunction::add_entry(std::string_view keyword, const Schemas& schemas) {
  if (schemas.empty()) return;
  Entry& entry = subschema_.entries.emplace_back(Entry{keyword, Entry::Holds::Object});
  for (const auto& [name, subschema] : schemas) entry.children.push_back({subschema, name});
}

}  // namespace jsw::rewriting
