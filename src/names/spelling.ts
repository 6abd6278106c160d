/** How code at some place in the result can name a thing, and which import that takes. */
import { type Import, type ImportSpec, isMember, qualifiedName } from "../syntax/bindings.js";
import { folderOf } from "../syntax/modules/rules.js";
import type { WantedImport } from "./finding.js";
import { type Declared, declared, isSameMeaning, type Meaning, within } from "./meaning.js";
import { quoted } from "./phrases.js";
import type { Resolver, Site } from "./resolver.js";
import type { Code } from "./view.js";

export type Spelling =
  | { readonly text: string; readonly wanted?: WantedImport; readonly obstacle?: undefined }
  /** The end of a sentence that begins with "but". */
  | { readonly obstacle: string; readonly isPrivate?: boolean };

/** The import by which the writer reached the thing, and the file that has it. */
export interface Precedent {
  readonly code: Code;
  readonly item: Import;
}

const isIndented = ({ code, item }: Precedent): boolean =>
  !code.rules.modules?.qualifierFor && item.statement.start > 0 && code.text[item.statement.start - 1] !== "\n";

export class Speller {
  constructor(
    private readonly resolver: Resolver,
    private readonly code: Code,
    private readonly site: Site,
  ) {}

  /** `name` is how the writer spelled it. */
  spell(target: Meaning, name: string, precedent: Precedent | undefined): Spelling {
    const { resolver, code, site } = this;
    const thing = target.kind === "declared" ? target.found[0] : undefined;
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
      return precedent && isIndented(precedent)
        ? { obstacle: "its import stands in a block, and cannot simply be copied" }
        : this.importing(copied, target);
    if (target.kind === "module") return this.importing(this.specForModule(target.module, precedent?.item), target);
    if (!thing) return { obstacle: "no import of it can be written here" };
    return isMember(thing.declaration) && !code.rules.modules?.exportsObject?.test(thing.declaration.owner ?? "")
      ? this.throughHolder(thing)
      : this.fromModule(thing, precedent?.item);
  }

  private mayBe(item: Import, target: Meaning): boolean {
    return target.kind !== "external" || target.name.startsWith(item.module);
  }

  /** The writer's own import, by the path that is right from here, if that still leads to the thing. */
  private copied({ code: from, item }: Precedent, target: Meaning): WantedImport | undefined {
    const { resolver, code } = this;
    const isRelative =
      code.rules.modules?.relativeNames?.test(item.module) &&
      (folderOf(from.path) !== folderOf(code.path) || code.rules.modules.namesModules);
    const located = isRelative ? resolver.locate(from, item.module) : undefined;
    const module =
      located === undefined ? item.module : code.rules.modules?.nameFor(located, code, resolver.view, item.module);
    if (module === undefined || (isRelative && located === undefined && from.path !== code.path)) return undefined;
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
    const named = resolver.namedBy(
      code,
      item.name === "*" && target.kind === "declared" ? { module, name: target.found[0].declaration.name } : spec,
    );
    const isRenamed =
      target.kind === "declared" && item.name === item.local && target.found[0].declaration.name !== item.local;
    const isPrefix = item.name === undefined && item.module.startsWith(`${item.local}.`);
    return !isRenamed &&
      (isSameMeaning(named, target) ||
        isPrefix ||
        (target.kind === "missing" && named.kind === "missing") ||
        (target.kind === "unknown" && named.kind === "unknown"))
      ? spec
      : undefined;
  }

  /** An import of a module itself, of the same shape as `like`. */
  specForModule(module: string, like: ImportSpec | undefined): ImportSpec | undefined {
    const { modules } = this.code.rules;
    const path = modules?.nameFor(module, this.code, this.resolver.view, like?.module);
    if (!modules || path === undefined) return undefined;
    const { separator, qualifierFor } = modules;
    const cut = separator ? path.lastIndexOf(separator) : -1;
    const last = qualifierFor?.(path) ?? (cut < 0 ? path : path.slice(cut + (separator?.length ?? 0)));
    const isAlias =
      like &&
      like.local !== "" &&
      (like.name ?? qualifierFor?.(like.module) ?? like.module.split(separator ?? "\0")[0]) !== like.local;
    if (like?.name === "*") return { ...like, module: path };
    if (like?.name !== undefined && cut >= 0) {
      const holder = /^\.*$/.test(path.slice(0, cut)) ? path.slice(0, cut + 1) : path.slice(0, cut);
      return { module: holder, name: last, local: isAlias ? like.local : last, form: like.form };
    }
    return {
      module: path,
      name: undefined,
      local: isAlias || like?.local === "" ? like.local : (qualifierFor?.(path) ?? path.split(".")[0]),
      form: like?.form,
    };
  }

  /** An import of a top-level declaration, of the same shape as `like`. */
  specForDeclaration({ code: home, declaration }: Declared, like: ImportSpec | undefined): ImportSpec | undefined {
    const { modules } = this.code.rules;
    const path = modules?.nameFor(modules.moduleOf(home), this.code, this.resolver.view, like?.module);
    if (path === undefined) return undefined;
    const exported = declaration.modifiers.has("default")
      ? "default"
      : [...home.bindings.exports].find(([, local]) => local === declaration.name)?.[0];
    const holders =
      isMember(declaration) && modules?.separator ? qualifiedName(declaration).split(".").slice(0, -1) : [];
    const isAlias = like?.name !== undefined && like.name !== "*" && like.local !== like.name;
    return {
      module: [path, ...holders].join(modules?.separator),
      name: exported ?? declaration.name,
      local: isAlias ? like.local : declaration.name,
      form: like?.form,
    };
  }

  canImport({ code: home, declaration }: Declared): boolean {
    return this.code.rules.modules?.canImport(declaration, home, this.code) ?? false;
  }

  sharesModuleWith({ code: home }: Declared): boolean {
    const { modules } = this.code.rules;
    return modules ? modules.moduleOf(home) === modules.moduleOf(this.code) : home.path === this.code.path;
  }

  private fromModule(thing: Declared, like: Import | undefined): Spelling {
    const { modules } = this.code.rules;
    const { name } = thing.declaration;
    if (this.sharesModuleWith(thing)) return { obstacle: `here ${quoted(name)} means something else` };
    if (
      !modules ||
      !this.canImport(thing) ||
      (thing.declaration.scope.kind !== "file" && thing.declaration.owner === undefined)
    )
      return { obstacle: `it is private to ${thing.code.path}`, isPrivate: true };
    if (!modules.qualifierFor)
      return this.importing(
        this.specForDeclaration(thing, like?.name === undefined ? undefined : like),
        declared([thing]),
      );
    const module = this.spell({ kind: "module", module: modules.moduleOf(thing.code) }, "", undefined);
    return module.obstacle === undefined ? { ...module, text: `${module.text}.${name}` } : module;
  }

  private throughHolder({ code, declaration }: Declared): Spelling {
    const { modifiers, scope, kind, name } = declaration;
    const isPublic =
      modifiers.has("public") || (!modifiers.has("private") && folderOf(code.path) === folderOf(this.code.path));
    if (!isPublic && code.path !== this.code.path)
      return { obstacle: `it is private to ${scope.holder?.name || code.path}`, isPrivate: true };
    if (!scope.holder?.name || !(modifiers.has("static") || kind === "type"))
      return { obstacle: `it is a member of ${scope.holder?.name || "another type"}`, isPrivate: true };
    const holder = this.spell(declared(within(code, [scope.holder])), scope.holder.name, undefined);
    return holder.obstacle === undefined ? { ...holder, text: `${holder.text}.${name}` } : holder;
  }

  private importing(wanted: WantedImport | undefined, target: Meaning): Spelling {
    const { resolver, code, site } = this;
    if (!wanted) return { obstacle: "no import of it can be written here" };
    const text = wanted.local || (target.kind === "declared" ? target.found[0].declaration.name : "");
    const taken = resolver.lookUp(code, text, site);
    if (taken.kind !== "missing" || taken.via) return { obstacle: `here ${quoted(text)} means something else` };
    const module = code.rules.modules?.forbidsCycles ? resolver.locate(code, wanted.module) : undefined;
    return module !== undefined && this.isImportedBy(module) && !wanted.after
      ? { obstacle: `an import of it would make ${module} and this file import each other`, isPrivate: true }
      : { text, wanted };
  }

  private isImportedBy(module: string): boolean {
    const { resolver, code } = this;
    const { isIn, moduleOf } = code.rules.modules ?? {};
    const own = moduleOf?.(code);
    const paths = isIn ? [...resolver.view.changed.keys()].filter((path) => isIn(module, path)) : [module];
    return paths.some((path) => {
      const other = resolver.view.code(path);
      return other?.bindings.imports.some((item) => {
        if (isIndented({ code: other, item })) return false;
        const located = resolver.locate(other, item.module);
        return (
          located === own ||
          (located !== undefined &&
            item.name !== undefined &&
            other.rules.modules?.submodule?.(located, item.name, resolver.view) === own)
        );
      });
    });
  }
}
