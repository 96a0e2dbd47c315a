// Merges the keywords for objects. The hard part is `additionalProperties`, which speaks of the
// names that its own object does not declare, and must go on doing so beside more declarations.
#include "base/budget.h"
#include "rewriting/simplifying/merger.h"

namespace jsw::rewriting {
namespace {

using regex::Pattern;
using schema::Node;
using schema::NodeList;

// The `properties`, `patternProperties` and `additionalProperties` of one object.
struct MemberSchemas {
  struct Patterned {
    const Pattern* pattern = nullptr;
    NodeList schemas;
  };
  std::map<std::string_view, NodeList> named;
  std::map<std::string_view, Patterned> patterned;
  NodeList others;

  Truth matches(std::string_view name) const {
    Truth any = Truth::No;
    for (const auto& [source, each] : patterned) {
      poll();
      any = any | each.pattern->match(name);
    }
    return any;
  }
};

void append(NodeList& to, const NodeList& more) {
  poll(1 + std::ssize(more));
  to.insert(to.end(), more.begin(), more.end());
}

MemberSchemas member_schemas_of(const Node& node) {
  MemberSchemas own;
  for (const Keyword& keyword : node.keywords) {
    if (keyword.kind == Kind::AdditionalProperties) own.others = {keyword.schema};
    for (const schema::Edge& edge : keyword.edges) {
      poll();
      if (keyword.kind == Kind::Properties) own.named[edge.name] = {edge.schema};
      if (keyword.kind == Kind::PatternProperties)
        own.patterned[edge.name] = {edge.pattern, {edge.schema}};
    }
  }
  return own;
}

MemberSchemas member_schemas_of(const Evaluated& evaluated, const Node* rest) {
  MemberSchemas own{.others = {rest}};
  poll(std::ssize(evaluated.names));
  for (const std::string_view name : evaluated.names) own.named[name];
  for (const auto& [source, pattern] : evaluated.patterns) own.patterned[source] = {pattern};
  return own;
}

class MemberMerger {
 public:
  explicit MemberMerger(Pass& pass) : pass_(pass), terms_(pass.terms()) {}

  // One object that says the same as all that it leaves in `objects`. It moves the others out.
  MemberSchemas merge(std::vector<MemberSchemas>& objects, std::vector<MemberSchemas>& apart) {
    for (;;) {
      all_ = {};
      absorbed_.clear();
      for (const MemberSchemas& object : objects) {
        for (const auto& [name, schemas] : object.named) append(all_.named[name], schemas);
        for (const auto& [source, each] : object.patterned) {
          all_.patterned[source].pattern = each.pattern;
          append(all_.patterned[source].schemas, each.schemas);
        }
        append(all_.others, object.others);
      }
      const auto misfit = std::ranges::find_if_not(
          objects, [&](const MemberSchemas& object) { return extend(object); });
      if (misfit == objects.end()) break;
      apart.push_back(std::move(*misfit));
      objects.erase(misfit);
    }
    for (const std::string_view source : absorbed_) absorb(all_.patterned.extract(source).mapped());
    return std::move(all_);
  }

 private:
  bool has_no_name(std::initializer_list<Formula> tests) {
    return pass_.contradict({terms_.only(Type::String, terms_.conjoin(tests))});
  }
  Formula matching(const MemberSchemas::Patterned& each) { return terms_.pattern(*each.pattern); }

  // Gives the object's schema for other members to the names and patterns that are new to it. False
  // if a pattern takes in both names that the object declares and names that it does not.
  bool extend(const MemberSchemas& object) {
    if (object.others.empty()) return true;
    for (auto& [name, schemas] : all_.named) {
      poll();
      const Truth is_declared = object.named.contains(name) ? Truth::Yes : object.matches(name);
      if (is_declared == Truth::Unknown) return false;
      if (is_declared == Truth::No) append(schemas, object.others);
    }
    if (all_.patterned.size() == object.patterned.size()) return true;
    std::vector<algebra::Literal> names;
    for (const auto& [name, schemas] : object.named) names.push_back(terms_.name(name));
    std::vector<Formula> tests{terms_.in(names)};
    for (const auto& [source, each] : object.patterned) tests.push_back(matching(each));
    const Formula declared = terms_.disjoin(tests);
    const Term others = pass_.term(object.others);
    for (auto& [source, foreign] : all_.patterned) {
      const Formula matches = matching(foreign);
      if (object.patterned.contains(source) || has_no_name({matches, !declared})) continue;
      const auto is_within_or_apart = [&](const auto& own) {
        return has_no_name({matching(own.second), matches}) ||
               has_no_name({matching(own.second), !matches});
      };
      const auto is_decided = [&, pattern = foreign.pattern](const auto& named) {
        return pattern->match(named.first) != Truth::Unknown;
      };
      if (pass_.contradict({others}) && std::ranges::all_of(object.patterned, is_within_or_apart) &&
          std::ranges::all_of(all_.named, is_decided)) {
        absorbed_.insert(source);
      } else if (has_no_name({matches, declared})) {
        append(foreign.schemas, object.others);
      } else if (!pass_.contradict({pass_.term(foreign.schemas), !others})) {
        return false;
      }
    }
    return true;
  }

  // A closed object admits no name for this pattern's sake, so the pattern goes, and its schemas
  // pass to the names and patterns within it.
  void absorb(const MemberSchemas::Patterned& gone) {
    for (auto& [name, schemas] : all_.named) {
      poll();
      if (gone.pattern->match(name) == Truth::Yes) append(schemas, gone.schemas);
    }
    for (auto& [source, each] : all_.patterned) {
      if (has_no_name({matching(each), !matching(gone)})) append(each.schemas, gone.schemas);
    }
  }

  Pass& pass_;
  algebra::Terms& terms_;
  MemberSchemas all_;
  std::set<std::string_view> absorbed_;
};

void write_declared(Pass& pass, const MemberSchemas& object, Subschema& out) {
  Entry named{"properties", Entry::Holds::Object};
  Entry patterned{"patternProperties", Entry::Holds::Object};
  for (const auto& [name, schemas] : object.named)
    named.children.push_back({pass.simplified(schemas), name});
  for (const auto& [source, each] : object.patterned)
    patterned.children.push_back({pass.simplified(each.schemas), source});
  if (!named.children.empty()) out.entries.push_back(std::move(named));
  if (!patterned.children.empty()) out.entries.push_back(std::move(patterned));
}

// Names in the order in which they first came.
class NameList {
 public:
  void add(Value names, const NameList& except = {}) {
    for (const Value name : names.items()) {
      poll();
      if (!except.has(name.string()) && set_.insert(name.string()).second) names_.push_back(name);
    }
  }
  bool has(std::string_view name) const { return set_.contains(name); }
  const std::vector<Value>& values() const { return names_; }

 private:
  std::vector<Value> names_;
  std::set<std::string_view> set_;
};

}  // namespace

void Merger::add_objects() {
  const std::optional<size_t> most_members = add_members();
  const std::vector<Value> required = add_required();
  add_dependent_schemas(required);
  add_counts(Kind::MinProperties, Kind::MaxProperties, required.size(), most_members);
  NodeList names = subschemas(Kind::PropertyNames);
  const Term strings = pass_.terms().only(Type::String);
  std::erase_if(names, [&](const Node* node) { return is_idle(node, strings); });
  if (!names.empty())
    out_.entries.push_back(
        schema_entry("propertyNames", pass_.simplified(names, schema::type_bit(Type::String))));
}

// Returns how many members there can be, if that is fixed.
std::optional<size_t> Merger::add_members() {
  std::vector<MemberSchemas> objects;
  NodeList varying;
  for (const Node* node : nodes_) {
    objects.push_back(member_schemas_of(*node));
    const Keyword* unevaluated = node->find(Kind::UnevaluatedProperties);
    if (unevaluated == nullptr) continue;
    const Evaluated evaluated = evaluated_by(*node, Kind::UnevaluatedProperties);
    if (evaluated.extent == Evaluated::Extent::Varying) varying.push_back(unevaluated->schema);
    if (evaluated.extent == Evaluated::Extent::Listed)
      objects.push_back(member_schemas_of(evaluated, unevaluated->schema));
  }
  std::vector<MemberSchemas> misfits;
  MemberSchemas all = MemberMerger(pass_).merge(objects, misfits);
  for (const MemberSchemas& misfit : misfits) {
    Subschema own{{schema_entry("additionalProperties", pass_.simplified(misfit.others))}};
    write_declared(pass_, misfit, own);
    apart_.push_back(pass_.graph.add(std::move(own)));
  }
  const bool is_closed = !all.others.empty() && pass_.contradict({pass_.term(all.others)});
  if (is_closed) {
    // Such a name is forbidden without being listed, unless its annotations say why.
    std::erase_if(all.named, [&](const auto& named) {
      const NodeList& schemas = named.second;
      const bool is_explained = schemas.size() == 1 && pass_.facts[schemas[0]].is_annotated;
      return !is_explained && all.matches(named.first) == Truth::No &&
             pass_.contradict({pass_.term(schemas)});
    });
  }
  write_declared(pass_, all, out_);
  add_rest(Kind::AdditionalProperties, all.others);
  add_rest(Kind::UnevaluatedProperties, varying);
  return is_closed && all.patterned.empty() ? std::optional(all.named.size()) : std::nullopt;
}

std::vector<Value> Merger::add_required() {
  NameList required;
  std::vector<json::Member> dependencies;
  for (const auto& [node, references] : conjuncts_.opened) {
    if (const Keyword* names = node->find(Kind::Required)) required.add(names->value);
    for (const Keyword& keyword : node->keywords) {
      if (keyword.kind != Kind::DependentRequired) continue;
      std::ranges::copy(keyword.value.members(), std::back_inserter(dependencies));
    }
  }
  for (const auto& [name, names] : dependencies) {
    if (required.has(name)) required.add(names);
  }
  std::map<std::string_view, NameList> dependent;
  for (const auto& [name, names] : dependencies) dependent[name].add(names, required);
  Arena& arena = pass_.graph.arena();
  std::vector<json::Member> members;
  for (const auto& [name, names] : dependent) {
    if (!names.values().empty())
      members.push_back({name, Value::of_array(arena.copy(names.values()))});
  }
  if (!members.empty()) add(Kind::DependentRequired, Value::of_members(arena.copy(members)));
  if (!required.values().empty())
    add(Kind::Required, Value::of_array(arena.copy(required.values())));
  return required.values();
}

void Merger::add_dependent_schemas(const std::vector<Value>& required) {
  constexpr Types kObjects = schema::type_bit(Type::Object);
  std::map<std::string_view, NodeList> dependent;
  for (const Node* node : nodes_) {
    for (const Keyword& keyword : node->keywords) {
      if (keyword.kind != Kind::DependentSchemas) continue;
      for (const schema::Edge& edge : keyword.edges) dependent[edge.name].push_back(edge.schema);
    }
  }
  Entry entry{"dependentSchemas", Entry::Holds::Object};
  for (const auto& [name, schemas] : dependent) {
    poll(std::ssize(required));
    const SubschemaId id = pass_.simplified(schemas, kObjects);
    if (types_ == kObjects && std::ranges::count(required, Value::of_string(name)) > 0) {
      apart_.push_back(id);
    } else if (!pass_.says_nothing(id)) {
      entry.children.push_back({id, name});
    }
  }
  if (!entry.children.empty()) out_.entries.push_back(std::move(entry));
}

}  // namespace jsw::rewriting
