#include "rewriting/writing/pieces.h"

#include "base/budget.h"
#include "schema/dialects/dialect.h"

namespace jsw::rewriting {
namespace {

using json::Member;
using json::Value;

// Keywords that read their siblings must come from one piece.
std::string_view family_of(std::string_view keyword) {
  if (keyword == "patternProperties" || keyword == "additionalProperties") return "properties";
  if (keyword == "prefixItems") return "items";
  return keyword.ends_with("Contains") ? "contains" : keyword;
}

// Data is a scalar or an array of them.
size_t size_of(Value data) {
  if (data.is(json::Type::String)) return data.string().size() + 3;
  if (data.is(json::Type::Number)) return static_cast<size_t>(data.number().digit_count()) + 2;
  if (!data.is(json::Type::Array)) return 5;
  poll(std::ssize(data.items()));
  size_t size = 0;
  for (const Value item : data.items()) size += size_of(item);
  return size;
}

algebra::Outline outline_of(const Piece& piece) {
  algebra::Outline outline{2, piece.also};
  for (const Entry& entry : piece.entries) {
    outline.size += entry.keyword.size() + size_of(entry.data);
    for (const Entry::Part& part : entry.parts) {
      poll();
      outline.size += part.name.size();
      outline.parts.push_back(part.piece);
    }
  }
  return outline;
}

class Layout {
 public:
  Layout(const std::deque<Piece>& pieces, PieceId root, algebra::Names& names, Arena& arena)
      : pieces_(pieces), root_(root), arena_(arena), addresses_(pieces.size()) {
    std::vector<algebra::Outline> outlines;
    outlines.reserve(pieces.size());
    for (const Piece& piece : pieces) outlines.push_back(outline_of(piece));
    const std::vector<bool> named = algebra::pieces_to_name(outlines, root);
    for (PieceId id = 0; id < pieces.size(); ++id) {
      poll();
      if (!named[id] || id == root) continue;
      const auto& term = pieces[id].term;
      addresses_[id] =
          arena.copy_text(std::string(kPrefix) + (term ? names.of(*term) : names.fresh()));
    }
    addresses_[root] = "#";
  }

  Value document() {
    std::vector<Member> definitions;
    for (PieceId id = 0; id < pieces_.size(); ++id) {
      if (!is_named(id) || id == root_) continue;
      definitions.push_back({addresses_[id].substr(kPrefix.size()), object(members_of(id))});
    }
    std::vector<Member> members = members_of(root_);
    members.push_back({"$schema", Value::of_string(schema::meta_schema_uri(schema::Draft::D2020))});
    if (!definitions.empty()) members.push_back({"$defs", object(definitions)});
    return object(members);
  }

 private:
  static constexpr std::string_view kPrefix = "#/$defs/";

  bool is_named(PieceId id) const { return !addresses_[id].empty(); }
  Value object(const std::vector<Member>& members) {
    return Value::of_members(arena_.copy(members));
  }
  Member reference(PieceId id) const { return {"$ref", Value::of_string(addresses_[id])}; }

  // The recursion is as shallow as pieces_to_name makes it.
  Value schema(PieceId id) {
    poll();
    if (id <= kNothing) return Value::of_boolean(id == kAnything);
    return object(is_named(id) ? std::vector{reference(id)} : members_of(id));
  }

  std::vector<Member> members_of(PieceId id) {
    std::vector<Member> members;
    const auto is_taken = [&](std::string_view keyword) {
      return std::ranges::any_of(
          members, [&](const Member& m) { return family_of(m.name) == family_of(keyword); });
    };
    std::vector<PieceId> conjuncts{id};
    std::vector<Value> apart;
    for (size_t at = 0; at < conjuncts.size(); ++at) {
      poll();
      const PieceId next = conjuncts[at];
      const Piece& piece = pieces_[next];
      const bool is_reference = at > 0 && is_named(next);
      if (is_reference && !is_taken("$ref")) {
        members.push_back(reference(next));
      } else if (is_reference || next == kNothing ||
                 std::ranges::any_of(piece.entries, is_taken, &Entry::keyword)) {
        apart.push_back(schema(next));
      } else {
        for (const Entry& entry : piece.entries) members.push_back({entry.keyword, value(entry)});
        conjuncts.insert(conjuncts.end(), piece.also.begin(), piece.also.end());
      }
    }
    if (!apart.empty()) members.push_back({"allOf", Value::of_array(arena_.copy(apart))});
    return members;
  }

  Value value(const Entry& entry) {
    if (entry.holds == Entry::Holds::Data) return json::deep_copy(entry.data, arena_);
    if (entry.holds == Entry::Holds::Schema) return schema(entry.parts[0].piece);
    if (entry.holds == Entry::Holds::Array) {
      const auto items = arena_.allocate<Value>(entry.parts.size());
      for (size_t at = 0; at < items.size(); ++at) items[at] = schema(entry.parts[at].piece);
      return Value::of_array(items);
    }
    std::vector<Member> members;
    members.reserve(entry.parts.size());
    for (const Entry::Part& part : entry.parts) {
      members.push_back({arena_.copy_text(part.name), schema(part.piece)});
    }
    return object(members);
  }

  const std::deque<Piece>& pieces_;
  PieceId root_;
  Arena& arena_;
  std::vector<std::string_view> addresses_;  // empty for a piece that is written in place
};

}  // namespace

json::Value lay_out(const std::deque<Piece>& pieces, PieceId root, algebra::Names& names,
                    Arena& arena) {
  if (root <= kNothing) return Value::of_boolean(root == kAnything);
  return Layout(pieces, root, names, arena).document();
}

}  // namespace jsw::rewriting
