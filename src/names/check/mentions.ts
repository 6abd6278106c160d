/** Where nothing can be looked up, a word that the other side took out of a function may still be a name that went. */

import type { TextDiff } from "../../diff/text-diff.js";
import type { Document, Mention } from "../../syntax/document.js";
import { groupBy, memoized, memoizedWeakly, once } from "../../text/collections.js";
import type { Span } from "../../text/span.js";
import { contains } from "../../text/span.js";
import { mentions, offsetsOfWord, stemOf, wordsOf } from "../../text/words.js";
import { type CodeFile, changedSpans, touchedStems } from "../delta/changes.js";
import type { SideView } from "../side-view.js";
import type { NameFault } from "./faults.js";

/** Enough of a text to hold a name. */
const LONGEST_NAME = 200;

/** The lines in which a word is taken to mean one thing: its innermost function or type, or else the file. */
function scopeOf(document: Document, word: Span): Span {
  const holder = document
    .entriesAround(word)
    .findLast(({ traits, head }) => traits.name !== undefined && document.lineAt(head) < document.lineAt(word.start));
  return holder?.code ?? { start: 0, end: document.text.length };
}

const changedWords = memoizedWeakly((diff: TextDiff) => {
  const wordsOn = (version: "base" | "side"): Map<string, Mention[]> =>
    groupBy(
      changedSpans(diff, version).flatMap((span) => diff[version].wordsIn(diff[version].linesOf(span))),
      ({ name }) => name,
    );
  return { removed: wordsOn("base"), written: wordsOn("side") };
});

const introduces = ({ declares, leads, qualifier }: Mention): boolean => (declares || leads) && qualifier === "";

/**
 * Whether a side gave a new name to what a word means, although the word may stand for other things too. Uses that are
 * written as this one is took a new word, and so did their declaration, or else all such uses did.
 */
function wasRenamed(diff: TextDiff, word: Mention): boolean {
  const { removed, written } = changedWords(diff);
  const isAlike = (one: Mention): boolean => one.qualifier === word.qualifier && !introduces(one);
  const old = removed.get(word.name) ?? [];
  const stays = (test: (one: Mention) => boolean): boolean => written.get(word.name)?.some(test) ?? false;
  if (introduces(word) || !old.some(isAlike) || stays(isAlike)) return false;
  const successors = [...written].filter(([name, all]) => all.some(isAlike) && !mentions(diff.base.text, name));
  if (old.some(introduces) && !stays(introduces) && successors.some(([, all]) => all.some(introduces))) return true;
  return word.qualifier !== "" && successors.length > 0 && !mentions(diff.side.text, word.qualifier + word.name);
}

/** The writer's new words in lines that were carried or combined, whose every old mention was renamed, or went with its declaration. */
export function lostMentions(view: SideView, file: CodeFile): NameFault[] {
  const { writer, other } = view;
  const diff = file.diffs[writer];
  const own = diff.side;
  const mentionsOn = memoized((line: number) => own.mentionsIn({ start: line, end: line + 1 }));
  const wordsAt = (word: Span): string[] =>
    view.positionsOf(file, word).map(
      ({ file: home, start }) =>
        wordsOf(
          view
            .mergedOf(home)
            ?.result(writer)
            .text.slice(start, start + LONGEST_NAME) ?? "",
        )[0],
    );
  const isNew = (word: Span): boolean => diff.wroteText(word);
  const known = new Map<string, boolean>();
  const isLostFrom = (name: string, scope: Span): boolean =>
    once(known, `${name} ${scope.start} ${scope.end}`, () => {
      let wasThere = false;
      for (const start of own.wordOffsets(name)) {
        const isOld = (one: Mention): boolean => one.name === name && contains(scope, one) && !isNew(one);
        const isInScope = scope.start <= start && start < scope.end;
        for (const one of isInScope ? mentionsOn(own.lineAt(start)).filter(isOld) : []) {
          const words = wordsAt(one);
          if (words.includes(name)) return false;
          wasThere ||= one.declares || words.length > 0;
        }
      }
      return wasThere;
    });
  const written = changedSpans(diff, "side").flatMap((span) => own.wordsIn(own.linesOf(span)));
  const suspects = written.filter((word) => touchedStems(file.diffs[other]).has(stemOf(word.name)) && isNew(word));
  return [...groupBy(suspects, ({ name }) => name)].flatMap(([name, words]) => {
    const declaredUnder = new Set(words.flatMap(({ declares, qualifier }) => (declares ? qualifier : [])));
    return words
      .filter(({ qualifier }) => !declaredUnder.has(qualifier))
      .flatMap((word) =>
        view.positionsOf(file, word).flatMap(({ file: home, start, isCarried }) => {
          const at = { start, end: start + name.length };
          const state = view.stateAt(home, at);
          const isUnrepaired = view.mergedOf(home)?.result(writer).text.startsWith(name, start);
          const isUnseen =
            !home.isFixed && isUnrepaired && (state === "combined" || (isCarried && state !== "in conflict"));
          const isLostEverywhere = (): boolean =>
            !mentions(file.diffs[other].side.text, name) && isLostFrom(name, { start: 0, end: own.text.length });
          const mayBeGone = !word.mayBeKeyword && declaredUnder.size === 0;
          const isLost =
            isUnseen &&
            (wasRenamed(file.diffs[other], word) ||
              (mayBeGone && (isLostFrom(name, scopeOf(own, word)) || isLostEverywhere())));
          return isLost ? { file: home, at, finding: { kind: "name-removed", by: other, name, use: "used" } } : [];
        }),
      );
  });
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
        const result = view.mergedOf(home)?.result(writer);
        const isKnown = mentions(home.diffs[view.other].side.text, name) || !result || imports(result, name);
        return home === file || home.isFixed || isKnown || view.stateAt(home, at) === "in conflict"
          ? []
          : {
              file: home,
              at,
              finding: { kind: "import-needed", by: view.other, name, to: home.path },
            };
      }),
    );
}
