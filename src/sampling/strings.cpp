// A string is made from a template (that of the member's name, of its format, or plain words) as
// long as the case accepts those. Otherwise it is a random string of the case's language.
#include "base/limits.h"
#include "base/utf8.h"
#include "regex/formats.h"
#include "sampling/samplers.h"
#include "sampling/texts.h"

namespace jsw::sampling {
namespace {

using algebra::Op;

constexpr uint64_t kLongestFormatted = 256;
constexpr int kTriesForBound = 6;

// A way to make strings, which is given up if the case rejects nearly all of them.
struct Attempts {
  bool are_worthwhile() const { return rejected < 12 + 8 * accepted; }
  uint64_t accepted = 0;
  uint64_t rejected = 0;
};

struct Templates {
  std::string_view text;
  bool is_from_name = false;
  Attempts attempts;
};

// A format that we do not know, such as "phone-number", is as telling as a name.
const NameHint* hint_of(const Hints& hints) {
  for (const schema::Node* node : hints.nodes) {
    const Value* format = node->has_hints ? node->source->find("format") : nullptr;
    if (format == nullptr || !format->is(json::Type::String) ||
        !templates_for(format->string()).empty())
      continue;
    if (const NameHint* hint = hint_for(format->string())) return hint;
  }
  return hints.name;
}

void add_non_ascii(std::string_view text, std::vector<std::string_view>& characters) {
  poll(std::ssize(text) / 16);
  for (size_t start = 0, end = 1; start < text.size(); start = end++) {
    while (end < text.size() && is_continuation_byte(text[end])) ++end;
    if (end - start > 1) characters.push_back(text.substr(start, end - start));
  }
}

class StringSampler final : public CaseSampler {
 public:
  StringSampler(SharedState& shared, const Case& of, const Hints& hints)
      : shared_(shared),
        atoms_(of.atoms),
        sizes_(shared.terms, of.atoms, Op::MinLength),
        format_(regex::format_pattern(questions::format_of(hints.nodes))) {
    for (const Formula atom : atoms_) {
      const algebra::Node& node = shared.terms[atom];
      if (node.op != Op::Pattern) continue;
      const regex::Pattern& pattern = shared.terms.pattern_of(node);
      (atom.negated() ? allowed_.avoiding : allowed_.matching).push_back(&pattern);
      if (atom.negated() || !pattern.format().empty()) continue;
      has_pattern_ = true;
      add_non_ascii(pattern.written(), spelled_);
    }
    allowed_.min_length = sizes_.least;
    if (sizes_.most <= limits::kSampledCharacters) allowed_.max_length = sizes_.most;
    if (format_ != nullptr) follow_format();
    if (const NameHint* hint = hint_of(hints); hint != nullptr && !hint->templates.empty()) {
      templates_.push_back({hint->templates, true});
    }
    templates_.push_back({templates_for(format_ != nullptr ? format_->format() : "")});
    if (sizes_.least > 0 || sizes_.most <= limits::kSampledCharacters) add_bound(sizes_.least);
    if (sizes_.most > sizes_.least) add_bound(sizes_.most);
  }

  std::optional<Value> make(int64_t /*budget*/) override {
    if (const auto value = bounds_.next(shared_)) return value;
    if (sizes_.least > limits::kSampledCharacters) return {};
    std::optional<std::string> text;
    for (Templates& templates : templates_) {
      if (!text && wants(templates)) text = from_templates(templates);
    }
    if (!text) text = from_language();
    if (!text) text = from_list();
    if (!text) return {};
    return Value::of_string(shared_.row_arena().copy_text(*text));
  }

 private:
  bool accepts(std::string_view text) {
    return shared_.meets(atoms_, Value::of_string(text)) &&
           (format_ == nullptr || format_->match(text) == Truth::Yes);
  }

  // A pattern that accepts words may accept much else, and short words soon run out.
  bool wants(const Templates& templates) {
    if (templates.is_from_name) return shared_.follows_names();
    if (format_ != nullptr) return true;
    return !shared_.random.chance(shared_.temperature() + (has_pattern_ ? 8 : 0), 16);
  }

  std::optional<std::string> from_templates(Templates& templates) {
    for (int tries = 0; tries < 3 && templates.attempts.are_worthwhile(); ++tries) {
      std::string text = random_text(templates.text, shared_.temperature(), shared_.random);
      if (sizes_.clamp(text.size()) != text.size()) {
        const uint64_t length = text.size() > sizes_.most
                                    ? sizes_.most
                                    : sizes_.clamp(sizes_.least + shared_.random.below(8));
        text = random_text(templates.text, shared_.temperature(), shared_.random, length);
      }
      const bool is_accepted = accepts(text);
      ++(is_accepted ? templates.attempts.accepted : templates.attempts.rejected);
      if (is_accepted) return text;
    }
    return {};
  }

  std::optional<std::string> from_language() {
    if (!random_attempts_.are_worthwhile()) return {};
    const uint64_t length =
        sizes_.clamp(sizes_.least + 1 + shared_.random.below(16 + 2 * shared_.temperature()));
    std::optional<std::string> text = shared_.solver.languages().random(
        allowed_, length, [&](uint64_t limit) { return shared_.random.below(limit); });
    if (text && !accepts(*text)) text.reset();
    ++(text ? random_attempts_.accepted : random_attempts_.rejected);
    if (text && !spelled_.empty() && shared_.random.chance(1, 2)) insert_spelled(*text);
    return text;
  }

  // Random strings keep to ASCII where they can, since the database's encoding may hold no more.
  // Other characters are safe to show if the pattern itself spells them out.
  void insert_spelled(std::string& text) {
    const size_t at = shared_.random.below(text.size() + 1);
    if (at == text.size() || static_cast<unsigned char>(text[at]) >= 0x80) return;
    std::string changed = std::string(text).replace(at, 1, shared_.random.pick(spelled_));
    if (accepts(changed)) text = std::move(changed);
  }

  // A random string seldom satisfies a back-reference.
  std::optional<std::string> from_list() {
    constexpr size_t kListed = 32;
    if (!listed_) listed_ = first_strings(sizes_.least, sizes_.most, kListed);
    return listed_->empty() ? std::nullopt : std::optional(shared_.random.pick(*listed_));
  }

  std::vector<std::string> first_strings(uint64_t least, uint64_t most, size_t count = 1) {
    constexpr uint64_t kLongestSearched = 1024;
    const uint64_t longest = format_ != nullptr ? kLongestFormatted : kLongestSearched;
    std::vector<std::string> found;
    if (least > longest) return found;
    regex::Language language = allowed_;
    language.min_length = least;
    language.max_length = most > longest ? regex::kUnbounded : most;
    size_t tries = kTriesForBound * count;
    shared_.solver.languages().enumerate(language, longest, true, [&](std::string_view text) {
      if (accepts(text)) found.emplace_back(text);
      return found.size() < count && --tries > 0;
    });
    return found;
  }

  // Where the format is only an annotation, the assertions may leave no string of it.
  void follow_format() {
    const regex::Pattern* core = regex::format_core(format_->format());
    allowed_.matching.push_back(core != nullptr ? core : format_);
    Templates natural{templates_for(format_->format())};
    if (sizes_.least <= limits::kSampledCharacters && from_templates(natural)) return;
    if (!first_strings(sizes_.least, sizes_.most).empty()) return;
    allowed_.matching.pop_back();
    format_ = nullptr;
  }

  void add_bound(uint64_t length) {
    if (length > limits::kSampledCharacters) return;
    const auto show = [&](std::string_view text) {
      bounds_.add(Value::of_string(shared_.terms.arena().copy_text(text)));
    };
    for (const Templates& templates : templates_) {
      for (int tries = 0; tries < kTriesForBound; ++tries) {
        const std::string text = random_text(templates.text, 0, shared_.random, length);
        if (text.size() == length && accepts(text)) return show(text);
      }
    }
    for (const std::string& text : first_strings(length, length)) show(text);
  }

  SharedState& shared_;
  std::vector<Formula> atoms_;
  Sizes sizes_;
  const regex::Pattern* format_;
  regex::Language allowed_;
  bool has_pattern_ = false;
  std::vector<Templates> templates_;  // the best first
  ShowOnce bounds_;
  Attempts random_attempts_;
  std::vector<std::string_view> spelled_;
  std::optional<std::vector<std::string>> listed_;
};

}  // namespace

std::unique_ptr<CaseSampler> string_sampler(SharedState& shared, const Case& of,
                                            const Hints& hints) {
  return std::make_unique<StringSampler>(shared, of, hints);
}

}  // namespace jsw::sampling
