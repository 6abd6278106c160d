/** Two files of a folder do not claim one thing, unless they did on a side. */

import type { TextDiff } from "../diff/text-diff.js";
import { versionsOf } from "../diff/text-diff.js";
import type { Finding } from "../findings/finding.js";
import { renderVersion } from "../merge/chunks.js";
import type { Fault } from "../merge/fault.js";
import type { MergedFile } from "../merge/merged-file.js";
import type { Claim, ClaimingFile, ClaimRule } from "../syntax/claims/claim.js";
import { CLAIM_RULES } from "../syntax/claims/rules.js";
import type { Document } from "../syntax/document.js";
import { groupBy, lazy, memoized } from "../text/collections.js";
import type { Pair, Side, Sides, Version } from "../text/sides.js";
import { pairOf, SIDES, seenFrom } from "../text/sides.js";
import type { Span } from "../text/span.js";
import { countMentions, wordsOf } from "../text/words.js";

export interface ChangedFile {
  readonly path: string;
  readonly paths: Sides<string>;
  readonly exists: Sides<boolean>;
  readonly diffs: Pair<TextDiff>;
  readonly merged: MergedFile | undefined;
}

/** The changed files to which one rule applies, in one folder. */
export interface ClaimScope<File> {
  readonly rule: ClaimRule;
  readonly folder: string;
  readonly files: readonly File[];
}

/** The fault is in the result as `side` reads it. */
export interface FileFault<File> {
  readonly file: File;
  readonly side: Side;
  readonly fault: Fault;
}

const changes = ({ diffs, paths }: ChangedFile, side: Side): boolean =>
  diffs[side].side !== diffs[side].base || paths[side] !== paths.base;
const readerOf = (file: ChangedFile): Side => (changes(file, "ours") ? "ours" : "theirs");

function filesIn(version: Version | "result", files: readonly ChangedFile[]): ClaimingFile[] {
  return files.flatMap((file): ClaimingFile | [] => {
    const { path, paths, exists, diffs, merged } = file;
    const isDeleted = exists.base && SIDES.some((side) => !exists[side]);
    if (version === "result")
      return merged && !isDeleted ? { path, document: () => merged.result(readerOf(file)) } : [];
    return exists[version] ? { path: paths[version], document: () => versionsOf(diffs)[version] } : [];
  });
}

/** Those in which both sides changed something, in more than one file. */
export function scopesOf<File extends ChangedFile>(files: readonly File[]): ClaimScope<File>[] {
  const documentOf = (file: File): Document =>
    versionsOf(file.diffs)[file.exists[readerOf(file)] ? readerOf(file) : "base"];
  return CLAIM_RULES.flatMap((rule) =>
    [...groupBy(files, (file) => rule.scopeOf(file.path, documentOf(file)))].flatMap(([folder, own]) =>
      folder !== undefined && own.length > 1 && SIDES.every((side) => own.some((file) => changes(file, side)))
        ? { rule, folder, files: own }
        : [],
    ),
  );
}

/** The smaller side's files, and those of the other's that gained a word which those newly claim. */
function candidatesIn<File extends ChangedFile>({ rule, files }: ClaimScope<File>): File[] {
  const changed = pairOf((side) => files.filter((file) => file.exists[side] && changes(file, side)));
  const [fewer, more] = SIDES.toSorted((a, b) => changed[a].length - changed[b].length);
  const gainsIn = (file: File, side: Side, word: string): boolean =>
    countMentions(file.diffs[side].side.text, word) > countMentions(file.diffs[side].base.text, word);
  return changed[fewer].flatMap((file) => {
    const others = changed[more].filter((other) => other !== file);
    const claims = others.length > 0 ? rule.claimsOf(filesIn(fewer, [file]), []) : [];
    const words = claims.flatMap(({ value }) => wordsOf(value).slice(-1)).filter((word) => gainsIn(file, fewer, word));
    const rivals = others.filter((other) => words.some((word) => gainsIn(other, more, word)));
    return rivals.length > 0 ? [file, ...rivals] : [];
  });
}

const areRivals = (claims: readonly Claim[] = []): boolean =>
  new Set(claims.map(({ holder, path }) => holder ?? path)).size > 1;

const rivalry = ({ kind, value }: Claim, rival: Claim): Finding => ({
  kind: "rival-files",
  claim: kind,
  value,
  rival: rival.path,
});

/** `unchanged` are the other files of the scope. */
export function rivalFiles<File extends ChangedFile>(
  scope: ClaimScope<File>,
  unchanged: readonly ClaimingFile[],
): FileFault<File>[] {
  const { rule } = scope;
  const files = rule.reads ? scope.files : [...new Set(candidatesIn(scope))];
  const all = memoized((version: Version | "result") => [...filesIn(version, files), ...unchanged]);
  const oldPaths = all("base").map(({ path }) => path);
  const claims = memoized((version: Side | "result") =>
    groupBy(rule.claimsOf(all(version), oldPaths), ({ key }) => key),
  );

  const faultIn = (path: string, span: Span | undefined, finding: Finding, isDoubt: boolean): FileFault<File>[] =>
    files
      .filter((file) => file.path === path)
      .map((file) => {
        const side = readerOf(file);
        const { start, end } = span ?? { start: 0, end: (file.merged as MergedFile).result(side).text.length };
        return {
          file,
          side,
          fault: {
            start,
            end,
            finding,
            isDoubt,
            sides: (inside) => seenFrom(side, "", renderVersion(inside, side), ""),
          },
        };
      });

  const rivalries = [...claims("result")].filter(
    ([key, own]) => areRivals(own) && !SIDES.some((side) => areRivals(claims(side).get(key))),
  );
  const claimed = rivalries.flatMap(([, own]) =>
    own.flatMap((claim) => {
      const rival = own.findLast((other) => areRivals([claim, other])) as Claim;
      const isLastOfHolder = own.findLast((other) => !areRivals([claim, other])) === claim;
      return isLastOfHolder
        ? faultIn(claim.path, claim.span, rivalry(claim, rival), !claim.isCertain || !rival.isCertain)
        : [];
    }),
  );

  const known = lazy(
    () => new Set(SIDES.flatMap((side) => rule.danglingIn?.(all(side)) ?? []).map(({ name }) => name)),
  );
  const dangling = (rule.danglingIn?.(all("result")) ?? []).filter(({ name }) => !known().has(name));
  // A migration whose parent is gone makes a second last one too, and that is only the effect.
  return dangling.length > 0
    ? dangling.flatMap(({ path, name }) => faultIn(path, undefined, { kind: "missing-migration", name }, false))
    : claimed;
}
