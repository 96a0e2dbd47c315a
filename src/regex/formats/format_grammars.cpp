#include "regex/formats/format_grammars.h"

#include <initializer_list>
#include <string_view>

namespace jsw::regex::grammar {
namespace {

using Text = std::string;

constexpr int kHours = 24;
constexpr int kMinutes = 60;
constexpr const char* kHex = "[0-9A-Fa-f]";
constexpr const char* kPercentEncoded = "%[0-9A-Fa-f]{2}";
constexpr const char* kBeyondAscii = R"(\x80-\ud7ff\ue000-\u{10ffff})";
constexpr const char* kPrivateUse = R"(\ue000-\uf8ff\u{f0000}-\u{ffffd}\u{100000}-\u{10fffd})";

Text group(const Text& body) { return "(?:" + body + ")"; }
Text maybe(const Text& body) { return group(body) + "?"; }
Text any_number_of(const Text& body) { return group(body) + "*"; }
Text separated(const Text& item, const Text& separator) {
  return item + any_number_of(separator + item);
}

// A choice among the texts for 0 to count - 1.
template <class TextOf>
Text one_of(int count, TextOf text_of) {
  Text choice = text_of(0);
  for (int i = 1; i < count; ++i) choice += "|" + text_of(i);
  return group(choice);
}

Text one_of(std::initializer_list<Text> texts) {
  return one_of(static_cast<int>(texts.size()), [&](int i) { return texts.begin()[i]; });
}

Text two_digits(int number) {
  const Text digits = std::to_string(number);
  return digits.size() == 1 ? "0" + digits : digits;
}

// Second 60 exists only at 23:59 UTC, so the local time fixes the offset: it is one minute more
// than the time if positive, and the rest of the day if negative. The hours and the minutes are
// tied by a lookahead each, which spares listing all 1,440 times.
Text leap_second_offset() {
  const Text skip = "[0-9:.]*";
  const Text hours = one_of(kHours, [&](int hour) {
    return two_digits(hour) + skip +
           one_of({"-" + two_digits(kHours - 1 - hour),
                   R"(\+)" + two_digits(hour) + ":(?:0[1-9]|[1-5])",
                   R"(\+)" + two_digits((hour + 1) % kHours) + ":00"});
  });
  const Text minutes = one_of(kMinutes, [&](int minute) {
    return two_digits(minute) + skip +
           one_of({"-..:" + two_digits(kMinutes - 1 - minute),
                   R"(\+..:)" + two_digits((minute + 1) % kMinutes)});
  });
  return "(?=" + hours + ")(?=..:" + minutes + ")";
}

Text host_labels(const Text& more_letters, const Text& more_dots) {
  const Text letter = "[A-Za-z0-9" + more_letters + "]";
  const Text label = letter + maybe("[A-Za-z0-9" + more_letters + "-]{0,61}" + letter);
  return R"((?=[\s\S]{1,253}$))" + separated(label, "[." + more_dots + "]");
}

Text mailbox(const Text& more_letters) {
  const Text atom = "[A-Za-z0-9!#$%&'*+/=?^_`{|}~" + more_letters + "-]+";
  const Text quoted = R"("(?:[ !#-\[\]-~)" + more_letters + R"(]|\\[ -~])*")";
  const Text letter = "[A-Za-z0-9" + more_letters + "]";
  const Text label = letter + maybe("[A-Za-z0-9" + more_letters + "-]*" + letter);
  const Text number = R"((?:25[0-5]|2[0-4]\d|[01]?\d?\d))";
  const Text address =
      one_of({number + group(R"(\.)" + number) + "{3}", "[Ii][Pp][Vv]6:" + ipv6()});
  return one_of({separated(atom, R"(\.)"), quoted}) + "@" +
         one_of({separated(label, R"(\.)"), R"(\[)" + address + R"(\])"});
}

// The `ucschar` of RFC 3987.
Text international_letters() {
  Text ranges = R"(\xa0-\ud7ff\uf900-\ufdcf\ufdf0-\uffef\u{e1000}-\u{efffd})";
  for (const char plane : std::string_view("123456789abcd")) {
    ranges += Text(R"(\u{)") + plane + R"(0000}-\u{)" + plane + "fffd}";
  }
  return ranges;
}

// URIs and IRIs differ only in their letters.
struct Identifier {
  Text character(const Text& others) const {
    return one_of({R"([A-Za-z0-9._~!$&'()*+,;=\-)" + letters + others + "]", kPercentEncoded});
  }
  Text segments() const { return any_number_of("/" + character(":@") + "*"); }

  // An IPv4 address needs no alternative of its own: it is a registered name too.
  Text authority() const {
    const Text future = Text("[Vv]") + kHex + R"(+\.[A-Za-z0-9._~!$&'()*+,;=:-]+)";
    const Text host = one_of({R"(\[)" + one_of({ipv6(), future}) + R"(\])", character("") + "*"});
    return maybe(character(":") + "*@") + host + maybe(R"(:\d*)");
  }

  Text after_scheme(const Text& others_in_first_segment) const {
    const Text path =
        one_of({"//" + authority() + segments(), "/" + maybe(character(":@") + "+" + segments()),
                character(others_in_first_segment) + "+" + segments(), ""});
    return path + maybe(R"(\?)" + character(":@/?" + query_letters) + "*") +
           maybe("#" + character(":@/?") + "*");
  }

  Text absolute() const { return "[A-Za-z][A-Za-z0-9+.-]*:" + after_scheme(":@"); }
  Text reference() const { return one_of({absolute(), after_scheme("@")}); }

  Text letters;
  Text query_letters;
};

}  // namespace

Text date() {
  const Text fourth = "(?:0[48]|[2468][048]|[13579][26])";
  const Text leap_year = one_of({R"(\d\d)" + fourth, one_of({fourth, "00"}) + "00"});
  const Text day = one_of({R"((?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8]))",
                           "(?:0[13-9]|1[0-2])-(?:29|30)", "(?:0[13578]|1[02])-31"});
  return one_of({R"(\d{4}-)" + day, leap_year + "-02-29"});
}

Text time() {
  const Text clock = R"((?:[01]\d|2[0-3]):[0-5]\d)";
  const Text fraction = maybe(R"(\.\d+)");
  const Text offset = "[+-]" + clock;
  return one_of({clock + R"(:[0-5]\d)" + fraction + one_of({"[Zz]", offset}),
                 "23:59:60" + fraction + "[Zz]",
                 leap_second_offset() + clock + ":60" + fraction + offset});
}

Text date_time() { return date() + "[Tt]" + time(); }

Text duration() {
  const auto units = [](const Text& large, const Text& middle, const Text& small) {
    const Text from_small = R"(\d+)" + small;
    const Text from_middle = R"(\d+)" + middle + maybe(from_small);
    return one_of({R"(\d+)" + large + maybe(from_middle), from_middle, from_small});
  };
  const Text time_part = "T" + units("H", "M", "S");
  return "P" + one_of({units("Y", "M", "D") + maybe(time_part), time_part, R"(\d+W)"});
}

Text hostname() { return host_labels("", ""); }

Text email() { return mailbox(""); }

Text ipv4() {
  const Text octet = R"((?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d))";
  return octet + group(R"(\.)" + octet) + "{3}";
}

Text ipv6() {
  constexpr int kPieces = 8;
  const Text piece = Text(kHex) + "{1,4}";
  const auto at_most = [&](int count) {
    return count == 0 ? ""
                      : maybe(piece + group(":" + piece) + "{0," + std::to_string(count - 1) + "}");
  };
  const auto exactly = [&](int count) {
    return group(piece + ":") + "{" + std::to_string(count) + "}";
  };
  // The gap stands for one piece or more, and the last two may be an IPv4 address.
  const Text with_gap = one_of(kPieces - 2, [&](int before) {
    return at_most(before) + "::" + exactly(kPieces - 3 - before);
  });
  return one_of({one_of({exactly(kPieces - 2), with_gap}) + one_of({piece + ":" + piece, ipv4()}),
                 at_most(kPieces - 2) + "::" + piece, at_most(kPieces - 1) + "::"});
}

Text uri() { return Identifier{}.absolute(); }
Text uri_reference() { return Identifier{}.reference(); }
Text iri() { return Identifier{international_letters(), kPrivateUse}.absolute(); }
Text iri_reference() { return Identifier{international_letters(), kPrivateUse}.reference(); }

// The apostrophe is a literal, as an erratum to the RFC says.
Text uri_template() {
  const Text literal = R"([!#$&-;=?-\[\]_a-z~)" + international_letters() + kPrivateUse + "]";
  const Text name = separated(one_of({R"(\w)", kPercentEncoded}), R"(\.?)");
  const Text variable = name + maybe(R"(:[1-9]\d{0,3}|\*)");
  const Text expression = R"(\{[+#./;?&=,!@|]?)" + separated(variable, ",") + R"(\})";
  return one_of({literal, kPercentEncoded, expression}) + "*";
}

Text base64() {
  const Text digit = "[A-Za-z0-9+/]";
  return any_number_of(digit + "{4}") + maybe(digit + "{2}==|" + digit + "{3}=");
}

Text uuid() {
  return Text(kHex) + "{8}" + group(Text("-") + kHex + "{4}") + "{3}-" + kHex + "{12}";
}

Text json_pointer() { return "(?:/(?:[^~]|~[01])*)?"; }

Text relative_json_pointer() { return R"((?:0|[1-9]\d*))" + one_of({"#", json_pointer()}); }

Text idn_hostname_outline() { return host_labels(kBeyondAscii, R"(\u3002\uff0e\uff61)"); }

Text idn_email_outline() { return mailbox(kBeyondAscii); }

Text anything() { return R"([\s\S]*)"; }

Text regex_core() { return R"((?:[^\\^$*+?()[{|][*+?]?|[$^|])*)"; }

}  // namespace jsw::regex::grammar
