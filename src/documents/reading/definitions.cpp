#include "documents/reading/definitions.h"

#include "documents/reading/problem.h"
#include "schema/dialects/holders.h"

namespace jsw::documents {
namespace {

using Offer = Definition::Offer;

// AsyncAPI 2 and 3 nest messages in several ways, and in all of them these two keys hold a schema.
void add_payloads(Spot start, EntryPoints& entries, std::vector<Definition>& definitions) {
  for (std::vector<Spot> pending{std::move(start)}; !pending.empty();) {
    const Spot spot = std::move(pending.back());
    pending.pop_back();
    if (spot.value->is(json::Type::Array)) std::ranges::move(spot.items(), back_inserter(pending));
    if (!spot.value->is(json::Type::Object)) continue;
    if (spot.name != "payload" && spot.name != "headers") {
      for (Spot& member : spot.members()) {
        if (member.name != "examples" && member.name != "bindings")
          pending.push_back(std::move(member));
      }
      continue;
    }
    const Spot schema = spot.find("schemaFormat") ? spot.find("schema").value_or(spot) : spot;
    const std::string pointer = spot.pointer();
    definitions.push_back({{pointer, pointer},
                           pointer,
                           pointer,
                           entries.add(Flow::Definitions, schema),
                           Offer::Inline,
                           schema.value->members().size() == 1 ? schema.text("$ref") : ""});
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
      if (holder) add_payloads(*holder, entries, definitions);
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
    std::erase_if(crds, [](const Spot& manifest) { return !schema::is_crd(*manifest.value); });
  }
  std::vector<Definition> definitions;
  for (const Spot& crd : crds) add_versions(crd, crds.size() == 1, entries, definitions);
  return definitions;
}

}  // namespace jsw::documents
