/**
 * Sifts out the text that cannot bear on what the editor touched, before it reaches the suffix array.
 *
 * Text is kept if it shares a run of words with the contested text. Of the places that have one and the same run, only
 * so many are kept as show that it is too common to follow.
 */
import { combineHashes, Interner } from "../text/hashing.js";
import type { Span } from "../text/span.js";
import { DISTINCTIVE, type Reader } from "./reader.js";

/** Two successive distinctive words make a run, as does a long literal. So do this many, which may be rare where no two are. */
const LONG_RUN = 6;

export class SharedRuns {
  private readonly runs = new Interner();
  private readonly recent = new Int32Array(LONG_RUN);

  constructor(
    private readonly reader: Reader,
    contested: readonly Span[],
  ) {
    for (const tokens of contested) this.forEachRun(tokens, (hash) => this.runs.intern(hash) >= 0);
  }

  /** Gives a test of later tokens, for each of the removed or each of the added stretches in turn. */
  sieve(maxPlaces: number): (tokens: Span) => boolean {
    const places = new Int32Array(this.runs.size);
    return (tokens) => {
      let isWanted = false;
      this.forEachRun(tokens, (hash) => {
        const run = this.runs.find(hash);
        if (run >= 0 && places[run]++ <= maxPlaces) isWanted = true;
        return run >= 0;
      });
      return isWanted;
    };
  }

  /** `visit` says whether a run is shared. If a short one is not, the long one that ends with it is not either. */
  private forEachRun({ start, end }: Span, visit: (hash: number) => boolean): void {
    const { recent } = this;
    const [symbols, weights] = [this.reader.symbols.view(), this.reader.weights.view()];
    for (let token = start, words = 0, previous = -1; token < end; token++) {
      const symbol = symbols[token];
      if (weights[symbol] < DISTINCTIVE) continue;
      const isShared = visit(
        combineHashes(combineHashes(weights[symbol] > DISTINCTIVE ? symbol : previous, symbol), 0),
      );
      previous = symbol;
      recent[words++ % LONG_RUN] = symbol;
      if (!isShared || words < LONG_RUN) continue;
      let hash = LONG_RUN;
      for (let at = words - LONG_RUN; at < words; at++) hash = combineHashes(hash, recent[at % LONG_RUN]);
      visit(hash);
    }
  }
}
