import { memoized } from "../../text/collections.js";
import type { Language } from "../languages.js";
import { ParseFailure } from "../tree.js";
import { Query } from "./query.js";
import { type Grammar, RUNTIME_FILE, Runtime } from "./runtime.js";

/** Gives the bytes of a grammar or a query by its file's name, or throws. */
export type GrammarFiles = (name: string) => Uint8Array;

/** Loads each grammar when a text first needs it. It outlives a merge, but remembers nothing of one. */
export class Parsers {
  private loaded: { runtime: Runtime; grammarOf: (name: string) => Grammar } | undefined;

  readonly queryOf = memoized(({ parser, queries }: Language) => {
    const names = queries ?? (typeof parser === "string" ? [parser] : []);
    return new Query(
      names.map((name) => ({ name: `${name}.scm`, source: Buffer.from(this.files(`${name}.scm`)).toString() })),
    );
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
