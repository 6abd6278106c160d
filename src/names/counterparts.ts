/** What became, in the result, of a declaration or a module that the writer's code uses. */
import { findRenames } from "../diff/file-renames.js";
import type { Revision } from "../diff/revision.js";
import { type Declaration, isLocal, isMember, qualifiedName } from "../syntax/bindings.js";
import { namesDeclaredOn } from "../syntax/plain/declarations.js";
import { lazy, memoized, memoizedWeakly, Tally } from "../text/collections.js";

import { type Declared, declarationsOf, type Meaning, namesakesIn, within } from "./meaning.js";
import { linesMentioning } from "./mentions.js";
import { type CodeFile, linesIn } from "./merged-code.js";
import type { Perspective } from "./perspective.js";
import { type Substitutions, tokensOf } from "./substitutions.js";
import { type Code, familyOf } from "./view.js";

/** A declaration that keeps less of its tokens is another thing, whatever its name. */
const MIN_SIMILARITY = 0.5;
/** A shorter declaration, such as `void start();`, is equal to many others once its name is taken out. */
const MIN_TELLING_TOKENS = 12;
/** The likeliest new names are tried, and no more. */
const MAX_NAMES_TRIED = 6;

/** A name that is newly declared in more files is too common to say where one declaration went. */
const MAX_HOMES = 12;

const textOf = ({ code, declaration }: Declared): string => code.text.slice(declaration.start, declaration.end);

function similarity(a: readonly string[], b: readonly string[]): number {
  const counts = new Map<string, number>();
  for (const token of a) counts.set(token, (counts.get(token) ?? 0) + 1);
  const shared = b.filter((token) => (counts.set(token, (counts.get(token) ?? 0) - 1).get(token) as number) >= 0);
  return (2 * shared.length) / (a.length + b.length);
}

/** A function may be written as a variable that holds one. */
const kindOf = ({ kind, parameters }: Declaration): string => (parameters ? "function" : kind);

const writtenIn = memoizedWeakly((revision: Revision) => new Set(revision.writtenLines()));

const numbersIn = (tokens: readonly string[]): string => tokens.filter((token) => /^\d/.test(token)).join();

export class Counterparts {
  readonly substitutions: Substitutions;
  private readonly found = new Map<Declaration, Declared | undefined>();

  /** Maps the writer's paths to the result's, for the files that the other side deleted in favour of a like one. */
  private readonly movedFiles = lazy(() => {
    const { files, writer, other } = this.perspective;
    const holding = (
      version: "base" | typeof other,
      isIn: (file: (typeof files)[number]) => boolean,
    ): Map<string, Uint8Array> =>
      new Map(
        files
          .filter((file) => familyOf(file.path) && isIn(file))
          .map((file) => [file.path, Buffer.from(linesIn(file, version).text)]),
      );
    const moved = findRenames(
      holding("base", ({ exists }) => exists[writer] && exists.base && !exists[other]),
      holding(other, ({ exists }) => exists[other] && !exists.base && !exists[writer]),
    );
    for (const file of files)
      if (file.exists[writer] && file.paths[writer] !== file.path) moved.set(file.paths[writer], file.path);
    return moved;
  });

  constructor(private readonly perspective: Perspective) {
    this.substitutions = perspective.merge.substitutions[perspective.other];
  }

  pathInResult(path: string): string {
    return this.perspective.result.view.changed.has(path) ? path : (this.movedFiles().get(path) ?? path);
  }

  private readonly pathInWriters = memoized(
    (path: string): string => [...this.movedFiles()].find(([, to]) => to === path)?.[0] ?? path,
  );

  /** The module that took a module's files. */
  moduleFor(module: string, from: Code): string | undefined {
    const { modules } = from.rules;
    if (!modules?.isIn) return this.movedFiles().get(module);
    const homes = new Tally<string>();
    for (const [old, path] of this.movedFiles()) {
      const code = modules.isIn(module, old) ? this.perspective.result.view.code(path) : undefined;
      if (code) homes.add(modules.moduleOf(code));
    }
    return homes.values().length === 1 ? homes.commonest() : undefined;
  }

  /** The same declaration, where it was. */
  survivorOf({ code, declaration }: Declared): Declared | undefined {
    const after = this.perspective.result.view.code(this.pathInResult(code.path));
    const namesakes = after ? within(after, namesakesIn(after, declaration)) : [];
    return (
      namesakes.find((one) => one.declaration.arity?.min === declaration.arity?.min) ??
      (code.rules.overloads ? undefined : namesakes[0])
    );
  }

  /** The writer's version has nothing like it there. */
  isNew({ code, declaration }: Declared): boolean {
    const before = this.perspective.own.view.code(this.pathInWriters(code.path));
    return !namesakesIn(before, declaration).some(({ arity }) => arity?.min === declaration.arity?.min);
  }

  private newNamesFor({ code, declaration }: Declared): string[] {
    const file = this.perspective.fileOfWriters(code.path);
    const after = file && this.perspective.result.view.code(file.path);
    const revision = file && after && this.perspective.towardsResult(file);
    const inPlace = declaration.sites.flatMap(({ start }) => {
      const offset = revision?.offsetOf(start);
      return offset === undefined ? [] : tokensOf(after?.text.slice(offset, offset + 200) ?? "").slice(0, 1);
    });
    const names = new Set([...inPlace, ...this.substitutions.for(declaration.name)]);
    return [...names].filter((name) => name !== declaration.name && /^[^\d\s]/.test(name)).slice(0, MAX_NAMES_TRIED);
  }

  /** Whether the other side's changes prove that one declaration is another under a new name. */
  private isRenaming(old: Declared, next: Declared): boolean {
    const [from, to] = [old, next].map(({ declaration }) => declaration.name);
    if (kindOf(old.declaration) !== kindOf(next.declaration) || !this.isNew(next)) return false;
    const before = tokensOf(textOf(old)).map((token) => (token === from ? to : token));
    const after = tokensOf(textOf(next)).map((token) => (token === from ? to : token));
    const isEqual =
      before.length === after.length &&
      similarity(before, after) >= MIN_SIMILARITY &&
      before.every((token, at) => token === after[at] || this.substitutions.count(token, after[at]) > 0);
    // One of each count is the declaration itself.
    const replaced = this.substitutions.count(from, to) - 1;
    const written = this.substitutions.linesWith(to, "added").length - 1;
    const removed = this.substitutions.linesWith(from, "removed").length - 1;
    const followsUses = replaced > 0 && 2 * replaced >= Math.min(written, removed);
    if (isEqual) return followsUses || before.length >= MIN_TELLING_TOKENS;
    // A variable with another number in it may be in another unit.
    const keepsValue = kindOf(old.declaration) !== "variable" || numbersIn(before) === numbersIn(after);
    return followsUses && keepsValue && similarity(before, after) >= MIN_SIMILARITY;
  }

  /** Two declarations may have given way to one, which is then a renaming of neither. */
  private hasNoRival(old: Declared, next: Declared): boolean {
    const { scope, owner, name } = old.declaration;
    const newcomers = within(next.code, [...next.declaration.scope.names.values()].flat()).filter(
      ({ declaration }) => declaration.name !== next.declaration.name,
    );
    const isRival = (other: Declared): boolean =>
      other.declaration.name !== name &&
      other.declaration.owner === owner &&
      namesakesIn(next.code, other.declaration).length === 0 &&
      this.substitutions.count(other.declaration.name, next.declaration.name) > 0 &&
      this.isRenaming(other, next) &&
      !newcomers.some(
        (one) =>
          this.substitutions.count(other.declaration.name, one.declaration.name) > 0 && this.isRenaming(other, one),
      );
    return !within(old.code, [...scope.names.values()].flat()).some(isRival);
  }

  private isOnlyRenaming(old: Declared, next: Declared): boolean {
    return this.isRenaming(old, next) && this.hasNoRival(old, next);
  }

  /** The declaration under a new name, by which `lookUp` finds it as it found the old. */
  renamed(old: Declared, lookUp: (name: string) => Meaning): Declared | undefined {
    for (const name of this.newNamesFor(old)) {
      const next = declarationsOf(lookUp(name)).find(
        (one) => one.declaration.name === name && this.isOnlyRenaming(old, one),
      );
      if (next) return next;
    }
    return undefined;
  }

  /** The declaration wherever it stands now, under its old name or a new one. */
  anywhere(old: Declared): Declared | undefined {
    if (!this.found.has(old.declaration)) this.found.set(old.declaration, this.search(old));
    return this.found.get(old.declaration);
  }

  /** Judged by the shape of the lines that the other side wrote. */
  private readonly filesNewlyDeclaring = memoized((name: string): string[] => {
    const { files, other, merge } = this.perspective;
    const lines = [...new Set(this.substitutions.linesWith(name, "added"))].filter((line) =>
      namesDeclaredOn(line).includes(name),
    );
    const isDeclaring = ({ revisions }: CodeFile): boolean =>
      lines.some((line) => writtenIn(revisions[other]).has(line));
    // The writer's own declaration may have followed a move.
    const carried = merge.carried.filter(
      ({ mover, texts }) =>
        mover === other && linesMentioning(texts.edited, name).some((line) => namesDeclaredOn(line).includes(name)),
    );
    return [...new Set([...files.filter(isDeclaring), ...carried.map(({ to }) => to)])].map(({ path }) => path);
  });

  /** By name and path, the declarations in a changed file of the result, bar locals. */
  private readonly declaredIn = memoized((name: string) =>
    memoized((path: string): Declared[] => {
      const { view } = this.perspective.result;
      const isOuter = (one: Declaration): boolean => one.name === name && !isLocal(one);
      const excerpt = view.changed.has(path) ? view.excerptDeclaring(path, name) : undefined;
      const code = excerpt?.bindings.declarations.some(isOuter) ? view.code(path) : undefined;
      return code ? within(code, code.bindings.declarations.filter(isOuter)) : [];
    }),
  );

  private search(old: Declared): Declared | undefined {
    const { declaration } = old;
    if (isLocal(declaration)) return undefined;
    const survivor = this.survivorOf(old);
    if (survivor) return survivor;
    const home = this.pathInResult(old.code.path);
    const named = (name: string): Declared[] => {
      const homes = this.filesNewlyDeclaring(name).filter((path) => familyOf(path) === old.code.rules.family);
      return [...new Set([home, ...(homes.length > MAX_HOMES ? [] : homes)])].flatMap(this.declaredIn(name));
    };
    const likeness = (next: Declared): number => similarity(tokensOf(textOf(old)), tokensOf(textOf(next)));
    const best = (candidates: Declared[]): Declared | undefined => {
      const score = (one: Declared): number =>
        likeness(one) +
        Number(qualifiedName({ ...one.declaration, name: "" }) === qualifiedName({ ...declaration, name: "" }));
      const [first, second] = candidates.sort((a, b) => score(b) - score(a));
      return second && score(first) === score(second) ? undefined : first;
    };
    const isMoved = (next: Declared): boolean =>
      kindOf(next.declaration) === kindOf(declaration) &&
      isMember(next.declaration) === isMember(declaration) &&
      likeness(next) >= MIN_SIMILARITY &&
      this.isNew(next);
    return (
      best(named(declaration.name).filter(isMoved)) ??
      best(this.newNamesFor(old).flatMap((name) => named(name).filter((next) => this.isOnlyRenaming(old, next))))
    );
  }
}
