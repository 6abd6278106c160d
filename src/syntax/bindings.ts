/** The names of one text: its scopes, what each declares, its imports and every use. Plain data. */
import type { Span } from "../text/span.js";

export interface Scope extends Span {
  readonly kind: "file" | "module" | "type" | "function" | "block";
  readonly parent: Scope | undefined;
  readonly names: Map<string, Declaration[]>;
  /** The type, module or variable whose members it holds. */
  holder?: Declaration;
  /** `this` in it is whatever the caller says. */
  readonly rebindsSelf: boolean;
}

/** As much of an expression as tells what it is. Undefined stands for any other. */
export type Expression =
  | { readonly kind: "use"; readonly use: Use }
  | { readonly kind: "call"; readonly callee: Expression | undefined; readonly isConstruction: boolean }
  | { readonly kind: "self" | "super"; readonly scope: Scope }
  | { readonly kind: "declaration"; readonly declaration: Declaration }
  | { readonly kind: "builtin" };

export interface Arity {
  readonly min: number;
  readonly max: number;
}

export type Modifier =
  | "private"
  | "public"
  | "static"
  | "default"
  | "override"
  | "abstract"
  | "constructor"
  | "property"
  | "wrapped"
  | "constant";

/** Its span is the whole declaration. */
export interface Declaration extends Span {
  /** Empty if it has none. */
  readonly name: string;
  readonly kind: "type" | "function" | "variable" | "parameter" | "import";
  readonly scope: Scope;
  /** Where its name stands: at each assignment, in a language that declares by assigning. */
  readonly sites: Span[];
  /** Where a local begins to hide outer names. */
  readonly visibleFrom: number;
  readonly modifiers: ReadonlySet<Modifier>;
  /** A variable's type, or what a function returns. */
  type?: Expression;
  value?: Expression;
  supertypes: (Expression | undefined)[];
  members?: Scope;
  /** The name of the type or object that it adds to from outside, as Go's methods and Rust's `impl` do. */
  owner?: string;
  parameters?: Scope;
  arity?: Arity;
  readonly import?: Import;
}

export interface Use extends Span {
  readonly name: string;
  readonly scope: Scope;
  /** A `keyword` names a parameter or field of its receiver. An `override` is a method that a supertype may have too. */
  readonly role: "plain" | "member" | "keyword" | "override";
  receiver?: Expression;
  /** Set if it is called. A spread leaves the count unknown. */
  call?: { readonly count: number | undefined };
  /** The name is both a key and a variable, as in `{ a }`. This says which of the two the use is. */
  readonly shorthand?: "key" | "value";
  /** It is given a new value here. */
  readonly isTarget?: boolean;
  /** The declaration that it makes or assigns to. */
  declares?: Declaration;
}

/** What an import says, wherever it stands. */
export interface ImportSpec {
  readonly module: string;
  /** Undefined for the module itself, and `*` for all its names. */
  readonly name: string | undefined;
  /** The name that it binds. Empty if it binds none. */
  readonly local: string;
  /** A keyword that changes its kind, such as `static`, `type` or `require`. */
  readonly form?: string;
}

/** Its span is its item within the statement. */
export interface Import extends ImportSpec, Span {
  readonly statement: Span;
  readonly moduleSpan: Span;
  readonly nameSpan?: Span;
  /** Other files can import the name from this one. */
  readonly isExported: boolean;
  /** It is an item of a list, which can take more of the same form. */
  readonly isListed?: boolean;
}

export interface Bindings {
  readonly top: Scope;
  readonly declarations: readonly Declaration[];
  /** In order. */
  readonly uses: readonly Use[];
  readonly imports: readonly Import[];
  /** The top-level name behind each name that a separate statement exports. */
  readonly exports: ReadonlyMap<string, string>;
  /** The name in a package line. */
  readonly packageName?: Span;
  /** Where a first import would go. */
  readonly headEnd: number;
}

export function scopesAround(scope: Scope | undefined): Scope[] {
  const scopes: Scope[] = [];
  for (let at = scope; at; at = at.parent) scopes.push(at);
  return scopes;
}

export const isMember = ({ scope, owner }: Declaration): boolean => scope.kind === "type" || owner !== undefined;

/** It is known only from an assignment such as `thing.x = 1`. */
export const isAssignedMember = ({ kind, owner }: Declaration): boolean => kind === "variable" && owner !== undefined;

export const isLocal = (declaration: Declaration): boolean =>
  !isMember(declaration) && scopesAround(declaration.scope).some(({ kind }) => kind === "function");

/** A declaration's name after those of the types and functions around it. */
export const qualifiedName = ({ scope, owner, name }: Declaration): string =>
  [
    ...(owner
      ? [owner]
      : scopesAround(scope)
          .flatMap(({ holder }) => holder?.owner || holder?.name || [])
          .reverse()),
    name,
  ].join(".");
