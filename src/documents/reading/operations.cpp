#include "documents/reading/operations.h"

#include <set>

#include "base/stack.h"
#include "documents/reading/media_types.h"
#include "documents/reading/messages.h"
#include "documents/reading/problem.h"

namespace jsw::documents {
namespace {

constexpr std::array<std::string_view, 9> kMethods{"get",  "put",   "post",  "delete", "options",
                                                   "head", "patch", "trace", "query"};

std::string upper_case(std::string_view text) {
  std::string upper;
  for (const char c : text) upper += c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  poll(std::ssize(text) / 8);
  return upper;
}

bool is_extension(const Spot& spot) { return spot.name.starts_with("x-"); }

Flow opposite(Flow flow) { return flow == Flow::ToServer ? Flow::ToClient : Flow::ToServer; }

class OperationReader {
 public:
  OperationReader(Files& files, EntryPoints& entries) : files_(files), messages_(files, entries) {}

  std::vector<Operation> read() {
    const Spot root = files_.root();
    for (const char* key : {"paths", "x-ms-paths"}) {
      for (const Spot& item : files_.members(root, key)) {
        if (is_extension(item)) continue;
        const std::string name(item.name);
        const PathTemplate path(item.name);
        read_item(item, {{name, path.anonymous}, name, path, Flow::ToServer});
      }
    }
    for (const char* key : {"webhooks", "x-webhooks"}) {
      for (const Spot& item : files_.members(root, key)) {
        const std::string name(item.name);
        read_item(item,
                  {{"webhook " + name, "webhook " + name}, name, PathTemplate(""), Flow::ToClient});
      }
    }
    return std::move(operations_);
  }

 private:
  struct Route {
    Identity identity;
    std::string name;
    PathTemplate path;
    Flow flow;  // of its requests
  };

  void read_item(const Spot& written, const Route& route) {
    if (stack_is_low()) return on_spare_stack([&] { read_item(written, route); });
    if (written.value->is(json::Type::Null)) return;
    std::vector<Spot> item;
    std::map<std::string, Spot> by_method;
    Operation whole{
        route.identity, route.name, route.identity.loose, true, {written.pointer(), route.flow}};
    note_problem(whole.request.problem, [&] {
      item = files_.chain(written);
      for (const Spot& link : item) {
        for (const Spot& member : link.members()) {
          if (std::ranges::count(kMethods, lower_case(member.name)) > 0 &&
              !member.value->is(Type::Null)) {
            by_method.emplace(upper_case(member.name), member);
          }
        }
        for (const Spot& other : files_.members(link, "additionalOperations")) {
          by_method.emplace(other.name, other);
        }
      }
    });
    if (whole.request.problem) return operations_.push_back(std::move(whole));
    for (const auto& [method, operation] : by_method)
      read_operation(item, operation, method, route);
  }

  void read_operation(const std::vector<Spot>& item, Spot spot, const std::string& method,
                      const Route& route) {
    Operation operation{{method + ' ' + route.identity.exact, method + ' ' + route.identity.loose},
                        method + ' ' + route.name,
                        route.identity.loose};
    operation.request.pointer = spot.pointer();
    operation.request.flow = route.flow;
    std::vector<std::pair<std::string_view, Spot>> callbacks;
    note_problem(operation.request.problem, [&] {
      spot = files_.resolved(spot);
      operation.request = messages_.request(item, spot, route.path, route.flow);
      for (const Spot& response : files_.members(spot, "responses")) {
        if (is_extension(response)) continue;
        operation.responses.emplace(
            response.name == "default" ? "default" : upper_case(response.name),
            messages_.response(spot, response, opposite(route.flow)));
      }
      for (const Spot& callback : files_.members(spot, "callbacks")) {
        for (const Spot& target : files_.resolved(callback).members()) {
          if (!is_extension(target)) callbacks.emplace_back(callback.name, target);
        }
      }
    });
    const Identity parent = operation.identity;
    const std::string parent_name = operation.name;
    operations_.push_back(std::move(operation));

    // A callback may name itself again. It is read once in each direction.
    const std::pair visit(spot.value, route.flow);
    if (!open_.insert(visit).second) return;
    for (const auto& [name, target] : callbacks) {
      const std::string url(target.name);
      const std::string of = std::string(name) + " of ";
      read_item(target, {{url + ' ' + of + parent.exact, url + " of " + parent.loose},
                         url + " (" + of + parent_name + ')',
                         PathTemplate(""),
                         opposite(route.flow)});
    }
    open_.erase(visit);
  }

  Files& files_;
  MessageReader messages_;
  std::vector<Operation> operations_;
  std::set<std::pair<const json::Value*, Flow>> open_;
};

}  // namespace

std::vector<Operation> read_operations(Files& files, EntryPoints& entries) {
  return OperationReader(files, entries).read();
}

}  // namespace jsw::documents
