/**
 * Finds where a section really begins and ends. Exact matches stop at the mover's first edit, but the section
 * includes the edited lines at its edges, its comments, and the rest of any block that it opens.
 */
import { isCloser, isContinuation } from "../syntax/plain/shapes.js";
import { endOfLeadIn, startOfLeadIn } from "../syntax/plain/units.js";
import type { Span } from "../text/span.js";
import { wordSimilarity } from "../text/words.js";
import { type Chain, extentOf } from "./chains.js";
import { FREE, isFree } from "./claims.js";
import { type Corpus, otherRole, ROLES, type Role, type Run } from "./corpus.js";
import type { Placement } from "./placement.js";
import { DISTINCTIVE } from "./reader.js";
import type { Extent, Section } from "./section.js";

/** Two lines this alike, next to matching text, are one line edited. */
const MIN_LINE_SIMILARITY = 0.5;

type Edge = "start" | "end";
type Both<T> = Record<Role, T>;

class Boundaries {
  readonly tokens: Both<{ start: number; end: number }>;
  private readonly runs: Both<Run>;

  private readonly corpus: Corpus;
  private readonly owners: Int32Array;

  constructor(
    private readonly placement: Placement,
    chain: Chain,
  ) {
    const corpus = placement.corpus;
    const owners = placement.claims.owners;
    this.corpus = corpus;
    this.owners = owners;
    this.tokens = { source: { ...extentOf(chain, "source") }, target: { ...extentOf(chain, "target") } };
    this.runs = { source: corpus.runAt(chain.matches[0].source), target: corpus.runAt(chain.matches[0].target) };
    const owner = owners[chain.matches[0].source];
    this.dropLeadingClosers(chain);
    if (this.completeLine("start")) this.growUpward();
    if (this.completeLine("end")) this.growDownward();
    for (const role of ROLES) {
      for (let token = this.tokens[role].start; token < this.tokens[role].end; token++)
        if (owners[token] === FREE) owners[token] = owner;
    }
  }

  private linesOf(role: Role): Span {
    return this.corpus.linesOf(this.tokens[role]);
  }

  private isAvailable(role: Role, tokens: Span): boolean {
    if (!isFree(this.owners, tokens)) return false;
    let kept = 0;
    let total = 0;
    for (let token = tokens.start; role === "source" && token < tokens.end; token++) {
      if (this.corpus.weight(token) < DISTINCTIVE) continue;
      total++;
      if (this.placement.remains(token)) kept++;
    }
    return 2 * kept <= total && (kept === 0 || total > 2);
  }

  /** The tokens between an edge of the section and the far end of `line`, if the section may take them. */
  private stretchTo(role: Role, edge: Edge, line: number): Span | undefined {
    const run = this.runs[role];
    if (line < run.lines.start || line >= run.lines.end) return undefined;
    const far = this.corpus.tokensOfLines(run, { start: line, end: line + 1 })[edge];
    const stretch =
      edge === "start" ? { start: far, end: this.tokens[role].start } : { start: this.tokens[role].end, end: far };
    return this.isAvailable(role, stretch) ? stretch : undefined;
  }

  private take(role: Role, edge: Edge, line: number): boolean {
    const stretch = this.stretchTo(role, edge, line);
    if (stretch) this.tokens[role][edge] = stretch[edge];
    return stretch !== undefined;
  }

  private takeBoth(edge: Edge, lines: Both<number>, minSimilarity: number): boolean {
    if (!ROLES.every((role) => this.stretchTo(role, edge, lines[role]))) return false;
    const [from, to] = ROLES.map((role) => this.runs[role].text.content(lines[role]));
    return (
      from !== "" &&
      to !== "" &&
      wordSimilarity(from, to) >= minSimilarity &&
      ROLES.every((role) => this.take(role, edge, lines[role]))
    );
  }

  /** The `}` that ends the function above is no part of this one. */
  private dropLeadingClosers({ matches: [first] }: Chain): void {
    const { corpus, tokens } = this;
    for (let by = 1; by < first.length && corpus.weight(first.source + by - 1) < DISTINCTIVE; by++) {
      if (!corpus.startsLine(first.source + by) || !corpus.startsLine(first.target + by)) continue;
      const isPartial = !corpus.startsLine(tokens.source.start);
      if (!isPartial && !isCloser(this.runs.source.text.content(corpus.line(tokens.source.start)))) return;
      for (const role of ROLES) tokens[role].start = first[role] + by;
    }
  }

  /** True if the edge now lies between lines. Otherwise the section is an expression, cut to where its brackets close. */
  private completeLine(edge: Edge): boolean {
    if (ROLES.every((role) => this.corpus.startsLine(this.tokens[role][edge]))) return true;
    const lineOf = (role: Role): number => (edge === "start" ? this.linesOf(role).start : this.linesOf(role).end - 1);
    return this.takeBoth(edge, { source: lineOf("source"), target: lineOf("target") }, 0);
  }

  private growUpward(): void {
    const { source, target } = this.runs;
    const top = (role: Role): number => this.linesOf(role).start;
    for (let grown = true; grown; ) {
      const parents = {
        source: source.text.outline().parent(top("source")),
        target: target.text.outline().parent(top("target")),
      };
      grown =
        this.takeBoth("start", { source: top("source") - 1, target: top("target") - 1 }, MIN_LINE_SIMILARITY) ||
        this.takeBoth("start", parents, MIN_LINE_SIMILARITY);
    }
    for (const role of ROLES)
      this.take(role, "start", startOfLeadIn(this.runs[role].text, top(role), this.runs[role].lines.start));
  }

  /** The other end goes on with this very line, but may not take it. Taken at one end only, it would seem added or removed. */
  private isCounterpartTaken(role: Role, line: number): boolean {
    const other = otherRole(role);
    const next = this.linesOf(other).end;
    const isCounterpart = this.runs[other].text.keys[next] === this.runs[role].text.keys[line];
    return (
      isCounterpart && !isCloser(this.runs[role].text.content(line)) && this.stretchTo(other, "end", next) === undefined
    );
  }

  /** Takes the rest of the blocks, down to `depth`, that one end has opened. */
  private finishBlocks(role: Role, depth: number): void {
    const text = this.runs[role].text.outline();
    const isInside = (line: number): boolean =>
      line < text.count &&
      (text.depth(line) > depth || (text.depth(line) === depth && isContinuation(text.content(line))));
    let beforeMember: number | undefined;
    for (let line = text.filledFrom(this.linesOf(role).end); isInside(line); line = text.filledFrom(line + 1)) {
      const startsMember =
        role === "source" && text.isBlank(line - 1) && this.corpus.declaredOn(text)(endOfLeadIn(text, line));
      if (startsMember) beforeMember ??= this.tokens[role].end;
      if (!this.isCounterpartTaken(role, line) && this.take(role, "end", line)) continue;
      // The block was split up, so a member that matches nothing has no more to do with this part than with the next.
      this.tokens[role].end = beforeMember ?? this.tokens[role].end;
      return;
    }
  }

  private growDownward(): void {
    const below = (role: Role): number => this.linesOf(role).end;
    const depths = ROLES.map((role) => this.runs[role].text.outline().leastDepth(this.linesOf(role)));
    do {
      for (const [at, role] of ROLES.entries()) this.finishBlocks(role, depths[at]);
    } while (this.takeBoth("end", { source: below("source"), target: below("target") }, MIN_LINE_SIMILARITY));
  }
}

/** Grows a chain into a section, and claims the tokens that it takes in. */
export function sectionAround(placement: Placement, chain: Chain): Section {
  const { corpus } = placement;
  const { tokens } = new Boundaries(placement, chain);
  const [source, target] = ROLES.map((role): Extent => {
    const { file, text } = corpus.runAt(tokens[role].start);
    const exact = corpus.offsetsOf(tokens[role]);
    const whole = text.offsetsOf(corpus.linesOf(tokens[role]));
    const edgeOf = (edge: Edge): number =>
      (ROLES.every((end) => corpus.startsLine(tokens[end][edge])) ? whole : exact)[edge];
    return { file, text, start: edgeOf("start"), end: edgeOf("end") };
  });
  const pairs: Both<number>[] = [];
  for (const match of chain.matches) {
    for (let at = Math.max(0, tokens.source.start - match.source); at < match.length; at++) {
      const from = match.source + at;
      const to = match.target + at;
      if (!corpus.startsLine(from) || !corpus.startsLine(to)) continue;
      pairs.push({ source: source.text.lineAt(corpus.offset(from)), target: target.text.lineAt(corpus.offset(to)) });
    }
  }
  return { source, target, pairs };
}
