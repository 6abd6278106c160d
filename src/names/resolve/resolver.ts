/** Looks names up in one version of the project, by scopes and imports. */

import {
  type Declaration,
  type Import,
  type ImportSpec,
  isLocal,
  type Scope,
  scopesAround,
  type Use,
} from "../../syntax/bindings.js";
import { mentions } from "../../text/words.js";
import { ModuleMap } from "../project/module-map.js";
import type { Code, Project } from "../project/project.js";
import { mapAll } from "../project/project.js";
import type { Declared } from "./lookup.js";
import {
  ABSENT,
  BUILT_IN,
  declarationsOf,
  declared,
  firstOf,
  isFound,
  type Lookup,
  suppliedBy,
  suppliersOf,
  within,
} from "./lookup.js";
import { Members } from "./members.js";
import type { Scopes, Site } from "./scopes.js";

/** Nothing has this name, so looking it up lists all that might supply a name. */
export const NO_NAME = "Anything?";

/** The module that the names of a scope belong to. */
export function moduleOf(code: Code, scope: Scope = code.bindings.top): string {
  const packages = code.rules.modules?.packages;
  const shared = scopesAround(scope).find(({ namespace }) => namespace !== undefined) as Scope;
  return packages ? (packages.packageOf?.(code, shared) ?? (shared.namespace as string)) : code.path;
}

/** A declaration may be hidden in text that the grammar could not read. */
export function unreadableIn({ document, text, path }: Code, name: string): Lookup {
  const hides = document.errors().some(({ start, end }) => mentions(text.slice(start, end), name));
  return suppliedBy(hides ? [`a syntax error in ${path}`] : [], true);
}

/** A type and a value may share a name, and the place of a use says which it means. */
function inNamespaceOf({ namesType, isInType }: Use, lookup: Lookup): Lookup {
  const isValueOnly = ({ kind }: Declaration): boolean => kind === "variable" || kind === "function";
  const fits = ({ declaration }: Declared): boolean =>
    namesType ? !isValueOnly(declaration) || isLocal(declaration) : !!isInType || !declaration.modifiers.has("erased");
  if (lookup.kind !== "declared" || lookup.all.every(fits)) return lookup;
  return lookup.all.some(fits) ? { ...lookup, all: lookup.all.filter(fits) } : ABSENT;
}

export class Resolver implements Scopes {
  readonly members = new Members(this);
  private readonly known = new Map<Use, Lookup>();
  readonly modules: ModuleMap;
  private readonly inPackages = new Map<string, Lookup>();
  private readonly underWay = new Set<object | string>();

  constructor(readonly project: Project) {
    this.modules = new ModuleMap(project);
  }

  /** Imports, supertypes and values can run in circles. */
  once(key: object | string, action: () => Lookup, inCircle = ABSENT): Lookup {
    if (this.underWay.has(key)) return inCircle;
    this.underWay.add(key);
    try {
      return action();
    } finally {
      this.underWay.delete(key);
    }
  }

  /** What a use means, or would mean under another name. */
  meaningOf(code: Code, use: Use, name = use.name): Lookup {
    const find = (): Lookup =>
      use.role === "plain" ? inNamespaceOf(use, this.lookUp(code, name, use)) : this.members.meaningOf(code, use, name);
    if (name !== use.name) return find();
    const lookup = this.known.get(use) ?? this.once(use, find);
    if (this.underWay.size === 0 || lookup.kind === "declared") this.known.set(use, lookup);
    return lookup;
  }

  lookUp(code: Code, name: string, site: Site): Lookup {
    return firstOf(this.placesToLook(code, name, site));
  }

  private *placesToLook(code: Code, name: string, site: Site): Iterable<Lookup> {
    const { rules, bindings } = code;
    const { modules, builtIns } = rules;
    const scopes = scopesAround(site.scope);
    // An unread supertype, or the object that a block is run on, may have a member that hides what is further out.
    let mayInherit = false;
    let mayHideTopLevel = !!rules.overloads && !!site.call && !!builtIns?.names.test(name);
    const unlessHidden = (lookup: Lookup, mayBeHidden: boolean): Lookup =>
      mayBeHidden && !lookup.via && declarationsOf(lookup).some((one) => one.declaration.kind !== "type")
        ? suppliedBy(["an inner type's supertype"], true)
        : lookup;
    for (const scope of scopes) {
      const lookup = this.inScope(code, scope, name, site);
      const seen = unlessHidden(lookup, scope.kind === "type" ? mayInherit : scope.kind === "file" && mayHideTopLevel);
      if (seen !== lookup) return yield seen;
      mayInherit ||=
        !!rules.hasExtensions && (scope.rebindsSelf || (!!scope.holder?.extended && lookup.kind === "unknown"));
      mayInherit ||=
        scope.kind === "type" &&
        !!scope.holder?.supertypes.length &&
        suppliersOf(lookup).some((one) => one !== BUILT_IN);
      mayHideTopLevel ||= mayInherit || (!!modules?.importsFromScope && bindings.declaredIn(scope, "*").length > 0);
      yield lookup;
    }
    const module = moduleOf(code, site.scope);
    if (modules?.packages)
      for (const own of [module, ...(modules.packages.outerOf?.(module, site.call?.isConstruction === false) ?? [])])
        yield unlessHidden(this.inPackage(code, own, name), mayHideTopLevel);
    for (const { import: item } of scopes.flatMap((scope) => bindings.declaredIn(scope, "*")))
      if (item && item.form !== "export" && (name === NO_NAME || (modules?.maySupply?.(item, name) ?? true)))
        yield this.throughWildcard(code, item, name);
    const isQualifier = code.text.startsWith(`${name}.`, site.start);
    const byClause = bindings.imports.find(
      (item) => isQualifier && item.isNamedByModule && this.modules.qualifierOf(code, item.module) === name,
    );
    if (byClause) yield { ...this.imported(code, byClause), via: byClause };
    const named =
      modules?.namesModules && name !== NO_NAME
        ? this.locate(code, modules.fromTop?.(name, scopes.filter(({ kind }) => kind === "module").length) ?? name)
        : ABSENT;
    if (named.kind === "module") yield named;
    yield unreadableIn(code, name);
    yield suppliedBy(modules?.packages?.unreadBy?.(code, this.project) ?? [], false);
    yield suppliedBy(builtIns?.names.test(name) ? [BUILT_IN] : [], false);
  }

  private inScope(code: Code, scope: Scope, name: string, site: Site): Lookup {
    const { rules, bindings } = code;
    const isOutOfBody = scope.kind === "function" && (scope.holder?.owner ?? scope.holder?.extended) !== undefined;
    if (scope.kind === "type" && !(rules.typeBodyIsScope && scope === site.scope))
      return rules.implicitMembers ? this.members.ofSelf(code, scope, name, site) : ABSENT;
    const isVisible = ({ kind, visibleFrom, import: item }: Declaration): boolean =>
      item?.form !== "export" &&
      (rules.hoistsLocals || visibleFrom <= site.start) &&
      !(rules.separateCallables === "everywhere" && site.call && (kind === "variable" || kind === "parameter"));
    const visible = bindings.declaredIn(scope, name).filter(isVisible);
    const own = visible.filter(({ kind }) => kind !== "import");
    // A line that only says that a module exists is not the module.
    const isModuleLine =
      rules.modules?.namesModules && own[0]?.kind === "type" && !own[0].members && scope === bindings.top;
    if (isModuleLine && this.locate(code, name).kind === "module") return this.locate(code, name);
    // A later local hides an earlier one.
    if (own.length > 0)
      return declared(within(code, !rules.hoistsLocals && own[0].visibleFrom > 0 ? own.slice(-1) : own));
    const item = visible[0]?.import;
    if (item) return { ...this.boundBy(code, item), via: item };
    if (isOutOfBody && rules.implicitMembers) return this.members.ofSelf(code, scope, name, site);
    if (scope.rebindsSelf && rules.implicitMembers) return suppliedBy(["the object that a block is run on"], true);
    return suppliedBy(scope.kind === "type" ? [] : bindings.suppliersIn(scope), true);
  }

  private throughWildcard(code: Code, item: Import, name: string): Lookup {
    const found = this.imported(code, { ...item, name });
    if (found.kind === "declared" || found.kind === "module") return { ...found, via: item };
    const isOpen = found.kind === "foreign" || suppliersOf(found).length > 0;
    return suppliedBy(isOpen ? [`${item.module} *`] : [], found.kind === "unknown" && found.mayBeOwn);
  }

  /** The module that an import in this file names. */
  locate(code: Code, name: string): Lookup {
    const location = this.modules.locate(code, name);
    if (location.kind === "module") return location;
    return location.kind === "unknown"
      ? suppliedBy([name], true)
      : location.kind === "absent"
        ? ABSENT
        : { kind: "foreign", name };
  }

  /** What an import's local name stands for. In `import a.b`, that is `a`. */
  private boundBy(code: Code, item: Import): Lookup {
    const separator = code.rules.modules?.separator;
    const isPrefix = item.name === undefined && separator && item.module.startsWith(item.local + separator);
    return this.imported(code, isPrefix ? { ...item, module: item.local } : item);
  }

  /** What an import in this file names. */
  imported(code: Code, { module: path, name }: Pick<ImportSpec, "module" | "name">): Lookup {
    const { separator, packages, importsFromScope } = code.rules.modules ?? {};
    const located = this.locate(code, path);
    const isWhole = name === undefined || name === "*";
    if (located.kind === "module") return isWhole ? located : this.exportOf(code, located.module, name);
    // A namespace is known only by what is declared in it.
    const declaredThere = packages && !packages.packageOf && !isWhole ? this.inPackage(code, path, name) : ABSENT;
    if (isFound(declaredThere)) return declaredThere;
    // The path may go on into a type, as a static import does.
    const cut = separator ? path.lastIndexOf(separator) : -1;
    const last = path.slice(cut + (separator?.length ?? 0));
    const inScope = (): Lookup => this.lookUp(code, path, { scope: code.bindings.top, start: 0 });
    const named =
      cut > 0
        ? this.imported(code, { module: path.slice(0, cut), name: last })
        : importsFromScope
          ? this.once(`${code.path}\0\0${path}`, inScope)
          : ABSENT;
    const holders = declarationsOf(named);
    if (holders.length > 0)
      return isWhole
        ? declared(holders)
        : firstOf(holders.map((holder) => this.members.memberOf(holder, name, undefined)));
    return located.kind === "foreign" && !isWhole ? { kind: "foreign", name: `${path} ${name}` } : located;
  }

  /** What a module offers under a name. `from` is the file that asks. */
  exportOf(from: Code, module: string, name: string): Lookup {
    const { packages, submodule } = from.rules.modules ?? {};
    if (packages) return this.inPackage(from, module, name);
    const inner = (): Lookup => {
      const path = name === NO_NAME ? undefined : submodule?.(module, name, this.project);
      return path === undefined ? ABSENT : { kind: "module", module: path };
    };
    const code = this.project.sourceOf(module);
    if (!code) return firstOf([inner(), suppliedBy([module], this.project.has(module))]);
    return this.once(`${module}\0${name}`, () => firstOf(this.exportsOfFile(code, name, inner)));
  }

  /** Each name that a wildcard import or a supertype may supply asks this again for every use. */
  private inPackage(from: Code, module: string, name: string): Lookup {
    const key = `${from.path}\0${module}\0${name}`;
    if (!this.inPackages.has(key)) this.inPackages.set(key, this.searchPackage(from, module, name));
    return this.inPackages.get(key) as Lookup;
  }

  private searchPackage(from: Code, module: string, name: string): Lookup {
    const { modules, family } = from.rules;
    if (!modules?.packages || name === NO_NAME) return ABSENT;
    const inner = [module, name].filter(Boolean).join(modules.separator);
    const hidden: Lookup[] = [];
    for (const code of this.project.codeWith(
      [name],
      family,
      chain([from.path], modules.packages.filesOf(module, name, from, this.project)),
    )) {
      if (!this.modules.sees(from, code.path)) continue;
      const { namespaces } = code.bindings;
      const own = namespaces
        .filter((scope) => moduleOf(code, scope) === module)
        .flatMap((scope) => code.bindings.declaredIn(scope, name))
        .filter((one) => !one.import && (code === from || (modules.packages?.isShared?.(one, code) ?? true)));
      if (own.length > 0) return declared(within(code, own));
      const isInner = ({ namespace }: Scope): boolean =>
        `${namespace}${modules.separator}`.startsWith(inner + modules.separator);
      if (modules.packages.nests && namespaces.some(isInner)) return { kind: "module", module: inner };
      hidden.push(unreadableIn(code, name));
    }
    return firstOf(hidden);
  }

  private *exportsOfFile(code: Code, name: string, submodule: () => Lookup): Iterable<Lookup> {
    const { bindings, rules } = code;
    const { top, exports } = bindings;
    const { modules } = rules;
    const named = bindings.declaredIn(top, exports.names.get(name) ?? name);
    const isOffered = ({ modifiers, import: item }: Declaration): boolean =>
      exports.names.has(name) ||
      (item
        ? item.isExported || !!modules?.namesModules
        : !modules?.marksExports || (modifiers.has("public") && !modifiers.has("default")));
    const marked =
      name === "default" ? bindings.declaredIn(top).filter(({ modifiers }) => modifiers.has("default")) : [];
    const assigned = bindings
      .declarationsNamed(name, "outside bodies")
      .filter(({ owner }) => owner !== undefined && modules?.exportsObject?.test(owner));
    const own = [...named.filter((one) => !one.import && isOffered(one)), ...marked, ...assigned];
    // A line that only says that a module exists is not the module.
    if (modules?.namesModules && own.every(({ kind, members }) => kind === "type" && !members)) yield submodule();
    yield declared(within(code, own));
    for (const { import: item } of named.filter(isOffered)) if (item) yield this.boundBy(code, item);
    yield submodule();
    const wildcards = bindings.imports.filter((one) => one.name === "*" && (one.isExported || modules?.namesModules));
    // An index may pass on a hundred modules, which are read in one batch.
    mapAll(wildcards, ({ module }) => {
      const located = this.locate(code, module);
      return located.kind === "module" && this.project.textOf(located.module);
    });
    for (const item of wildcards) yield { ...this.throughWildcard(code, item, name), via: undefined };
    // What a CommonJS module assigns to its exports is the module.
    const isWhole = name !== "default" && exports.isOpen && exports.names.has("default");
    for (const whole of isWhole ? declarationsOf(this.exportOf(code, code.path, "default")) : [])
      yield this.members.memberOf(whole, name, undefined);
    const catchAlls = rules.catchAlls?.filter((one) => bindings.declaredIn(top, one).length > 0) ?? [];
    const hasUnnamed = name === "default" && mentions(code.text, name);
    yield suppliedBy(
      [
        ...catchAlls,
        ...bindings.suppliersIn(top),
        ...(exports.isOpen || hasUnnamed ? [`the exports of ${code.path}`] : []),
      ],
      true,
    );
    yield unreadableIn(code, name);
  }
}

function* chain<T>(first: T, rest: Iterable<T>): Iterable<T> {
  yield first;
  yield* rest;
}
