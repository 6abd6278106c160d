/** Looks names up in one version of the project, by scopes and imports. */
import {
  type Declaration,
  type Import,
  type ImportSpec,
  type Scope,
  scopesAround,
  type Use,
} from "../syntax/bindings.js";
import { fileNameOf } from "../syntax/modules/rules.js";
import { declarationsOf, declared, type Meaning, missing, suppliersOf, UNKNOWN, within } from "./meaning.js";
import { Members } from "./members.js";
import { type Code, familyOf, type View } from "./view.js";

/** Where a plain name stands. */
export type Site = Pick<Use, "scope" | "start" | "call">;

/** Nothing has this name, so looking it up lists all that might supply a name. */
export const NO_NAME = "?";

export class Resolver {
  readonly members = new Members(this);
  private readonly known = new Map<object, Meaning>();
  private readonly located = new Map<string, string | undefined>();
  private readonly underWay = new Set<object | string>();

  constructor(readonly view: View) {}

  /** Imports and supertypes can run in circles. */
  once(key: object | string, action: () => Meaning): Meaning {
    if (this.underWay.has(key)) return missing();
    this.underWay.add(key);
    try {
      return action();
    } finally {
      this.underWay.delete(key);
    }
  }

  /** What a use means, or would mean under another name. */
  meaningOf(code: Code, use: Use, name = use.name): Meaning {
    const find = (): Meaning =>
      use.role === "plain" ? this.lookUp(code, name, use) : this.members.meaningOf(code, use, name);
    if (name !== use.name) return find();
    const meaning = this.known.get(use) ?? this.once(use, find);
    if (this.underWay.size === 0 || meaning.kind === "declared") this.known.set(use, meaning);
    return meaning;
  }

  lookUp(code: Code, name: string, site: Site): Meaning {
    const { rules } = code;
    const suppliers: string[] = [];
    for (const scope of scopesAround(site.scope)) {
      const found =
        scope.kind === "type" && rules.implicitMembers && scope.holder
          ? this.members.memberOf({ code, declaration: scope.holder }, name, site.call !== undefined)
          : this.lookUpIn(code, scope, name, site);
      if (found.kind !== "missing" || found.via) return found;
      suppliers.push(...found.suppliers);
    }
    const beyond = this.lookUpBeyond(code, name);
    return beyond.kind === "missing" ? missing([...suppliers, ...beyond.suppliers]) : beyond;
  }

  private lookUpIn(code: Code, scope: Scope, name: string, site: Site): Meaning {
    const { rules } = code;
    if (scope.kind === "type" && !rules.implicitMembers && !(rules.typeBodyIsScope && scope === site.scope))
      return missing();
    const isVisible = ({ kind, visibleFrom, import: item }: Declaration): boolean =>
      item?.form !== "export" &&
      (rules.hoistsLocals || visibleFrom <= site.start) &&
      !(rules.separateCallables === "everywhere" && site.call && (kind === "variable" || kind === "parameter"));
    const visible = scope.names.get(name)?.filter(isVisible) ?? [];
    const own = visible.filter(({ kind }) => kind !== "import");
    // A later local hides an earlier one.
    if (own.length > 0) return declared(within(code, own[0].visibleFrom > 0 ? own.slice(-1) : own));
    const item = visible[0]?.import;
    return item ? { ...this.boundBy(code, item), via: item } : missing();
  }

  /** In the file's package, its wildcard imports, and then wherever the language looks last. */
  private lookUpBeyond(code: Code, name: string): Meaning {
    const { rules, path, bindings } = code;
    const { modules } = rules;
    const shared = modules?.isIn && this.exportOf(code, modules.moduleOf(code), name);
    if (shared && shared.kind !== "missing") return shared;
    const suppliers: string[] = [];
    for (const item of bindings.imports.filter((own) => own.name === "*" && own.form !== "export")) {
      const found = this.namedBy(code, { ...item, name });
      if (found.kind === "declared" || found.kind === "module") return { ...found, via: item };
      if (found.kind !== "missing" || found.suppliers.length > 0) suppliers.push(`${item.module} *`);
    }
    const module = modules?.namesModules && name !== NO_NAME ? this.locate(code, name) : undefined;
    if (module !== undefined) return { kind: "module", module };
    const global =
      rules.globalNames && name !== NO_NAME
        ? this.view.searchDeclaring(
            name,
            (other) => other !== path && familyOf(other) === rules.family,
            (other) =>
              within(other, other.bindings.top.names.get(name)).filter(
                ({ declaration }) =>
                  !declaration.import && (!declaration.modifiers.has("private") || rules.headers?.test(other.path)),
              ),
          )
        : [];
    return global.length > 0 ? declared(global) : missing(suppliers);
  }

  locate(code: Code, name: string): string | undefined {
    const key = `${code.path}\0${name}`;
    if (!this.located.has(key)) this.located.set(key, code.rules.modules?.locate(name, code, this.view));
    return this.located.get(key);
  }

  /** What an import's local name stands for. In `import a.b`, that is `a`. */
  private boundBy(code: Code, item: Import): Meaning {
    const separator = code.rules.modules?.separator;
    const isPrefix = item.name === undefined && separator && item.module.startsWith(item.local + separator);
    return this.namedBy(code, isPrefix ? { ...item, module: item.local } : item);
  }

  /** What an import in this file names. */
  namedBy(code: Code, { module: path, name }: Pick<ImportSpec, "module" | "name">): Meaning {
    const module = this.locate(code, path);
    const isWhole = name === undefined || name === "*";
    if (module !== undefined) return isWhole ? { kind: "module", module } : this.exportOf(code, module, name);
    // The path may go on into a type, as a static import does.
    const separator = code.rules.modules?.separator ?? "\0";
    const cut = path.lastIndexOf(separator);
    const holder =
      cut > 0 ? this.namedBy(code, { module: path.slice(0, cut), name: path.slice(cut + separator.length) }) : UNKNOWN;
    if (holder.kind !== "declared") return { kind: "external", name: isWhole ? path : `${path} ${name}` };
    return isWhole ? holder : this.members.memberOf(holder.found[0], name, undefined);
  }

  /** What a module offers under a name. `from` is any file in its language. */
  exportOf(from: Code, module: string, name: string): Meaning {
    const { isIn, fileNameFor } = from.rules.modules ?? {};
    if (!isIn) {
      const code = this.view.code(module);
      return code ? this.once(`${module}\0${name}`, () => this.exportOfFile(code, name)) : UNKNOWN;
    }
    if (name === NO_NAME) return missing();
    const topLevel = (code: Code | undefined) =>
      code ? within(code, code.bindings.top.names.get(name)).filter(({ declaration }) => !declaration.import) : [];
    if (!fileNameFor) return declared(this.view.searchDeclaring(name, (path) => isIn(module, path), topLevel));
    const path = this.view.find((own) => fileNameOf(own) === fileNameFor(name) && isIn(module, own));
    return declared(path === undefined ? [] : topLevel(this.view.code(path)));
  }

  private exportOfFile(code: Code, name: string): Meaning {
    const { bindings, rules } = code;
    const named = bindings.top.names.get(bindings.exports.get(name) ?? name) ?? [];
    const isMarked = ({ modifiers, owner, name: own }: Declaration): boolean =>
      name === "default"
        ? modifiers.has("default")
        : own === name && owner !== undefined && (rules.modules?.exportsObject?.test(owner) ?? false);
    const own = [...named.filter(({ kind }) => kind !== "import"), ...bindings.declarations.filter(isMarked)];
    if (own.length > 0) return declared(within(code, own));
    const item = named.find(
      (one) => one.import?.isExported || bindings.exports.has(name) || rules.modules?.namesModules,
    )?.import;
    const imported = item && this.boundBy(code, item);
    if (imported && imported.kind !== "missing") return imported;
    const module = name === NO_NAME ? undefined : rules.modules?.submodule?.(code.path, name, this.view);
    if (module !== undefined) return { kind: "module", module };
    const suppliers = rules.catchAll && bindings.top.names.has(rules.catchAll) ? [rules.catchAll] : [];
    for (const wildcard of bindings.imports.filter((one) => one.name === "*" && one.isExported)) {
      const found = this.namedBy(code, { ...wildcard, name });
      if (found.kind === "declared" || found.kind === "module") return found;
      if (suppliersOf(found).length > 0) suppliers.push(`${wildcard.module} *`);
    }
    // What a CommonJS module assigns to its exports is the module.
    const [whole] =
      name !== "default" && bindings.exports.has("default") ? declarationsOf(this.exportOfFile(code, "default")) : [];
    const member = whole && this.members.memberOf(whole, name, undefined);
    return member?.kind === "declared" ? member : missing(suppliers);
  }
}
