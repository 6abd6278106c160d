/** Judges one new import, and the package line of a new file: do they still name what they named? */

import type { Change } from "../../findings/changes.js";
import type { Misfit, NameFinding } from "../../findings/names.js";
import { type Import, type ImportSpec, isMember } from "../../syntax/bindings.js";
import { folderOf } from "../../syntax/modules/rules.js";
import type { Replacement, Span } from "../../text/span.js";
import { stemsOf } from "../../text/words.js";
import type { CodeFile } from "../delta/changes.js";
import { counterpartsIn } from "../delta/counterparts.js";
import { type Code, someOf } from "../project/project.js";
import { isSameImport } from "../repair/import-writer.js";
import { isUsed } from "../repair/leftovers.js";
import { failingCycleOf, isOfferedToOthers } from "../repair/legality.js";
import { Speller } from "../repair/spelling.js";
import {
  type Declared,
  declarationsOf,
  declared,
  isFound,
  isSameMeaning,
  type Lookup,
  suppliersOf,
} from "../resolve/lookup.js";
import { NO_NAME } from "../resolve/resolver.js";
import type { SideView } from "../side-view.js";
import { lossBehindForeign, lossOf } from "./doubts.js";
import { changedName, importNameOf, mayMean, named } from "./facts.js";
import type { Remedy, Verdict } from "./verdict.js";
import { needOf } from "./verdict.js";

const replacing = ({ start, end }: Span, text: string): Replacement => ({ start, end, text });

/** Changes an import where it stands if it can, and else drops it and adds another. */
function rewriting(code: Code, item: Import, spec: ImportSpec, isWholeModule: boolean): Remedy {
  const { modules } = code.rules;
  const change: Change = { kind: "import-changed", from: importNameOf(item), to: importNameOf(spec) };
  const remedy: Remedy = { kind: spec.module === item.module ? "rename" : "import", change };
  const isThere = code.bindings.imports.some(
    (other) =>
      isSameImport(other, spec) &&
      other.form === spec.form &&
      (!other.isNested || other.statement.start === item.statement.start),
  );
  if (isThere) return { ...remedy, drops: item };
  const isAlone = code.bindings.importsIn(item.statement).length === 1;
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
  if (!item.isNested) return { ...remedy, drops: item, imports: [spec] };
  const line = modules?.line(spec, code, item) ?? "";
  const { end } = item.statement;
  return isAlone
    ? { ...remedy, replacements: [replacing(item.statement, line)] }
    : { ...remedy, drops: item, replacements: [{ start: end, end, text: `\n${indent ?? ""}${line}` }] };
}

export class ImportJudge {
  private readonly before: Lookup;
  private readonly after: Lookup;
  private readonly speller: Speller;

  /** `written` is the import in `origin`, the writer's version of a file, and `item` is the same in `code`, in the result. */
  constructor(
    private readonly view: SideView,
    private readonly origin: Code,
    private readonly written: Import,
    private readonly code: Code,
    private readonly item: Import,
  ) {
    this.before = view.own.imported(origin, written);
    this.after = view.result.imported(code, item);
    this.speller = new Speller(view.result, code, { scope: code.bindings.top, start: item.start });
  }

  verdict(): Verdict | undefined {
    const { view, origin, written, code, item, before, after } = this;
    const [old] = declarationsOf(before);
    const oldModule = view.own.locate(origin, written.module);
    const isModuleGone = oldModule.kind === "module" && view.result.locate(code, item.module).kind !== "module";
    const wasHidden = (one: Declared): boolean =>
      !isMember(one.declaration) &&
      !new Speller(view.own, origin, { scope: origin.bindings.top, start: 0 }).canImport(one);
    if (after.kind === "declared" && old && after.all.every(this.isHidden) && !wasHidden(old))
      return this.ofHidden(after.all[0]);
    const isThere = isFound(after) && (after.kind !== "foreign" || before.kind === "foreign");
    if (isThere && !isModuleGone)
      return (
        (code.path === origin.path ? undefined : this.ofCycle(item, { kind: "import-carried", by: view.other })) ??
        this.ofForeign()
      );
    if (isModuleGone && this.isGeneratedNow(oldModule.module)) return undefined;
    if (before.kind === "module") return this.ofModule(before.module);
    const moved = isModuleGone ? this.withMovedModule(oldModule.module) : undefined;
    if (moved) return moved;
    if (old) return this.ofDeclared(old);
    // A third party may have the rest of a package to which the project added a file.
    if (isModuleGone)
      return code.rules.modules?.packages
        ? undefined
        : { finding: this.movedModule(oldModule.module, undefined), need: { path: oldModule.module } };
    if (before.kind === "foreign")
      return after.kind === "absent" && oldModule.kind === "module" ? this.ofThirdPartys(oldModule.module) : undefined;
    const loss =
      item.name === undefined
        ? undefined
        : lossOf(view, code, item.name, (one) => one.kind !== "parameter" && !isMember(one));
    return loss && mayMean(view, loss, "imported");
  }

  private ofForeign(): Verdict | undefined {
    const { view, code, item, before } = this;
    const loss = item.name === undefined ? undefined : lossBehindForeign(view, code, item.name, before);
    return loss && mayMean(view, loss, "imported");
  }

  private readonly isHidden = (one: Declared): boolean =>
    !isMember(one.declaration) && !this.speller.canImport(one) && !this.speller.sharesModuleWith(one);

  private ofHidden(one: Declared): Verdict {
    const misfit: Misfit = { kind: this.item.name === "default" ? "not-default" : "not-exported" };
    return { finding: { kind: "misfit", by: this.view.other, declared: named(one), use: "imported", misfit } };
  }

  private ofCycle(spec: ImportSpec, finding: NameFinding): Verdict | undefined {
    const { view, code, item } = this;
    const isNeededOnLoading = code.bindings.usesNamed(item.local).some((use) => !code.bindings.bodyAround(use));
    const module =
      item.isNested || !isUsed(code, item) ? undefined : failingCycleOf(view.result, code, spec, isNeededOnLoading);
    return module === undefined ? undefined : { finding: { ...finding, obstacle: { kind: "cycle", with: module } } };
  }

  private movedModule(from: string, to: string | undefined): NameFinding {
    return { kind: "module-moved", by: this.view.other, from, to, use: "imported" };
  }

  private homeOf(module: string): string | undefined {
    const { view, code } = this;
    return view.result.modules.has(code, module) ? module : counterpartsIn(view).moduleFor(module, code);
  }

  private leadsTo(spec: ImportSpec | undefined, target: Lookup): spec is ImportSpec {
    return spec !== undefined && isSameMeaning(this.view.result.imported(this.code, spec), target);
  }

  private ofModule(old: string): Verdict {
    const { code, item } = this;
    const module = this.homeOf(old);
    const spec = module === undefined ? undefined : this.speller.specForModule(module, item);
    const isRight = module !== undefined && this.leadsTo(spec, { kind: "module", module });
    return {
      finding: this.movedModule(old, module),
      need: module === undefined ? { path: old } : undefined,
      remedy: isRight ? rewriting(code, item, spec, item.name === undefined || item.name === "*") : undefined,
      // A dependency may have replaced a copy of its code.
      isDoubt: this.after.kind === "foreign" && module === undefined,
    };
  }

  /** The same name from the module's new place, if it is still there. */
  private withMovedModule(old: string): Verdict | undefined {
    const { view, code, item, before } = this;
    const { result } = view;
    const home = this.homeOf(old);
    const module = home === undefined ? undefined : result.modules.nameFor(home, code, item.module);
    if (
      module === undefined ||
      before.kind === "absent" ||
      result.imported(code, { ...item, module }).kind !== before.kind
    )
      return undefined;
    const staysTogether = code.bindings
      .importsIn(item.statement)
      .every((other) => result.imported(code, { ...other, module }).kind !== "absent");
    return { finding: this.movedModule(old, home), remedy: rewriting(code, item, { ...item, module }, staysTogether) };
  }

  private ofDeclared(old: Declared): Verdict | undefined {
    const { view, origin, written, code, item, after } = this;
    const { own, result } = view;
    const counterparts = counterpartsIn(view);
    const next = counterparts.successorOf(old);
    const finding = changedName(view, { old, next }, "imported");
    const dropping = (why: "gone" | "declared-here"): Verdict => ({
      finding,
      remedy: {
        kind: "import",
        change: { kind: "import-dropped", item: importNameOf(item), why },
        drops: item,
      },
    });
    const known = suppliersOf(own.imported(origin, { ...written, name: NO_NAME }));
    if (suppliersOf(after).some((supplier) => !known.includes(supplier)))
      return next?.declaration.name === old.declaration.name ? undefined : { finding, isDoubt: true };
    // The other side took out the last use.
    const isOrphan = isUsed(origin, written) && !isUsed(code, item) && code.path === origin.path;
    if (isOrphan && !isOfferedToOthers(result, code, item)) return dropping("gone");
    if (!next)
      return this.isSuppliedElsewhere() ? undefined : { finding, need: needOf(old), isDoubt: after.kind === "unknown" };
    const isOfThisFile = isSameMeaning(result.locate(code, item.module), { kind: "module", module: code.path });
    if (next.code.path === code.path && !isOfThisFile && (item.local !== "" || item.name === "*"))
      return dropping("declared-here");
    const staysPut =
      next.declaration.name === old.declaration.name && next.code.path === old.code.path && !isMember(next.declaration);
    if (this.isHidden(next) || (staysPut && item.name === "default"))
      return staysPut ? this.ofHidden(next) : { finding };

    const target = declared([next]);
    const { name } = next.declaration;
    // What a file offers to others keeps its name.
    const local =
      item.local === item.name && name !== item.local && !isOfferedToOthers(result, code, item) ? name : item.local;
    const direct = this.speller.specForDeclaration(next, item.name === "*" ? undefined : item);
    const specs =
      item.name === "*"
        ? [
            direct && {
              ...item,
              module: [direct.module, direct.name === "*" ? name : direct.name].join(code.rules.modules?.separator),
            },
          ]
        : [{ ...item, name, local }, direct && { ...direct, local, form: item.form }];
    const spec = specs.find((one) => this.leadsTo(one, target));
    if (!spec) return { finding };
    const taken =
      spec.local === item.local
        ? undefined
        : result.lookUp(code, spec.local, { scope: code.bindings.top, start: item.start });
    if (taken && isFound(taken) && !isSameMeaning(taken, target))
      return { finding: { ...finding, obstacle: { kind: "taken", name: local } } };
    const isFileRenamed = isMember(next.declaration) && counterparts.pathInResult(old.code.path) === next.code.path;
    return (
      (spec.module === item.module ? undefined : this.ofCycle(spec, finding)) ?? {
        finding,
        remedy: rewriting(code, item, spec, isFileRenamed),
      }
    );
  }

  /** The other side builds with an import of a file that it deleted, so something makes that file. */
  private isGeneratedNow(module: string): boolean {
    const { others, own } = this.view;
    const keepsImport = (other: Code): boolean =>
      other.bindings.imports.some(
        (item) =>
          isSameMeaning(own.locate(other, item.module), { kind: "module", module }) &&
          others.locate(other, item.module).kind !== "module",
      );
    const [word = ""] = stemsOf(this.written.module)
      .filter((stem) => module.includes(stem))
      .sort((a, b) => b.length - a.length);
    return (
      !this.code.rules.modules?.packages &&
      !others.project.has(module) &&
      someOf(others.project.codeWith([word], this.code.rules.family), keepsImport)
    );
  }

  /** The other side builds with the very same import, as when a dependency has replaced a copy of its code. */
  private isSuppliedElsewhere(): boolean {
    const { view, item, code } = this;
    const { others } = view;
    const keepsImport = (other: Code): boolean =>
      other.bindings.imports.some(
        (own) =>
          own.module === item.module && own.name === item.name && others.imported(other, own).kind !== "declared",
      );
    return (
      !!code.rules.modules?.packages &&
      someOf(others.project.codeWith([item.name ?? "", item.module], code.rules.family), keepsImport)
    );
  }

  /** The writer had a third party's name through a module that no longer imports it. */
  private ofThirdPartys(module: string): Verdict {
    const { view, code, item, before } = this;
    const through = view.own.project.sourceOf(module)?.bindings.imports.find(({ local }) => local === item.name);
    const spec = through && { module: through.module, name: through.name, local: item.local, form: item.form };
    return {
      finding: { kind: "name-removed", by: view.other, name: `${item.name}`, from: module, use: "imported" },
      remedy: this.leadsTo(spec, before) ? rewriting(code, item, spec, false) : undefined,
    };
  }
}

/** A new file that Git put in the folder to which the other side moved its neighbours takes their new package. */
export function judgePackageLine(view: SideView, file: CodeFile): (Verdict & { at: Span }) | undefined {
  const { writer, own, result, merge } = view;
  const code = result.project.sourceOf(file.path);
  const at = code?.bindings.packageName;
  if (!code || !at) return undefined;
  const counterparts = counterpartsIn(view);
  const name = code.bindings.top.namespace as string;
  const neighbour = merge.files.find(
    ({ exists, paths }) =>
      exists.base &&
      folderOf(paths[writer]) === folderOf(file.paths[writer]) &&
      folderOf(counterparts.pathInResult(paths[writer])) === folderOf(file.path) &&
      own.project.sourceOf(paths[writer])?.bindings.top.namespace === name,
  );
  const text =
    neighbour && result.project.sourceOf(counterparts.pathInResult(neighbour.paths[writer]))?.bindings.top.namespace;
  if (!text || text === name) return undefined;
  const renamed = { kind: "package-renamed", from: name, to: text } as const;
  return {
    at,
    finding: { ...renamed, by: view.other },
    remedy: { kind: "import", change: renamed, replacements: [replacing(at, text)] },
  };
}
