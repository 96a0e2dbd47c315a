#include "documents/reading/definitions.h"

#include "documents/reading/problem.h"
#include "schema/dialects/holders.h"
#include "schema/dialects/words.h"

namespace jsw::documents {
namespace {

using Offer = Definition::Offer;

// AsyncAPI 2 and 3 nest messages in several ways, and in all of them these two keys hold a schema.
// A payload is named by the way to it, so a channel that refers to another message has changed.
void add_payloads(const Spot& start, Files& files, EntryPoints& entries,
                  std::vector<Definition>& definitions) {
  constexpr int kMostReferences = 3;  // to a channel, to its message, and to one of its `oneOf`
  struct Step {
    Spot spot;
    std::string way;
    bool may_refer = false;
    int references = 0;
  };
  for (std::vector<Step> pending{Step{start, start.pointer(), true}}; !pending.empty();) {
    Step step = std::move(pending.back());
    pending.pop_back();
    Spot& spot = step.spot;
    if (spot.value->is(json::Type::Array)) {
      for (const Spot& item : spot.items()) {
        std::string way = step.way + item.path.substr(spot.path.size());
        if (const json::Value* to = item.value->find("$ref"); to && to->is(json::Type::String))
          way = step.way + '/' + std::string(to->string());  // their order means nothing
        pending.push_back({item, std::move(way), spot.name == "oneOf", step.references});
      }
    }
    if (!spot.value->is(json::Type::Object)) continue;
    const bool is_schema = spot.name == "payload" || spot.name == "headers";
    const bool is_start = spot.value == start.value;
    // If the reference does not resolve, reading it as a schema says so.
    std::optional<Error> problem;
    if (!is_schema && step.may_refer && spot.value->find("$ref") != nullptr &&
        step.references++ < kMostReferences) {
      note_problem(problem, [&] { spot = files.resolved(spot); });
      if (!spot.value->is(json::Type::Object)) continue;
    }
    if (!is_schema && !problem) {
      for (const Spot& member : spot.members()) {
        if (member.name == "examples" || member.name == "bindings") continue;
        const bool may_refer = is_start || spot.name == "messages" || member.name == "message";
        pending.push_back(
            {member, step.way + member.path.substr(spot.path.size()), may_refer, step.references});
      }
      continue;
    }
    const Spot schema = spot.find("schemaFormat") ? spot.find("schema").value_or(spot) : spot;
    // Only these definitions have rows of their own.
    std::string_view reference = schema.value->members().size() == 1 ? schema.text("$ref") : "";
    if (!schema.file->is_main || !reference.starts_with("#/components/schemas/")) reference = {};
    definitions.push_back({{step.way, step.way},
                           step.way,
                           spot.pointer(),
                           entries.add(Flow::Definitions, schema),
                           Offer::Inline,
                           reference});
  }
}

void add_versions(const Spot& crd, bool is_alone, EntryPoints& entries,
                  std::vector<Definition>& definitions) {
  const auto metadata = crd.find("metadata");
  const std::string resource(metadata ? metadata->text("name") : "");
  const auto spec = crd.find("spec");
  if (!spec) crd.fail("a CRD needs a \"spec\"");
  const auto add = [&](const Spot& version, std::string_view name, Offer offer) {
    // In v1beta1, the versions could share one schema.
    auto holder = version.find("schema");
    if (!holder) holder = spec->find("validation");
    const auto schema = holder ? holder->find("openAPIV3Schema") : std::nullopt;
    const std::string key = resource + ' ' + std::string(name);
    definitions.push_back(
        {{key, key},
         is_alone ? std::string(name) : key,
         schema.value_or(version).pointer(),
         schema ? entries.add(Flow::Definitions, *schema)
                : entries.add(Flow::Definitions, json::Value::of_boolean(true), version.pointer()),
         offer});
  };
  const auto versions = spec->find("versions");
  if (!versions) return add(*spec, spec->text("version"), Offer::Public);
  for (const Spot& version : versions->items()) {
    const Offer unserved = version.flag("storage") ? Offer::Stored : Offer::Retired;
    add(version, version.text("name"), version.flag("served", true) ? Offer::Public : unserved);
  }
}

// A definition that asserts nothing may be a group of others, or an envelope around one.
void add_grouped(const Spot& group, EntryPoints& entries, std::vector<Definition>& definitions) {
  using schema::Word;
  const auto asserts = [](const json::Member& member) {
    const Word word = schema::word_named(member.name);
    return word != Word::Unknown && schema::kAssertingWords.has(word);
  };
  for (std::vector<Spot> pending{group}; !pending.empty();) {
    const Spot spot = std::move(pending.back());
    pending.pop_back();
    if (!spot.value->is(json::Type::Object) || std::ranges::any_of(spot.value->members(), asserts))
      continue;
    const auto add = [&](const Spot& inner) {
      const std::string pointer = inner.pointer();
      definitions.push_back({{pointer, pointer},
                             pointer,
                             pointer,
                             entries.add(Flow::Definitions, inner),
                             Offer::Inline});
      pending.push_back(inner);
    };
    for (const Spot& member : spot.members()) {
      if (!member.value->is(json::Type::Object) || member.name.starts_with("x-")) continue;
      const Word word = schema::word_named(member.name);
      if (word == Word::Defs || word == Word::Definitions) {
        for (const Spot& inner : member.members()) {
          if (inner.value->is(json::Type::Object)) add(inner);
        }
      } else if (word == Word::Unknown && schema::holds_a_schema(*member.value)) {
        add(member);
      }
    }
  }
}

}  // namespace

std::vector<Definition> read_definitions(Files& files, EntryPoints& entries) {
  const Spot root = files.root();
  std::vector<Definition> definitions;
  const auto add_all = [&](const Spot& parent, std::string_view key) {
    // In a plain schema these may be unknown keywords with any value.
    const json::Value* container = parent.value->find(key);
    if (container == nullptr || !container->is(json::Type::Object)) return;
    // If the container is a reference that does not resolve, reading it as a schema says so.
    std::vector<Spot> spots{parent.find(key).value_or(parent)};
    std::optional<Error> problem;
    note_problem(problem, [&] { spots = files.members(parent, key); });
    for (const Spot& spot : spots) {
      if (spot.name == "$comment" && spot.value->is(json::Type::String)) continue;
      const std::string name(spot.name);
      definitions.push_back(
          {{spot.pointer(), name}, name, spot.pointer(), entries.add(Flow::Definitions, spot)});
      add_grouped(spot, entries, definitions);
    }
  };
  if (!root.value->is(json::Type::Object)) return {};
  add_all(root, "$defs");
  add_all(root, "definitions");
  auto components = root.find("components");
  if (components) components = files.resolved(*components);
  if (components) add_all(*components, "schemas");
  if (root.find("asyncapi")) {
    for (const auto& holder :
         {root.find("channels"), components ? components->find("messages") : std::nullopt}) {
      if (holder) add_payloads(*holder, files, entries, definitions);
    }
  }
  return definitions;
}

std::vector<Definition> read_crd_versions(Files& files, EntryPoints& entries) {
  // A YAML file of several documents is an array, and kubectl prints a List.
  const Spot root = files.root();
  std::vector<Spot> crds{root};
  if (!schema::is_crd(*root.value)) {
    crds = root.value->is(json::Type::Array) ? root.items() : files.items(root, "items");
    if (!schema::is_crd_list(*root.value))
      std::erase_if(crds, [](const Spot& manifest) { return !schema::is_crd(*manifest.value); });
  }
  std::vector<Definition> definitions;
  for (const Spot& crd : crds) add_versions(crd, crds.size() == 1, entries, definitions);
  return definitions;
}

}  // namespace jsw::documents
