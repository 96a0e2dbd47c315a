#include "schema/validation/evaluator.h"

#include "base/hash.h"
#include "base/stack.h"
#include "json/jsonb.h"
#include "schema/place.h"
#include "schema/validation/assertions.h"
#include "schema/wording.h"

namespace jsw::schema {
namespace {

// In nodes visited. Anything cheaper is computed again.
constexpr uint64_t kWorthRemembering = 200;
// Most documents are done before this, and never pay for looking results up.
constexpr uint64_t kWorkBeforeRemembering = 2000;

std::pair<const void*, size_t> extent_of(const Value& value) {
  if (value.is(Type::String)) return {value.string().data(), value.string().size()};
  if (value.is(Type::Array)) return {value.items().data(), value.items().size()};
  return {value.members().data(), value.members().size()};
}

bool has_unevaluated(const Node& node) {
  return (node.kinds & kApplying<Applies::ToUnevaluatedParts>) != 0;
}

// How many of some conditions hold: at least `certain`, at most `possible`.
struct Tally {
  uint64_t certain = 0;
  uint64_t possible = 0;

  void add(Truth holds) {
    certain += holds == Truth::Yes ? 1 : 0;
    possible += holds != Truth::No ? 1 : 0;
  }
  Truth within(uint64_t least, uint64_t most) const {
    if (possible < least || certain > most || least > most) return Truth::No;
    return certain >= least && possible <= most ? Truth::Yes : Truth::Unknown;
  }
};

}  // namespace

bool Evaluator::Question::operator==(const Question& other) const {
  if (node != other.node || wants_marks != other.wants_marks) return false;
  if (value.type() != other.value.type()) return false;
  return value.type() < Type::String ? value == other.value
                                     : extent_of(value) == extent_of(other.value);
}

size_t Evaluator::QuestionHash::operator()(const Question& question) const {
  const Value value = question.value;
  return mix(question.node->id, value.type() < Type::String
                                    ? json::hash(value)
                                    : reinterpret_cast<uintptr_t>(extent_of(value).first));
}

bool Evaluator::decide(const Node& node, const Value& value) {
  const Truth valid = evaluate(node, value);
  if (valid != Truth::Unknown) return valid == Truth::Yes;
  if (unknown_keyword_->kind == Kind::Rule) {
    throw error_at(*unknown_node_->place, unknown_keyword_->name,
                   unknown_keyword_->rule().refusal());
  }
  const regex::Pattern* pattern = unknown_keyword_->pattern;
  const bool is_format = pattern != nullptr && !pattern->format().empty();
  throw error_at(
      *unknown_node_->place, unknown_keyword_->name,
      is_format
          ? Error(Fault::Unsupported, "format " + shown(pattern->format()) + " cannot be checked",
                  "Without the \"formats\" option, a format is only an annotation.")
          : Error(Fault::Unsupported, "matching a pattern takes too many steps",
                  "Write the pattern without a back-reference."));
}

uint64_t Evaluator::count_valid(const Node& node, const Value& array) {
  Tally tally;
  for (const Value item : array.items()) tally.add(evaluate(node, item));
  return tally.certain;
}

void Evaluator::note_unknown(const Node& node, const Keyword& keyword) {
  unknown_node_ = &node;
  unknown_keyword_ = &keyword;
}

Truth Evaluator::examine(const Node& first, const Value& value, Marks marks) {
  // Most references stand alone, and need no call of their own. A shared one has to be remembered.
  const bool is_link =
      first.kinds == kind_bit(Kind::Ref) && first.keywords.size() == 1 && !first.is_shared;
  const Node* node = is_link ? first.keywords[0].schema : &first;
  ++work_;
  if (!has_type(node->types, value)) return Truth::No;
  const uint64_t kinds = node->kinds & kinds_concerning(value) & ~kind_bit(Kind::Type);
  if (kinds == 0) return Truth::Yes;
  if (value.unread() != nullptr) json::read_parts(const_cast<Value&>(value), *lazy_);
  if ((kinds & ~kApplying<Applies::Nothing>) == 0) return all_keywords(*node, value, {});
  if (stack_is_low() || remembers(*node) || has_unevaluated(*node))
    return with_subschemas(*node, value, marks);
  // Most nodes of a real schema only describe the members of an object.
  constexpr uint64_t kOfRecords =
      kind_bit(Kind::Required) | kind_bit(Kind::Properties) | kind_bit(Kind::AdditionalProperties);
  if ((kinds & ~kOfRecords) == 0 && node->has(Kind::Properties) && marks.empty())
    return record(*node, value);
  return all_keywords(*node, value, marks);
}

inline bool Evaluator::remembers(const Node& node) const {
  return remembers_all_ || (node.is_shared && work_ >= kWorkBeforeRemembering);
}

inline Truth Evaluator::record(const Node& node, const Value& object) {
  const Keyword* keyword = node.keywords.data();
  for (; keyword->kind != Kind::Properties; ++keyword) {
    if (keyword->kind == Kind::Required && !has_all(object, keyword->value)) return Truth::No;
  }
  return keyword->index != nullptr ? members_by_name(node, *keyword, object)
                                   : members(node, *keyword, object, {});
}

[[gnu::noinline]] Truth Evaluator::with_subschemas(const Node& node, const Value& value,
                                                   Marks marks) {
  if (stack_is_low()) return on_spare_stack([&] { return with_subschemas(node, value, marks); });
  if (remembers(node)) return remembering(node, value, marks);
  return has_unevaluated(node) ? with_own_marks(node, value, marks)
                               : all_keywords(node, value, marks);
}

Truth Evaluator::remembering(const Node& node, const Value& value, Marks marks) {
  const Question question{&node, value, !marks.empty()};
  if (answers_) {
    if (const auto known = answers_->find(question); known != answers_->end()) {
      merge(marks, known->second.marks, Truth::Yes);
      return known->second.valid;
    }
  }
  const uint64_t before = work_;
  Answer answer{.marks = std::vector<Truth>(marks.size())};
  const Truth valid = answer.valid = has_unevaluated(node)
                                         ? with_own_marks(node, value, answer.marks)
                                         : all_keywords(node, value, answer.marks);
  if (!marks.empty()) merge(marks, answer.marks, Truth::Yes);
  if (work_ - before >= kWorthRemembering) {
    if (!answers_) answers_ = std::make_unique<Answers>();
    answers_->emplace(question, std::move(answer));
    work_ = before;  // from now on it costs its callers next to nothing
  }
  return valid;
}

// A node's unevaluated keywords must not see what its neighbours have marked.
Truth Evaluator::with_own_marks(const Node& node, const Value& value, Marks marks) {
  std::vector<Truth> own(part_count(value));
  const Truth valid = all_keywords(node, value, own);
  merge(marks, own, Truth::Yes);
  return valid;
}

// For the keywords that compare containers.
inline const Value& Evaluator::whole(const Value& value) {
  if (lazy_ != nullptr && part_count(value) > 0)
    json::read_whole(const_cast<Value&>(value), *lazy_);
  return value;
}

[[gnu::always_inline]] inline Truth Evaluator::check(const Node& node, const Keyword& keyword,
                                                     const Value& value, Marks marks) {
  // clang-format off
  switch (keyword.kind) {
    case Kind::Never: return Truth::No;
    case Kind::Type: return truth_of(has_type(keyword.types, value));
    case Kind::Enum: return truth_of(lists(keyword, whole(value)));
    case Kind::Rule: {
      const Truth valid = has_type(keyword.types, value) ? keyword.rule().check(whole(value)) : Truth::Yes;
      if (valid == Truth::Unknown) note_unknown(node, keyword);
      return valid;
    }
    case Kind::Minimum: return truth_of(value.number() >= keyword.value.number());
    case Kind::ExclusiveMinimum: return truth_of(value.number() > keyword.value.number());
    case Kind::Maximum: return truth_of(value.number() <= keyword.value.number());
    case Kind::ExclusiveMaximum: return truth_of(value.number() < keyword.value.number());
    case Kind::MultipleOf: return truth_of(value.number().is_multiple_of(keyword.value.number()));
    case Kind::MinLength: return truth_of(has_min_length(value.string(), bound_of(keyword)));
    case Kind::MaxLength: return truth_of(!has_min_length(value.string(), bound_of(keyword) + 1));
    case Kind::Pattern: {
      const Truth valid = keyword.pattern->match(value.string());
      if (valid == Truth::Unknown) note_unknown(node, keyword);
      return valid;
    }
    case Kind::MinItems:
    case Kind::MinProperties: return truth_of(part_count(value) >= bound_of(keyword));
    case Kind::MaxItems:
    case Kind::MaxProperties: return truth_of(part_count(value) <= bound_of(keyword));
    case Kind::UniqueItems: return truth_of(!first_repeat(whole(value).items()));
    case Kind::PrefixItems:
    case Kind::Items: return items(node, keyword, value, marks);
    case Kind::Contains: return contains(node, keyword, value, marks);
    case Kind::Required: return truth_of(has_all(value, keyword.value));
    case Kind::DependentRequired: return truth_of(has_dependencies(value, keyword.value));
    case Kind::Properties:
      if (keyword.index != nullptr && !node.has(Kind::PatternProperties) && marks.empty())
        return members_by_name(node, keyword, value);
      [[fallthrough]];
    case Kind::PatternProperties:
    case Kind::AdditionalProperties: return members(node, keyword, value, marks);
    case Kind::PropertyNames: return names(keyword, value);
    case Kind::Ref: return evaluate(*keyword.schema, value, marks);
    case Kind::AllOf:
    case Kind::DependentSchemas: return all_of(keyword, value, marks);
    case Kind::AnyOf: return any_of(keyword, value, marks);
    case Kind::OneOf: return one_of(keyword, value, marks);
    case Kind::Not: return !evaluate(*keyword.schema, value);
    case Kind::If: return conditional(node, keyword, value, marks);
    case Kind::UnevaluatedItems:
    case Kind::UnevaluatedProperties: return unevaluated(keyword, value, marks);
    case Kind::MinContains:
    case Kind::MaxContains:
    case Kind::Then:
    case Kind::Else: break;
  }
  // clang-format on
  return Truth::Yes;
}

Truth Evaluator::evaluate(const Node& node, const Keyword& keyword, const Value& value,
                          Marks marks) {
  return check(node, keyword, value, marks);
}

Truth Evaluator::all_keywords(const Node& node, const Value& value, Marks marks) {
  Truth valid = Truth::Yes;
  uint64_t kinds = kinds_concerning(value);
  // Then `properties` stands for the other two.
  if (node.has(Kind::Properties))
    kinds &= ~(kind_bit(Kind::PatternProperties) | kind_bit(Kind::AdditionalProperties));
  for (const Keyword& keyword : node.keywords.subspan(node.has(Kind::Type) ? 1 : 0)) {
    if ((kinds & kind_bit(keyword.kind)) == 0) continue;
    valid = valid & check(node, keyword, value, marks);
    if (valid == Truth::No) break;
  }
  return valid;
}

bool Evaluator::lists(const Keyword& keyword, const Value& value) {
  constexpr size_t kFewValues = 4;
  const auto values = keyword.value.items();
  if (values.size() > kFewValues) {
    if (const KeywordIndex* index = schema_.index(keyword)) return index->lists(value);
    poll(std::ssize(values));
  }
  return std::ranges::any_of(values, [&](Value each) { return json::same_value(each, value); });
}

Truth Evaluator::items(const Node& node, const Keyword& keyword, const Value& array, Marks marks) {
  Truth valid = Truth::Yes;
  work_ += array.items().size();
  for_each_item_schema(node, keyword, array,
                       [&](const Keyword&, size_t i, const Node& schema, Truth) {
                         if (!marks.empty()) marks[i] = Truth::Yes;
                         valid = valid & evaluate(schema, array.items()[i]);
                         return valid != Truth::No;
                       });
  return valid;
}

Truth Evaluator::contains(const Node& node, const Keyword& keyword, const Value& array,
                          Marks marks) {
  const Keyword* min = node.find(Kind::MinContains);
  const Keyword* max = node.find(Kind::MaxContains);
  const uint64_t least = min != nullptr ? bound_of(*min) : 1;
  const uint64_t most = max != nullptr ? bound_of(*max) : UINT64_MAX;
  const bool marking = keyword.marks_evaluated && !marks.empty();
  work_ += array.items().size();
  Tally tally;
  for (size_t i = 0; i < array.items().size() && tally.certain <= most; ++i) {
    if (!marking && max == nullptr && tally.certain >= least) break;
    const Truth valid = evaluate(*keyword.schema, array.items()[i]);
    tally.add(valid);
    if (marking) marks[i] = marks[i] | valid;
  }
  return tally.within(least, most);
}

// The usual case of members(), in which each member has at most one subschema and needs no mark.
Truth Evaluator::members_by_name(const Node& node, const Keyword& properties, const Value& object) {
  const KeywordIndex& index = *properties.index;
  // Without patterns, it is the next keyword.
  const Node* additional = node.has(Kind::AdditionalProperties) ? (&properties)[1].schema : nullptr;
  Truth valid = Truth::Yes;
  work_ += object.members().size();
  for (const json::Member& member : object.members()) {
    const Node* schema = index.property(member.name);
    if (schema == nullptr) schema = additional;
    if (schema == nullptr) {
      poll();
      continue;
    }
    valid = valid & evaluate(*schema, member.value);
    if (valid == Truth::No) break;
  }
  return valid;
}

Truth Evaluator::members(const Node& node, const Keyword& first, const Value& object, Marks marks) {
  MemberKeywords keywords(node.keywords);
  if (&first != keywords.first()) return Truth::Yes;
  if (keywords.properties != nullptr) keywords.index = schema_.index(*keywords.properties);
  Truth valid = Truth::Yes;
  work_ += object.members().size();
  for_each_member_schema(
      keywords, object, [&](const Keyword&, size_t i, const Node& schema, Truth applies) {
        if (applies == Truth::Unknown) note_unknown(node, *keywords.patterns);
        if (!marks.empty())
          marks[i] = marks[i] | applies | truth_of(keywords.additional != nullptr);
        valid = valid & (evaluate(schema, object.members()[i].value) | !applies);
        return valid != Truth::No;
      });
  return valid;
}

Truth Evaluator::names(const Keyword& keyword, const Value& object) {
  Truth valid = Truth::Yes;
  for (const json::Member& member : object.members()) {
    valid = valid & evaluate(*keyword.schema, Value::of_string(member.name));
    if (valid == Truth::No) break;
  }
  return valid;
}

Truth Evaluator::unevaluated(const Keyword& keyword, const Value& value, Marks marks) {
  Truth valid = Truth::Yes;
  poll(static_cast<int64_t>(marks.size() / 16));
  for (size_t i = 0; i < marks.size() && valid != Truth::No; ++i) {
    if (marks[i] == Truth::Yes) continue;
    valid = valid & (marks[i] | evaluate(*keyword.schema, part_at(value, i)));
    marks[i] = Truth::Yes;
  }
  return valid;
}

Truth Evaluator::all_of(const Keyword& keyword, const Value& value, Marks marks) {
  Truth valid = Truth::Yes;
  for (const Edge& edge : branches(keyword, value)) {
    if (!applies_to(keyword, edge, value)) continue;
    valid = valid & evaluate(*edge.schema, value, marks);
    if (valid == Truth::No) break;
  }
  return valid;
}

// A subschema that may fail without failing its parent: its marks count only as far as it holds.
Truth Evaluator::branch(const Node& node, const Value& value, Marks marks, Truth taken) {
  if (marks.empty()) return evaluate(node, value);
  std::vector<Truth> own(marks.size());
  const Truth valid = evaluate(node, value, own);
  merge(marks, own, valid & taken);
  return valid;
}

Truth Evaluator::any_of(const Keyword& keyword, const Value& value, Marks marks) {
  Truth valid = Truth::No;
  for (const Edge& edge : branches(keyword, value)) {
    valid = valid | branch(*edge.schema, value, marks);
    if (valid == Truth::Yes && marks.empty()) break;
  }
  return valid;
}

Truth Evaluator::one_of(const Keyword& keyword, const Value& value, Marks marks) {
  Tally tally;
  for (const Edge& edge : branches(keyword, value)) {
    tally.add(branch(*edge.schema, value, marks));
    if (tally.certain > 1) break;
  }
  return tally.within(1, 1);
}

Truth Evaluator::conditional(const Node& node, const Keyword& keyword, const Value& value,
                             Marks marks) {
  const Truth condition = branch(*keyword.schema, value, marks);
  const auto arm = [&](Kind kind, Truth taken) {
    const Keyword* found = node.find(kind);
    return found != nullptr ? branch(*found->schema, value, marks, taken) : Truth::Yes;
  };
  if (condition != Truth::Unknown) {
    return arm(condition == Truth::Yes ? Kind::Then : Kind::Else, Truth::Yes);
  }
  const Truth then = arm(Kind::Then, Truth::Unknown);
  return then == arm(Kind::Else, Truth::Unknown) ? then : Truth::Unknown;
}

}  // namespace jsw::schema
