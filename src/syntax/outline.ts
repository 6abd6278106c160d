/** Turns a path and a text into an outline. A text that gets none is left to the plain reader in `plain/`. */
import { lazy, memoized } from "../text/collections.js";
import type { Span } from "../text/span.js";
import type { Bindings } from "./bindings.js";
import { type Language, languageOf } from "./languages.js";
import { type List, topListOf } from "./lists.js";
import { BindingsReader } from "./names/read-bindings.js";
import { Normalizer } from "./normalize.js";
import { type Node, ParseFailure, type Tree } from "./tree.js";
import { LiveTrees, ParsedText } from "./tree-sitter/parsed-text.js";
import { Query } from "./tree-sitter/query.js";
import { type Grammar, RUNTIME_FILE, Runtime } from "./tree-sitter/runtime.js";

/** Gives the bytes of a grammar or a query by its file's name, or throws. */
export type GrammarFiles = (name: string) => Uint8Array;

/** A longer text is generated, and its tree would take some 60 bytes of memory a character. */
export const MAX_PARSED_CHARACTERS = 1_000_000;

/** Outlines are kept up to this much text, since most are asked for again soon or never. */
const MAX_CACHED_CHARACTERS = 4_000_000;

export interface Literal extends Span {
  readonly kind: "comment" | "string";
  /** The white space that its lines begin with is part of its value. */
  readonly keepsIndentation: boolean;
}

/** Each part is worked out on first use. */
export interface Outline {
  readonly language: Language;
  readonly text: string;
  readonly errors: readonly Span[];
  readonly top: () => List;
  /** The comments and strings, in order. */
  readonly literals: () => readonly Literal[];
  /** The text with its layout taken off. */
  readonly normalized: () => string;
  readonly bindings: () => Bindings;
}

function literalsIn(node: Node, found: Literal[] = []): Literal[] {
  const kind = node.is("comment") ? "comment" : node.is("string") || node.is("verbatim") ? "string" : undefined;
  if (kind)
    found.push({
      start: node.start,
      end: node.end,
      kind,
      keepsIndentation: kind === "string" && !node.is("prose") && !node.is("indented"),
    });
  else for (const child of node.children) literalsIn(child, found);
  return found;
}

/** Loads each grammar when a text first needs it. It outlives a merge, but remembers nothing of one. */
export class Parsers {
  private loaded: { runtime: Runtime; grammarOf: (name: string) => Grammar } | undefined;

  readonly queryOf = memoized(({ parser, queries }: Language) => {
    const names = queries ?? (typeof parser === "string" ? [parser] : []);
    return new Query(names.map((name) => Buffer.from(this.files(`${name}.scm`)).toString()).join("\n"));
  });

  constructor(private readonly files: GrammarFiles) {}

  run<T>(name: string, action: (runtime: Runtime, grammar: Grammar) => T): T {
    try {
      if (!this.loaded) {
        const runtime = new Runtime(this.files(RUNTIME_FILE));
        this.loaded = { runtime, grammarOf: memoized((own) => runtime.load(this.files(`tree-sitter-${own}.wasm`))) };
      }
      return action(this.loaded.runtime, this.loaded.grammarOf(name));
    } catch (error) {
      // After a trap, the parser's memory is in no known state.
      if (!(error instanceof ParseFailure)) this.loaded = undefined;
      throw error;
    }
  }
}

/** A NUL and digits stand for a conflict. No grammar takes those, and a gap that is not blank keeps its list whole. */
const withoutPlaceholders = (text: string): string => text.replace(/\0\d+/g, (mark) => " ".repeat(mark.length));

/** Reads the outlines of one merge. */
export class Outlines {
  private readonly cache = new Map<string, { language: Language; outline: Outline | undefined }>();
  private cachedCharacters = 0;
  private readonly trees = new LiveTrees();
  private readonly warned = new Set<string>();

  constructor(
    private readonly parsers: Parsers,
    private readonly warn: (warning: string) => void,
  ) {}

  of(path: string, text: string): Outline | undefined {
    const language = languageOf(path);
    if (!language || text.length > MAX_PARSED_CHARACTERS) return undefined;
    const known = this.cache.get(text);
    const outline =
      known?.language === language ? known.outline : this.attempt(path, language, () => this.read(language, text));
    // The map's order is that of last use.
    if (!this.cache.delete(text)) this.cachedCharacters += text.length;
    this.cache.set(text, { language, outline });
    while (this.cachedCharacters > MAX_CACHED_CHARACTERS) {
      const [oldest] = this.cache.keys();
      this.cache.delete(oldest);
      this.cachedCharacters -= oldest.length;
    }
    return outline;
  }

  /** To be called when the merge is done. */
  close(): void {
    this.trees.freeAll();
  }

  private attempt<T>(path: string, { name }: Language, action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      const warning =
        error instanceof ParseFailure
          ? `${path} was read as plain text, since ${error.message}`
          : `the grammar for ${name} failed (${error instanceof Error ? error.message : error}), so such files were read as plain text`;
      if (!this.warned.has(warning)) this.warn(warning);
      this.warned.add(warning);
      return undefined;
    }
  }

  private read(language: Language, text: string): Outline {
    const { parser } = language;
    const parsed = withoutPlaceholders(text);
    const query = (): Query => this.parsers.queryOf(language);
    const { root, errors }: Tree =
      typeof parser === "string"
        ? this.parsers.run(
            parser,
            (runtime, grammar) => new ParsedText(runtime, grammar, query, this.trees, text, parsed),
          )
        : parser(parsed);
    return {
      language,
      text,
      errors: errors.length > 0 ? errors : (language.furtherErrors?.(parsed) ?? []),
      top: lazy(() => topListOf(root, text)),
      literals: lazy(() => literalsIn(root)),
      normalized: lazy(() => new Normalizer(text).of(root.children)),
      bindings: lazy(() => new BindingsReader(root, text, language.names ?? { family: language.name })),
    };
  }
}
