// The sets that a Perl pattern names: \d and its like, \p{…} and [:alpha:].
#include <string>
#include <utility>

#include "regex/perl/lexer.h"
#include "regex/syntax/unicode.h"

namespace jsw::regex::perl {
namespace {

std::string loosely(std::string_view name) {
  std::string plain;
  for (const char c : name) {
    if (!is_one_of(c, " \t-_")) plain += is_letter(c) ? static_cast<char>(c | ' ') : c;
  }
  return plain;
}

std::optional<NamedSet> keyed_property(std::string_view key, std::string_view value) {
  const auto is = [&](std::string_view brief, std::string_view full) {
    return key == brief || key == full;
  };
  if (is("sc", "script")) return loose_property_set(Property::Script, value);
  if (is("scx", "scriptextensions")) return loose_property_set(Property::ScriptExtensions, value);
  if (is("bc", "bidiclass")) return loose_property_set(Property::BidiClass, value);
  if (is("gc", "generalcategory")) return loose_property_set(Property::Category, value);
  if (is("blk", "block")) return loose_property_set(Property::Block, value);
  return std::nullopt;
}

std::optional<NamedSet> pcre_property(std::string_view name) {
  if (const size_t colon = name.find_first_of(":="); colon != std::string_view::npos) {
    return keyed_property(name.substr(0, colon), name.substr(colon + 1));
  }
  for (const auto kind : {Property::Category, Property::ScriptExtensions, Property::Binary}) {
    if (auto found = loose_property_set(kind, name)) return found;
  }
  if (name.starts_with("bidi")) return loose_property_set(Property::BidiClass, name.substr(4));
  if (name.starts_with("in")) return loose_property_set(Property::Block, name.substr(2));
  if (!name.starts_with("is")) return std::nullopt;
  for (const auto kind : {Property::Category, Property::Script, Property::Binary}) {
    if (auto found = loose_property_set(kind, name.substr(2))) return found;
  }
  return std::nullopt;
}

std::optional<NamedSet> re2_property(std::string_view name) {
  auto found = loose_property_set(Property::Category, name);
  return found ? found : loose_property_set(Property::Script, name);
}

}  // namespace

CharSet Lexer::category(std::string_view name) {
  remarks.properties.emplace_back(name);
  return property_set(name).value_or(CharSet());
}

CharSet Lexer::class_escape(char letter) {
  if (letter == 'h')
    return set_of(
        U"\t\t  \xa0\xa0\u1680\u1680\u180e\u180e\u2000\u200a\u202f\u202f\u205f\u205f\u3000\u3000");
  if (letter == 'v') return set_of(U"\n\r\x85\x85\u2028\u2029");
  if (unicode_classes && letter == 'd') return category("Nd");
  if (unicode_classes) return special_property(letter == 's' ? "xsp" : "xwd").value_or(CharSet());
  if (letter == 's') return set_of(is_pcre_ ? U"\t\r  " : U"\t\n\f\r  ");
  return escape_set(letter);
}

// The names that ICU does not know, or knows with another meaning.
std::optional<CharSet> Lexer::special_property(std::string_view name) {
  if (name == "any") return ~CharSet();
  if (name == "ascii") return posix_set(name);
  if (name == "assigned") return category("Assigned");
  if (!is_pcre_) {
    if (name != "c" && name != "other") return std::nullopt;
    return category("Cc") | category("Cf") | category("Co") | category("Cs");
  }
  if (name == "l&") return category("LC");
  if (name == "xan") return category("L") | category("N");
  if (name == "xwd") return category("L") | category("N") | set_of(U"__");
  if (name == "xsp" || name == "xps") return category("Z") | class_escape('h') | class_escape('v');
  if (name == "xuc") return set_of(U"$$@@``\xa0\ud7ff\ue000\U0010ffff");
  // Java has all the POSIX names. To PCRE2, these four are short for Unicode properties.
  const bool is_unicode = name == "alpha" || name == "lower" || name == "upper" || name == "space";
  return is_unicode ? std::nullopt : posix_set(name);
}

std::optional<CharSet> Lexer::property(std::string_view name) {
  const std::string plain = loosely(name);
  if (auto set = special_property(plain)) return set;
  auto found = is_pcre_ ? pcre_property(plain) : re2_property(plain);
  if (!found) return std::nullopt;
  // PCRE2 adds a script's extensions to the script, where Unicode takes some of Common away.
  constexpr std::string_view kExtensions = "Script_Extensions=";
  if (found->name.starts_with(kExtensions)) {
    const std::string script = "Script=" + found->name.substr(kExtensions.size());
    const CharSet own = property_set(script).value_or(CharSet());
    if (!(own - found->set).empty()) return category(script);
  }
  remarks.properties.push_back(std::move(found->name));
  return std::move(found->set);
}

// RE2 folds the case of a named class before it negates it.
CharSet Lexer::named_class(CharSet set, bool negated) const {
  if (flags.ignore_case && !is_pcre_) set = case_closure(std::move(set));
  return negated ? ~std::move(set) : set;
}

std::optional<CharSet> Lexer::set_escape() {
  const char letter = peek(1);
  if (peek() != '\\' || !is_one_of(letter, is_pcre_ ? "pPdDsSwWhHvV" : "pPdDsSwW"))
    return std::nullopt;
  at_ += 2;
  const auto lower = static_cast<char>(letter | ' ');
  if (lower != 'p') return named_class(class_escape(lower), letter != lower);
  const bool braced = take('{');
  const bool negated = (letter == 'P') != (braced && take('^'));
  const auto name = braced ? name_before("}") : source_.substr(at_, 1);
  auto set = name ? property(*name) : std::nullopt;
  if (!name || !set) {
    fail("a Unicode property is unknown");
    return CharSet();
  }
  at_ += name->size() + (braced ? 1 : 0);
  return named_class(std::move(*set), negated);
}

// At a bracket: the `[:alpha` of a [:alpha:]. PCRE2 also knows [.a.] and [=a=], to reject them.
std::optional<std::string_view> Lexer::posix_name() const {
  if (!is_one_of(peek(1), is_pcre_ ? ":.=" : ":")) return std::nullopt;
  constexpr size_t kLongestName = 256;
  for (size_t i = 2; i < kLongestName && at_ + i < source_.size(); ++i) {
    if (peek(i) == peek(1) && peek(i + 1) == ']') return source_.substr(at_, i);
    if (!is_pcre_) continue;
    if (peek(i) == ']' || (peek(i) == '[' && peek(i + 1) == peek(1))) break;
    if (peek(i) == '\\' && is_one_of(peek(i + 1), "]\\")) ++i;
  }
  return std::nullopt;
}

CharSet Lexer::unicode_posix_class(std::string_view name, const CharSet& ascii) {
  if (name == "alnum") return category("L") | category("N");
  if (name == "alpha") return category("L");
  if (name == "cntrl") return category("Cc");
  if (name == "lower" || name == "upper") return category(name == "lower" ? "Ll" : "Lu");
  if (name == "punct") return category("P") | ascii;
  if (name == "blank") return class_escape('h');
  if (name == "digit" || name == "space" || name == "word") return class_escape(name[0]);
  if (name != "graph" && name != "print") return ascii;
  const CharSet graph = ~(category("Z") | category("C")) |
                        (category("Cf") - set_of(U"\u061c\u061c\u180e\u180e\u2066\u2069"));
  return name == "graph" ? graph : graph | category("Zs") | set_of(U"\u180e\u180e");
}

std::optional<CharSet> Lexer::posix_class() {
  const auto opened = posix_name();
  if (!opened) return std::nullopt;
  const bool negated = peek(2) == '^';
  std::string_view name = opened->substr(negated ? 3 : 2);
  auto set = peek(1) == ':' ? posix_set(name) : std::nullopt;
  if (!set) {
    fail("a POSIX class is unknown");
    return CharSet();
  }
  at_ += opened->size() + 2;
  if (unicode_classes) return named_class(unicode_posix_class(name, *set), negated);
  if (is_pcre_ && flags.ignore_case && (name == "upper" || name == "lower")) set = set_of(U"AZaz");
  return named_class(std::move(*set), negated);
}

}  // namespace jsw::regex::perl
