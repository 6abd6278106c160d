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
/** A macro may stand for a type, and have one in its brackets. */
const AFTER_A_TYPE =
  /^(?:\([\w *]+\) (?=\w+\())?[\s*&]*(?!(?:extends|implements|final|permits|where|in|[A-Z_]+)\b)[A-Za-z_]/;
const BINDS_EVERY_NAME =
  /=>|->\s|\|\w|^(?:for|foreach|def|async def|(?:pub )?fn|func|let|var|const)\b|\b(?:function|lambda)\b/;
const MAY_ASSIGN_MEMBER = /^@|(?:\.|->)[\w$]+\s*(?::[^=]*)?=(?![=>])/;
export const CONSTRUCTOR_NAMES = ["__init__", "__construct", "constructor", "initialize"];

/** Words that are never a project's own names, in any of its languages. */
const RESERVED = new Set(
  `abstract and async await bool boolean break case catch char class const continue def default do double elif else
  enum export extends false False final finally float fn for from func function if impl implements import in int
  interface is let long mut nil None not null or override package private protected pub public return self static
  struct super switch this throw throws true True try typedef unsigned var void while`.split(/\s+/),
);

const isMemberAt = (code: string, index: number): boolean =>
  code[index - 1] === "." ? code[index - 2] !== "." : code.endsWith("->", index) || code.endsWith("::", index);

function namesWhere(code: string, test: (index: number, name: string) => boolean): string[] {
  const names: string[] = [];
  if (code.length > LONGEST_LINE || isComment(code)) return names;
  for (let match = NAME.exec(code); match; match = NAME.exec(code))
    if (!RESERVED.has(match[0]) && test(match.index, match[0])) names.push(match[0]);
  return names;
}

/** Strings count, since code may stand in them. */
export const namesOn = (line: string): string[] =>
  line.length > LONGEST_LINE || isComment(line) ? [] : (line.match(NAME) ?? []).filter((name) => !RESERVED.has(name));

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

/** Whether a line may belong to a list of what its file exports. */
export const mayExport = (lines: Lines, line: number): boolean =>
  [line, lines.parent(line)].some(
    (own) =>
      own >= 0 &&
      /^(?:export (?:type )?[{=*]|export default \W?\w*;?$|(?:module\.)?exports\b|__all__)/.test(lines.content(own)),
  );

/** The lines of the import statement whose module a line names. */
export function importNamedOn(lines: Lines, line: number): Span | undefined {
  const content = lines.content(line);
  if (/^\} from /.test(content))
    return { start: Math.max(0, lines.parent(line, lines.depth(line) + 1)), end: line + 1 };
  return isImport(content) ? { start: line, end: Math.max(line + 1, endOfBlock(lines, line)) } : undefined;
}

const isFunctionHeader = (line: string): boolean =>
  /^def |\(/.test(line) && !declaresType(line) && !/^(?:\w+ \($|if\b|elif\b|impl\b|@)|[(,] ?\{$/.test(line);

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

/** Some lines, in order, without the statements of those functions that are not `isWanted`. Assignments to members stay. */
export function withoutLocalLines(
  lines: Lines,
  among: readonly number[],
  isWanted: (lines: Span) => boolean,
): number[] {
  let skipped: Span = { start: 0, end: 0 };
  let reached = 0;
  return among.filter((line) => {
    if (line >= reached && lines.depth(line) > 0 && signatureAround(lines, line) < 0) {
      const within = functionAround(lines, line);
      reached = within?.end ?? 0;
      if (within && !isWanted(within)) skipped = { start: line, end: within.end };
    }
    return line < skipped.start || line >= skipped.end || MAY_ASSIGN_MEMBER.test(lines.content(line));
  });
}

export const linesLikeWildcards = (lines: Lines): number[] =>
  Array.from(lines.text.matchAll(/(?<![/*])\*(?![/*])|^using\b/gm), ({ index }) => lines.lineAt(index));

/** Parameters that are fields too. */
const MAKES_FIELDS = /(?:^|[(,])\s*(?:public|private|protected|readonly)\s+[^()]*(?:[,)]|$)|\brecord\s/;

/** Whether what comes before a name on its line leaves it among parameters or arguments, or in a return type. */
function isInSignature(before: string): boolean {
  let open = before;
  for (let last = ""; open !== last; ) [last, open] = [open, open.replace(/\([^()]*\)(?!\s*(?:->|:))|\{[^{}]*\}/g, "")];
  // C writes a pointer to a function as `(*name)`, and Ruby declares by a symbol.
  return /\([^{]*$/.test(open) && !/\(\s*\*\s*$|:$/.test(before);
}

/** `where` is asked about the code before and after each name. */
export function namesDeclaredOn(
  line: string,
  where: (before: string, after: string) => boolean = () => true,
): string[] {
  const code = line.length > LONGEST_LINE ? "" : line.replace(STRING_OR_COMMENT, '""');
  const assignment = code.search(/[^=!<>]=(?![=>])/);
  const bindsAll = BINDS_EVERY_NAME.test(code);
  return namesWhere(code, (index, name) => {
    const [before, after] = [code.slice(0, index), code.slice(index + name.length)];
    if (!where(before, after)) return false;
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
  /** It is seen there, and elsewhere only as a keyword argument. */
  readonly isParameter?: boolean;
}

/** The names on a line that may be keyword arguments. */
export const keywordsOn = (line: string): string[] =>
  namesWhere(line, (index, name) => AFTER_A_NAME.test(line.slice(index + name.length)) && !isMemberAt(line, index));

/** Whether a line may declare, or change the parameters of, a name that passes a test. Far quicker than finding out. */
export function mayDeclare(lines: Lines, line: number, test: (name: string) => boolean): boolean {
  const hasName = (text: string): boolean =>
    namesOn(text).some((name) => test(name) || CONSTRUCTOR_NAMES.includes(name));
  const header = lines.parent(line);
  return (
    hasName(lines.content(line)) ||
    (header >= 0 && /[(,]$/.test(lines.content(header)) && hasName(lines.content(header)))
  );
}

export interface DeclarationStyle {
  /** Assigning to a member can be all the declaration that it has. */
  readonly assignsMembers?: boolean;
  /** A declaration has its type before its name. */
  readonly typesLead?: boolean;
}

/** What a line may declare, or change the parameters of. */
export function likelyDeclarations(
  lines: Lines,
  line: number,
  { assignsMembers, typesLead }: DeclarationStyle = {},
): LikelyDeclaration[] {
  const content = lines.content(line);
  if (isInImport(lines, line))
    return [...namesOn(content), ...(content.includes("*") || content.startsWith("using") ? ["*"] : [])].map(
      (name) => ({ name, isImport: true }),
    );
  const signature = signatureAround(lines, line);
  const header = signature < 0 ? line : signature;
  const all = namesDeclaredOn(content, (_, after) => !typesLead || content[0] === "#" || !AFTER_A_TYPE.test(after));
  const outside = (text: string): string[] => namesDeclaredOn(text, (before) => !isInSignature(before));
  const makesFields = all.length === 0 || MAKES_FIELDS.test(content);
  const own = makesFields
    ? all
    : header !== line
      ? []
      : content.includes("(")
        ? outside(content).filter((name) => all.includes(name))
        : all;
  const names = [...own, ...(header === line ? [] : outside(lines.content(header)))];
  if (names.length + all.length === 0) return [];
  if (names.some((name) => CONSTRUCTOR_NAMES.includes(name)))
    names.push(...namesOn(lines.content(Math.max(0, headerOf(lines, header)))));
  const within = functionAround(lines, header);
  const isMember = (name: string): boolean =>
    !!assignsMembers && (content.includes(`.${name}`) || content.includes(`->${name}`) || content.startsWith("@"));
  const parameters = all.filter((name) => !own.includes(name));
  const block = parameters.length > 0 ? (within ?? { start: header, end: endOfBlock(lines, header) }) : undefined;
  return [
    ...names.map((name) => ({ name, within: isMember(name) ? undefined : within })),
    ...parameters.map((name) => ({ name, within: block, isParameter: !within })),
  ];
}
