/** Whether an import that a repair would write, or take away, leaves a program that still loads and means the same. */
import { type ImportSpec, isInFunction, type Use } from "../../syntax/bindings.js";
import { countMentions } from "../../text/words.js";
import { type Code, mapAll, someOf } from "../project/project.js";
import { type Declared, declarationsOf } from "../resolve/lookup.js";
import { moduleOf, type Resolver } from "../resolve/resolver.js";

/** The modules that an import has loaded: the one that it names, or the submodule that it takes from that. */
function loadedBy(resolver: Resolver, code: Code, { module, name, form }: ImportSpec): string[] {
  const located = form === "type" ? undefined : resolver.locate(code, module);
  if (located?.kind !== "module") return [];
  return [
    (name !== undefined && code.rules.modules?.submodule?.(located.module, name, resolver.project)) || located.module,
  ];
}

/** The files of a module. Tests are never loaded with it. */
function filesOf(resolver: Resolver, from: Code, module: string): Code[] {
  const { project } = resolver;
  const paths = [...(from.rules.modules?.packages?.filesOf(module, "", from, project) ?? [[module]])].flat();
  return mapAll(paths, (path) => project.sourceOf(path) ?? [])
    .flat()
    .filter((code) => moduleOf(code) === module);
}

/** The files through which loading `start` comes to load the module of `code`. */
function routeBack(resolver: Resolver, code: Code, start: string): Code[] | undefined {
  const routes = new Map<string, Code[]>([[start, []]]);
  for (let level = [start]; level.length > 0; ) {
    const steps = mapAll(level, (module) =>
      filesOf(resolver, code, module).flatMap((file) =>
        mapAll(file.bindings.imports, (item) => (item.isNested ? [] : loadedBy(resolver, file, item)))
          .flat()
          .map((to) => ({ to, route: [...(routes.get(module) as Code[]), file] })),
      ),
    ).flat();
    const back = steps.find(({ to }) => to === moduleOf(code));
    if (back) return back.route;
    level = steps.flatMap(({ to, route }) => (routes.has(to) || !routes.set(to, route) ? [] : to));
  }
  return undefined;
}

/** Whether a file, as it loads, needs something of a module that may not have run yet. */
function readsOnLoading(resolver: Resolver, file: Code, module: string): boolean {
  const { bindings, rules } = file;
  return bindings.imports.some((item) => {
    if (item.isNested || !loadedBy(resolver, file, item).includes(module)) return false;
    const takesValue =
      rules.modules?.binds?.(item, file) === "on loading" && resolver.imported(file, item).kind !== "module";
    return takesValue || bindings.usesNamed(item.local).some((use) => isReadOnLoading(resolver, file, use));
  });
}

function isReadOnLoading(resolver: Resolver, code: Code, use: Use): boolean {
  const all = declarationsOf(resolver.meaningOf(code, use));
  const isSet = ({ declaration }: Declared): boolean =>
    declaration.modifiers.has("early") && declaration.kind !== "variable";
  return use.role === "plain" && !code.bindings.bodyAround(use) && !(all.length > 0 && all.every(isSet));
}

/** The module with which an import would close a cycle that fails. `isNeededOnLoading` is about the name that it brings. */
export function failingCycleOf(
  resolver: Resolver,
  code: Code,
  wanted: ImportSpec,
  isNeededOnLoading: boolean,
): string | undefined {
  const { binds, forbidsCycles } = code.rules.modules ?? {};
  const [module] = binds || forbidsCycles ? loadedBy(resolver, code, wanted) : [];
  const route = module === undefined || module === moduleOf(code) ? undefined : routeBack(resolver, code, module);
  if (!route) return undefined;
  const takesValue = binds?.(wanted, code) === "on loading" && resolver.imported(code, wanted).kind !== "module";
  // If the module is imported here already, the order of loading stays as it is.
  const changesOrder = !code.bindings.imports.some(
    (item) => !item.isNested && loadedBy(resolver, code, item).includes(module),
  );
  const fails = (): boolean =>
    route.some((file, at) => readsOnLoading(resolver, file, moduleOf(route[at + 1] ?? code)));
  return forbidsCycles || takesValue || isNeededOnLoading || (changesOrder && fails()) ? module : undefined;
}

/** An import that copies a variable's value does not see what a function assigns to it later. */
export function wouldGoStale(code: Code, wanted: ImportSpec, { code: home, declaration }: Declared): boolean {
  const isAssignedLater = (use: Use): boolean =>
    !!use.isTarget && use.role === "plain" && !use.declares && isInFunction(use.scope);
  return (
    code.rules.modules?.binds?.(wanted, code) === "on loading" &&
    home.bindings.usesNamed(declaration.name).some(isAssignedLater)
  );
}

/** Whether anything but the file's own code may depend on a name that it imports. */
export function isOfferedToOthers(resolver: Resolver, code: Code, { local, name, form }: ImportSpec): boolean {
  const { bindings, text, rules, path } = code;
  const item = bindings.imports.find((own) => own.local === local && own.name === name);
  if (form === "export" || !item || item.isNested) return form === "export";
  if (!item.isExported && !rules.modules?.namesModules) return false;
  // `pub use`, `import a as a`, and a name in a list of exports all say so.
  const isListed =
    countMentions(text, local) >
    countMentions(text.slice(item.statement.start, item.statement.end), local) + bindings.usesNamed(local).length;
  const isMarked =
    item.isExported && (form !== undefined || countMentions(text.slice(item.start, item.end), local) > 1);
  const importsIt = (other: Code): boolean =>
    other.path !== path &&
    other.bindings.importsIn(other.bindings.top).some((own) => takesFrom(resolver, other, own, path, local));
  const isFront = rules.modules?.frontFiles?.test(path) ?? false;
  return (
    isMarked ||
    (item.isExported && (isListed || isFront)) ||
    someOf(resolver.project.codeWith([local], rules.family), importsIt)
  );
}

function takesFrom(resolver: Resolver, code: Code, item: ImportSpec, path: string, name: string): boolean {
  const [module] = loadedBy(resolver, code, item);
  if (module !== path) return false;
  const isWhole = item.name === "*" || resolver.imported(code, item).kind === "module";
  return (
    item.name === name ||
    (isWhole && code.bindings.usesNamed(name).some(({ role }) => (role === "plain") === (item.name === "*")))
  );
}
