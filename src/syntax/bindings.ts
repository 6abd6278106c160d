/** The names of one text: its scopes, what each declares, its imports and its uses. */
import type { Span } from "../text/span.js";

export interface Scope extends Span {
  readonly kind: "file" | "module" | "type" | "function" | "block";
  readonly parent: Scope | undefined;
  /** The package or namespace that it adds its names to. */
  readonly namespace?: string;
  /** The type, function or variable whose members or parameters it holds. */
  holder?: Declaration;
  /** `this` in it is whatever the caller says. */
  readonly rebindsSelf: boolean;
}

/** As much of an expression or a type as tells what it is. Undefined stands for any other. */
export type Expression =
  | { readonly kind: "use"; readonly use: Use }
  | { readonly kind: "call"; readonly call: Call }
  | { readonly kind: "self" | "super"; readonly scope: Scope }
  | { readonly kind: "declaration"; readonly declaration: Declaration }
  /** `base` with type arguments. A built-in collection has no base. */
  | { readonly kind: "generic"; readonly base?: Expression; readonly parts: readonly (Expression | undefined)[] }
  | { readonly kind: "array"; readonly of: Expression | undefined }
  | { readonly kind: "tuple"; readonly parts: readonly (Expression | undefined)[] }
  /** One of the several values that an expression gives. */
  | { readonly kind: "part"; readonly of: Expression | undefined; readonly index: number }
  | { readonly kind: "import"; readonly item: Import }
  | { readonly kind: "awaited"; readonly of: Expression | undefined }
  /** What indexing a container gives, going through it, or following a pointer. */
  | { readonly kind: "element" | "iterated" | "pointee"; readonly of: Expression | undefined }
  /** A value that is declared to have a type. */
  | { readonly kind: "instance"; readonly type: Expression | undefined }
  /** What a function's parameter asks for. */
  | { readonly kind: "argument"; readonly callee: Expression | undefined; readonly index: number }
  /** What a call hands to the function that it is given. */
  | { readonly kind: "callback"; readonly call: Call }
  | { readonly kind: "builtin"; readonly text: string }
  | { readonly kind: "null" };

export interface Call {
  readonly callee: Expression | undefined;
  readonly isConstruction: boolean;
  /** The arguments that have no name. */
  readonly positional: readonly (Expression | undefined)[];
  readonly keywords: readonly string[];
  /** False if a spread, or the lack of brackets, leaves its arguments unknown. */
  readonly isComplete: boolean;
}

export const MODIFIERS = [
  "private",
  "public",
  "static",
  "default",
  "override",
  "abstract",
  /** An interface or a trait, whose members are as public as it is. */
  "interface",
  "protected",
  /** The language does not allow it where it stands, although the grammar does. */
  "misplaced",
  /** A type whose fields are the parameters of its construction. */
  "record",
  /** A function whose result a test gets by naming it as a parameter. */
  "fixture",
  /** The setter of a property that is declared already. */
  "accessor",
  "constructor",
  "property",
  "constant",
  /** A decorator, an annotation or a macro may add to its members or change its parameters. */
  "wrapped",
  /** It has no value when the program runs. */
  "erased",
  /** It can be used above its declaration, also while its file loads. */
  "early",
  /** The language refuses a second declaration of its name, in whichever statement or block. */
  "sole",
] as const;

export type Modifier = (typeof MODIFIERS)[number];

export interface Parameter {
  /** Empty if it has none. */
  readonly name: string;
  /** `self` takes the value that a method is called on, and `rest` any number of arguments. */
  readonly kind: "required" | "optional" | "rest" | "self";
  readonly type: Expression | undefined;
  readonly typeText: string;
  /** It can be given only by its name. */
  readonly isNamedOnly?: boolean;
}

/** Its span is the whole declaration. In a language that declares by assigning, each assignment is one. */
export interface Declaration extends Span {
  /** Empty if it has none. */
  readonly name: string;
  readonly kind: "type" | "function" | "variable" | "parameter" | "import";
  readonly scope: Scope;
  /** Where its name stands. */
  readonly site: Span;
  /** Where a local begins to hide outer names. */
  readonly visibleFrom: number;
  readonly modifiers: ReadonlySet<Modifier>;
  readonly isAssignment?: boolean;
  /** A variable's type, or what a function returns. */
  type?: Expression;
  /** A type is written, although `type` may not tell which. */
  hasType?: boolean;
  typeText?: string;
  /** It is a variable that holds a function, whose result has this type. */
  result?: Expression;
  /** Its name is also the key that it is taken from, as in `{ a }`. */
  isKey?: boolean;
  value?: Expression;
  hasValue?: boolean;
  supertypes: readonly (Expression | undefined)[];
  members?: Scope;
  /** The type on whose values it is called, although it is no member of that. */
  extended?: Expression;
  /** The name of the type or object that it adds to from outside, as Go's methods and Rust's `impl` do. */
  readonly owner?: string;
  /** That type as it is written, with its arguments. */
  readonly ownerText?: string;
  parameters?: readonly Parameter[];
  parameterScope?: Scope;
  readonly import?: Import;
}

export interface Use extends Span {
  readonly name: string;
  readonly scope: Scope;
  /**
   * A `keyword` names a parameter or field of its receiver. An `override` is a member that a supertype may have too.
   * An `injected` parameter names the fixture that fills it. `self` is the word for the object that a method runs on. A `jump` is a word such as `continue` or `await`.
   */
  readonly role: "plain" | "member" | "keyword" | "override" | "injected" | "self" | "jump";
  /** It is a member if its receiver is of a type of the project's, and else a plain name. */
  readonly isLabel?: boolean;
  /** It is the first key of a literal, and these are all. Undefined if a spread may bring more. */
  readonly keysOfLiteral?: readonly string[];
  readonly leavesFunction?: boolean;
  /** What a jump needs around it, and does not have. */
  readonly lacks?: "loop" | "async function";
  readonly receiver?: Expression;
  /** Set if it is what is called. */
  readonly call?: Call;
  /** The name is both a key and a variable, as in `{ a }`. This says which of the two the use is. */
  readonly shorthand?: "key" | "value";
  /** It stands in a template, which also sees the members of its component. */
  readonly isInTemplate?: boolean;
  /** There it may mean something else, or cannot simply be rewritten. */
  readonly isUncertain?: boolean;
  /** It stands where only a type is needed. */
  readonly isInType?: boolean;
  /** It can only be a type, although a value may have the same name. */
  readonly namesType?: boolean;
  /** It is given a new value here. */
  readonly isTarget?: boolean;
  /** The declaration that it makes. */
  readonly declares?: Declaration;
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
  /** The module says which name it binds, and `local` is only the customary one. */
  readonly isNamedByModule?: boolean;
  /** It is an item of a list, which can take more of the same form. */
  readonly isListed?: boolean;
  /** The language lets another import bind the same name. */
  readonly mayRepeat?: boolean;
  /** It brings no value when the program runs. */
  readonly isTypeOnly: boolean;
  /** It stands in a function, a block or under a condition. */
  readonly isNested: boolean;
}

export interface Exports {
  /** The top-level name behind each name that a separate statement exports. */
  readonly names: ReadonlyMap<string, string>;
  /** Code that cannot be followed may export more. */
  readonly isOpen: boolean;
}

/** Lists are in the order of the text. */
export interface Bindings {
  readonly top: Scope;
  /** The file's own scope, and the namespaces in it. */
  readonly namespaces: readonly Scope[];
  /** Those outside any function. */
  readonly imports: readonly Import[];
  readonly exports: Exports;
  /** The declarations that stand in no body. */
  readonly outsideBodies: readonly Declaration[];
  /** The name in a package line. */
  readonly packageName?: Span;
  /** Where a first import would go. */
  readonly headEnd: number;
  /** With no name, all that the scope declares. Wildcard imports have the name `*`. */
  declaredIn(scope: Scope, name?: string): readonly Declaration[];
  /** The code in a scope that may give it names which cannot be seen: macros, spreads, reflection. */
  suppliersIn(scope: Scope): readonly string[];
  declarationsNamed(name: string, within?: "bodies too" | "outside bodies"): readonly Declaration[];
  /** Those that hold a span, or lie in it. */
  declarationsIn(span: Span): readonly Declaration[];
  /** The blocks and members that add to a type of this name from outside. */
  extensionsOf(name: string): readonly Declaration[];
  usesNamed(name: string): readonly Use[];
  usesIn(span: Span): readonly Use[];
  importsIn(span: Span): readonly Import[];
  /** The body of the outermost function that holds a span. */
  bodyAround(span: Span): Span | undefined;
}

export function scopesAround(scope: Scope | undefined): Scope[] {
  const scopes: Scope[] = [];
  for (let at = scope; at; at = at.parent) scopes.push(at);
  return scopes;
}

export const isInFunction = (scope: Scope): boolean => scopesAround(scope).some(({ kind }) => kind === "function");

/** Whether the innermost method around a scope runs on no object. */
export const isInStatic = (scope: Scope): boolean =>
  !!scopesAround(scope)
    .find(({ parent }) => parent?.kind === "type")
    ?.holder?.modifiers.has("static");

export const isMember = ({ scope, owner }: Declaration): boolean => scope.kind === "type" || owner !== undefined;

export const isLocal = (declaration: Declaration): boolean => !isMember(declaration) && isInFunction(declaration.scope);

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

/** The name in a type, without its arguments. */
export const useOfType = (type: Expression | undefined): Use | undefined =>
  type?.kind === "generic" ? useOfType(type.base) : type?.kind === "use" ? type.use : undefined;
