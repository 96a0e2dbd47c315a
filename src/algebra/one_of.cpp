#include "algebra/one_of.h"

#include <map>

#include "base/budget.h"

namespace jsw::algebra {
namespace {

using json::Type;

// A value of a tag: a literal, or one of these three.
constexpr uint64_t kNullTag = uint64_t{1} << 32;
constexpr uint64_t kFalseTag = kNullTag + 1;
constexpr uint64_t kTrueTag = kNullTag + 2;

using TagValues = std::vector<uint64_t>;

// A finite list that holds every value of the schema, if it plainly has one.
std::optional<TagValues> tag_values(Terms& terms, Term schema) {
  if (terms.part(schema, Type::Object) != kFalse || terms.part(schema, Type::Array) != kFalse) {
    return {};
  }
  TagValues values;
  for (const Type type : {Type::String, Type::Number}) {
    const Formula part = terms.part(schema, type);
    if (part == kFalse) continue;
    const auto conjuncts = terms.conjuncts_of(part);
    const auto set = std::ranges::find_if(
        conjuncts, [&](Formula f) { return terms[f].op == Op::In && !f.negated(); });
    if (set == conjuncts.end()) return {};
    std::ranges::copy(terms.set(terms[*set]), std::back_inserter(values));
  }
  if (terms.part(schema, Type::Null) != kFalse) values.push_back(kNullTag);
  if (const Formula part = terms.part(schema, Type::Boolean); part != kFalse) {
    if (part != terms.is_true()) values.push_back(kFalseTag);
    if (part != !terms.is_true()) values.push_back(kTrueTag);
  }
  return values;
}

// The only names that an object may have, if the formula plainly lists them.
std::optional<std::span<const Literal>> allowed_names(Terms& terms, const Formula& formula) {
  for (const Formula conjunct : terms.conjuncts_of(formula)) {
    const Node& node = terms[conjunct];
    if (node.op != Op::Members || conjunct.negated() || node.args[0] != kFalse) continue;
    const Formula forbidden = terms.part(node.args[1], Type::String);
    if (terms[forbidden].op == Op::In && forbidden.negated()) return terms.set(terms[forbidden]);
  }
  return {};
}

// The arms that allow a member only some values, by those values.
struct Index {
  std::vector<Formula> tagged;
  std::map<uint64_t, std::vector<Formula>> buckets;

  // How many pairs of arms it spares.
  int64_t gain() const {
    int64_t pairs = std::ssize(tagged) * (std::ssize(tagged) - 1);
    for (const auto& [value, arms] : buckets) pairs -= std::ssize(arms) * (std::ssize(arms) - 1);
    return pairs;
  }
};

class Overlap {
 public:
  explicit Overlap(Terms& terms) : terms_(terms) {}

  // Two of the arms hold. They are sorted.
  Formula two_of(std::span<const Formula> arms, int tags_left) {
    if (arms.size() < 2 || tags_left == 0) return by_names(arms);
    const std::map<Literal, Index> indexes = index(arms);
    const auto best = std::ranges::max_element(
        indexes, {}, [](const auto& entry) { return entry.second.gain(); });
    if (best == indexes.end() || best->second.gain() <= 0) return by_names(arms);
    const auto& [tagged, buckets] = best->second;

    // Two tagged arms can hold together only with the tag absent, or at a value that both allow.
    const Formula present = terms_.required(best->first);
    std::vector<Formula> optional = tagged;
    std::erase_if(optional, [&](Formula arm) {
      return std::ranges::binary_search(terms_.conjuncts_of(arm), present);
    });
    std::vector<Formula> ways{terms_.conjoin({!present, by_names(optional)})};
    for (const auto& [value, bucket] : buckets) ways.push_back(two_of(bucket, tags_left - 1));

    std::vector<Formula> untagged;
    std::ranges::set_difference(arms, tagged, std::back_inserter(untagged));
    ways.push_back(two_of(untagged, tags_left - 1));
    ways.push_back(one_of_each(tagged, untagged));
    return terms_.disjoin(ways);
  }

 private:
  Formula one_of_each(std::span<const Formula> left, std::span<const Formula> right) {
    if (left.empty() || right.empty()) return kFalse;
    return terms_.conjoin({terms_.disjoin(left), terms_.disjoin(right)});
  }

  // A closed object that requires a name can hold together only with the closed ones that allow it.
  Formula by_names(std::span<const Formula> arms) {
    constexpr size_t kFewestIndexed = 4;
    if (arms.size() < kFewestIndexed) return by_halves(arms);
    std::vector<Formula> open;
    std::vector<Formula> closed;
    std::map<Literal, std::vector<Formula>> allowing;
    for (const Formula arm : arms) {
      const auto names = allowed_names(terms_, arm);
      (names ? closed : open).push_back(arm);
      if (!names) continue;
      poll(std::ssize(*names));
      for (const Literal name : *names) allowing[name].push_back(arm);
    }
    std::vector<Formula> ways{by_halves(open), one_of_each(open, closed)};
    std::vector<Formula> unindexed;
    for (const Formula& arm : closed) {
      const std::vector<Formula>* fewest = nullptr;
      for (const Formula conjunct : terms_.conjuncts_of(arm)) {
        if (terms_[conjunct].op != Op::Property || !conjunct.negated()) continue;
        const std::vector<Formula>& rivals = allowing[terms_[conjunct].key];
        if (fewest == nullptr || rivals.size() < fewest->size()) fewest = &rivals;
      }
      if (fewest == nullptr || fewest->size() > kFewestIndexed) {
        unindexed.push_back(arm);
        continue;
      }
      for (const Formula rival : *fewest) {
        if (rival != arm) ways.push_back(terms_.conjoin({arm, rival}));
      }
    }
    ways.push_back(by_halves(unindexed));
    return terms_.disjoin(ways);
  }

  Formula by_halves(std::span<const Formula> arms) {
    if (arms.size() < 2) return kFalse;
    const auto left = arms.first(arms.size() / 2);
    const auto right = arms.subspan(left.size());
    return terms_.disjoin({by_halves(left), by_halves(right), one_of_each(left, right)});
  }

  std::map<Literal, Index> index(std::span<const Formula> arms) {
    std::map<Literal, Index> indexes;
    for (const Formula& arm : arms) {
      for (const Formula conjunct : terms_.conjuncts_of(arm)) {
        poll();
        const Node& node = terms_[conjunct];
        if (node.op != Op::Property || conjunct.negated()) continue;
        const auto values = tag_values(terms_, node.args[0]);
        if (!values) continue;
        Index& index = indexes[node.key];
        if (!index.tagged.empty() && index.tagged.back() == arm) continue;
        index.tagged.push_back(arm);
        poll(std::ssize(*values));
        for (const uint64_t value : *values) index.buckets[value].push_back(arm);
      }
    }
    return indexes;
  }

  Terms& terms_;
};

}  // namespace

Formula expand_one_of(Terms& terms, const Node& one_of) {
  constexpr int kMostTags = 3;
  const Formula two = Overlap(terms).two_of(one_of.args, kMostTags);
  return terms.conjoin({terms.disjoin(one_of.args), !two});
}

}  // namespace jsw::algebra
