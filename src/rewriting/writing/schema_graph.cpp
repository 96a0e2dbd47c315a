#include "rewriting/writing/schema_graph.h"

#include "algebra/print_outline.h"
#include "base/invariant.h"
#include "base/stack.h"
#include "base/utf8.h"

namespace jsw::rewriting {
namespace {

using json::Member;

// Keywords that read their siblings must come from one subschema.
std::string_view family_of(std::string_view keyword) {
  if (keyword == "patternProperties" || keyword == "additionalProperties") return "properties";
  if (keyword == "prefixItems") return "items";
  return keyword.ends_with("Contains") ? "contains" : keyword;
}

bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

std::string percent_encoded(std::string_view name) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string text;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    text += is_ascii(c) ? std::string{c} : std::string{'%', kDigits[byte / 16], kDigits[byte % 16]};
  }
  return text;
}

// Roughly, in characters.
size_t size_of(Value data) {
  if (stack_is_low()) return on_spare_stack([&] { return size_of(data); });
  poll();
  if (data.is(json::Type::String)) return data.string().size() + 3;
  if (data.is(json::Type::Number)) return static_cast<size_t>(data.number().digit_count()) + 2;
  size_t size = 0;
  if (data.is(json::Type::Array)) {
    for (const Value item : data.items()) size += size_of(item);
  } else if (data.is(json::Type::Object)) {
    for (const auto& [name, value] : data.members()) size += name.size() + size_of(value);
  } else {
    size = 5;
  }
  return size;
}

}  // namespace

class SchemaGraph::Output {
 public:
  Output(const SchemaGraph& graph, SubschemaId root, Arena& arena)
      : graph_(graph), root_(root), arena_(arena) {}

  Value document(schema::Draft draft) {
    if (graph_.subschemas_[root_].boolean) return in_place(root_);
    std::vector<Member> definitions;
    for (const auto& [id, name] : graph_.names_) {
      if (id != root_) definitions.push_back({arena_.copy_text(name), in_place(id)});
    }
    std::vector<Member> members = members_of(root_);
    members.push_back({"$schema", Value::of_string(schema::meta_schema_uri(draft))});
    if (!definitions.empty()) members.push_back({"$defs", object(definitions)});
    return object(members);
  }

 private:
  bool is_named(SubschemaId id) const { return id == root_ || graph_.is_defined(id); }
  Value object(const std::vector<Member>& members) {
    return Value::of_members(arena_.copy(members));
  }
  Member reference(SubschemaId id) {
    const std::string pointer =
        id == root_ ? "#" : "#/$defs/" + percent_encoded(graph_.names_.at(id));
    return {"$ref", Value::of_string(arena_.copy_text(pointer))};
  }
  Value use(SubschemaId id) { return is_named(id) ? object({reference(id)}) : in_place(id); }

  Value in_place(SubschemaId id) {
    if (stack_is_low()) return on_spare_stack([&] { return in_place(id); });
    poll();
    const std::optional<bool> boolean = graph_.subschemas_[id].boolean;
    return boolean ? Value::of_boolean(*boolean) : object(members_of(id));
  }

  std::vector<Member> members_of(SubschemaId id) {
    std::vector<Member> members;
    const auto is_taken = [&](std::string_view keyword) {
      return std::ranges::any_of(
          members, [&](const Member& m) { return family_of(m.name) == family_of(keyword); });
    };
    std::vector<SubschemaId> conjuncts{id};
    std::vector<Value> apart;
    for (size_t at = 0; at < conjuncts.size(); ++at) {
      poll();
      const SubschemaId next = conjuncts[at];
      const Subschema& subschema = graph_.subschemas_[next];
      const bool is_reference = at > 0 && is_named(next);
      if (is_reference && !is_taken("$ref")) {
        members.push_back(reference(next));
      } else if (is_reference || subschema.boolean == false ||
                 std::ranges::any_of(subschema.entries, is_taken, &Entry::keyword)) {
        apart.push_back(use(next));
      } else {
        for (const Entry& entry : subschema.entries) {
          members.push_back({arena_.copy_text(entry.keyword), value(entry)});
        }
        conjuncts.insert(conjuncts.end(), subschema.conjuncts.begin(), subschema.conjuncts.end());
      }
    }
    JSW_ASSERT(apart.empty() || !is_taken("allOf"));
    if (!apart.empty()) members.push_back({"allOf", Value::of_array(arena_.copy(apart))});
    return members;
  }

  Value value(const Entry& entry) {
    if (entry.holds == Entry::Holds::Data) return json::deep_copy(entry.data, arena_);
    if (entry.holds == Entry::Holds::Schema) return use(entry.children[0].id);
    if (entry.holds == Entry::Holds::Array) {
      const auto items = arena_.allocate<Value>(entry.children.size());
      for (size_t at = 0; at < items.size(); ++at) items[at] = use(entry.children[at].id);
      return Value::of_array(items);
    }
    std::vector<Member> members;
    members.reserve(entry.children.size());
    for (const auto& [id, name] : entry.children)
      members.push_back({arena_.copy_text(name), use(id)});
    return object(members);
  }

  const SchemaGraph& graph_;
  SubschemaId root_;
  Arena& arena_;
};

Entry list_entry(std::string_view keyword, const std::vector<SubschemaId>& ids) {
  Entry entry{keyword, Entry::Holds::Array};
  poll(std::ssize(ids));
  for (const SubschemaId id : ids) entry.children.push_back({id});
  return entry;
}

SubschemaId SchemaGraph::add(Subschema subschema) {
  poll();
  subschemas_.push_back(std::move(subschema));
  return static_cast<SubschemaId>(subschemas_.size() - 1);
}

std::string plain_name(std::string_view wish) {
  constexpr size_t kLongestName = 200;
  size_t size = std::min(wish.size(), kLongestName);
  while (size < wish.size() && is_continuation_byte(wish[size])) ++size;
  std::string name(wish.empty() ? "_" : wish.substr(0, size));
  for (char& c : name) {
    const bool is_letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || !is_ascii(c);
    if (!is_letter && (c < '0' || c > '9') && c != '.' && c != '-') c = '_';
  }
  return name;
}

void SchemaGraph::define(SubschemaId id, std::string_view wish) {
  const std::string base = plain_name(wish);
  std::string name = base;
  for (size_t& uses = uses_of_name_[base]; uses_of_name_[name] > 0; poll()) {
    name = base + '-' + std::to_string(++uses);
  }
  uses_of_name_[name] = 1;
  names_[id] = name;
}

void SchemaGraph::define_shared(SubschemaId root, size_t largest_repeated,
                                const std::function<std::string(SubschemaId)>& wish) {
  // One more fragment stands for the document. It holds the root and the definitions, and nothing
  // else does, since their uses are references. What it does not reach counts as no use.
  constexpr size_t kSizeOfReference = 24;
  const auto document = static_cast<SubschemaId>(subschemas_.size());
  std::vector<algebra::Outline> outlines(document + 1);
  std::vector<SubschemaId> pending{root};
  for (const auto& [id, name] : names_) pending.push_back(id);
  outlines[document].parts = pending;
  while (!pending.empty()) {
    const Subschema& subschema = subschemas_[pending.back()];
    algebra::Outline& outline = outlines[pending.back()];
    pending.pop_back();
    if (outline.size > 0) continue;
    outline.size = 2;
    const auto add_use = [&](SubschemaId id) {
      poll();
      if (id == root || is_defined(id)) {
        outline.size += kSizeOfReference;
      } else {
        pending.push_back(outline.parts.emplace_back(id));
      }
    };
    std::ranges::for_each(subschema.conjuncts, add_use);
    for (const Entry& entry : subschema.entries) {
      outline.size += entry.keyword.size() + size_of(entry.data);
      for (const auto& [id, name] : entry.children) {
        outline.size += name.size();
        add_use(id);
      }
    }
  }
  const std::vector<bool> is_chosen =
      algebra::fragments_to_name(outlines, document, largest_repeated);
  for (SubschemaId id = 0; id < document; ++id) {
    if (is_chosen[id] && id != root && !is_defined(id)) define(id, wish(id));
  }
}

Value SchemaGraph::write(SubschemaId root, Arena& arena, schema::Draft draft) const {
  return Output(*this, root, arena).document(draft);
}

}  // namespace jsw::rewriting
