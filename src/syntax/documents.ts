/** Gives each text of a merge its one document, and chooses the reader that fills it in. */

import type { Shortfall } from "../findings/shortfalls.js";
import { memoized } from "../text/collections.js";
import type { Lines } from "../text/lines.js";
import { languageNamed, languageOf, languageOfTexts } from "./detection.js";
import { Document } from "./document.js";
import type { Language } from "./languages.js";
import { plainTreeOf } from "./plain/tree.js";
import { MAX_PARSED_CHARACTERS, Node, ParseFailure, type Tree } from "./tree.js";
import { LiveTrees, ParsedText } from "./tree-sitter/parsed-text.js";
import type { Parsers } from "./tree-sitter/parsers.js";

/** The entries of a file's versions take some 1,500 bytes a line, so more would overflow Node's heap. */
const MAX_LINES_WITH_ENTRIES = 1_000_000;

/** A text is parsed from the nearest of the last few trees of its file: the base, the sides and the latest results. */
const MAX_VERSIONS_TRIED = 6;

/** A NUL and digits stand for a conflict. No grammar takes those, and a gap that is not blank keeps its list whole. */
const withoutPlaceholders = (text: string): string => text.replace(/\0\d+/g, (mark) => " ".repeat(mark.length));

export class Documents {
  /** The length of all the texts that it holds. */
  characters = 0;
  private isShared = false;
  /** About the texts that had to be left to the plain reader, each under its kind and its file or language. */
  readonly shortfalls = new Map<string, Shortfall>();
  private readonly trees = new LiveTrees();
  private readonly languages = new Map<string, Language | undefined>();
  private readonly versionsOf = memoized((_path: string): ParsedText[] => []);
  private readonly known = memoized((_isPart: boolean) =>
    memoized((_language?: Language) => new Map<string, Document>()),
  );

  /** Without `takesShortcuts`, no stage passes over a text by its words or lines alone. The result is the same. */
  constructor(
    private readonly parsers: Parsers,
    readonly takesShortcuts = true,
  ) {}

  /** Gives a file the language that it is said to have, or that its texts show. Call it before asking for its texts. */
  introduce(paths: readonly string[], said: string | undefined, texts: readonly string[]): void {
    if (said === undefined && languageOf(paths[0])) return;
    const language = said === undefined ? languageOfTexts(paths[0], texts) : languageNamed(said);
    if (language || said !== undefined) for (const path of paths) this.languages.set(path, language);
  }

  languageOf(path: string): Language | undefined {
    return this.languages.has(path) ? this.languages.get(path) : languageOf(path);
  }

  /** Languages of one family see each other's names. */
  familyOf(path: string): string | undefined {
    return this.languageOf(path)?.names?.family;
  }

  /** `isPart` says that the text is cut out of a file, so that what a grammar faults in it may be no fault. */
  of(path: string, text: string, isPart = false): Document {
    const language = this.languageOf(path);
    const known = this.known(isPart)(language);
    if (!known.has(text)) {
      const parse = (): Tree | undefined => {
        const tree =
          language && !(isPart && language.embedding) && text.length <= MAX_PARSED_CHARACTERS
            ? this.attempt(path, language, text)
            : undefined;
        return isPart && tree?.errors.length ? undefined : tree;
      };
      const revise = (other: string, asPart = isPart): Document => this.of(path, other, asPart);
      const readPlainly = (lines: Lines): Node => this.readPlainly(path, lines);
      this.characters += text.length;
      known.set(
        text,
        new Document(text, { language, parse, readPlainly, revise, takesShortcuts: this.takesShortcuts }),
      );
    }
    return known.get(text) as Document;
  }

  /** To be called when the merge is done. */
  close(): void {
    if (!this.isShared) this.free();
  }

  /** Has it outlast its merges, until `free` is called. */
  shared(): this {
    this.isShared = true;
    return this;
  }

  /** A merge that still has need of a tree parses it again. */
  free(): void {
    this.trees.freeAll();
  }

  private readPlainly(path: string, lines: Lines): Node {
    if (lines.count <= MAX_LINES_WITH_ENTRIES) return plainTreeOf(lines);
    this.shortfalls.set(`lines ${path}`, { kind: "too-many-lines", path });
    return new Node("document", 0, lines.text.length, undefined);
  }

  private attempt(path: string, language: Language, text: string): Tree | undefined {
    try {
      return this.parse(path, language, text);
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      if (error instanceof ParseFailure) this.shortfalls.set(`parse ${path}`, { kind: "not-parsed", path, cause });
      else this.shortfalls.set(`grammar ${language.name}`, { kind: "grammar-failed", language: language.name, cause });
      return undefined;
    }
  }

  private parse(path: string, language: Language, text: string): Tree {
    const { parser, furtherErrors } = language;
    const embedded = language.embedding?.(withoutPlaceholders(text));
    const parsed = embedded?.code ?? withoutPlaceholders(text);
    const query = () => this.parsers.queryOf(language);
    const { root, errors } =
      typeof parser === "string"
        ? this.parsers.run(parser, (runtime, grammar) => {
            const versions = this.takesShortcuts ? this.versionsOf(path) : [];
            const tree = new ParsedText(
              runtime,
              grammar,
              query,
              this.trees,
              text,
              parsed,
              versions.slice(-MAX_VERSIONS_TRIED),
            );
            versions.push(tree);
            return tree;
          })
        : parser(parsed);
    const tree = { root, errors: errors.length > 0 ? errors : (furtherErrors?.(parsed) ?? []) };
    return embedded?.around(tree) ?? tree;
  }
}
