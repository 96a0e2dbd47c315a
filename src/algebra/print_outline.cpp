#include "algebra/print_outline.h"

#include "base/stack.h"

namespace jsw::algebra {
namespace {

constexpr size_t kSizeOfName = 24;
constexpr size_t kDeepest = 48;
constexpr size_t kLongestName = 48;

class NameChooser {
 public:
  NameChooser(std::span<const Outline> fragments, size_t largest_repeated)
      : fragments_(fragments),
        largest_repeated_(largest_repeated),
        states_(fragments.size()),
        named_(fragments.size()) {
    for (const Outline& fragment : fragments) {
      poll(1 + std::ssize(fragment.parts));
      for (const FragmentId part : fragment.parts) ++states_[part].uses;
    }
  }

  void visit(FragmentId id) {
    if (stack_is_low()) return on_spare_stack([&] { visit(id); });
    State& own = states_[id];
    if (own.is_open) named_[id] = true;
    if (own.height > 0) return;
    own.is_open = true;
    own.height = 1;
    own.size = fragments_[id].size;
    for (const FragmentId part : fragments_[id].parts) {
      poll();
      visit(part);
      own.size += named_[part] ? kSizeOfName : states_[part].size;
      if (!named_[part]) own.height = std::max(own.height, states_[part].height + 1);
    }
    own.is_open = false;
    if ((own.uses > 1 && own.size > largest_repeated_) || own.height >= kDeepest) named_[id] = true;
  }

  std::vector<bool> take() { return std::move(named_); }

 private:
  struct State {
    size_t uses = 0;
    size_t size = 0;    // with the parts that are written in place
    size_t height = 0;  // zero until it is visited
    bool is_open = false;
  };

  std::span<const Outline> fragments_;
  size_t largest_repeated_;
  std::vector<State> states_;
  std::vector<bool> named_;
};

std::string identifier(std::string_view name) {
  std::string text(name.substr(0, kLongestName));
  for (char& c : text) {
    const bool is_plain =
        (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
    if (!is_plain) c = '_';
  }
  // Only complements begin with `not_`.
  const bool misleads =
      text.starts_with("not_") || text == "not" || text == "true" || text == "false";
  return misleads ? "x_" + text : text;
}

}  // namespace

std::vector<bool> fragments_to_name(std::span<const Outline> fragments, FragmentId root,
                                    size_t largest_repeated) {
  NameChooser chooser(fragments, largest_repeated);
  chooser.visit(root);
  return chooser.take();
}

Names::Names(Translation& translation, const schema::Schema& schema) {
  Terms& terms = translation.terms();
  const Term root = terms.unfold(translation.root(0));
  names_[root.index()] = {root, {}, distinct("root")};

  tsl::robin_map<const void*, std::string_view, MixHash> definitions;
  for (const std::string_view keyword : {"$defs", "definitions"}) {
    const json::Value* all = schema.document().find(keyword);
    if (all == nullptr || !all->is(json::Type::Object)) continue;
    poll(std::ssize(all->members()));
    for (const json::Member& member : all->members()) definitions[&member.value] = member.name;
  }
  for (const schema::Node* node : schema.nodes()) {
    poll();
    const auto definition = definitions.find(node->source);
    if (definition != definitions.end())
      prefer(terms, translation.term(0, *node), definition->second);
  }
}

// A definition's formulas take its name too: in place, they are all that is left of it.
void Names::prefer(Terms& terms, Term schema, std::string_view name) {
  const auto offer = [&](Term term) { names_.try_emplace(term.index(), Name{term, name, {}}); };
  offer(terms.unfold(schema));
  for (const json::Type type : json::kTypes) offer(terms.part(schema, type));
}

std::string Names::of(Term term) {
  Name& name = names_.try_emplace(term.index(), Name{term, {}, {}}).first.value();
  if (name.given.empty())
    name.given = name.preferred.empty() ? fresh() : distinct(identifier(name.preferred));
  return name.term == term ? name.given : "not_" + name.given;
}

std::string Names::distinct(const std::string& name) {
  size_t& uses = taken_[name];
  if (++uses == 1) return name;
  while (!taken_.try_emplace(name + "_" + std::to_string(uses), 1).second) ++uses;
  return name + "_" + std::to_string(uses);
}

}  // namespace jsw::algebra
