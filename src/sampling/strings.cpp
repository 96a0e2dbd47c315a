// Strings are words or natural values of their format, as long as the case accepts those. Where a
// pattern rejects them, a few strings of its language serve as models whose characters are varied.
#include "base/limits.h"
#include "regex/formats.h"
#include "sampling/samplers.h"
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

class StringSampler final : public CaseSampler {
 public:
  StringSampler(SharedState& shared, const Case& of, schema::NodeSpan nodes)
      : shared_(shared),
        atoms_(of.atoms),
        sizes_(shared.terms, of.atoms, Op::MinLength),
        format_(regex::format_pattern(questions::format_of(nodes))) {
    for (const Formula atom : atoms_) {
      const algebra::Node& node = shared.terms[atom];
      if (node.op != Op::Pattern) continue;
      (atom.negated() ? language_.avoiding : language_.matching)
          .push_back(&shared.terms.pattern_of(node));
    }
    if (sizes_.least > 0 || sizes_.most <= limits::kSampledCharacters) add_bound(sizes_.least);
    if (sizes_.most > sizes_.least) add_bound(sizes_.most);
  }

  std::optional<Value> make(int64_t /*budget*/) override {
    if (const auto value = bounds_.next(shared_)) return value;
    if (sizes_.least > limits::kSampledCharacters) return {};
    std::optional<std::string> text;
    // Patterns that accept words may accept much else, which models show.
    const bool wants_model = !language_.matching.empty() && format_ == nullptr &&
                             shared_.random.chance(1 + shared_.temperature(), 4);
    if (misses_ < kMostMisses && !wants_model) text = natural();
    if (!text) text = varied_model();
    if (!text) return {};
    return Value::of_string(shared_.row_arena().copy_text(*text));
  }

 private:
  bool accepts(std::string_view text) {
    return shared_.meets(atoms_, Value::of_string(text)) &&
           (format_ == nullptr || format_->match(text) == Truth::Yes);
  }

  void add_bound(uint64_t length) {
    if (length > limits::kSampledCharacters) return;
    std::string text;
    fit_length(text, length, shared_.random);
    if (!accepts(text)) {
      const std::vector<std::string> found = from_language(length, length, 1);
      if (found.empty()) return;
      text = found[0];
    }
    bounds_.add(Value::of_string(shared_.terms.arena().copy_text(text)));
  }

  std::optional<std::string> natural() {
    std::string text = random_text(format_ != nullptr ? format_->format() : "",
                                   shared_.temperature(), shared_.random);
    if (format_ == nullptr && sizes_.clamp(text.size()) != text.size()) {
      fit_length(text, sizes_.clamp(text.size()), shared_.random);
      if (shared_.temperature() > 0) vary(text);
    }
    misses_ = accepts(text) ? 0 : misses_ + 1;
    return misses_ == 0 ? std::optional(text) : std::nullopt;
  }

  std::optional<std::string> varied_model() {
    if (!models_) find_models();
    if (models_->empty()) return {};
    std::string text = shared_.random.pick(*models_);
    vary(text);
    return text;
  }

  void vary(std::string& text) {
    for (size_t i = 0; i < std::min(text.size(), kMostVaried); ++i) {
      char& character = text[text.size() <= kMostVaried ? i : shared_.random.below(text.size())];
      const char original = character;
      character = similar_character(original, shared_.random);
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
    // The format is only an annotation, and the assertions leave no string of it.
    format_ = nullptr;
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
      const regex::Pattern* core = regex::format_core(format_->format());
      language.matching.push_back(core != nullptr ? core : format_);
    }
    std::vector<std::string> found;
    size_t tries = 4 * count;
    shared_.solver.languages().enumerate(language, longest, true, [&](std::string_view text) {
      if (accepts(text)) found.emplace_back(text);
      return found.size() < count && --tries > 0;
    });
    return found;
  }

  SharedState& shared_;
  std::vector<Formula> atoms_;
  Sizes sizes_;
  const regex::Pattern* format_;
  regex::Language language_;
  ShowOnce bounds_;
  std::optional<std::vector<std::string>> models_;
  int misses_ = 0;
};

}  // namespace

std::unique_ptr<CaseSampler> string_sampler(SharedState& shared, const Case& of,
                                            schema::NodeSpan nodes) {
  return std::make_unique<StringSampler>(shared, of, nodes);
}

}  // namespace jsw::sampling
