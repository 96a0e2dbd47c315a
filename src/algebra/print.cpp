#include "algebra/print.h"

#include <deque>

#include "algebra/one_of.h"
#include "algebra/print_outline.h"
#include "base/budget.h"
#include "json/rational.h"
#include "json/text.h"

namespace jsw::algebra {
namespace {

enum class Binding : uint8_t { Or, And, Atom };  // the outermost operator of a phrase

// Text with a gap for each part.
struct Phrase {
  struct Gap {
    size_t offset;
    FragmentId part;
    Binding around;
  };

  Term term;
  Binding binding = Binding::Atom;
  std::string text;
  std::vector<Gap> gaps;
};

std::string_view paper_name(Type type) {
  constexpr std::string_view kNames[] = {"Null", "Bool", "Num", "Str", "Arr", "Obj"};
  return kNames[static_cast<size_t>(type)];
}

class Printer {
 public:
  explicit Printer(const schema::Schema& schema)
      : translation_(schema, nullptr, Pace::AtOnce),
        terms_(translation_.terms()),
        names_(translation_, schema) {}

  std::string print() {
    fragment(translation_.root(0));
    std::vector<Outline> outlines;
    while (outlines.size() < phrases_.size()) {
      phrase_ = &phrases_[outlines.size()];
      describe(phrase_->term);
      Outline& outline = outlines.emplace_back(Outline{phrase_->text.size()});
      for (const Phrase::Gap& gap : phrase_->gaps) outline.parts.push_back(gap.part);
    }
    named_ = fragments_to_name(outlines, 0);
    std::string text;
    for (FragmentId id = 0; id < phrases_.size(); ++id) {
      if (id > 0 && !named_[id]) continue;
      text += (id > 0 ? "\n" : "") + names_.of(phrases_[id].term) + " = ";
      write(id, text);
    }
    return text;
  }

 private:
  // The recursion is as shallow as fragments_to_name makes it.
  void write(FragmentId id, std::string& text) {
    const Phrase& phrase = phrases_[id];
    poll(1 + std::ssize(phrase.text) / 64);
    size_t done = 0;
    for (const auto& [offset, part, around] : phrase.gaps) {
      text.append(phrase.text, done, offset - done);
      done = offset;
      if (named_[part]) {
        text += names_.of(phrases_[part].term);
        continue;
      }
      const Binding own = phrases_[part].binding;
      const bool bracketed = around != Binding::Atom && own != Binding::Atom && own != around;
      text += bracketed ? "(" : "";
      write(part, text);
      text += bracketed ? ")" : "";
    }
    text.append(phrase.text, done);
  }

  FragmentId fragment(Term term) {
    term = terms_.unfold(term);
    const auto [entry, is_new] = fragments_.try_emplace(term.bits(), phrases_.size());
    if (is_new) phrases_.push_back({term});
    return entry->second;
  }

  // Adds text and terms to the phrase. Binding::Atom around a term means that brackets are there.
  template <class... Words>
  void say(const Words&... words) {
    (add(words), ...);
  }
  void add(std::string_view text) { phrase_->text += text; }
  void add(json::Number number) { add(number.text()); }
  void add(uint64_t count) { add(std::to_string(count)); }
  void add(Term term) { add(term, Binding::Atom); }
  void add(Term term, Binding around) {
    poll();
    phrase_->gaps.push_back({phrase_->text.size(), fragment(term), around});
  }

  void describe(Term term) {
    while (terms_[term].op == Op::OneOf) {
      term = expand_one_of(terms_, terms_[term]).negated_if(term.negated());
    }
    const Node& node = terms_[term];
    const bool negated = term.negated();
    switch (node.op) {
      case Op::True:
        return say(negated ? "false" : "true");
      case Op::Typed:
        return describe_groups(term);
      case Op::Variable:  // these three have been unfolded or expanded
      case Op::Deferred:
      case Op::OneOf:
        return;
      case Op::And:
        phrase_->binding = negated ? Binding::Or : Binding::And;
        for (const Term& arg : node.args) {
          if (&arg != node.args.data()) say(negated ? " or " : " and ");
          add(arg.negated_if(negated), phrase_->binding);
        }
        return;
      case Op::Rule:
        return say(negated ? "notRule(" : "rule(", json::to_text(terms_.rule_of(node).text), ")");
      case Op::IsTrue:
        return say("ifBoolThen(", negated ? "false" : "true", ")");
      case Op::In:
        say(negated ? "notEnum(" : "enum(");
        for (const Literal& value : terms_.set(node)) {
          poll();
          say(&value == terms_.set(node).data() ? "" : ", ", json::to_text(terms_.value(value)));
        }
        return say(")");
      case Op::AtLeast:
      case Op::Above:
        say((node.op == Op::Above) == negated ? "betw(" : "xBetw(");
        return negated ? say("-inf, ", terms_.number(node), ")")
                       : say(terms_.number(node), ", inf)");
      case Op::MultipleOf:
        return say(negated ? "notMulOf(" : "mulOf(", terms_.number(node), ")");
      case Op::MinLength:
        return say("len(", range(node, negated), ")");
      case Op::Pattern: {
        const regex::Pattern& pattern = terms_.pattern_of(node);
        if (pattern.format().empty()) {
          return say(negated ? "notPattern(" : "pattern(", json::quoted(pattern.source()), ")");
        }
        return say(negated ? "notFormat(" : "format(", json::quoted(pattern.format()), ")");
      }
      case Op::MinItems:
        return say("#(", range(node, negated), " : true)");
      case Op::Unique:
        return say(negated ? "repeatedItems" : "uniqueItems");
      case Op::Item:
      case Op::Contains:
        return describe_items(node, negated);
      case Op::MinProperties:
        return say("pro(", range(node, negated), ")");
      case Op::Property:
      case Op::Members:
        return describe_members(node, negated);
    }
  }

  // A disjunction of typed groups. The types with nothing to meet share one.
  void describe_groups(Term schema) {
    std::string free;
    std::vector<Type> constrained;
    for (const Type type : json::kTypes) {
      const Formula part = terms_.part(schema, type);
      if (part == kTrue) free.append(free.empty() ? "" : ", ").append(paper_name(type));
      if (part.positive() != kTrue) constrained.push_back(type);
    }
    const bool several = constrained.size() + (free.empty() ? 0 : 1) > 1;
    if (!constrained.empty()) phrase_->binding = several ? Binding::Or : Binding::And;
    if (!free.empty()) say("type(", free, ")");
    for (const Type type : constrained) {
      say(phrase_->text.empty() ? "" : " or ", several ? "(" : "");
      say("type(", paper_name(type), ") and ");
      add(terms_.part(schema, type), Binding::And);
      say(several ? ")" : "");
    }
  }

  void describe_items(const Node& node, bool negated) {
    const uint64_t position = uint64_t{node.position} + 1;
    const Term schema = node.args[0];
    if (node.op == Op::Item) {
      if (negated) {
        phrase_->binding = Binding::And;
        say("#(", position, ", inf : true) and ");
      }
      return say("items(", position, "-", position, " : ", schema.negated_if(negated), ")");
    }
    if (negated && node.count == 1) return say("items(", position, "-inf : ", !schema, ")");
    say("#(", range(node, negated));
    if (position > 1) say(" from ", position);
    say(" : ", schema, ")");
  }

  void describe_members(const Node& node, bool negated) {
    const Term schema = node.args[0].negated_if(negated);
    const char* const head = negated ? "pattReq(" : "props(";
    if (node.op == Op::Members) {
      return say(head, terms_.part(node.args[1], Type::String), " : ", schema, ")");
    }
    const std::string name = json::to_text(terms_.value(node.key));
    if (negated && schema == kTrue) return say("req(", name, ")");
    say(head, name, " : ", schema, ")");
  }

  std::string range(const Node& counting, bool negated) {
    return negated ? "0, " + count_below(terms_, counting).text()
                   : terms_.number(counting).text() + ", inf";
  }

  Translation translation_;
  Terms& terms_;
  Names names_;
  std::deque<Phrase> phrases_;
  tsl::robin_map<uint64_t, FragmentId, MixHash> fragments_;
  Phrase* phrase_ = nullptr;  // the one being described
  std::vector<bool> named_;
};

}  // namespace

std::string print(const schema::Schema& schema) { return Printer(schema).print(); }

json::Number count_below(Terms& terms, const Node& counting) {
  return json::from_rational(json::to_rational(terms.number(counting)) - 1, terms.arena());
}

}  // namespace jsw::algebra
