// The parser, every matcher and the derivatives, against Node's RegExp.
#include <gtest/gtest.h>
#include <unistd.h>

#include <cstdio>
#include <deque>
#include <filesystem>
#include <fstream>
#include <memory>

#include "cross_check.h"
#include "json/text.h"
#include "random_patterns.h"
#include "regex/syntax/scanner.h"

namespace jsw::regex {
namespace {

struct Question {
  std::string source;
  Strings texts;
};

std::string code_points(std::string_view text) {
  std::string numbers;
  for (size_t at = 0; at < text.size();) numbers += std::to_string(read_code_point(text, at)) + ' ';
  return numbers;
}

Strings ask_node(const std::vector<Question>& questions) {
  const std::string path = testing::TempDir() + "regexp_questions_" + std::to_string(getpid());
  {
    std::ofstream file(path);
    for (const auto& [source, texts] : questions) {
      file << code_points(source);
      for (const std::string& text : texts) file << ',' << code_points(text);
      file << '\n';
    }
  }
  const std::string command = "node tests/differential/regexp_oracle.js '" + path + "'";
  const std::unique_ptr<FILE, int (*)(FILE*)> output(popen(command.c_str(), "r"),
                                                     pclose);  // NOLINT(cert-env33-c)
  Strings answers{""};
  for (int c = 0; output && (c = fgetc(output.get())) != EOF;) {
    c == '\n' ? void(answers.emplace_back()) : answers.back().push_back(static_cast<char>(c));
  }
  answers.pop_back();
  std::filesystem::remove(path);
  return answers;
}

// The lenient grammar matches UTF-16 units in Node, and code points here.
bool has_surrogates(std::string_view text) {
  return text.find_first_of("\xED\xF0") != std::string_view::npos ||
         text.find("\\ud") != std::string_view::npos;
}

void expect_same_matches(const Question& question, std::string_view answer) {
  const bool lenient = answer[0] == 'l';
  if (lenient && has_surrogates(question.source)) return;
  const Pattern pattern(question.source);
  // Where a lenient pattern names a property, Node reads letters.
  if (lenient && !pattern.syntax().remarks.is_plain) return;
  Matchers matchers(pattern);
  for (size_t i = 0; i < question.texts.size(); ++i) {
    const std::string& text = question.texts[i];
    if (lenient && has_surrogates(text)) continue;
    ASSERT_EQ(matchers.dissenter(text, answer[i + 1] == '1'), "")
        << question.source << " on " << json::quoted(text) << ", where Node says " << answer[i + 1];
  }
}

// The oracle passes leading flags to Node as flags, since it has no modifiers before version 23.
std::string as_standard(std::string source) {
  if (!source.starts_with("(?") || !is_one_of(source[2], "ims")) return source;
  source[source.find(')')] = ':';
  return source + ")";
}

void expect_agreement(const std::vector<Question>& questions) {
  const Strings answers = ask_node(questions);
  ASSERT_EQ(answers.size(), questions.size())
      << "these tests need node, and the top folder as theirs";
  size_t valid = 0;
  for (size_t i = 0; i < questions.size(); ++i) {
    const bool is_valid = answers[i] != "-";
    ASSERT_EQ(parse_standard(as_standard(questions[i].source)).has_value(), is_valid)
        << questions[i].source;
    if (is_valid) expect_same_matches(questions[i], answers[i]);
    valid += is_valid ? 1 : 0;
  }
  EXPECT_GT(valid, questions.size() / 10);
}

template <class Source>
std::vector<Question> questions(size_t count, const Strings& letters, Source source) {
  Random random;
  std::vector<Question> made(scaled(count));
  for (Question& question : made) {
    question.source = source(random);
    for (size_t i = 0; i < 16; ++i) question.texts.push_back(random.joined(letters, 1 + i / 2));
  }
  return made;
}

TEST(Node, ReadsTokenSoupAlike) {
  const Strings tokens = words(
      R"(a b c k p u x 0 1 8 _ - , ^ $ . * + ? | ( ( ) ) [ [ [^ ] ] { } < > = ! \ \ \\ (?: (?= (?! (?<= )"
      R"((?<! (?<a> (?<b> (?<é> (?<\u0061> (?<\u{62}> (?<1> \k \k<a> {1} {1,} {,1} {2,1} {0,2} \b \B \d )"
      R"(\W \s \- \_ \/ \0 \1 \2 \8 \01 \141 \400 \c \ca \c1 \x6 \x61 \u006 \u0061 \u{61} \u{110000} \u{} )"
      R"(\ud83d \ude00 😀 😎 é \p{L} \P{Lu} \p{l} \p{ \n \t)");
  Strings letters = words(R"(a a b c k p u x 0 1 8 _ - , \ { } ] < > L é 😀)");
  letters.insert(letters.end(), {"\n", "\b", " ", "\1", "\21", std::string(1, '\0')});
  auto soup = questions(12000, letters, [&](Random& random) {
    const std::string middle = random.joined(tokens, 5);
    return random.below(3) == 0 ? "[" + middle + "]" + random.joined(tokens, 1) : middle;
  });
  for (Question& question : soup) {
    std::string plain = question.source;
    std::erase(plain, '\\');
    question.texts.resize(8);
    question.texts.insert(question.texts.end(), {question.source, plain});
  }
  expect_agreement(soup);
}

TEST(Node, MatchesAssertionsAndRepeatsAlike) {
  const Vocabulary vocabulary{words(R"(a a b A [aA] [ab] [^a] . \w \W [\s\S] [] -)"),
                              words(R"(^ $ \b \B)"),
                              words("* + ? *? +? ?? {2} {0} {2,} {0,2} {1,3} {2,3}?")};
  expect_agreement(questions(2500, words("a a a b b A -"),
                             [&](Random& random) { return random.pattern(vocabulary, 3); }));
}

TEST(Node, MatchesBeyondAsciiAlike) {
  const Vocabulary vocabulary{
      words(
          R"(a é 😀 . \s \S \W [^é] [à-😀] \u{1f600} \ud83d\ude00 \ud83d \ude00 [\ud800-\udfff] \p{L} [^\P{Ll}a] \0)"),
      words(R"(^ $ \b \B)"), words("* + ? {2}")};
  // The only lone surrogate is a low one, so that none pairs up.
  Strings letters{"a", "é", "É", "😀", "\n", "\u2028", "\u00a0", "\ufeff", "\u0085", "\xED\xB8\x80"};
  letters.emplace_back(1, '\0');
  expect_agreement(
      questions(800, letters, [&](Random& random) { return random.pattern(vocabulary, 2); }));
}

TEST(Node, MatchesBackReferencesAlike) {
  const Vocabulary vocabulary{words(R"(a b . (a) (.) (a*) (b|) \1 \1 \2 \3)"), words(R"(^ $)"),
                              words("* + ? *? ?? {2} {0,2}")};
  expect_agreement(
      questions(2500, words("a b"), [&](Random& random) { return random.pattern(vocabulary, 2); }));
}

TEST(Node, MatchesUnderFlagsAlike) {
  const Vocabulary vocabulary{
      words(R"(k S ſ σ ǅ ß İ . \n \w \W [^k] [^\W] [r-t] \p{Lu} \P{Ll} [^\p{Lu}] (.) (k|s) (.)\1)"),
      words(R"(^ $ \b \B)"), words("* + ? {2}")};
  Strings letters = words("k K \u212a s S ſ σ ς Σ ǆ Ǆ ß ẞ i I İ ı -");
  letters.insert(letters.end(), {"\n", "\r", "\u2028"});
  const Strings flags = words("(?i) (?i) (?m) (?s) (?ims)");
  expect_agreement(questions(600, letters, [&](Random& random) {
    const std::string leading = random.pick(flags);
    return leading + random.pattern(vocabulary, 1);
  }));
}

TEST(Node, ReadsTheSourceOfAnyFlavorAsWeReadThePattern) {
  const Vocabulary vocabulary{
      words(
          R"(a 1 - \^ / é 😀 . \h \R [[:punct:]] [^\pL\d] [\P{Greek}] \x{d83d}\x{de00} (a|1)\g{-1}1)"),
      words(R"(^ $ \b \A \Z (?i) (?m))"), words("* + ?+ {1,2}+ {2} +?"), words("(?= (?!")};
  auto asked = questions(300, {"a", "A", "1", "-", "^", "/", "é", "Ω", "😀", " ", "\r", "\n"},
                         [&](Random& random) { return random.pattern(vocabulary, 1); });
  std::deque<Pattern> patterns;
  std::erase_if(asked, [&](Question& question) {
    const auto read = [&] {
      question.source = patterns.emplace_back(question.source, Flavor::Pcre).source();
    };
    // Node cannot read a modifier.
    if (fault_of(read)) return true;
    if (question.source.find("(?i:") == std::string::npos) return false;
    patterns.pop_back();
    return true;
  });
  const Strings answers = ask_node(asked);
  ASSERT_EQ(answers.size(), asked.size());
  ASSERT_GT(asked.size(), 200);
  for (size_t i = 0; i < asked.size(); ++i) {
    std::string ours = "u";
    for (const std::string& text : asked[i].texts)
      ours += patterns[i].match(text) == Truth::Yes ? '1' : '0';
    ASSERT_EQ(answers[i], ours) << patterns[i].written() << " as " << asked[i].source;
  }
}

TEST(Node, KnowsTheSamePropertyNames) {
  const Strings names = words(
      "L Letter letter LC Cased_Letter L& Lu Nd digit punct cntrl Combining_Mark Cs Cn Co Any "
      "ASCII Assigned any "
      "Alpha Alphabetic alpha AHex space WSpace White_Space WhiteSpace Emoji EPres ExtPict "
      "ID_Start IDC Upper "
      "Hyphen Basic_Emoji RGI_Emoji Latin IsLatin gc=L gc=Any General_Category=Lu GC=L gc= =L "
      "sc=Latn sc=latin "
      "Script=Greek Script=Han scx=Hira Script_Extensions=Arabic sc=Zyyy sc=Qaai sc=Qaac sc=Hans "
      "sc=Hrkt "
      "sc=Zzzz Script=Unknown Script blk=ASCII ASCII=Y Alpha=Yes CWKCF Bidi_M Gr_Link PCM");
  const Strings texts{"a",  "Z",  "5", " ",      "-", "é",      "Ω",     "中",
                      "ひ", "ー", "٣", "\u0301", "😀", "\ue000", "\u0378"};
  std::vector<Question> made;
  for (const std::string& name : names) made.push_back({"^\\p{" + name + "}$", texts});
  expect_agreement(made);
}

}  // namespace
}  // namespace jsw::regex
