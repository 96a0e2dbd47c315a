// The table of terms, and the constructors of schemas and atoms.
#include "algebra/terms.h"

#include "base/error.h"
#include "base/invariant.h"
#include "base/stack.h"
#include "json/rational.h"

namespace jsw::algebra {
namespace {

constexpr uint64_t kNever = UINT16_MAX;  // the weight of false

// See Node::weight.
std::array<uint64_t, 2> weigh(const Node& node, const Terms& terms) {
  constexpr uint64_t kVariableWeight = 32;
  constexpr uint64_t kRuleWeight = 1024;
  const uint64_t count = std::min(node.count, kNever);
  std::array<uint64_t, 2> weight{0, kNever};
  switch (node.op) {
    case Op::True:
      return weight;
    case Op::Variable:
    case Op::Deferred:
      return {kVariableWeight, kVariableWeight};
    case Op::Typed:
      weight[0] = kNever;
      [[fallthrough]];
    case Op::And:
      for (const Term arg : node.args) {
        const uint64_t own = terms.weight(arg);
        weight[0] = node.op == Op::And ? weight[0] + own : std::min(weight[0], own);
        weight[1] = std::min<uint64_t>(weight[1], terms.weight(!arg));
      }
      return weight;
    case Op::OneOf:
      return {1 + terms.weight(node.args[0]), 1};
    case Op::Item:
    case Op::Property:
    case Op::Members:
      return {0, (node.op == Op::Members ? 3 : 2) + node.position + terms.weight(!node.args[0])};
    case Op::Contains:
      return {node.position + count * (2 + terms.weight(node.args[0])), 0};
    case Op::MinItems:
    case Op::MinProperties:
      return {3 * count, 0};
    case Op::MinLength:
      return {1 + count / 8, 0};
    case Op::Rule:  // any other way is better, since a rule leaves the witness in doubt
      return {kRuleWeight, kRuleWeight};
    case Op::Unique:
      return {0, 4};
    default:
      return {1, 1};
  }
}

// The two levels of term.h alternate, and the arguments of And and OneOf are a sorted set.
bool is_well_formed(const Node& node, const Terms& terms) {
  const bool is_connective = node.op == Op::And || node.op == Op::OneOf;
  const auto fits = [&](Term arg) {
    if (arg.positive() == kTrue) return !is_connective;
    const Op op = terms[arg].op;
    const bool is_schema = op == Op::Typed || op == Op::Variable || op == Op::Deferred;
    return is_schema != (is_connective || node.op == Op::Typed);
  };
  const auto is_unordered = [](Term a, Term b) { return a.index() >= b.index(); };
  return std::ranges::all_of(node.args, fits) &&
         (!is_connective ||
          (node.args.size() > 1 &&
           std::ranges::adjacent_find(node.args, is_unordered) == node.args.end()));
}

}  // namespace

uint64_t Terms::NodeTraits::hash(const Node* node) {
  return mix(SequenceTraits::hash(node->args) + static_cast<uint64_t>(node->op),
             uint64_t{node->key} << 32 | node->position);
}

bool Terms::NodeTraits::equal(const Node* a, const Node* b) {
  return a->op == b->op && a->key == b->key && a->position == b->position &&
         std::ranges::equal(a->args, b->args);
}

Terms::Terms() { intern({.op = Op::True}); }

Term Terms::intern(Node node) {
  poll(1 + static_cast<int64_t>(node.args.size() / 4));
  return Term::of_node(nodes_.intern(&node, [&](const Node* /*same*/) {
    if (nodes_.size() >= INT32_MAX) throw Error(Fault::TooLarge, "the schema has too many terms");
    JSW_ASSERT(is_well_formed(node, *this));
    node.args = arena_.copy(node.args);
    node.recursive = node.op == Op::Variable;
    node.has_rule = node.op == Op::Rule;
    for (const Term arg : node.args) {
      node.recursive |= (*this)[arg].recursive;
      node.has_rule |= node.op != Op::Typed && (*this)[arg].has_rule;
    }
    const auto weight = weigh(node, *this);
    node.weight = {static_cast<uint16_t>(std::min(weight[0], kNever)),
                   static_cast<uint16_t>(std::min(weight[1], kNever))};
    return arena_.make(node);
  }));
}

Term Terms::typed(Parts parts) {
  // Of a schema and its complement, the node is the one whose formula for null has no sign.
  const bool negated = parts[0].negated();
  for (Formula& part : parts) part = part.negated_if(negated);
  if (parts == Parts{}) return kTrue.negated_if(negated);
  return intern({.op = Op::Typed, .args = parts}).negated_if(negated);
}

Term Terms::when(Type type, Formula formula) {
  Parts parts{};
  parts[static_cast<size_t>(type)] = formula;
  return typed(parts);
}

Term Terms::all_of(std::span<const Term> schemas) {
  Parts parts{};
  std::vector<Formula> formulas(schemas.size());
  for (const Type type : json::kTypes) {
    std::ranges::transform(schemas, formulas.begin(), [&](Term s) { return part(s, type); });
    parts[static_cast<size_t>(type)] = conjoin(formulas);
  }
  return typed(parts);
}

Term Terms::any_of(std::span<const Term> schemas) {
  std::vector<Term> complements(schemas.begin(), schemas.end());
  for (Term& schema : complements) schema = !schema;
  return !all_of(complements);
}

Term Terms::deferred_and(Term a, Term b) {
  const std::array<Term, 2> args{std::min(a, b), std::max(a, b)};
  const auto is_unfolded = [&](Term t) {
    return t.positive() == kTrue || (*this)[t].op == Op::Typed;
  };
  if (is_unfolded(a) && is_unfolded(b)) return all_of(args);
  if (args[0].positive() == kTrue) return args[0] == kTrue ? args[1] : kFalse;
  return intern({.op = Op::Deferred, .args = args});
}

Term Terms::variable(Definer& definer, uint32_t key) {
  definitions_.push_back({&definer, key, std::nullopt});
  const auto number = static_cast<uint32_t>(definitions_.size() - 1);
  variables_.push_back(intern({.op = Op::Variable, .key = number}));
  return variables_.back();
}

void Terms::redefine(Term variable, Term equal_definition) {
  definitions_[(*this)[variable].key].term = equal_definition;
}

Term Terms::definition(Term schema) {
  if (stack_is_low()) return on_spare_stack([&] { return definition(schema); });
  const Node& node = (*this)[schema];
  if (node.op == Op::Deferred) {
    // Unfolded first, or `all_of` would unfold each argument once for each type.
    return all_of(std::array{unfold(node.args[0]), unfold(node.args[1])})
        .negated_if(schema.negated());
  }
  const Definition entry = definitions_[node.key];
  const Term term = entry.term ? *entry.term : entry.definer->define(entry.key);
  JSW_ASSERT(term.positive() == kTrue || (*this)[term].op == Op::Typed);
  definitions_[node.key].term = term;
  return term.negated_if(schema.negated());
}

// Numbers and strings stay sets. An array or object is spelled out in the other operators.
Term Terms::enumeration(std::span<const Value> values) {
  if (stack_is_low()) return on_spare_stack([&] { return enumeration(values); });
  std::array<std::vector<Formula>, std::size(json::kTypes)> arms;
  std::vector<Literal> numbers;
  std::vector<Literal> strings;
  literals_.reserve(values.size());
  for (const Value value : values) {
    poll();
    auto& own = arms[static_cast<size_t>(value.type())];
    switch (value.type()) {
      case Type::Null:
        own.push_back(kTrue);
        break;
      case Type::Boolean:
        own.push_back(is_true().negated_if(!value.boolean()));
        break;
      case Type::Number:
      case Type::String:
        (value.is(Type::Number) ? numbers : strings).push_back(literal(value));
        break;
      default:
        own.push_back(constant_formula(value));
    }
  }
  Parts parts;
  for (size_t type = 0; type < parts.size(); ++type) parts[type] = disjoin(arms[type]);
  parts[static_cast<size_t>(Type::Number)] = in(numbers);
  parts[static_cast<size_t>(Type::String)] = in(strings);
  return typed(parts);
}

Formula Terms::constant_formula(Value container) {
  std::vector<Formula> conjuncts;
  if (container.is(Type::Array)) {
    for (const Value each : container.items()) {
      conjuncts.push_back(item(static_cast<uint32_t>(conjuncts.size()), constant(each)));
    }
    const Number size = Number::of(std::ssize(container.items()));
    conjuncts.push_back(min_size(Op::MinItems, size));
    conjuncts.push_back(max_size(Op::MinItems, size));
  } else {
    for (const json::Member& member : container.members()) {
      const Literal key = name(member.name);
      conjuncts.push_back(required(key));
      conjuncts.push_back(property(key, constant(member.value)));
    }
    conjuncts.push_back(max_size(Op::MinProperties, Number::of(std::ssize(container.members()))));
  }
  return conjoin(conjuncts);
}

Formula Terms::in(std::span<Literal> values) {
  if (values.empty()) return kFalse;
  poll(std::ssize(values));
  if (!std::ranges::is_sorted(values)) std::ranges::sort(values);
  const auto distinct = values.first(std::unique(values.begin(), values.end()) - values.begin());
  return intern(
      {.op = Op::In, .key = sets_.intern(distinct, [&](auto set) { return arena_.copy(set); })});
}

Formula Terms::compared(Op op, Number number) {
  return intern({.op = op, .key = literal(Value::of_number(number))});
}

Formula Terms::counted(Node node, Number count) {
  node.key = literal(Value::of_number(count));
  node.count = count.count_up_to(kHugeCount);
  return intern(node);
}

Number Terms::successor(Number count) {
  constexpr uint64_t kShort = uint64_t{1} << 56;
  const uint64_t small = count.count_up_to(kShort);
  if (small < kShort) return Number::of(static_cast<int64_t>(small + 1));
  return json::from_rational(json::to_rational(count) + 1, arena_);
}

Formula Terms::min_size(Op op, Number count) {
  return count.sign() == 0 ? kTrue : counted({.op = op}, count);
}

Formula Terms::pattern(const regex::Pattern& pattern) {
  return intern({.op = Op::Pattern, .key = patterns_.intern(&pattern)});
}

Formula Terms::pattern(const std::string& source) {
  return pattern(own_patterns_.try_emplace(source, source).first->second);
}

Formula Terms::item(uint32_t position, Term schema) {
  if (schema == kTrue) return kTrue;
  if (schema == kFalse) return max_size(Op::MinItems, Number::of(position));
  return intern({.op = Op::Item, .position = position, .args = {&schema, 1}});
}

Formula Terms::items_from(uint32_t position, Term schema) {
  return !min_contains(position, !schema, Number::of(1));
}

Formula Terms::min_contains(uint32_t position, Term schema, Number count) {
  if (count.sign() == 0) return kTrue;
  if (schema == kFalse) return kFalse;
  if (schema == kTrue && position == 0) return min_size(Op::MinItems, count);
  if (schema == kTrue && count == Number::of(1)) return !item(position, kFalse);
  return counted({.op = Op::Contains, .position = position, .args = {&schema, 1}}, count);
}

Formula Terms::property(Literal name, Term schema) {
  if (schema == kTrue) return kTrue;
  return intern({.op = Op::Property, .key = name, .args = {&schema, 1}});
}

Formula Terms::members(Term names, Term schema) {
  if ((*this)[names].op == Op::Typed) names = when(Type::String, part(names, Type::String));
  if (schema == kTrue || names == kFalse || names == when(Type::String, kFalse)) return kTrue;
  const std::array<Term, 2> args{schema, names};
  return intern({.op = Op::Members, .args = args});
}

Term Terms::with_args(const Node& node, std::span<const Term> args) {
  if (node.op == Op::Typed) return typed({args[0], args[1], args[2], args[3], args[4], args[5]});
  if (node.op == Op::Deferred) return deferred_and(args[0], args[1]);
  if (node.op == Op::And) return conjoin(args);
  if (node.op == Op::OneOf) return one_of(args);
  if (node.op == Op::Item) return item(node.position, args[0]);
  if (node.op == Op::Property) return property(node.key, args[0]);
  Node changed = node;
  changed.args = args;
  return intern(changed);
}

}  // namespace jsw::algebra
