// A random API as a model, and many ways to write the same model down. What an edit to the model
// must do to each operation can be read off the model, with no solver.
#pragma once

#include <random>
#include <set>
#include <string>
#include <vector>

namespace jsw::documents {

class Dice {
 public:
  explicit Dice(uint64_t seed) : engine_(seed) {}
  size_t below(size_t bound) { return engine_() % bound; }
  bool flip() { return below(2) == 0; }

 private:
  std::mt19937_64 engine_;
};

// An integer with a maximum: a member of an object, a parameter or a header.
struct Leaf {
  int maximum = 50;
  bool is_required = false;
};

struct RandomApi {
  struct Link {  // an optional member that holds another definition
    size_t target;
    bool is_list;
    bool is_read_only;
  };
  struct Definition {
    Leaf leaf;
    std::vector<Link> links;
  };
  struct Operation {
    bool is_webhook;
    Leaf path, query, header, response_header;
    size_t body, response;
  };

  explicit RandomApi(Dice& dice) : definitions(2 + dice.below(5)), operations(1 + dice.below(4)) {
    const auto leaf = [&] { return Leaf{static_cast<int>(10 + dice.below(50)), dice.flip()}; };
    const auto any = [&] { return dice.below(definitions.size()); };
    for (Definition& definition : definitions) {
      definition.leaf = leaf();
      for (size_t n = dice.below(3); n > 0; --n)
        definition.links.push_back({any(), dice.flip(), dice.below(4) == 0});
    }
    for (Operation& operation : operations) {
      operation = {dice.below(4) == 0, leaf(), leaf(), leaf(), leaf(), any(), any()};
    }
  }

  bool reaches(size_t from, size_t target, bool goes_to_server) const {
    std::set<size_t> seen{from};
    for (std::vector<size_t> pending{from}; !pending.empty();) {
      const Definition& definition = definitions[pending.back()];
      pending.pop_back();
      for (const Link& link : definition.links) {
        if (link.is_read_only && goes_to_server) continue;
        if (seen.insert(link.target).second) pending.push_back(link.target);
      }
    }
    return seen.contains(target);
  }

  std::vector<Definition> definitions;
  std::vector<Operation> operations;
};

// Each choice that it makes by the dice is a refactoring.
class ApiWriter {
 public:
  ApiWriter(const RandomApi& api, Dice& dice, std::string file)
      : api_(api),
        dice_(dice),
        version_(kVersions[dice.below(3)]),
        prefix_(dice.flip() ? "Model" : "Dto"),
        id_(dice.below(4) == 0 ? "key" : "id"),
        file_(dice.flip() ? std::move(file) : "") {
    std::string definitions;
    for (size_t i = 0; i < api.definitions.size(); ++i) {
      definitions += prefix_ + std::to_string(i) + ": " + object(i, false) + ", ";
    }
    std::array<std::string, 2> items;
    for (size_t i = 0; i < api.operations.size(); ++i) {
      items.at(api.operations[i].is_webhook ? 1 : 0) +=
          "'" + route(i) + "': " + path_item(api.operations[i]) + ", ";
    }
    const std::string shared = is_swagger() ? "definitions: {" + definitions + "}\n"
                                            : "components: {schemas: {" + definitions + "}}\n";
    shared_ = shared + "x-shared: [" + parts_ + "]\n";
    text_ = (is_swagger() ? "swagger: '" : "openapi: '") + version_ + "'\npaths: {" + items[0] +
            "}\n" + (version_ == "3.1.0" ? "" : "x-") + "webhooks: {" + items[1] + "}\n" +
            (file_.empty() ? shared_ : "");
  }

  const std::string& text() const { return text_; }
  // The file that the text may refer to.
  const std::string& shared() const { return shared_; }
  std::string route(size_t i) const {
    return api_.operations[i].is_webhook ? "hook" + std::to_string(i)
                                         : "/r" + std::to_string(i) + "/{" + id_ + "}";
  }

 private:
  static constexpr const char* kVersions[] = {"2.0", "3.0.3", "3.1.0"};

  bool is_swagger() const { return version_ == "2.0"; }

  std::string integer(const Leaf& leaf) {
    const std::string above = std::to_string(leaf.maximum + 1);
    if (dice_.flip()) return "type: integer, maximum: " + std::to_string(leaf.maximum);
    return version_ == "3.1.0" ? "type: integer, exclusiveMaximum: " + above
                               : "type: integer, exclusiveMaximum: true, maximum: " + above;
  }

  std::string schema(size_t definition, bool may_inline) {
    if (may_inline && dice_.below(3) == 0) return object(definition, false);
    return "{$ref: '" + file_ + (is_swagger() ? "#/definitions/" : "#/components/schemas/") +
           prefix_ + std::to_string(definition) + "'}";
  }

  std::string object(size_t index, bool may_inline) {
    const RandomApi::Definition& definition = api_.definitions[index];
    const std::string name = "n" + std::to_string(index);
    const std::string own = name + ": {" + integer(definition.leaf) + "}";
    const std::string head =
        definition.leaf.is_required ? "type: object, required: [" + name + "]" : "type: object";
    std::string links;
    for (size_t i = 0; i < definition.links.size(); ++i) {
      const RandomApi::Link& link = definition.links[i];
      const std::string target = schema(link.target, may_inline);
      links += "to" + std::to_string(i) + ": {" + (link.is_read_only ? "readOnly: true, " : "") +
               (link.is_list ? "type: array, items: " + target : "allOf: [" + target + "]") + "}, ";
    }
    if (dice_.flip()) return "{" + head + ", properties: {" + links + own + "}}";
    return "{allOf: [{" + head + ", properties: {" + own + "}}, {properties: {" + links + "}}]}";
  }

  // The part itself, or a reference to it.
  std::string part(const std::string& fields) {
    if (dice_.flip()) return "{" + fields + "}";
    parts_ += "{" + fields + "}, ";
    return "{$ref: '" + file_ + "#/x-shared/" + std::to_string(part_count_++) + "'}";
  }

  std::string value(const Leaf& leaf) {
    return (leaf.is_required ? "required: true, " : "") +
           (is_swagger() ? integer(leaf) : "schema: {" + integer(leaf) + "}");
  }

  std::string content(size_t definition) {
    const std::string written = "schema: " + schema(definition, true);
    return is_swagger() ? written : "content: {application/json: {" + written + "}}";
  }

  std::string path_item(const RandomApi::Operation& operation) {
    std::array<std::string, 2> lists;  // of the path item and of the operation
    const auto add = [&](const std::string& fields) {
      const std::string parameter = part(fields);
      lists.at(dice_.below(2)) += parameter + ", ";
    };
    if (!operation.is_webhook)
      add("in: path, name: " + id_ + ", " + value({operation.path.maximum, true}));
    add((dice_.flip() ? "in: header, name: X-Max, " : "in: header, name: x-max, ") +
        value(operation.header));
    lists[0] += "{in: query, name: q, " + value({1, true}) + "}, ";  // overridden
    lists[1] += part("in: query, name: q, " + value(operation.query)) + ", ";
    std::string body = "required: true, " + content(operation.body);
    if (is_swagger()) add("in: body, name: b, " + body);
    body = is_swagger() ? "" : "requestBody: " + part(body) + ", ";
    const std::string headers = "headers: {Left: {" + value(operation.response_header) + "}}, ";
    const std::string response = part(headers + content(operation.response));
    return "{parameters: [" + lists[0] + "], put: {parameters: [" + lists[1] + "], " + body +
           "responses: {200: " + response + "}}}";
  }

  const RandomApi& api_;
  Dice& dice_;
  std::string version_, prefix_, id_, file_;
  std::string parts_;
  size_t part_count_ = 0;
  std::string text_, shared_;
};

}  // namespace jsw::documents
