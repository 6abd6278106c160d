/** Tells the words that identify a piece of text from those that any code might have. */
import { wordsOf } from "../text/words.js";

/** Names that say nothing about the code, but are names all the same. */
const STOCK_NAMES = new Set("args e err error i j n ok val".split(" "));

const KEYWORDS = new Set(
  `a abstract alias an and any as assert async await be begin bool boolean break by byte case catch char class const
  continue crate def default defer del do done double elif else elsif end enum except export extends extern false fi
  final finally float fn for foreach from fun func function go goto if impl implements import in include int
  interface is it lambda let long match mod module mut new nil none not null number object of on or override package
  pass private protected pub public raise range ref require rescue return self size_t some static str string
  struct super switch that the then this throw throws to trait true try type typeof undefined unless unsigned use
  using usize var void when where while with yield _ 0 1 2`.split(/\s+/),
);

const LONGEST_STOCK_WORD = 10;

const folded = (word: string): string => (word.length <= LONGEST_STOCK_WORD ? word.toLowerCase() : "");

/** Also true of the commonest words of English and the smallest numbers. */
export const isKeyword = (word: string): boolean => KEYWORDS.has(folded(word));

export function isStockWord(word: string): boolean {
  const plain = folded(word);
  return KEYWORDS.has(plain) || STOCK_NAMES.has(plain);
}

export const distinctiveWordsOf = (text: string): string[] => wordsOf(text).filter((word) => !isStockWord(word));

/** The words on a line that may be an entry's key. That is nearly always a distinctive one. */
export const keyWordsOf = (line: string): string[] =>
  /^\W*\w+\W*[:=]|=\s*\d+\s*[;[]|^reserved\b|^<<|^export default\b|^case\b/.test(line)
    ? (line.match(/^<<|[\w$\u0080-\uffff]+/g) ?? [])
    : distinctiveWordsOf(line);
