/** Where a chain's two ends stand: in which declaration, and whether the file's own diff already pairs them. */
import type { TextDiff } from "../diff/text-diff.js";
import { isComment, isImport, isPackageLine, speaksOfLicence } from "../syntax/plain/shapes.js";
import { endOfLeadIn, inImportList } from "../syntax/plain/units.js";
import { sum } from "../text/collections.js";
import type { Lines } from "../text/lines.js";
import type { Span } from "../text/span.js";
import { type Chain, extentOf } from "./chains.js";
import { type Claims, FREE } from "./claims.js";
import type { Corpus, Role, Run } from "./corpus.js";
import type { Match } from "./seeds.js";

export interface End {
  readonly run: Run;
  readonly tokens: Span;
  readonly lines: Span;
  /** The line of the declaration that the chain begins or lies in, if that line changed too; else -1. */
  readonly header: number;
  readonly name: string | undefined;
}

const MAX_LICENCE_LINES = 60;

function isLicenceHeader(text: Lines, line: number): boolean {
  if (line >= MAX_LICENCE_LINES || endOfLeadIn(text, 0) <= line) return false;
  let start = line;
  let end = line + 1;
  while (start > 0 && !text.isBlank(start - 1)) start--;
  while (end < Math.min(text.count, MAX_LICENCE_LINES) && isComment(text.content(end))) end++;
  return speaksOfLicence(text.slice({ start, end }));
}

/** Licence headers, package lines and imports: what unrelated files have in common. */
export function isPreamble(text: Lines, line: number): boolean {
  const content = text.content(line);
  if (isImport(content) || isPackageLine(content) || isLicenceHeader(text, line)) return true;
  return /^[\w"., /-]+$/.test(content) && inImportList(text, line, text.depth(line));
}

export function staysInPlace(corpus: Corpus, diffs: readonly TextDiff[], match: Match): boolean {
  const { file } = corpus.runAt(match.source);
  if (file !== corpus.runAt(match.target).file) return false;
  const diff = diffs[file];
  const source = corpus.offset(match.source + (match.length >> 1));
  const target = corpus.offset(match.target + (match.length >> 1));
  // Lines say no in most cases, and are far cheaper to ask than tokens.
  const line = diff.base.lineAt(source);
  const { start, end } = diff.side.offsetsOf(diff.linesFor({ start: line, end: line + 1 }));
  return start <= target && target < end && diff.offsetOf(source) === target;
}

export class Placement {
  private readonly moved = new Map<Chain, boolean>();

  constructor(
    readonly corpus: Corpus,
    readonly diffs: readonly TextDiff[],
    readonly claims: Claims,
  ) {}

  endOf(chain: Chain, role: Role): End {
    const tokens = extentOf(chain, role);
    const run = this.corpus.runAt(tokens.start);
    const lines = this.corpus.linesOf(tokens);
    const first = Math.min(endOfLeadIn(run.text, lines.start), lines.end - 1);
    for (let header = first; header >= run.lines.start; header = run.text.outline().parent(header)) {
      const name = this.corpus.declaredOn(run.text)(header);
      if (name !== undefined) return { run, tokens, lines, header, name };
    }
    return { run, tokens, lines, header: -1, name: undefined };
  }

  hasMoved(chain: Chain): boolean {
    let moved = this.moved.get(chain);
    if (moved === undefined) {
      const staying = chain.matches.filter((match) => staysInPlace(this.corpus, this.diffs, match));
      moved = 2 * sum(staying, (match) => match.weight) < chain.weight;
      this.moved.set(chain, moved);
    }
    return moved;
  }

  /** Whether a source token is still in its place, in text that did not itself arrive from elsewhere. */
  remains(token: number): boolean {
    const { corpus, claims } = this;
    const { file } = corpus.runAt(token);
    const offset = this.diffs[file].offsetOf(corpus.offset(token));
    const counterpart = offset === undefined ? -1 : corpus.targetAt(file, offset);
    if (counterpart < 0 || corpus.symbols[counterpart] !== corpus.symbols[token]) return false;
    return claims.owners[counterpart] === FREE || !this.hasMoved(claims.chains[claims.owners[counterpart]]);
  }
}
