/** Where nothing can be looked up, a word that the other side took out of a function may still be a name that went. */
import type { Document } from "../syntax/document.js";
import { groupBy, memoized } from "../text/collections.js";
import type { Span } from "../text/span.js";
import { mentions, offsetsOfWord, stemOf, wordsOf } from "../text/words.js";
import type { NameFault } from "./apply.js";
import { type CodeFile, changedSpans, touchedStems } from "./changes.js";
import type { SideView } from "./side-view.js";

/** Enough of a text to hold a name. */
const LONGEST_NAME = 200;

/** The lines in which a word is taken to mean one thing: its innermost function or type, or else the file. */
function scopeOf(document: Document, word: Span): Span {
  const holder = document
    .entriesAround(word)
    .findLast(({ traits, head }) => traits.name !== undefined && document.lineAt(head) < document.lineAt(word.start));
  return holder?.code ?? { start: 0, end: document.text.length };
}

/** The writer's new words in lines that were carried or combined, whose every old mention was renamed, or went with its declaration. */
export function lostMentions(view: SideView, file: CodeFile): NameFault[] {
  const { writer, other } = view;
  const diff = file.diffs[writer];
  const own = diff.side;
  const oldMentions = memoized((name: string) =>
    [...new Set(offsetsOfWord(own.text, name).map((offset) => own.lineAt(offset)))]
      .flatMap((start) => own.mentionsIn({ start, end: start + 1 }))
      .filter((one) => one.name === name),
  );
  const wordsAt = (word: Span): string[] =>
    view
      .positionsOf(file, word)
      .map(
        ({ file: { merged }, start }) =>
          wordsOf(merged?.result(writer).text.slice(start, start + LONGEST_NAME) ?? "")[0],
      );
  const isNew = (word: Span): boolean => diff.wroteText(word);
  const isLostFrom = (name: string, scope: Span): boolean => {
    const old = oldMentions(name).filter((one) => scope.start <= one.start && one.end <= scope.end && !isNew(one));
    const fates = old.map(wordsAt);
    return !fates.flat().includes(name) && old.some(({ declares }, at) => declares || fates[at].length > 0);
  };
  const written = changedSpans(diff, "side").flatMap((span) => own.mentionsIn(own.linesOf(span)));
  const suspects = written.filter((word) => touchedStems(file.diffs[other]).has(stemOf(word.name)) && isNew(word));
  return [...groupBy(suspects, ({ name }) => name)].flatMap(([name, words]) =>
    (words.some(({ declares }) => declares) ? [] : words).flatMap((word) =>
      view.positionsOf(file, word).flatMap(({ file: home, start, isCarried }) => {
        const at = { start, end: start + name.length };
        const state = view.stateAt(home, at);
        const isUnseen = !home.isFixed && (state === "combined" || (isCarried && state !== "in conflict"));
        const isLostEverywhere = (): boolean =>
          !mentions(file.diffs[other].side.text, name) && isLostFrom(name, { start: 0, end: own.text.length });
        const isLost = isUnseen && (isLostFrom(name, scopeOf(own, word)) || isLostEverywhere());
        return isLost ? { file: home, at, reason: `one side removed "${name}" and the other newly uses it` } : [];
      }),
    ),
  );
}

/** The writer's new words that an import of their file brings, and that were carried to a file without one. */
export function mentionsWithoutImport(view: SideView, file: CodeFile): NameFault[] {
  const { writer, merge } = view;
  const diff = file.diffs[writer];
  const imports = (document: Document, name: string): boolean =>
    offsetsOfWord(document.text, name).some((start) =>
      document
        .mentionsIn(document.linesOf({ start, end: start + 1 }))
        .some((one) => one.name === name && one.isImported),
    );
  const isImported = memoized((name: string) => imports(diff.side, name));
  const written = merge.provenance.migrationsFrom(file.index, writer).length > 0 ? changedSpans(diff, "side") : [];
  return written
    .flatMap((span) => diff.side.mentionsIn(diff.side.linesOf(span)))
    .filter((word) => !word.declares && diff.wroteText(word) && isImported(word.name))
    .flatMap(({ name, ...word }) =>
      view.positionsOf(file, word).flatMap(({ file: home, start }) => {
        const at = { start, end: start + name.length };
        const isKnown =
          mentions(home.diffs[view.other].side.text, name) || !home.merged || imports(home.merged.result(writer), name);
        return home === file || home.isFixed || isKnown || view.stateAt(home, at) === "in conflict"
          ? []
          : {
              file: home,
              at,
              reason: `this edit followed its code from ${file.path}, and needs the import of "${name}"`,
            };
      }),
    );
}
