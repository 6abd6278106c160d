/** Parses XML, for which tree-sitter has no WebAssembly build. */
import type { Span } from "../../text/span.js";
import { MAX_DEPTH, Node, type Tree, tooDeep } from "../tree.js";

/** Attributes, and failing those child elements, that tell an element from its siblings. */
const IDENTIFYING_ATTRIBUTES = ["id", "name", "key"];
const IDENTIFYING_CHILDREN = ["groupId", "artifactId", "type", "classifier", "id"];

/** Elements whose children are looked up by name: Android's and .NET's resources, settings, and a schema's types. */
const TABLES = ["resources", "root", "appSettings", "connectionStrings", "style", "xs:schema", "xsd:schema"];

/** A name does not free these from their order: the parts of a sequence, and what stands for a parameter, a step or a column. */
const ORDERED = {
  parents: /(?:^|:)(?:sequence|list|steps)$/i,
  elements: /(?:^|[:-])(?:arg(?:ument)?|param(?:eter)?|step|col(?:umn)?|variable|changeSet)$/i,
};

const ENCLOSED: readonly (readonly [opener: string, closer: string, capture: string])[] = [
  ["<!--", "-->", "comment"],
  ["<![CDATA[", "]]>", "verbatim"],
  ["<?", "?>", "prose"],
];

const TAG_NAME = /<\/?[^\s<>/=]+/y;
const ATTRIBUTE = /(\s+)([^\s<>/=]+)(\s*=\s*)("[^"<]*"|'[^'<]*')/y;
const TAG_END = /(\s*)\/?>/y;
const DOCTYPE = /<![^[>]*(?:\[[^\]]*\]\s*)?>/y;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

const nameOf = (element: Node, text: string): string => element.children[0]?.textIn(text).slice(1) ?? "";

/** Gives an element a key, if it has an identity. */
function identify(element: Node, text: string): void {
  const attributes = element.childOfType("attributes")?.children ?? [];
  const children = element.childOfType("content")?.children.filter(({ type }) => type === "element") ?? [];
  const attribute = IDENTIFYING_ATTRIBUTES.flatMap(
    (name) => attributes.find((own) => own.children[0].textIn(text) === name) ?? [],
  );
  const parts = IDENTIFYING_CHILDREN.flatMap((name) => children.filter((child) => nameOf(child, text) === name));
  const isIdentified = parts.some((part) => /^(?:artifactId|id)$/.test(nameOf(part, text)));
  const values =
    attribute.length > 0
      ? [attribute[0].children[1]]
      : isIdentified
        ? parts.flatMap((part) => part.childOfType("content") ?? [])
        : [];
  // In Maven's properties the tag is the key.
  const isProperty =
    element.parent?.parent !== undefined &&
    nameOf(element.parent.parent, text) === "properties" &&
    attributes.length === 0;
  if (values.length === 0 && !isProperty) return;
  const parent = element.parent?.parent ? nameOf(element.parent.parent, text) : "";
  element.children[0].mark("key");
  if (!ORDERED.parents.test(parent) && !ORDERED.elements.test(nameOf(element, text))) element.mark("unordered");
  // A name may also say what kind of thing an element is, of which there can be several.
  const isNamed = attribute.length > 0 && attribute[0].children[0].textIn(text) !== "id";
  if (!isNamed || TABLES.includes(parent)) element.mark("unique");
  // The values stand in the element's own lists, where a key is not looked for, so they get second nodes.
  for (const { start, end } of values) new Node("identity", start, end, element).mark("key", "string");
}

function readAttributes(element: Node, text: string): void {
  let list: Node | undefined;
  for (let found = matchAt(ATTRIBUTE, text, element.end); found; found = matchAt(ATTRIBUTE, text, element.end)) {
    const start = element.end + found[1].length;
    element.end += found[0].length;
    list ??= new Node("attributes", start, start, element).mark("list");
    list.end = element.end;
    const attribute = new Node("attribute", start, element.end, list).mark("unordered", "unique");
    new Node("name", start, start + found[2].length, attribute).mark("key");
    new Node("value", element.end - found[4].length, element.end, attribute).mark("string");
  }
}

export function parseXml(text: string): Tree {
  const root = new Node("document", 0, text.length, undefined);
  const errors: Span[] = [];
  /** The content of each open element. */
  const open = [root];
  const add = (type: string, start: number, end: number): Node => new Node(type, start, end, open[open.length - 1]);
  const close = (end: number): void => {
    const content = open.pop() as Node;
    const element = content.parent as Node;
    content.end = content.children.at(-1)?.end ?? content.start;
    new Node("end", content.end, end, element, false).mark("prose");
    element.end = end;
    identify(element, text);
  };
  const readMarkup = (at: number): number | undefined => {
    const [opener, closer, capture] = ENCLOSED.find(([mark]) => text.startsWith(mark, at)) ?? [];
    if (opener && closer && capture) {
      const end = text.indexOf(closer, at + opener.length);
      if (end < 0) errors.push({ start: at, end: text.length });
      return add(capture, at, end < 0 ? text.length : end + closer.length).mark(capture).end;
    }
    if (text[at + 1] === "!")
      return matchAt(DOCTYPE, text, at) ? add("doctype", at, DOCTYPE.lastIndex).mark("prose").end : undefined;
    const tag = matchAt(TAG_NAME, text, at)?.[0];
    if (!tag) return undefined;
    if (tag[1] === "/") {
      const element = open[open.length - 1].parent;
      if (!element || nameOf(element, text) !== tag.slice(2) || !matchAt(TAG_END, text, at + tag.length))
        return undefined;
      close(TAG_END.lastIndex);
      return element.end;
    }
    const element = add("element", at, at + tag.length);
    new Node("tag", at, element.end, element);
    readAttributes(element, text);
    const ending = matchAt(TAG_END, text, element.end);
    if (!ending) errors.push(element);
    element.end += ending?.[0].length ?? 0;
    if (!ending || ending[0].endsWith("/>")) identify(element, text);
    else if (open.push(new Node("content", element.end, element.end, element).mark("list")) > MAX_DEPTH / 2)
      throw tooDeep();
    return element.end;
  };
  for (let at = 0; at < text.length; ) {
    const end = text[at] === "<" ? readMarkup(at) : undefined;
    const next = end ?? Math.min(text.indexOf("<", at + 1) >>> 0, text.length);
    if (end === undefined && text.slice(at, next).trim() !== "") {
      const words = add("text", at, next);
      if (text[at] === "<" || open.length === 1) errors.push(words);
    }
    at = next;
  }
  while (open.length > 1) {
    errors.push(open[open.length - 1].parent as Node);
    close(text.length);
  }
  return { root, errors };
}
