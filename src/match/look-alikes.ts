/** Tells a move from text that two unrelated places merely have in common. */
import { declaredName, unaccented } from "../syntax/plain/shapes.js";
import { endOfBlock } from "../syntax/plain/units.js";
import { contains, hull, positionsIn } from "../text/span.js";
import { type Chain, chainOf } from "./chains.js";
import { FREE } from "./claims.js";
import { ROLES, type Role } from "./corpus.js";
import { type End, isPreamble, type Placement } from "./placement.js";
import { DISTINCTIVE } from "./reader.js";
import { spanOf } from "./seeds.js";

/** With fewer distinct words than this, text is an idiom. */
const MIN_WORDS = 3;
/** With this many, it is the same text wherever it turns up. */
const CONVINCING_WORDS = 14;
/** In between, most of the removed or the added code around it must have moved too. */
const MIN_SHARE_EXPLAINED = 0.6;

/** A declaration that is mostly boilerplate, and changed its name, must share this many words that are not. */
const MIN_OWN_WORDS = 5;

/** `preamble` moves in one piece within its file, or along with code that moved between the same two files. */
export type Likeness = "move" | "preamble" | "look-alike";

interface Weights {
  /** Of the distinct words outside the preamble. */
  readonly words: number;
  readonly preamble: number;
  /** Of the lines that either file also has elsewhere, unchanged. */
  readonly boilerplate: number;
  /** How many distinct words occur on none of those lines. */
  readonly ownWords: number;
}

const STEM_LENGTH = 4;

/** How the words of a name begin: `load` and `them` for `loadTheme` or `load_themes`. */
const stemsOf = (name: string): string[] =>
  (unaccented(name).match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g) ?? []).map((word) =>
    word.slice(0, STEM_LENGTH).toLowerCase(),
  );

export class LookAlikes {
  private readonly keptLines = new Map<number, Set<number>>();

  constructor(private readonly placement: Placement) {}

  judge(chain: Chain): Likeness {
    const likeness = this.judgeAlone(chain);
    const whole = likeness === "look-alike" ? this.withSiblings(chain) : chain;
    return whole.weight > chain.weight ? this.judgeAlone(whole) : likeness;
  }

  /** All the matches between the two declarations that a chain lies in. A heavy rewrite leaves them scattered. */
  private withSiblings(chain: Chain): Chain {
    const { corpus, claims } = this.placement;
    const [source, target] = ROLES.map((role) => {
      const { run, header, tokens } = this.placement.endOf(chain, role);
      return header < 0
        ? tokens
        : corpus.tokensOfLines(run, { start: header, end: endOfBlock(run.text.outline(), header, run.lines.end) });
    });
    const owners = [...new Set(claims.owners.subarray(source.start, source.end))].filter((owner) => owner !== FREE);
    const matches = owners.flatMap((owner) => claims.chains[owner].matches);
    const inside = matches.filter(
      (match) => contains(source, spanOf(match, "source")) && contains(target, spanOf(match, "target")),
    );
    return chainOf(
      inside.filter((match, at) => at === 0 || inside.slice(0, at).every((earlier) => earlier.target < match.target)),
    );
  }

  private judgeAlone(chain: Chain): Likeness {
    const [source, target] = ROLES.map((role) => this.placement.endOf(chain, role));
    const { words, ownWords, preamble, boilerplate } = this.weigh(chain, source, target);
    const keepsName = source.name !== undefined && source.name === target.name;
    if (keepsName && words > 0) return "move";
    const isRenamed = source.name !== undefined && target.name !== undefined;
    const isExplained = (): boolean => {
      const shares = [
        this.shareExplained(chain, "source", source, preamble),
        this.shareExplained(chain, "target", target, preamble),
      ];
      const needsBoth = this.areStrangers(source, target);
      return (needsBoth ? Math.min(...shares) : Math.max(...shares)) >= MIN_SHARE_EXPLAINED;
    };
    const isMove =
      words >= MIN_WORDS * DISTINCTIVE &&
      !(isRenamed && 2 * boilerplate >= chain.weight - preamble && ownWords < MIN_OWN_WORDS) &&
      (words >= CONVINCING_WORDS * DISTINCTIVE || isExplained());
    return isMove ? "move" : 2 * preamble > chain.weight ? "preamble" : "look-alike";
  }

  /**
   * One declaration went and another came, with nothing alike in their names, and each with code of its own.
   * What they share is then an idiom, unless it is most of both.
   */
  private areStrangers(source: End, target: End): boolean {
    if (source.name === undefined || target.name === undefined) return false;
    const stems = new Set(stemsOf(source.name));
    if (stemsOf(target.name).some((stem) => stems.has(stem))) return false;
    const diff = this.placement.diffs[source.run.file];
    const header = diff.lineOf(source.header);
    const isGone = header < 0 || declaredName(diff.side.content(header)) !== source.name;
    return isGone && [source, target].every((end) => this.hasOwnCode(end));
  }

  private hasOwnCode({ run, header }: End): boolean {
    const { corpus, claims } = this.placement;
    const body = corpus.tokensOfLines(run, {
      start: header + 1,
      end: endOfBlock(run.text.outline(), header, run.lines.end),
    });
    const isMatched = (token: number): boolean =>
      claims.owners[token] !== FREE &&
      claims.chains[claims.owners[token]].matches.some((match) =>
        ROLES.some((role) => token >= match[role] && token < match[role] + match.length),
      );
    return positionsIn(body).some((token) => corpus.weight(token) >= DISTINCTIVE && !isMatched(token));
  }

  private weigh(chain: Chain, source: End, target: End): Weights {
    const { corpus } = this.placement;
    const { text } = source.run;
    const kept = source.name === target.name ? [] : [source, target].map(({ run }) => this.keptLinesOf(run.file));
    const seen = new Set<number>();
    const common = new Set<number>();
    let words = 0;
    let preamble = 0;
    let boilerplate = 0;
    for (const match of chain.matches) {
      let inPreamble = false;
      let inBoilerplate = false;
      for (let token = match.source; token < match.source + match.length; token++) {
        if (token === match.source || corpus.startsLine(token)) {
          const line = text.lineAt(corpus.offset(token));
          inPreamble = isPreamble(text, line);
          inBoilerplate = kept.some((keys) => keys.has(text.keys[line]));
        }
        const weight = corpus.weight(token);
        if (inPreamble) preamble += weight;
        else if (inBoilerplate) boilerplate += weight;
        if (inPreamble || weight < DISTINCTIVE) continue;
        if (inBoilerplate) common.add(corpus.symbols[token]);
        if (seen.has(corpus.symbols[token])) continue;
        seen.add(corpus.symbols[token]);
        words += weight;
      }
    }
    return { words, preamble, boilerplate, ownWords: seen.size - common.size };
  }

  /** The keys of the lines that a file keeps as they were. */
  private keptLinesOf(file: number): Set<number> {
    let keys = this.keptLines.get(file);
    if (!keys) {
      const diff = this.placement.diffs[file];
      const kept = new Uint8Array(diff.base.count).fill(1);
      for (const { base, layoutOnly } of diff.changes()) if (!layoutOnly) kept.fill(0, base.start, base.end);
      keys = new Set(diff.base.keys.filter((_, line) => kept[line] === 1));
      this.keptLines.set(file, keys);
    }
    return keys;
  }

  /** How much is matched of the declaration, block or file that came or went along with the chain. */
  private shareExplained(chain: Chain, role: Role, { run, tokens, lines: own }: End, preamble: number): number {
    const { corpus, diffs, claims } = this.placement;
    const diff = diffs[run.file];
    const isWholeFile = (role === "source" ? diff.side : diff.base).count === 0;
    let lines = isWholeFile && preamble > 0 ? run.lines : own;
    const isInRegion = (line: number): boolean =>
      line >= run.lines.start && (role === "target" || line === own.start || diff.lineOf(line) < 0);
    for (let top = own.start; isInRegion(top); top = run.text.outline().parent(top)) {
      lines = hull(lines, { start: top, end: endOfBlock(run.text.outline(), top, run.lines.end) });
      if (declaredName(run.text.content(top)) !== undefined) break;
    }
    const unit = corpus.tokensOfLines(run, lines);
    let matched = chain.weight - preamble;
    for (let token = unit.start; token < unit.end; token++) {
      const isElsewhere = token < tokens.start || token >= tokens.end;
      if (isElsewhere && claims.owners[token] !== FREE) matched += corpus.weight(token);
    }
    return matched / (corpus.weightOf(unit) - preamble);
  }
}
