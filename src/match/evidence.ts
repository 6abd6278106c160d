/** Decides whether a chain of matches is a move, rather than a look-alike, a copy, or text that stayed. */
import type { Revision } from "../diff/revision.js";
import { sum } from "../text/collections.js";
import type { Lines } from "../text/lines.js";
import { declaredName, isComment, isImport } from "../text/shapes.js";
import { contains, hull, intersection, type Span, sizeOf } from "../text/span.js";
import { endOfBlock, endOfLeadIn, inImportList } from "../text/units.js";
import { distinctiveWordsOf } from "../text/words.js";
import { type Chain, extentOf } from "./chains.js";
import { type Claims, FREE } from "./claims.js";
import { type Corpus, DISTINCTIVE, otherRole, ROLES, type Role } from "./corpus.js";
import { type Match, spanOf } from "./seeds.js";

/** With fewer distinct words than this, text is an idiom. */
const MIN_WORDS = 3;
/** With this many, it is the same text wherever it turns up. */
const CONVINCING_WORDS = 14;
/** In between, most of the removed or the added code around it must have moved too. */
const MIN_SHARE_EXPLAINED = 0.6;
/** A source of which this much remains in place is still there, and the match is a copy. */
const MAX_SHARE_REMAINING = 0.5;
/** Less will do when the declaration's first line remains too. */
const MAX_SHARE_REMAINING_UNDER_ITS_NAME = 0.3;
/** A further copy or source must match nearly as well as the best. */
const MIN_SHARE_OF_BEST = 0.85;
/** How far a licence header may reach, and how far a copy is traced beyond its section. */
const MAX_LINES_SCANNED = 60;

function isLicenceHeader(text: Lines, line: number): boolean {
  if (line >= MAX_LINES_SCANNED || text.isBlank(0) || endOfLeadIn(text, 0) <= line) return false;
  let end = 0;
  while (end < text.count && (end <= line || isComment(text.content(end)))) end++;
  return (
    /copyright|licen[cs]e|\(c\)/i.test(text.slice({ start: 0, end: line + 1 })) ||
    (!/\n\s*\n/.test(text.slice({ start: 0, end })) && /copyright|licen[cs]e/i.test(text.slice({ start: 0, end })))
  );
}

function isPreamble(text: Lines, line: number): boolean {
  const content = text.content(line);
  if (isImport(content) || /^(?:package|namespace) [\w.]+;?$/.test(content) || isLicenceHeader(text, line)) return true;
  return /^[\w"., /-]+$/.test(content) && inImportList(text, line, text.depth(line));
}

export class Evidence {
  private readonly moved = new Map<Chain, boolean>();
  private readonly keptLines = new Map<number, Set<number>>();

  constructor(
    private readonly corpus: Corpus,
    private readonly revisions: readonly Revision[],
    private readonly claims: Claims,
  ) {}

  /** False where the file's own diff already pairs the source with the target. */
  hasMoved(chain: Chain): boolean {
    let moved = this.moved.get(chain);
    if (moved === undefined) {
      moved =
        2 * sum(chain.matches, (match) => (staysInPlace(this.corpus, this.revisions, match) ? match.weight : 0)) <
        chain.weight;
      this.moved.set(chain, moved);
    }
    return moved;
  }

  isMove(chain: Chain): boolean {
    return this.hasMoved(chain) && !this.isLookAlike(chain) && !this.isCopy(chain);
  }

  /** Whether `chain`, which lost its `role` end to `best`, is as good a match for that text. */
  equals(chain: Chain, best: Chain, role: Role): boolean {
    const { corpus } = this;
    const own = extentOf(chain, role);
    const run = corpus.runAt(own.start);
    const header = this.declarationAround(chain, role);
    const unit =
      header < 0
        ? extentOf(best, role)
        : intersection(
            extentOf(best, role),
            hull(
              own,
              corpus.tokensOfLines(run, intersection(run.lines, { start: header, end: endOfBlock(run.text, header) })),
            ),
          );
    const weightIn = ({ matches }: Chain): number =>
      sum(matches, (match) => corpus.weightOf(intersection(unit, spanOf(match, role))));
    if (weightIn(chain) < MIN_SHARE_OF_BEST * weightIn(best)) return false;
    const name = header < 0 ? undefined : declaredName(run.text.content(header));
    const bearsName = (candidate: Chain): boolean => {
      const lines = corpus.linesOf(extentOf(candidate, otherRole(role)));
      const { text } = corpus.runAt(candidate.matches[0][otherRole(role)]);
      return text
        .contents({ ...lines, start: Math.max(0, lines.start - 1) })
        .some((line) => declaredName(line) === name);
    };
    return name === undefined || bearsName(chain) || !bearsName(best);
  }

  /** The line of the declaration that the chain begins or lies in, if that line changed too; else -1. */
  private declarationAround(chain: Chain, role: Role): number {
    const { text, lines } = this.corpus.runAt(chain.matches[0][role]);
    const own = this.corpus.linesOf(extentOf(chain, role));
    for (
      let line = Math.min(endOfLeadIn(text, own.start), own.end - 1);
      line >= lines.start;
      line = text.parent(line)
    ) {
      if (declaredName(text.content(line)) !== undefined) return line;
    }
    return -1;
  }

  private namesOf(chain: Chain): (string | undefined)[] {
    return ROLES.map((role) => {
      const header = this.declarationAround(chain, role);
      return header < 0 ? undefined : declaredName(this.corpus.runAt(chain.matches[0][role]).text.content(header));
    });
  }

  private isLookAlike(chain: Chain): boolean {
    const { corpus } = this;
    const { text, file } = corpus.runAt(chain.matches[0].source);
    const kept = [file, corpus.runAt(chain.matches[0].target).file].map((index) => this.keptLinesOf(index));
    const words = new Set<number>();
    let [wordWeight, preamble, repeated] = [0, 0, 0];
    for (const match of chain.matches) {
      let [isStock, isRepeated] = [false, false];
      for (let token = match.source; token < match.source + match.length; token++) {
        if (token === match.source || corpus.startsLine(token)) {
          const line = text.lineAt(corpus.offset(token));
          [isStock, isRepeated] = [isPreamble(text, line), kept.some((keys) => keys.has(text.keys[line]))];
        }
        const weight = corpus.weight(token);
        if (isStock) preamble += weight;
        else if (isRepeated) repeated += weight;
        if (isStock || weight < DISTINCTIVE || words.has(corpus.symbols[token])) continue;
        words.add(corpus.symbols[token]);
        wordWeight += weight;
      }
    }
    const [from, to] = this.namesOf(chain);
    const keepsName = from !== undefined && from === to;
    if (wordWeight < (keepsName ? 1 : MIN_WORDS) * DISTINCTIVE) return true;
    if (keepsName) return false;
    if (
      2 * repeated >= chain.weight - preamble &&
      (from !== undefined || to !== undefined) &&
      !ROLES.some((role) => this.declarationAround(chain, role) < 0)
    )
      return true;
    return (
      wordWeight < CONVINCING_WORDS * DISTINCTIVE &&
      ROLES.every((role) => this.shareExplained(chain, role, preamble) < MIN_SHARE_EXPLAINED)
    );
  }

  /** The keys of the lines that a file keeps as they were. */
  private keptLinesOf(file: number): Set<number> {
    let keys = this.keptLines.get(file);
    if (!keys) {
      keys = new Set();
      const { base } = this.revisions[file];
      let line = 0;
      for (const change of [
        ...this.revisions[file].changes().filter(({ layoutOnly }) => !layoutOnly),
        { base: { start: base.count, end: 0 } },
      ]) {
        for (; line < change.base.start; line++) keys.add(base.keys[line]);
        line = change.base.end;
      }
      this.keptLines.set(file, keys);
    }
    return keys;
  }

  /** How much is matched of the outermost block, or the file, that came or went along with the chain. */
  private shareExplained(chain: Chain, role: Role, preamble: number): number {
    const { corpus } = this;
    const run = corpus.runAt(chain.matches[0][role]);
    const revision = this.revisions[run.file];
    let lines = corpus.linesOf(extentOf(chain, role));
    if ((role === "source" ? revision.side : revision.base).count === 0 && preamble > 0) lines = run.lines;
    const isUpheaved = (line: number): boolean =>
      line >= run.lines.start && (role === "target" || revision.lineOf(line) < 0);
    for (let top = lines.start; isUpheaved(top); top = run.text.parent(top)) {
      lines = hull(lines, { start: top, end: endOfBlock(run.text, top, run.lines.end) });
      if (declaredName(run.text.content(top)) !== undefined) break;
    }
    const unit = corpus.tokensOfLines(run, lines);
    const extent = extentOf(chain, role);
    let matched = chain.weight - preamble;
    for (let token = unit.start; token < unit.end; token++) {
      if (this.claims.owners[token] !== FREE && (token < extent.start || token >= extent.end))
        matched += corpus.weight(token);
    }
    return matched / (corpus.weightOf(unit) - preamble);
  }

  /** Whether the source's token is still in its place, in text that did not itself arrive from elsewhere. */
  remains(token: number): boolean {
    const { file } = this.corpus.runAt(token);
    const offset = this.revisions[file].offsetOf(this.corpus.offset(token));
    if (offset === undefined) return false;
    const twin = this.corpus.targetAt(file, offset);
    if (twin < 0 || this.corpus.symbols[twin] !== this.corpus.symbols[token]) return false;
    const owner = this.claims.owners[twin];
    return owner === FREE || !this.hasMoved(this.claims.chains[owner]);
  }

  private isCopy(chain: Chain): boolean {
    const { corpus } = this;
    const extent = extentOf(chain, "source");
    const run = corpus.runAt(extent.start);
    if (this.revisions[run.file].side.count === 0) return false;
    const header = this.declarationAround(chain, "source");
    const headerTokens = corpus.tokensOfLines(run, { start: Math.max(0, header), end: header + 1 });
    const [from, to] = this.namesOf(chain);
    const twin = header < 0 ? -1 : this.revisions[run.file].lineOf(header);
    const nameRemains = twin >= 0 && declaredName(this.revisions[run.file].side.content(twin)) === from;
    if (from !== undefined && from === to && !nameRemains) return false;

    const around = this.copiedAround(chain);
    let [remaining, total] = [around, around];
    for (let token = extent.start; token < extent.end; token++) {
      if (corpus.weight(token) === 0 || contains(headerTokens, { start: token, end: token + 1 })) continue;
      total += corpus.weight(token);
      if (this.remains(token)) remaining += corpus.weight(token);
    }
    return remaining >= total * (nameRemains && from === to ? MAX_SHARE_REMAINING_UNDER_ITS_NAME : MAX_SHARE_REMAINING);
  }

  /** The weight of the lines around the source that stayed, and that stand around the target too. */
  private copiedAround(chain: Chain): number {
    const [source, target] = ROLES.map((role) => ({
      run: this.corpus.runAt(chain.matches[0][role]),
      lines: this.corpus.linesOf(extentOf(chain, role)),
    }));
    const revision = this.revisions[source.run.file];
    let weight = 0;
    for (const step of [-1, 1]) {
      const first = (lines: Span): number => (step < 0 ? lines.start - 1 : lines.end);
      for (let by = 0; Math.abs(by) < MAX_LINES_SCANNED; by += step) {
        const [line, twin] = [first(source.lines) + by, first(target.lines) + by];
        const inTarget = sizeOf(intersection(target.run.lines, { start: twin, end: twin + 1 })) > 0;
        if (
          !inTarget ||
          line < 0 ||
          line >= revision.base.count ||
          revision.base.keys[line] !== target.run.text.keys[twin]
        )
          break;
        if (revision.lineOf(line) >= 0 && !isPreamble(revision.base, line))
          weight += DISTINCTIVE * distinctiveWordsOf(revision.base.content(line)).length;
      }
    }
    return weight;
  }
}

export function staysInPlace(corpus: Corpus, revisions: readonly Revision[], match: Match): boolean {
  const { file } = corpus.runAt(match.source);
  const middle = match.length >> 1;
  return (
    file === corpus.runAt(match.target).file &&
    revisions[file].offsetOf(corpus.offset(match.source + middle)) === corpus.offset(match.target + middle)
  );
}
