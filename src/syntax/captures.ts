/** The captures that a query may make. docs/languages.md says what each means. */
export const CAPTURES: ReadonlySet<string> = new Set(
  `abstract access arguments assigned async awaited builtin call callee collection comment condition conditional
  constant construction constructor container declaration.function declaration.inner declaration.parameter
  declaration.type declaration.variable declarator decorator default deferred directive early effect element
  embedded erased expression generic grouping head hoisted identifier ignored import imports in-async in-loop
  in-type indented inferred inner interface key key.part keyword list loop member name namespace not-an-argument
  null number of-self open-ended optional optional-parameter outer override owner package parameters pattern plain
  prefix private property prose protected public rebinds-self receiver repeatable rest returns scope
  scope.function scope.module scope.type self self-parameter separated shorthand shorthand.key signature sole
  static string super supertype supplier symbol target tokens tuple type type-only unique unordered value verbatim
  words wrapped wrapper wraps`.split(/\s+/),
);
