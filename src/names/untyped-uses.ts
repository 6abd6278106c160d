/** Judges a use whose declaration cannot be found by scopes and types, by what the other side did with that name. */
import { type Declaration, isAssignedMember, isLocal, isMember, type Use } from "../syntax/bindings.js";
import type { NameRules } from "../syntax/languages.js";
import { isComment } from "../syntax/plain/shapes.js";
import { isStockMember } from "../syntax/plain/stock-members.js";
import { lazy, memoizedWeakly } from "../text/collections.js";
import type { Lines } from "../text/lines.js";
import { arityProblem, countOf, taking } from "./arity.js";
import { changesDeclaration } from "./changed-declarations.js";
import type { Remedy, Verdict } from "./finding.js";
import { type Declared, declared, isSameMeaning, type Meaning, within } from "./meaning.js";
import { mentions } from "./mentions.js";
import { type CodeFile, linesIn } from "./merged-code.js";
import type { Perspective } from "./perspective.js";
import { fateOf, newly, quoted } from "./phrases.js";
import { type Code, familyOf, likelyDeclarationsIn } from "./view.js";

export function renaming({ start, end, name, shorthand }: Use, next: string): Remedy {
  const text = shorthand === "value" ? `${name}: ${next}` : shorthand === "key" ? `${next}: ${name}` : next;
  return {
    kind: "rename",
    description: `${quoted(name)} is now ${quoted(next)}`,
    replacements: [{ start, end, text }],
  };
}

/** The word before a member, with the dot, as in `row.`. Empty for a plain name. */
const receiverOf = (code: Code, use: Use): string | undefined =>
  use.role === "plain"
    ? ""
    : /[\w$]+(?:\(\))?(?:\??\.|->|::)$/.exec(code.text.slice(Math.max(0, use.start - 80), use.start))?.[0];

/** Which declarations a use may mean. */
const SOUGHT = {
  member: isMember,
  outer: (one: Declaration): boolean => !isLocal(one),
  parameter: (one: Declaration, callee?: string): boolean =>
    one.kind === "parameter" && one.scope.holder?.name === callee,
};

/** The likeliest replacements of a word are looked for in the text, before anything is parsed. */
const MAX_REPLACEMENTS_TRIED = 6;

const knownNamesakes = memoizedWeakly((_: Perspective) => new Map<string, Namesakes>());

export function namesakesOf(
  perspective: Perspective,
  code: Code,
  name: string,
  sought: keyof typeof SOUGHT,
  callee?: string,
): Namesakes {
  const known = knownNamesakes(perspective);
  const key = [code.outline.language.name, name, sought, callee].join(" ");
  if (!known.has(key))
    known.set(
      key,
      new Namesakes(perspective, code.rules, name, (one) => SOUGHT[sought](one, callee), sought === "parameter"),
    );
  return known.get(key) as Namesakes;
}

/** All that a name could mean in the files that the other side changed, and what became of each. */
class Namesakes {
  constructor(
    private readonly perspective: Perspective,
    private readonly rules: NameRules,
    private readonly name: string,
    private readonly fits: (declaration: Declaration) => boolean,
    private readonly isKeyword: boolean,
  ) {}

  private get touched(): CodeFile[] {
    return this.perspective
      .filesTouchingDeclaration(this.isKeyword)(this.name)
      .filter(({ path }) => this.isFamily(path));
  }

  private readonly candidates = lazy((): Declared[] => {
    const { perspective, name } = this;
    const { own, result, counterparts, writer } = perspective;
    const isNamesake = (one: Declaration): boolean =>
      one.name === name && this.fits(one) && (this.rules.assignsMembers || !isAssignedMember(one));
    return this.touched.flatMap((file) => {
      const path = file.paths[writer];
      const after = result.view.changed.get(counterparts.pathInResult(path)) ?? "";
      const code =
        changesDeclaration(own.view.outlines, path, linesIn(file, writer).text, after, name, this.isKeyword) &&
        own.view.excerpt(path, name)?.bindings.declarations.some(isNamesake) &&
        own.view.code(path);
      if (!code) return [];
      const isOld = ({ sites }: Declaration): boolean => sites.some((site) => !perspective.isWritten(code, site));
      return within(code, code.bindings.declarations.filter(isNamesake).filter(isOld));
    });
  });

  private readonly lost = lazy(() =>
    // Without an override, the supertype's member answers.
    this.candidates().filter(
      (one) => !one.declaration.modifiers.has("override") && !this.perspective.counterparts.survivorOf(one),
    ),
  );

  private readonly heirs = lazy(() => {
    const { counterparts, result } = this.perspective;
    return this.lost().map((old) => {
      const home = result.view.code(counterparts.pathInResult(old.code.path));
      const inHome = (next: string): Meaning =>
        declared(
          home
            ? within(
                home,
                home.bindings.declarations.filter((one) => one.name === next),
              )
            : [],
        );
      return counterparts.renamed(old, inHome) ?? counterparts.anywhere(old);
    });
  });

  private readonly isFamily = (path: string): boolean => familyOf(path) === this.rules.family;

  private get newNames(): string[] {
    return [...new Set(this.heirs().flatMap((heir) => heir?.declaration.name ?? []))];
  }

  private get fate(): string {
    const at = Math.max(0, this.heirs().findIndex(Boolean));
    return fateOf(this.lost()[at], this.heirs()[at], this.perspective.label);
  }

  /** Whether the other side still has a use that is alike, and that has this receiver if one is given. */
  private keepsUse(isLike: (use: Use) => boolean, receiver?: string): boolean {
    const { view } = this.perspective.others;
    return view.someMentioning(this.name, this.isFamily, (path) => {
      const code = view.excerpt(
        path,
        this.name,
        (lines, line) => !isComment(lines.content(line)) && lines.content(line).includes((receiver ?? "") + this.name),
      );
      const isKept = (use: Use): boolean =>
        use.name === this.name && isLike(use) && (receiver === undefined || receiverOf(code as Code, use) === receiver);
      return code?.bindings.uses.some(isKept) ?? false;
    });
  }

  /** Whether the writer gave the name to a member of a type of its own. */
  private readonly isRedeclared = lazy((): boolean => {
    const { own, writer, merge } = this.perspective;
    const isOwn = ({ name, scope, owner }: Declaration): boolean =>
      name === this.name &&
      (scope.holder?.kind === "type"
        ? scope.holder.supertypes.length === 0
        : owner !== undefined && scope.kind === "file");
    const written = new Set(merge.substitutions[writer].linesWith(this.name, "added"));
    return (written.size > 0 ? own.view.changedMentioning(this.name) : []).some((path) => {
      const declares = (lines: Lines, line: number): boolean =>
        written.has(lines.content(line)) &&
        likelyDeclarationsIn(path, lines, line).some(({ name, within }) => name === this.name && !within);
      const excerpt = this.isFamily(path) ? own.view.excerpt(path, this.name, declares) : undefined;
      const code = excerpt?.bindings.declarations.some(isOwn) ? own.view.code(path) : undefined;
      return code?.bindings.declarations.some(
        (one) => isOwn(one) && one.sites.every((site) => this.perspective.isWritten(code, site)),
      );
    });
  });

  private renamed(use: Use): Verdict {
    const { perspective } = this;
    const heirs = this.heirs().flatMap((heir) => heir ?? []);
    const unfit =
      taking(perspective.own, this.lost(), countOf(use)).length > 0 ? arityProblem(perspective, use, heirs) : undefined;
    return unfit
      ? { problem: unfit }
      : { problem: `${this.fate}, and ${newly(use)}`, remedy: renaming(use, this.newNames[0]) };
  }

  /** With no other declaration of the name in the whole project, its parameters can be checked all the same. */
  private ofSurvivors(use: Use): Verdict | undefined {
    const { perspective, name } = this;
    const candidates = this.candidates();
    const survivors = candidates.flatMap((one) => perspective.counterparts.survivorOf(one) ?? []);
    const fitted = use.role === "member" && taking(perspective.own, candidates, countOf(use)).length > 0;
    const problem = fitted ? arityProblem(perspective, use, survivors) : undefined;
    const isElsewhere = (path: string): boolean =>
      this.isFamily(path) && !survivors.some(({ code }) => code.path === path);
    const others = () =>
      perspective.result.view.searchDeclaring(name, isElsewhere, ({ bindings }) =>
        bindings.declarations.filter((one) => one.name === name),
      );
    return problem && others().length === 0 ? { problem } : undefined;
  }

  /** A member of a value whose type cannot be told. */
  ofUntyped(code: Code, use: Use, isForeign: boolean): Verdict | undefined {
    if (this.touched.length === 0) return undefined;
    const { name } = this;
    const { substitutions } = this.perspective.counterparts;
    const isLike = ({ role }: Use): boolean => role !== "plain" || use.role === "plain";
    const receiver = receiverOf(code, use);
    const followsReceiver = (next: string): boolean =>
      next !== name &&
      receiver !== undefined &&
      substitutions.linesWith(next, "added").some((line) => mentions(line, receiver + next));
    // Only a count of arguments can be wrong with a use that the other side makes too.
    if (use.call && !isForeign && this.lost().length === 0) return this.ofSurvivors(use);
    const keepsReceiver = receiver !== undefined && this.keepsUse(isLike, receiver);
    if (keepsReceiver && !substitutions.for(name).slice(0, MAX_REPLACEMENTS_TRIED).some(followsReceiver))
      return undefined;
    const { newNames } = this;
    if (this.lost().length === 0 || newNames.includes(name)) return undefined;
    const isReplaced = newNames.length === 1 && followsReceiver(newNames[0]);
    if (keepsReceiver && !isReplaced) return undefined;
    const isRedeclared = this.isRedeclared();
    const isGone = !keepsReceiver && !this.keepsUse(isLike) && (isReplaced || !isStockMember(name));
    if (newNames.length === 1 && !isRedeclared && (isGone || (isReplaced && !keepsReceiver))) return this.renamed(use);
    if (isForeign || use.role === "override" || isRedeclared || use.declares || isStockMember(name)) return undefined;
    if (newNames.length === 0) return isGone ? { problem: `${this.fate}, and ${newly(use)}` } : undefined;
    return { problem: `${this.fate}, and it cannot be told whether this new use means that one` };
  }

  /**
   * The new name of something that seems to be a third party's or a global. It is the project's after all if the other
   * side renamed a declaration of that name, left none of the name, and renamed a use that `isPrecedent` for this one.
   */
  newNameOfUnseen(isPrecedent: (code: Code) => boolean): { name: string; fate: string } | undefined {
    if (this.touched.length === 0 || this.keepsUse(() => true)) return undefined;
    const [name, ...others] = this.newNames;
    if (name === undefined || name === this.name || others.length > 0) return undefined;
    const { perspective } = this;
    const hasPrecedent = perspective.merge.holders[perspective.other](this.name).some((file) => {
      const code = this.isFamily(file.path) ? perspective.codeIn(file, perspective.writer) : undefined;
      return code !== undefined && isPrecedent(code);
    });
    return hasPrecedent ? { name, fate: this.fate } : undefined;
  }
}

export function judgeUntyped(perspective: Perspective, code: Code, use: Use, isForeign: boolean): Verdict | undefined {
  const callee = use.receiver?.kind === "use" ? use.receiver.use.name : undefined;
  const isTopLevelToo =
    use.role === "plain" || (use.role === "member" && code.rules.modules?.exportsObject !== undefined);
  const namesakes =
    use.role === "keyword" && code.rules.keywordArguments
      ? namesakesOf(perspective, code, use.name, "parameter", callee)
      : namesakesOf(perspective, code, use.name, isTopLevelToo ? "outer" : "member");
  return namesakes.ofUntyped(code, use, isForeign);
}

export function judgeUnseen(perspective: Perspective, code: Code, use: Use, before: Meaning): Verdict | undefined {
  const isPrecedent = (own: Code): boolean =>
    own.bindings.uses.some((old) => {
      if (old.name !== use.name || old.role !== use.role || perspective.isWritten(own, old)) return false;
      const meaning = perspective.own.meaningOf(own, old);
      return before.kind === "missing"
        ? meaning.kind === "missing" && receiverOf(own, old) === receiverOf(code, use)
        : isSameMeaning(meaning, before);
    });
  const next = namesakesOf(perspective, code, use.name, "outer").newNameOfUnseen(isPrecedent);
  return next && { problem: `${next.fate}, and ${newly(use)}`, remedy: renaming(use, next.name) };
}
