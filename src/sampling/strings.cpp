// Strings are words or natural values of their format, as long as the case accepts those. Where a
// pattern rejects them, a few strings of its language serve as models whose characters are varied.
#include "base/limits.h"
#include "regex/formats.h"
#include "sampling/sizes.h"
#include "sampling/source.h"
#include "sampling/texts.h"

namespace jsw::sampling {
namespace {

using algebra::Op;
using json::Value;

constexpr uint64_t kLongestModel = 1024;
constexpr uint64_t kLongestFormatted = 256;
constexpr size_t kModelsPerLength = 4;
constexpr size_t kMostVaried = 24;  // characters of one model
constexpr int kMostMisses = 4;      // in a row, before natural text is given up

class StringMaker final : public Maker {
 public:
  StringMaker(Workshop& shop, const Case& of, schema::NodeSpan nodes)
      : shop_(shop),
        atoms_(of.atoms),
        sizes_(shop.terms, of.atoms, Op::MinLength),
        format_name_(format_of(nodes)),
        format_(regex::format_pattern(format_name_)) {
    for (const Formula atom : atoms_) {
      const algebra::Node& node = shop.terms[atom];
      if (node.op != Op::Pattern) continue;
      (atom.negated() ? language_.avoiding : language_.matching)
          .push_back(&shop.terms.pattern_of(node));
    }
    if (sizes_.least > 0 || sizes_.most <= limits::kSampledCharacters) highlight(sizes_.least);
    if (sizes_.most > sizes_.least) highlight(sizes_.most);
  }

  std::optional<Value> make(int64_t /*room*/) override {
    if (const auto value = highlights_.next(shop_)) return value;
    if (sizes_.least > limits::kSampledCharacters) return {};
    std::optional<std::string> text;
    // Patterns that accept words may accept much else, which models show.
    const bool wants_model = !language_.matching.empty() && format_ == nullptr &&
                             shop_.random.chance(1 + shop_.stretch(), 4);
    if (misses_ < kMostMisses && !wants_model) text = natural();
    if (!text) text = varied_model();
    if (!text) return {};
    return Value::of_string(shop_.row_arena().copy_text(*text));
  }

 private:
  bool accepts(std::string_view text) {
    return shop_.meets(atoms_, Value::of_string(text)) &&
           (format_ == nullptr || format_->match(text) == Truth::Yes);
  }

  void highlight(uint64_t length) {
    if (length > limits::kSampledCharacters) return;
    std::string text;
    fit_length(text, length, shop_.random);
    if (!accepts(text)) {
      const std::vector<std::string> found = from_language(length, length, 1);
      if (found.empty()) return;
      text = found[0];
    }
    highlights_.add(Value::of_string(shop_.terms.arena().copy_text(text)));
  }

  std::optional<std::string> natural() {
    std::string text = random_text(format_name_, shop_.stretch(), shop_.random);
    if (format_ == nullptr && sizes_.clamp(text.size()) != text.size()) {
      fit_length(text, sizes_.clamp(text.size()), shop_.random);
      if (shop_.stretch() > 0) vary(text);
    }
    misses_ = accepts(text) ? 0 : misses_ + 1;
    return misses_ == 0 ? std::optional(text) : std::nullopt;
  }

  std::optional<std::string> varied_model() {
    if (!models_) find_models();
    if (models_->empty()) return {};
    std::string text = shop_.random.pick(*models_);
    vary(text);
    return text;
  }

  void vary(std::string& text) {
    for (size_t i = 0; i < std::min(text.size(), kMostVaried); ++i) {
      char& character = text[text.size() <= kMostVaried ? i : shop_.random.below(text.size())];
      const char original = character;
      character = similar_character(original, shop_.random);
      if (character != original && !accepts(text)) character = original;
    }
  }

  void find_models() {
    models_.emplace();
    for (const uint64_t wished : {1, 4, 8, 12}) {
      for (auto& model : from_language(sizes_.clamp(wished), sizes_.most, kModelsPerLength)) {
        models_->push_back(std::move(model));
      }
    }
    if (!models_->empty() || format_ == nullptr) return;
    // The format is only an annotation, and the assertions leave no room for it.
    format_ = nullptr;
    format_name_ = {};
    misses_ = 0;
    find_models();
  }

  std::vector<std::string> from_language(uint64_t least, uint64_t most, size_t count) {
    regex::Language language = language_;
    const uint64_t longest = format_ != nullptr ? kLongestFormatted : kLongestModel;
    if (least > longest) return {};
    language.min_length = least;
    language.max_length = most > longest ? regex::kUnbounded : most;
    if (format_ != nullptr) {
      const regex::Pattern* core = regex::format_core(format_name_);
      language.matching.push_back(core != nullptr ? core : format_);
    }
    std::vector<std::string> found;
    size_t tries = 4 * count;
    shop_.solver.languages().enumerate(language, longest, true, [&](std::string_view text) {
      if (accepts(text)) found.emplace_back(text);
      return found.size() < count && --tries > 0;
    });
    return found;
  }

  Workshop& shop_;
  std::vector<Formula> atoms_;
  Sizes sizes_;
  std::string_view format_name_;
  const regex::Pattern* format_;
  regex::Language language_;
  Highlights highlights_;
  std::optional<std::vector<std::string>> models_;
  int misses_ = 0;
};

}  // namespace

std::unique_ptr<Maker> string_maker(Workshop& shop, const Case& of, schema::NodeSpan nodes) {
  return std::make_unique<StringMaker>(shop, of, nodes);
}

}  // namespace jsw::sampling
