/** Adds an import to a file, written as its other imports are, and in their order. */
import type { Import, ImportSpec } from "../../syntax/bindings.js";
import type { ModuleRules } from "../../syntax/modules/rules.js";
import { compareBy, sortKeyOf } from "../../syntax/order.js";
import { Lines } from "../../text/lines.js";
import type { Replacement, Span } from "../../text/span.js";
import type { WantedImport } from "../check/verdict.js";
import type { Code } from "../project/project.js";

export const isSameImport = (a: ImportSpec, b: ImportSpec): boolean =>
  a.module === b.module && a.name === b.name && a.local === b.local;

const inserting = (at: number, text: string): Replacement => ({ start: at, end: at, text });

/** The index of the first of some texts that a new one sorts before; their number if they are not sorted. */
function placeAmong(texts: readonly string[], text: string): number {
  const key = sortKeyOf([texts]);
  const at = key ? texts.findIndex((other) => compareBy(key, text, other) < 0) : -1;
  return at < 0 ? texts.length : at;
}

function asItem({ text }: Code, modules: ModuleRules, spec: ImportSpec, items: readonly Import[]): Replacement {
  // A keyword that stands with each item, and not with the statement, is needed again.
  const keyword =
    spec.form && text.startsWith(`${spec.form} `, items.find(({ form }) => form === spec.form)?.start)
      ? `${spec.form} `
      : "";
  const item = keyword + modules.item({ ...spec, form: items[0].form });
  const indent = /\r?\n[ \t]*$/.exec(text.slice(Math.max(0, items[0].start - 80), items[0].start))?.[0];
  const gap =
    items.length > 1 && /^,\s*$/.test(text.slice(items[0].end, items[1].start))
      ? text.slice(items[0].end, items[1].start)
      : `,${indent ?? " "}`;
  const at = placeAmong(
    items.map(({ start, end }) => text.slice(start, end)),
    item,
  );
  return at < items.length ? inserting(items[at].start, item + gap) : inserting(items[at - 1].end, gap + item);
}

/** How alike two imports are in where they come from, which is what files group them by. */
function kinship(a: ImportSpec, b: ImportSpec): number {
  const [one, other] = [a, b].map(({ module }) => module.split(/(?<=\w)(?:\.|::|\/|\\)/));
  const shared = one.findIndex((part, at) => part !== other[at]);
  const isAlike = (test: (spec: ImportSpec) => boolean): number => Number(test(a) === test(b));
  return (
    8 * isAlike(({ module, form }) => module.startsWith(".") || form === "<" || form === "require_relative") +
    4 * isAlike(({ form }) => form === "static") +
    (shared < 0 ? one.length : shared) +
    isAlike(({ module }) => /^[^/]+\.\w+\//.test(module)) / 2
  );
}

export function additionOf(code: Code, wanted: WantedImport): Replacement | undefined {
  const { text, bindings, rules } = code;
  const { modules } = rules;
  const lines = new Lines(text);
  const imports = bindings.imports.filter(
    (item) => !item.isNested && (item.form !== "export") === (wanted.form !== "export"),
  );
  if (!modules) return undefined;
  if (imports.some((item) => isSameImport(item, wanted) && item.form === wanted.form)) return undefined;
  const isListed = wanted.name !== undefined && wanted.name !== "*" && wanted.name !== "default";
  const list = isListed
    ? imports.find(
        (item) =>
          item.isListed && item.module === wanted.module && (item.form === wanted.form || item.form === "require"),
      )
    : undefined;
  if (list)
    return asItem(
      code,
      modules,
      wanted,
      imports.filter(
        (item) => item.isListed && item.statement.start === list.statement.start && item.module === list.module,
      ),
    );

  const ending = lines.ending(0);
  if (imports.length === 0) {
    const line = modules.line(wanted, code, undefined) + ending;
    const at = bindings.headEnd === 0 ? 0 : lines.lineAt(bindings.headEnd - 1) + 1;
    const gap = ending.repeat(Math.max(0, (modules.blankLinesAfterImports ?? 1) - (lines.filledFrom(at) - at)));
    return inserting(lines.starts[at], (at > 0 ? ending : "") + line + gap);
  }
  const textOf = ({ statement }: Import): string => text.slice(statement.start, statement.end);
  const linesOf = ({ statement }: Import): Span => lines.linesOf(statement);
  const beside = (neighbour: Import, edge: "start" | "end"): Replacement =>
    inserting(
      lines.starts[linesOf(neighbour)[edge]],
      lines.indent(linesOf(neighbour).start) + modules.line(wanted, code, neighbour) + ending,
    );
  const statements = imports.filter((item, at) => item.statement.start !== imports[at - 1]?.statement.start);
  const isApart = (a: Import, b: Import): boolean =>
    lines.contents({ start: linesOf(a).end, end: linesOf(b).start }).length < linesOf(b).start - linesOf(a).end;
  const groups: Import[][] = [];
  for (const [at, item] of statements.entries())
    if (at === 0 || isApart(statements[at - 1], item)) groups.push([item]);
    else groups[groups.length - 1].push(item);
  const predecessor = statements.find((item) => textOf(item) === wanted.after?.[0]);
  const closeness = (group: Import[]): number =>
    Math.max(...group.map((item) => kinship(item, wanted))) +
    Number(predecessor !== undefined && group.includes(predecessor)) / 4;
  const group = groups.reduce((best, own) => (closeness(own) > closeness(best) ? own : best));
  // Python puts `import a` above `from b import c`.
  const alike = group.filter(({ name }) => (name === undefined) === (wanted.name === undefined));
  const peers = modules.sortsByShape ? alike : group;
  if (peers.length === 0)
    return wanted.name === undefined ? beside(group[0], "start") : beside(group[group.length - 1], "end");
  const keyOf = ({ module, name }: ImportSpec): string =>
    modules.packages ? `${module}.${name ?? ""}` : modules.namesModules ? `${module} ${name}` : module;
  const keys = peers.map(keyOf);
  const earlier = sortKeyOf([keys])
    ? undefined
    : wanted.after?.map((own) => group.find((item) => textOf(item) === own)).find(Boolean);
  if (earlier) return beside(earlier, "end");
  const at = placeAmong(keys, keyOf(wanted));
  return at === 0 ? beside(peers[0], "start") : beside(peers[at - 1], "end");
}
