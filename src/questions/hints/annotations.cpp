#include "questions/hints/annotations.h"

#include <tsl/robin_set.h>

#include "regex/formats.h"

namespace jsw::questions {
namespace {

using schema::IntegerFormat;
using schema::Node;

const Value* annotation(const Node& node, std::string_view name) {
  return node.has_hints ? node.source->find(name) : nullptr;
}

}  // namespace

schema::NodeList applying_to(Value value, schema::NodeSpan seeds, schema::Evaluator& validator) {
  tsl::robin_set<uint32_t> inactive;  // they may accept the value, but their condition fails
  const auto holds = [&](const Node& node) {
    return !inactive.contains(node.id) && validator.evaluate(node, value) == Truth::Yes;
  };
  const auto branches = [&](const Keyword& keyword) { return validator.branches(keyword, value); };
  const schema::NodeList nodes = schema::with_in_place(seeds, holds, branches);
  for (const Node* node : nodes) {
    if (const schema::Keyword* condition = node->find(Kind::If)) {
      const schema::Keyword* arm = node->find(holds(*condition->schema) ? Kind::Else : Kind::Then);
      if (arm != nullptr) inactive.insert(arm->schema->id);
    }
    for (const schema::Keyword& keyword : node->keywords) {
      if (keyword.kind != Kind::DependentSchemas) continue;
      for (const schema::Edge& edge : keyword.edges) {
        if (!applies_to(keyword, edge, value)) inactive.insert(edge.schema->id);
      }
    }
  }
  return inactive.empty() ? nodes : schema::with_in_place(seeds, holds, branches);
}

std::span<const Value> examples_of(const Node& node) {
  const Value* list = annotation(node, "examples");
  return list != nullptr && list->is(Type::Array) ? list->items() : std::span<const Value>();
}

std::span<const Value> example_of(const Node& node) {
  const Value* value = annotation(node, "example");
  return {value,
          value != nullptr && schema::Schema::dialect(node).has(schema::Word::Example) ? 1U : 0U};
}

std::span<const Value> default_of(const Node& node) {
  const Value* value = annotation(node, "default");
  return {value, value != nullptr ? 1U : 0U};
}

std::string_view format_of(schema::NodeSpan nodes) {
  for (const Node* node : nodes) {
    const Value* format = annotation(*node, "format");
    if (format == nullptr || !format->is(Type::String)) continue;
    const std::string_view name = format->string();
    if (!regex::format_example(name).empty() || integer_range(name) != nullptr) return name;
  }
  return {};
}

bool honours(Value value, std::string_view format) {
  if (const IntegerFormat* range = integer_range(format)) {
    Arena arena;
    return !value.is(Type::Number) || (value.number().is_integer() &&
                                       value.number() >= json::Number::parse(range->least, arena) &&
                                       value.number() <= json::Number::parse(range->most, arena));
  }
  const regex::Pattern* pattern = value.is(Type::String) ? regex::format_pattern(format) : nullptr;
  return pattern == nullptr || pattern->match(value.string()) != Truth::No;
}

const IntegerFormat* integer_range(std::string_view name) {
  static constexpr IntegerFormat kUnsigned[] = {{"uint32", "0", "4294967295"},
                                                {"uint64", "0", "18446744073709551615"}};
  const auto* found = std::ranges::find(kUnsigned, name, &IntegerFormat::name);
  return found != std::end(kUnsigned) ? found : schema::integer_format(name);
}

}  // namespace jsw::questions
