// The default inputs: seeded schemas like those of an API, edits of them, families that grow, and
// API documents.
import { lineCase } from "./cases.js";

/** @typedef {Record<string, any>} Schema */

const NAMES = "id name email status owner price count tags url note kind rank city code".split(" ");
const PATTERNS = ["^[a-z][a-z0-9_]*$", "^\\d{4}-\\d{2}$", "^[A-Z]{2,3}$", "^v\\d+(\\.\\d+)*$"];

/** @type {<T>(count: number, make: (index: number) => T) => T[]} */
const list = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** @type {(tag: number, body: Schema) => Schema} */
const variant = (tag, body) => ({
  type: "object",
  required: ["kind", "body"],
  properties: { kind: { const: `kind${tag}` }, body },
});

class Generator {
  #state;
  #definitions = 0;

  /** @param {number} seed */
  constructor(seed) {
    this.#state = Math.imul(seed + 1, 0x9e3779b1);
  }

  /** @param {number} bound */
  below(bound) {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.#state / 2 ** 32) * bound);
  }

  /** @type {(depth: number) => Schema} */
  value(depth) {
    const leaves = [
      () => ({ type: "string", minLength: this.below(3), maxLength: 8 + this.below(120) }),
      () => ({ type: "string", pattern: PATTERNS[this.below(PATTERNS.length)] }),
      () => ({ type: "integer", minimum: this.below(10), maximum: 10 + this.below(1000) }),
      () => ({ type: "number", exclusiveMinimum: 0, exclusiveMaximum: 1000 }),
      () => ({ type: ["boolean", "null"] }),
      () => ({ enum: NAMES.slice(this.below(NAMES.length)) }),
    ];
    const containers = [
      () => this.object(depth - 1),
      () => ({ type: "array", items: this.value(depth - 1), minItems: this.below(2) }),
      () => ({ oneOf: list(2 + this.below(4), (tag) => variant(tag, this.value(depth - 1))) }),
      () => (this.#definitions ? { $ref: `#/$defs/d${this.below(this.#definitions)}` } : {}),
    ];
    const makers = depth > 0 ? [...leaves, ...containers] : leaves;
    return makers[this.below(makers.length)]();
  }

  /** @type {(depth: number) => Schema} */
  object(depth) {
    const names = NAMES.filter(() => this.below(2) === 0);
    const described = (/** @type {string} */ name) => [
      name,
      { description: `The ${name} of this record.`, ...this.value(depth) },
    ];
    return {
      type: "object",
      properties: Object.fromEntries(names.map(described)),
      required: names.filter(() => this.below(3) === 0),
      additionalProperties: this.below(2) === 0,
    };
  }

  /** @returns {Schema} */
  schema() {
    /** @type {Schema} */
    const $defs = {};
    for (const count = this.below(8); this.#definitions < count; ++this.#definitions) {
      $defs[`d${this.#definitions}`] = this.object(1);
    }
    return { ...this.object(2), $defs };
  }
}

/** @type {(schema: Schema, edit: (key: string, value: any) => unknown) => Schema} */
const edited = (schema, edit) => JSON.parse(JSON.stringify(schema), edit);

/** @type {Record<string, (key: string, value: any) => unknown>} */
const EDITS = {
  widened: (key, value) => (key === "maxLength" ? value * 2 : value),
  narrowed: (key, value) => (key === "maximum" ? value - 1 : value),
  respelled: (_, value) =>
    value?.enum ? { anyOf: value.enum.map((/** @type {string} */ x) => ({ const: x })) } : value,
};

/** Each makes a schema that is included in the one with more slack.
 * @type {Record<string, (size: number, slack: number) => Schema>} */
const FAMILIES = {
  union: (size, slack) => ({ oneOf: list(size, (i) => variant(i, { maximum: i + slack })) }),
  object: (size, slack) => ({
    properties: Object.fromEntries(list(size, (i) => [`p${i}`, { maxLength: i + slack }])),
  }),
  enum: (size, slack) => ({ enum: list(size + slack, (i) => `v${i}`) }),
  counts: (size, slack) => ({
    allOf: list(size / 20, (i) => ({ contains: { const: i }, maxContains: 1 + slack })),
  }),
};

/** @type {(name: string, lines: Schema[]) => import("./cases.js").Input} */
const input = (name, lines) => ({
  name,
  cases: lines.map((line) => lineCase(JSON.stringify(line), line.id)),
});

/** @param {number} count of the schemas */
export function generatedInputs(count) {
  const schemas = list(count, (seed) => ({
    id: `api-${seed}`,
    schema: new Generator(seed).schema(),
  }));
  const edits = schemas.flatMap(({ id, schema }) =>
    Object.entries(EDITS).map(([name, edit]) => ({
      id: `${id}/${name}`,
      a: schema,
      b: edited(schema, edit),
    })),
  );
  const families = Object.entries(FAMILIES).flatMap(([name, make]) =>
    [200, 2000].map((size) => ({ id: `${name}/${size}`, a: make(size, 0), b: make(size, 1) })),
  );
  return [
    input("generated-schemas", schemas),
    input("generated-edits", edits),
    input("generated-families", families),
  ];
}

/** An OpenAPI document in which each resource has an operation and a component. With `slack`, every
 * tenth component admits more, which is safe for its request and breaks its response.
 * @type {(resources: number, slack: number) => Schema} */
function api(resources, slack) {
  const body = (/** @type {number} */ i) => ({
    description: `Resource number ${i}.`,
    content: { "application/json": { schema: { $ref: `#/components/schemas/r${i}` } } },
  });
  const component = (/** @type {number} */ i) => {
    const schema = new Generator(i).object(1);
    schema.properties.title = { type: "string", maxLength: 50 + i + (i % 10 === 0 ? slack : 0) };
    return [`r${i}`, schema];
  };
  const path = (/** @type {number} */ i) => [
    `/r${i}`,
    { post: { requestBody: body(i), responses: { 200: body(i) } } },
  ];
  return {
    openapi: "3.1.0",
    info: { title: "Generated", version: String(slack) },
    paths: Object.fromEntries(list(resources, path)),
    components: { schemas: Object.fromEntries(list(resources, component)) },
  };
}

/** @type {(sizes: number[]) => import("./versions.js").Versions[]} */
export const generatedVersions = (sizes) =>
  sizes.map((size) => {
    const [older, newer] = [0, 1].map((slack) => Buffer.from(JSON.stringify(api(size, slack))));
    return { id: `generated-api/${size}`, older, newer };
  });
