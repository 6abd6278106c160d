/** Guesses from a line's shape what it declares. It errs towards yes: the answer only decides whether to parse. */
import type { Lines } from "../../text/lines.js";
import type { Span } from "../../text/span.js";
import { declaresType, isCloser, isComment, isImport, opensImportGroup } from "./shapes.js";
import { endOfBlock } from "./units.js";

/** A longer line is generated. */
const LONGEST_LINE = 1000;
/** No list of parameters has more lines. */
const MAX_HEADER_LINES = 40;

const NAME = /(?<![\w$\u0080-\uffff])[A-Za-z_$\u0080-\uffff][\w$\u0080-\uffff]*/g;
const STRING_OR_COMMENT = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\s(?:\/\/|# ).*/g;
const BEFORE_A_USE =
  /\b(?:return|new|in|of|is|not|and|or|if|elif|while|await|throws?|raise|case|else|yield|typeof|instanceof|extends|implements|assert|range|defer|go|with)\s+$/;
const BEFORE_A_NAME = /(?:[\w>\])?]\s+[*&]*|\w[*&]+\s+|^[*&]*|[\s(]:)$/;
const AFTER_A_NAME = /^\s*(?:\??:(?!:)|=(?![=>])|\|\|=)/;
const BINDS_EVERY_NAME =
  /=>|->\s|\|\w|^(?:for|foreach|def|async def|(?:pub )?fn|func|let|var|const)\b|\b(?:function|lambda)\b/;
const CONSTRUCTOR = /^(?:__init__|__construct|constructor|initialize)$/;

/** Words that are never a project's own names, in any of its languages. */
const RESERVED = new Set(
  `abstract and async await bool boolean break case catch char class const continue def default do double elif else
  enum export extends false False final finally float fn for from func function if impl implements import in int
  interface is let long mut nil None not null or override package private protected pub public return self static
  struct super switch this throw throws true True try typedef unsigned var void while`.split(/\s+/),
);

const isMemberAt = (code: string, index: number): boolean =>
  /(?:(?<!\.)\.|->|::)$/.test(code.slice(Math.max(0, index - 2), index));

const namesWhere = (code: string, test: (index: number, name: string) => boolean): string[] =>
  code.length > LONGEST_LINE || isComment(code)
    ? []
    : [...code.matchAll(NAME)].flatMap(({ 0: name, index }) => (!RESERVED.has(name) && test(index, name) ? name : []));

/** Strings count, since code may stand in them. */
export const namesOn = (line: string): string[] => namesWhere(line, () => true);

/** Those that follow no dot. */
export const plainNamesOn = (line: string): string[] => namesWhere(line, (index) => !isMemberAt(line, index));

/** The line that begins the block or list in which a line stands, or -1. */
function headerOf(lines: Lines, line: number): number {
  let header = lines.parent(line);
  while (header > 0 && (lines.content(header) === "{" || lines.content(header).startsWith(")"))) {
    const above = lines.filledBefore(header);
    header =
      above >= 0 && lines.depth(above) > lines.depth(header) ? lines.parent(above, lines.depth(header) + 1) : above;
  }
  return header;
}

export function isInImport(lines: Lines, line: number): boolean {
  const header = lines.content(Math.max(0, lines.parent(line)));
  const isItem = lines.depth(line) > 0 && (opensImportGroup(header) || (isImport(header) && /[({,\\]$/.test(header)));
  return isItem || isImport(lines.content(line)) || /^\} from /.test(lines.content(line));
}

/** The lines of the import statement whose module a line names. */
export function importNamedOn(lines: Lines, line: number): Span | undefined {
  const content = lines.content(line);
  if (/^\} from /.test(content))
    return { start: Math.max(0, lines.parent(line, lines.depth(line) + 1)), end: line + 1 };
  return isImport(content) ? { start: line, end: Math.max(line + 1, endOfBlock(lines, line)) } : undefined;
}

const isFunctionHeader = (line: string): boolean =>
  /^def |\(/.test(line) && !declaresType(line) && !/^(?:\w+ \($|if\b|elif\b|@)|[(,] ?\{$/.test(line);

/** The header of the function among whose parameters a line stands, or -1. */
function signatureAround(lines: Lines, line: number): number {
  const header = headerOf(lines, line);
  if (header < 0 || line - header > MAX_HEADER_LINES || !isFunctionHeader(lines.content(header))) return -1;
  const opensBody = (text: string): boolean =>
    /[{:;]$|^def [^(]*$/.test(text) || (text.endsWith(")") && !isCloser(text));
  return lines.contents({ start: header, end: line }).some(opensBody) || !/[(,]$/.test(lines.content(header))
    ? -1
    : header;
}

/** The outermost function whose body holds a line. */
function functionAround(lines: Lines, line: number): Span | undefined {
  let outermost = -1;
  for (let at = headerOf(lines, line); at >= 0; at = headerOf(lines, at))
    if (isFunctionHeader(lines.content(at))) outermost = at;
  return outermost < 0 ? undefined : { start: outermost, end: Math.max(line + 1, endOfBlock(lines, outermost)) };
}

export function namesDeclaredOn(line: string): string[] {
  const code = line.length > LONGEST_LINE ? "" : line.replace(STRING_OR_COMMENT, '""');
  const assignment = code.search(/[^=!<>]=(?![=>])/);
  const bindsAll = BINDS_EVERY_NAME.test(code);
  return namesWhere(code, (index, name) => {
    const [before, after] = [code.slice(0, index), code.slice(index + name.length)];
    if (isMemberAt(code, index))
      return /^\s*(?:=(?![=>])|:\s*\w.* = )/.test(after) || (before.endsWith("::") && !code.endsWith(";"));
    if (AFTER_A_NAME.test(after)) return true;
    if (after.startsWith(".") || BEFORE_A_USE.test(before)) return false;
    return (
      BEFORE_A_NAME.test(before) ||
      (assignment < 0
        ? bindsAll || /^[\w\s,]+;?$/.test(code) || /\)\s*\{$/.test(code)
        : index < assignment || /=>|->|\|/.test(after))
    );
  });
}

export interface LikelyDeclaration {
  readonly name: string;
  readonly isImport?: boolean;
  /** The lines of the function outside which it cannot be seen. */
  readonly within?: Span;
}

/** What a line may declare, or change the parameters of. */
export function likelyDeclarations(lines: Lines, line: number): LikelyDeclaration[] {
  const content = lines.content(line);
  if (isInImport(lines, line))
    return [...namesOn(content), ...(content.includes("*") || content.startsWith("using") ? ["*"] : [])].map(
      (name) => ({ name, isImport: true }),
    );
  const signature = signatureAround(lines, line);
  const header = signature < 0 ? line : signature;
  const names = [...namesDeclaredOn(content), ...(header === line ? [] : namesDeclaredOn(lines.content(header)))];
  if (names.length === 0) return [];
  if (names.some((name) => CONSTRUCTOR.test(name)))
    names.push(...namesOn(lines.content(Math.max(0, headerOf(lines, header)))));
  const within = functionAround(lines, header);
  return names.map((name) => ({
    name,
    within: content.includes(`.${name}`) || content.startsWith("@") ? undefined : within,
  }));
}
