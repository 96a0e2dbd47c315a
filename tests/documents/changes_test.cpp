#include <gtest/gtest.h>

#include <set>

#include "ask.h"
#include "support/fault.h"

namespace jsw::documents {
namespace {

std::string api(const std::string& paths, const std::string& rest = "") {
  return "openapi: 3.0.3\npaths: {" + paths + "}\n" + rest;
}
std::string put(const std::string& operation) { return api("/a: {put: {" + operation + "}}"); }
std::string with_parameter(const std::string& fields) {
  return put("parameters: [{" + fields + "}]");
}
std::string content(const std::string& schema, const std::string& type = "application/json") {
  return "content: {'" + type + "': {schema: " + schema + "}}";
}
std::string with_responses(const std::string& responses) {
  return put("responses: {" + responses + "}");
}
std::string crd(const std::string& name, const std::string& versions) {
  return "---\napiVersion: apiextensions.k8s.io/v1\nkind: CustomResourceDefinition\nmetadata: "
         "{name: " +
         name + "}\nspec: {versions: [" + versions + "]}\n";
}
std::string version(const std::string& fields, const std::string& schema) {
  return "{" + fields + ", schema: {openAPIV3Schema: " + schema + "}}";
}

Lines impacts(const std::string& old_text, const std::string& new_text,
              const char* options = "{}") {
  return Versions(old_text, new_text, options).impacts();
}

TEST(Changes, ShowAWholeRequestAndThePlaceInTheFile) {
  const auto document = [](const std::string& sizes) {
    return api(
        "'/a/{id}': {parameters: [{name: id, in: path, schema: {enum: [7]}}], put: {"
        "parameters: [{name: X-Key, in: header, required: true, schema: {enum: [k]}}], "
        "requestBody: {" +
            content("{$ref: '#/components/schemas/Size'}") + "}}}",
        "components: {schemas: {Size: {enum: " + sizes + "}}}");
  };
  Versions versions(document("[S, M]"), document("[S]"));
  ASSERT_EQ(versions.impacts(), Lines{"PUT /a/{id}: breaking"});
  const Change& row = versions.rows[0];
  EXPECT_EQ(
      versions.example(0),
      R"({"body":"M","path":{"id":7},"header":{"x-key":"k"},"contentType":"application/json"})");
  EXPECT_EQ(row.instance_path, "/body");
  EXPECT_EQ(row.schema_path, "/components/schemas/Size/enum");
  EXPECT_TRUE(versions.accepts(0, row));
  EXPECT_FALSE(versions.accepts(1, row));
}

TEST(Changes, JudgeParametersAndBodiesThatComeAndGo) {
  const std::string none = put("");
  const std::string optional = with_parameter("name: n, in: query, schema: {type: integer}");
  const std::string required =
      with_parameter("name: n, in: query, required: true, schema: {type: integer}");
  const std::string body = put("requestBody: {" + content("{type: object}") + "}");
  const std::string needed =
      put("requestBody: {required: true, " + content("{type: object}") + "}");
  for (const auto& [some, all] : {std::pair(optional, required), std::pair(body, needed)}) {
    EXPECT_EQ(impacts(none, some), Lines{"PUT /a: undeclared"});
    EXPECT_EQ(impacts(none, all), Lines{"PUT /a: breaking"});
    EXPECT_EQ(impacts(some, all), Lines{"PUT /a: breaking"});
    EXPECT_EQ(impacts(all, some), Lines{"PUT /a: safe"});
    EXPECT_EQ(impacts(all, none), Lines{"PUT /a: safe"});
  }
  EXPECT_EQ(impacts(none, with_parameter("name: Accept, in: header, required: true")), Lines{});
}

TEST(Changes, PairPathParametersByPosition) {
  const auto document = [](const std::string& path) {
    return api("'" + path +
               "': {get: {parameters: [{name: a, in: path, schema: {type: string}}, "
               "{name: b, in: path, schema: {type: string, maxLength: 2}}]}}");
  };
  EXPECT_EQ(impacts(document("/{a}/{b}"), document("/{b}/{a}")),
            (Lines{"GET /{b}/{a}: breaking", "GET /{b}/{a}: safe"}));
}

TEST(Changes, CompareEachMediaTypeWithTheRangeThatCoversIt) {
  const auto body = [](const std::string& types) {
    return put("requestBody: {content: {" + types + "}}");
  };
  const std::string text = "text/plain: {schema: {type: string}}";
  EXPECT_EQ(impacts(body(text), body("'Text/Plain; charset=UTF-8': {schema: {type: string}}")),
            Lines{});
  EXPECT_EQ(impacts(body(text), body("'text/*': {schema: {type: string}}")), Lines{"PUT /a: safe"});
  for (const std::string& narrower : {text, "'*/*': {}, " + text}) {
    Versions versions(body("'*/*': {}"), body(narrower));
    for (const Change& row : versions.rows) {
      EXPECT_EQ(row.impact, Impact::Breaking);
      EXPECT_TRUE(versions.accepts(0, row) && !versions.accepts(1, row)) << row.message;
    }
    EXPECT_EQ(versions.rows.size(), narrower == text ? 2 : 1);
  }
  const std::string one = with_responses("200: {content: {text/csv: {}}}");
  const std::string two = with_responses("200: {content: {text/csv: {}, text/html: {}}}");
  EXPECT_EQ(impacts(one, two), Lines{"PUT /a 200: safe"});
  EXPECT_EQ(impacts(two, one), Lines{"PUT /a 200: breaking"});
  EXPECT_EQ(impacts(with_responses("200: {content: {'*/*': {}}}"), one), Lines{});
}

TEST(Changes, CompareEachStatusWithTheRangeThatCoversIt) {
  const std::string number = "{" + content("{type: number}") + "}";
  const std::string integer = "{" + content("{type: integer}") + "}";
  EXPECT_EQ(impacts(with_responses("200: " + integer), with_responses("2xx: " + number)),
            (Lines{"PUT /a 200: breaking", "PUT /a 2XX: safe"}));
  EXPECT_EQ(impacts(with_responses("default: " + integer),
                    with_responses("default: " + integer + ", 404: " + number)),
            Lines{"PUT /a 404: breaking"});
  EXPECT_EQ(impacts(with_responses("200: {}, 404: {}"), with_responses("201: {}")),
            (Lines{"PUT /a 200: breaking", "PUT /a 201: safe", "PUT /a 404: safe"}));
  EXPECT_EQ(impacts(with_responses("200: {}, 201: {}"), with_responses("201: {}")),
            Lines{"PUT /a 200: safe"});
  EXPECT_EQ(impacts(with_responses("200: " + number), with_responses("200: {}")),
            Lines{"PUT /a 200: breaking"});
  EXPECT_EQ(impacts(with_responses("200: {headers: {ETag: {required: true}}}"),
                    with_responses("200: {headers: {etag: {}}}")),
            Lines{"PUT /a 200: breaking"});
}

TEST(Changes, ReportASerializationOnlyWhereAValueShowsIt) {
  const auto list = [](const std::string& more, const std::string& schema = "{type: array}") {
    return with_parameter("name: n, in: query, schema: " + schema + more);
  };
  EXPECT_EQ(impacts(list(""), list(", explode: false")), Lines{"PUT /a: breaking"});
  EXPECT_EQ(impacts(list("", "{type: string}"), list(", explode: false", "{type: string}")),
            Lines{});
  EXPECT_EQ(impacts(list(", allowReserved: true"), list("")), Lines{"PUT /a: unknown"});

  const std::string swagger =
      "swagger: '2.0'\npaths: {/a: {put: {parameters: [{name: n, in: formData, required: true, "
      "type: array}]}}}";
  const auto form = [](const std::string& encoding) {
    return put(
        "requestBody: {required: true, content: {application/x-www-form-urlencoded: {"
        "schema: {type: object, required: [n], properties: {n: {type: array}}}" +
        encoding + "}}}");
  };
  EXPECT_EQ(impacts(swagger, form(", encoding: {n: {explode: false}}")), Lines{});
  const Versions versions(swagger, form(""));
  ASSERT_EQ(versions.impacts(), Lines{"PUT /a: breaking"});
  EXPECT_EQ(versions.rows[0].instance_path, "/body/n");
}

TEST(Changes, DoNotTakeAnObjectInTheQueryForUnrelatedToItsMembers) {
  const std::string member = with_parameter("name: a, in: query, schema: {type: string}");
  const auto other = [](const std::string& schema) {
    return with_parameter("name: f, in: query, schema: " + schema);
  };
  EXPECT_EQ(impacts(member, other("{type: object, properties: {a: {type: integer}}}")),
            (Lines{"PUT /a: safe", "PUT /a: undeclared", "PUT /a: unknown"}));
  EXPECT_EQ(impacts(member, other("{type: integer}")),
            (Lines{"PUT /a: safe", "PUT /a: undeclared"}));
}

TEST(Changes, RunCallbacksTheOtherWayAndStopAtOneThatNamesItself) {
  const auto document = [](const std::string& type) {
    const std::string schema = content("{type: " + type + "}");
    return api("/a: {put: {callbacks: {done: {$ref: '#/components/callbacks/C'}}}}",
               "components: {callbacks: {C: {url: {post: {requestBody: {" + schema +
                   "}, responses: {200: {" + schema +
                   "}}, callbacks: {again: {$ref: '#/components/callbacks/C'}}}}}}}");
  };
  const Lines lines = impacts(document("integer"), document("number"));
  EXPECT_EQ(std::ranges::count(lines, "POST url (done of PUT /a): breaking"), 1);
  EXPECT_EQ(std::ranges::count(lines, "POST url (done of PUT /a) 200: safe"), 1);
  EXPECT_EQ(std::ranges::count(lines, "POST url (again of POST url (done of PUT /a)): safe"), 1);
}

TEST(Changes, FollowReferencesFromFileToFile) {
  const char* options = R"(
    base: api/main.yaml
    refs:
      api/v1/a.yaml: {get: {parameters: [{$ref: '../../shared.yaml#/100%25'}]}}
      api/v2/a.yaml: {get: {parameters: [{$ref: '../../shared.yaml#/strict'}]}}
      shared.yaml:
        100%: {name: n, in: query, schema: {$ref: 'api/main.yaml#/components/schemas/N'}}
        strict: {name: n, in: query, schema: {type: integer}})";
  const std::string rest = "components: {schemas: {N: {type: integer, nullable: true}}}";
  const Versions versions(api("/a: {$ref: v1/a.yaml}", rest), api("/a: {$ref: v2/a.yaml}"),
                          options);
  ASSERT_EQ(versions.impacts(), Lines{"GET /a: breaking"});
  EXPECT_EQ(versions.example(0), R"({"query":{"n":null}})");
  EXPECT_TRUE(versions.rows[0].schema_path.starts_with("shared.yaml#/strict/schema"));
}

TEST(Changes, TakeAReferenceToAFileForThatFile) {
  const char* options = R"(
    refs:
      v1/api.yaml: &api {openapi: 3.0.3, paths: {/a: {get: {parameters: [{$ref: n.yaml}]}}}}
      v2/api.yaml: *api
      v1/n.yaml: {name: n, in: query, schema: {type: integer, nullable: true}}
      v2/n.yaml: {name: n, in: query, schema: {type: integer}})";
  const Versions versions("$ref: v1/api.yaml", "$ref: v2/api.yaml", options);
  ASSERT_EQ(versions.impacts(), Lines{"GET /a: breaking"});
  EXPECT_TRUE(versions.rows[0].schema_path.starts_with("v2/n.yaml#/schema"));
}

TEST(Changes, CallUnknownWhatCannotBeReadAndGoOn) {
  const std::string good = "/good: {get: {parameters: [{name: n, in: query, required: ";
  for (const char* bad :
       {"{$ref: gone.yaml}", "{$ref: '#/paths/~1bad'}", "{get: {parameters: 1}}",
        "{get: {parameters: [{in: query}]}}",
        "{get: {parameters: [{name: n, in: query, schema: {type: int}}]}}",
        "{get: {parameters: [{name: n, in: query, schema: {$ref: '#/gone'}}]}}"}) {
    const Versions versions(
        api("/bad: {get: {parameters: [{name: n, in: query}]}}, " + good + "false}]}}"),
        api("/bad: " + std::string(bad) + ", " + good + "true}]}}"));
    ASSERT_EQ(versions.rows.size(), 2) << bad;
    const auto unknown = std::ranges::find(versions.rows, Impact::Unknown, &Change::impact);
    ASSERT_NE(unknown, versions.rows.end()) << bad;
    EXPECT_TRUE(unknown->schema_path.starts_with("/paths/~1bad")) << unknown->schema_path;
    EXPECT_EQ(std::ranges::count(versions.impacts(), "GET /good: breaking"), 1);
  }
  EXPECT_EQ(fault_of([] { impacts("type: string", "type: int"); }), Fault::Invalid);
  EXPECT_EQ(impacts("tools: [{input: {type: object, properties: {a: {type: string}}}}]",
                    "tools: [{input: {type: object, properties: {a: {type: integer}}}}]"),
            Lines{": unknown"});
}

TEST(Changes, TellFormatsFromTheRest) {
  const std::string date = "{type: string, format: date}";
  EXPECT_EQ(impacts("type: string", date), Lines{": format"});
  EXPECT_EQ(impacts("type: string", date, "formats: true"), Lines{": format"});
  EXPECT_EQ(impacts(date, "type: string"), Lines{": safe"});
  const std::string short_date = "{type: string, format: date, maxLength: 10}";
  EXPECT_EQ(impacts(date, short_date), Lines{": breaking"});
  EXPECT_EQ(impacts(date, short_date, "formats: true"), Lines{});
  EXPECT_EQ(impacts("type: string", short_date), (Lines{": breaking", ": format"}));
}

TEST(Changes, CompareTheServedVersionsOfCrds) {
  const std::string v1 = version("name: v1", "{type: number}");
  EXPECT_EQ(impacts(crd("a", v1), crd("a", version("name: v1, served: false", "{type: number}"))),
            Lines{"v1: breaking"});
  EXPECT_EQ(impacts(crd("a", v1 + ", " + version("name: v0, served: false", "{}")), crd("a", v1)),
            Lines{});
  EXPECT_EQ(impacts(crd("a", v1) + "---\nkind: Namespace\n" + crd("b", v1),
                    crd("b", version("name: v1", "{type: integer}")) + crd("a", v1) + "---\n"),
            Lines{"b v1: breaking"});
  EXPECT_EQ(impacts(crd("a", v1), "[]"), Lines{"v1: breaking"});
  const std::string ruled =
      crd("a", version("name: v1", "{type: number, x-kubernetes-validations: [{rule: self > 0}]}"));
  EXPECT_EQ(impacts(crd("a", v1), ruled), Lines{"v1: unknown"});
  EXPECT_EQ(impacts(ruled, crd("a", v1)), Lines{"v1: safe"});
  EXPECT_EQ(impacts(ruled, ruled), Lines{});
}

TEST(Changes, SeeDefinitionsThroughTheRootIfThereIsOne) {
  EXPECT_EQ(impacts("definitions: {A: {type: string}}", "$defs: {A: {type: string}}"), Lines{});
  EXPECT_EQ(impacts("{type: 'null', $defs: {A: true}}", "{type: 'null', $defs: {A: false}}"),
            Lines{});
  const std::string odd = "{type: string, paths: {type: array}, definitions: {$ref: gone.json}}";
  EXPECT_EQ(impacts(odd, odd), Lines{});
  EXPECT_EQ(impacts("$defs: {$ref: gone.json}", "$defs: {$ref: gone.json}"),
            Lines{"$defs: unknown"});
  EXPECT_EQ(impacts("{}", "{type: 'null', $defs: {A: false}}"), Lines{": breaking"});
  const auto events = [](const std::string& payload) {
    return "asyncapi: 2.6.0\nchannels: {c: {publish: {message: {payload: " + payload +
           "}}}}\ncomponents: {schemas: {N: {type: number}}}";
  };
  EXPECT_EQ(impacts(events("{type: number}"), events("{$ref: '#/components/schemas/N'}")), Lines{});
  EXPECT_EQ(impacts(events("{type: number}"), events("{type: integer}")),
            Lines{"/channels/c/publish/message/payload: breaking"});
}

TEST(Changes, NoticeALostChannelWhosePayloadIsAReference) {
  const std::string head = "asyncapi: 2.6.0\n";
  const std::string channel =
      "channels: {c: {publish: {message: {payload: {$ref: '#/components/schemas/N'}}}}}\n";
  const std::string definition = "components: {schemas: {N: {type: number}}}";
  EXPECT_EQ(impacts(head + channel + definition, head + definition),
            Lines{"/channels/c/publish/message/payload: breaking"});
  EXPECT_EQ(impacts(head + definition, head + channel + definition),
            Lines{"/channels/c/publish/message/payload: safe"});
  EXPECT_EQ(impacts(head + channel + definition, head + "channels: {}"), Lines{"N: breaking"});
}

// The impacts when the schema at `@` turns from strings to integers.
std::set<std::string> impacts_of_retyping(const std::string& document) {
  const auto with = [&](const std::string& type) {
    return std::string(document).replace(document.find('@'), 1, "{type: " + type + "}");
  };
  std::set<std::string> found;
  for (const Change& row : Versions(with("string"), with("integer")).rows) {
    if (row.impact != Impact::Safe) found.emplace(impact_name(row.impact));
  }
  return found;
}

TEST(Changes, FindSchemasInOddPlaces) {
  for (const std::string& document :
       {std::string("definitions: {group: {definitions: {A: @}}}"),
        std::string("definitions: {v2: {A: @}}"),
        std::string("asyncapi: 2.6.0\nchannels: {c: {publish: {message: {payload: {$ref: "
                    "'#/x-a'}}}}}\nx-a: @"),
        std::string("asyncapi: 2.6.0\nchannels: {c: {publish: {message: {$ref: '#/x-m'}}}}\nx-m: "
                    "{payload: @}"),
        std::string("kind: CustomResourceDefinitionList\nitems: [{metadata: {name: a}, spec: "
                    "{versions: [") +
            version("name: v1, served: true", "@") + "]}}]",
        put("requestBody: {schema: @}"), api("/a: {PUT: {requestBody: {" + content("@") + "}}}")}) {
    EXPECT_EQ(impacts_of_retyping(document), std::set<std::string>{"breaking"}) << document;
  }
}

TEST(Changes, CallUnknownAChangeInSchemasThatNothingReads) {
  for (const std::string& document :
       {std::string("schema: @\n$defs: {A: {type: string}}"),
        api("", "components: {parameters: {p: {schema: @}}}"),
        "spec: {openapi: 3.0.3, paths: {/a: {put: {requestBody: {" + content("@") + "}}}}}"}) {
    EXPECT_EQ(impacts_of_retyping(document), std::set<std::string>{"unknown"}) << document;
  }
}

TEST(Changes, TellRequestsFromResponsesWhereverAMemberIsWithheld) {
  const auto document = [](const std::string& schema) {
    return put("requestBody: {" + content(schema) + "}, responses: {200: {" + content(schema) +
               "}}");
  };
  const std::string plain = document("{required: [id], properties: {id: {}}}");
  const std::string marked = document("{required: [id], properties: {id: {writeOnly: true}}}");
  const std::string split = document("{required: [id], properties: {id: {$ref: id.yaml}}}");
  const auto breaking = [](Lines lines) {
    std::erase_if(lines, [](const std::string& line) { return line.ends_with("safe"); });
    return lines;
  };
  const Lines response{"PUT /a 200: breaking"};
  EXPECT_EQ(breaking(impacts(plain, marked)), response);
  EXPECT_EQ(breaking(impacts(marked, plain)), Lines{});
  EXPECT_EQ(breaking(impacts(plain, split, "{refs: {id.yaml: {writeOnly: true}}}")), response);
  EXPECT_EQ(breaking(impacts(split, plain, "{refs: {id.yaml: {readOnly: true}}}")),
            Lines{"PUT /a: breaking"});
}

TEST(Changes, SendAReadOnlyTagWithoutWhichNoBranchIsTheOne) {
  const auto branch = [](const std::string& tag) {
    return "{type: object, required: [k], properties: {k: {enum: [" + tag + "], readOnly: true}}}";
  };
  const std::string body = "{oneOf: [" + branch("a") + ", " + branch("b") + "]}";
  const Lines lines = impacts(put("requestBody: {" + content(body) + "}"),
                              put("requestBody: {" + content("{type: integer}") + "}"));
  EXPECT_GT(std::ranges::count(lines, "PUT /a: breaking"), 0);
}

TEST(Changes, NoticeALostDefaultResponseAndARuleThatRunsMoreOften) {
  EXPECT_GT(std::ranges::count(impacts(with_responses("default: {}"), with_responses("404: {}")),
                               "PUT /a default: breaking"),
            0);
  const auto ruled = [](const std::string& flag) {
    return crd("a",
               version("name: v1, served: true",
                       "{x-kubernetes-validations: [{rule: self == oldSelf, optionalOldSelf: " +
                           flag + "}]}"));
  };
  EXPECT_GT(std::ranges::count(impacts(ruled("false"), ruled("true")), "v1: unknown"), 0);
}

TEST(AssertCompatible, RejectsWhatTheOptionsDoNotLetPass) {
  const auto objection = [](const char* old_text, const char* new_text, const char* options) {
    const Versions versions(old_text, new_text, options);
    try {
      assert_compatible(versions.documents[0], versions.documents[1], versions.options);
      return std::string();
    } catch (const Error& error) {
      EXPECT_EQ(error.fault, Fault::CheckViolation);
      return error.detail + '\n' + error.hint;
    }
  };
  const char* one = "properties: {a: true}";
  const char* two = "properties: {a: true, b: {type: string}}";
  EXPECT_NE(objection(one, two, "{}").find(R"("members": "declared")"), std::string::npos);
  EXPECT_EQ(objection(one, two, "members: declared"), "");
  EXPECT_EQ(objection(two, one, "{}"), "");
  EXPECT_EQ(objection("type: string", "format: date", "{}"), "");
  EXPECT_NE(objection("type: string", "format: date", "formats: true"), "");
  EXPECT_NE(objection("{}", "required: [a, b, c, d, e, f, g]", "{}").find("and 2 more"),
            std::string::npos);
}

TEST(Components, WarnOfOneThatCannotBeRead) {
  Arena arena;
  Warnings warnings;
  const auto document =
      json::parse_text("{type: object, $defs: {a/b: {type: string}, c: {type: int}}}", arena);
  const auto rows = components(document, {}, arena, &warnings);
  ASSERT_EQ(rows.size(), 3);
  EXPECT_EQ(rows[0].name, "");
  EXPECT_EQ(rows[1].pointer, "/$defs/a~1b");
  EXPECT_TRUE(rows[1].schema && !rows[2].schema);
  ASSERT_EQ(warnings.size(), 1);
  EXPECT_EQ(warnings[0].report.pointer, "/$defs/c/type");
}

}  // namespace
}  // namespace jsw::documents
