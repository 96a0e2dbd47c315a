// Picks among the examples and the cases of a schema, and leaves the value to the case's sampler.
#include "base/invariant.h"
#include "base/limits.h"
#include "base/stack.h"
#include "questions/hints/completion.h"
#include "regex/formats.h"
#include "sampling/samplers.h"

namespace jsw::sampling {
namespace {

constexpr size_t kMostGiven = 16;
constexpr int64_t kMostValuesInRow = 20'000;  // after these, only the solver's witnesses are used
constexpr int kMostOpenDraws = 6;             // of one sampler, inside each other
constexpr int kTriesPerValue = 3;

bool is_container(Value value) { return value.is(Type::Array) || value.is(Type::Object); }

bool is_storable_scalar(Value value) {
  return !is_container(value) &&
         witness::Witness::of_scalar(value).existence == witness::Existence::Built;
}

// Null, the booleans, or the values of an `enum`.
class ListSampler final : public CaseSampler {
 public:
  ListSampler(SharedState& shared, const Case& of, const std::vector<Value>& values)
      : shared_(shared) {
    for (const Value value : values) {
      if (is_storable_scalar(value) && shared.meets(of.atoms, value)) values_.add(value);
    }
  }

  std::optional<Value> make(int64_t /*budget*/) override {
    if (const auto value = values_.next(shared_)) return value;
    if (shared_.temperature() > 0) return shared_.random.pick(values_.all());
    // Drawing from a bag with each value twice keeps them even, and lets them repeat.
    if (bag_.empty()) {
      bag_.assign(values_.all().begin(), values_.all().end());
      bag_.insert(bag_.end(), values_.all().begin(), values_.all().end());
      shared_.random.shuffle(bag_);
    }
    const Value value = bag_.back();
    bag_.pop_back();
    return value;
  }

 private:
  SharedState& shared_;
  ShowOnce values_;
  std::vector<Value> bag_;
};

std::vector<Value> listed_values(const algebra::Terms& terms, const Case& of) {
  if (of.witness.value.is(Type::Null)) return {Value()};
  if (of.witness.value.is(Type::Boolean))
    return {Value::of_boolean(false), Value::of_boolean(true)};
  std::vector<Value> values;
  for (const Formula atom : of.atoms) {
    if (terms[atom].op != algebra::Op::In || atom.negated()) continue;
    for (const auto literal : terms.set(terms[atom])) values.push_back(terms.value(literal));
    break;
  }
  return values;
}

std::unique_ptr<CaseSampler> case_sampler(SharedState& shared, const Case& of, const Hints& given) {
  const Value value = of.witness.value;
  if (const auto listed = listed_values(shared.terms, of); !listed.empty()) {
    return std::make_unique<ListSampler>(shared, of, listed);
  }
  const Hints hints{questions::applying_to(value, given.nodes, shared.validator), given.name};
  if (value.is(Type::Number)) return number_sampler(shared, of, hints);
  if (value.is(Type::String)) return string_sampler(shared, of, hints);
  return (value.is(Type::Array) ? array_sampler : object_sampler)(shared, of, hints);
}

bool names_type(schema::NodeSpan nodes, json::Type type) {
  return std::ranges::any_of(nodes, [&](const schema::Node* node) {
    const schema::Keyword* keyword = node->find(schema::Kind::Type);
    return keyword != nullptr && (keyword->types & schema::type_bit(type)) != 0;
  });
}

}  // namespace

SchemaSampler::SchemaSampler(SharedState& shared, Term schema, Hints hints, Value witness)
    : shared_(shared),
      schema_(schema),
      hints_(std::move(hints)),
      witness_(witness),
      cases_(shared.solver, shared.random) {
  const schema::NodeList in_place =
      schema::with_in_place(hints_.nodes, [](const schema::Node&) { return true; });
  plan_types(in_place);
  for (const schema::Node* node : in_place) {
    collect_examples(*node);
    collect_suggestions(*node);
  }
}

// A schema without `type` allows every type that its keywords do not constrain. Its author seldom
// meant those, so they come last.
void SchemaSampler::plan_types(schema::NodeSpan nodes) {
  std::vector<Type> free;
  bool constrains_some = false;
  for (const Type type : json::kTypes) {
    const Formula part = shared_.terms.part(schema_, type);
    if (part == kTrue) free.push_back(type);
    if (part == kTrue || part == kFalse) continue;
    cases_.add(type, part);
    constrains_some = true;
  }
  shared_.random.shuffle(free);

  const bool has_format = regex::format_pattern(questions::format_of(nodes)) != nullptr;
  const bool has_members = questions::some_has(nodes, schema::Kind::Properties);
  const bool names_any = std::ranges::any_of(free, [&](Type t) { return names_type(nodes, t); });
  const auto is_meant = [&](Type type) {
    if (free.size() < std::size(json::kTypes) - 2 || names_type(nodes, type)) return true;
    if (has_format || has_members) return type == (has_format ? Type::String : Type::Object);
    return !constrains_some && !names_any && type != Type::Null;
  };
  for (const Type type : free) {
    // All types but one is how a negated schema says "the wrong type", which is one rule.
    const bool is_more_of_the_same = free.size() == std::size(json::kTypes) - 1 && type != free[0];
    Priority& priority = priorities_.at(static_cast<size_t>(type));
    priority = is_more_of_the_same ? Priority::Rare : Priority::Usual;
    const bool hides_members = shared_.all_optional && type == Type::Null;
    if (!is_meant(type) || hides_members) priority = Priority::LastResort;
    cases_.add(type, kTrue);
  }
}

void SchemaSampler::collect_examples(const schema::Node& node) {
  const std::string_view format = questions::format_of(std::array{&node});
  const auto offer = [&](Value value) {
    const bool is_good = given_.all().size() < kMostGiven && questions::honours(value, format) &&
                         shared_.holds(schema_, value);
    if (is_good) given_.add(value);
    return is_good;
  };
  for (const auto examples : {questions::example_of(node), questions::examples_of(node)}) {
    for (const Value example : examples) {
      poll();
      if (offer(example) && !is_container(example)) examples_.push_back(example);
    }
  }
  for (const Value value : questions::default_of(node)) offer(value);
}

// The term of "one of these strings, or any string" has lost the list, which is worth showing.
void SchemaSampler::collect_suggestions(const schema::Node& node) {
  const schema::Keyword* listed = node.find(schema::Kind::Enum);
  if (listed == nullptr) return;
  for (const Value value : listed->value.items()) {
    poll();
    if (shared_.terms.part(schema_, value.type()) != kTrue || !is_storable_scalar(value)) continue;
    given_.add(value);
    examples_.push_back(value);
  }
}

Value SchemaSampler::draw(int64_t budget) {
  if (stack_is_low()) return on_spare_stack([&] { return draw(budget); });
  poll(4);
  if (++shared_.values_in_row > kMostValuesInRow || open_draws_ == kMostOpenDraws) return witness_;
  if (const auto given = given_.next(shared_)) return *given;
  const Term own = shared_.terms.unfold(schema_);
  const int outer = shared_.recursion;
  const bool recurs =
      shared_.all_optional && std::ranges::find(shared_.path, own) != shared_.path.end();
  if (recurs && outer + 1 >= limits::kOptionalRecursion) budget = 0;
  const bool is_tight = budget <= 1 || open_draws_ + 2 >= kMostOpenDraws;
  Choice* choice = is_tight && open_draws_ > 0 ? smallest_choice() : new_choice();
  if (choice == nullptr) choice = growing_choice();
  if (choice == nullptr) {
    if (!examples_.empty() && shared_.random.chance(1, 4 + shared_.temperature())) {
      return shared_.random.pick(examples_);
    }
    choice = random_choice();
  }
  if (choice == nullptr) return witness_;
  ++open_draws_;
  shared_.path.push_back(own);
  shared_.recursion += recurs ? 1 : 0;
  // A container with no budget can cover nothing, so that draw does not count as idle.
  const bool is_fair = !is_tight || !is_container(choice->witness.value);
  const Value value =
      is_fair ? shared_.tracking(choice->coverage, [&] { return make(*choice, budget); })
              : make(*choice, 0);
  shared_.recursion = outer;
  shared_.path.pop_back();
  --open_draws_;
  return value;
}

Value SchemaSampler::make(Choice& choice, int64_t budget) {
  for (int tries = 0; tries < kTriesPerValue; ++tries) {
    if (const auto value = choice.sampler->make(budget)) return *value;
  }
  return choice.witness.value;
}

SchemaSampler::Choice* SchemaSampler::new_choice() {
  while (const std::optional<Case> next = cases_.next()) {
    const auto type = static_cast<size_t>(next->witness.value.type());
    const Priority priority = next->is_covered ? Priority::LastResort : priorities_.at(type);
    choices_.push_back({case_sampler(shared_, *next, hints_), next->witness, priority});
    if (priority != Priority::Usual) continue;
    shared_.note_covered();
    return &choices_.back();
  }
  return nullptr;
}

// Round robin among the cases whose coverage grew most recently.
SchemaSampler::Choice* SchemaSampler::growing_choice() {
  poll(std::ssize(choices_));
  Choice* latest = nullptr;
  const size_t first = turn_;
  for (size_t at = first; at < first + choices_.size(); ++at) {
    Choice& choice = choices_[at % choices_.size()];
    if (choice.priority != Priority::Usual || !choice.coverage.is_growing()) continue;
    if (latest != nullptr && latest->coverage.idle_draws <= choice.coverage.idle_draws) continue;
    latest = &choice;
    turn_ = at + 1;
  }
  return latest;
}

// Cases with many values are drawn more often than null and the booleans.
SchemaSampler::Choice* SchemaSampler::random_choice() {
  Choice* chosen = choices_.empty() ? nullptr : &choices_.front();
  uint64_t total = 0;
  for (Choice& choice : choices_) {
    if (choice.priority == Priority::LastResort && shared_.temperature() == 0) continue;
    const bool has_few =
        choice.witness.value.is(Type::Null) || choice.witness.value.is(Type::Boolean);
    const uint64_t weight = choice.priority == Priority::Usual && !has_few ? 5 : 1;
    total += weight;
    if (shared_.random.chance(weight, total)) chosen = &choice;
  }
  return chosen;
}

SchemaSampler::Choice* SchemaSampler::smallest_choice() {
  JSW_ASSERT(!choices_.empty());
  return &*std::ranges::min_element(choices_, {}, [](const Choice& choice) {
    return std::pair(choice.witness.size, choice.priority);
  });
}

}  // namespace jsw::sampling
