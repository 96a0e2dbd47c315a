// A text shows itself to be JSON by a comment, or by a quoted string inside its outer brackets.
// Until then a word that JSON does not know, as in [a, b], makes it YAML. So do YAML's own marks at
// any time: a # comment, or a colon or `---` after the value.
#include "json/parsing/json_reader.h"

#include <string>

#include "base/utf8.h"
#include "json/parsing/decoding.h"
#include "json/parsing/numerals.h"

namespace jsw::json {
namespace {

class JsonReader {
 public:
  JsonReader(std::string_view text, TreeBuilder& tree) : text_(text), tree_(tree) {}

  bool read() {
    skip_space();
    do {
      if (!(wants_comma_ ? read_separator() : read_entry())) return false;
      skip_space();
    } while (tree_.depth() > 0);
    if (at_ == text_.size()) return true;
    const bool is_yaml = next() == ':' || rest().starts_with("---") || rest().starts_with("...");
    return is_yaml ? false : give_up("expected the end of the text");
  }

 private:
  char next() const { return at_ < text_.size() ? text_[at_] : '\0'; }
  std::string_view rest() const { return text_.substr(at_); }
  char closer() const { return tree_.is_in(Type::Array) ? ']' : '}'; }

  // Returns false if the text may still be YAML.
  bool give_up(const std::string& problem, bool is_no_yaml = false, std::string hint = {}) const {
    if (next() == '#' && !has_comment_) return false;
    if (at_ < text_.size() && next() == '\0') tree_.refuse_zero(at_);
    if (!is_json_ && !is_no_yaml) return false;
    const std::string end = at_ == text_.size() ? ", but the text ends" : "";
    tree_.fail(Error(Fault::BadSyntax, "invalid JSON: " + problem + end, std::move(hint)), at_);
  }

  bool expect_word(const std::string& what) const {
    return give_up("expected " + what, false,
                   "JSON puts strings and keys in double quotes. To have the text read as YAML, "
                   "begin it with a line \"---\".");
  }

  void skip_space() {
    for (;; ++at_) {
      poll();
      if (next() == '/' && (rest().starts_with("//") || rest().starts_with("/*"))) skip_comment();
      if (next() != ' ' && next() != '\n' && next() != '\r' && next() != '\t') return;
    }
  }

  void skip_comment() {
    is_json_ = has_comment_ = true;
    while (rest().starts_with("/*")) {
      const size_t start = at_;
      for (at_ += 2; !rest().starts_with("*/"); ++at_) {
        poll();
        if (at_ < text_.size()) continue;
        at_ = start;
        give_up("a comment is not closed");
      }
      at_ += 2;
    }
    if (!rest().starts_with("//")) return;
    for (; at_ < text_.size() && next() != '\n' && next() != '\r'; ++at_) poll();
  }

  bool read_separator() {
    if (next() == closer()) return read_entry();
    if (next() != ',') {
      // In YAML, [1 a] holds one string and [1: a] a mapping. [1 2] has only lost its comma.
      const bool is_word = std::string_view("-0123456789\"[{").find(next()) == std::string::npos;
      return give_up(std::string("expected \",\" or \"") + closer() + '"', !is_word);
    }
    ++at_;
    wants_comma_ = false;
    return true;
  }

  // An item, a member, or the end of their container.
  bool read_entry() {
    wants_comma_ = true;
    if (tree_.depth() > 0 && next() == closer()) {
      ++at_;
      tree_.close();
      return true;
    }
    if (!tree_.wants_key()) return read_value();
    const size_t start = at_;
    if (next() != '"') return expect_word("a key");
    if (!read_string()) return false;
    tree_.add_key(buffer_, start);
    skip_space();
    if (next() != ':') return give_up("expected \":\"");
    ++at_;
    skip_space();
    return read_value();
  }

  bool read_value() {
    if (next() == '{' || next() == '[') {
      tree_.open(next() == '{' ? Type::Object : Type::Array, at_);
      ++at_;
      wants_comma_ = false;
      return true;
    }
    if (next() == '"') {
      if (!read_string()) return false;
      tree_.add(tree_.string(buffer_));
      return true;
    }
    const std::string_view word = next_word();
    if (word == "true" || word == "false") {
      tree_.add(Value::of_boolean(word == "true"));
    } else if (word == "null") {
      tree_.add({});
    } else if (is_json_number(word)) {
      tree_.add(tree_.number(word, at_));
    } else {
      return expect_word("a value");
    }
    at_ += word.size();
    return true;
  }

  std::string_view next_word() const {
    constexpr std::string_view kEnds = " \t\r\n,]}";
    size_t end = at_;
    for (; end < text_.size() && kEnds.find(text_[end]) == std::string_view::npos; ++end) {
      poll();
      if (text_.substr(end, 2) == "//" || text_.substr(end, 2) == "/*") break;
    }
    return text_.substr(at_, end - at_);
  }

  bool read_string() {
    is_json_ = is_json_ || tree_.depth() > 0;
    buffer_.clear();
    for (++at_; next() != '"';) {
      poll();
      if (static_cast<uint8_t>(next()) < ' ') {
        const bool ends = next() == '\n' || next() == '\r' || at_ == text_.size();
        return give_up(ends ? "expected a closing quote" : "a control character is not escaped");
      }
      if (next() != '\\') {
        buffer_ += text_[at_++];
      } else if (!read_escape()) {
        return give_up("unknown escape, or half of a surrogate pair", false,
                       R"(A backslash that stands for itself is written \\.)");
      }
    }
    ++at_;
    return true;
  }

  bool read_escape() {
    constexpr std::string_view kLetters = "\"\\/bfnrt";
    constexpr std::string_view kMeanings = "\"\\/\b\f\n\r\t";
    std::optional<Escape> escape = unicode_escape(rest());
    if (rest().size() > 1 && kLetters.find(rest()[1]) != std::string_view::npos) {
      escape = Escape{static_cast<char32_t>(kMeanings[kLetters.find(rest()[1])]), 2};
    }
    if (!escape) return false;
    if (escape->point == 0) tree_.refuse_zero(at_);
    append_code_point(buffer_, escape->point);
    at_ += escape->length;
    return true;
  }

  std::string_view text_;
  TreeBuilder& tree_;
  size_t at_ = 0;
  std::string buffer_;  // the last string
  bool wants_comma_ = false;
  bool is_json_ = false;
  bool has_comment_ = false;
};

}  // namespace

bool read_json(std::string_view text, TreeBuilder& tree) { return JsonReader(text, tree).read(); }

}  // namespace jsw::json
