/** Judges a use whose declaration cannot be found by scopes and types, by what the other side did with that name. */
import { type Declaration, isLocal, isMember, type Use } from "../syntax/bindings.js";
import { namesDeclaredOn } from "../syntax/plain/declarations.js";
import { isComment } from "../syntax/plain/shapes.js";
import { isStockMember } from "../syntax/plain/stock-members.js";
import { arityProblem, countOf, taking } from "./arity.js";
import type { Remedy, Verdict } from "./finding.js";
import { type Declared, declared, isSameMeaning, type Meaning, within } from "./meaning.js";
import { linesMentioning, mentions } from "./mentions.js";
import type { Perspective } from "./perspective.js";
import { fateOf, newly, quoted } from "./phrases.js";
import { type Code, familyOf } from "./view.js";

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

/** All that a name could mean in the files that the other side changed, and what became of each. */
export class Namesakes {
  private readonly candidates: Declared[];
  private readonly lost: Declared[];
  private readonly heirs: (Declared | undefined)[];

  constructor(
    private readonly perspective: Perspective,
    private readonly code: Code,
    private readonly name: string,
    fits: (declaration: Declaration) => boolean,
    isKeyword = false,
  ) {
    const { counterparts, result } = perspective;
    const isNamesake = (one: Declaration): boolean => one.name === name && fits(one);
    this.candidates = perspective
      .filesChangingDeclaration(isKeyword)(name)
      .flatMap((file) => {
        const path = file.paths[perspective.writer];
        const excerpt = this.isFamily(path) ? perspective.own.view.excerpt(path, name) : undefined;
        const own = excerpt?.bindings.declarations.some(isNamesake) && perspective.own.view.code(path);
        if (!own) return [];
        const isOld = ({ sites }: Declaration): boolean => sites.some((site) => !perspective.isWritten(own, site));
        return within(own, own.bindings.declarations.filter(isNamesake).filter(isOld));
      });
    this.lost = this.candidates.filter((one) => !counterparts.survivorOf(one));
    this.heirs = this.lost.map((old) => {
      const home = result.view.code(counterparts.pathInResult(old.code.path));
      const inHome = (next: string) =>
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
  }

  private readonly isFamily = (path: string): boolean => familyOf(path) === this.code.rules.family;

  private get newNames(): string[] {
    return [...new Set(this.heirs.flatMap((heir) => heir?.declaration.name ?? []))];
  }

  private get fate(): string {
    const at = Math.max(0, this.heirs.findIndex(Boolean));
    return fateOf(this.lost[at], this.heirs[at], this.perspective.label);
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
  private isRedeclared(): boolean {
    const { own, writer, merge } = this.perspective;
    const written = merge.substitutions[writer].linesWith(this.name, "added");
    const declaring = new Set(written.filter((line) => namesDeclaredOn(line).includes(this.name)));
    return (declaring.size > 0 ? own.view.changedMentioning(this.name) : []).some((path) => {
      const isLikely =
        this.isFamily(path) &&
        linesMentioning(own.view.textOf(path) ?? "", this.name).some((line) => declaring.has(line));
      const code = isLikely ? own.view.code(path) : undefined;
      const isOwn = ({ name, scope, owner, sites }: Declaration): boolean =>
        name === this.name &&
        (scope.holder?.kind === "type"
          ? scope.holder.supertypes.length === 0
          : owner !== undefined && scope.kind === "file") &&
        sites.every((site) => this.perspective.isWritten(code as Code, site));
      return code?.bindings.declarations.some(isOwn);
    });
  }

  private renamed(use: Use): Verdict {
    const { perspective } = this;
    const heirs = this.heirs.flatMap((heir) => heir ?? []);
    const unfit =
      taking(perspective.own, this.lost, countOf(use)).length > 0 ? arityProblem(perspective, use, heirs) : undefined;
    return unfit
      ? { problem: unfit }
      : { problem: `${this.fate}, and ${newly(use)}`, remedy: renaming(use, this.newNames[0]) };
  }

  /** With no other declaration of the name in the whole project, its parameters can be checked all the same. */
  private ofSurvivors(use: Use): Verdict | undefined {
    const { perspective, candidates, name } = this;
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
  ofUntyped(use: Use, isForeign: boolean): Verdict | undefined {
    if (this.lost.length === 0) return isForeign ? undefined : this.ofSurvivors(use);
    const { newNames, name } = this;
    if (newNames.includes(name)) return undefined;
    const isLike = ({ role }: Use): boolean => role !== "plain" || use.role === "plain";
    const receiver = receiverOf(this.code, use);
    const isReplaced =
      receiver !== undefined &&
      newNames.length === 1 &&
      this.perspective.counterparts.substitutions
        .linesWith(newNames[0], "added")
        .some((line) => mentions(line, receiver + newNames[0]));
    const keepsReceiver = receiver !== undefined && this.keepsUse(isLike, receiver);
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
    const [name, ...others] = this.newNames;
    if (name === undefined || name === this.name || others.length > 0 || this.keepsUse(() => true)) return undefined;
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
  const isKeyword = use.role === "keyword" && code.rules.keywordArguments;
  const fits = (one: Declaration): boolean =>
    isKeyword
      ? one.kind === "parameter" && one.scope.holder?.name === callee
      : isMember(one) || (isTopLevelToo && !isLocal(one));
  return new Namesakes(perspective, code, use.name, fits, isKeyword).ofUntyped(use, isForeign);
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
  const next = new Namesakes(perspective, code, use.name, (one) => !isLocal(one)).newNameOfUnseen(isPrecedent);
  return next && { problem: `${next.fate}, and ${newly(use)}`, remedy: renaming(use, next.name) };
}
