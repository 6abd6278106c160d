/** Whether a side changed a declaration: guessed from the lines that it removed, and confirmed by parsing a few paragraphs. */
import type { Revision } from "../diff/revision.js";
import { type Declaration, isAssignedMember, isLocal } from "../syntax/bindings.js";
import type { Outlines } from "../syntax/outline.js";
import { CONSTRUCTOR_NAMES, mayExport } from "../syntax/plain/declarations.js";
import { endOfBlock } from "../syntax/plain/units.js";
import type { Lines } from "../text/lines.js";
import { namesakesIn } from "./meaning.js";
import { lineNumbersMentioning, mentions } from "./mentions.js";
import { codeOf, likelyDeclarationsIn } from "./view.js";

/** Whether a side removed a line of this file that may declare a name for other files, or hold its parameters. */
export function touchesDeclaration(path: string, revision: Revision, name: string, isKeyword: boolean): boolean {
  const { base } = revision;
  const isTouched = (line: number): boolean =>
    revision.isChanged(line) ||
    // Parameters may stand on lines of their own.
    (!isKeyword &&
      /[(,]$/.test(base.content(line)) &&
      revision.changesTouching({ start: line, end: endOfBlock(base, line) }).length > 0);
  return lineNumbersMentioning(base, name).some(
    (line) =>
      likelyDeclarationsIn(path, base, line).some(
        (own) => own.name === name && !own.isImport && (isKeyword ? own.isParameter : !own.within),
      ) && isTouched(line),
  );
}

/** Whether something of this name that other files can see is gone from `newText`, or has other parameters or modifiers. A parameter counts if the name `isKeyword` somewhere. */
export function changesDeclaration(
  outlines: Outlines,
  path: string,
  oldText: string,
  newText: string,
  name: string,
  isKeyword: boolean,
): boolean {
  if (!mentions(newText, name)) return true;
  if (oldText === newText) return false;
  const linesWith =
    (words: readonly string[]) =>
    (lines: Lines): number[] =>
      words
        .flatMap((word) =>
          lineNumbersMentioning(lines, word).filter(
            (line) =>
              mayExport(lines, line) ||
              likelyDeclarationsIn(path, lines, line).some(
                (own) => own.name === word && (!own.within || (isKeyword && own.isParameter)),
              ),
          ),
        )
        .sort((a, b) => a - b);
  const old = codeOf(outlines, path, oldText, linesWith([name]));
  const isType = old?.bindings.declarations.some((own) => own.name === name && own.kind === "type");
  const wanted = linesWith(isType ? [name, ...CONSTRUCTOR_NAMES] : [name]);
  const before = isType ? codeOf(outlines, path, oldText, wanted) : old;
  if (!before) return false;
  const isNamed = (own: Declaration): boolean =>
    own.name === name || (own.modifiers.has("constructor") && own.scope.holder?.name === name);
  const visible = before.bindings.declarations.filter(
    (own) =>
      isNamed(own) &&
      (own.kind === "parameter" ? isKeyword : !isLocal(own) && (before.rules.assignsMembers || !isAssignedMember(own))),
  );
  const after =
    visible.length > 0 || before.bindings.exports.has(name) ? codeOf(outlines, path, newText, wanted) : undefined;
  const isKept = (own: Declaration): boolean =>
    namesakesIn(after, own).some(
      ({ arity, modifiers }) =>
        arity?.min === own.arity?.min &&
        arity?.max === own.arity?.max &&
        [...modifiers].join() === [...own.modifiers].join(),
    );
  return (
    after !== undefined &&
    (before.bindings.exports.has(name) !== after.bindings.exports.has(name) || !visible.every(isKept))
  );
}
