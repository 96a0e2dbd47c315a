// @ts-check
// Answers the regex tests' questions with Node's RegExp. Each line of the input file has a pattern and
// some strings, with commas between them, and each as code points in decimal. Each line of output has
// the grammar that took the pattern (u for Unicode, l for lenient, - for neither) and then a 1 or a 0
// for each string. Leading flags, as in (?i), become the flags of the RegExp.
"use strict";

const fs = require("node:fs");

/**
 * @param {string} source
 * @returns {RegExp | undefined}
 */
function compile(source) {
  const [leading, asked] = /^\(\?([ims]+)\)/.exec(source) ?? ["", ""];
  for (const flags of ["uy", "y"]) {
    try {
      return new RegExp(source.slice(leading.length), asked + flags);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
    }
  }
  return undefined;
}

/**
 * V8's own search also starts between the halves of a surrogate pair, which the standard forbids.
 * @param {RegExp} sticky
 * @param {string} text
 * @returns {boolean}
 */
function search(sticky, text) {
  let at = 0;
  for (const character of [...text, ""]) {
    sticky.lastIndex = at;
    if (sticky.test(text)) return true;
    at += character.length;
  }
  return false;
}

/**
 * @param {string} numbers
 * @returns {string}
 */
function decode(numbers) {
  return String.fromCodePoint(...(numbers.match(/\d+/g) ?? []).map(Number));
}

/**
 * @param {string} line
 * @returns {string}
 */
function answer(line) {
  const [source, ...texts] = line.split(",").map(decode);
  const regexp = compile(source);
  if (regexp === undefined) return "-";
  return (regexp.unicode ? "u" : "l") + texts.map((text) => Number(search(regexp, text))).join("");
}

const lines = fs.readFileSync(process.argv[2], "utf8").split("\n").slice(0, -1);
console.log(lines.map(answer).join("\n"));
