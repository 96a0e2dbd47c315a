#include "sampling/source.h"

#include "base/stack.h"
#include "regex/formats.h"
#include "sampling/texts.h"
#include "schema/validation/assertions.h"

namespace jsw::sampling {
namespace {

using algebra::kFalse;
using algebra::kTrue;
using json::Type;
using json::Value;

constexpr size_t kMostGiven = 16;
constexpr int64_t kMostValuesInRow = 20'000;  // after these, only the solver's witnesses are used
constexpr int kMostOpenDraws = 6;             // of one source, inside each other
constexpr int kTriesPerValue = 3;

bool is_storable_scalar(Value value) {
  return value.type() < Type::Array &&
         witness::Witness::of_scalar(value).existence == witness::Existence::Built;
}

// Null, the booleans, or the values of an `enum`.
class ListMaker final : public Maker {
 public:
  ListMaker(Workshop& shop, const Case& of, const std::vector<Value>& values) : shop_(shop) {
    for (const Value value : values) {
      if (is_storable_scalar(value) && shop.meets(of.atoms, value)) values_.add(value);
    }
  }

  std::optional<Value> make(int64_t /*room*/) override {
    if (const auto value = values_.next(shop_)) return value;
    if (shop_.stretch() > 0) return shop_.random.pick(values_.all());
    // Two packs at a time: values come evenly, and can still repeat.
    if (deck_.empty()) {
      deck_.assign(values_.all().begin(), values_.all().end());
      deck_.insert(deck_.end(), values_.all().begin(), values_.all().end());
      shop_.random.shuffle(deck_);
    }
    const Value value = deck_.back();
    deck_.pop_back();
    return value;
  }

 private:
  Workshop& shop_;
  Highlights values_;
  std::vector<Value> deck_;
};

std::vector<Value> listed_values(const algebra::Terms& terms, const Case& of) {
  if (of.witness.value.is(Type::Null)) return {Value()};
  if (of.witness.value.is(Type::Boolean)) {
    return {Value::of_boolean(false), Value::of_boolean(true)};
  }
  std::vector<Value> values;
  for (const Formula atom : of.atoms) {
    if (terms[atom].op != algebra::Op::In || atom.negated()) continue;
    for (const auto literal : terms.set(terms[atom])) values.push_back(terms.value(literal));
    break;
  }
  return values;
}

std::unique_ptr<Maker> maker_for(Workshop& shop, const Case& of, schema::NodeSpan seeds) {
  const Value value = of.witness.value;
  if (const auto listed = listed_values(shop.terms, of); !listed.empty()) {
    return std::make_unique<ListMaker>(shop, of, listed);
  }
  if (value.is(Type::Number)) return number_maker(shop, of);
  schema::NodeList nodes = schema::with_in_place(seeds, [&](const schema::Node& branch) {
    return shop.validator.evaluate(branch, value) == Truth::Yes;
  });
  if (value.is(Type::String)) return string_maker(shop, of, nodes);
  return (value.is(Type::Array) ? array_maker : object_maker)(shop, of, std::move(nodes));
}

bool names_type(schema::NodeSpan nodes, json::Type type) {
  return std::ranges::any_of(nodes, [&](const schema::Node* node) {
    const schema::Keyword* keyword = node->find(schema::Kind::Type);
    return keyword != nullptr && (keyword->types & schema::type_bit(type)) != 0;
  });
}

bool honours_format(const schema::Node* node, Value value) {
  const regex::Pattern* format = regex::format_pattern(format_of({&node, 1}));
  return format == nullptr || !value.is(Type::String) || format->match(value.string()) != Truth::No;
}

}  // namespace

Source::Source(Workshop& shop, Term schema, schema::NodeList nodes, Value witness)
    : shop_(shop),
      schema_(schema),
      nodes_(std::move(nodes)),
      witness_(witness),
      cases_(shop.solver, shop.random) {
  const schema::NodeList in_place =
      schema::with_in_place(nodes_, [](const schema::Node&) { return true; });
  plan_types(in_place);
  for (const schema::Node* node : in_place) {
    if (node->has_hints) collect_examples(*node);
    collect_suggestions(*node);
  }
}

// A schema without `type` allows the types that it does not speak of, but hardly means them.
void Source::plan_types(schema::NodeSpan nodes) {
  std::vector<Type> free;
  bool speaks = false;
  for (const Type type : json::kTypes) {
    const Formula part = shop_.terms.part(schema_, type);
    if (part == kTrue) free.push_back(type);
    if (part == kTrue || part == kFalse) continue;
    cases_.add(type, part);
    speaks = true;
  }
  shop_.random.shuffle(free);

  const bool has_format = !format_of(nodes).empty();
  const bool has_members = std::ranges::any_of(nodes, [](const schema::Node* node) {
    return node->find(schema::Kind::Properties) != nullptr;
  });
  const bool names_any = std::ranges::any_of(free, [&](Type t) { return names_type(nodes, t); });
  const auto is_meant = [&](Type type) {
    if (free.size() < std::size(json::kTypes) - 2 || names_type(nodes, type)) return true;
    if (has_format || has_members) return type == (has_format ? Type::String : Type::Object);
    return !speaks && !names_any && type != Type::Null;
  };
  for (const Type type : free) {
    // All types but one is how a negated schema says "the wrong type", which is one rule.
    const bool is_more_of_the_same = free.size() == std::size(json::kTypes) - 1 && type != free[0];
    Rank& rank = ranks_.at(static_cast<size_t>(type));
    rank = is_more_of_the_same ? Rank::Occasional : Rank::Featured;
    if (!is_meant(type)) rank = Rank::Spare;
    cases_.add(type, kTrue);
  }
}

void Source::collect_examples(const schema::Node& node) {
  const auto offer = [&](Value value) {
    const bool is_good = given_.all().size() < kMostGiven && honours_format(&node, value) &&
                         shop_.holds(schema_, value);
    if (is_good) given_.add(value);
    return is_good;
  };
  const Value* examples = node.source->find("examples");
  if (examples != nullptr && examples->is(Type::Array)) {
    for (const Value example : examples->items()) {
      poll();
      if (offer(example) && example.type() < Type::Array) examples_.push_back(example);
    }
  }
  if (const Value* fallback = node.source->find("default")) offer(*fallback);
}

// "One of these strings, or any other" leaves no trace of the list in the term.
void Source::collect_suggestions(const schema::Node& node) {
  const schema::Keyword* listed = node.find(schema::Kind::Enum);
  if (listed == nullptr) return;
  for (const Value value : listed->value.items()) {
    poll();
    if (shop_.terms.part(schema_, value.type()) != kTrue || !is_storable_scalar(value)) continue;
    given_.add(value);
    examples_.push_back(value);
  }
}

Value Source::draw(int64_t room) {
  if (stack_is_low()) return on_spare_stack([&] { return draw(room); });
  poll(4);
  if (++shop_.values_in_row > kMostValuesInRow || open_draws_ == kMostOpenDraws) return witness_;
  if (const auto given = given_.next(shop_)) return *given;
  const bool is_cramped = room <= 1 || open_draws_ + 2 >= kMostOpenDraws;
  Option* option = is_cramped && open_draws_ > 0 ? smallest_option() : new_option();
  if (option == nullptr) option = fresh_option();
  if (option == nullptr) {
    if (!examples_.empty() && shop_.random.chance(1, 2 + shop_.stretch())) {
      return shop_.random.pick(examples_);
    }
    option = random_option();
  }
  if (option == nullptr) return witness_;
  ++open_draws_;
  // A container without room has no chance to show anything, so that draw is not held against it.
  const bool is_fair = !is_cramped || option->witness.value.type() < Type::Array;
  const Value value = is_fair
                          ? shop_.watching(option->interest, [&] { return make(*option, room); })
                          : make(*option, 0);
  --open_draws_;
  return value;
}

Value Source::make(Option& option, int64_t room) {
  for (int tries = 0; tries < kTriesPerValue; ++tries) {
    if (const auto value = option.maker->make(room)) return *value;
  }
  return option.witness.value;
}

Source::Option* Source::new_option() {
  while (const std::optional<Case> next = cases_.next()) {
    const auto type = static_cast<size_t>(next->witness.value.type());
    const Rank rank = next->is_covered ? Rank::Spare : ranks_.at(type);
    options_.push_back({maker_for(shop_, *next, nodes_), next->witness, rank});
    if (rank != Rank::Featured) continue;
    shop_.note_novelty();
    return &options_.back();
  }
  return nullptr;
}

// Of the cases that showed something new most lately, the next in turn.
Source::Option* Source::fresh_option() {
  poll(std::ssize(options_));
  Option* freshest = nullptr;
  const size_t first = turn_;
  for (size_t at = first; at < first + options_.size(); ++at) {
    Option& option = options_[at % options_.size()];
    if (option.rank != Rank::Featured || !option.interest.is_fresh()) continue;
    if (freshest != nullptr && freshest->interest.dull_draws <= option.interest.dull_draws)
      continue;
    freshest = &option;
    turn_ = at + 1;
  }
  return freshest;
}

// Cases with many values are drawn more often than null and the booleans.
Source::Option* Source::random_option() {
  Option* chosen = options_.empty() ? nullptr : &options_.front();
  uint64_t total = 0;
  for (Option& option : options_) {
    if (option.rank == Rank::Spare && shop_.stretch() == 0) continue;
    const bool is_rich =
        option.rank == Rank::Featured && option.witness.value.type() > Type::Boolean;
    const uint64_t weight = is_rich ? 5 : 1;
    total += weight;
    if (shop_.random.chance(weight, total)) chosen = &option;
  }
  return chosen;
}

Source::Option* Source::smallest_option() {
  return &*std::ranges::min_element(options_, {}, [](const Option& option) {
    return std::pair(option.witness.size, option.rank);
  });
}

}  // namespace jsw::sampling
