// An object takes its required members, some of the optional ones, and some whose names come from a
// source of strings. Members that still have something to show are nearly always taken.
#include <set>

#include "base/limits.h"
#include "sampling/sizes.h"
#include "sampling/source.h"

namespace jsw::sampling {
namespace {

using algebra::kFalse;
using algebra::Node;
using algebra::Op;
using json::Member;
using json::Type;
using json::Value;

constexpr uint64_t kUsualOptionals = 10;
constexpr int kTriesForNewName = 6;

class ObjectMaker final : public Maker {
 public:
  ObjectMaker(Workshop& shop, const Case& of, schema::NodeList nodes)
      : shop_(shop),
        terms_(shop.terms),
        nodes_(std::move(nodes)),
        sizes_(shop.terms, of.atoms, Op::MinProperties) {
    for (const Formula atom : of.atoms) read(atom, of.witness.value);
    for (const schema::Node* node : nodes_) {
      const schema::Keyword* properties = node->find(schema::Kind::Properties);
      if (properties == nullptr) continue;
      for (const schema::Edge& edge : properties->edges) named(edge.name);
    }
    for (auto& [name, member] : named_)
      (member.is_required ? required_ : optional_).push_back(&member);
    plan_regions();
  }

  std::optional<Value> make(int64_t room) override {
    if (sizes_.least > limits::kSampledMembers) return {};
    const Fill fill = choose_fill(room);
    std::vector<Named*> chosen = choose_named(fill, room);
    shop_.random.shuffle(chosen);
    const Room shares(shop_, room);
    std::vector<Member> members;
    for (Named* member : chosen) {
      Source* source = source_of(*member);
      if (source == nullptr) return {};
      const Value value = shop_.watching(member->interest, [&] {
        member->is_shown = true;
        return source->draw(shares.share(chosen.size() - members.size()));
      });
      members.push_back({member->name, value});
    }
    add_unnamed(fill, shares, members);
    if (members.size() < sizes_.least) return {};
    return Value::of_members(shop_.row_arena().copy(members));
  }

 private:
  enum class Fill : uint8_t { Fullest, Least, Usual };
  struct Named {
    std::string_view name;
    std::vector<Term> demands;
    std::optional<Source*> source;
    Interest interest;
    bool is_required = false;
    bool is_shown = false;
  };
  // Names that no keyword spells out.
  struct Region {
    Term names;
    bool is_spare = false;  // the schema merely tolerates them
    Interest interest;
  };

  Named& named(std::string_view name) {
    poll();
    return named_.try_emplace(name, Named{name}).first->second;
  }

  void demand(std::string_view name, Term schema, bool must_exist) {
    Named& member = named(name);
    member.demands.push_back(schema);
    member.is_required |= must_exist;
  }

  void read(Formula atom, Value witness) {
    const Node& node = terms_[atom];
    if (node.op == Op::Property) {
      demand(terms_.value(node.key).string(), node.args[0].negated_if(atom.negated()),
             atom.negated());
    } else if (node.op == Op::Members) {
      // If the rule is to be broken, one member does that, under the name that the witness gave it.
      rules_.push_back(atom);
      if (!atom.negated()) return;
      for (const Member& member : witness.members()) {
        if (shop_.holds(node.args[1], Value::of_string(member.name)) &&
            shop_.holds(!node.args[0], member.value)) {
          return demand(member.name, !node.args[0], true);
        }
      }
    }
  }

  void plan_regions() {
    std::vector<algebra::Literal> spelled;
    for (const auto& [name, member] : named_) spelled.push_back(terms_.name(name));
    std::vector<Term> allowed{terms_.only(Type::String, !terms_.in(spelled))};
    std::vector<Term> ruled;
    for (const Formula rule : rules_) {
      const auto args = terms_[rule].args;
      if (rule.negated() || terms_.unfold(args[0]) != kFalse) {
        ruled.push_back(args[1]);
      } else {
        allowed.push_back(!args[1]);
      }
    }
    const Term any_name = terms_.all_of(allowed);
    const auto add = [&](Term names, bool is_spare) {
      regions_.push_back({terms_.all_of(std::array{any_name, names}), is_spare});
    };
    for (const Term names : ruled) add(names, false);
    const bool is_open = allowed.size() == 1;
    add(!terms_.any_of(ruled), is_open && !(named_.empty() && ruled.empty()));
  }

  // Null if no value is known for a member of that name.
  Source* source_for(std::string_view name, const Named* member) {
    std::vector<Term> demands = member != nullptr ? member->demands : std::vector<Term>();
    std::vector<Term> wishes;
    for (const Formula rule : rules_) {
      const auto args = terms_[rule].args;
      if (shop_.holds(!args[1], Value::of_string(name))) continue;
      (rule.negated() ? wishes : demands).push_back(args[0]);
    }
    // A member that nothing else accounts for does not break a rule a second time.
    if (member == nullptr && demands.empty()) demands = wishes;
    return shop_.source(terms_.all_of(demands), schema::member_schemas(nodes_, name));
  }

  Source* source_of(Named& member) {
    if (!member.source) member.source = source_for(member.name, &member);
    return *member.source;
  }

  Fill choose_fill(int64_t room) {
    if (room <= 1) return Fill::Least;

    return std::exchange(next_fill_, next_fill_ == Fill::Fullest ? Fill::Least : Fill::Usual);
  }

  bool wants(Fill fill, const Interest& interest) {
    if (fill != Fill::Usual) return fill == Fill::Fullest;
    if (interest.is_fresh()) return shop_.random.chance(7, 8);
    return shop_.random.chance(kUsualOptionals, std::max(2 * kUsualOptionals, optional_.size()));
  }

  std::vector<Named*> choose_named(Fill fill, int64_t room) {
    std::vector<Named*> chosen = required_;
    // Those never shown come first, in case there is no room for all.
    shop_.random.shuffle(optional_);
    std::stable_partition(optional_.begin(), optional_.end(),
                          [](const Named* member) { return !member->is_shown; });
    const uint64_t most = sizes_.clamp(required_.size() + std::max<int64_t>(room - 1, 0));
    for (Named* member : optional_) {
      if (chosen.size() >= most) break;
      const bool is_wanted = chosen.size() < sizes_.least || wants(fill, member->interest);
      if (is_wanted && source_of(*member) != nullptr) chosen.push_back(member);
    }
    return chosen;
  }

  void add_unnamed(Fill fill, const Room& shares, std::vector<Member>& members) {
    std::set<std::string_view> taken;
    const auto add = [&](Region& region) {
      return members.size() < sizes_.most && shop_.watching(region.interest, [&] {
        return add_member(region, shares.share(2), taken, members);
      });
    };
    for (Region& region : regions_) {
      if (region.is_spare && shop_.stretch() == 0) continue;
      if (shares.left() <= 0 || !wants(fill, region.interest)) continue;
      for (uint64_t more = shop_.random.below(2 + shop_.stretch() / 2); add(region) && more > 0;) {
        --more;
      }
    }
    const bool shows_most = fill == Fill::Fullest && sizes_.most <= limits::kSampledMembers;
    for (Region& region : regions_) {
      while (members.size() < (shows_most ? sizes_.most : sizes_.least) && add(region)) poll();
    }
  }

  bool add_member(const Region& region, int64_t room, std::set<std::string_view>& taken,
                  std::vector<Member>& members) {
    Source* names = shop_.source(region.names, {});
    for (int tries = 0; names != nullptr && tries < kTriesForNewName; ++tries) {
      std::string_view name = names->draw(1).string();
      if (taken.contains(name)) {
        name = shop_.row_arena().copy_text(std::string(name) + std::to_string(taken.size()));
        if (!shop_.holds(region.names, Value::of_string(name))) continue;
      }
      Source* values = taken.insert(name).second ? source_for(name, nullptr) : nullptr;
      if (values == nullptr) continue;
      members.push_back({name, values->draw(room)});
      return true;
    }
    return false;
  }

  Workshop& shop_;
  algebra::Terms& terms_;
  schema::NodeList nodes_;
  Sizes sizes_;
  std::map<std::string_view, Named> named_;
  std::vector<Named*> required_;
  std::vector<Named*> optional_;
  std::vector<Formula> rules_;  // of the operator Members
  std::vector<Region> regions_;
  Fill next_fill_ = Fill::Fullest;
};

}  // namespace

std::unique_ptr<Maker> object_maker(Workshop& shop, const Case& of, schema::NodeList nodes) {
  return std::make_unique<ObjectMaker>(shop, of, std::move(nodes));
}

}  // namespace jsw::sampling
