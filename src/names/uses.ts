/** Judges one new use of a name: does it mean in the result what it meant where it was written? */
import { type Expression, isLocal, isMember, type Use } from "../syntax/bindings.js";
import type { Span } from "../text/span.js";
import { arityProblem, countOf, taking } from "./arity.js";
import type { Remedy, Verdict } from "./finding.js";
import { helperRemedy } from "./helpers.js";
import {
  type Declared,
  declarationsOf,
  declared,
  isSameDeclared,
  isSameMeaning,
  type Meaning,
  suppliersOf,
} from "./meaning.js";
import { lineAround } from "./mentions.js";
import type { CodeFile } from "./merged-code.js";
import type { Origin, Perspective } from "./perspective.js";
import { describeImport, fateOf, homeOf, newly, quoted } from "./phrases.js";
import { NO_NAME } from "./resolver.js";
import { restrictionOn } from "./restrictions.js";
import { type Precedent, Speller, type Spelling } from "./spelling.js";
import { judgeUnseen, judgeUntyped, renaming } from "./untyped-uses.js";
import { type Code, familyOf } from "./view.js";

const startOf = (receiver: Expression | undefined): number | undefined =>
  receiver?.kind !== "use"
    ? undefined
    : receiver.use.role === "plain"
      ? receiver.use.start
      : startOf(receiver.use.receiver);

export class UseJudge {
  private readonly before: Meaning;

  constructor(
    private readonly perspective: Perspective,
    private readonly file: CodeFile,
    private readonly code: Code,
    private readonly use: Use,
    private readonly origin: Origin<Use>,
  ) {
    this.before = perspective.own.meaningOf(origin.code, origin.item);
  }

  private lookUp = (name = this.use.name): Meaning => this.perspective.result.meaningOf(this.code, this.use, name);

  verdict(): Verdict | undefined {
    const { before, use, perspective } = this;
    if (before.kind === "unknown" && !before.via)
      return judgeUntyped(perspective, this.code, use, before.isForeign ?? false);
    if (before.kind === "declared") return this.ofDeclared(before.found);
    if (before.kind === "module") return this.ofModule(before.module);
    // Where a block's `self` is its caller's to choose, any bare name may be a member of anything.
    if (before.kind === "missing" && this.code.rules.callsWithoutBrackets && use.role !== "override")
      return judgeUntyped(perspective, this.code, use, true);
    const unseen = use.role === "override" ? undefined : judgeUnseen(perspective, this.code, use, before);
    return unseen ?? (use.role !== "plain" ? undefined : before.via ? this.ofImported() : this.ofUnresolved());
  }

  /** A broken import is judged by itself. */
  private isGone(after: Meaning): boolean {
    if (after.kind !== "missing" || after.via) return false;
    const { perspective, origin, use } = this;
    const known = suppliersOf(perspective.own.meaningOf(origin.code, origin.item, NO_NAME));
    const isSupplied =
      !origin.isCarried && after.suppliers.some((supplier) => !known.includes(supplier) && this.maySupply(supplier));
    // If the other side builds with the same use, something that cannot be seen from here declares it.
    const others = perspective.codeIn(this.file, perspective.other);
    const isKept = (other: Use): boolean =>
      other.name === use.name &&
      other.role === use.role &&
      other.role !== "override" &&
      !other.call === !use.call &&
      perspective.others.meaningOf(others as Code, other).kind === "missing";
    return !isSupplied && !others?.bindings.uses.some(isKept);
  }

  /** A wildcard import of one third party's does not supply another's name, nor the project's. */
  private maySupply(supplier: string): boolean {
    return !supplier.endsWith(" *") || this.before.kind === "missing";
  }

  /** Whether code that the writer did not write here has the name, and means that by it: then that is its heir. */
  private isInherited(after: Meaning): boolean {
    const { perspective, code, use, file, origin } = this;
    const oldLines = new Set(
      origin.code.bindings.uses.flatMap((own) =>
        own.name === use.name &&
        !perspective.isWritten(origin.code, own) &&
        isSameMeaning(perspective.own.meaningOf(origin.code, own), this.before)
          ? lineAround(origin.code.text, own.start)
          : [],
      ),
    );
    return code.bindings.uses.some((other) => {
      if (other.name !== use.name || other === use || !isSameMeaning(perspective.result.meaningOf(code, other), after))
        return false;
      const old = perspective.useInPlace(file, code, other);
      return (
        oldLines.has(lineAround(code.text, other.start)) ||
        (old !== undefined &&
          !perspective.isWritten(old.code, old.item) &&
          isSameMeaning(perspective.own.meaningOf(old.code, old.item), this.before))
      );
    });
  }

  private ofDeclared(all: readonly Declared[]): Verdict | undefined {
    const { perspective, use, code, origin } = this;
    const { counterparts, own, label } = perspective;
    const fitting = taking(own, all, countOf(origin.item));
    const [old] = fitting.length > 0 ? fitting : all;
    const after = this.lookUp();
    const found = declarationsOf(after);
    const misfit = found.length > 0 && fitting.length > 0 ? arityProblem(perspective, use, found) : undefined;
    if (found.length > 0 && !misfit && !this.declaresAnew(old, found[0]) && !this.isCaptured(old, after))
      return restrictionOn(perspective.label, code, use, old, found);
    if (found.length === 0 && (after.kind !== "missing" || after.via)) return undefined;

    const renamed = counterparts.renamed(old, this.lookUp);
    const next = renamed ?? (found.length > 0 ? undefined : counterparts.anywhere(old));
    const problem = `${fateOf(old, next, label)}, and ${newly(use)}`;
    const unfit = next && fitting.length > 0 ? arityProblem(perspective, use, [next]) : undefined;
    if (renamed) return unfit ? { problem: unfit } : { problem, remedy: renaming(use, renamed.declaration.name) };
    if (misfit) return { problem: misfit };
    if (found.length > 0)
      return this.isCaptured(old, after)
        ? {
            problem: `${quoted(use.name)} was written for the one in ${homeOf(old)}, but after the changes on ${label} means the one in ${homeOf(found[0])}`,
          }
        : undefined;
    const isOptional =
      (use.role === "override" && !use.declares?.modifiers.has("override")) ||
      (use.declares && use.role !== "override");
    if (isOptional || !this.isGone(after) || (!next && this.isBuiltIn(old))) return undefined;
    if (!next)
      return {
        problem:
          origin.isCarried && counterparts.survivorOf(old)
            ? `this edit followed its code out of ${homeOf(old)}, where ${quoted(use.name)} stayed`
            : problem,
      };
    if (unfit) return { problem: unfit };
    const isSame = next.declaration.name === use.name && homeOf(next) === homeOf(old);
    const story =
      isSame && (origin.isCarried || code.path !== origin.code.path)
        ? `this edit followed its code to ${code.path}, and needs ${quoted(use.name)} of ${homeOf(next)}`
        : isSame && this.before.via
          ? `the import of ${quoted(use.name)} was removed on ${label}, and the name ${newly(use)}`
          : problem;
    const helper = isSame ? helperRemedy(perspective, code, use, old, () => this.spell(declared([next]))) : undefined;
    if (helper) return { problem: story, remedy: helper };
    const isRedirectable =
      use.role === "plain" ||
      (use.role === "member" &&
        this.isQualified() &&
        (!isMember(next.declaration) || next.declaration.modifiers.has("static") || next.declaration.kind === "type"));
    return isRedirectable ? this.respelled(story, declared([next])) : { problem };
  }

  /** The other side deleted a stand-in for something that the language has, and goes on using the name. */
  private isBuiltIn({ declaration }: Declared): boolean {
    const isStandIn = declaration.scope.kind === "file" && !isMember(declaration) && !this.before.via;
    return this.use.role === "plain" && isStandIn && this.othersMakeDoWith([]);
  }

  /** Whether the other side uses the name in some file that has nothing to supply it but these. */
  private othersMakeDoWith(suppliers: readonly string[]): boolean {
    const { use, code, perspective } = this;
    const { others } = perspective;
    const needsNoMore = (other: Code, own: Use): boolean => {
      const meaning = others.meaningOf(other, own);
      return meaning.kind === "missing" && meaning.suppliers.every((one) => suppliers.includes(one)) && !meaning.via;
    };
    const keepsUse = (path: string): boolean => {
      const other = others.view.code(path);
      return !!other?.bindings.uses.some(
        (own) => own.name === use.name && own.role === "plain" && needsNoMore(other, own),
      );
    };
    return others.view.someMentioning(use.name, (path) => familyOf(path) === code.rules.family, keepsUse);
  }

  /** In a language that declares by assigning, an assignment to a name that is gone declares it again. */
  private declaresAnew(old: Declared, { code, declaration }: Declared): boolean {
    const { perspective } = this;
    return (
      old.declaration.sites.length > 1 &&
      old.declaration.sites.some((site) => !perspective.isWritten(old.code, site)) &&
      declaration.sites.every((site) => perspective.isWritersIn(code, site))
    );
  }

  private isCaptured(old: Declared, after: Meaning): boolean {
    const { perspective, use, origin } = this;
    const [next] = declarationsOf(after);
    if (use.role !== "plain" || use.declares) return false;
    const isLocalNow = isLocal(next.declaration);
    if (isLocal(old.declaration) === isLocalNow) {
      // A namesake that the destination had all along is another thing.
      const survivor =
        origin.isCarried && !isLocalNow && !isMember(next.declaration)
          ? perspective.counterparts.survivorOf(old)
          : undefined;
      const textOf = ({ code, declaration }: Declared): string => code.text.slice(declaration.start, declaration.end);
      if (
        !survivor ||
        declarationsOf(after).some((one) => isSameDeclared(one, survivor) || textOf(one) === textOf(survivor)) ||
        perspective.counterparts.isNew(next)
      )
        return false;
    }
    return !this.isInherited(after);
  }

  /** The receiver is a module or a type, and not a value. */
  private isQualified(): boolean {
    const { receiver } = this.origin.item;
    const meaning =
      receiver?.kind === "use" ? this.perspective.own.meaningOf(this.origin.code, receiver.use) : undefined;
    return meaning?.kind === "module" || (meaning?.kind === "declared" && meaning.found[0].declaration.kind === "type");
  }

  private ofModule(module: string): Verdict | undefined {
    const { perspective, use, code } = this;
    const after = this.lookUp();
    if (after.kind !== "missing" || after.via) return undefined;
    const moved = perspective.counterparts.moduleFor(module, code);
    const isThere =
      perspective.result.view.find((path) => code.rules.modules?.isIn?.(module, path) ?? path === module) !== undefined;
    const target: Meaning = { kind: "module", module: isThere ? module : (moved ?? module) };
    if (!isThere && moved === undefined)
      return { problem: `${module} was deleted on ${perspective.label}, and ${newly(use)}` };
    const problem = isThere
      ? this.lackOfImport()
      : `${module} was moved to ${moved} on ${perspective.label}, and ${newly(use)}`;
    if (use.role === "plain") return this.respelled(problem, target);
    const name = perspective.counterparts.substitutions
      .for(use.name)
      .find((own) => isSameMeaning(this.lookUp(own), target));
    return { problem, remedy: name === undefined ? undefined : renaming(use, name) };
  }

  private lackOfImport(): string {
    const { origin, use, code, perspective } = this;
    return origin.code.path !== code.path && origin.isCarried
      ? `this edit followed its code to ${code.path}, and needs the import of ${quoted(use.name)}`
      : `the import of ${quoted(use.name)} was removed on ${perspective.label}, and the name ${newly(use)}`;
  }

  /** A third party's name, which only an import can have brought. */
  private ofImported(): Verdict | undefined {
    const { before, perspective, use, origin } = this;
    const after = this.lookUp();
    if (after.kind === "missing" && !after.via) {
      const isSupplied = after.suppliers.includes(`${before.via?.module} *`);
      return isSupplied || !this.isGone(after) ? undefined : this.respelled(this.lackOfImport(), before);
    }
    const isOther =
      after.kind === "declared"
        ? isLocal(after.found[0].declaration) || origin.isCarried
        : after.kind === "external" && before.kind === "external" && !isSameMeaning(before, after);
    const isNew =
      origin.isCarried || after.kind === "declared" || perspective.isWritten(origin.code, before.via as Span);
    return isOther && isNew && !this.isInherited(after)
      ? {
          problem: `${quoted(use.name)} was written for the import of ${describeImport(before.via as NonNullable<Meaning["via"]>)}, but after the changes on ${perspective.label} means something else`,
        }
      : undefined;
  }

  /** Built in, or broken already, or from a third party's wildcard import. */
  private ofUnresolved(): Verdict | undefined {
    const { before, origin, code, use } = this;
    const wildcards = origin.code.bindings.imports.filter(
      ({ module, name }) => name === "*" && suppliersOf(before).includes(`${module} *`),
    );
    if (wildcards.length === 0 || !code.rules.wildcardNames?.test(use.name)) return undefined;
    const after = this.lookUp();
    const lost = wildcards.filter(
      ({ module, form }) =>
        !suppliersOf(after).includes(`${module} *`) &&
        (!code.rules.separateCallables || /^[A-Z][a-z]/.test(use.name) === !form),
    );
    if (lost.length === 0 || !this.isGone(after) || this.othersMakeDoWith(suppliersOf(after))) return undefined;
    const description = `kept the import of ${lost.map(describeImport).join(" and ")}, which ${quoted(use.name)} may come from`;
    return { problem: this.lackOfImport(), remedy: { kind: "import", description, imports: lost } };
  }

  private spell(target: Meaning): Spelling {
    const { before, origin, use, perspective, code } = this;
    const precedent: Precedent | undefined =
      before.via && use.role === "plain" ? { code: origin.code, item: before.via } : undefined;
    return new Speller(perspective.result, code, use).spell(target, use.name, precedent);
  }

  private respelled(problem: string, target: Meaning): Verdict {
    const { use } = this;
    const spelling = this.spell(target);
    if (spelling.obstacle !== undefined) return { problem: `${problem}, but ${spelling.obstacle}` };
    const { text, wanted } = spelling;
    const start = use.role === "plain" ? use.start : startOf(use.receiver);
    if (start === undefined) return { problem };
    const written = this.code.text.slice(start, use.end);
    const changed: Remedy | undefined = text === written ? undefined : renaming({ ...use, start, name: written }, text);
    const description = [changed?.description, wanted && `imported ${describeImport(wanted)}`]
      .filter(Boolean)
      .join(", and ");
    return {
      problem,
      remedy: {
        kind: wanted ? "import" : "rename",
        description,
        replacements: changed?.replacements,
        imports: wanted && [wanted],
      },
    };
  }
}
