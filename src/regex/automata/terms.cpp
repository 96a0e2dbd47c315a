// Interning, and the constructors of infixes. Those of unions and intersections are in boolean.cpp.
#include "regex/automata/terms.h"

#include <algorithm>

#include "base/budget.h"

namespace jsw::regex {
namespace {

using enum Lengths::Attained;

constexpr size_t kFirstBuckets = 128;

uint64_t hash_of(const Term& term, const Alphabet& alphabet) {
  auto hash = static_cast<uint64_t>(term.kind);
  if (term.kind == Kind::Chars) return alphabet.hash(term.chars);
  if (term.left != nullptr) hash = mix(hash, term.left->hash);
  if (term.right != nullptr) return mix(hash, term.right->hash);
  for (const Term* item : term.items) hash = mix(hash, item->hash);
  return mix(mix(hash, term.min), term.max);
}

void inherit(Term& term, const Term* child) {
  if (child == nullptr) return;
  term.looks_back |= child->looks_back;
  term.marked |= child->marked;
  term.worst_rank = std::max(term.worst_rank, child->worst_rank);
}

void describe_list(Term& term) {
  const bool is_union = term.kind == Kind::Or;
  term.lengths = term.items[0]->lengths;
  term.estimate = term.items[0]->estimate;
  for (const Term* item : term.items.subspan(1)) {
    if (term.lengths.is_none()) return;
    term.lengths = (is_union ? union_of : intersection)(term.lengths, item->lengths);
    // Each conjunct may need characters of its own. Assuming so leads the search straight through
    // an intersection of many patterns, where a true lower bound would try all their orders.
    term.estimate = is_union ? std::min(term.estimate, item->estimate)
                             : saturating_add(term.estimate, item->estimate);
  }
  term.nullable = is_union && std::ranges::any_of(term.items, &Term::nullable);
  term.is_printable = is_union ? std::ranges::all_of(term.items, &Term::is_printable)
                               : std::ranges::any_of(term.items, &Term::is_printable);
}

// Fills in what follows from the structure.
void describe(Term& term, const Alphabet& alphabet) {
  inherit(term, term.left);
  inherit(term, term.right);
  for (const Term* item : term.items) inherit(term, item);
  term.shape = term.hash;
  switch (term.kind) {
    case Kind::Nothing:
      term.lengths = Lengths::none();
      break;
    case Kind::Empty:
      term.nullable = term.is_rigid = term.is_printable = true;
      term.lengths = Lengths::exactly(0, All);
      break;
    case Kind::Chars:
      term.worst_rank = alphabet.best(term.chars);
      term.is_rigid = true;
      term.is_printable =
          term.chars.rest == CharClass::kNone && (term.chars.ascii & ~ascii_range(' ', '~')).none();
      term.lengths = Lengths::exactly(1, All);
      break;
    case Kind::Concat:
      term.nullable = term.left->nullable && term.right->nullable;
      term.is_rigid = term.left->is_rigid && term.right->is_rigid;
      term.is_printable = term.left->is_printable && term.right->is_printable;
      term.lengths = concatenation(term.left->lengths, term.right->lengths);
      term.shape = mix(term.left->shape, term.right->shape);
      break;
    case Kind::Repeat:
      term.nullable = term.min == 0;
      term.is_rigid = term.left->is_rigid && term.min == term.max;
      term.is_printable = term.left->is_printable;
      term.lengths = repetition(term.left->lengths, term.min, term.max);
      term.shape = term.left->hash;
      break;
    case Kind::Or:
    case Kind::And:
      return describe_list(term);
    case Kind::Not:
      term.lengths.min = term.left->nullable ? 1 : 0;
      return;
    case Kind::Behind:
      term.looks_back = true;
      term.marked = false;
      [[fallthrough]];
    case Kind::Ahead:
      term.is_printable = true;
      term.lengths = Lengths::exactly(0, Unknown);
      break;
    case Kind::Mark:  // any string may follow it, so its lengths are open
      term.marked = true;
      break;
    case Kind::Context:
      break;
    case Kind::State:
      term.looks_back = false;
      term.worst_rank = term.left->worst_rank;
      term.lengths = term.left->lengths;
      term.estimate = term.left->estimate;
      return;
  }
  term.estimate = term.lengths.min;
}

// Whether (x{a,b}){min,max} is x{a·min,b·max}: no count may be skipped, and none be too large.
bool can_flatten(const Term& inner, uint64_t min, uint64_t max) {
  const bool unbounded = inner.max == kNoLimit || max == kNoLimit;
  if (saturating_multiply(inner.min, min + 1) >= kCountLimit) return false;
  if (!unbounded && saturating_multiply(inner.max, max) >= kCountLimit) return false;
  return min == max ||
         inner.min * (min + 1) <= saturating_add(saturating_multiply(inner.max, min), 1);
}

}  // namespace

bool Terms::Equal::operator()(const Term* a, const Term* b) const {
  return a->kind == b->kind && a->left == b->left && a->right == b->right && a->min == b->min &&
         a->max == b->max && a->chars == b->chars && std::ranges::equal(a->items, b->items);
}

Terms::Terms(Alphabet& alphabet)
    : alphabet_(alphabet),
      table_(kFirstBuckets),
      nothing_(intern({.kind = Kind::Nothing})),
      empty_(intern({.kind = Kind::Empty})) {
  anything_ = repeat(chars(~CharClass()), 0, kNoLimit);
}

const Term* Terms::intern(Term term) {
  poll(1 + static_cast<int64_t>(term.items.size()));
  term.hash = hash_of(term, alphabet_);
  auto& table = table_.table_for(&term);
  if (const auto found = table.find(&term); found != table.end()) return *found;
  describe(term, alphabet_);
  if (term.kind == Kind::And && term.lengths.is_none()) return nothing_;
  if (!term.items.empty()) term.items = arena_.copy(term.items);
  return *table.insert(arena_.make(term)).first;
}

const Term* Terms::chars(const CharClass& chars) {
  return chars.empty() ? nothing_ : intern({.kind = Kind::Chars, .chars = chars});
}

// Beside `anything`, a repeat needs only its least count, and what may be empty is not needed.
const Term* Terms::concat(const Term* left, const Term* right) {
  if (left == nothing_ || right == nothing_) return nothing_;
  if (left == empty_) return right;
  const auto head = [&](const Term* term) { return Link(term, empty_).head; };
  const auto tail = [&](const Term* term) { return Link(term, empty_).tail; };
  const auto is_loose = [](const Term* term) {
    return term->kind == Kind::Repeat && term->min != term->max;
  };
  if (left == anything_) {
    for (; right != empty_ && head(right)->nullable; right = tail(right)) poll();
    if (const Term* next = head(right); is_loose(next)) {
      const Term* least = repeat(next->left, next->min, next->min);
      right = tail(right) == empty_
                  ? least
                  : intern({.kind = Kind::Concat, .left = least, .right = tail(right)});
    }
  } else if (head(right) == anything_) {
    if (left->nullable) return right;
    if (is_loose(left)) left = repeat(left->left, left->min, left->min);
  }
  return right == empty_ ? left : intern({.kind = Kind::Concat, .left = left, .right = right});
}

const Term* Terms::repeat(const Term* body, uint64_t min, uint64_t max) {
  JSW_ASSERT(min <= max);
  if (max == 0) return empty_;
  if (body->lengths.max == 0) return min == 0 ? empty_ : body;  // nothing, or an assertion
  if (body->nullable) min = 0;
  if (max == 1 && (min == 1 || body->nullable)) return body;
  if (body->kind == Kind::Repeat && can_flatten(*body, min, max)) {
    min *= body->min;
    max = saturating_multiply(max, body->max);
    body = body->left;
  }
  return intern({.kind = Kind::Repeat, .left = body, .min = min, .max = max});
}

const Term* Terms::negate(const Term* suffix) {
  if (suffix == nothing_) return anything_;
  if (suffix == anything_) return nothing_;
  return suffix->kind == Kind::Not ? suffix->left : intern({.kind = Kind::Not, .left = suffix});
}

const Term* Terms::ahead(const Term* suffix) {
  if (suffix == nothing_) return nothing_;
  return suffix == anything_ ? empty_ : intern({.kind = Kind::Ahead, .left = suffix});
}

const Term* Terms::external(uint64_t number) {
  return intern({.kind = Kind::Behind, .left = nothing_, .min = number});
}

const Term* Terms::state(const Term* suffix, const Term* context) {
  if (!suffix->looks_back) return suffix;
  return intern({.kind = Kind::State, .left = suffix, .right = context});
}

std::vector<const Term*> links_of(const Term* chain) {
  std::vector<const Term*> links;
  for (; chain->kind == Kind::Concat; chain = chain->right) {
    poll();
    links.push_back(chain->left);
  }
  links.push_back(chain);
  return links;
}

const Term* chain_of(Terms& terms, Items links, const Term* then) {
  const Term* chain = then == nullptr ? terms.empty() : then;
  for (size_t i = links.size(); i > 0; --i) chain = terms.concat(links[i - 1], chain);
  return chain;
}

}  // namespace jsw::regex
