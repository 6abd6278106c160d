/** The captures that a query may make. docs/languages.md says what each means. */
export const CAPTURES: ReadonlySet<string> = new Set(
  `abstract access accessor affects alias annotation arguments array assigned async atom attributes awaited body
  branch branches builtin call callee cast collection comment condition conditional constant construction
  constructor container declaration.function declaration.inner declaration.parameter declaration.type
  declaration.variable declarator decorator default deferred dereferences directive early effect element
  embedded endless ends-positional erased evaluates expression extended first first-name fixture generic grouping head hoisted
  identifier ignored import imports in-async in-loop in-template in-type indented indexed indexes inferred
  injected inner interface interpolated iterated key key.part key.word keyword label last late list literal loop member
  misplaced name named-only names-type namespace not-an-argument null number of-self open-ended optional
  optional-parameter outer override owner package parameters pattern plain prefix private property prose
  protected public rebinds-self receiver record repeatable rest returns scope scope.function scope.module
  scope.type section self self-parameter separated shorthand shorthand.key signature sole static string super
  supertype supplier symbol tail target tokens tuple type type-only uncertain union unique unnamed unordered
  unpacked unpacks unwraps value verbatim words wrapped wrapper wraps`.split(/\s+/),
);
