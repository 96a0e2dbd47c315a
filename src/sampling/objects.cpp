// An object takes its required members, some of the optional ones, and some whose names come from a
// sampler of strings. Members that still have something to show are nearly always taken.
#include <set>

#include "base/limits.h"
#include "sampling/samplers.h"
#include "schema/validation/discriminator.h"

namespace jsw::sampling {
namespace {

using algebra::Node;
using algebra::Op;
using json::Member;

constexpr uint64_t kUsualOptionals = 10;
constexpr int kTriesForNewName = 6;

class ObjectSampler final : public CaseSampler {
 public:
  ObjectSampler(SharedState& shared, const Case& of, const Hints& hints)
      : shared_(shared),
        terms_(shared.terms),
        nodes_(hints.nodes),
        sizes_(shared.terms, of.atoms, Op::MinProperties) {
    for (const Formula atom : of.atoms) read(atom, of.witness.value);
    for (const schema::Node* node : nodes_) {
      const schema::Keyword* properties = node->find(schema::Kind::Properties);
      if (properties == nullptr) continue;
      for (const schema::Edge& edge : properties->edges) named(edge.name);
    }
    if (const auto discriminator = schema::Discriminator::among(nodes_)) demand_tag(*discriminator);
    for (auto& [name, member] : named_)
      (member.is_required ? required_ : optional_).push_back(&member);
    plan_regions();
  }

  std::optional<Value> make(int64_t budget) override {
    if (sizes_.least > limits::kSampledMembers) return {};
    const Fill fill = choose_fill(budget);
    std::vector<Named*> chosen = choose_named(fill, budget);
    shared_.random.shuffle(chosen);
    const SizeBudget shares(shared_, budget);
    std::vector<Member> members;
    for (Named* member : chosen) {
      SchemaSampler* sampler = sampler_of(*member);
      if (sampler == nullptr) return {};
      const Value value = shared_.tracking(member->coverage, [&] {
        member->is_shown = true;
        return sampler->draw(shares.share(chosen.size() - members.size()));
      });
      members.push_back({member->name, value});
    }
    add_unnamed(fill, shares, members);
    if (members.size() < sizes_.least) return {};
    const Value object = Value::of_members(shared_.row_arena().copy(members));
    return shared_.meets(checks_, object) ? std::optional(object) : std::nullopt;
  }

 private:
  enum class Fill : uint8_t { Fullest, Least, Usual };
  struct Named {
    std::string_view name;
    std::vector<Term> demands;
    std::optional<SchemaSampler*> sampler;
    Coverage coverage;
    bool is_required = false;
    bool is_shown = false;
  };
  // Names that no keyword spells out.
  struct Region {
    Term names;
    bool is_undeclared = false;  // the schema merely tolerates them
    Coverage coverage;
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

  // Only where that leaves the object valid.
  void demand_tag(const schema::Discriminator& discriminator) {
    std::vector<Value> tags;
    for (const std::string& tag : discriminator.tags_under(nodes_)) {
      tags.push_back(Value::of_string(terms_.arena().copy_text(tag)));
    }
    const auto required =
        std::ranges::count_if(named_, [](const auto& entry) { return entry.second.is_required; });
    Named tagged = named(discriminator.property());
    tagged.demands.push_back(terms_.enumeration(tags));
    tagged.is_required = tagged.is_required || std::cmp_less(required, sizes_.most);
    if (sampler_of(tagged) != nullptr) named(tagged.name) = tagged;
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
        if (shared_.holds(node.args[1], Value::of_string(member.name)) &&
            shared_.holds(!node.args[0], member.value)) {
          return demand(member.name, !node.args[0], true);
        }
      }
    } else if (node.op != Op::MinProperties) {
      checks_.push_back(atom);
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
    const auto add = [&](Term names, bool is_undeclared) {
      regions_.push_back({terms_.all_of(std::array{any_name, names}), is_undeclared});
    };
    for (const Term names : ruled) add(names, false);
    const bool is_open = allowed.size() == 1;
    add(!terms_.any_of(ruled), is_open && !(named_.empty() && ruled.empty()));
  }

  // Null if no value is known for a member of that name.
  SchemaSampler* sampler_for(std::string_view name, const Named* member) {
    std::vector<Term> demands = member != nullptr ? member->demands : std::vector<Term>();
    std::vector<Term> preferred;
    for (const Formula rule : rules_) {
      const auto args = terms_[rule].args;
      if (shared_.holds(!args[1], Value::of_string(name))) continue;
      (rule.negated() ? preferred : demands).push_back(args[0]);
    }
    // One member breaks a negated rule. Others meet it, so that a near miss has one fault.
    if (member == nullptr && demands.empty()) demands = preferred;
    return shared_.sampler(terms_.all_of(demands), {schema::member_schemas(nodes_, name),
                                                    member != nullptr ? hint_for(name) : nullptr});
  }

  SchemaSampler* sampler_of(Named& member) {
    if (!member.sampler) member.sampler = sampler_for(member.name, &member);
    return *member.sampler;
  }

  Fill choose_fill(int64_t budget) {
    if (budget <= 1) return Fill::Least;
    return std::exchange(next_fill_, next_fill_ == Fill::Fullest ? Fill::Least : Fill::Usual);
  }

  bool wants(Fill fill, const Coverage& coverage) {
    if (fill != Fill::Usual) return fill == Fill::Fullest;
    if (coverage.is_growing()) return shared_.random.chance(7, 8);
    return shared_.random.chance(kUsualOptionals, std::max(2 * kUsualOptionals, optional_.size()));
  }

  std::vector<Named*> choose_named(Fill fill, int64_t budget) {
    std::vector<Named*> chosen = required_;
    // Those never shown come first, in case there is no budget for all.
    shared_.random.shuffle(optional_);
    std::stable_partition(optional_.begin(), optional_.end(),
                          [](const Named* member) { return !member->is_shown; });
    const uint64_t most = sizes_.clamp(required_.size() + std::max<int64_t>(budget - 1, 0));
    for (Named* member : optional_) {
      if (chosen.size() >= most) break;
      const bool is_wanted =
          chosen.size() < sizes_.least || shared_.all_optional || wants(fill, member->coverage);
      if (is_wanted && sampler_of(*member) != nullptr) chosen.push_back(member);
    }
    return chosen;
  }

  void add_unnamed(Fill fill, const SizeBudget& shares, std::vector<Member>& members) {
    std::set<std::string_view> taken;
    const auto add = [&](Region& region) {
      return members.size() < sizes_.most && shared_.tracking(region.coverage, [&] {
        return add_member(region, shares.share(2), taken, members);
      });
    };
    for (Region& region : regions_) {
      if (region.is_undeclared && shared_.temperature() == 0) continue;
      if (shares.left() <= 0 || !wants(fill, region.coverage)) continue;
      for (uint64_t more = shared_.random.below(2 + shared_.temperature() / 2);
           add(region) && more > 0;) {
        --more;
      }
    }
    const bool shows_most = fill == Fill::Fullest && sizes_.most <= limits::kSampledMembers;
    for (Region& region : regions_) {
      while (members.size() < (shows_most ? sizes_.most : sizes_.least) && add(region)) poll();
    }
  }

  bool add_member(const Region& region, int64_t budget, std::set<std::string_view>& taken,
                  std::vector<Member>& members) {
    SchemaSampler* names = shared_.sampler(region.names, {});
    for (int tries = 0; names != nullptr && tries < kTriesForNewName; ++tries) {
      std::string_view name = names->draw(1).string();
      if (taken.contains(name)) {
        name = shared_.row_arena().copy_text(std::string(name) + std::to_string(taken.size()));
        if (!shared_.holds(region.names, Value::of_string(name))) continue;
      }
      SchemaSampler* values = taken.insert(name).second ? sampler_for(name, nullptr) : nullptr;
      if (values == nullptr) continue;
      members.push_back({name, values->draw(budget)});
      return true;
    }
    return false;
  }

  SharedState& shared_;
  algebra::Terms& terms_;
  schema::NodeList nodes_;
  Sizes sizes_;
  std::map<std::string_view, Named> named_;
  std::vector<Named*> required_;
  std::vector<Named*> optional_;
  std::vector<Formula> rules_;  // of the operator Members
  std::vector<Formula> checks_;
  std::vector<Region> regions_;
  Fill next_fill_ = Fill::Fullest;
};

}  // namespace

std::unique_ptr<CaseSampler> object_sampler(SharedState& shared, const Case& of,
                                            const Hints& hints) {
  return std::make_unique<ObjectSampler>(shared, of, hints);
}

}  // namespace jsw::sampling
