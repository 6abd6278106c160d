/** A syntax tree as plain objects, whichever parser made it. Nothing outside this folder looks into one. */
import type { Span } from "../text/span.js";

const NONE: never[] = [];

/** V8 keeps one copy of a property's name, and compares such strings by address. */
export const interned = (name: string): string => Object.keys({ [name]: true })[0];

export class Node implements Span {
  children: Node[] = NONE;
  /** The names of the captures that a query, or a parser of our own, gave this node. */
  private captures: readonly string[] = NONE;

  constructor(
    readonly type: string,
    readonly start: number,
    public end: number,
    readonly parent: Node | undefined,
    readonly isNamed = true,
    readonly field = "",
  ) {
    if (parent?.children === NONE) parent.children = [this];
    else parent?.children.push(this);
  }

  is(capture: string): boolean {
    return this.captures !== NONE && this.captures.includes(capture);
  }

  get isCaptured(): boolean {
    return this.captures !== NONE;
  }

  mark(...captures: string[]): this {
    return this.markWith(captures);
  }

  markWith(captures: readonly string[]): this {
    this.captures = this.captures === NONE ? captures : this.captures.concat(captures);
    return this;
  }

  hasOnly(capture: string): boolean {
    return this.captures.length === 1 && this.captures[0] === capture;
  }

  child(field: string): Node | undefined {
    return this.children.find((child) => child.field === field);
  }

  childOfType(type: string): Node | undefined {
    return this.children.find((child) => child.type === type);
  }

  /** The named children, bar comments. */
  get parts(): Node[] {
    return this.children.filter((child) => child.isNamed && !child.is("comment"));
  }

  textIn(text: string): string {
    return text.slice(this.start, this.end);
  }
}

export interface Tree {
  readonly root: Node;
  readonly errors: readonly Span[];
}

/** A deeper tree would overflow the stack of the code that walks it. */
export const MAX_DEPTH = 600;

/** A text could not be parsed at all. The message ends a sentence about its file. */
export class ParseFailure extends Error {}

export const tooDeep = (): ParseFailure => new ParseFailure(`it is nested more than ${MAX_DEPTH} deep`);
