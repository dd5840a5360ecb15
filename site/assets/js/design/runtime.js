// What the translated template needs of Jinja and of catalog/publish/templates.py. Integers are BigInts.

import { binomial, grouped } from "../common/numbers.js";

/** Text that is HTML already. */
export class Markup extends String {}

const ENTITIES = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&#34;", "'": "&#39;" };

export function escape(value) {
  if (value === undefined) throw new Error("The page's data lacks a value that its template needs.");
  return value instanceof Markup ? value : String(value).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

export const truthy = (value) => (Array.isArray(value) ? value.length > 0 : Boolean(value));

export const contains = (container, item) =>
  Array.isArray(container) ? container.includes(item) : Object.hasOwn(container, item);

export function loop(items, body) {
  items.forEach((item, index) =>
    body(item, { index: BigInt(index + 1), first: index === 0, last: index === items.length - 1 }),
  );
}

export const filters = {
  fill: (template, values) =>
    template.replace(/\{\{|\}\}|\{(\w+)\}/g, (brace, name) => (name ? values[name] : brace[0])),
  grouped,
  int: BigInt,
  join: (items, separator) => items.join(separator),
  length: (items) => BigInt(items.length),
  split: (text, separator) => text.split(separator),
  string: String,
  typeset: (text) => new Markup(escape(text).replace(/\^(?:(\w+)|\(([^()]*)\))/g, "<sup>$1$2</sup>")),
};

export const globals = {
  binomial,
  enrol: (listed, item) => BigInt(listed.indexOf(item) + 1 || listed.push(item)),
};
