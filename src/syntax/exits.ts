/** Tells the statements after which nothing in their block is run. */
import type { Node } from "./tree.js";

const isJump = (node: Node): boolean =>
  node.is("returns") || node.is("in-loop") || /^(?:throw|raise|return)/.test(node.type);

/** A jump, or a statement that is nothing else. */
export const isExit = (node: Node): boolean =>
  isJump(node) || (node.parts.length === 1 && isJump(node.parts[0]) && node.parts[0].start === node.start);

const hasBreak = (node: Node): boolean => node.type.startsWith("break") || node.children.some(hasBreak);

/** A branch may stand in a clause, such as `else` or `catch`. */
const branchesOf = ({ parts }: Node): Node[] =>
  parts.flatMap((part) => (part.is("branch") ? part : part.parts.filter((own) => own.is("branch"))));

function endsInExit(branch: Node): boolean {
  const isBlock = branch.is("list") || (branch.parts.length === 1 && branch.parts[0].is("list"));
  const last = isBlock ? branch.parts.at(-1) : undefined;
  return neverCompletes(branch) || (last !== undefined && endsInExit(last));
}

/** An exit, an endless loop, or a statement of which every branch ends in one. */
export const neverCompletes = (node: Node): boolean =>
  isExit(node) ||
  (node.is("endless") && !hasBreak(node)) ||
  (node.is("branches") && branchesOf(node).every(endsInExit));

/** False only if new lines can put no exit, branch or loop into a statement. */
export const mayHoldExit = (text: string): boolean =>
  /\b(?:return|throw|raise|exit|break|continue|elif|else|catch|except|while|for)\b/.test(text);
