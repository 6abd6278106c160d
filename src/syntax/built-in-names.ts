/** Names that need no import, as alternatives of a pattern. Only languages with wildcard imports need them. */
export const BUILT_IN = {
  java: String.raw`Object|String\w*|CharSequence|Class\w*|Enum|Record|Void|Boolean|Byte|Character|Double|Float|Integer|Long|Short|Number|Math|System|Runtime\w*|Process\w*|Thread\w*|Runnable|Comparable|Iterable|Cloneable|AutoCloseable|Override|Deprecated|SuppressWarnings|SafeVarargs|FunctionalInterface|Throwable|Exception|\w*Error|(?:Illegal\w+|NullPointer|UnsupportedOperation|Interrupted|NumberFormat|Arithmetic|\w*IndexOutOfBounds|NoSuch(?:Method|Field)|Security|Instantiation)Exception`,
  python: String.raw`__\w+__|\w*(?:Error|Exception|Warning)|NotImplemented|StopIteration|KeyboardInterrupt|SystemExit|abs|all|any|bool|bytes|bytearray|callable|chr|classmethod|dict|dir|divmod|enumerate|eval|exec|filter|float|format|frozenset|getattr|globals|hasattr|hash|hex|id|input|int|isinstance|issubclass|iter|len|list|locals|map|max|min|next|object|open|ord|pow|print|property|range|repr|reversed|round|set|setattr|slice|sorted|staticmethod|str|sum|super|tuple|type|vars|zip`,
  rust: String.raw`Option|Some|None|Result|Ok|Err|String|Vec|Box|Copy|Clone|Default|Drop|Fn\w*|From|Into\w*|Iterator|Send|Sync|Sized|To\w+|As(?:Ref|Mut)|(?:Partial)?(?:Eq|Ord)`,
};

/** Matches the names that begin as `start` says and are not among `names`. */
export const allBut = (names: string, start: string): RegExp => new RegExp(`^(?!(?:${names})$)(?:${start})`);
