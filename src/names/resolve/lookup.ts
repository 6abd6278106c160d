/** What a name stands for in one version of the project. A lookup has three answers: found, absent and unknown. */
import {
  type Declaration,
  type Import,
  isInFunction,
  isMember,
  qualifiedName,
  scopesAround,
} from "../../syntax/bindings.js";
import type { Code } from "../project/project.js";

export interface Declared {
  readonly code: Code;
  readonly declaration: Declaration;
}

export type Found =
  | { readonly kind: "declared"; readonly all: readonly Declared[] }
  | { readonly kind: "module"; readonly module: string }
  /** A third party's, or built in. One that `holdsValues`, as a list does, may hand back the project's own. */
  | {
      readonly kind: "foreign";
      readonly name: string;
      readonly holdsValues?: boolean;
      /** The type that it was given as an argument. */
      readonly partAt?: (index: number) => Lookup;
      /** The type of what it holds, if it is a container. */
      readonly element?: () => Lookup;
      readonly isMap?: boolean;
      /** For a container's method: what a call gives, and what it hands to a function. */
      readonly result?: () => Lookup;
      readonly visits?: () => Lookup;
    };

/** Everything that could supply the name was seen, and none does. */
export interface Absent {
  readonly kind: "absent";
}

export interface Unknown {
  readonly kind: "unknown";
  /** What could not be seen into: a supertype, a wildcard import, a macro, the language's own names. */
  readonly suppliers: readonly string[];
  /** It may be one of the project's own declarations all the same. */
  readonly mayBeOwn: boolean;
}

/** `via` is the import, in the file of the use, that leads there. */
export type Lookup = (Found | Absent | Unknown) & { readonly via?: Import };

export const ABSENT: Lookup = { kind: "absent" };
export const UNTYPED: Lookup = { kind: "unknown", suppliers: ["a value of unknown type"], mayBeOwn: true };
export const FOREIGN: Lookup = { kind: "foreign", name: "" };
export const BUILT_IN = "the language";

export const isFound = (lookup: Lookup): lookup is Found & Lookup =>
  lookup.kind !== "absent" && lookup.kind !== "unknown";

export const declared = (all: readonly Declared[]): Lookup => (all.length > 0 ? { kind: "declared", all } : ABSENT);

export const suppliedBy = (suppliers: readonly string[], mayBeOwn: boolean): Lookup =>
  suppliers.length > 0 ? { kind: "unknown", suppliers, mayBeOwn } : ABSENT;

export const suppliersOf = (lookup: Lookup): readonly string[] => (lookup.kind === "unknown" ? lookup.suppliers : []);

export const declarationsOf = (lookup: Lookup): readonly Declared[] => (lookup.kind === "declared" ? lookup.all : []);

/** The answer of several places that are searched in turn. A broken import ends the search too. */
export function firstOf(lookups: Iterable<Lookup>): Lookup {
  const suppliers: string[] = [];
  let mayBeOwn = false;
  for (const lookup of lookups) {
    if (isFound(lookup) || lookup.via) return lookup;
    suppliers.push(...suppliersOf(lookup));
    mayBeOwn ||= lookup.kind === "unknown" && lookup.mayBeOwn;
  }
  return suppliedBy(suppliers, mayBeOwn);
}

export const within = (code: Code, declarations: readonly Declaration[]): Declared[] =>
  declarations.map((declaration) => ({ code, declaration }));

export const textOf = ({ code, declaration }: Declared): string => code.text.slice(declaration.start, declaration.end);

/** Within one version. */
export const isSameDeclared = (a: Declared, b: Declared): boolean =>
  a.code.path === b.code.path && a.declaration.site.start === b.declaration.site.start;

/** Within one version. */
export function isSameMeaning(a: Lookup, b: Lookup): boolean {
  if (a.kind === "module" && b.kind === "module") return a.module === b.module;
  if (a.kind === "foreign" && b.kind === "foreign") return a.name === b.name;
  return declarationsOf(a).some((one) => declarationsOf(b).some((other) => isSameDeclared(one, other)));
}

/** The declarations in another version of a file that have the same name, and stand in things of the same names. */
export function namesakesIn(code: Code | undefined, declaration: Declaration): Declared[] {
  const name = qualifiedName(declaration);
  const namespaceOf = ({ scope }: Declaration): string | undefined =>
    scopesAround(scope).find(({ kind }) => kind === "module")?.namespace;
  const home = namespaceOf(declaration);
  const hasHome = code?.bindings.namespaces.some(({ namespace }) => namespace === home);
  const isAlike = (own: Declaration): boolean =>
    !own.import === !declaration.import && qualifiedName(own) === name && (!hasHome || namespaceOf(own) === home);
  const isNested = isInFunction(declaration.scope) || (isMember(declaration) && code?.rules.isDynamic);
  const named = code?.bindings.declarationsNamed(declaration.name, isNested ? "bodies too" : "outside bodies");
  return code ? within(code, named?.filter(isAlike) ?? []) : [];
}
