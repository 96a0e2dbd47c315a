#include "json/parsing/yaml_reader.h"

#include <deque>
#include <map>
#include <string>

#include "base/limits.h"
#include "json/parsing/numerals.h"
#include "json/parsing/yaml_events.h"

namespace jsw::json {
namespace {

constexpr std::string_view kCoreTags = "tag:yaml.org,2002:";
constexpr size_t kBytesPerValue = 8;  // about what jsonb takes beside the text

std::string_view text_of(const yaml_char_t* text) {
  return text != nullptr ? reinterpret_cast<const char*>(text) : "";
}

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

class YamlReader {
 public:
  YamlReader(std::string_view text, TreeBuilder& tree)
      : events_(text, tree),
        tree_(tree),
        alias_bytes_left_(std::max(limits::kAliasBytes, limits::kAliasFactor * text.size())) {}

  void read() {
    for (;;) {
      const yaml_event_t& event = events_.next();
      switch (event.type) {
        case YAML_STREAM_END_EVENT:
          return;
        case YAML_DOCUMENT_START_EVENT:
          anchors_.clear();
          is_marked_ = event.data.document_start.implicit == 0;
          break;
        case YAML_SCALAR_EVENT:
          read_scalar(event);
          break;
        case YAML_ALIAS_EVENT:
          read_alias(text_of(event.data.alias.anchor));
          break;
        case YAML_SEQUENCE_START_EVENT: {
          const auto& start = event.data.sequence_start;
          open(Type::Array, start.anchor, start.tag, start.style == YAML_FLOW_SEQUENCE_STYLE);
          break;
        }
        case YAML_MAPPING_START_EVENT: {
          const auto& start = event.data.mapping_start;
          open(Type::Object, start.anchor, start.tag, start.style == YAML_FLOW_MAPPING_STYLE);
          break;
        }
        case YAML_SEQUENCE_END_EVENT:
        case YAML_MAPPING_END_EVENT:
          close();
          break;
        default:
          break;
      }
    }
  }

 private:
  // A value with its measures once aliases are spelled out.
  struct Subtree {
    std::optional<Value> value;  // none while a collection is open
    size_t bytes = kBytesPerValue;
    size_t height = 0;
    std::string_view spelling;  // of a scalar, which is what counts in a key
  };

  [[noreturn]] void fail(const std::string& problem, std::string hint = {}) {
    tree_.fail(Error(Fault::BadSyntax, problem, std::move(hint)), events_.offset());
  }

  // "int" for !!int. To drop any other tag, such as !include, would change the meaning.
  std::string_view core_tag(const yaml_char_t* written) {
    const std::string_view tag = text_of(written);
    if (tag.empty()) return tag;
    if (tag == "!") return "str";
    if (!tag.starts_with(kCoreTags)) fail("JSON cannot hold the YAML tag");
    return tag.substr(kCoreTags.size());
  }

  Subtree* name(const yaml_char_t* anchor) {
    if (anchor == nullptr) return nullptr;
    return anchors_[std::string(events_.anchor(anchor))] = &anchored_.emplace_back();
  }

  void count(const Subtree& child) {
    if (open_.empty()) return;
    Subtree& parent = open_.back().first;
    parent.bytes += child.bytes;
    parent.height = std::max(parent.height, child.height + 1);
  }

  void open(Type type, const yaml_char_t* anchor, const yaml_char_t* tag, bool is_flow) {
    if (tree_.wants_key()) fail("JSON cannot hold a key that is a collection");
    core_tag(tag);
    if (open_.empty()) resembles_json_ = is_flow && !is_marked_;
    tree_.open(type, events_.offset());
    open_.emplace_back(Subtree{.height = 1}, name(anchor));
  }

  void close() {
    auto [subtree, anchored] = open_.back();
    open_.pop_back();
    subtree.value = tree_.close();
    if (anchored != nullptr) *anchored = subtree;
    count(subtree);
  }

  void read_alias(std::string_view anchor) {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) fail("invalid YAML: no anchor comes before the alias");
    const Subtree& target = *found->second;
    if (!target.value) fail("JSON cannot hold a value that contains itself, by the alias");
    if (target.bytes > alias_bytes_left_) {
      tree_.fail(Error(Fault::TooLarge, "YAML aliases expand to too much",
                       "Aliases may add 16 MB, or 16 times the size of the text if that is more."),
                 events_.offset());
    }
    alias_bytes_left_ -= target.bytes;
    count(target);
    if (!tree_.wants_key()) return tree_.add(*target.value, events_.offset(), target.height);
    if (target.height > 0) fail("JSON cannot hold a key that is a collection");
    tree_.add_key(target.spelling, events_.offset());
  }

  void read_scalar(const yaml_event_t& event) {
    const std::string_view text = events_.scalar();
    const bool is_plain = event.data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
    std::string_view tag = core_tag(event.data.scalar.tag);
    if (tag.empty() && !is_plain) tag = "str";
    if (is_plain && resembles_json_ && !open_.empty()) refuse_javascript(text);
    Subtree scalar{.bytes = kBytesPerValue + text.size()};
    count(scalar);
    Subtree* anchored = name(event.data.scalar.anchor);
    if (anchored != nullptr || !tree_.wants_key()) scalar.value = resolve(text, tag);
    if (anchored != nullptr) {
      scalar.spelling = tree_.string(text).string();
      *anchored = scalar;
    }
    if (!tree_.wants_key()) return tree_.add(scalar.value.value_or(Value()));
    if (text == "<<" && is_among(tag, {"", "merge"})) return tree_.add_merge_key(events_.offset());
    tree_.add_key(text, events_.offset());
  }

  // {a:1} and {a: 1 // note} are valid YAML, but nobody means what they say.
  void refuse_javascript(std::string_view text) {
    const auto has = [&](std::string_view part) { return text.find(part) != std::string::npos; };
    if (text.starts_with("//") || has(" //") || text.starts_with("/* ") || has(" /*") ||
        (tree_.wants_key() && has(":"))) {
      fail("neither JSON nor YAML: a comment or a colon inside an unquoted word",
           "Put keys and strings in double quotes. To have the text read as YAML, begin it with a "
           "line \"---\".");
    }
  }

  Value resolve(std::string_view text, std::string_view tag) {
    const auto may_be = [&](std::string_view type) { return tag.empty() || tag == type; };
    if (may_be("null") && is_among(text, {"", "~", "null", "Null", "NULL"})) return {};
    if (may_be("bool") && is_among(text, {"true", "True", "TRUE", "false", "False", "FALSE"})) {
      return Value::of_boolean(text.size() == 4);
    }
    if (may_be("int") || may_be("float")) {
      const auto number = as_number(text);
      if (number && (tag != "int" || number->number().is_integer())) return *number;
    }
    if (!is_among(tag, {"", "str", "binary", "timestamp"})) {
      fail("invalid YAML: the value does not fit its tag");
    }
    return tree_.string(text);
  }

  std::optional<Value> as_number(std::string_view text) {
    const bool has_sign = text.starts_with('+') || text.starts_with('-');
    if (is_among(text.substr(has_sign ? 1 : 0), {".inf", ".Inf", ".INF"}) ||
        is_among(text, {".nan", ".NaN", ".NAN"})) {
      fail("JSON cannot hold the infinity or NaN", "Quote it if it is a string.");
    }
    const auto decimal = yaml_number(text);
    return decimal ? std::optional(tree_.number(*decimal, events_.offset())) : std::nullopt;
  }

  YamlEvents events_;
  TreeBuilder& tree_;
  size_t alias_bytes_left_;
  std::vector<std::pair<Subtree, Subtree*>> open_;  // each with its anchor's entry, or null
  std::deque<Subtree> anchored_;
  std::map<std::string, Subtree*, std::less<>> anchors_;
  bool is_marked_ = false;       // the document begins with `---`
  bool resembles_json_ = false;  // it does not, and is in brackets
};

}  // namespace

void read_yaml(std::string_view text, TreeBuilder& tree) { YamlReader(text, tree).read(); }

}  // namespace jsw::json
