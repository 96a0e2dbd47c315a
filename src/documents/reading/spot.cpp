#include "documents/reading/spot.h"

#include <set>

#include "json/pointer.h"
#include "schema/references/uri.h"
#include "schema/wording.h"

namespace jsw::documents {

std::string Spot::pointer() const {
  return file->is_main ? path : schema::pointer_to(*file->root) + path;
}

void Spot::fail(std::string message) const {
  Error error(Fault::Invalid, std::move(message));
  error.pointer = pointer();
  throw std::move(error);
}

void Spot::expect(Type type) const {
  if (value->is(type)) return;
  fail("expected " + schema::type_with_article(type) + ", not " +
       schema::type_with_article(value->type()));
}

Spot Spot::child(const Value& member, std::string_view key) const {
  poll(std::ssize(path) / 64);
  Spot spot{&member, file, path, key};
  json::append_token(spot.path, key);
  return spot;
}

std::optional<Spot> Spot::find(std::string_view key) const {
  expect(Type::Object);
  const Value* member = value->find(key);
  if (member == nullptr || member->is(Type::Null)) return {};
  return child(*member, key);
}

std::vector<Spot> Spot::members() const {
  expect(Type::Object);
  std::vector<Spot> spots;
  for (const json::Member& member : value->members()) {
    spots.push_back(child(member.value, member.name));
  }
  std::ranges::sort(spots, [](const Spot& a, const Spot& b) {
    poll();
    return a.name < b.name;
  });
  return spots;
}

std::vector<Spot> Spot::items() const {
  expect(Type::Array);
  std::vector<Spot> spots;
  for (const Value& item : value->items()) {
    poll();
    spots.push_back({&item, file, path});
    json::append_token(spots.back().path, spots.size() - 1);
  }
  return spots;
}

std::string_view Spot::text() const {
  expect(Type::String);
  return value->string();
}

std::string_view Spot::text(std::string_view key, std::string_view otherwise) const {
  const auto member = find(key);
  return member ? member->text() : otherwise;
}

bool Spot::flag(std::string_view key, bool otherwise) const {
  const auto member = find(key);
  if (!member) return otherwise;
  member->expect(Type::Boolean);
  return member->value->boolean();
}

std::vector<Spot> Files::chain(Spot spot) {
  std::vector<Spot> spots;
  spots.push_back(std::move(spot));
  std::set<const Value*> seen;
  for (;;) {
    poll();
    const Spot& last = spots.back();
    const Value* reference = last.value->find("$ref");
    if (reference == nullptr || !reference->is(Type::String)) return spots;
    if (!seen.insert(reference).second) last.fail("references go round in a loop");
    try {
      const schema::Place place = resolver_.resolve(*last.file, reference->string(), false);
      std::string path = schema::pointer_to(place);
      schema::Resource* file = place.resource->document;
      if (!file->is_main) path.erase(0, path.find('#') + 1);
      spots.push_back({place.value, file, std::move(path), last.name});
    } catch (Error& error) {
      if (error.fault == Fault::Invalid) error.pointer = last.pointer() + "/$ref";
      throw;
    }
  }
}

std::vector<Spot> Files::members(const Spot& parent, std::string_view key) {
  auto container = parent.find(key);
  if (!container) return {};
  std::vector<Spot> all;
  std::set<std::string_view> names;
  for (const Spot& link : chain(std::move(*container))) {
    for (Spot& member : link.members()) {
      const bool is_link = member.name == "$ref" && member.value->is(Type::String);
      if (!is_link && names.insert(member.name).second) all.push_back(std::move(member));
    }
  }
  return all;
}

std::vector<Spot> Files::items(const Spot& parent, std::string_view key) {
  auto container = parent.find(key);
  return container ? resolved(std::move(*container)).items() : std::vector<Spot>();
}

std::string Files::reference_to(const Spot& spot) {
  std::string reference = std::string(resources_.uri_of(*spot.file)) + '#';
  poll(std::ssize(spot.path) / 8);
  for (const char c : spot.path) {
    reference += c;
    if (c == '%') reference += "25";
  }
  return reference;
}

}  // namespace jsw::documents
