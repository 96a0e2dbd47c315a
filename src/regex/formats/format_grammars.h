// The grammars of the standard formats, written as ECMA-262 patterns with no anchors.
#pragma once

#include <string>

namespace jsw::regex::grammar {

// RFC 3339, section 5.6 and appendix A.
std::string date();
std::string time();
std::string date_time();
std::string duration();

std::string hostname();  // RFC 1123, section 2.1
std::string email();     // RFC 5321, section 4.1.2
std::string ipv4();      // RFC 3986, section 3.2.2
std::string ipv6();

std::string uri();  // RFC 3986
std::string uri_reference();
std::string iri();  // RFC 3987
std::string iri_reference();
std::string uri_template();  // RFC 6570

std::string base64();        // RFC 4648, section 4
std::string uuid();          // RFC 4122
std::string json_pointer();  // RFC 6901
std::string relative_json_pointer();

// These admit more than their formats do.
std::string idn_hostname_outline();
std::string idn_email_outline();  // RFC 6531, section 3.3
std::string anything();

// This admits less.
std::string regex_core();

}  // namespace jsw::regex::grammar
