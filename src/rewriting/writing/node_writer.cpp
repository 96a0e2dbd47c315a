#include "rewriting/writing/node_writer.h"

#include "base/budget.h"

namespace jsw::rewriting {
namespace {

using schema::Node;

bool is_lone_reference(const Node& node) {
  return node.kinds == kind_bit(Kind::Ref) && node.source->members().size() == 1;
}

bool is_named_in_document(const Node& node) {
  std::string parent = schema::Schema::pointer(node);
  parent.resize(std::min(parent.size(), parent.rfind('/')));
  return parent.ends_with("/$defs") || parent.ends_with("/definitions") ||
         parent.ends_with("/components/schemas");
}

}  // namespace

SubschemaId NodeWriter::write_all(schema::NodeSpan nodes, Top top) {
  tsl::robin_map<uint32_t, size_t> uses{{nodes[0]->id, 1}};
  for (const Node* node : nodes) {
    ids_.emplace(node->id, graph_.add());
    has_unevaluated_items_ |= node->has(Kind::UnevaluatedItems);
    for_each_child(*node, [&](const Keyword& keyword, const Node& child) {
      poll();
      const bool needs_name =
          keyword.kind == Kind::Ref &&
          (top != Top::Extract || !is_lone_reference(*node) || is_named_in_document(child));
      uses[child.id] += needs_name ? 2 : 1;
    });
  }
  for (const Node* node : nodes.subspan(top == Top::Wrapper ? 0 : 1)) {
    if (uses[node->id] != 1) graph_.define(id_of(node), name_for(*node));
  }
  for (const Node* node : nodes) graph_[id_of(node)] = write(*node);
  return id_of(nodes[0]);
}

Subschema NodeWriter::write(const Node& node) {
  poll();
  if (node.source->is(json::Type::Boolean)) return {.boolean = node.source->boolean()};
  Subschema own;
  Subschema counting;  // an older `contains`, which must not mark items as evaluated
  Entry all{"allOf", Entry::Holds::Array};  // also takes a keyword that occurs twice
  const Keyword* contains = node.find(Kind::Contains);
  const bool hides_contains =
      has_unevaluated_items_ && contains != nullptr && !contains->marks_evaluated;
  for (const Keyword& keyword : node.keywords) {
    const Kind kind = keyword.kind;
    if (kind == Kind::Rule && rules_ == Rules::Keep) {
      add_rule(node, keyword, own);
      continue;
    }
    check_writable(node, keyword);
    if (is_format(keyword)) {
      all.children.push_back({formats_.of(*keyword.pattern)});
    } else if (kind == Kind::Ref && own.conjuncts.empty()) {
      own.conjuncts.push_back(id_of(keyword.schema));
    } else if (kind == Kind::Ref) {
      all.children.push_back({id_of(keyword.schema)});
    } else if (Entry entry = write(node, keyword); kind == Kind::AllOf) {
      all.children.insert(all.children.begin(), entry.children.begin(), entry.children.end());
    } else if (hides_contains && (kind_bit(kind) & kContainsKinds) != 0) {
      counting.entries.push_back(std::move(entry));
    } else if (own.has(entry.keyword)) {
      all.children.push_back({graph_.add({{std::move(entry)}})});
    } else {
      own.entries.push_back(std::move(entry));
    }
  }
  const auto negation = [&](SubschemaId id) { return graph_.add({{schema_entry("not", id)}}); };
  if (hides_contains) all.children.push_back({negation(negation(graph_.add(counting)))});
  if (!all.children.empty()) own.entries.push_back(std::move(all));
  std::ranges::move(annotations_of(node, graph_.arena()), std::back_inserter(own.entries));
  return own;
}

Entry NodeWriter::write(const Node& node, const Keyword& keyword) {
  const std::string_view name = keyword_name(keyword.kind);
  const Kind kind = keyword.kind;
  if (keyword.schema != nullptr) return schema_entry(name, id_of(keyword.schema));
  if (kind == Kind::UniqueItems) return data_entry(name, Value::of_boolean(true));
  if (kind == Kind::Pattern) return data_entry(name, Value::of_string(keyword.pattern->source()));
  if (kind == Kind::Type) return type_entry(keyword.types, &node, graph_.arena());
  if (keyword.name == "const") return data_entry("const", keyword.value.items()[0]);
  return keyword.value.is(json::Type::Null) ? write_edges(keyword)
                                            : data_entry(name, keyword.value);
}

Entry NodeWriter::write_edges(const Keyword& keyword) {
  const Kind kind = keyword.kind;
  const bool is_named =
      kind == Kind::Properties || kind == Kind::PatternProperties || kind == Kind::DependentSchemas;
  Entry entry{keyword_name(kind), is_named ? Entry::Holds::Object : Entry::Holds::Array};
  std::map<std::string_view, size_t> sources;  // two patterns of another engine may become one
  for (const schema::Edge& edge : keyword.edges) {
    poll();
    const std::string_view name = edge.pattern != nullptr ? edge.pattern->source() : edge.name;
    if (edge.pattern == nullptr || sources.try_emplace(name, entry.children.size()).second) {
      entry.children.push_back({id_of(edge.schema), name});
    } else {
      SubschemaId& first = entry.children[sources[name]].id;
      first = graph_.add({{list_entry("allOf", {first, id_of(edge.schema)})}});
    }
  }
  return entry;
}

void NodeWriter::add_rule(const Node& node, const Keyword& keyword, Subschema& own) {
  draft_ = schema::Draft::Kubernetes2020;
  const auto copy = [&](std::string_view name) {
    if (!own.has(name)) own.entries.push_back(data_entry(name, *node.source->find(name)));
  };
  switch (keyword.form) {
    case schema::Rule::Form::UniqueKeys:
      copy(info(schema::Word::ListType).name);
      [[fallthrough]];
    case schema::Rule::Form::Cel:
      return copy(keyword.name);
    case schema::Rule::Form::Unresolved:
      return check_writable(node, keyword);
  }
}

}  // namespace jsw::rewriting
