#include "rewriting/simplifying/merger.h"

#include <tsl/robin_set.h>

#include "base/error.h"
#include "json/rational.h"
#include "schema/validation/validator.h"

namespace jsw::rewriting {
namespace {

using schema::Node;
using schema::NodeList;
using schema::type_bit;

constexpr Types kNumbers = type_bit(Type::Number) | schema::kIntegerBit;

Types types_of(Type type) { return type == Type::Number ? kNumbers : type_bit(type); }

std::vector<Conjuncts::Opened> nearest_first(std::vector<Conjuncts::Opened> opened) {
  std::ranges::stable_sort(opened, {}, &Conjuncts::Opened::references);
  return opened;
}

// Whether the members are all declared in the branches of one union, which are then closed one by
// one. Each has to list the names of all, so the union must not be huge.
bool suits_branches(const NodeList& outlines, const NodeList& nodes) {
  constexpr size_t kMostRepeatedNames = 4096;
  constexpr uint64_t kUnions = kind_bit(Kind::AnyOf) | kind_bit(Kind::OneOf);
  constexpr uint64_t kAllowed =
      schema::kApplying<schema::Applies::Nothing> | schema::kConjunctionKinds | kUnions;
  std::vector<size_t> unions;
  for (const Node* node : nodes) {
    if (outlines.empty() || (node->kinds & ~kAllowed) != 0) return false;
    for (const Keyword& keyword : node->keywords) {
      if ((kind_bit(keyword.kind) & kUnions) != 0) unions.push_back(keyword.edges.size());
    }
  }
  if (unions.size() != 1) return false;
  const Keyword* names = outlines[0]->find(Kind::Properties);
  return names == nullptr || unions[0] * names->edges.size() <= kMostRepeatedNames;
}

// Unknown where a pattern's match is.
Truth is_valid(const schema::Schema& schema, const NodeList& nodes, Value value) {
  try {
    return truth_of(std::ranges::all_of(
        nodes, [&](const Node* node) { return validates(schema, *node, value); }));
  } catch (const Error& error) {
    if (error.fault != Fault::Unsupported) throw;
    return Truth::Unknown;
  }
}

}  // namespace

std::vector<Entry> merged_annotations(const Conjuncts& conjuncts, Arena& arena) {
  std::map<std::string_view, Value> merged;
  for (const auto& [node, references] : nearest_first(conjuncts.opened)) {
    for (const Entry& entry : annotations_of(*node, arena)) {
      const std::string_view name = entry.keyword;
      Value& kept = merged.try_emplace(name, entry.data).first->second;
      const bool is_prose = (name == "description" || name == "$comment") &&
                            kept.is(Type::String) && entry.data.is(Type::String);
      if (name == "deprecated" || name == "readOnly" || name == "writeOnly") {
        if (entry.data == Value::of_boolean(true)) kept = entry.data;
      } else if (is_prose && references == 0 &&
                 kept.string().find(entry.data.string()) == std::string_view::npos) {
        poll(std::ssize(kept.string()) / 64);
        kept = Value::of_string(arena.copy_text(std::string(kept.string()) + "\n\n" +
                                                std::string(entry.data.string())));
      }
    }
  }
  std::vector<Entry> entries;
  entries.reserve(merged.size());
  for (const auto& [name, value] : merged) entries.push_back(data_entry(name, value));
  return entries;
}

Merger::Merger(Pass& pass, Conjuncts conjuncts, algebra::Term whole, Types types)
    : pass_(pass), conjuncts_(std::move(conjuncts)), whole_(whole), types_(types) {
  for (const auto& [node, references] : nearest_first(conjuncts_.opened)) {
    nodes_.push_back(node);
    is_observed_ |= pass.facts[node].is_observed;
  }
  closes_branches_ = !is_observed_ && suits_branches(conjuncts_.outlines, nodes_);
  if (!closes_branches_)
    nodes_.insert(nodes_.end(), conjuncts_.outlines.begin(), conjuncts_.outlines.end());
}

Subschema Merger::run() {
  add_type_and_values();
  const auto has_documented_part = [&](const Node* node) {
    bool found = false;
    for_each_child(*node, [&](const Keyword& keyword, const Node& child) {
      found |= (kind_bit(keyword.kind) & schema::kConjunctionKinds) == 0 &&
               pass_.facts[&child].is_documented;
    });
    return found;
  };
  if (!is_enumerated_ || is_observed_ || std::ranges::any_of(nodes_, has_documented_part)) {
    if (allows(Type::Number) && !is_enumerated_) add_numbers();
    if (allows(Type::String) && !is_enumerated_) add_counts(Kind::MinLength, Kind::MaxLength);
    if (allows(Type::Array)) add_arrays();
    if (allows(Type::Object)) add_objects();
    find_clauses();
    join_clauses();
    simplify_clauses();
    place_clauses();
  }
  for (const Node* node : conjuncts_.whole) apart_.push_back(pass_.unmerged(node));
  std::ranges::move(merged_annotations(conjuncts_, pass_.graph.arena()),
                    std::back_inserter(out_.entries));

  std::erase_if(apart_, [&](SubschemaId id) { return pass_.says_nothing(id); });
  if (apart_.size() == 1 && pass_.is_reference(apart_[0])) {
    out_.conjuncts = apart_;
  } else if (!apart_.empty()) {
    out_.entries.push_back(list_entry("allOf", apart_));
  }
  return std::move(out_);
}

bool Merger::allows(Type type) const { return (types_ & types_of(type)) != 0; }

// Narrows the types to those that have a value, as far as the keywords written here ensure it.
void Merger::add_type_and_values() {
  const auto typed =
      std::ranges::find_if(nodes_, [](const Node* node) { return node->has(Kind::Type); });
  const bool has_type = typed != nodes_.end();
  const Keyword* shortest = nullptr;
  for (const Node* node : nodes_) {
    types_ &= with_integers(node->types);
    const Keyword* listed = node->find(Kind::Enum);
    if (listed != nullptr &&
        (shortest == nullptr || listed->value.items().size() < shortest->value.items().size())) {
      shortest = listed;
    }
  }
  std::vector<Value> values;
  if (shortest != nullptr) {
    NodeList all = nodes_;
    all.insert(all.end(), conjuncts_.outlines.begin(), conjuncts_.outlines.end());
    all.insert(all.end(), conjuncts_.whole.begin(), conjuncts_.whole.end());
    tsl::robin_set<Value, json::ValueHash> seen;
    Types present = 0;
    is_enumerated_ = true;
    for (const Value value : shortest->value.items()) {
      if (!allows(value.type()) || !seen.insert(value).second) continue;
      const Truth valid = is_valid(pass_.schema, all, value);
      if (valid == Truth::No) continue;
      is_enumerated_ &= valid == Truth::Yes;
      values.push_back(value);
      present |= types_of(value.type());
    }
    types_ &= present;
  }
  if (has_type) {
    for (const Type type : json::kTypes) {
      const bool is_one_of_several = allows(type) && (types_ & ~types_of(type)) != 0;
      if (is_one_of_several && pass_.contradict({whole_, pass_.terms().only(type)}))
        types_ &= ~types_of(type);
    }
    if (types_ == 0)
      apart_.push_back(kNothing);
    else if (types_ != kAnyType)
      out_.entries.push_back(
          type_entry(without_implied_integers(types_), *typed, pass_.graph.arena()));
  }
  const bool lists_both_booleans =
      has_type && types_ == type_bit(Type::Boolean) && values.size() == 2;
  const bool lists_null = has_type && types_ == type_bit(Type::Null);
  if (shortest != nullptr && !lists_both_booleans && !lists_null)
    out_.entries.push_back(enum_entry(values, pass_.graph.arena()));
}

std::optional<Number> Merger::tightest(Kind kind, bool is_lower) const {
  std::optional<Number> bound;
  for (const Node* node : nodes_) {
    for (const Keyword& keyword : node->keywords) {
      if (keyword.kind != kind) continue;
      const Number number = keyword.value.number();
      if (!bound || (is_lower ? *bound < number : number < *bound)) bound = number;
    }
  }
  return bound;
}

void Merger::add_numbers() {
  const auto add_bound = [&](Kind inclusive, Kind exclusive, bool is_lower) {
    const std::optional<Number> closed = tightest(inclusive, is_lower);
    const std::optional<Number> open = tightest(exclusive, is_lower);
    if (closed && (!open || (is_lower ? *open < *closed : *closed < *open))) {
      add(inclusive, Value::of_number(*closed));
    } else if (open) {
      add(exclusive, Value::of_number(*open));
    }
  };
  add_bound(Kind::Minimum, Kind::ExclusiveMinimum, true);
  add_bound(Kind::Maximum, Kind::ExclusiveMaximum, false);
  add_multiple();
}

void Merger::add_multiple() {
  const bool is_integer = (types_ & type_bit(Type::Number)) == 0;
  std::optional<Number> common;
  for (const Node* node : nodes_) {
    const Keyword* keyword = node->find(Kind::MultipleOf);
    if (keyword == nullptr) continue;
    const Number divisor = keyword->value.number();
    if (is_integer && Number::of(1).is_multiple_of(divisor)) continue;
    if (!common || divisor.is_multiple_of(*common)) {
      common = divisor;
    } else if (!common->is_multiple_of(divisor)) {
      const mpq_class a = json::to_rational(*common);
      const mpq_class b = json::to_rational(divisor);
      poll(static_cast<int64_t>(common->digit_count() + divisor.digit_count()));
      const Number least = json::from_rational(
          mpq_class(lcm(a.get_num(), b.get_num()), gcd(a.get_den(), b.get_den())),
          pass_.graph.arena());
      if (least.fits_numeric()) {
        common = least;
      } else {
        apart_.push_back(pass_.graph.add({{data_entry("multipleOf", keyword->value)}}));
      }
    }
  }
  if (common) add(Kind::MultipleOf, Value::of_number(*common));
}

// Leaves out a bound that other keywords of the object imply.
void Merger::add_counts(Kind least, Kind most, size_t implied_least,
                        std::optional<size_t> implied_most) {
  const auto number = [](size_t count) { return Number::of(static_cast<int64_t>(count)); };
  const std::optional<Number> lower = tightest(least, true);
  const std::optional<Number> upper = tightest(most, false);
  if (lower && number(implied_least) < *lower) add(least, Value::of_number(*lower));
  if (upper && (!implied_most || *upper < number(*implied_most)))
    add(most, Value::of_number(*upper));
}

NodeList Merger::subschemas(Kind kind) const {
  NodeList found;
  for (const Node* node : nodes_) {
    if (const Keyword* keyword = node->find(kind)) found.push_back(keyword->schema);
  }
  return found;
}

// For a keyword that speaks of the items or members that others leave.
void Merger::add_rest(Kind kind, const NodeList& nodes) {
  if (nodes.empty()) return;
  const SubschemaId rest = pass_.simplified(nodes);
  const bool declares_others = pass_.settings.keeps_open_objects && info(kind).type == Type::Object;
  if (!pass_.says_nothing(rest) || is_observed_ || declares_others)
    out_.entries.push_back(schema_entry(keyword_name(kind), rest));
}

void Merger::add_arrays() {
  // Each subschema for a tail, with the position at which that begins.
  std::vector<std::pair<size_t, const Node*>> tails;
  std::vector<NodeList> tuple;
  NodeList varying;
  for (const Node* node : nodes_) {
    const Keyword* prefix = node->find(Kind::PrefixItems);
    const size_t length = prefix != nullptr ? prefix->edges.size() : 0;
    tuple.resize(std::max(tuple.size(), length));
    for (size_t at = 0; at < length; ++at) tuple[at].push_back(prefix->edges[at].schema);
    if (const Keyword* items = node->find(Kind::Items)) tails.emplace_back(length, items->schema);
    const Keyword* unevaluated = node->find(Kind::UnevaluatedItems);
    if (unevaluated == nullptr) continue;
    const Evaluated evaluated = evaluated_by(*node, Kind::UnevaluatedItems);
    if (evaluated.extent == Evaluated::Extent::Varying) varying.push_back(unevaluated->schema);
    if (evaluated.extent != Evaluated::Extent::Listed) continue;
    tuple.resize(std::max(tuple.size(), evaluated.items));
    tails.emplace_back(evaluated.items, unevaluated->schema);
  }
  NodeList rest;
  for (const auto& [start, tail] : tails) {
    poll(std::ssize(tuple));
    for (size_t at = start; at < tuple.size(); ++at) tuple[at].push_back(tail);
    rest.push_back(tail);
  }
  const std::optional<Number> most = tightest(Kind::MaxItems, false);
  const size_t room = most ? most->count_up_to(SIZE_MAX) : SIZE_MAX;
  std::optional<size_t> longest;
  if (room <= tuple.size()) {
    tuple.resize(room);
    rest.clear();
  } else if (!rest.empty() && pass_.contradict({pass_.term(rest)})) {
    longest = tuple.size();
  }
  std::vector<SubschemaId> prefix;
  prefix.reserve(tuple.size());
  for (const NodeList& item : tuple) prefix.push_back(pass_.simplified(item));
  add_rest(Kind::Items, rest);
  while (!is_observed_ && !out_.has("items") && !prefix.empty() &&
         pass_.says_nothing(prefix.back()))
    prefix.pop_back();
  if (!prefix.empty()) out_.entries.push_back(list_entry("prefixItems", prefix));
  add_rest(Kind::UnevaluatedItems, varying);
  add_counts(Kind::MinItems, Kind::MaxItems, 0, longest);
  const auto is_unique = [](const Node* node) { return node->has(Kind::UniqueItems); };
  if (longest.value_or(room) > 1 && std::ranges::any_of(nodes_, is_unique))
    add(Kind::UniqueItems, Value::of_boolean(true));
}

}  // namespace jsw::rewriting
