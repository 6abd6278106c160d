/** Judges one new import, and the package line of a new file: do they still name what they named? */
import type { Replacement } from "../merge/chunk-edits.js";
import { type Import, type ImportSpec, isMember } from "../syntax/bindings.js";
import { folderOf } from "../syntax/modules/rules.js";
import type { Span } from "../text/span.js";
import type { Finding, Remedy, Verdict } from "./finding.js";
import { isSameImport } from "./import-writer.js";
import { isUsed } from "./leftovers.js";
import { type Declared, declarationsOf, declared, isSameMeaning, type Meaning } from "./meaning.js";
import type { CodeFile } from "./merged-code.js";
import type { Origin, Perspective } from "./perspective.js";
import { describeImport, fateOf, quoted } from "./phrases.js";
import { Speller } from "./spelling.js";
import { namesakesOf } from "./untyped-uses.js";
import { type Code, familyOf } from "./view.js";

const NEWLY = "is newly imported here";

const replacing = ({ start, end }: Span, text: string): Replacement => ({ start, end, text });

/** Changes an import where it stands if it can, and else drops it and adds another. */
function rewriting(code: Code, item: Import, spec: ImportSpec, isWholeModule: boolean): Remedy {
  const { modules } = code.rules;
  const description = `the import of ${describeImport(item)} is now of ${describeImport(spec)}`;
  const remedy: Remedy = { kind: spec.module === item.module ? "rename" : "import", description };
  const sharesScope = (other: Import): boolean =>
    other.statement.start === item.statement.start ||
    code.text[other.statement.start - 1] === "\n" ||
    other.statement.start === 0;
  const isThere = code.bindings.imports.some((other) => isSameImport(other, spec) && sharesScope(other));
  if (isThere) return { ...remedy, drops: item };
  const isAlone =
    code.bindings.imports.filter(({ statement }) => statement.start === item.statement.start).length === 1;
  const indent = /\n([ \t]+)$/.exec(
    code.text.slice(Math.max(0, item.statement.start - 200), item.statement.start),
  )?.[1];
  const spellsModule = code.text.slice(item.moduleSpan.start, item.moduleSpan.end) === item.module;
  const staysPut = isWholeModule || (isAlone && (indent !== undefined || code.bindings.imports.length === 1));
  if (
    (spec.module === item.module || (spellsModule && staysPut)) &&
    (spec.name === item.name || (item.nameSpan && spec.name !== "default"))
  ) {
    const replacements = [
      ...(spec.module === item.module ? [] : [replacing(item.moduleSpan, spec.module)]),
      ...(spec.name === item.name || !item.nameSpan
        ? []
        : [
            replacing(
              item.nameSpan,
              spec.local === item.local && item.local === item.name ? (modules?.item(spec) ?? "") : `${spec.name}`,
            ),
          ]),
    ];
    return { ...remedy, replacements };
  }
  if (indent === undefined || modules?.qualifierFor) return { ...remedy, drops: item, imports: [spec] };
  const line = modules?.line(spec, code, item) ?? "";
  const { end } = item.statement;
  return isAlone
    ? { ...remedy, replacements: [replacing(item.statement, line)] }
    : { ...remedy, drops: item, replacements: [{ start: end, end, text: `\n${indent}${line}` }] };
}

export function judgeImport(
  perspective: Perspective,
  code: Code,
  item: Import,
  origin: Origin<Import>,
): Verdict | undefined {
  const { own, result, counterparts, label } = perspective;
  const before = own.namedBy(origin.code, origin.item);
  const speller = new Speller(result, code, { scope: code.bindings.top, start: item.start });
  const after = result.namedBy(code, item);
  const oldModule = own.locate(origin.code, origin.item.module);
  const isModuleGone = oldModule !== undefined && result.locate(code, item.module) === undefined;
  const isHidden = (one: Declared): boolean =>
    !isMember(one.declaration) && !speller.canImport(one) && !speller.sharesModuleWith(one);
  const found = declarationsOf(after);
  const [old] = declarationsOf(before);
  if (
    old &&
    found.length > 0 &&
    found.every(isHidden) &&
    new Speller(own, origin.code, { scope: origin.code.bindings.top, start: 0 }).canImport(old)
  )
    return {
      problem: `${quoted(old.declaration.name)} is no longer exported by ${found[0].code.path} on ${label}, and ${NEWLY}`,
    };
  const isGone =
    isModuleGone ||
    (after.kind === "missing" && (after.suppliers.length === 0 || old !== undefined)) ||
    (after.kind === "external" && old !== undefined && oldModule === undefined);
  if (!isGone || (before.kind === "missing" && !isModuleGone))
    return old ? undefined : ofUnseen(perspective, code, item);

  const fits = (spec: ImportSpec | undefined, target: Meaning): spec is ImportSpec =>
    spec !== undefined && isSameMeaning(result.namedBy(code, spec), target);
  const homeNow = (module: string): string | undefined =>
    result.view.find((path) => code.rules.modules?.isIn?.(module, path) ?? path === module) === undefined
      ? counterparts.moduleFor(module, code)
      : module;
  const newModule = oldModule === undefined || !isModuleGone ? undefined : homeNow(oldModule);
  const path =
    newModule === undefined ? undefined : code.rules.modules?.nameFor(newModule, code, result.view, item.module);
  const moveOf = (from: string, to: string | undefined): string =>
    from === to
      ? `this file was moved on ${label}, and its new import of ${from} no longer leads there`
      : `${from} was ${to === undefined ? "deleted" : `moved to ${to}`} on ${label}, and ${NEWLY}`;
  if (before.kind === "module") {
    const module = homeNow(before.module);
    const spec = module === undefined ? undefined : speller.specForModule(module, item);
    const isRight = module !== undefined && fits(spec, { kind: "module", module });
    return {
      problem: moveOf(before.module, module),
      remedy: isRight ? rewriting(code, item, spec, item.name === undefined || item.name === "*") : undefined,
    };
  }
  // A third party may have the rest of a package to which the project added a file.
  if (before.kind === "missing" && code.rules.modules?.isIn) return undefined;
  if (
    path !== undefined &&
    oldModule !== undefined &&
    result.namedBy(code, { ...item, module: path }).kind === before.kind
  ) {
    const staysTogether = code.bindings.imports.every(
      (other) =>
        other.statement.start !== item.statement.start ||
        result.namedBy(code, { ...other, module: path }).kind !== "missing",
    );
    return {
      problem: moveOf(oldModule, newModule),
      remedy: rewriting(code, item, { ...item, module: path }, staysTogether),
    };
  }
  if (!old)
    return oldModule === undefined
      ? undefined
      : before.kind === "external" && !isModuleGone
        ? reimporting(perspective, code, item, oldModule)
        : { problem: moveOf(oldModule, newModule) };

  const next =
    counterparts.renamed(old, (name) => result.namedBy(code, { ...item, name })) ?? counterparts.anywhere(old);
  const problem = `${fateOf(old, next, label)}, and ${NEWLY}`;
  // The other side took out the last use with the declaration.
  if (!next && isUsed(origin.code, origin.item) && !isUsed(code, item) && code.path === origin.code.path)
    return {
      problem,
      remedy: {
        kind: "import",
        description: `dropped the import of ${quoted(item.local)}, which is gone and no longer used`,
        drops: item,
      },
    };
  if (!next && isSuppliedElsewhere(perspective, code, item)) return undefined;
  if (!next || isHidden(next)) return after.kind === "missing" && after.suppliers.length > 0 ? undefined : { problem };
  if (next.code.path === code.path)
    return {
      problem,
      remedy: {
        kind: "import",
        description: `dropped the import of ${quoted(item.local)}, which is now declared here`,
        drops: item,
      },
    };
  const target = declared([next]);
  // What a file exports keeps its name.
  const local = item.local === item.name && item.form !== "export" ? next.declaration.name : item.local;
  const whole = item.name === "*" ? speller.specForDeclaration(next, undefined) : undefined;
  const specs = whole
    ? [{ ...item, module: [whole.module, whole.name].join(code.rules.modules?.separator) }]
    : [{ ...item, name: next.declaration.name, local }, speller.specForDeclaration(next, item)];
  const isFileRenamed = isMember(next.declaration) && counterparts.pathInResult(old.code.path) === next.code.path;
  const spec = specs.find((one) => fits(one, target));
  const taken =
    spec && spec.local !== item.local
      ? result.lookUp(code, spec.local, { scope: code.bindings.top, start: item.start })
      : undefined;
  if (taken && taken.kind !== "missing" && !isSameMeaning(taken, target))
    return { problem: `${problem}, but here ${quoted(local)} means something else` };
  return { problem, remedy: spec && rewriting(code, item, spec, isFileRenamed) };
}

/** The other side builds with the very same import, as when a dependency has replaced a copy of its code. */
function isSuppliedElsewhere({ others }: Perspective, code: Code, item: Import): boolean {
  const isEqual = ({ module, name }: Import): boolean => module === item.module && name === item.name;
  const { view } = others;
  const keepsImport = (path: string): boolean => {
    const other = view.textOf(path)?.includes(item.module) ? view.code(path) : undefined;
    return !!other?.bindings.imports.some((own) => isEqual(own) && others.namedBy(other, own).kind === "external");
  };
  return (
    item.name !== undefined &&
    view.someMentioning(item.name, (path) => familyOf(path) === code.rules.family, keepsImport)
  );
}

function ofUnseen(perspective: Perspective, code: Code, item: Import): Verdict | undefined {
  const isPrecedent = (own: Code): boolean =>
    own.bindings.imports.some(
      (old) => old.name === item.name && old.module === item.module && !perspective.isWritten(own, old),
    );
  const next =
    item.name === undefined
      ? undefined
      : namesakesOf(perspective, code, item.name, "outer").newNameOfUnseen(isPrecedent);
  const local = item.local === item.name && item.form !== "export" ? next?.name : item.local;
  return (
    next && {
      problem: `${next.fate}, and ${NEWLY}`,
      remedy: rewriting(code, item, { ...item, name: next.name, local: local ?? "" }, false),
    }
  );
}

/** The writer had a third party's name through a module that no longer imports it. */
function reimporting(perspective: Perspective, code: Code, item: Import, module: string): Verdict {
  const through = perspective.own.view.code(module)?.bindings.imports.find(({ local }) => local === item.name);
  const isDirect =
    through && perspective.result.locate(code, through.module) === undefined && !through.module.startsWith(".");
  return {
    problem: `${quoted(`${item.name}`)} is no longer in ${module} on ${perspective.label}, and ${NEWLY}`,
    remedy: isDirect
      ? rewriting(code, item, { module: through.module, name: through.name, local: item.local, form: item.form }, false)
      : undefined,
  };
}

/** A new file that Git put in the folder to which the other side moved its neighbours takes their new package. */
export function judgePackageLine(perspective: Perspective, file: CodeFile, code: Code): Finding | undefined {
  const at = code.bindings.packageName;
  const { writer, counterparts, own, result, label } = perspective;
  if (!at || file.exists.base || folderOf(file.paths[writer]) === folderOf(file.path)) return undefined;
  const packageOf = (other: Code | undefined): string | undefined =>
    other?.bindings.packageName && other.text.slice(other.bindings.packageName.start, other.bindings.packageName.end);
  const name = packageOf(code);
  const neighbour = perspective.files.find(
    ({ exists, paths }) =>
      exists.base &&
      folderOf(paths[writer]) === folderOf(file.paths[writer]) &&
      folderOf(counterparts.pathInResult(paths[writer])) === folderOf(file.path) &&
      packageOf(own.view.code(paths[writer])) === name,
  );
  const text = neighbour && packageOf(result.view.code(counterparts.pathInResult(neighbour.paths[writer])));
  if (text === undefined || text === name) return undefined;
  const remedy: Remedy = {
    kind: "import",
    description: `the package ${quoted(`${name}`)} is now ${quoted(text)}`,
    replacements: [replacing(at, text)],
  };
  return {
    file,
    at,
    problem: `the package ${quoted(`${name}`)} became ${quoted(text)} on ${label}, and this file is new in it`,
    remedy,
  };
}
