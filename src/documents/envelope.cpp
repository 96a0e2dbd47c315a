#include "documents/envelope.h"

#include "documents/reading/media_types.h"

namespace jsw::documents {
namespace {

using Members = std::vector<json::Member>;

class EnvelopeWriter {
 public:
  explicit EnvelopeWriter(EntryPoints& out) : out_(out) {}

  Value write(const Message& message) {
    std::map<std::string_view, Object> locations;
    for (const auto& [key, parameter] : message.parameters) {
      add(locations[parameter.location], parameter.member, out_.reference_to(parameter.schema),
          parameter.is_required);
    }
    Object envelope;
    for (const auto& [location, object] : locations) {
      add(envelope, location, out_.object(keywords_of(object)), !object.required.empty());
    }
    std::vector<Value> choices;
    for (const auto& [type, body] : message.bodies) {
      Object choice;
      Object& holder = message.bodies.size() == 1 ? envelope : choice;
      add(holder, kContentType, media_types(type, message), message.needs_body);
      add(holder, kBody, out_.reference_to(body.schema), message.needs_body);
      choices.push_back(out_.object(keywords_of(choice)));
    }
    Members keywords = keywords_of(envelope);
    if (choices.size() > 1) keywords.push_back({"anyOf", out_.array(choices)});
    if (!choices.empty() && !message.needs_body) {
      keywords.push_back(
          {"dependentRequired", out_.object({{kBody, out_.array({out_.string(kContentType)})},
                                             {kContentType, out_.array({out_.string(kBody)})}})});
    }
    return out_.object(keywords);
  }

 private:
  struct Object {
    Members properties;
    std::vector<Value> required;
  };

  void add(Object& object, std::string_view name, Value schema, bool is_required) {
    poll();
    object.properties.push_back({name, schema});
    if (is_required) object.required.push_back(out_.string(name));
  }

  Members keywords_of(const Object& object) {
    Members keywords{{"type", out_.string("object")}};
    if (!object.properties.empty())
      keywords.push_back({"properties", out_.object(object.properties)});
    if (!object.required.empty()) keywords.push_back({"required", out_.array(object.required)});
    return keywords;
  }

  Value matching(const std::string& key) {
    if (!is_range(key)) return out_.object({{"const", out_.string(key)}});
    std::string pattern = "^";
    for (const char c : key) {
      poll();
      if (std::string_view("\\^$.+?()[]{}|").find(c) != std::string_view::npos) pattern += '\\';
      pattern += c == '*' ? "[^/;]+" : std::string(1, c);
    }
    return out_.object(
        {{"type", out_.string("string")}, {"pattern", out_.string(pattern + "(;|$)")}});
  }

  // Those that the key describes, less those of the more specific keys.
  Value media_types(const std::string& key, const Message& message) {
    if (!is_range(key)) return matching(key);
    std::vector<Value> narrower;
    for (const auto& [other, body] : message.bodies) {
      if (other != key && std::ranges::count(media_ranges(other), key) > 0) {
        narrower.push_back(matching(other));
      }
    }
    if (narrower.empty()) return matching(key);
    return out_.object({{"allOf", out_.array({matching(key)})},
                        {"not", out_.object({{"anyOf", out_.array(narrower)}})}});
  }

  EntryPoints& out_;
};

}  // namespace

Entry add_envelope(const Message& message, EntryPoints& entries) {
  return entries.add(message.flow, EnvelopeWriter(entries).write(message), message.pointer);
}

// "example" is the type and the subtype that RFC 4735 reserves for this.
std::string sample_media_type(const std::string& key, const Message& message,
                              const Message& other) {
  if (!is_range(key)) return key;
  for (std::string word = "example";; word += 'x') {
    std::string type;
    for (const char c : key) type += c == '*' ? word : std::string(1, c);
    const auto is_claimed = [&](const Message& by) {
      return covering(by.bodies, media_ranges(type)) != covering(by.bodies, media_ranges(key));
    };
    if (word.size() > key.size() + 16 || (!is_claimed(message) && !is_claimed(other))) return type;
  }
}

}  // namespace jsw::documents
