#include "schema/options.h"

#include <vector>

#include "base/error.h"
#include "schema/wording.h"

namespace jsw::schema {
namespace {

[[noreturn]] void reject_option(const json::Member& option, std::string hint) {
  throw Error(Fault::Invalid,
              "unknown value " + shown(option.value) + " for option " + shown(option.name),
              std::move(hint));
}

template <class T>
T one_of(const json::Member& option, const std::vector<std::pair<std::string_view, T>>& choices) {
  std::vector<std::string> known;
  for (const auto& [name, meaning] : choices) {
    if (option.value == Value::of_string(name)) return meaning;
    known.push_back(shown(name));
  }
  reject_option(option, (known.size() == 1 ? "The only known value is "
                                           : "The known values are the strings ") +
                            listed(known, "and") + ".");
}

bool as_flag(const json::Member& option) {
  if (!option.value.is(Type::Boolean))
    reject_option(option, "The known values are true and false.");
  return option.value.boolean();
}

Draft as_draft(const json::Member& option) {
  std::vector<std::pair<std::string_view, Draft>> choices;
  for (const DraftInfo& each : kDrafts) {
    if (each.is_offered()) choices.emplace_back(each.name, each.draft);
  }
  return one_of(option, choices);
}

Value as_refs(Value value) {
  // jsonb_object_agg over no rows gives null.
  if (value.is(Type::Object) || value.is(Type::Null)) return value;
  throw Error(Fault::Invalid,
              "option \"refs\" must be an object, not " + type_with_article(value.type()),
              "Give an object from URI to schema, such as jsonb_object_agg(uri, schema).");
}

std::string_view as_base(const json::Member& option) {
  if (!option.value.is(Type::String))
    reject_option(option, "Give a URI or a relative path, as a string.");
  return option.value.string();
}

struct OptionInfo {
  std::string_view name;
  void (*read)(const json::Member& option, Options& into);
};

// clang-format off
constexpr OptionInfo kOptions[] = {
    {"draft", [](auto& option, auto& into) { into.draft = as_draft(option); }},
    {"refs", [](auto& option, auto& into) { into.refs = as_refs(option.value); }},
    {"base", [](auto& option, auto& into) { into.base = as_base(option); }},
    {"formats", [](auto& option, auto& into) { into.formats = as_flag(option); }},
    {"regex", [](auto& option, auto& into) {
       using enum regex::Flavor;
       into.regex = one_of<regex::Flavor>(option, {{"ecma", Ecma}, {"re2", Re2}, {"pcre", Pcre}});
     }},
    {"direction", [](auto& option, auto& into) {
       using enum Direction;
       into.direction = one_of<Direction>(option, {{"request", Request}, {"response", Response}});
     }},
    {"members", [](auto& option, auto& into) {
       into.declared_members = one_of<bool>(option, {{"any", false}, {"declared", true}});
     }},
    {"optional", [](auto& option, auto& into) {
       into.all_optional = one_of<bool>(option, {{"all", true}});
     }},
    {"strict", [](auto& option, auto& into) { into.strict = as_flag(option); }},
    {"redact", [](auto& option, auto& into) { into.redact = as_flag(option); }},
};
// clang-format on

std::string known_options() {
  std::vector<std::string> names;
  for (const OptionInfo& each : kOptions) names.push_back(shown(each.name));
  return "The known options are " + listed(names, "and") + ".";
}

}  // namespace

Options read_options(Value options) {
  if (!options.is(Type::Object)) {
    throw Error(Fault::Invalid,
                "options must be an object, not " + type_with_article(options.type()),
                known_options());
  }
  Options read;
  for (const json::Member& option : options.members()) {
    const OptionInfo* known = std::ranges::find(kOptions, option.name, &OptionInfo::name);
    if (known == std::end(kOptions)) {
      throw Error(Fault::Invalid, "unknown option " + shown(option.name), known_options());
    }
    known->read(option, read);
  }
  return read;
}

}  // namespace jsw::schema
