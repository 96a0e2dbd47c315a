#include "rewriting/negation/term_writer.h"

#include "algebra/one_of.h"
#include "algebra/print.h"
#include "base/budget.h"
#include "base/error.h"
#include "json/rational.h"
#include "rewriting/negation/conjunction.h"
#include "rewriting/writing/keywords.h"

namespace jsw::rewriting {
namespace {

using algebra::Node;
using algebra::Op;

// Counting around a longer tuple than this takes too many cases to read.
constexpr uint32_t kLongestCountedPrefix = 16;
constexpr size_t kLargestRepeated = 120;

}  // namespace

Value TermWriter::write(Term term, algebra::Names& names, Arena& arena) {
  const SubschemaId root = id_of(term);
  // Describing a term adds others, with higher ids, which the loop then reaches.
  for (const auto& [id, own] : terms_by_id_) graph_[id] = describe(own);
  graph_.define_shared(root, kLargestRepeated, [&](SubschemaId id) {
    return terms_by_id_.contains(id) ? names.of(terms_by_id_.at(id)) : names.fresh();
  });
  return graph_.write(root, arena);
}

SubschemaId TermWriter::id_of(Term term) {
  poll();
  term = terms_.unfold(term);
  if (term.positive() == kTrue) return term == kTrue ? kAnything : kNothing;
  SubschemaId& id = ids_[term.bits()];
  if (id == kAnything) terms_by_id_.emplace(id = graph_.add(), term);
  return id;
}

SubschemaId TermWriter::both(SubschemaId a, SubschemaId b) {
  if (a == kAnything || a == b) return b;
  return b == kAnything ? a : graph_.add({.conjuncts = {a, b}});
}

std::string_view TermWriter::source_of(const Node& pattern) const {
  const regex::Pattern& own = terms_.pattern_of(pattern);
  if (own.format().empty() || own.is_regular()) return own.source();
  Error error(Fault::Unsupported,
              "the format \"" + std::string(own.format()) + "\" cannot be written as a pattern",
              "Leave out the option \"formats\", or use a pattern instead.");
  for (const schema::Node* node : schema_.nodes()) {
    const auto use = std::ranges::find(node->keywords, &own, &schema::Keyword::pattern);
    if (use != node->keywords.end() && !error.pointer) error.pointer = schema_.pointer(*node, *use);
  }
  throw std::move(error);
}

Subschema TermWriter::describe(Term term) {
  if (terms_[term].op == Op::Typed) return describe_schema(term);
  if (const Formula other = without_negation(term); other != term) {
    return {.conjuncts = {id_of(other)}};
  }
  const Node& node = terms_[term];
  if (node.op == Op::OneOf || (node.op == Op::And && term.negated())) {
    Entry branches{node.op == Op::OneOf ? "oneOf" : "anyOf", Entry::Holds::Array};
    for (const Formula arg : node.args) {
      branches.children.push_back({id_of(arg.negated_if(term.negated()))});
    }
    return {.entries = {std::move(branches)}};
  }
  if (node.op != Op::And && !Conjunction::merges(terms_, term)) return describe_atom(term);
  Conjunction conjunction(*this);
  for (const Formula conjunct : terms_.conjuncts_of(term)) conjunction.add(conjunct);
  return conjunction.finish();
}

// One branch for the values that can be listed, one for the types that can share an object, and one
// for each other type.
Subschema TermWriter::describe_schema(Term schema) {
  std::vector<Value> values;
  std::vector<Type> sharing;
  std::vector<Type> alone;
  for (const Type type : json::kTypes) {
    const Formula part = terms_.part(schema, type);
    if (part == kFalse || (part != kTrue && add_values(part, values))) continue;
    (passes_other_types(part) ? sharing : alone).push_back(type);
  }
  if (!values.empty() && sharing == std::vector{Type::Null}) {
    sharing.clear();
    values.emplace_back();
  }
  std::vector<Subschema> branches;
  if (!sharing.empty()) branches.push_back(group_of(sharing, schema));
  if (!values.empty()) branches.push_back({.entries = {enum_entry(values, terms_.arena())}});
  for (const Type& type : alone) branches.push_back(group_of({&type, 1}, schema));
  if (branches.size() == 1) return std::move(branches[0]);
  Entry any{"anyOf", Entry::Holds::Array};
  for (Subschema& branch : branches) any.children.push_back({graph_.add(std::move(branch))});
  return {.entries = {std::move(any)}};
}

Subschema TermWriter::group_of(std::span<const Type> types, Term schema) {
  const Formula integer = terms_.compared(Op::MultipleOf, Number::of(1));
  Subschema subschema;
  std::vector<Value> names;
  for (const Type type : types) {
    Formula part = terms_.part(schema, type);
    const auto all = terms_.conjuncts_of(part);
    std::vector<Formula> conjuncts(all.begin(), all.end());
    const bool is_integer = std::erase(conjuncts, integer) > 0;
    if (is_integer) part = terms_.conjoin(conjuncts);
    names.push_back(Value::of_string(is_integer ? "integer" : json::type_name(type)));
    if (part != kTrue) subschema.conjuncts.push_back(id_of(part));
  }
  const Value list = Value::of_array(terms_.arena().copy(names));
  if (names.size() < std::size(json::kTypes) || names[2].string() == "integer") {
    subschema.entries.push_back(data_entry("type", names.size() == 1 ? names[0] : list));
  }
  return subschema;
}

// False if the formula is not a list of values.
bool TermWriter::add_values(Formula formula, std::vector<Value>& values) {
  const Node& node = terms_[formula];
  if (node.op == Op::IsTrue) {
    values.push_back(Value::of_boolean(!formula.negated()));
    return true;
  }
  if (node.op != Op::In || formula.negated()) return false;
  poll(std::ssize(terms_.set(node)));
  for (const algebra::Literal literal : terms_.set(node)) values.push_back(terms_.value(literal));
  return true;
}

// Whether the formula's keywords pass every value of another type.
bool TermWriter::passes_other_types(Formula formula) const {
  return std::ranges::all_of(terms_.conjuncts_of(formula), [&](Formula conjunct) {
    poll();
    if (Conjunction::merges(terms_, conjunct)) return true;
    const Node& node = terms_[conjunct];
    if (node.op == Op::Contains) return node.position == 0;
    if (node.op == Op::In) return conjunct.negated();
    return !conjunct.negated() &&
           (node.op == Op::MultipleOf || node.op == Op::Pattern || node.op == Op::Unique);
  });
}

// An equal formula whose outermost operator needs no `not`, or the formula itself.
Formula TermWriter::without_negation(Formula formula) {
  const Node& node = terms_[formula];
  if (node.op == Op::Contains && node.position > 0) {
    const bool is_worth_it = !formula.negated() && node.position <= kLongestCountedPrefix;
    if (node.count == 1 && !is_worth_it) return formula;
    return counted_from_first(node).negated_if(formula.negated());
  }
  if (!formula.negated()) return formula;
  if (node.op == Op::OneOf) return !algebra::expand_one_of(terms_, node);
  if (node.op != Op::Members) return formula;
  const Term value = terms_.unfold(node.args[0]);
  const Formula names = terms_.part(node.args[1], Type::String);
  if (names == kFalse || value == kTrue) return kFalse;
  if (names == kTrue && value == kFalse) return terms_.min_size(Op::MinProperties, Number::of(1));
  if (terms_[names].op != Op::In || names.negated()) return formula;
  std::vector<Formula> each;
  for (const auto name : terms_.set(terms_[names])) each.push_back(terms_.property(name, value));
  return !terms_.conjoin(each);
}

// The paper's inversion of `items` with a tail, with its 2ⁿ cases shared: the tail has n matches if
// the whole array has n, and one more for each match in the prefix.
Formula TermWriter::counted_from_first(const Node& contains) {
  const Term schema = contains.args[0];
  const mpq_class count = json::to_rational(terms_.number(contains));
  std::vector<Formula> enough;  // by the matches that were granted to the positions before
  for (uint32_t granted = 0; granted <= contains.position; ++granted) {
    const Number total = json::from_rational(count + granted, terms_.arena());
    enough.push_back(terms_.min_contains(0, schema, total));
  }
  for (uint32_t position = contains.position; position-- > 0;) {
    const Formula no_match = terms_.item(position, !schema);
    for (uint32_t granted = 0; granted <= position; ++granted) {
      enough[granted] =
          terms_.disjoin({terms_.conjoin({no_match, enough[granted]}), enough[granted + 1]});
    }
  }
  return enough[0];
}

// For the atoms that a Conjunction does not merge.
Subschema TermWriter::describe_atom(Formula atom) {
  const Node& node = terms_[atom];
  const auto just = [](Entry entry) { return Subschema{.entries = {std::move(entry)}}; };
  if (std::vector<Value> values; add_values(atom, values)) {
    return just(enum_entry(values, terms_.arena()));
  }
  if (node.op == Op::Contains && node.position == 0) {
    const Value least = atom.negated() ? Value::of_number({}) : terms_.value(node.key);
    Subschema subschema = just(schema_entry("contains", id_of(node.args[0])));
    if (node.count > 1) subschema.entries.push_back(data_entry("minContains", least));
    if (atom.negated()) {
      const Number most = algebra::count_below(terms_, node);
      subschema.entries.push_back(data_entry("maxContains", Value::of_number(most)));
    }
    return subschema;
  }
  if (atom.negated() || node.op == Op::Contains) {
    // The leaf is a copy of its own, so that `not` is never around a reference.
    return just(schema_entry("not", graph_.add(describe(!atom))));
  }
  if (node.op == Op::MultipleOf) return just(data_entry("multipleOf", terms_.value(node.key)));
  if (node.op == Op::Unique) return just(data_entry("uniqueItems", Value::of_boolean(true)));
  return just(data_entry("pattern", Value::of_string(source_of(node))));
}

}  // namespace jsw::rewriting
