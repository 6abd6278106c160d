/** A private helper that one side added goes along with its only users, when the other side moved those. */
import { isLocal, isMember, scopesAround, type Use } from "../../syntax/bindings.js";
import type { Entry } from "../../syntax/lists.js";
import { Lines, splitLines } from "../../text/lines.js";
import { byPosition, contains, type Span } from "../../text/span.js";
import { countMentions, mentions } from "../../text/words.js";
import type { Remedy } from "../check/verdict.js";
import type { Code } from "../project/project.js";
import { type Declared, declarationsOf } from "../resolve/lookup.js";
import type { SideView } from "../side-view.js";
import type { Spelling } from "./spelling.js";

/** Whether the writer added a declaration. */
function isAdded(view: SideView, { code, declaration }: Declared): boolean {
  const base = view.fileOf(code)?.diffs.ours.base;
  return base !== undefined && view.isWritten(code, declaration.site) && !mentions(base.text, declaration.name);
}

/** The entry around a span that stands directly in a scope. */
const entryIn = (code: Code, scope: Span, span: Span): Entry | undefined =>
  code.document
    .top()
    .entriesAround(span)
    .find((entry) => contains(scope, entry.code) && !contains(entry.code, scope)) ??
  code.document.top().entriesAround(span)[0];

/** A helper with its decorators. */
export const spanOfHelper = ({ code, declaration }: Declared): Span =>
  entryIn(code, declaration.scope, declaration.site)?.code ?? declaration;

/** A helper's whole lines, with its comments and decorators. */
export function linesOfHelper({ code, declaration }: Declared): string {
  const lines = new Lines(code.text);
  const entry = entryIn(code, declaration.scope, declaration.site);
  return entry ? lines.slice(lines.linesOf(entry)) : "";
}

/** Whether anything that stays behind, other than helpers that go too, has the name. */
function isNeededAtHome(view: SideView, helper: Declared, seen: Set<string>): boolean {
  const { name } = helper.declaration;
  const text = view.mergedOf(view.fileOf(helper.code))?.result(view.writer).text ?? "";
  const callers = helper.code.bindings
    .declaredIn(helper.declaration.scope)
    .filter(
      (other) =>
        !other.import &&
        !seen.has(other.name) &&
        other.name !== name &&
        isAdded(view, { code: helper.code, declaration: other }) &&
        mentions(linesOfHelper({ code: helper.code, declaration: other }), name),
    );
  const leaving = callers
    .map((declaration) => ({ code: helper.code, declaration }))
    .filter(
      (caller) =>
        mentions(text, caller.declaration.name) &&
        countMentions(helper.code.text, caller.declaration.name) > 1 &&
        !isNeededAtHome(view, caller, new Set([...seen, name])),
    );
  return countMentions(text, name) > countMentions([helper, ...leaving].map(linesOfHelper).join(""), name);
}

export function helperRemedy(
  view: SideView,
  code: Code,
  use: Use,
  helper: Declared,
  spell: () => Spelling,
): Remedy | undefined {
  const { declaration } = helper;
  const { name } = declaration;
  if (isLocal(declaration) || !isAdded(view, helper) || view.fileOf(helper.code)?.isFixed) return undefined;
  const home = view.fileOf(helper.code);
  const spelling = home?.isDissolved || use.role !== "plain" ? undefined : spell();
  const isPrivate =
    code.rules.privateNames?.test(name) || !spelling || (spelling.obstacle !== undefined && spelling.isPrivate);
  const isUsedElsewhere = view.own.project.changedMentioning(name).some((path) => path !== helper.code.path);
  const isOnSelf =
    use.receiver?.kind === "self" ||
    (use.receiver?.kind === "use" &&
      declarationsOf(view.result.meaningOf(code, use.receiver.use))[0]?.declaration.type?.kind === "self");
  if (!isPrivate || isUsedElsewhere || (use.role !== "plain" && !isOnSelf)) return undefined;
  if (code.path !== home?.path && isNeededAtHome(view, helper, new Set())) return undefined;
  if (
    code.path === home?.path &&
    code.bindings
      .usesNamed(name)
      .some((other) => other.role !== "override" && view.result.meaningOf(code, other).kind === "declared")
  )
    return undefined;

  const scope = scopesAround(use.scope).findLast(({ kind }) => kind === (isMember(declaration) ? "type" : "file"));
  const users = code.bindings
    .usesNamed(name)
    .filter((other) => scope && contains(scope, other) && other.role !== "override");
  const goesFirst =
    code.rules.declaresBeforeUse === "always" ||
    !declaration.parameters ||
    !scopesAround(use.scope).some(({ kind }) => kind === "function");
  // If the declaration above it went there too, it stays below that.
  const above = helper.code.bindings
    .declaredIn(declaration.scope)
    .findLast((other) => other.end <= declaration.start && !other.import);
  const neighbours = above && scope ? code.bindings.declaredIn(scope, above.name).map(({ site }) => site) : [];
  const user =
    scope && entryIn(code, scope, (goesFirst ? users[0] : [...users, ...neighbours].sort(byPosition).at(-1)) ?? use);
  const written = new Lines(linesOfHelper(helper));
  if (!user || written.count === 0 || user.list.separator !== "") return undefined;
  const lines = new Lines(code.text);
  const place = lines.linesOf(user);
  const [from, to] = [written.indent(0), lines.indent(place.start)];
  const text = splitLines(written.text)
    .map((line) => (line.trim() !== "" && line.startsWith(from) ? to + line.slice(from.length) : line))
    .join("");
  const old = new Lines(helper.code.text);
  const first = old.lineAt(helper.code.text.indexOf(written.text));
  const gap = lines.ending(place.start).repeat(Math.max(1, first - old.filledBefore(first) - 1));
  const at = lines.starts[goesFirst ? place.start : place.end];
  return {
    kind: "helper",
    change: { kind: "helper-moved", name, from: helper.code.path },
    replacements: [{ start: at, end: at, text: goesFirst ? text + gap : gap + text }],
    helper,
  };
}
