/** What became, in the result, of a declaration or a module that the writer's code uses. */

import { findRenames } from "../../diff/file-renames.js";
import { type Declaration, isLocal, isMember, qualifiedName } from "../../syntax/bindings.js";
import { lazy, memoized, memoizedWeakly, sum } from "../../text/collections.js";
import { splitLines } from "../../text/lines.js";
import { mentions, stemsOf } from "../../text/words.js";
import type { Code } from "../project/project.js";
import { type Declared, isSameDeclared, namesakesIn, textOf, within } from "../resolve/lookup.js";
import { moduleOf } from "../resolve/resolver.js";
import type { SideView } from "../side-view.js";
import { type CodeFile, familyOf, type SideChanges, tokensOf } from "./changes.js";

/** A declaration that keeps less of its tokens is another thing, whatever its name. */
const MIN_SIMILARITY = 0.5;
/** A shorter declaration, such as `void start();`, is equal to many others once its name is taken out. */
const MIN_TELLING_TOKENS = 12;
/** The likeliest new names are tried, and no more. */
const MAX_NAMES_TRIED = 6;
/** So are the likeliest new files. */
const MAX_HOMES = 4;

function similarity(a: readonly string[], b: readonly string[]): number {
  const counts = new Map<string, number>();
  for (const token of a) counts.set(token, (counts.get(token) ?? 0) + 1);
  const shared = b.filter((token) => (counts.set(token, (counts.get(token) ?? 0) - 1).get(token) as number) >= 0);
  return (2 * shared.length) / (a.length + b.length);
}

/** A function may be written as a variable that holds one. */
const kindOf = ({ kind, parameters }: Declaration): string => (parameters ? "function" : kind);

const signatureOf = ({ code, declaration }: Declared): string =>
  (code.rules.overloads && declaration.parameters?.map(({ typeText, kind }) => typeText + kind).join()) || "";

/** They may stand side by side under one name, and neither is the other. */
const areTypeAndValue = (a: Declaration, b: Declaration): boolean =>
  a.modifiers.has("erased") !== b.modifiers.has("erased") && (a.kind === "type") !== (b.kind === "type");
const numbersIn = (tokens: readonly string[]): string => tokens.filter((token) => /^\d/.test(token)).join();

const sameHolder = (a: Declaration, b: Declaration): boolean =>
  qualifiedName({ ...a, name: "" }) === qualifiedName({ ...b, name: "" });

export const counterpartsIn = memoizedWeakly((view: SideView) => new Counterparts(view));

export class Counterparts {
  private readonly changes: SideChanges;
  private readonly fates = new Map<Declaration, Declared | undefined>();

  /** Maps the writer's paths to the result's, for the files that the other side renamed, or deleted in favour of a like one. */
  private readonly movedFiles = lazy(() => {
    const { merge, writer, other } = this.view;
    const holding = (version: "base" | "side", isIn: (file: CodeFile) => boolean): Map<string, Uint8Array> =>
      new Map(
        merge.files.flatMap((file) =>
          familyOf(file) && isIn(file) ? [[file.path, Buffer.from(file.diffs[other][version].text)]] : [],
        ),
      );
    const deleted = holding("base", ({ exists }) => exists[writer] && exists.base && !exists[other]);
    const moved = findRenames(
      deleted,
      holding("side", ({ exists }) => deleted.size > 0 && exists[other] && !exists.base && !exists[writer]),
    );
    for (const file of merge.files)
      if (file.exists[writer] && file.paths[writer] !== file.path) moved.set(file.paths[writer], file.path);
    return moved;
  });

  private readonly pathInWriters = memoized(
    (path: string): string => [...this.movedFiles()].find(([, to]) => to === path)?.[0] ?? path,
  );

  constructor(private readonly view: SideView) {
    this.changes = view.merge.changes[view.other];
  }

  pathInResult(path: string): string {
    const { result, merge } = this.view;
    const stays = !merge.index.changedPaths.has(path) || result.project.changedText(path) !== undefined;
    return stays ? path : (this.movedFiles().get(path) ?? path);
  }

  /** The module that took a module's files. `from` is any file in its language. */
  moduleFor(module: string, from: Code): string | undefined {
    const { own, result } = this.view;
    const { packages, loadsFiles } = from.rules.modules ?? {};
    if (!packages || loadsFiles) return this.movedFiles().get(module);
    // A file may also have changed its package where it stands.
    const named = this.changes
      .filesMentioning(stemsOf(module).at(-1) ?? "")
      .map(({ paths }) => paths[this.view.writer]);
    const homes = [...new Set([...this.movedFiles().keys(), ...named])].flatMap((old) => {
      const before =
        this.view.merge.documents.familyOf(old) === from.rules.family ? own.project.sourceOf(old) : undefined;
      const at = before?.bindings.namespaces.findIndex((scope) => moduleOf(before, scope) === module) ?? -1;
      const after = at < 0 ? undefined : result.project.sourceOf(this.pathInResult(old));
      return after?.bindings.namespaces[at] ? moduleOf(after, after.bindings.namespaces[at]) : [];
    });
    return new Set(homes).size === 1 ? homes[0] : undefined;
  }

  /** The declarations whose names stand where this one's stood. */
  inPlaceOf({ code, declaration }: Declared): Declared[] {
    if (!this.view.fileOf(code)) return [{ code, declaration }];
    return this.view.placesOf(code, declaration.site).flatMap(({ code: after, start }) => {
      const [word = ""] = /^[@$#]*[\w$\u0080-\uffff]+[?!]?/.exec(after.text.slice(start, start + 200)) ?? [];
      const named = [word, word.slice(0, -1)].flatMap((name) => after.bindings.declarationsNamed(name));
      return within(
        after,
        named.filter((own) => own.site.start === start && isMember(own) === isMember(declaration)),
      );
    });
  }

  /** The same declaration under the same name, in the same type or file. */
  survivorOf(old: Declared): Declared | undefined {
    const { code, declaration } = old;
    const after = this.view.result.project.sourceOf(this.pathInResult(code.path));
    const isMethod = (one: Declared): boolean => one.declaration.kind === "function";
    const namesakes = namesakesIn(after, declaration).filter(
      (one) =>
        (!code.rules.separateCallables || isMethod(one) === isMethod(old)) &&
        !areTypeAndValue(one.declaration, declaration),
    );
    const inPlace = (): Declared | undefined =>
      this.inPlaceOf(old).find((one) => one.declaration.name === declaration.name && one.code.path === after?.path);
    if (isLocal(declaration)) return inPlace() ?? namesakes[0];
    return (
      namesakes.find((one) => signatureOf(one) === signatureOf(old)) ??
      namesakes.find((one) => this.isNew(one)) ??
      inPlace()
    );
  }

  /** The writer's version has nothing like it there. */
  isNew(next: Declared): boolean {
    const before = this.view.own.project.sourceOf(this.pathInWriters(next.code.path));
    return !namesakesIn(before, next.declaration).some(
      (one) => signatureOf(one) === signatureOf(next) && !areTypeAndValue(one.declaration, next.declaration),
    );
  }

  /** The declaration wherever it stands now, under its old name or a new one. */
  successorOf(old: Declared): Declared | undefined {
    if (!this.fates.has(old.declaration))
      this.fates.set(old.declaration, this.survivorOf(old) ?? this.renamedInPlace(old) ?? this.movedTo(old));
    return this.fates.get(old.declaration);
  }

  /** Under a new name, where it stood or among the same siblings. */
  private renamedInPlace(old: Declared): Declared | undefined {
    const { declaration } = old;
    const home = this.view.result.project.sourceOf(this.pathInResult(old.code.path));
    const siblings = (): Declared[] =>
      this.newNamesFor(old).flatMap((name) => namesakesIn(home, { ...declaration, name }));
    const isIt = (next: Declared): boolean =>
      next.declaration.name !== declaration.name && this.isOnlyRenaming(old, next);
    return this.inPlaceOf(old).find(isIt) ?? siblings().find(isIt);
  }

  private newNamesFor({ declaration }: Declared): string[] {
    return this.changes.replacementsOf(declaration.name).slice(0, MAX_NAMES_TRIED);
  }

  /** Whether one declaration's text is another's under a new name. Short or edited text needs its uses to have followed. */
  private isRenaming(old: Declared, next: Declared): boolean {
    const [from, to] = [old, next].map(({ declaration }) => declaration.name);
    if (kindOf(old.declaration) !== kindOf(next.declaration) || !this.isNew(next)) return false;
    const { changes } = this;
    // One name may hold the other.
    const [longer, shorter] = from.length > to.length ? [from, to] : [to, from];
    const [before, after] = [old, next].map((one) =>
      tokensOf(textOf(one).replaceAll(longer, "\0").replaceAll(shorter, "\0")),
    );
    const isSimilar = similarity(before, after) >= MIN_SIMILARITY;
    const isEqual = (): boolean =>
      before.length === after.length &&
      before.every((token, at) => token === after[at] || changes.timesReplaced(token, after[at]) > 0);
    // One of each count is the declaration itself.
    const replaced = changes.timesReplaced(from, to) - 1;
    const changed = Math.min(changes.timesChanged(to, "side"), changes.timesChanged(from, "base")) - 1;
    if (!(replaced > 0 && 2 * replaced >= changed))
      return isSimilar && before.length >= MIN_TELLING_TOKENS && isEqual();
    // A variable with another number in it may be in another unit.
    return isSimilar && (kindOf(old.declaration) !== "variable" || numbersIn(before) === numbersIn(after));
  }

  /** Two declarations may have given way to one, which is then a renaming of neither. */
  private isOnlyRenaming(old: Declared, next: Declared): boolean {
    const { scope, owner, name } = old.declaration;
    const replaces = (one: Declared, successor: Declared): boolean =>
      this.changes.replacementsOf(one.declaration.name).includes(successor.declaration.name) &&
      this.isRenaming(one, successor);
    const newcomers = (): Declared[] =>
      within(next.code, next.code.bindings.declaredIn(next.declaration.scope)).filter(
        (one) => one.declaration.name !== next.declaration.name,
      );
    const isRival = (other: Declared): boolean =>
      other.declaration.name !== name &&
      other.declaration.owner === owner &&
      namesakesIn(next.code, other.declaration).length === 0 &&
      replaces(other, next) &&
      !newcomers().some((one) => replaces(other, one));
    if (!this.isRenaming(old, next)) return false;
    const assigned =
      scope.kind === "type"
        ? old.code.bindings.usesIn(scope).flatMap(({ declares }) => (declares?.scope === scope ? declares : []))
        : [];
    return !within(old.code, [...new Set([...old.code.bindings.declaredIn(scope), ...assigned])]).some(isRival);
  }

  /** A name that many files gained is sought in those that share the most lines with its declaration. */
  private likeliestHomes(old: Declared, paths: readonly string[]): readonly string[] {
    if (paths.length <= MAX_HOMES) return paths;
    const lines = splitLines(textOf(old)).map((line) => line.trim());
    const shared = memoized((path: string) => {
      const text = this.view.result.project.changedText(path) ?? "";
      return sum(lines, (line) => (text.includes(line) ? line.length : 0));
    });
    return paths.toSorted((a, b) => shared(b) - shared(a)).slice(0, MAX_HOMES);
  }

  private movedTo(old: Declared): Declared | undefined {
    const { view } = this;
    const { declaration } = old;
    if (isLocal(declaration)) return undefined;
    const carried = this.inPlaceOf(old).find((next) => next.declaration.name === declaration.name);
    if (carried) return carried;
    const homesOf = (name: string): string[] => {
      const paths = this.changes.filesDeclaring(name, "more").map(({ path }) => path);
      return [...new Set([this.pathInResult(old.code.path), ...this.likeliestHomes(old, paths)])];
    };
    const named = (name: string): Declared[] =>
      homesOf(name).flatMap((path) => {
        const fits =
          view.merge.documents.familyOf(path) === old.code.rules.family &&
          mentions(view.result.project.changedText(path) ?? "", name);
        const code = fits ? view.result.project.sourceOf(path) : undefined;
        return code
          ? within(
              code,
              code.bindings.declarationsNamed(name).filter((own) => !own.import && !isLocal(own)),
            )
          : [];
      });
    const likeness = (next: Declared): number => similarity(tokensOf(textOf(old)), tokensOf(textOf(next)));
    const best = (candidates: Declared[]): Declared | undefined => {
      const score = (one: Declared): number => likeness(one) + Number(sameHolder(one.declaration, declaration));
      const [first, second] = candidates.sort((a, b) => score(b) - score(a));
      return second && score(first) === score(second) && !isSameDeclared(first, second) ? undefined : first;
    };
    const isMoved = (next: Declared): boolean =>
      kindOf(next.declaration) === kindOf(declaration) &&
      (isMember(next.declaration) === isMember(declaration) || declaration.kind === "type") &&
      likeness(next) >= MIN_SIMILARITY &&
      this.isNew(next);
    return (
      best(named(declaration.name).filter(isMoved)) ??
      best(this.newNamesFor(old).flatMap((name) => named(name).filter((next) => this.isOnlyRenaming(old, next))))
    );
  }
}
