// JSON is tried first. Nearly any text is valid YAML, {"a": tru} included, so a text that fails as
// JSON is read as YAML only if it had not yet shown itself to be JSON.
#include "json/parsing/parsing.h"

#include "json/parsing/decoding.h"
#include "json/parsing/json_reader.h"
#include "json/parsing/yaml_reader.h"

namespace jsw::json {

Value parse_text(std::string_view utf8, Arena& arena, Warnings* warnings) {
  while (utf8.starts_with(kByteOrderMark)) {
    poll();
    utf8.remove_prefix(kByteOrderMark.size());
  }
  if (TreeBuilder tree(utf8, arena); read_json(utf8, tree)) return tree.finish(warnings);
  TreeBuilder tree(utf8, arena);
  read_yaml(utf8, tree);
  return tree.finish(warnings);
}

Value parse_bytes(std::string_view bytes, Arena& arena, Warnings* warnings) {
  return parse_text(decode(bytes), arena, warnings);
}

}  // namespace jsw::json
