// Test data may reach a mail server or a dialler, so addresses come from the ranges reserved for
// examples: example.com (RFC 2606), 555-01xx (North American plan), 00:00:5e:00:53 (RFC 7042).
#include "sampling/names.h"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace jsw::sampling {
namespace {

constexpr int64_t kFirstSecond = 1'500'000'000;  // since 1970
constexpr int64_t kLastSecond = 1'900'000'000;

constexpr NameHint kHints[] = {
    {"email mail emailaddress emailid", "%w.%w@example.com|%w@example.org|%w%n@example.net"},
    {"url uri link href website homepage endpoint webhook callback",
     "https://example.com/%w/%w|https://%w.example.org/"},
    {"avatar photo picture thumbnail logo", "https://example.com/%w/%w.png"},
    {"host hostname domain domainname fqdn server", "%w.example.com"},
    {"ip ipv4 ipaddress ipaddr ipv4address", "%I"},
    {"ipv6 ipv6address", "2001:db8::%x:%x"},
    {"cidr subnet", "192.0.2.0/24|198.51.100.0/24|203.0.113.0/24"},
    {"mac macaddress", "00:00:5e:00:53:%y"},
    {"phone telephone tel mobile fax phonenumber mobilenumber msisdn", "+1%A55501%d%d"},
    {"at timestamp datetime time created updated modified deleted expires expiry expiration",
     "%Y-%M-%DT%h:%m:%mZ", kFirstSecond, kLastSecond},
    {"birthday birthdate dob ofbirth", "19%b%d-%M-%D"},
    {"date createdon updatedon", "%Y-%M-%D"},
    {"timezone tz", "UTC|Europe/Lisbon|America/Chicago|Asia/Tokyo|Africa/Nairobi"},
    {"duration timeout interval delay ttl", "%ns|%nm|%nh", 1, 300},
    {"uuid guid id", "%x%x-%x-4%y%z-9%y%z-%x%x%x|%x%x", 1, 99'999},
    {"hash checksum digest sha etag token", "%x%x%x%x%x%x%x%x"},
    {"firstname givenname lastname surname familyname middlename nickname", "%W"},
    {"fullname displayname author owner", "%W %W"},
    {"username login handle", "%w_%w|%w%n"},
    {"slug", "%w-%w"},
    {"company organization organisation companyname", "%W %W Ltd"},
    {"title subject headline", "%W %w %w"},
    {"description summary comment note message text body bio reason",
     "%W %w %w %w.|%W %w, %w %w %w."},
    {"street address streetaddress addressline", "%n %W Street|%n %W Road"},
    {"city town locality", "%Wton|%Wfield|%W Bay"},
    {"zip zipcode postcode postalcode", "%b%d%d%d%d", 10'000, 99'999},
    {"country countrycode isocountry", "BR|CA|DE|FR|GB|IN|JP|KE|PT|US"},
    {"currency currencycode", "BRL|CAD|CHF|EUR|GBP|INR|JPY|USD"},
    {"language lang languagecode", "de|en|es|fr|ja|pt|sw"},
    {"locale", "de-DE|en-GB|en-US|fr-CA|ja-JP|pt-BR"},
    {"color colour", "#%x%y"},
    {"apiversion", "v%n|%w.example.com/v%n"},
    {"version semver", "%d.%n.%d", 1, 20},
    {"path directory dir folder", "/%w/%w"},
    {"file filename", "%w.txt|%w-%w.json|%w.png"},
    {"mimetype contenttype mediatype", "application/json|text/plain|text/html|image/png"},
    {"httpmethod", "GET|POST|PUT|DELETE"},
    {"price amount cost total subtotal fee balance", "%n.%d%d", 1, 500, false},
    {"percent percentage", "", 0, 100, false},
    {"ratio probability", "", 0, 1, false},
    {"lat latitude", "", -90, 90, false},
    {"lon lng longitude", "", -180, 180, false},
    {"age", "", 18, 90},
    {"year", "%Y", 1990, 2035},
    {"month", "%M", 1, 12},
    {"day", "%D", 1, 28},
    {"hour", "%h", 0, 23},
    {"minute second", "%m", 0, 59},
    {"port portnumber", "", 1024, 49'151},
    {"count quantity qty size limit page replica retry", "", 1, 50},
    {"width height", "", 16, 2048},
    {"rating", "", 1, 5},
};

// The words of camelCase, snake_case and the like, in lower case.
std::vector<std::string> words_of(std::string_view name) {
  const auto is_upper = [&](size_t at) { return name[at] >= 'A' && name[at] <= 'Z'; };
  const auto is_lower = [&](size_t at) {
    return at < name.size() && name[at] >= 'a' && name[at] <= 'z';
  };
  std::vector<std::string> words;
  bool is_inside = false;
  for (size_t at = 0; at < name.size(); ++at) {
    const bool is_digit = name[at] >= '0' && name[at] <= '9';
    if (!is_upper(at) && !is_lower(at) && !is_digit) {
      is_inside = false;
      continue;
    }
    // An acronym ends before the capital of the next word, but not before the plural in "URLs".
    const bool starts =
        is_inside && is_upper(at) && (!is_upper(at - 1) || (is_lower(at + 1) && is_lower(at + 2)));
    if (!std::exchange(is_inside, true) || starts) words.emplace_back();
    words.back() += is_upper(at) ? static_cast<char>(name[at] - 'A' + 'a') : name[at];
  }
  return words;
}

const NameHint* hint_with(std::string_view word) {
  for (const NameHint& hint : kHints) {
    for (std::string_view rest = hint.words; !rest.empty();) {
      const std::string_view first = rest.substr(0, rest.find(' '));
      if (first == word) return &hint;
      rest.remove_prefix(std::min(first.size() + 1, rest.size()));
    }
  }
  return nullptr;
}

const NameHint* hint_with_stem(std::string word) {
  if (const NameHint* hint = hint_with(word)) return hint;
  word.erase(word.find_last_not_of("0123456789") + 1);
  if (const NameHint* hint = hint_with(word)) return hint;
  if (word.ends_with("ies")) return hint_with(word.substr(0, word.size() - 3) + 'y');
  if (word.ends_with("sses")) word.pop_back();
  return word.size() > 2 && (word.ends_with('s') || word.ends_with("sse"))
             ? hint_with(word.substr(0, word.size() - 1))
             : nullptr;
}

}  // namespace

const NameHint* hint_for(std::string_view name) {
  constexpr size_t kLongestName = 80;
  if (name.size() > kLongestName) return nullptr;
  const std::vector<std::string> words = words_of(name);
  if (words.empty()) return nullptr;
  if (words.size() > 1) {
    if (const NameHint* hint = hint_with_stem(words[words.size() - 2] + words.back())) return hint;
  }
  if (const NameHint* hint = hint_with_stem(words.back())) return hint;
  return words[0] == "date" || words[0] == "time" ? hint_with(words[0]) : nullptr;
}

}  // namespace jsw::sampling
