#include "documents/comparing/comparison.h"

#include <deque>
#include <set>

#include "documents/comparing/message_failures.h"
#include "documents/reading/document.h"
#include "documents/reading/media_types.h"
#include "json/pointer.h"
#include "schema/dialects/holders.h"
#include "schema/dialects/words.h"

namespace jsw::documents {
namespace {

using Offer = Definition::Offer;

// The old and the new version of a thing. One may be null.
template <class T>
using Both = std::array<const T*, 2>;

template <class T>
std::vector<Both<T>> paired(const std::vector<T>& olds, const std::vector<T>& news) {
  std::vector<Both<T>> pairs;
  pairs.reserve(olds.size());
  for (const T& old : olds) pairs.push_back({&old, nullptr});
  std::vector<const T*> left;
  left.reserve(news.size());
  for (const T& thing : news) left.push_back(&thing);
  for (const auto key : {&Identity::exact, &Identity::loose}) {
    std::multimap<std::string_view, size_t> single;
    for (size_t i = 0; i < olds.size(); ++i) {
      poll(4);
      if (pairs[i][1] == nullptr) single.emplace(olds[i].identity.*key, i);
    }
    std::erase_if(left, [&](const T* thing) {
      poll(4);
      const auto match = single.lower_bound(thing->identity.*key);
      if (match == single.end() || match->first != thing->identity.*key) return false;
      pairs[match->second][1] = thing;
      single.erase(match);
      return true;
    });
  }
  for (const T* thing : left) pairs.push_back({nullptr, thing});
  return pairs;
}

const char* lost_or_added(int side) { return side == 0 ? " was removed" : " was added"; }

bool is_success(const std::string& status) {
  return status.starts_with('2') || status.starts_with('3');
}

// Whether some request that succeeded may now get only answers that its client does not know.
bool changes_success(const Operation& old_one, const Operation& new_one) {
  bool succeeds = false;
  for (const auto& [status, response] : new_one.responses) {
    if (!is_success(status)) continue;
    if (covering(old_one.responses, status_ranges(status)) == nullptr) return true;
    succeeds = true;
  }
  return !succeeds;
}

class Comparison {
 public:
  Comparison(Document& old_one, Document& new_one, bool formats, bool lists_safe, Arena& arena,
             Warnings* warnings)
      : schemas_({&old_one.entries(), &new_one.entries()}, formats, arena, warnings),
        lists_safe_(lists_safe),
        arena_(arena) {}

  std::vector<Change> take() { return std::move(rows_); }

  void compare_operations(const std::vector<Operation>& olds, const std::vector<Operation>& news) {
    std::set<std::string_view> unreadable_routes;
    for (const auto* operations : {&olds, &news}) {
      for (const Operation& operation : *operations) {
        if (operation.is_whole_route) unreadable_routes.insert(operation.route);
      }
    }
    for (const Both<Operation>& both : paired(olds, news)) {
      const int side = both[1] != nullptr ? 1 : 0;
      const Operation& operation = *both.at(side);
      begin(operation.name, Role::Request);
      if (both[0] != nullptr && both[1] != nullptr) {
        compare_messages({&both[0]->request, &both[1]->request});
        compare_responses(both);
      } else if (operation.is_whole_route && operation.request.problem) {
        add(schemas_.unknown(side, *operation.request.problem), true);
      } else if (!unreadable_routes.contains(operation.route)) {
        add_unpaired(side, operation.request, "the operation", side == 0);
      }
    }
  }

  void compare_definitions(const std::vector<Definition>& olds,
                           const std::vector<Definition>& news) {
    const std::vector<Both<Definition>> pairs = paired(olds, news);
    std::set<std::string> unpaired;
    for (const auto& [old_one, new_one] : pairs) {
      if (old_one == nullptr || new_one == nullptr)
        unpaired.insert('#' + (old_one != nullptr ? old_one : new_one)->pointer);
    }
    for (const Both<Definition>& both : pairs) {
      // A payload that comes or goes with the definition that it refers to needs no second row.
      const Definition* alone = both[0] == nullptr ? both[1] : both[0];
      const bool is_paired = both[0] != nullptr && both[1] != nullptr;
      if (is_paired || !unpaired.contains(std::string(alone->reference))) compare_definition(both);
    }
  }

  void compare_definition(Both<Definition> both) {
    // A version that nobody can use is as good as absent.
    for (const Definition*& one : both) {
      if (one != nullptr && one->offer == Offer::Retired) one = nullptr;
    }
    const auto& [old_one, new_one] = both;
    if (old_one == nullptr && new_one == nullptr) return;
    begin((new_one != nullptr ? new_one : old_one)->name, Role::Definition);
    if (old_one == nullptr || new_one == nullptr) {
      const int side = new_one != nullptr ? 1 : 0;
      return add_unpaired(side, *both.at(side), lost_or_added(side));
    }
    if (old_one->offer != new_one->offer) {
      const int side = new_one->offer == Offer::Public ? 1 : 0;
      add_unpaired(side, *both.at(side), side == 0 ? " is no longer served" : " is now served");
    }
    // The definition that both refer to has its own rows.
    if (!old_one->reference.empty() && old_one->reference == new_one->reference) return;
    const auto& narrowed = schemas_.failures(0, old_one->schema, new_one->schema);
    add_all(narrowed, true);
    if (lists_safe_) add_all(schemas_.failures(1, new_one->schema, old_one->schema), false);
  }

  void add_unknown(int side, const Error& error) {
    begin("", Role::Definition);
    add(schemas_.unknown(side, error), true);
  }

 private:
  void begin(std::string name, Role role) {
    name_ = std::move(name);
    role_ = role;
    said_.clear();
  }

  // One edit can show in several media types, and what cannot be read shows in both directions.
  void add(Change change, bool is_harmful) {
    poll(4);
    if (!is_harmful && !lists_safe_) return;
    const bool is_twin = !is_harmful && change.impact == Impact::Unknown;
    if (is_twin && said_.contains({Impact::Unknown, change.schema_path, change.message})) return;
    if (!is_harmful) change.impact = Impact::Safe;
    if (!said_.emplace(change.impact, change.schema_path, change.message).second) return;
    change.name = name_;
    change.role = role_;
    rows_.push_back(std::move(change));
  }

  void add_all(const std::vector<Change>& changes, bool is_harmful) {
    for (const Change& change : changes) add(change, is_harmful);
  }

  void add_unpaired(int side, const Definition& definition, const char* event) {
    if (side == 1 && !lists_safe_) return;
    add({.impact = Impact::Breaking,
         .schema_path = definition.pointer,
         .message = (definition.pointer.empty() ? "the root schema" : "the definition") +
                    std::string(event),
         .example = schemas_.any_example(side, definition.schema, false)},
        side == 0);
  }

  void add_unpaired(int side, const Message& message, const std::string& subject, bool is_harmful) {
    if (!is_harmful && !lists_safe_) return;
    Change change{.impact = Impact::Breaking,
                  .schema_path = message.pointer,
                  .message = subject + lost_or_added(side)};
    if (!message.problem)
      change.example = MessageFailures(schemas_, arena_, side, message, message).example();
    add(std::move(change), is_harmful);
  }

  void compare_responses(Both<Operation> both) {
    const auto is_unread = [](const Operation* one) {
      return one->request.problem && one->responses.empty();
    };
    if (std::ranges::any_of(both, is_unread)) return;
    std::set<std::string> statuses;
    for (const Operation* operation : both) {
      for (const auto& [status, response] : operation->responses) statuses.insert(status);
    }
    const bool is_success_changed = changes_success(*both[0], *both[1]);
    for (const std::string& status : statuses) {
      begin(both[1]->name + ' ' + status, Role::Response);
      const auto* old_one = covering(both[0]->responses, status_ranges(status));
      const auto* new_one = covering(both[1]->responses, status_ranges(status));
      if (old_one != nullptr && new_one != nullptr) {
        compare_messages({&old_one->second, &new_one->second});
        continue;
      }
      // No API lists every status that its server may send, so a new one breaks no promise.
      const int side = new_one != nullptr ? 1 : 0;
      const Message& response = (side == 1 ? new_one : old_one)->second;
      const bool is_missed = sender_of(response.flow) == 0 ||
                             ((is_success(status) || status == "default") && is_success_changed);
      add_unpaired(side, response, "the response", side == 0 && is_missed);
    }
  }

  void compare_messages(Both<Message> both) {
    for (const int side : {1, 0}) {
      const std::optional<Error>& problem = both.at(side)->problem;
      if (problem) return add(schemas_.unknown(side, *problem), true);
    }
    const int sender = sender_of(both[0]->flow);
    // The client chooses among the media types of a response, so it is losing one that breaks.
    const bool is_negotiated = role_ == Role::Response && sender == 1;
    for (const int from : {sender, 1 - sender}) {
      MessageFailures failures(schemas_, arena_, from, *both.at(from), *both.at(1 - from));
      if (from == sender || lists_safe_) add_all(failures.in_values(), from == sender);
      if (from == sender) add_all(failures.in_serialization(), true);
      const bool is_harmful = from == (is_negotiated ? 0 : sender);
      if (is_harmful || lists_safe_) {
        add_all(failures.in_media_types(!is_negotiated || !is_harmful), is_harmful);
      }
    }
  }

  SchemaComparer schemas_;
  bool lists_safe_;
  Arena& arena_;
  std::vector<Change> rows_;
  std::string name_;  // of the component being compared
  Role role_ = Role::Definition;
  std::set<std::tuple<Impact, std::string, std::string>> said_;
};

// The first member that holds schemas which nothing reads, and is not the same in the new version.
std::optional<Error> changed_unread_member(json::Value old_one, const json::Value* new_one,
                                           std::string pointer, bool is_asyncapi) {
  if (!old_one.is(json::Type::Object)) return {};
  for (const auto& [name, value] : old_one.members()) {
    poll();
    const bool is_read = (!pointer.empty() && name == "schemas") ||
                         (is_asyncapi && (name == "channels" || name == "messages"));
    if (is_read || name == "servers" || name.starts_with("x-") ||
        schema::word_named(name) != schema::Word::Unknown) {
      continue;
    }
    const json::Value* other = new_one != nullptr ? new_one->find(name) : nullptr;
    if (pointer.empty() && name == "components") {
      if (auto found = changed_unread_member(value, other, "/components", is_asyncapi))
        return found;
    } else if (schema::holds_a_schema(value) && (other == nullptr || *other != value)) {
      Error error(Fault::Invalid, "schemas are kept under a key that is not known to hold any");
      json::append_token(pointer, name);
      error.pointer = std::move(pointer);
      return error;
    }
  }
  return {};
}

template <class Action>
auto about_argument(int side, Action action) {
  try {
    return action();
  } catch (Error& error) {
    if (error.pointer) error.argument = side;
    throw;
  }
}

}  // namespace

std::vector<Change> compare_documents(std::array<json::Value, 2> documents,
                                      const schema::Options& options, bool lists_safe, Arena& arena,
                                      Warnings* warnings) {
  std::deque<Document> read;
  std::array<bool, 2> asserts{};
  for (const int side : {0, 1}) {
    asserts.at(side) = about_argument(
        side, [&] { return read.emplace_back(documents.at(side), options).root_asserts(); });
  }
  const Contents& old_one = read[0].contents();
  const Contents& new_one = read[1].contents();
  Comparison comparison(read[0], read[1], options.formats, lists_safe, arena, warnings);
  comparison.compare_operations(old_one.operations, new_one.operations);
  if (asserts[0] || asserts[1]) {
    comparison.compare_definition(
        {old_one.root ? &*old_one.root : nullptr, new_one.root ? &*new_one.root : nullptr});
  }
  // Whoever used the old document could use only its definitions.
  const auto has_only_definitions = [&](int side) {
    return !asserts.at(side) && read[side].contents().operations.empty();
  };
  if (has_only_definitions(0) && (has_only_definitions(1) || !old_one.definitions.empty())) {
    comparison.compare_definitions(old_one.definitions, new_one.definitions);
    const json::Value old_value = read[0].value();
    const json::Value new_value = read[1].value();
    const bool is_asyncapi = old_value.find("asyncapi") != nullptr;
    const auto dialect = schema::dialect_named_by(old_value);
    // hidden_schemas() speaks for a document that has neither a dialect nor definitions.
    if (dialect != schema::Draft::Kubernetes && (dialect || !old_one.definitions.empty())) {
      if (const auto unread = changed_unread_member(old_value, &new_value, "", is_asyncapi))
        comparison.add_unknown(0, *unread);
    }
  }
  for (const int side : {0, 1}) {
    const auto hidden = read[side].hidden_schemas();
    if (hidden && read[0].value() != read[1].value()) {
      comparison.add_unknown(side, hidden->report);
      break;
    }
  }
  for (const int side : {0, 1}) read[side].entries().report_warnings(warnings, side);
  return comparison.take();
}

}  // namespace jsw::documents
