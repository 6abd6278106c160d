/** Judges a member, a keyword or a key whose receiver's type cannot be told, by what the other side did with that name. */
import { isLocal, isMember, type Use } from "../syntax/bindings.js";
import { isStockMember } from "../syntax/plain/stock-members.js";
import { arityProblem, countOf, taking } from "./arity.js";
import type { Remedy, Verdict } from "./finding.js";
import { type Declared, declarationsOf, declared, within } from "./meaning.js";
import { mentions } from "./mentions.js";
import { linesIn } from "./merged-code.js";
import type { Perspective } from "./perspective.js";
import { fateOf, newly, quoted } from "./phrases.js";
import { type Code, familyOf } from "./view.js";

/** A name that more changed files have is too common for its spelling to say anything. */
const MAX_FILES_READ = 40;

export function renaming({ start, end, name, shorthand }: Use, next: string): Remedy {
  const text = shorthand === "value" ? `${name}: ${next}` : shorthand === "key" ? `${next}: ${name}` : next;
  return {
    kind: "rename",
    description: `${quoted(name)} is now ${quoted(next)}`,
    replacements: [{ start, end, text }],
  };
}

/** The use with the word before it, as in `row.parse`. */
const withReceiver = (code: Code, use: Use): string | undefined =>
  /[\w$]+(?:\(\))?(?:\??\.|->)$/.exec(code.text.slice(Math.max(0, use.start - 80), use.start))?.[0].concat(use.name);

/** What the name could mean in the writer's version of the files that the other side changed. */
function candidatesFor(perspective: Perspective, code: Code, use: Use): Declared[] {
  const { files, writer, other } = perspective;
  const holders = files.filter(
    (file) =>
      familyOf(file.path) === code.rules.family &&
      linesIn(file, other).text !== linesIn(file, "base").text &&
      mentions(linesIn(file, "base").text, use.name),
  );
  const callee = use.receiver?.kind === "use" ? use.receiver.use.name : undefined;
  return (holders.length > MAX_FILES_READ ? [] : holders).flatMap((file) => {
    const own = perspective.codeIn(file, writer);
    const named = own?.bindings.declarations.filter(({ name }) => name === use.name) ?? [];
    const fitting = named.filter((one) =>
      use.role === "keyword" && own?.rules.keywordArguments
        ? one.kind === "parameter" && one.scope.holder?.name === callee
        : isMember(one) || (!isLocal(one) && use.role === "member" && own?.rules.modules?.exportsObject !== undefined),
    );
    return own
      ? within(
          own,
          fitting.filter(({ sites }) => sites.some((site) => !perspective.isWritten(own, site))),
        )
      : [];
  });
}

export function judgeUntyped(perspective: Perspective, code: Code, use: Use, isForeign: boolean): Verdict | undefined {
  const { counterparts, own, others, result, label } = perspective;
  if (isStockMember(use.name)) return undefined;
  const candidates = candidatesFor(perspective, code, use);
  const lost = candidates.filter((one) => !counterparts.survivorOf(one));
  const isFamily = (path: string): boolean => familyOf(path) === code.rules.family;
  if (lost.length === 0) {
    // With one declaration in the whole project, its parameters can be checked all the same.
    const survivors = candidates.flatMap((one) => counterparts.survivorOf(one) ?? []);
    const problem =
      survivors.length > 0 && !isForeign && use.role === "member" && taking(own, candidates, countOf(use)).length > 0
        ? arityProblem(perspective, use, survivors)
        : undefined;
    const isElsewhere = (other: Code) =>
      survivors.some((one) => one.code.path === other.path)
        ? []
        : other.bindings.declarations.filter(({ name }) => name === use.name);
    return problem && result.view.searchDeclaring(use.name, isFamily, isElsewhere).length === 0
      ? { problem }
      : undefined;
  }
  const heirs = lost.map((old) => {
    const home = result.view.code(counterparts.pathInResult(old.code.path));
    const inHome = (name: string) =>
      declared(
        home
          ? within(
              home,
              home.bindings.declarations.filter((one) => one.name === name),
            )
          : [],
      );
    return counterparts.renamed(old, inHome) ?? counterparts.anywhere(old);
  });
  const names = new Set(heirs.flatMap((heir) => heir?.declaration.name ?? []));
  if (names.has(use.name)) return undefined;
  const at = Math.max(0, heirs.findIndex(Boolean));
  const [name] = names;
  const problem = `${fateOf(lost[at], heirs[at], label)}, and ${newly(use)}`;

  const isLike = (other: Use): boolean => other.name === use.name && other.role !== "plain";
  const kept = others.view.search(use.name, isFamily, (other) =>
    other.bindings.uses.filter(isLike).map((one) => withReceiver(other, one)),
  );
  const isOwn = (other: Code) =>
    other.bindings.declarations.filter(
      (one) =>
        one.name === use.name &&
        isMember(one) &&
        one.scope.holder?.kind === "type" &&
        perspective.isWritten(other, one.sites[0]),
    );
  const isRedeclared = [...own.view.changed].some(
    ([path, text]) =>
      mentions(text, use.name) &&
      isFamily(path) &&
      isOwn(own.view.code(path) ?? code).some(
        (one) =>
          declarationsOf(declared(lost)).every(
            (old) => old.declaration.scope.holder?.name !== one.scope.holder?.name,
          ) && one.supertypes.length + (one.scope.holder?.supertypes.length ?? 0) === 0,
      ),
  );
  const spelled = withReceiver(code, use);
  const isReplaced =
    spelled !== undefined &&
    name !== undefined &&
    counterparts.substitutions
      .linesWith(name, "added")
      .some((line) => mentions(line, spelled.slice(0, -use.name.length) + name));
  if (spelled !== undefined && kept.includes(spelled) && !isReplaced) return undefined;
  const isCertain = names.size === 1 && !isRedeclared && (kept.length === 0 || (isReplaced && !kept.includes(spelled)));
  if (isCertain) {
    const unfit =
      taking(own, lost, countOf(use)).length > 0
        ? arityProblem(
            perspective,
            use,
            heirs.flatMap((heir) => heir ?? []),
          )
        : undefined;
    return unfit ? { problem: unfit } : { problem, remedy: renaming(use, name) };
  }
  if (isForeign || use.role === "override" || isRedeclared || use.declares) return undefined;
  if (names.size === 0) return kept.length === 0 ? { problem } : undefined;
  return {
    problem: `${fateOf(lost[at], heirs[at], label)}, and it cannot be told whether this new use means that one`,
  };
}
