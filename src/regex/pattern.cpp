// Chooses among three matchers, which all give the same answers. The backtracker starts at once and
// nearly always ends soon. A DFA is built as far as the steps spent on the pattern would have paid
// for it. Plain derivatives take whatever is left, in polynomial time.
#include "regex/pattern.h"

#include <optional>
#include <string>

#include "base/error.h"
#include "base/limits.h"
#include "regex/matching/backtracker.h"
#include "regex/matching/derivative_matcher.h"
#include "regex/matching/dfa_matcher.h"
#include "regex/perl/parser.h"
#include "regex/syntax/printer.h"
#include "regex/syntax/tree_facts.h"

namespace jsw::regex {
namespace {

constexpr int64_t kFirstSteps = 2000;
constexpr int64_t kStepsPerByte = 16;
constexpr int64_t kStepsPerCall = 8;
constexpr int64_t kStepsPerTranslatedNode = 40;

}  // namespace

struct Pattern::Parts {
  Truth match_regular(std::string_view text);
  Truth match_with_references(std::string_view text) const;
  Truth match_with_dfa(std::string_view text);

  std::string written;
  Syntax syntax;
  std::string format;
  Check check = nullptr;
  std::optional<std::string> source;  // once asked for, if the written text may not be plain
  std::optional<std::string> prefix;
  int64_t credit = 0;  // steps of the backtracker that the DFA has not used up
  bool may_have_dfa = true;
  std::unique_ptr<DfaMatcher> dfa;
};

Truth Pattern::Parts::match_with_dfa(std::string_view text) {
  try {
    if (!dfa) {
      const int64_t cost = kFirstSteps + kStepsPerTranslatedNode * std::ssize(syntax.nodes);
      if (credit < cost || !may_have_dfa) return Truth::Unknown;
      may_have_dfa = DfaMatcher::can_take(syntax);
      if (!may_have_dfa) return Truth::Unknown;
      dfa = std::make_unique<DfaMatcher>(syntax);
    }
    return dfa->match(text, credit);
  } catch (const Error& error) {
    // Whether a pattern is hot must not decide whether a call fails.
    if (error.fault != Fault::OutOfMemory && error.fault != Fault::TooDeep) throw;
    dfa.reset();
    credit = 0;
    return Truth::Unknown;
  }
}

Truth Pattern::Parts::match_regular(std::string_view text) {
  Truth match = match_with_dfa(text);
  if (match != Truth::Unknown) return match;

  const int64_t steps = kFirstSteps + kStepsPerByte * (std::ssize(text) + std::ssize(syntax.nodes));
  int64_t steps_left = steps;
  match = backtrack(syntax, text, steps_left);
  credit += kStepsPerCall + steps - steps_left;
  if (match == Truth::Unknown) match = match_with_dfa(text);
  return match != Truth::Unknown ? match : truth_of(match_by_derivatives(syntax, text));
}

Truth Pattern::Parts::match_with_references(std::string_view text) const {
  int64_t steps_left = limits::kBackReferenceSteps;
  const Truth match = backtrack(syntax, text, steps_left);
  return match == Truth::Unknown && !match_by_derivatives(syntax, text) ? Truth::No : match;
}

Pattern::Pattern(std::string_view written, Flavor flavor)
    : parts_(new Parts{std::string(written),
                       flavor == Flavor::Ecma ? parse(written) : perl::parse(written, flavor)}) {}

Pattern::Pattern(std::string_view source, std::string_view format, Check check)
    : parts_(new Parts{std::string(source), parse(source), std::string(format), check}) {}

Pattern::~Pattern() = default;

std::string_view Pattern::written() const { return parts_->written; }

std::string_view Pattern::source() const {
  if (syntax().remarks.is_plain) return written();
  if (!parts_->source) {
    const auto as_ecma = parse_standard(written());
    const bool reads_alike =
        as_ecma && as_ecma->remarks.is_plain && same_pattern(*as_ecma, syntax());
    parts_->source = reads_alike ? parts_->written : print(syntax());
  }
  return *parts_->source;
}

std::string Pattern::embeddable_source() const { return print(syntax()); }

std::string_view Pattern::foreign_syntax() const { return syntax().remarks.foreign; }

std::string_view Pattern::literal_prefix() const {
  if (!parts_->prefix) parts_->prefix = regex::literal_prefix(syntax());
  return *parts_->prefix;
}

std::string_view Pattern::format() const { return parts_->format; }

const Syntax& Pattern::syntax() const { return parts_->syntax; }

bool Pattern::is_regular() const {
  return !syntax().has_back_reference && parts_->check == nullptr;
}

Truth Pattern::match(std::string_view text) const {
  const Truth match = syntax().has_back_reference ? parts_->match_with_references(text)
                                                  : parts_->match_regular(text);
  return match == Truth::Yes && parts_->check != nullptr ? parts_->check(text) : match;
}

size_t Pattern::bytes() const {
  const auto size_of = [](const auto& text) { return text ? text->capacity() : 0; };
  return sizeof(Parts) + parts_->written.capacity() + size_of(parts_->source) +
         size_of(parts_->prefix) + syntax().nodes.capacity() * sizeof(Node) +
         syntax().ranges.capacity() * sizeof(Range) + (parts_->dfa ? parts_->dfa->bytes() : 0);
}

}  // namespace jsw::regex
