/** How code at some place in the result can name a thing, and which import that takes. */
import type { RepairObstacle } from "../../findings/names.js";
import { type Import, type ImportSpec, isInFunction, isMember, qualifiedName } from "../../syntax/bindings.js";
import { folderOf } from "../../syntax/modules/rules.js";
import type { WantedImport } from "../check/verdict.js";
import type { Code } from "../project/project.js";
import {
  type Declared,
  declarationsOf,
  declared,
  isFound,
  isSameMeaning,
  type Lookup,
  within,
} from "../resolve/lookup.js";
import { moduleOf, type Resolver } from "../resolve/resolver.js";
import type { Site } from "../resolve/scopes.js";
import { failingCycleOf, wouldGoStale } from "./legality.js";

export type Spelling =
  | { readonly text: string; readonly wanted?: WantedImport; readonly obstacle?: undefined }
  /** The end of a sentence that begins with "but". */
  | { readonly obstacle: RepairObstacle; readonly isPrivate?: boolean };

/** The import by which the writer reached the thing, and the file that has it. */
export interface Precedent {
  readonly code: Code;
  readonly item: Import;
}

export class Speller {
  constructor(
    private readonly resolver: Resolver,
    private readonly code: Code,
    private readonly site: Site,
  ) {}

  /** `name` is how the writer spelled it. */
  spell(target: Lookup, name: string, precedent: Precedent | undefined): Spelling {
    const { resolver, code, site } = this;
    const thing = target.kind === "declared" ? target.all[0] : undefined;
    const aliases = code.bindings.imports.filter((item) =>
      thing ? item.name === thing.declaration.name || item.name === "default" : true,
    );
    const names = [
      name,
      thing?.declaration.name ?? name,
      ...aliases.filter((item) => this.mayBe(item, target)).map(({ local }) => local),
    ];
    const text = names.find((own) => own !== "" && isSameMeaning(resolver.lookUp(code, own, site), target));
    if (text !== undefined) return { text };
    const copied = precedent && this.copied(precedent, target);
    if (copied)
      return precedent?.item.isNested ? { obstacle: { kind: "nested-import" } } : this.importing(copied, target);
    if (target.kind === "module") return this.importing(this.specForModule(target.module, precedent?.item), target);
    if (!thing) return { obstacle: { kind: "no-import" } };
    return isMember(thing.declaration) && !code.rules.modules?.exportsObject?.test(thing.declaration.owner ?? "")
      ? this.throughHolder(thing)
      : this.fromModule(thing, precedent?.item);
  }

  private mayBe(item: Import, target: Lookup): boolean {
    return target.kind !== "foreign" || target.name.startsWith(item.module);
  }

  /** The writer's own import, by the path that is right from here, if that still leads to the thing. */
  private copied({ code: from, item }: Precedent, target: Lookup): WantedImport | undefined {
    const { resolver, code } = this;
    const located = resolver.locate(from, item.module);
    const isSameFromHere =
      isSameMeaning(located, resolver.locate(code, item.module)) ||
      (located.kind === "absent" && folderOf(from.path) === folderOf(code.path));
    const module = isSameFromHere
      ? item.module
      : located.kind === "module"
        ? resolver.modules.nameFor(located.module, code, item.module)
        : undefined;
    if (module === undefined) return undefined;
    const after = from.bindings.imports
      .filter(({ start }) => start < item.start)
      .map(({ statement }) => from.text.slice(statement.start, statement.end));
    const spec = {
      module,
      name: item.name,
      local: item.local,
      form: item.isExported ? undefined : item.form,
      after: after.reverse(),
    };
    const named = resolver.imported(
      code,
      item.name === "*" && target.kind === "declared" ? { module, name: target.all[0].declaration.name } : spec,
    );
    const isRenamed =
      target.kind === "declared" && item.name === item.local && target.all[0].declaration.name !== item.local;
    const isPrefix = item.name === undefined && item.module.startsWith(`${item.local}.`);
    const isAsBefore = isSameMeaning(named, target) || isPrefix || (!isFound(target) && named.kind === target.kind);
    return !isRenamed && isAsBefore ? spec : undefined;
  }

  /** An import of a module itself, of the same shape as `like`. */
  specForModule(module: string, like: ImportSpec | undefined): ImportSpec | undefined {
    const { modules } = this.code.rules;
    const path = this.resolver.modules.nameFor(module, this.code, like?.module);
    if (!modules || path === undefined) return undefined;
    const { separator } = modules;
    const qualifierFor = (name: string): string | undefined => this.resolver.modules.qualifierOf(this.code, name);
    const cut = separator ? path.lastIndexOf(separator) : -1;
    const last = qualifierFor(path) ?? (cut < 0 ? path : path.slice(cut + (separator?.length ?? 0)));
    const isAlias =
      like &&
      like.local !== "" &&
      (like.name ?? qualifierFor(like.module) ?? like.module.split(separator ?? "\0")[0]) !== like.local;
    if (like?.name === "*") return { ...like, module: path };
    if (like?.name !== undefined && cut >= 0) {
      const holder = /^\.*$/.test(path.slice(0, cut)) ? path.slice(0, cut + 1) : path.slice(0, cut);
      return { module: holder, name: last, local: isAlias ? like.local : last, form: like.form };
    }
    return {
      module: path,
      name: undefined,
      local: isAlias || like?.local === "" ? like.local : (qualifierFor(path) ?? path.split(".")[0]),
      form: like?.form,
    };
  }

  /** An import of a top-level declaration, of the same shape as `like`. */
  specForDeclaration({ code: home, declaration }: Declared, like: ImportSpec | undefined): ImportSpec | undefined {
    const { modules } = this.code.rules;
    const { resolver, code } = this;
    const module = moduleOf(home, declaration.scope);
    const nameFor = (own: string): string | undefined => resolver.modules.nameFor(own, code, like?.module);
    const offersIt = (front: string): boolean =>
      nameFor(front) !== undefined &&
      isSameMeaning(resolver.exportOf(code, front, declaration.name), declared([{ code: home, declaration }]));
    const path =
      nameFor(module) ?? modules?.frontsOf?.(module, code, resolver.project).filter(offersIt).map(nameFor)[0];
    if (path === undefined) return undefined;
    if (modules?.importsNamespaces && !isMember(declaration)) return { module: path, name: "*", local: "" };
    const exported = declaration.modifiers.has("default")
      ? "default"
      : [...home.bindings.exports.names].find(([, local]) => local === declaration.name)?.[0];
    const holders =
      isMember(declaration) && modules?.separator ? qualifiedName(declaration).split(".").slice(0, -1) : [];
    const isAlias = like?.name !== undefined && like.name !== "*" && like.local !== like.name;
    return {
      module: [path, ...holders].join(modules?.separator),
      name: exported ?? declaration.name,
      local: isAlias ? like.local : declaration.name,
      form: declaration.modifiers.has("erased") && like?.form !== "export" ? "type" : like?.form,
    };
  }

  /** The import that loads a declaration's file, where imports do no more than that. */
  specForFile(thing: Declared, like?: ImportSpec): ImportSpec | undefined {
    const { modules } = this.code.rules;
    const module =
      this.canImport(thing) && thing.code.path !== this.code.path
        ? this.resolver.modules.nameFor(thing.code.path, this.code, like?.module)
        : undefined;
    const form = module === undefined ? undefined : modules?.loadsFiles?.(module, this.code);
    return module === undefined || form === undefined ? undefined : { module, name: undefined, local: "", form };
  }

  canImport({ code: home, declaration }: Declared): boolean {
    return this.resolver.modules.canImport(declaration, home, this.code);
  }

  sharesModuleWith({ code: home, declaration }: Declared): boolean {
    return moduleOf(home, declaration.scope) === moduleOf(this.code, this.site.scope);
  }

  private fromModule(thing: Declared, like: Import | undefined): Spelling {
    const { modules } = this.code.rules;
    const { name } = thing.declaration;
    if (modules?.loadsFiles) return { obstacle: { kind: "no-import", of: thing.code.path }, isPrivate: true };
    if (this.sharesModuleWith(thing)) return { obstacle: { kind: "taken", name } };
    if (
      !modules ||
      !this.canImport(thing) ||
      (thing.declaration.scope.namespace === undefined && thing.declaration.owner === undefined)
    )
      return { obstacle: { kind: "private", to: thing.code.path }, isPrivate: true };
    if (!modules.qualifierFor)
      return this.importing(
        this.specForDeclaration(thing, like?.name === undefined ? undefined : like),
        declared([thing]),
      );
    const module = this.spell({ kind: "module", module: moduleOf(thing.code) }, "", undefined);
    return module.obstacle === undefined ? { ...module, text: `${module.text}.${name}` } : module;
  }

  private throughHolder({ code, declaration }: Declared): Spelling {
    const { modifiers, scope, kind, name } = declaration;
    const isPublic =
      modifiers.has("public") || (!modifiers.has("private") && folderOf(code.path) === folderOf(this.code.path));
    if ((!isPublic || !this.resolver.modules.sees(this.code, code.path)) && code.path !== this.code.path)
      return { obstacle: { kind: "private", to: scope.holder?.name || code.path }, isPrivate: true };
    if (!scope.holder?.name || !(modifiers.has("static") || kind === "type"))
      return { obstacle: { kind: "member", of: scope.holder?.name }, isPrivate: true };
    const holder = this.spell(declared(within(code, [scope.holder])), scope.holder.name, undefined);
    return holder.obstacle === undefined ? { ...holder, text: `${holder.text}.${name}` } : holder;
  }

  /** Whether an import, looked up from here, gives the thing. What is not the project's cannot be looked up. */
  private leadsTo(spec: ImportSpec, target: Lookup): boolean {
    const [thing] = declarationsOf(target);
    const found = this.resolver.imported(
      this.code,
      spec.name === "*" && thing ? { ...spec, name: thing.declaration.name } : spec,
    );
    const isPrefix = spec.name === undefined && spec.module.startsWith(`${spec.local}.`);
    return (target.kind !== "declared" && target.kind !== "module") || isPrefix || isSameMeaning(found, target);
  }

  private importing(wanted: WantedImport | undefined, target: Lookup): Spelling {
    const { resolver, code, site } = this;
    if (!wanted || !this.leadsTo(wanted, target)) return { obstacle: { kind: "no-import" } };
    const text = wanted.local || (target.kind === "declared" ? target.all[0].declaration.name : "");
    const taken = resolver.lookUp(code, text, site);
    if (isFound(taken) || taken.via) return { obstacle: { kind: "taken", name: text } };
    const [thing] = declarationsOf(target);
    const isAssigned = code.bindings
      .usesNamed(text)
      .some((use) => use.isTarget && use.role === "plain" && !isFound(resolver.meaningOf(code, use)));
    if (thing && isAssigned && wanted.name !== undefined && !isMember(thing.declaration))
      return { obstacle: { kind: "assigned" } };
    if (thing && wouldGoStale(code, wanted, thing)) return { obstacle: { kind: "reassigned" } };
    const isSet = thing?.declaration.modifiers.has("early") && thing.declaration.kind !== "variable";
    const cycle = failingCycleOf(resolver, code, wanted, !isInFunction(site.scope) && !isSet);
    return cycle === undefined ? { text, wanted } : { obstacle: { kind: "cycle", with: cycle }, isPrivate: true };
  }
}
