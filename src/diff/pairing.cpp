#include "diff/pairing.h"

#include <map>
#include <set>

#include "base/budget.h"
#include "base/limits.h"
#include "json/text.h"
#include "schema/applicable.h"
#include "schema/schema.h"
#include "schema/wording.h"

namespace jsw::diff {
namespace {

using algebra::Op;

// In percent of likeness. Branches that share a value are alike if they are plausibly so.
constexpr size_t kAlike = 50;
constexpr size_t kPlausible = 20;
constexpr size_t kInPlace = 10;  // the bonus for the same index

// Tags inside other members are looked for in this many properties of a branch.
constexpr size_t kMostNestedProperties = 256;

void add_tags(const schema::Node& node, const std::string& path, int depth_left, size_t& room,
              std::vector<Tag>& tags) {
  for (const schema::Node* holder : schema::with_in_place(std::array{&node})) {
    const schema::Keyword* values = holder->find(schema::Kind::Enum);
    if (values != nullptr && values->value.items().size() == 1 && !path.empty()) {
      tags.push_back({path, values->value.items()[0]});
      return;
    }
    const schema::Keyword* properties = holder->find(schema::Kind::Properties);
    if (properties == nullptr || depth_left == 0) continue;
    for (const schema::Edge& edge : properties->edges) {
      if (!path.empty() && (room == 0 || room-- == 0)) return;
      add_tags(*edge.schema, (path.empty() ? path : path + '.') + schema::shown(edge.name),
               depth_left - 1, room, tags);
    }
  }
}

// What a branch is known by.
struct Traits {
  enum class Sort : uint8_t { Types, Conjunct, Name };
  using One = std::pair<Sort, uint32_t>;
  std::set<One> all;
  std::set<algebra::Literal> own_names;  // those that no other branch of its union has
  std::map<std::string, json::Value> tags;
};

// The traits of the branches of one union.
class Survey {
 public:
  Survey(algebra::Terms& terms, std::span<const Branch> branches) {
    std::map<Traits::One, size_t> holders;
    for (const Branch& branch : branches) {
      const Traits& own = traits.emplace_back(traits_of(terms, branch));
      for (const Traits::One& one : own.all) ++holders[one];
      for (const auto& [path, value] : own.tags) {
        ++by_path_[path];
        ++by_tag_[{path, json::to_text(value)}];
      }
    }
    for (Traits& own : traits) {
      for (const auto& [sort, key] : own.all) {
        poll();
        if (sort == Traits::Sort::Name && holders[{sort, key}] == 1) own.own_names.insert(key);
      }
    }
    for (const auto& [one, count] : holders) {
      if (count > 1 && 2 * count > branches.size()) common.insert(one);
    }
  }

  size_t holders_of(const std::string& path, json::Value value) const {
    const auto found = by_tag_.find({path, json::to_text(value)});
    return found == by_tag_.end() ? 0 : found->second;
  }
  // Whether several branches have a tag at that path, and all have this one.
  bool is_shared(const std::string& path, json::Value value) const {
    return by_path_.at(path) > 1 && holders_of(path, value) == by_path_.at(path);
  }

  std::vector<Traits> traits;
  std::set<Traits::One> common;  // most branches have them

 private:
  static Traits traits_of(algebra::Terms& terms, const Branch& branch) {
    Traits traits;
    uint32_t types = 0;
    for (const json::Type type : json::kTypes) {
      const Formula part = terms.part(branch.term, type);
      if (part == algebra::kFalse) continue;
      types |= schema::type_bit(type);
      for (const Formula conjunct : terms.conjuncts_of(part)) {
        poll();
        traits.all.emplace(Traits::Sort::Conjunct, conjunct.bits());
        if (terms[conjunct].op == Op::Property)
          traits.all.emplace(Traits::Sort::Name, terms[conjunct].key);
      }
    }
    traits.all.emplace(Traits::Sort::Types, types);
    for (Tag& tag : tags_of(*branch.node)) traits.tags.emplace(std::move(tag.path), tag.value);
    return traits;
  }

  std::map<std::string, size_t> by_path_;
  std::map<std::pair<std::string, std::string>, size_t> by_tag_;
};

// The rarest tag of a branch. Of two that are as rare, a word is a likelier tag than a version.
std::optional<Tag> telling_tag(const Traits& traits, const Survey& own, const Survey& other) {
  std::optional<Tag> best;
  std::tuple<size_t, size_t, bool, size_t> best_rank;
  for (const auto& [path, value] : traits.tags) {
    poll();
    const bool is_word = value.is(json::Type::String) && value.string() >= "A";
    const std::tuple rank(own.holders_of(path, value), std::ranges::count(path, '"'), !is_word,
                          other.holders_of(path, value));
    if (own.is_shared(path, value) || (best && rank >= best_rank)) continue;
    best = {path, value};
    best_rank = rank;
  }
  return best;
}

class Pairing {
 public:
  Pairing(witness::Solver& solver, std::span<Branch> left, std::span<Branch> right)
      : solver_(solver), left_(left), right_(right) {}

  void run() {
    by_key([](const Branch& branch) { return std::optional(branch.term); });
    if (unpaired(left_).empty() && unpaired(right_).empty()) return;
    const Survey left(solver_.terms(), left_);
    const Survey right(solver_.terms(), right_);
    describe(left_, left, right);
    describe(right_, right, left);
    by_key(
        [&](const Branch& branch) -> std::optional<std::string> {
          const auto is_single = [&](const Survey& survey) {
            return survey.holders_of(branch.tag->path, branch.tag->value) == 1;
          };
          if (!branch.tag || !is_single(left) || !is_single(right)) return {};
          return branch.tag->path + json::to_text(branch.tag->value);
        },
        [&](size_t i, size_t j) { return !differ_in_tag(left, i, right, j); });
    // Only the name counts, since definitions move from `definitions` to `$defs`, or to a file.
    by_key([](const Branch& branch) -> std::optional<std::string> {
      const schema::Node& target = schema::behind_references(*branch.node);
      if (&target == branch.node) return {};
      const std::string pointer = schema::Schema::pointer(target);
      return pointer.substr(pointer.rfind('/') + 1);
    });
    by_likeness(left, right);
  }

 private:
  void describe(std::span<Branch> branches, const Survey& own, const Survey& other) {
    for (const size_t at : unpaired(branches)) {
      const Traits& traits = own.traits[at];
      branches[at].tag = telling_tag(traits, own, other);
      const auto is_required = [&](algebra::Literal name) {
        return traits.all.contains({Traits::Sort::Conjunct, solver_.terms().required(name).bits()});
      };
      const auto name = std::ranges::find_if(traits.own_names, is_required);
      if (name != traits.own_names.end())
        branches[at].own_member = solver_.terms().value(*name).string();
    }
  }

  // A constant that all the branches share can change without making them other branches.
  static bool differ_in_tag(const Survey& left, size_t i, const Survey& right, size_t j) {
    const auto& others = right.traits[j].tags;
    return std::ranges::any_of(left.traits[i].tags, [&](const auto& tag) {
      poll();
      const auto other = others.find(tag.first);
      return other != others.end() && other->second != tag.second &&
             !(left.is_shared(tag.first, tag.second) && right.is_shared(tag.first, other->second));
    });
  }

  // The share of traits in common, in percent.
  static size_t likeness(const Survey& left, size_t i, const Survey& right, size_t j) {
    const auto& a = left.traits[i].all;
    const auto& b = right.traits[j].all;
    poll(std::ssize(a));
    size_t both = 0;
    size_t telling = 0;
    for (const Traits::One& one : a) {
      if (!b.contains(one)) continue;
      ++both;
      const bool is_common = left.common.contains(one) || right.common.contains(one);
      telling += is_common && one.first != Traits::Sort::Types ? 0 : 1;
    }
    return 100 * telling / (a.size() + b.size() - 2 * both + telling);
  }

  // Whether each has members of its own, and the other has none of them.
  static bool differ_in_members(const Traits& a, const Traits& b) {
    const auto has_own_apart = [](const Traits& own, const Traits& other) {
      return !own.own_names.empty() && std::ranges::none_of(own.own_names, [&](uint32_t name) {
        return other.all.contains({Traits::Sort::Name, name});
      });
    };
    return has_own_apart(a, b) && has_own_apart(b, a);
  }

  // Pairs the branches that have the same key.
  template <class KeyOf>
  void by_key(KeyOf key_of, const std::function<bool(size_t, size_t)>& fit = {}) {
    std::multimap<decltype(key_of(left_[0])), size_t> waiting;
    for (const size_t at : unpaired(right_)) {
      if (auto key = key_of(right_[at])) waiting.emplace(std::move(key), at);
    }
    for (const size_t at : unpaired(left_)) {
      const auto [first, last] = waiting.equal_range(key_of(left_[at]));
      if (first == last || (fit && !fit(at, first->second))) continue;
      join(at, first->second);
      waiting.erase(first);
    }
  }

  void by_likeness(const Survey& left, const Survey& right) {
    const std::vector<size_t> lefts = unpaired(left_);
    const std::vector<size_t> rights = unpaired(right_);
    const bool compares_all = lefts.size() * rights.size() <= limits::kBranchComparisons;
    const bool are_last = lefts.size() == 1 && rights.size() == 1;
    std::multimap<size_t, std::pair<size_t, size_t>, std::greater<>> pairs;
    const auto consider = [&](size_t i, size_t j) {
      if (differ_in_tag(left, i, right, j)) return;
      size_t score = likeness(left, i, right, j);
      const bool is_plausible =
          score >= kPlausible ||
          ((are_last || i == j) && !differ_in_members(left.traits[i], right.traits[j]));
      const std::array both{left_[i].term, right_[j].term};
      // A branch that accepts nothing can only be known by its place.
      const bool is_dead = std::ranges::count(both, algebra::kFalse) > 0;
      if (is_dead ? i == j : is_plausible && solver_.solve(both).populated()) score += kAlike;
      if (score >= kAlike) pairs.emplace(score + (i == j ? kInPlace : 0), std::pair(i, j));
    };
    for (size_t i = 0; i < lefts.size(); ++i) {
      for (size_t j = compares_all ? 0 : i; j < rights.size() && (compares_all || j == i); ++j) {
        consider(lefts[i], rights[j]);
      }
    }
    for (const auto& [score, pair] : pairs) join(pair.first, pair.second);
  }

  static std::vector<size_t> unpaired(std::span<const Branch> branches) {
    std::vector<size_t> indexes;
    poll(std::ssize(branches));
    for (size_t at = 0; at < branches.size(); ++at) {
      if (!branches[at].partner) indexes.push_back(at);
    }
    return indexes;
  }

  void join(size_t left, size_t right) {
    poll();
    if (left_[left].partner || right_[right].partner) return;
    left_[left].partner = right;
    right_[right].partner = left;
  }

  witness::Solver& solver_;
  std::span<Branch> left_;
  std::span<Branch> right_;
};

}  // namespace

std::vector<Tag> tags_of(const schema::Node& node) {
  constexpr int kDeepestTag = 3;
  std::vector<Tag> tags;
  size_t room = kMostNestedProperties;
  add_tags(node, {}, kDeepestTag, room, tags);
  return tags;
}

void pair_branches(witness::Solver& solver, std::span<Branch> left, std::span<Branch> right) {
  Pairing(solver, left, right).run();
}

}  // namespace jsw::diff
